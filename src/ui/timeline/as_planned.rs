//! Actual against planned: when each repair was to be, by the last plan handed out before it began.

use crate::model::{Minutes, Operation, Spot};
use crate::workspace::{Revision, ShownPlan};

/// Less than this is rounding to a planner.
const NOTICEABLE: Minutes = 1.0;

#[derive(Default)]
pub struct AsPlanned {
    made_from: Option<(Revision, Revision)>,
    /// For each spot of the plan on screen, its start and finish, if they were otherwise.
    times: Vec<Option<(Minutes, Minutes)>>,
}

impl AsPlanned {
    pub fn refresh(&mut self, document: &crate::workspace::Document, plan: &ShownPlan) {
        let source = (document.revision(), plan.revision);
        if self.made_from.replace(source) != Some(source) {
            self.times = document
                .scenario()
                .operation
                .as_ref()
                .map_or_else(Vec::new, |operation| times(operation, plan));
        }
    }

    pub fn of(&self, spot: usize) -> Option<(Minutes, Minutes)> {
        self.times.get(spot).copied().flatten()
    }

    pub fn differs(&self) -> bool {
        self.times.iter().any(Option::is_some)
    }
}

fn times(operation: &Operation, plan: &ShownPlan) -> Vec<Option<(Minutes, Minutes)>> {
    let mut times = vec![None; plan.schedule.repairs.len()];
    let handed_out = operation
        .revisions
        .iter()
        .chain(operation.revisions.is_empty().then_some(&operation.followed));
    for revision in handed_out {
        let mut own = vec![None; times.len()];
        for visit in revision.routes.iter().flat_map(|route| &route.visits) {
            if let Some(spot) = plan.index.number::<Spot>(visit.spot.as_str()) {
                let start = own[spot].map_or(visit.start, |(start, _)| visit.start.min(start));
                own[spot] = Some((start, visit.finish));
            }
        }
        for (known, own) in times.iter_mut().zip(own) {
            let was_ahead = |(start, _): &(Minutes, Minutes)| {
                known.is_none() || *start >= revision.now.unwrap_or(0.0)
            };
            *known = own.filter(was_ahead).or(*known);
        }
    }
    for (planned, repair) in times.iter_mut().zip(&plan.schedule.repairs) {
        planned.take_if(|(start, finish)| {
            repair.as_ref().is_none_or(|repair| {
                (repair.start - *start).abs().max((repair.finish - *finish).abs()) < NOTICEABLE
            })
        });
    }
    times
}
