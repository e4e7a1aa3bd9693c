//! What only the report on a re-plan has: its time, its revision and finished work.

use super::Report;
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
        let name = self.revision.number.map_or("Re-plan".into(), |it| format!("Revision {it}"));
        Some(format!("{name}, as of {}", self.clock.text(self.now()?)))
    }

    pub fn status(&self, visit: &TimedVisit) -> VisitStatus {
        let times = [visit.leg.depart, visit.leg.arrive, visit.start, visit.finish];
        let (operation, spot) = (&self.scenario.operation, &self.scenario.spots[visit.spot].id);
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

    /// The team's journey, split into what lies behind it and what lies ahead.
    pub fn stages(&self, team: usize) -> [Vec<Stage<'a>>; 2] {
        let mut behind: Vec<_> = self.schedule.routes[team].journey(self.problem).collect();
        let is_over = |time: Minutes| self.now().is_some_and(|now| time <= now);
        let is_behind = |stage: &&Stage| match stage.stop {
            Destination::Visit(visit) | Destination::Resume(visit) => {
                self.status(visit) == VisitStatus::Done
            }
            Destination::Trip(trip) => is_over(trip.finish),
            Destination::Rest | Destination::Home => is_over(stage.leg.arrive),
        };
        let ahead = behind.split_off(behind.iter().take_while(is_behind).count());
        [behind, ahead]
    }

    /// The visits that are not done, each with its number in the team's whole route.
    pub fn stops_ahead(&self, team: usize) -> impl Iterator<Item = (usize, &'a TimedVisit)> {
        let stops = (1..).zip(&self.schedule.routes[team].visits);
        stops.skip_while(|(_, visit)| self.status(visit) == VisitStatus::Done)
    }
}
