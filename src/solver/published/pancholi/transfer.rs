//! §3.2.3.2: tabu search that moves one spot at a time from a donor's route to another.

use std::collections::VecDeque;

use super::Router;
use super::routing::wait_of;
use crate::model::{Minutes, Score};
use crate::rules::{Restoration, restored_90};
use crate::solver::published::run::Run;
use crate::solver::published::tours::Tours;
use crate::solver::published::{is_lower, lowest};

#[derive(Clone, Copy)]
struct Transfer {
    spot: usize,
    donor: usize,
    receiver: usize,
    /// In the receiver's route.
    stop: usize,
}

/// Figure 13.
pub fn search(mut plan: Tours, router: &mut Router, run: &mut Run) {
    let mut best = plan.offer(run);
    // Spots, each with the team that gave it away.
    let mut tabu = VecDeque::new();
    let (mut neighbours, mut in_vain) = (Neighbours::new(&plan), 0);
    while in_vain <= router.tuning.patience && run.next_iteration() {
        let is_allowed = |transfer: &Transfer, score: &Score| {
            !tabu.contains(&(transfer.spot, transfer.receiver)) || score.beats(&best)
        };
        let Some(transfer) = neighbours.best(&plan, is_allowed, run) else { return };
        let Transfer { spot, donor, receiver, stop } = transfer;
        plan.edit(|tours| {
            tours[donor].edit(|spots| spots.retain(|&other| other != spot));
            tours[receiver].edit(|spots| spots.insert(stop, spot));
        });
        // Reordering for the least wait can cost more than the transfer gained.
        plan.offer(run);
        plan.edit(|tours| {
            router.improve(&mut tours[donor], run);
            router.improve(&mut tours[receiver], run);
        });
        neighbours.changed = Some([donor, receiver]);
        tabu.push_front((spot, donor));
        tabu.truncate(router.tuning.list_length);
        let score = plan.offer(run);
        (best, in_vain) = if score.beats(&best) { (score, 0) } else { (best, in_vain + 1) };
    }
}

/// Each of a donor's spots gives one neighbour: its transfer to the best receiver.
struct Neighbours {
    /// Whether the objective is a sum over the routes. A spot's best receiver then stays the best
    /// of those that do not change.
    is_sum: bool,
    receivers: Vec<usize>,
    /// The routes of the last transfer.
    changed: Option<[usize; 2]>,
    restorations: Vec<Restoration>,
}

impl Neighbours {
    fn new(plan: &Tours) -> Self {
        let goal = &plan.problem.scenario.objective;
        Self {
            is_sum: goal.customer_wait > 0.0 && goal.finish + goal.restored_90 == 0.0,
            receivers: vec![0; plan.problem.spots.len()],
            changed: None,
            restorations: Vec::new(),
        }
    }

    fn best(
        &mut self,
        plan: &Tours,
        is_allowed: impl Fn(&Transfer, &Score) -> bool,
        run: &mut Run,
    ) -> Option<Transfer> {
        let mut best: Option<(Transfer, Score)> = None;
        for donor in donors(plan) {
            for (stop, &spot) in plan[donor].spots().iter().enumerate() {
                if run.must_stop() {
                    return None;
                }
                let known = self.receivers[spot];
                let holds = |teams: &[usize; 2]| !teams.contains(&known) && !teams.contains(&donor);
                let (transfer, score) = match self.changed.filter(|_| self.is_sum).filter(holds) {
                    Some([one, other]) => self.of(plan, (donor, stop), [known, one, other], run),
                    None => self.of(plan, (donor, stop), 0..plan.len(), run),
                }?;
                self.receivers[spot] = transfer.receiver;
                if is_better(&score, &best) && is_allowed(&transfer, &score) {
                    best = Some((transfer, score));
                }
            }
        }
        best.map(|(transfer, _)| transfer)
    }

    /// The spot goes where the receiver's wait is least, and to the receiver that suits the plan best.
    fn of(
        &mut self,
        plan: &Tours,
        (donor, stop): (usize, usize),
        receivers: impl IntoIterator<Item = usize>,
        run: &mut Run,
    ) -> Option<(Transfer, Score)> {
        let giving = &plan[donor];
        let (spot, relieved) = (giving.spots()[stop], giving.ended(giving.head(stop), stop + 1));
        let counts_90 = plan.problem.scenario.objective.restored_90 > 0.0;
        let mut best = None;
        for receiver in receivers.into_iter().filter(|&team| team != donor) {
            let tour = &plan[receiver];
            run.count(tour.len() + 1);
            let costs = (0..tour.len() + 1).map(|stop| (stop, tour.with(spot, stop..stop)));
            let (stop, cost) = lowest(costs, |&(_, cost)| wait_of(cost))?;
            let transfer = Transfer { spot, donor, receiver, stop };
            let mark = counts_90.then(|| restored_90_after(plan, transfer, &mut self.restorations));
            let score = plan.score_with([(donor, relieved), (receiver, cost)], mark.unwrap_or(0.0));
            if is_better(&score, &best) {
                best = Some((transfer, score));
            }
        }
        best
    }
}

#[inline]
fn is_better(score: &Score, best: &Option<(Transfer, Score)>) -> bool {
    best.as_ref()
        .is_none_or(|(_, best)| !is_lower(best.objective, score.objective) && score.beats(best))
}

/// The teams whose routes decide the objective. For the finish that is the paper's one donor.
fn donors(plan: &Tours) -> impl Iterator<Item = usize> {
    let goal = &plan.problem.scenario.objective;
    let mark = (goal.restored_90 > 0.0).then(|| plan.score().restored_90);
    (0..plan.len()).filter(move |&team| {
        goal.customer_wait > 0.0
            || team == plan.last_team() && (goal.finish > 0.0 || mark.is_none())
            || mark.is_some_and(|mark| plan[team].own_restorations().any(|it| it.back.0 == mark))
    })
}

fn restored_90_after(plan: &Tours, transfer: Transfer, all: &mut Vec<Restoration>) -> Minutes {
    let Transfer { spot, donor, receiver, stop } = transfer;
    all.clear();
    for (team, tour) in plan.iter().enumerate() {
        let spots = tour.spots().iter().copied();
        if team == donor {
            all.extend(tour.restorations(spots.filter(|&other| other != spot)));
        } else if team == receiver {
            let spots = spots.clone().take(stop).chain([spot]).chain(spots.skip(stop));
            all.extend(tour.restorations(spots));
        } else {
            all.extend(tour.own_restorations());
        }
    }
    restored_90(all).0
}
