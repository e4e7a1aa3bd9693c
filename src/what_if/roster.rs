//! The teams at each count. Every count keeps all the teams of the one below.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use super::groups::{Groups, needed_skills};
use crate::model::what_if::AddedTeams;
use crate::model::{Clock, Diagnostic, Minutes, Operation, Scenario, Team, TeamId, list_text};

const MOST_TEAMS: u32 = 10_000;

/// The rules below, for the planner.
pub const HOW_TEAMS_CHANGE: &str = "Each count keeps the teams of the one below. Added teams have \
    no area of their own and, unless told otherwise, repeat the present mix of shifts, skills and \
    work rates and stay as long as any team. Teams that leave early are removed first, then those \
    of the area and depot that have most. Those that cover the needed skills stay longest.";

/// Withdrawn teams stay, and do not count.
pub fn of(scenario: &Scenario, count: u32, added: &AddedTeams) -> Result<Vec<Team>, Diagnostic> {
    check(scenario, count, added)?;
    let count = count as usize;
    let (present, mut teams): (Vec<Team>, _) =
        (scenario.present_teams().cloned().collect(), scenario.teams.clone());
    if count < present.len() {
        let kept = fewer(scenario, &present, count);
        teams.retain(|team| team.withdrawn || kept.contains(&team.id));
    } else {
        teams.extend(more(scenario, &present, count, added));
    }
    Ok(teams)
}

pub fn count_text(count: u32) -> String {
    if count == 1 { "1 team".into() } else { format!("{count} teams") }
}

pub fn check(scenario: &Scenario, count: u32, added: &AddedTeams) -> Result<(), Diagnostic> {
    if count > MOST_TEAMS {
        let problem = format!("{count} teams are too many to plan for.");
        return Err(Diagnostic::new(problem, format!("Ask for at most {MOST_TEAMS}.")));
    }
    let open = || scenario.depots.iter().filter(|depot| depot.open).map(|depot| &depot.id);
    if let Some(depot) = added.depot.as_ref().filter(|&id| !open().any(|open| open == id)) {
        let problem = format!("The added teams cannot start at {depot}, which is no open depot.");
        let remedy = match list_text(open()).as_str() {
            "" => "Open a depot.".into(),
            depots => format!("Choose from {depots}."),
        };
        return Err(Diagnostic::new(problem, remedy));
    }
    if added.available_from.is_some_and(|time| !(time >= 0.0 && time.is_finite())) {
        let problem = "The added teams arrive before the scenario starts.";
        return Err(Diagnostic::new(problem, "Give a later time."));
    }
    let now = scenario.operation.as_ref().map_or(0.0, |operation| operation.now);
    let begin = arrival(scenario, added).max(now);
    if let Some(until) =
        added.available_until.filter(|&until| !(until > begin && until.is_finite()))
    {
        let clock = Clock::of(scenario).unwrap_or_default();
        let (until, begin) = (clock.text(until), clock.text(begin));
        let problem = format!("The added teams leave at {until}, and cannot start before {begin}.");
        return Err(Diagnostic::new(problem, "Let them leave later, or come sooner."));
    }
    added.working_hours.as_ref().map_or(Ok(()), |hours| hours.times().map(drop))
}

fn arrival(scenario: &Scenario, added: &AddedTeams) -> Minutes {
    let earliest = || scenario.present_teams().map(|team| team.available_from).reduce(f64::min);
    added.available_from.or_else(earliest).unwrap_or(0.0)
}

/// Where every team leaves, added ones go with the last, unless they come only to relieve them.
fn departure(scenario: &Scenario, added: &AddedTeams) -> Option<Minutes> {
    let ends = scenario.present_teams().map(|team| team.available_until.unwrap_or(f64::INFINITY));
    let now = scenario.operation.as_ref().map_or(0.0, |operation| operation.now);
    let is_usable = |last: &Minutes| last.is_finite() && *last > arrival(scenario, added).max(now);
    added.available_until.or(ends.reduce(f64::max).filter(is_usable))
}

/// Only the added ones.
fn more(scenario: &Scenario, present: &[Team], count: usize, added: &AddedTeams) -> Vec<Team> {
    let kinds = Groups::of(present, |team| (skill_set(team), team.rate.to_bits()));
    let shifts = Groups::by_hours(scenario, present);
    let (mut kinds, mut shifts) = (kinds.in_proportion(), shifts.in_proportion());
    let (from, until) = (arrival(scenario, added), departure(scenario, added));
    let former = scenario.operation.iter().flat_map(Operation::team_ids);
    let taken: HashSet<&str> =
        scenario.teams.iter().map(|team| team.id.as_str()).chain(former).collect();
    let ids = (present.len() + 1..).map(|number| TeamId(format!("T{number}")));
    let mut teams = Vec::new();
    for id in ids.filter(|id| !taken.contains(id.as_str())).take(count - present.len()) {
        let mut team = Team::new(id, added.depot.clone());
        (team.available_from, team.available_until) = (from, until);
        team.working_hours =
            added.working_hours.clone().or_else(|| present[shifts.next()?].working_hours.clone());
        if let Some(skills) = &added.skills {
            team.skills.clone_from(skills);
        } else if let Some(model) = kinds.next().map(|model| &present[model]) {
            (team.skills, team.rate) = (model.skills.clone(), model.rate);
        }
        teams.push(team);
    }
    teams
}

fn fewer<'a>(scenario: &Scenario, teams: &'a [Team], count: usize) -> HashSet<&'a TeamId> {
    let vital = covering_the_skills(scenario, teams);
    let mut groups = [
        Groups::of(teams, |team| &team.area),
        Groups::of(teams, |team| &team.depot),
        Groups::of(teams, skill_set),
    ];
    let all_shifts = Groups::by_hours(scenario, teams);
    let mut shifts = all_shifts.clone();
    let mut kept: Vec<usize> = (0..teams.len()).collect();
    while kept.len() > count {
        let spareness = |&&team: &&usize| {
            let leaves_sooner = Reverse(last_minute(&teams[team]));
            // The shift that has kept the largest part of its teams gives one up.
            let kept_part = (2 * shifts.peers(team) - 1) * 1_000_000 / all_shifts.peers(team);
            let peers = groups.each_ref().map(|groups| groups.peers(team));
            (!vital.contains(&team), leaves_sooner, kept_part, peers, team)
        };
        let Some(&leaving) = kept.iter().max_by_key(spareness) else { break };
        groups.iter_mut().chain([&mut shifts]).for_each(|groups| groups.take_out(leaving));
        kept.retain(|&team| team != leaving);
    }
    kept.into_iter().map(|team| &teams[team].id).collect()
}

/// A few teams that between them have every skill that some spot needs.
fn covering_the_skills(scenario: &Scenario, teams: &[Team]) -> Vec<usize> {
    let (mut needed, mut cover) = (needed_skills(scenario), Vec::new());
    loop {
        let offer = |(number, team): (usize, &Team)| {
            let offered = team.skills.iter().filter(|skill| needed.contains(skill)).count();
            (offered > 0).then(|| (last_minute(team), offered, Reverse(number)))
        };
        let best = teams.iter().enumerate().filter_map(offer).max();
        let Some((.., Reverse(team))) = best else { return cover };
        cover.push(team);
        needed.retain(|skill| !teams[team].skills.contains(skill));
    }
}

fn skill_set(team: &Team) -> BTreeSet<&String> {
    team.skills.iter().collect()
}

/// Orders teams by how long they stay.
fn last_minute(team: &Team) -> u64 {
    team.available_until.map_or(u64::MAX, |until| until as u64)
}
