//! González and Rivera (2015), §4: multi-start iterated local search.

mod swaps;

use rand::RngExt;
use rand::seq::SliceRandom;
use swaps::Descent;

use super::depots::Depots;
use super::run::{Random, Run};
use super::tours::Tours;
use super::{NEVER, is_lower};
use crate::problem::{Feature, Problem, Route};

/// It sends one team to a spot, which is valid where more could share it.
pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[Operation, MissingWays, SharedRepairs, HomeChoice, WaitGoal, TravelGoal]
};

const STARTS: usize = 2;
const PERTURBATIONS: usize = 499;

/// Algorithm 1. An iteration is one local search.
pub fn search(problem: &Problem, run: &mut Run) {
    let (depots, mut descent) = (Depots::new(problem), Descent::new(problem));
    for start in 1.. {
        let mut plan = Tours::new(problem, first_routes(problem, &depots, &mut run.random));
        plan.offer_as_start(run);
        if !iterate(plan, &mut descent, run) || start >= STARTS && !run.restarts() {
            return;
        }
    }
}

/// Returns whether the limits let it reach its end.
fn iterate(mut plan: Tours, descent: &mut Descent, run: &mut Run) -> bool {
    if !run.next_iteration() {
        return false;
    }
    descent.improve(&mut plan, None, run);
    let mut objective = plan.offer(run).objective;
    let mut trial = plan.clone();
    for _ in 0..PERTURBATIONS {
        if !run.next_iteration() {
            return false;
        }
        let changed = perturb(&mut trial, &mut run.random);
        descent.improve(&mut trial, Some(changed), run);
        let reached = trial.offer(run).objective;
        if is_lower(reached, objective) {
            objective = reached;
            copy_routes(&trial, &mut plan);
        } else {
            copy_routes(&plan, &mut trial);
        }
    }
    true
}

fn copy_routes(from: &Tours, to: &mut Tours) {
    to.edit(|tours| {
        for (tour, model) in tours.iter_mut().zip(from.iter()) {
            if tour.spots() != model.spots() {
                tour.edit(|spots| model.spots().clone_into(spots));
            }
        }
    });
}

/// §4.1: teams take turns, first at the nearest spot and then at one of the two nearest.
fn first_routes(problem: &Problem, depots: &Depots, random: &mut Random) -> Vec<Route> {
    let mut routes = problem.idle_routes();
    for (team, route) in routes.iter_mut().enumerate() {
        route.depot = depots.of(team, random.random_range(problem.spots()));
    }
    let mut teams: Vec<usize> = problem.teams().collect();
    teams.shuffle(random);
    let mut open: Vec<usize> = problem.spots().collect();
    for team in teams.into_iter().cycle().take(open.len()) {
        let route = &mut routes[team];
        let here = route.spots.last().copied().unwrap_or(problem.depot_place(route.depot));
        let mut nearest = [(NEVER, 0); 2];
        for (index, &spot) in open.iter().enumerate() {
            let way = (problem.travel.direct(here, spot), index);
            if way.0 < nearest[1].0 {
                nearest = if way.0 < nearest[0].0 { [way, nearest[0]] } else { [nearest[0], way] };
            }
        }
        let takes_second = !route.spots.is_empty() && nearest[1].0 < NEVER && random.random();
        route.spots.push(open.swap_remove(nearest[usize::from(takes_second)].1));
    }
    routes
}

/// §4.4: two teams trade up to half their spots, the first or the last. Returns the two.
fn perturb(plan: &mut Tours, random: &mut Random) -> [usize; 2] {
    let teams = plan.len();
    let one = random.random_range(0..teams);
    let other = (one + random.random_range(1..teams.max(2))) % teams;
    let trades_heads: bool = random.random();
    let [given, taken] = [one, other].map(|team| {
        let length = plan[team].len();
        let count = random.random_range(1..=length.div_ceil(2).max(1)).min(length);
        if trades_heads { 0..count } else { length - count..length }
    });
    plan.edit(|tours| match tours.get_disjoint_mut([one, other]) {
        Ok([one, other]) => {
            one.edit(|ours| {
                other.edit(|theirs| {
                    let given = ours.splice(given, theirs[taken.clone()].iter().copied());
                    let given: Vec<usize> = given.collect();
                    theirs.splice(taken, given);
                });
            });
        }
        // A lone team trades its first spots for its last.
        Err(_) if trades_heads => tours[one].edit(|spots| spots.rotate_left(given.len())),
        Err(_) => tours[one].edit(|spots| spots.rotate_right(given.len())),
    });
    [one, other]
}
