//! What a dispatcher works out before sending anyone: where teams are needed, and what is urgent.

use crate::model::Minutes;
use crate::problem::{Problem, Route};

/// Empty routes, with the teams that may choose spread over the depots as the work is.
pub fn spread_over_depots(problem: &Problem) -> Vec<Route> {
    let mut routes = problem.idle_routes();
    let free: Vec<usize> =
        problem.teams().filter(|&team| problem.teams[team].depots.len() > 1).collect();
    let Some(&first) = free.first() else { return routes };
    let nearest = |spot: usize| {
        let drives = problem.teams[first]
            .depots
            .iter()
            .map(|&depot| (problem.least_travel(problem.depot_place(depot), spot), depot));
        drives
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, depot)| (depot, problem.spots[spot].work + 1.0))
    };
    let mut needs: Vec<_> = problem.spots().filter_map(nearest).collect();
    needs.sort_by_key(|&(depot, _)| depot);
    let share = needs.iter().map(|&(_, work)| work).sum::<f64>() / free.len() as f64;
    let (mut unmet, mut free) = (share / 2.0, free.into_iter());
    for (depot, work) in needs {
        unmet += work;
        while unmet >= share
            && let Some(team) = free.next()
        {
            (routes[team].depot, unmet) = (depot, unmet - share);
        }
    }
    routes
}

/// The extra drive that each spot is worth. Long repairs, long chains of arrows and remote spots go
/// first, so that none of them is left for the end.
pub fn head_starts(problem: &Problem) -> Vec<Minutes> {
    let depots = || (0..problem.scenario.depots.len()).map(|depot| problem.depot_place(depot));
    let remoteness = |spot| {
        depots()
            .map(|depot| problem.least_travel(depot, spot))
            .filter(|minutes| minutes.is_finite())
            .reduce(f64::min)
    };
    // A team that stays out can as well end far away.
    let far = if problem.returns() { 1.2 } else { 0.0 };
    let head_start = |(spot, chain): (usize, Minutes)| {
        0.1 * problem.spots[spot].work + 0.2 * chain + far * remoteness(spot).unwrap_or(0.0)
    };
    work_behind(problem).into_iter().enumerate().map(head_start).collect()
}

/// The work in the longest chain of arrows behind each spot.
fn work_behind(problem: &Problem) -> Vec<Minutes> {
    let mut behind = vec![0.0_f64; problem.spots.len()];
    let mut followers_left: Vec<usize> =
        problem.arrows.iter().map(|arrows| arrows.before.len()).collect();
    let mut settled: Vec<usize> =
        problem.spots().filter(|&spot| followers_left[spot] == 0).collect();
    while let Some(spot) = settled.pop() {
        for &earlier in &problem.arrows[spot].after {
            behind[earlier] = behind[earlier].max(behind[spot] + problem.spots[spot].work);
            followers_left[earlier] -= 1;
            if followers_left[earlier] == 0 {
                settled.push(earlier);
            }
        }
    }
    behind
}
