//! Applying changes to a scenario.

use super::changeover::from_now_on;
use super::{roster, shifts, staging};
use crate::model::what_if::{Change, WhatIf};
use crate::model::{Diagnostic, Scenario, Travel};

/// The scenario with these changes, and without its plan and comparisons. No team has moved to a
/// staging base yet.
pub fn changed(scenario: &Scenario, changes: &[Change]) -> Result<Scenario, Diagnostic> {
    let mut changed = Scenario {
        plan: None,
        plan_out_of_date: false,
        what_if: WhatIf::default(),
        ..scenario.clone()
    };
    for change in changes {
        let before =
            matches!(change, Change::Teams { .. } | Change::RemoveTeam(_)).then(|| changed.clone());
        apply(&mut changed, change)?;
        if let Some(before) = before {
            changed.mend_removals(&before);
        }
    }
    Ok(changed)
}

fn apply(scenario: &mut Scenario, change: &Change) -> Result<(), Diagnostic> {
    match change {
        Change::Teams { count, added } => scenario.teams = roster::of(scenario, *count, added)?,
        Change::AddTeams { count, added } => {
            let count = count.saturating_add(scenario.present_teams().count() as u32);
            scenario.teams = roster::of(scenario, count, added)?;
        }
        Change::RemoveTeam(id) => {
            let team = scenario.teams.iter().position(|team| &team.id == id);
            scenario.teams.remove(team.ok_or_else(|| unknown("team", id.as_str()))?);
        }
        Change::CloseDepot(id) | Change::OpenDepot(id) => {
            let depot = scenario.depots.iter_mut().find(|depot| &depot.id == id);
            depot.ok_or_else(|| unknown("depot", id.as_str()))?.open =
                matches!(change, Change::OpenDepot(_));
        }
        Change::CloseRoad(closure) => {
            let Travel::Roads(roads) = &mut scenario.travel else {
                return Err(Diagnostic::new(
                    "A road cannot be closed without a road map.",
                    "Load one.",
                ));
            };
            roads.closures.push(closure.clone());
        }
        Change::Goal(objective) => scenario.objective = *objective,
        Change::WorkFactor(factor) => {
            let factor = usable(*factor)?;
            scenario.spots.iter_mut().for_each(|spot| spot.work *= factor);
        }
        Change::DrivingFactor(factor) => scenario.travel.slow_down(usable(*factor)?),
        Change::WorkingHours(hours) => {
            from_now_on(scenario, |scenario| shifts::replace_usual_hours(scenario, hours))
        }
        Change::WorkAllDay => from_now_on(scenario, shifts::work_all_day),
        Change::OnShift { teams, hours } => shifts::change_shift(scenario, *teams, hours)?,
        Change::RestAtDepot(rests) => scenario.rules.rest_at_depot = *rests,
        Change::StagingBase(base) => staging::add_base(scenario, base)?,
    }
    Ok(())
}

/// Whether the scenario's own driving times no longer hold.
pub fn alters_travel(change: &Change) -> bool {
    matches!(change, Change::DrivingFactor(_) | Change::CloseRoad(_) | Change::StagingBase(_))
}

fn unknown(kind: &str, id: &str) -> Diagnostic {
    Diagnostic::new(format!("There is no {kind} {id}."), format!("Choose another {kind}."))
}

fn usable(factor: f64) -> Result<f64, Diagnostic> {
    if (0.01..=100.0).contains(&factor) {
        return Ok(factor);
    }
    let remedy = "Give one from 0.01 to 100, such as 1.25 for 25% longer.";
    Err(Diagnostic::new(format!("The factor {factor} cannot be used."), remedy))
}
