//! Spans of working minutes that hold a best plan. The narrower they are, the smaller the big Ms.

use std::sync::atomic::AtomicBool;

use crate::model::Minutes;
use crate::problem::Problem;
use crate::rules::Time;
use crate::solver::{Settings, solve};

/// Of the search for a plan that the best one must match.
const SEARCH_STEPS: u64 = 2000;
/// Keeps the best plan clear of the edges, whatever a solver's tolerance.
const MARGIN: Minutes = 0.01;

pub struct Windows {
    /// For each spot, the soonest start and finish, and the latest finish.
    pub start: Vec<Minutes>,
    pub finish: Vec<Minutes>,
    pub latest: Vec<Minutes>,
    /// When all is over.
    pub horizon: Minutes,
}

impl Windows {
    pub fn of(problem: &Problem, stop: &AtomicBool) -> Self {
        let (start, finish) = soonest(problem);
        let horizon = longest_plan(problem) + MARGIN;
        let mut windows =
            Self { start, finish, latest: vec![horizon; problem.spots.len()], horizon };
        let settings =
            Settings { iterations: Some(SEARCH_STEPS), threads: 1, ..Settings::default() };
        if let Ok(known) = solve(problem, None, &settings, stop, &mut |_| {}) {
            windows.narrow(problem, known.schedule.score.objective);
        }
        windows
    }

    /// Cuts off the times that would alone raise the objective above `known`. With feeds, a spot's
    /// customers are back at its finish or later, so the wait is at least what is counted here.
    fn narrow(&mut self, problem: &Problem, known: f64) {
        let (weights, calendar) = (&problem.scenario.objective, &problem.calendar);
        let least_wait = |spot: usize| problem.spots[spot].customers * self.finish[spot];
        let room = known - weights.customer_wait * problem.spots().map(least_wait).sum::<f64>();
        let by = |from: Minutes, weight: f64| match from + room.max(0.0) / weight {
            clock if clock.is_finite() => calendar.worked(Time(clock)) + MARGIN,
            _ => f64::INFINITY,
        };
        self.horizon = self.horizon.min(by(0.0, weights.finish));
        for (spot, job) in problem.spots.iter().enumerate() {
            let by_wait = by(self.finish[spot], weights.customer_wait * job.customers);
            let by_deadline = by(job.deadline.due.0, weights.lateness * job.deadline.late_penalty);
            self.latest[spot] = self.horizon.min(by_wait).min(by_deadline);
        }
    }
}

/// Dijkstra's method: a team gets anywhere from a depot or from a finished spot.
fn soonest(problem: &Problem) -> (Vec<Minutes>, Vec<Minutes>) {
    let fastest = problem.teams.iter().map(|crew| crew.rate).fold(0.0, f64::max);
    let repairs: Vec<Minutes> = (problem.spots.iter().zip(problem.most_teams()))
        .map(|(job, teams)| job.work / (fastest * teams as f64))
        .collect();
    let mut start = vec![f64::INFINITY; problem.spots.len()];
    let leave = |start: &mut [Minutes], place: usize, time: Minutes| {
        for (spot, job) in problem.spots.iter().enumerate() {
            let arrive = time + problem.least_travel(place, spot);
            start[spot] = start[spot].min(arrive.max(job.not_before_worked));
        }
    };
    for crew in &problem.teams {
        for &depot in &crew.depots {
            leave(&mut start, problem.depot_place(depot), crew.available_from_worked);
        }
    }
    let mut open: Vec<usize> = problem.spots().collect();
    loop {
        let finish = |spot: usize| start[spot] + repairs[spot];
        let Some(at) = (0..open.len()).min_by(|&a, &b| finish(open[a]).total_cmp(&finish(open[b])))
        else {
            let finishes = problem.spots().map(finish).collect();
            return (start, finishes);
        };
        let spot = open.swap_remove(at);
        let time = finish(spot);
        leave(&mut start, spot, time);
    }
}

/// Once all may start, either someone works or someone drives to a spot that can then be begun.
fn longest_plan(problem: &Problem) -> Minutes {
    let places = 0..problem.travel.places();
    let longest_way_to = |to: usize| {
        let ways = places.clone().map(|from| problem.travel.direct(from, to));
        ways.filter(|minutes| minutes.is_finite()).fold(0.0, f64::max)
    };
    let blockages = problem.spots().filter(|&spot| problem.spots[spot].blocks_road);
    let detour: Minutes = blockages.map(longest_way_to).sum();
    let longest_drive_to = |to: usize| {
        let needs_detour = |from: usize| {
            problem.travel.direct(from, to).is_infinite()
                && problem.least_travel(from, to).is_finite()
        };
        longest_way_to(to) + if places.clone().any(needs_detour) { detour } else { 0.0 }
    };
    let slowest = problem.teams.iter().map(|crew| crew.rate).fold(f64::INFINITY, f64::min);
    let all_may_start = (problem.teams.iter().map(|crew| crew.available_from_worked))
        .chain(problem.spots.iter().map(|job| job.not_before_worked))
        .fold(0.0, f64::max);
    let visit = |spot: usize| longest_drive_to(spot) + problem.spots[spot].work / slowest;
    let home = places.clone().skip(problem.spots.len()).map(longest_drive_to).fold(0.0, f64::max);
    all_may_start + problem.spots().map(visit).sum::<Minutes>() + home
}
