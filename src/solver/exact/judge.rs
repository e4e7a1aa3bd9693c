//! Holds a partial plan against the aim, by ever dearer bounds.

use super::aim::Aim;
use super::facts::Facts;
use super::node_bound::NodeBound;
use super::partial::Partial;
use super::splits::{Scene, Splits};
use crate::evaluate::simulator::Context;
use crate::model::{Objective, Score};

/// No bound is worth more ticks than this.
const DEAREST_SPLIT: u64 = 400_000_000;

pub struct Judge<'a> {
    facts: &'a Facts<'a>,
    pub context: Context<'a>,
    node_bound: NodeBound,
    splits: Splits,
    ticks: u64,
}

impl<'a> Judge<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let context = Context::new(facts.problem);
        Self {
            facts,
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

    /// A bound on the objective of the plans from here that the aim admits; `None` if there are none.
    pub fn bound(
        &mut self,
        partial: &mut Partial,
        aim: &Aim,
        must_stop: &dyn Fn() -> bool,
    ) -> Option<f64> {
        let facts = self.facts;
        self.ticks += 100 + 8 * (partial.teams().len() * facts.spots.len()) as u64;
        let floor = self.node_bound.floor(facts, &mut self.context.finder, partial)?;
        if !aim.admits(facts, &floor) {
            return None;
        }
        let is_too_dear = Splits::price(partial) > DEAREST_SPLIT;
        let Some(tables) = facts.tables.as_ref().filter(|_| !is_too_dear) else {
            return Some(floor.objective);
        };
        if partial.teams().iter().any(|team| team.is_new()) {
            // The tables have no rows for depots.
            self.ticks += (4 * facts.spots.len() as u64) << partial.unclaimed.count_ones();
        }
        let scene = Scene { facts, tables, partial, node_bound: &self.node_bound, must_stop };
        raise_by_splits(&mut self.splits, scene, aim, floor)
    }
}

fn raise_by_splits(splits: &mut Splits, scene: Scene, aim: &Aim, mut floor: Score) -> Option<f64> {
    let (facts, unclaimed) = (scene.facts, scene.node_bound.unclaimed);
    let (weights, none) = (facts.weights(), Objective::default());
    let check = |floor: &Score| aim.admits(facts, floor).then_some(());
    splits.prepare(scene, aim.latest_end(facts, &floor));
    if weights.finish > 0.0 || aim.breaks_ties {
        let end = Some(splits.finish(scene)).filter(|end| end.is_finite())?;
        let later = (facts.problem.calendar.end(end).0 - floor.finish).max(0.0);
        floor.finish += later;
        floor.objective += weights.finish * later;
        check(&floor)?;
    }
    if weights.customer_wait + weights.lateness + weights.travel > 0.0 {
        let counted = unclaimed.weighted(weights).objective;
        floor.objective += (splits.sum(scene, weights) - counted).max(0.0);
        check(&floor)?;
    }
    if aim.breaks_ties {
        let wait = splits.sum(scene, &Objective { customer_wait: 1.0, ..none });
        floor.customer_wait += (wait - unclaimed.customer_wait).max(0.0);
        check(&floor)?;
        let travel = splits.sum(scene, &Objective { travel: 1.0, ..none });
        floor.travel += (travel - unclaimed.travel).max(0.0);
        check(&floor)?;
    }
    Some(floor.objective)
}
