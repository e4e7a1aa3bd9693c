//! Applying changes to a scenario, and putting them into words.

use super::roster;
use crate::model::what_if::{Change, WhatIf};
use crate::model::{Clock, DepotId, Diagnostic, Objective, Scenario, TeamId, Travel, list_text};

/// The scenario with these changes, and without its plan and comparisons.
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
        Change::WorkingHours(hours) => scenario.rules.working_hours = Some(hours.clone()),
        Change::WorkAllDay => scenario.rules.working_hours = None,
    }
    Ok(())
}

/// Whether the scenario's own driving times no longer hold.
pub fn alters_travel(change: &Change) -> bool {
    matches!(change, Change::DrivingFactor(_) | Change::CloseRoad(_))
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

/// "North yard closed", "repairs 25% longer".
pub fn describe(scenario: &Scenario, change: &Change) -> String {
    let depot = |id: &DepotId| {
        let depot = scenario.depots.iter().find(|depot| &depot.id == id);
        depot.map_or(id.as_str(), |depot| depot.label()).to_owned()
    };
    let team = |id: &TeamId| {
        let team = scenario.teams.iter().find(|team| &team.id == id);
        team.map_or(id.as_str(), |team| team.label()).to_owned()
    };
    let scaled = |what: &str, factor: f64| {
        let way = if factor < 1.0 { "shorter" } else { "longer" };
        format!("{what} {:.0}% {way}", (factor - 1.0).abs() * 100.0)
    };
    match change {
        Change::Teams { count, added } => {
            let clock = Clock::of(scenario).unwrap_or_default();
            let terms = [
                added.depot.as_ref().map(|id| format!(" at {}", depot(id))),
                added.available_from.map(|time| format!(" from {}", clock.text(time))),
                added.skills.as_ref().map(|skills| match &skills[..] {
                    [] => " with no special skills".into(),
                    skills => format!(" skilled in {}", list_text(skills)),
                }),
            ];
            match terms.into_iter().flatten().collect::<String>().as_str() {
                "" => roster::count_text(*count),
                terms => format!("{}, those added{terms}", roster::count_text(*count)),
            }
        }
        Change::RemoveTeam(id) => format!("without {}", team(id)),
        Change::CloseDepot(id) => format!("{} closed", depot(id)),
        Change::OpenDepot(id) => format!("{} open", depot(id)),
        Change::CloseRoad(closure) => {
            let unnamed = if closure.zone.is_empty() { "a road" } else { "a zone" };
            let name = if closure.name.is_empty() { unnamed } else { &closure.name };
            format!("{name} {}", if closure.slowdown.is_some() { "slowed" } else { "closed" })
        }
        Change::Goal(objective) => format!("goal: {}", goal_text(objective)),
        Change::WorkFactor(factor) => scaled("repairs", *factor),
        Change::DrivingFactor(factor) => scaled("drives", *factor),
        Change::WorkingHours(hours) => format!("work from {} to {}", hours.from, hours.to),
        Change::WorkAllDay => "work around the clock".into(),
    }
}

/// "finish soonest", or "a balance of …" where several scores have weight.
pub fn goal_text(objective: &Objective) -> String {
    let aims = [
        (objective.finish, "finish soonest", "finish"),
        (objective.customer_wait, "fewest customer-hours out", "customer-hours out"),
        (objective.restored_90, "90% restored soonest", "time to 90% restored"),
        (objective.travel, "least driving", "driving"),
        (objective.lateness, "meet the deadlines", "lateness"),
    ];
    match &aims.iter().filter(|aim| aim.0 > 0.0).collect::<Vec<_>>()[..] {
        [] => aims[0].1.into(),
        [only] => only.1.into(),
        [aim, _] if objective.lateness > 0.0 => format!("{}, minding deadlines", aim.1),
        several => format!("a balance of {}", list_text(several.iter().map(|aim| aim.2))),
    }
}
