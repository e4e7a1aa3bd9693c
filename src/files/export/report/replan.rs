//! What only the report on a re-plan has: its time, its revision and finished work.

use super::{Report, Step};
use crate::evaluate::Schedule;
use crate::model::{Minutes, Operation, TeamChanges, VisitStatus};
use crate::problem::{Destination, Problem, Stage, TimedVisit};

/// A re-plan's place among the plans that were handed out.
#[derive(Default)]
pub struct RevisionInfo {
    /// `None` if it is none of them.
    pub number: Option<usize>,
    /// The revision before it, with what has changed since.
    pub earlier: Option<(usize, Vec<TeamChanges>)>,
}

impl RevisionInfo {
    pub fn of(problem: &Problem, schedule: &Schedule) -> Self {
        let Some(Operation { revisions, .. }) = &problem.scenario.operation else {
            return Self::default();
        };
        let plan = schedule.to_plan(problem, 0.0);
        let own = revisions
            .iter()
            .rposition(|it| it.now <= plan.now && plan.changes_since(it).is_empty());
        let earlier = &revisions[..own.unwrap_or(revisions.len())];
        Self {
            number: own.map(|place| place + 1),
            earlier: earlier.last().map(|last| (earlier.len(), plan.changes_since(last))),
        }
    }
}

impl<'a> Report<'a> {
    pub fn now(&self) -> Option<Minutes> {
        self.problem.now()
    }

    /// "Revision 2, as of 10:30"; `None` for a first plan.
    pub fn revision_text(&self) -> Option<String> {
        Some(format!("{}, as of {}", self.revision_name(), self.clock.text(self.now()?)))
    }

    pub fn revision_name(&self) -> String {
        self.revision.number.map_or("Re-plan".into(), |it| format!("Revision {it}"))
    }

    pub fn status(&self, visit: &TimedVisit) -> VisitStatus {
        self.progress(visit.spot, [visit.leg.depart, visit.leg.arrive, visit.start, visit.finish])
    }

    /// As for a visit, but of what falls into one shift.
    pub fn step_status(&self, step: &Step) -> VisitStatus {
        let Some((_, visit)) = step.stop else { return VisitStatus::NotBegun };
        let start = step.spell.map_or(f64::INFINITY, |spell| spell.from);
        match self.is_by_shift() {
            true => self.progress(visit.spot, [step.from, step.stage.leg.arrive, start, step.to]),
            false => self.status(visit),
        }
    }

    fn progress(&self, spot: usize, times: [Minutes; 4]) -> VisitStatus {
        let (operation, spot) = (&self.scenario.operation, &self.scenario.spots[spot].id);
        operation.as_ref().map_or(VisitStatus::NotBegun, |it| it.progress(spot, times))
    }

    /// The status of the team that has come furthest. `None` if no team goes there.
    pub fn status_at(&self, spot: usize) -> Option<VisitStatus> {
        let visits =
            self.teams_at(spot).iter().flat_map(|&team| &self.schedule.routes[team].visits);
        visits.filter(|visit| visit.spot == spot).map(|visit| self.status(visit)).max()
    }

    /// Whether its finish was reported, and not just assumed.
    pub fn is_confirmed(&self, spot: usize) -> bool {
        let (operation, spot) = (&self.scenario.operation, &self.scenario.spots[spot].id);
        operation.as_ref().and_then(|it| it.report_on(spot)?.finish).is_some()
    }

    pub(super) fn count_behind(&self, team: usize) -> usize {
        let is_behind = |stage: &Stage| match stage.stop {
            Destination::Visit(visit) if visit.rests.is_empty() => {
                self.status(visit) == VisitStatus::Done
            }
            Destination::Trip(trip) => self.is_past(trip.finish),
            _ => self.is_past(stage.work.map_or(stage.leg.arrive, |(_, to)| to)),
        };
        self.schedule.routes[team].journey(self.problem).take_while(is_behind).count()
    }

    fn is_past(&self, time: Minutes) -> bool {
        self.now().is_some_and(|now| time <= now)
    }

    /// Whether the team is through with it. Never, in a first plan.
    pub fn is_behind(&self, step: &Step) -> bool {
        step.index < self.stages_behind[step.team] || (step.is_cut_off() && self.is_past(step.to))
    }

    /// The visits that are not done, each with its number in the team's whole route.
    pub fn stops_ahead(&self, team: usize) -> impl Iterator<Item = (usize, &'a TimedVisit)> {
        let stops = (1..).zip(&self.schedule.routes[team].visits);
        stops.skip_while(|(_, visit)| self.status(visit) == VisitStatus::Done)
    }
}
