//! How a team spends its working minutes.

use super::{Report, Step};
use crate::model::Minutes;
use crate::problem::{Destination, Leg, Stage};
use crate::rules::Time;

#[derive(Clone, Copy, Default)]
pub struct Workload {
    /// Without the waits at blockages.
    pub driving: Minutes,
    pub waiting: Minutes,
    pub working: Minutes,
}

impl std::iter::Sum for Workload {
    fn sum<I: Iterator<Item = Self>>(loads: I) -> Self {
        loads.fold(Self::default(), |sum, load| Self {
            driving: sum.driving + load.driving,
            waiting: sum.waiting + load.waiting,
            working: sum.working + load.working,
        })
    }
}

impl Report<'_> {
    /// When the team starts driving, which for a leg that departs in a break is after the break.
    pub fn sets_off(&self, team: usize, leg: &Leg) -> Minutes {
        self.problem.teams[team].calendar.next_working(Time(leg.depart)).0.min(leg.arrive)
    }

    /// When a busy team sets off, and when it is home or else through with its last repair.
    pub fn span(&self, team: usize) -> Option<[Minutes; 2]> {
        let route = &self.schedule.routes[team];
        let end = route.home.as_ref().map_or(route.last_finish()?, |home| home.arrive);
        Some([self.sets_off(team, route.journey(self.problem).next()?.leg), end])
    }

    /// Over the whole plan.
    pub fn workload(&self, team: usize) -> Workload {
        let journey = self.schedule.routes[team].journey(self.problem);
        journey.map(|stage| self.load_within(team, &stage, [0.0, f64::INFINITY])).sum()
    }

    pub fn load_of(&self, step: &Step) -> Workload {
        self.load_within(step.team, &step.stage, [step.from, step.to])
    }

    fn load_within(&self, team: usize, stage: &Stage, [first, last]: [Minutes; 2]) -> Workload {
        let (calendar, leg) = (&self.problem.teams[team].calendar, stage.leg);
        let span = |from: Minutes, to: Minutes| calendar.span(from.max(first), to.min(last));
        let held_up = leg.via.iter().fold(0.0, |sum, it| sum + span(it.reached, it.passed));
        let (start, finish) = match stage.stop {
            Destination::Trip(trip) => (trip.start, trip.finish),
            _ => stage.work.unwrap_or((leg.arrive, leg.arrive)),
        };
        Workload {
            driving: span(leg.depart, leg.arrive) - held_up,
            waiting: held_up + span(leg.arrive, start),
            working: span(start, finish),
        }
    }
}
