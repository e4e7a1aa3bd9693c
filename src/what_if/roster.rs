//! The teams at each count. Every count keeps all the teams of the one below.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::Hash;

use crate::model::what_if::AddedTeams;
use crate::model::{Diagnostic, Operation, Scenario, Team, TeamId, list_text};

const MOST_TEAMS: u32 = 10_000;

/// The rules below, for the planner.
pub const HOW_TEAMS_CHANGE: &str = "Each count keeps the teams of the one below. Added teams have \
    no area of their own and, unless given skills, repeat the present mix of skills and work rates. \
    Teams are removed from the area and depot that have most, and those that cover the needed \
    skills stay longest.";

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
    Ok(())
}

/// Only the added ones.
fn more(scenario: &Scenario, present: &[Team], count: usize, added: &AddedTeams) -> Vec<Team> {
    let kinds = Groups::of(present, |team| (skill_set(team), team.rate.to_bits()));
    let mut copies = vec![0; kinds.sizes.len()];
    let earliest = present.iter().map(|team| team.available_from).reduce(f64::min);
    let former = scenario.operation.iter().flat_map(Operation::team_ids);
    let taken: HashSet<&str> =
        scenario.teams.iter().map(|team| team.id.as_str()).chain(former).collect();
    let ids = (present.len() + 1..).map(|number| TeamId(format!("T{number}")));
    let mut teams = Vec::new();
    for id in ids.filter(|id| !taken.contains(id.as_str())).take(count - present.len()) {
        let mut team = Team::new(id, added.depot.clone());
        team.available_from = added.available_from.or(earliest).unwrap_or(0.0);
        // Seats in proportion, by Sainte-Laguë: a larger count never takes one back.
        let claim = |kind: usize| kinds.sizes[kind] as f64 / f64::from(2 * copies[kind] + 1);
        let kind = (0..copies.len()).min_by(|&a, &b| claim(b).total_cmp(&claim(a)));
        if let Some(skills) = &added.skills {
            team.skills.clone_from(skills);
        } else if let Some(kind) = kind {
            let model = &present[kinds.first[kind]];
            (team.skills, team.rate) = (model.skills.clone(), model.rate);
            copies[kind] += 1;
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
    let mut kept: Vec<usize> = (0..teams.len()).collect();
    while kept.len() > count {
        let spareness = |&&team: &&usize| {
            let peers = groups.each_ref().map(|groups| groups.sizes[groups.of_team[team]]);
            (!vital.contains(&team), peers, team)
        };
        let Some(&leaving) = kept.iter().max_by_key(spareness) else { break };
        groups.iter_mut().for_each(|groups| groups.sizes[groups.of_team[leaving]] -= 1);
        kept.retain(|&team| team != leaving);
    }
    kept.into_iter().map(|team| &teams[team].id).collect()
}

/// A few teams that between them have every skill that some spot needs.
fn covering_the_skills(scenario: &Scenario, teams: &[Team]) -> Vec<usize> {
    let mut needed: HashSet<&String> =
        scenario.spots.iter().filter_map(|spot| spot.skill.as_ref()).collect();
    let mut cover = Vec::new();
    loop {
        let offered = |team: &Team| team.skills.iter().filter(|s| needed.contains(s)).count();
        let offers = teams.iter().map(offered).zip((0..).map(Reverse));
        let Some((1.., Reverse(team))) = offers.max() else { return cover };
        cover.push(team);
        needed.retain(|skill| !teams[team].skills.contains(skill));
    }
}

fn skill_set(team: &Team) -> BTreeSet<&String> {
    team.skills.iter().collect()
}

/// Teams that have something in common, numbered as they first appear.
#[derive(Default)]
struct Groups {
    of_team: Vec<usize>,
    sizes: Vec<usize>,
    first: Vec<usize>,
}

impl Groups {
    fn of<'a, K: Hash + Eq>(teams: &'a [Team], key: impl Fn(&'a Team) -> K) -> Self {
        let (mut groups, mut numbers) = (Self::default(), HashMap::new());
        for (index, team) in teams.iter().enumerate() {
            let group = *numbers.entry(key(team)).or_insert_with(|| {
                groups.sizes.push(0);
                groups.first.push(index);
                groups.sizes.len() - 1
            });
            groups.sizes[group] += 1;
            groups.of_team.push(group);
        }
        groups
    }
}
