//! Bounds a partial plan against the cutoff, with the cheapest bound first.

use super::cutoff::Cutoff;
use super::node_bound::NodeBound;
use super::partial::Partial;
use super::precomputed::Precomputed;
use super::splits::{NodeView, Splits};
use crate::evaluate::simulator::Context;
use crate::model::{Objective, Score};

/// No bound is worth more ticks than this.
const DEAREST_SPLIT: u64 = 400_000_000;

pub struct Bounding<'a> {
    known: &'a Precomputed<'a>,
    pub context: Context<'a>,
    node_bound: NodeBound,
    splits: Splits,
    ticks: u64,
}

impl<'a> Bounding<'a> {
    pub fn new(known: &'a Precomputed<'a>) -> Self {
        let context = Context::new(known.problem);
        Self {
            known,
            context,
            node_bound: NodeBound::default(),
            splits: Splits::default(),
            ticks: 0,
        }
    }

    /// The effort so far, in turns of an inner loop.
    pub fn ticks(&self) -> u64 {
        self.ticks + self.splits.ticks
    }

    pub fn spend(&mut self, ticks: u64) {
        self.ticks += ticks;
    }

    /// A bound on the objective of the plans from here that the cutoff admits; `None` if there are none.
    pub fn bound(
        &mut self,
        partial: &mut Partial,
        cutoff: &Cutoff,
        must_stop: &dyn Fn() -> bool,
    ) -> Option<f64> {
        let known = self.known;
        self.ticks += 100 + 8 * (partial.teams().len() * known.spots.len()) as u64;
        let floor = self.node_bound.floor(known, &mut self.context.finder, partial)?;
        if !cutoff.admits(known, &floor) {
            return None;
        }
        let is_too_dear = Splits::price(partial) > DEAREST_SPLIT;
        let Some(tables) = known.tables.as_ref().filter(|_| !is_too_dear) else {
            return Some(floor.objective);
        };
        if partial.teams().iter().any(|team| team.is_new()) {
            // The tables have no rows for depots.
            self.ticks += (4 * known.spots.len() as u64) << partial.unclaimed.count_ones();
        }
        let view = NodeView { known, tables, partial, node_bound: &self.node_bound, must_stop };
        raise_by_splits(&mut self.splits, view, cutoff, floor)
    }
}

fn raise_by_splits(
    splits: &mut Splits,
    view: NodeView,
    cutoff: &Cutoff,
    mut floor: Score,
) -> Option<f64> {
    let (known, unclaimed) = (view.known, view.node_bound.unclaimed);
    let (weights, none) = (known.weights(), Objective::default());
    let check = |floor: &Score| cutoff.admits(known, floor).then_some(());
    splits.prepare(view, cutoff.latest_end(known, &floor));
    if weights.finish > 0.0 || cutoff.breaks_ties {
        let end = Some(splits.finish(view)).filter(|end| end.is_finite())?;
        let later = (known.problem.calendar.end(end).0 - floor.finish).max(0.0);
        floor.finish += later;
        floor.objective += weights.finish * later;
        check(&floor)?;
    }
    if weights.customer_wait + weights.lateness + weights.travel > 0.0 {
        let counted = unclaimed.weighted(weights).objective;
        floor.objective += (splits.sum(view, weights) - counted).max(0.0);
        check(&floor)?;
    }
    if cutoff.breaks_ties {
        let wait = splits.sum(view, &Objective { customer_wait: 1.0, ..none });
        floor.customer_wait += (wait - unclaimed.customer_wait).max(0.0);
        check(&floor)?;
        let travel = splits.sum(view, &Objective { travel: 1.0, ..none });
        floor.travel += (travel - unclaimed.travel).max(0.0);
        check(&floor)?;
    }
    Some(floor.objective)
}
