//! Comparisons: team counts, named variants, and finish against customer-hours out.
//!
//! Every row is the scenario with some changes, and a plan for that.

mod basis;
mod case;
mod changes;
mod findings;
mod roster;
mod team_counts;
#[cfg(test)]
mod tests;
mod trade_off;
mod variants;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use basis::is_out_of_date;
pub use changes::{changed, describe, goal_text};
#[cfg(any(feature = "gui", test))]
pub use findings::fewest_teams_done_by;
pub use findings::{all_restored, enough_teams, findings_text, gain, parse_time};
pub use roster::HOW_TEAMS_CHANGE;
pub use trade_off::has_deadlines;
#[cfg(any(feature = "gui", test))]
pub use trade_off::keeps_deadlines;
#[cfg(any(feature = "gui", test))]
pub use variants::{name_of, row_of, rows_in_use, title_of, with_unchanged};

use crate::model::what_if::{Question, Row};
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
    let travel = match travel {
        Some(travel) => travel,
        None => Arc::new(TravelTimes::of(scenario)?),
    };
    let (reserve, overrun) = Default::default();
    let study = case::Study { scenario, travel, settings, stop, reserve, overrun };
    match question {
        Question::Teams => Ok(team_counts::compare(&study, report)?),
        Question::Variants => Ok(variants::compare(&study, report)?),
        Question::TradeOff => trade_off::compare(&study, report),
    }
}

/// The row as a scenario that holds its plan: to look at, or to adopt in place of `scenario`.
///
/// The comparisons carry over. `plan_out_of_date` is set if the row is out of date.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn open(scenario: &Scenario, row: &Row) -> Result<Scenario, Diagnostics> {
    let mut opened = changed(scenario, &row.changes)?;
    opened.plan = row.plan.as_deref().cloned();
    opened.plan_out_of_date = opened.plan.is_some() && basis::of(&opened) != row.basis;
    opened.what_if = scenario.what_if.clone();
    Ok(opened)
}
