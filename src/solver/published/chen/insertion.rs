//! §5.2: the spot that adds least goes where it adds least, until all have a team.

use super::roads::Roads;
use super::unordered_spots;
use crate::evaluate::Schedule;
use crate::model::Minutes;
use crate::problem::{Problem, Route};
use crate::rules::{solo_finish, start_time};
use crate::solver::published::run::Run;
use crate::solver::published::{NEVER, NO_WAY};

/// The weight of a route's end where the objective leaves a tie.
const TIE_BREAK: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
struct Insertion {
    spot: usize,
    team: usize,
    stop: usize,
}

/// `None` if the search must stop, or a spot fits nowhere.
pub fn routes(problem: &Problem, run: &mut Run) -> Option<Vec<Route>> {
    let mut draft = Draft::new(problem);
    let (mut open, mut barred) = (unordered_spots(problem), Vec::new());
    while !open.is_empty() {
        let insertion = draft.cheapest(&draft.accessible(&open), &barred, run)?;
        if draft.insert(insertion) {
            open.retain(|&spot| spot != insertion.spot);
            barred.clear();
        } else {
            barred.push(insertion);
        }
    }
    Some(draft.routes)
}

/// A part of a plan. Times are in working minutes.
struct Draft<'a> {
    problem: &'a Problem,
    roads: Roads<'a>,
    routes: Vec<Route>,
    /// Of each spot; infinite if it is not reached.
    finish: Vec<Minutes>,
    /// Equal to `finish`, except while a changed route is timed.
    trial: Vec<Minutes>,
    /// On the clock.
    plan_finish: Minutes,
    /// The cost of a customer-minute. The mean wait stands in for the 90% mark.
    wait_weight: f64,
}

impl<'a> Draft<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (mut routes, roads) = (problem.idle_routes(), Roads::new(problem));
        for (team, (route, crew)) in routes.iter_mut().zip(&problem.teams).enumerate() {
            if let Some(&first) = crew.fixed.first() {
                *route =
                    Route { depot: roads.depot(team, route, first), spots: crew.fixed.clone() };
            }
        }
        let (goal, finish) = (&problem.scenario.objective, vec![NEVER; problem.spots.len()]);
        let customers = problem.spots.iter().map(|job| job.customers).sum::<f64>().max(1.0);
        let wait_weight = goal.customer_wait + goal.restored_90 / customers;
        let trial = finish.clone();
        let mut draft =
            Self { problem, roads, routes, finish, trial, plan_finish: 0.0, wait_weight };
        draft.adopt(&Schedule::of(problem, &draft.routes));
        draft
    }

    fn adopt(&mut self, schedule: &Schedule) {
        let calendar = &self.problem.calendar;
        for (spot, finish) in self.finish.iter_mut().enumerate() {
            *finish = calendar.worked(schedule.finish_of(spot));
        }
        self.trial.clone_from(&self.finish);
        self.plan_finish = schedule.score.finish;
    }

    /// Those of `spots` that lie next to a place that some team gets to. Looking for a way to any
    /// other would search the whole network in vain.
    fn accessible(&self, spots: &[usize]) -> Vec<usize> {
        let problem = self.problem;
        let places: Vec<usize> = (problem.spots.len()..problem.travel.places())
            .chain(problem.teams.iter().filter_map(|crew| crew.origin))
            .chain(problem.spots().filter(|&spot| self.finish[spot] < NEVER))
            .collect();
        let is_next =
            |&spot: &usize| places.iter().any(|&p| problem.travel.direct(p, spot) < NEVER);
        spots.iter().copied().filter(is_next).collect()
    }

    /// Step 4. Declines if the spot's way leads through a repair that now waits for it.
    fn insert(&mut self, Insertion { spot, team, stop }: Insertion) -> bool {
        let route = &mut self.routes[team];
        route.depot = self.roads.depot(team, route, spot);
        route.spots.insert(stop, spot);
        let schedule = Schedule::of(self.problem, &self.routes);
        let is_due = |other: usize| other == spot || self.finish[other] < NEVER;
        let works = self.problem.spots().all(|s| !is_due(s) || schedule.repairs[s].is_some());
        if works {
            self.adopt(&schedule);
        } else {
            self.routes[team].spots.remove(stop);
        }
        works
    }

    /// Step 3. Each route is costed with the other teams' repairs at their present times.
    fn cheapest(
        &mut self,
        open: &[usize],
        barred: &[Insertion],
        run: &mut Run,
    ) -> Option<Insertion> {
        let problem = self.problem;
        let (mut best, mut least) = (None, NEVER);
        for team in problem.teams() {
            // From the back, where insertions tend to be cheap and so rule out most others.
            for stop in (problem.teams[team].fixed.len()..=self.routes[team].spots.len()).rev() {
                if run.must_stop() {
                    return None;
                }
                run.count(open.len());
                let now = self.cost_from(team, stop, None, true);
                for &spot in open.iter().filter(|&&spot| problem.may_take(team, spot)) {
                    let insertion = Insertion { spot, team, stop };
                    let mut adds_less = |is_exact| {
                        Some(self.cost_from(team, stop, Some(spot), is_exact) - now)
                            .filter(|&added| added.is_finite() && added < least)
                    };
                    let added = adds_less(false).and_then(|_| adds_less(true));
                    if let Some(added) = added.filter(|_| !barred.contains(&insertion)) {
                        (best, least) = (Some(insertion), added);
                    }
                }
            }
        }
        best
    }

    /// The cost of a route from this stop on, with `extra` put first. Unless `is_exact`, every
    /// road counts as open, which is quick and never costs more.
    fn cost_from(&mut self, team: usize, stop: usize, extra: Option<usize>, is_exact: bool) -> f64 {
        let Self { problem, roads, trial, .. } = self;
        let (route, crew) = (&self.routes[team], &problem.teams[team]);
        let (goal, calendar) = (&problem.scenario.objective, &problem.calendar);
        let spots = extra.into_iter().chain(route.spots[stop..].iter().copied());
        let first = spots.clone().next();
        let depot = first.map_or(route.depot, |spot| roads.depot(team, route, spot));
        let previous = stop.checked_sub(1).map(|last| route.spots[last]);
        let (mut here, mut now) = match previous {
            Some(last) => (last, self.finish[last]),
            None => (problem.start_place(team, depot), crew.available_from_worked),
        };
        let mut drive = |link: (usize, usize), now: Minutes, finish: &[Minutes]| match is_exact {
            true => roads.arrival(link, now, finish) - now,
            false => problem.least_travel(link.0, link.1),
        };
        spots.clone().for_each(|spot| trial[spot] = NEVER);
        let mut cost = problem.stability.as_ref().map_or(0.0, |stability| {
            let before = std::iter::once(previous).chain(spots.clone().map(Some));
            let changes = before.zip(spots.clone()).map(|(a, b)| stability.change(team, a, b));
            stability.price * changes.sum::<f64>()
        });
        for spot in spots.clone() {
            let (job, minutes) = (&problem.spots[spot], drive((here, spot), now, trial));
            let start = start_time(now + minutes, job.not_before_worked, None);
            (here, now) = (spot, solo_finish(start, job.work, crew.rate));
            if !(now + minutes).is_finite() {
                now = NEVER;
                break;
            }
            trial[spot] = now;
            let clock = calendar.end(now);
            cost += goal.travel * minutes
                + self.wait_weight * job.wait(clock)
                + goal.lateness * job.deadline.lateness(clock);
        }
        let is_out = first.is_some() || stop > 0 || crew.origin.is_some();
        if problem.returns() && is_out && now < NEVER {
            // A later insertion may yet give it a way home.
            let minutes = drive((here, problem.depot_place(depot)), now, trial).min(NO_WAY);
            (cost, now) = (cost + goal.travel * minutes, now + minutes);
        }
        spots.for_each(|spot| trial[spot] = self.finish[spot]);
        let end = if is_out && now < NEVER { calendar.end(now).0 } else { 0.0 };
        let cost = cost + goal.finish * end.max(self.plan_finish) + TIE_BREAK * end;
        if now < NEVER { cost } else { NEVER }
    }
}
