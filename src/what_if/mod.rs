//! Comparisons: team counts, named variants, and finish against customer-hours out.
//!
//! Every row is the scenario with some changes, and a plan for that.

mod basis;
mod case;
mod changeover;
mod changes;
mod details;
mod findings;
mod groups;
mod parsing;
mod roster;
mod shifts;
mod staging;
mod team_counts;
#[cfg(test)]
mod tests;
mod trade_off;
mod trials;
mod variants;
mod words;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use basis::is_out_of_date;
pub use changes::changed;
#[cfg(any(feature = "gui", test))]
pub use findings::fewest_teams_done_by;
pub use findings::{all_restored, differences, enough_teams, findings_text, gain, variant_text};
pub use parsing::{WholeDay, parse_portion, parse_time};
pub use roster::HOW_TEAMS_CHANGE;
#[cfg(feature = "gui")]
pub use shifts::{HOW_SHIFTS_CHANGE, has_hours, usual_hours};
pub use staging::base_near;
#[cfg(feature = "gui")]
pub use staging::check_travel;
pub use trade_off::has_deadlines;
#[cfg(any(feature = "gui", test))]
pub use trade_off::keeps_deadlines;
#[cfg(any(feature = "gui", test))]
pub use variants::{name_of, row_of, rows_in_use, title_of, with_unchanged};
pub use words::{describe, goal_text};
#[cfg(feature = "gui")]
pub use words::{portion_text, terms_text};

use crate::model::what_if::{Change, Question, Row, StagingBase};
use crate::model::{Diagnostics, Scenario};
use crate::solver::Settings;
use crate::travel::TravelTimes;

/// Answers a question as `scenario.what_if` puts it.
///
/// `travel` saves working out the scenario's driving times again. A deadline in `settings` covers
/// the whole comparison; iterations count for each search in it. `report` is called on this thread
/// with all rows so far, whenever one has changed. After `stop`, the rows so far are returned.
pub fn compare(
    scenario: &Scenario,
    travel: Option<Arc<TravelTimes>>,
    question: Question,
    settings: &Settings,
    stop: &AtomicBool,
    report: &mut dyn FnMut(&[Row]),
) -> Result<Vec<Row>, Diagnostics> {
    let travel = known_or_worked_out(scenario, travel)?;
    let (reserve, overrun) = Default::default();
    let study = case::Study { scenario, travel, settings, stop, reserve, overrun };
    match question {
        Question::Teams => Ok(team_counts::compare(&study, report)?),
        Question::Variants => Ok(variants::compare(&study, report)?),
        Question::TradeOff => trade_off::compare(&study, report),
    }
}

/// Where a staging base would save most driving, after these other changes. It is an estimate,
/// whose worth only a comparison shows.
pub fn suggest_base(
    scenario: &Scenario,
    travel: Option<Arc<TravelTimes>>,
    changes: &[Change],
    stop: &AtomicBool,
) -> Result<StagingBase, Diagnostics> {
    let (travel, changed) = (known_or_worked_out(scenario, travel)?, changed(scenario, changes)?);
    let travel = case::travel_for(&changed, changes, &travel, stop)?;
    Ok(staging::suggest_base(&changed, &travel, changed.depots.len() - scenario.depots.len())?)
}

fn known_or_worked_out(
    scenario: &Scenario,
    travel: Option<Arc<TravelTimes>>,
) -> Result<Arc<TravelTimes>, Diagnostics> {
    travel.map_or_else(|| TravelTimes::of(scenario).map(Arc::new), Ok)
}

/// The row as a scenario that holds its plan: to look at, or to adopt in place of `scenario`.
///
/// The comparisons carry over. `plan_out_of_date` is set if the row is out of date.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn open(scenario: &Scenario, row: &Row) -> Result<Scenario, Diagnostics> {
    let mut opened = changed(scenario, &row.changes)?;
    opened.plan = row.plan.as_deref().cloned();
    opened.plan_out_of_date = opened.plan.is_some() && basis::of(&opened) != row.basis;
    if let Some(plan) = &row.plan {
        staging::take_moves_from(&mut opened, &row.changes, plan);
    }
    opened.what_if = scenario.what_if.clone();
    Ok(opened)
}
