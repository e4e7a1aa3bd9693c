//! The status of the operation as a whole, and of each repair in it.

use crate::model::{Minutes, VisitStatus};
use crate::problem::TimedVisit;
use crate::workspace::{ShownPlan, Workspace};

/// The plan on screen, against the last one that was handed out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OperationSummary {
    /// The scenario has errors, so there is no forecast.
    Unknown,
    /// So many spots have no team.
    Unassigned(usize),
    Broken,
    /// It has been re-planned or changed by hand.
    Draft(Deviation),
    /// What the news has done to it.
    News(Deviation),
    /// So many teams have come since, and have no work.
    IdleTeams(usize),
    AsPlanned,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deviation {
    /// So many teams have other jobs or another order, and so many only other times.
    pub new_orders: usize,
    pub new_times: usize,
    /// How much later all is restored.
    pub delay: Minutes,
    /// With feeds, how many more customer-hours are lost. The end may hardly move meanwhile.
    pub customer_hours: f64,
}

impl Workspace {
    pub fn operation_summary(&self) -> OperationSummary {
        let document = &self.document;
        // Until the forecast is in, the last one is shown, so that the summary does not flicker.
        let plan = document.current_plan().or(document.plan().filter(|_| self.awaits_forecast()));
        let Some(plan) = plan else { return OperationSummary::Unknown };
        let changes = &self.tracking.changes;
        let new_orders = changes.iter().filter(|changes| changes.has_new_orders()).count();
        let deviation = Deviation {
            new_orders,
            new_times: changes.len() - new_orders,
            delay: self.tracking.delay,
            customer_hours: self.outage().map_or(0.0, |_| self.tracking.added_wait / 60.0),
        };
        let is_searched = self.search.is_for(document.substance());

        match (plan.unassigned().count(), self.tracking.new_teams) {
            (spots @ 1.., _) => OperationSummary::Unassigned(spots),
            _ if !plan.schedule.is_valid() => OperationSummary::Broken,
            _ if !changes.is_empty() && (is_searched || self.tracking.is_draft) => {
                OperationSummary::Draft(deviation)
            }
            _ if !changes.is_empty() => OperationSummary::News(deviation),
            (_, teams @ 1..) if !is_searched => OperationSummary::IdleTeams(teams),
            _ => OperationSummary::AsPlanned,
        }
    }
}

impl ShownPlan {
    /// `None` outside an operation.
    pub fn progress(&self, visit: &TimedVisit) -> Option<VisitStatus> {
        let times = [visit.leg.depart, visit.leg.arrive, visit.start, visit.finish];
        let scenario = self.scenario();
        Some(scenario.operation.as_ref()?.progress(&scenario.spots[visit.spot].id, times))
    }

    /// That of the team that has come furthest. `None` too if the spot is never repaired.
    pub fn progress_at(&self, spot: usize) -> Option<VisitStatus> {
        self.problem.now()?;
        self.visits_to(spot).filter_map(|(_, visit)| self.progress(visit)).max()
    }

    /// At now, in minutes for one team of normal pace.
    pub fn work_left(&self, spot: usize) -> Option<Minutes> {
        let (problem, now) = (&self.problem, self.problem.now()?);
        let share = |(team, visit): (usize, &TimedVisit)| {
            let data = &problem.teams[team];
            data.rate * visit.worked(&data.calendar, now, f64::MAX)
        };
        self.visits_to(spot).map(share).reduce(|sum, share| sum + share)
    }

    pub(super) fn visits_to(&self, spot: usize) -> impl Iterator<Item = (usize, &TimedVisit)> {
        let teams = self.schedule.repairs[spot].iter().flat_map(|repair| &repair.teams);
        teams.filter_map(move |&team| {
            Some((team, self.schedule.routes[team].visits.iter().find(|it| it.spot == spot)?))
        })
    }
}
