//! Other working hours: for the usual shift, for everyone, or for some of the teams.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::changeover::rest_before_new_shifts;
use super::groups::{Groups, needed_skills};
use super::roster::count_text;
use crate::model::what_if::Portion;
use crate::model::{Diagnostic, Scenario, Team, WorkingHours};
use crate::rules::Calendar;

/// The rules below, for the planner.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub const HOW_SHIFTS_CHANGE: &str = "Teams that already keep these hours count. The others come \
    from each depot in proportion, and each needed skill stays on both shifts if it can.";

/// Those of the rules, unless every team has its own: then the commonest. `None` is all day.
pub fn usual_hours(scenario: &Scenario) -> Option<&WorkingHours> {
    let present: Vec<&Team> = scenario.present_teams().collect();
    match present.iter().all(|team| team.working_hours.is_some()) {
        true => commonest(scenario, &present).and_then(|team| team.working_hours.as_ref()),
        false => None,
    }
    .or(scenario.rules.working_hours.as_ref())
}

/// A team of the largest shift.
fn commonest<'a>(scenario: &Scenario, teams: &[&'a Team]) -> Option<&'a Team> {
    let first = Groups::by_hours(scenario, teams.iter().copied()).in_proportion().next();
    first.map(|team| teams[team])
}

pub fn keeps(scenario: &Scenario, team: &Team, hours: Option<&WorkingHours>) -> bool {
    match (scenario.hours_of(team), hours) {
        (Some(own), Some(hours)) => own == hours || own.is_same(hours),
        (own, hours) => own == hours,
    }
}

pub fn has_hours(scenario: &Scenario) -> bool {
    scenario.rules.working_hours.is_some()
        || scenario.present_teams().any(|team| team.working_hours.is_some())
}

/// The teams on the usual hours get these, and the others keep theirs.
pub fn replace_usual_hours(scenario: &mut Scenario, hours: &WorkingHours) {
    if let Some(usual) = usual_hours(scenario).cloned() {
        for team in &mut scenario.teams {
            team.working_hours.take_if(|own| own.is_same(&usual));
        }
    }
    scenario.rules.working_hours = Some(hours.clone());
}

pub fn work_all_day(scenario: &mut Scenario) {
    scenario.rules.working_hours = None;
    scenario.teams.iter_mut().for_each(|team| team.working_hours = None);
}

/// Afterwards just so many teams keep these hours. Any beyond go to the largest other shift.
pub fn change_shift(
    scenario: &mut Scenario,
    portion: Portion,
    hours: &WorkingHours,
) -> Result<(), Diagnostic> {
    hours.times()?;
    let now = scenario.operation.as_ref().map_or(0.0, |operation| operation.now);
    let is_here = |team: &Team| !team.withdrawn && team.available_until.is_none_or(|it| it > now);
    let (numbers, teams): (Vec<usize>, Vec<&Team>) =
        scenario.teams.iter().enumerate().filter(|(_, team)| is_here(team)).unzip();
    let wanted = count_of(portion, teams.len())?;
    let mut is_on: Vec<bool> =
        teams.iter().map(|team| keeps(scenario, team, Some(hours))).collect();
    let already = is_on.iter().filter(|&&is_on| is_on).count();
    let new_hours = if wanted >= already {
        Some(hours.clone())
    } else {
        let others = teams.iter().zip(&is_on).filter(|(_, is_on)| !**is_on);
        let others: Vec<&Team> = others.map(|(team, _)| *team).collect();
        let model = commonest(scenario, &others).ok_or_else(|| {
            let problem = format!("Every team already works {}.", scenario.hours_text(hours));
            Diagnostic::new(problem, "Choose the shift that some of them would go to.")
        })?;
        is_on.iter_mut().for_each(|is_on| *is_on ^= true);
        model.working_hours.clone()
    };
    let chosen = choose(scenario, &teams, is_on, wanted.abs_diff(already));
    let chosen: Vec<usize> = chosen.into_iter().map(|team| numbers[team]).collect();
    let before = scenario.operation.is_some().then(|| Calendar::of_teams(scenario));
    chosen.iter().for_each(|&team| scenario.teams[team].working_hours.clone_from(&new_hours));
    if let Some(before) = before {
        rest_before_new_shifts(scenario, &chosen, &before);
    }
    Ok(())
}

fn count_of(portion: Portion, teams: usize) -> Result<usize, Diagnostic> {
    match portion {
        Portion::Share(0.0) => Ok(0),
        Portion::Share(share @ 0.0..=1.0) => {
            Ok(((share * teams as f64).round() as usize).max(1).min(teams))
        }
        Portion::Share(share) => Err(Diagnostic::new(
            format!("{share} is no share of the teams."),
            "Give one from 0 to 1, such as 0.25 for a quarter.",
        )),
        Portion::Count(count) if count as usize <= teams => Ok(count as usize),
        Portion::Count(count) => Err(Diagnostic::new(
            format!("{} cannot work that shift, out of {teams}.", count_text(count)),
            "Ask for fewer, or add teams first.",
        )),
    }
}

/// So many of the teams that are not yet `on` the shift.
fn choose(scenario: &Scenario, teams: &[&Team], mut on: Vec<bool>, count: usize) -> Vec<usize> {
    let needed = needed_skills(scenario);
    let skills_of = |team: &&'_ Team| -> HashSet<&String> {
        team.skills.iter().filter_map(|skill| needed.get(skill).copied()).collect()
    };
    let skills: Vec<_> = teams.iter().map(skills_of).collect();
    let places = [
        Groups::of(teams.iter().copied(), |team| &team.depot),
        Groups::of(teams.iter().copied(), |team| &team.area),
    ];
    let mut places_off = places.clone();
    let shifts = Groups::by_hours(scenario, teams.iter().copied());
    // For each skill, its teams off the shift and on it.
    let mut holders: HashMap<&String, [usize; 2]> = HashMap::new();
    for (team, &is_on) in on.iter().enumerate() {
        for skill in &skills[team] {
            holders.entry(skill).or_default()[usize::from(is_on)] += 1;
        }
        places_off.iter_mut().filter(|_| is_on).for_each(|groups| groups.take_out(team));
    }
    let mut chosen = Vec::new();
    while chosen.len() < count {
        let reluctance = |&team: &usize| {
            let is_last_with_a_skill = skills[team].iter().any(|skill| holders[skill][0] == 1);
            let brings_a_skill = skills[team].iter().any(|skill| holders[skill][1] == 0);
            let [depot, area] = [0, 1].map(|kind| {
                let all = places[kind].peers(team);
                (2 * (all - places_off[kind].peers(team)) + 1) * 1_000_000 / all
            });
            let Team { locked, available_until, available_from, .. } = teams[team];
            let stay = (available_until.is_some(), *available_from as u64);
            let skill = (is_last_with_a_skill, !brings_a_skill);
            (locked.is_some(), skill, depot, stay, area, Reverse((shifts.peers(team), team)))
        };
        let Some(team) = (0..teams.len()).filter(|&team| !on[team]).min_by_key(reluctance) else {
            break;
        };
        on[team] = true;
        for skill in &skills[team] {
            holders.entry(skill).and_modify(|[off, on]| (*off, *on) = (*off - 1, *on + 1));
        }
        places_off.iter_mut().for_each(|groups| groups.take_out(team));
        chosen.push(team);
    }
    chosen
}
