//! One thread's depth-first search through its part of the tree.

use super::bounding::Bounding;
use super::cutoff::Cutoff;
use super::partial::{Choice, Partial};
use super::precomputed::Precomputed;
use crate::evaluate::Schedule;
use crate::problem::Route;

/// So many ticks take about as long as a step of `auto`.
const TICKS_IN_STEP: u64 = 2000;
const TICKS_IN_CHOICE: u64 = 50;
const MOST_TIED: usize = 10_000;

pub struct Node {
    pub partial: Partial,
    /// On the objective of the plans below it that are no worse than the best so far.
    pub bound: f64,
    depth: usize,
    /// How many of its choices have been tried. Near the root, one alone can take a whole lap.
    tried: usize,
}

impl Node {
    pub fn root(known: &Precomputed) -> Self {
        Self { partial: Partial::beginning(known), bound: 0.0, depth: 0, tried: 0 }
    }
}

pub struct Worker<'a> {
    known: &'a Precomputed<'a>,
    pub cutoff: Cutoff,
    /// The last is next.
    pub open: Vec<Node>,
    /// Nodes that can at best equal the objective, kept for the tie-breaks.
    pub tied: Vec<Node>,
    pub has_dropped_ties: bool,
    /// The routes of `cutoff.best`, if this worker found them.
    pub found: Option<Vec<Route>>,
    pub evaluations: u64,
    bounding: Bounding<'a>,
    child: Partial,
    choices: Vec<Choice>,
}

impl<'a> Worker<'a> {
    pub fn new(known: &'a Precomputed<'a>) -> Self {
        Self {
            known,
            cutoff: Cutoff::default(),
            open: Vec::new(),
            tied: Vec::new(),
            has_dropped_ties: false,
            found: None,
            evaluations: 0,
            bounding: Bounding::new(known),
            child: Partial::default(),
            choices: Vec::new(),
        }
    }

    /// Returns the steps that it took, which may be a few more than it was given.
    pub fn work(&mut self, steps: u64, must_stop: &dyn Fn() -> bool) -> u64 {
        let before = self.bounding.ticks();
        let until = before + steps * TICKS_IN_STEP;
        while self.bounding.ticks() < until
            && let Some(node) = self.open.pop()
        {
            if !self.cutoff.can_match(node.bound) {
                continue;
            }
            if self.cutoff.breaks_ties || self.cutoff.can_improve(node.bound) {
                self.branch(node, until, must_stop);
            } else if self.tied.len() < MOST_TIED {
                self.tied.push(node);
            } else {
                self.has_dropped_ties = true;
            }
        }
        (self.bounding.ticks() - before).div_ceil(TICKS_IN_STEP)
    }

    fn branch(&mut self, mut node: Node, until: u64, must_stop: &dyn Fn() -> bool) {
        let Some(team) = node.partial.chooser() else { return self.evaluate(&node.partial) };
        node.partial.list_choices(self.known, team, &mut self.choices);
        let depth = node.depth + 1;
        for &choice in &self.choices[node.tried..] {
            if self.bounding.ticks() >= until {
                return self.open.push(node);
            }
            node.tried += 1;
            self.evaluations += 1;
            self.bounding.spend(TICKS_IN_CHOICE);
            self.child.copy_from(&node.partial);
            if self.child.choose(self.known, &mut self.bounding.context, team, choice)
                && let Some(bound) = self.bounding.bound(&mut self.child, &self.cutoff, must_stop)
            {
                let (partial, bound) = (self.child.clone(), bound.max(node.bound));
                self.open.push(Node { partial, bound, depth, tried: 0 });
            }
        }
        if let Some(children) = self.open.rsplit_mut(|it| it.depth != depth).next() {
            children.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        }
    }

    fn evaluate(&mut self, whole: &Partial) {
        self.bounding.spend(TICKS_IN_STEP);
        let routes = whole.routes();
        let schedule = Schedule::of(self.known.problem, &routes);
        if schedule.is_valid() && self.cutoff.best.is_none_or(|best| schedule.score.beats(&best)) {
            (self.cutoff.best, self.found) = (Some(schedule.score), Some(routes));
        }
    }
}
