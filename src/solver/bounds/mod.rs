//! A proven lower bound: the weighted sum of a bound on each score.

mod capacity;
mod driving;
mod earliest;
mod finish;
mod roster;
mod wait;

use capacity::Capacity;
use earliest::Earliest;
pub use roster::is_too_much_work;

use crate::model::Minutes;
use crate::problem::{Feature, Problem};
use crate::rules::Time;

const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        Operation,
        Orders,
        Arrows,
        Supply,
        Areas,
        Blockages,
        MissingWays,
        Skills,
        UnequalRates,
        SharedRepairs,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        UnequalHours,
        RestAtDepot,
        LeavingTimes,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

/// No valid plan has a lower objective. For a problem with at least one spot.
/// Its parts each look at all pairs of spots; it gives 0 if it `must_stop` between them, and
/// for a problem with a feature that it does not support.
pub fn lower_bound(problem: &Problem, must_stop: &dyn Fn() -> bool) -> f64 {
    let (weights, calendar) = (&problem.scenario.objective, &problem.calendar);
    if !problem.is_within(SUPPORTS) {
        return 0.0;
    }
    let earliest = Earliest::of(problem);
    let finish = |spot: usize| calendar.end(earliest.finish[spot]);
    let mut bound = problem.score_of_rest(finish, Time::START, 0.0, &mut Vec::new());
    let Some(capacity) = (!must_stop()).then(|| Capacity::of(problem)).filter(|_| !must_stop())
    else {
        return 0.0;
    };
    if weights.finish > 0.0 {
        bound.finish = calendar.end(finish::bound(problem, &earliest, &capacity)).0;
    }
    if weights.customer_wait > 0.0 {
        bound.customer_wait = bound.customer_wait.max(wait::bound(problem, &earliest, &capacity));
    }
    if weights.restored_90 > 0.0 {
        bound.restored_90 = bound.restored_90.max(calendar.end(capacity.time_for_90(problem)).0);
    }
    if weights.travel > 0.0 && !keeps_to_direct_ways(problem) {
        let work: Minutes = problem.spots.iter().map(|spot| spot.work).sum();
        bound.travel = (capacity.effort.iter().sum::<f64>() - work) / capacity.slowest;
    } else if weights.travel > 0.0 && !must_stop() {
        let ends = driving::Ends::by_driving(problem);
        bound.travel = driving::bound(problem, &ends, |_, driving| driving);
    }
    // An endless bound would say that no plan exists, which is for the search to report.
    Some(problem.total(bound).objective).filter(|bound| bound.is_finite()).unwrap_or(0.0)
}

/// Whether going from spot to spot by way of the depot, as teams that rest do, is never shorter.
fn keeps_to_direct_ways(problem: &Problem) -> bool {
    !problem.rests || problem.travel.is_metric()
}

/// The places that teams may set off from, each with the earliest time at which one does.
fn departures(problem: &Problem) -> Vec<(usize, Minutes)> {
    let mut earliest = vec![f64::INFINITY; problem.travel.places()];
    for (team, crew) in problem.teams.iter().enumerate() {
        let starts = crew.depots.iter().map(|&depot| problem.start_place(team, depot));
        let depots = crew.depots.iter().map(|&depot| problem.depot_place(depot));
        for place in starts.chain(depots.filter(|_| problem.rests)) {
            earliest[place] = earliest[place].min(crew.available_from_worked);
        }
    }
    earliest.into_iter().enumerate().filter(|(_, time)| time.is_finite()).collect()
}

/// The least drive between two places that passes no spot of the problem.
fn hops(problem: &Problem) -> impl Fn(usize, usize) -> Minutes {
    let has_opened = problem.blockages.as_ref().is_some_and(|blockages| blockages.opened() > 0);
    move |from, to| {
        if has_opened { problem.least_travel(from, to) } else { problem.travel.direct(from, to) }
    }
}

/// The places of the depots that teams may be based at.
fn depot_places(problem: &Problem) -> Vec<usize> {
    let mut is_used = vec![false; problem.scenario.depots.len()];
    problem.teams.iter().flat_map(|crew| &crew.depots).for_each(|&depot| is_used[depot] = true);
    (0..is_used.len())
        .filter(|&depot| is_used[depot])
        .map(|depot| problem.depot_place(depot))
        .collect()
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, |least, value| if value < least { value } else { least })
}
