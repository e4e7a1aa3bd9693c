//! Changes in words.

use super::roster::count_text;
use super::shifts::{keeps, usual_hours};
use crate::model::what_if::{AddedTeams, Change, Portion};
use crate::model::{Clock, DepotId, Minutes, Objective, Scenario, TeamId, list_text};

/// "North yard closed", "repairs 25% longer".
pub fn describe(scenario: &Scenario, change: &Change) -> String {
    let depot = |id: &DepotId| depot_text(scenario, id);
    let team = |id: &TeamId| {
        let team = scenario.teams.iter().find(|team| &team.id == id);
        team.map_or(id.as_str(), |team| team.label()).to_owned()
    };
    let scaled = |what: &str, factor: f64| {
        let way = if factor < 1.0 { "shorter" } else { "longer" };
        format!("{what} {:.0}% {way}", (factor - 1.0).abs() * 100.0)
    };
    match change {
        Change::Teams { count, added } => match terms_text(scenario, added).as_str() {
            "" => count_text(*count),
            terms => format!("{}, those added{terms}", count_text(*count)),
        },
        Change::AddTeams { count, added } => {
            let teams = if *count == 1 { "team" } else { "teams" };
            format!("{count} more {teams}{}", terms_text(scenario, added))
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
        Change::WorkingHours(hours) => {
            let usual = usual_hours(scenario);
            let is_for_all = scenario.present_teams().all(|team| keeps(scenario, team, usual));
            let others = if is_for_all { "" } else { ", other shifts unchanged" };
            format!("work from {} to {}{others}", hours.from, hours.to)
        }
        Change::WorkAllDay => "work around the clock".into(),
        Change::OnShift { teams, hours } => {
            let teams = match *teams {
                Portion::Share(1.0) => "all teams".into(),
                Portion::Share(_) => format!("{} of the teams", portion_text(*teams)),
                Portion::Count(count) => count_text(count),
            };
            format!("{teams} on {}", scenario.hours_text(hours))
        }
        Change::RestAtDepot(true) => "teams rest at their depots".into(),
        Change::RestAtDepot(false) => "teams rest where they are".into(),
        Change::StagingBase(base) => {
            let name = if base.name.trim().is_empty() { "a staging base" } else { &base.name };
            let teams = base.teams.map(|count| format!(" for {}", count_text(count)));
            let name = match (base.suggested, name.strip_prefix("Staging base")) {
                (true, Some(place)) => format!("suggested staging base{place}"),
                (true, None) => format!("{name} (suggested)"),
                (false, _) => name.to_owned(),
            };
            name + &teams.unwrap_or_default()
        }
    }
}

fn depot_text(scenario: &Scenario, id: &DepotId) -> String {
    let depot = scenario.depots.iter().find(|depot| &depot.id == id);
    depot.map_or(id.as_str(), |depot| depot.label()).to_owned()
}

/// " at North yard from Wed 06:00": what the planner has set, each part after a space.
pub fn terms_text(scenario: &Scenario, added: &AddedTeams) -> String {
    let clock = Clock::of(scenario).unwrap_or_default();
    let terms = [
        added.depot.as_ref().map(|id| format!(" at {}", depot_text(scenario, id))),
        added.available_from.map(|time| format!(" from {}", clock.text(time))),
        added.available_until.map(|time| format!(" until {}", end_text(&clock, time))),
        added.working_hours.as_ref().map(|hours| format!(" on {}", scenario.hours_text(hours))),
        added.skills.as_ref().map(|skills| match &skills[..] {
            [] => " with no special skills".into(),
            skills => format!(" skilled in {}", list_text(skills)),
        }),
    ];
    terms.into_iter().flatten().collect()
}

/// Midnight as the end of its day, since teams that stay through Saturday leave at "Sat 24:00".
fn end_text(clock: &Clock, time: Minutes) -> String {
    match clock.text(time - 1.0).strip_suffix("23:59") {
        Some(day) => format!("{day}24:00"),
        None => clock.text(time),
    }
}

/// "25%" or "3", as it is also typed.
pub fn portion_text(portion: Portion) -> String {
    match portion {
        Portion::Share(share) => format!("{}%", (share * 1000.0).round() / 10.0),
        Portion::Count(count) => count.to_string(),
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
