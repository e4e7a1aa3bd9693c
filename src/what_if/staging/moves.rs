//! Which teams move to a staging base.
//!
//! A team either moves there or stays where it is based. If all could choose any depot, the base
//! would be credited with what moves between the old depots save.

use std::collections::HashMap;

use super::base::{bases_of, movable_teams};
use super::commutes::{Commutes, own_depot};
use crate::model::what_if::Change;
use crate::model::{Diagnostic, Plan, Scenario};
use crate::travel::TravelTimes;
use crate::what_if::groups::Groups;
use crate::what_if::roster::count_text;

/// Times the estimate of how many should move. Moving none is a choice too.
const SCALES: [f64; 4] = [0.0, 1.0, 0.5, 1.5];

/// Teams, each with the depot that it moves to.
pub type Moves = Vec<(usize, usize)>;

/// A few choices of teams, of which the first moves only those that the planner asked for.
/// `plan` is one without the bases.
pub fn moves_to_try(
    (changed, changes): (&Scenario, &[Change]),
    travel: &TravelTimes,
    plan: Option<&Plan>,
) -> Result<Vec<Moves>, Diagnostic> {
    let (mut bases, movable) = (bases_of(changed, changes), movable_teams(changed));
    let asked: u64 = bases.iter().filter_map(|(_, base)| base.teams).map(u64::from).sum();
    if asked > movable.len() as u64 {
        return Err(too_few(asked, movable.len()));
    }
    bases.sort_by_key(|(_, base)| base.teams.is_none());
    let is_base = |depot: usize| bases.iter().any(|&(base, _)| base == depot);
    let commutes = Commutes::of(changed, travel, |depot| is_base(depot).then_some(false));
    let is_tied = |team: &usize| own_depot(changed, &changed.teams[*team]).is_some();
    let tied = changed.present_teams().filter(|team| own_depot(changed, team).is_some()).count();
    let mut choices = vec![Moves::new(); SCALES.len()];
    for &(depot, base) in &bases {
        let place = changed.spots.len() + depot;
        let mut ranked = by_gain(changed, &movable, &gains(changed, &commutes, place, plan));
        // Teams without a depot go there by themselves if it helps.
        ranked.retain(|team| base.teams.is_some() || is_tied(team));
        let estimate = (nearer_share(&commutes, place) * tied as f64).min(ranked.len() as f64);
        for (moves, scale) in choices.iter_mut().zip(SCALES) {
            let tried = (estimate.max(1.0) * scale).round() as usize;
            let is_free = |team: &&usize| moves.iter().all(|(moved, _)| moved != *team);
            let teams =
                ranked.iter().filter(is_free).take(base.teams.map_or(tried, |it| it as usize));
            let teams: Vec<_> = teams.map(|&team| (team, depot)).collect();
            moves.extend(teams);
        }
    }
    let is_new = |&index: &usize| !choices[..index].contains(&choices[index]);
    Ok((0..choices.len()).filter(is_new).map(|index| choices[index].clone()).collect())
}

fn too_few(asked: u64, movable: usize) -> Diagnostic {
    let (asked, movable) = (count_text(asked as u32), count_text(movable as u32));
    Diagnostic::new(
        format!(
            "{movable} can move to a staging base, not {asked}. A team that has been out, or whose \
             route is locked, keeps its depot."
        ),
        "Ask for fewer, or add teams to the variant.",
    )
}

/// The part of the work that lies nearer to the place than to any depot with teams.
fn nearer_share(commutes: &Commutes, place: usize) -> f64 {
    let nearer =
        commutes.open.iter().filter(|it| commutes.round_trip(place, it.spot) < it.round_trip);
    let all: f64 = commutes.open.iter().map(|it| it.work).sum();
    nearer.map(|it| it.work).sum::<f64>() / all.max(1.0)
}

/// For each team, the minutes by which the place shortens the mean round trip to its planned work.
fn gains(scenario: &Scenario, commutes: &Commutes, place: usize, plan: Option<&Plan>) -> Vec<i64> {
    let open: HashMap<_, _> =
        commutes.open.iter().map(|open| (&scenario.spots[open.spot].id, open)).collect();
    let routes = plan.into_iter().flat_map(|plan| &plan.routes);
    let routes: HashMap<_, _> = routes.map(|route| (&route.team, route)).collect();
    let gain = |team| {
        let route = routes.get(team)?;
        let depot = scenario.depots.iter().position(|it| Some(&it.id) == route.depot.as_ref())?;
        let (mut saved, mut work) = (0.0, 0.0);
        for open in route.visits.iter().filter_map(|visit| open.get(&visit.spot)) {
            let from = |place: usize| commutes.round_trip(place, open.spot);
            saved += open.work * (from(scenario.spots.len() + depot) - from(place));
            work += open.work;
        }
        (work > 0.0).then(|| (saved / work) as i64)
    };
    scenario.teams.iter().map(|team| gain(&team.id).unwrap_or(0)).collect()
}

/// Among equals, a team of the depot that has most left comes first.
fn by_gain(scenario: &Scenario, teams: &[usize], gains: &[i64]) -> Vec<usize> {
    let mut depots = Groups::of(&scenario.teams, |team| &team.depot);
    let mut rank = |&team: &usize| {
        depots.take_out(team);
        (gains[team], depots.peers(team), team)
    };
    let mut ranks: Vec<_> = teams.iter().map(&mut rank).collect();
    ranks.sort_unstable();
    ranks.into_iter().rev().map(|(.., team)| team).collect()
}
