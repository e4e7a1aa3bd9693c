//! One thread's depth-first search through its part of the tree.

use super::aim::Aim;
use super::facts::Facts;
use super::judge::Judge;
use super::partial::{Choice, Partial};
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
    pub fn root(facts: &Facts) -> Self {
        Self { partial: Partial::beginning(facts), bound: 0.0, depth: 0, tried: 0 }
    }
}

pub struct Worker<'a> {
    facts: &'a Facts<'a>,
    pub aim: Aim,
    /// The last is next.
    pub open: Vec<Node>,
    /// Nodes that can at best equal the objective, kept for the tie-breaks.
    pub tied: Vec<Node>,
    pub has_dropped_ties: bool,
    /// The routes of `aim.best`, if this worker found them.
    pub found: Option<Vec<Route>>,
    pub evaluations: u64,
    judge: Judge<'a>,
    child: Partial,
    choices: Vec<Choice>,
}

impl<'a> Worker<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        Self {
            facts,
            aim: Aim::default(),
            open: Vec::new(),
            tied: Vec::new(),
            has_dropped_ties: false,
            found: None,
            evaluations: 0,
            judge: Judge::new(facts),
            child: Partial::default(),
            choices: Vec::new(),
        }
    }

    /// Returns the steps that it took, which may be a few more than it was given.
    pub fn work(&mut self, steps: u64, must_stop: &dyn Fn() -> bool) -> u64 {
        let before = self.judge.ticks();
        let until = before + steps * TICKS_IN_STEP;
        while self.judge.ticks() < until
            && let Some(node) = self.open.pop()
        {
            if !self.aim.can_match(node.bound) {
                continue;
            }
            if self.aim.breaks_ties || self.aim.can_improve(node.bound) {
                self.branch(node, until, must_stop);
            } else if self.tied.len() < MOST_TIED {
                self.tied.push(node);
            } else {
                self.has_dropped_ties = true;
            }
        }
        (self.judge.ticks() - before).div_ceil(TICKS_IN_STEP)
    }

    fn branch(&mut self, mut node: Node, until: u64, must_stop: &dyn Fn() -> bool) {
        let Some(team) = node.partial.chooser() else { return self.evaluate(&node.partial) };
        node.partial.list_choices(self.facts, team, &mut self.choices);
        let depth = node.depth + 1;
        for &choice in &self.choices[node.tried..] {
            if self.judge.ticks() >= until {
                return self.open.push(node);
            }
            node.tried += 1;
            self.evaluations += 1;
            self.judge.spend(TICKS_IN_CHOICE);
            self.child.copy_from(&node.partial);
            if self.child.choose(self.facts, &mut self.judge.context, team, choice)
                && let Some(bound) = self.judge.bound(&mut self.child, &self.aim, must_stop)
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
        self.judge.spend(TICKS_IN_STEP);
        let routes = whole.routes();
        let schedule = Schedule::of(self.facts.problem, &routes);
        if schedule.is_valid() && self.aim.best.is_none_or(|best| schedule.score.beats(&best)) {
            (self.aim.best, self.found) = (Some(schedule.score), Some(routes));
        }
    }
}
