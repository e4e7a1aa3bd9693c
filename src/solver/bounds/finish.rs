//! Three reasons why a plan cannot finish sooner: a chain, the total load, and whole repairs.

use super::driving::{self, Ends};
use super::roster::Roster;
use super::{Capacity, Earliest, hops, keeps_to_direct_ways, least};
use crate::model::Minutes;
use crate::problem::Problem;

/// In working minutes.
pub fn bound(problem: &Problem, earliest: &Earliest, capacity: &Capacity) -> Minutes {
    let mut ends = Ends::by_driving(problem);
    let home = least(ends.after.iter().copied());
    let tails = tails(problem, earliest, &ends.after);
    let chain =
        earliest.finish.iter().zip(&tails).map(|(finish, tail)| finish + tail).fold(0.0, f64::max);
    let in_shifts =
        capacity.roster.as_ref().map_or(0.0, |it| load_in_shifts(problem, capacity, it, &ends));
    let chain = chain.max(in_shifts);
    if !keeps_to_direct_ways(problem) {
        return chain;
    }
    // A team does nothing useful before its first spot can start, or while others do what follows its last.
    let last_available =
        problem.teams.iter().map(|crew| crew.available_from_worked).fold(0.0, f64::max);
    for spot in problem.spots() {
        let start = earliest.finish[spot] - earliest.duration[spot];
        ends.before[spot] = ends.before[spot].max(start - last_available);
        ends.after[spot] = ends.after[spot].max(tails[spot]);
    }
    chain.max(load(problem, capacity, &ends)).max(whole_repairs(problem, capacity) + home)
}

/// The least time from each spot's finish to the plan's.
fn tails(problem: &Problem, earliest: &Earliest, home: &[Minutes]) -> Vec<Minutes> {
    let (mut tails, hop) = (home.to_vec(), hops(problem));
    if problem.returns() && !problem.travel.is_metric() {
        // The way home may be shorter by other spots.
        let mut open: Vec<usize> = problem.spots().collect();
        while let Some(at) =
            (0..open.len()).min_by(|&a, &b| tails[open[a]].total_cmp(&tails[open[b]]))
        {
            let via = open.swap_remove(at);
            open.iter()
                .for_each(|&spot| tails[spot] = tails[spot].min(hop(spot, via) + tails[via]));
        }
    }
    for &spot in earliest.order.iter().rev() {
        for &earlier in &problem.arrows[spot].after {
            tails[earlier] = tails[earlier].max(earliest.duration[spot] + tails[spot]);
        }
    }
    tails
}

/// The teams in use must have time for all the work and all the driving.
fn load(problem: &Problem, capacity: &Capacity, ends: &Ends) -> Minutes {
    let work: Minutes = problem.spots.iter().map(|job| job.work).sum();
    // Any `m` teams are no faster than the fastest, and lose no less by a late start than these.
    let running_sums = |mut values: Vec<f64>, sign: f64| {
        values.sort_by(|a, b| (sign * a).total_cmp(&(sign * b)));
        (1..values.len()).for_each(|index| values[index] += values[index - 1]);
        values
    };
    let rates = running_sums(problem.teams.iter().map(|crew| crew.rate).collect(), -1.0);
    let losses = running_sums(
        problem.teams.iter().map(|crew| crew.rate * crew.available_from_worked).collect(),
        1.0,
    );
    driving::bound(problem, ends, |teams, driving| {
        (work + capacity.slowest * driving + losses[teams - 1]) / rates[teams - 1]
    })
}

/// The same for the minutes that the teams' shifts hold.
fn load_in_shifts(problem: &Problem, capacity: &Capacity, roster: &Roster, ends: &Ends) -> Minutes {
    let work: Minutes = problem.spots.iter().map(|job| job.work).sum();
    let by_effort =
        roster.time_of(capacity.effort.iter().sum()) + least(ends.after.iter().copied());
    // A team that is out may drive home after its shift.
    let is_out = problem.teams.iter().any(|team| team.origin.is_some());
    if is_out || !keeps_to_direct_ways(problem) {
        return by_effort;
    }
    let driving = driving::bound(problem, ends, |_, driving| driving);
    by_effort.max(roster.time_of(work + capacity.slowest * driving))
}

/// Repairs that cannot be shared do not spread evenly: of the longest `k × teams + r`, some `r`
/// teams get `k + 1` each on average, and those are no shorter than the shortest among them.
fn whole_repairs(problem: &Problem, capacity: &Capacity) -> Minutes {
    let unshared =
        problem.most_teams().into_iter().zip(&capacity.effort).filter(|&(teams, _)| teams == 1);
    let mut efforts: Vec<f64> = unshared.map(|(_, &effort)| effort).collect();
    efforts.sort_by(|a, b| b.total_cmp(a));
    let mut sums = vec![0.0];
    efforts.iter().for_each(|effort| sums.push(sums[sums.len() - 1] + effort));
    let teams = problem.teams.len();
    let busiest = (1..=efforts.len()).map(|count| {
        let (each, busy_teams) = (count.div_ceil(teams), (count - 1) % teams + 1);
        (sums[count] - sums[count - each * busy_teams]) / busy_teams as f64
    });
    capacity.begins + busiest.fold(0.0, f64::max) / capacity.fastest
}
