//! The search of the whole tree, in laps. Between laps the workers share their best plan and their
//! nodes, so that the threads' timing never changes the result.

use std::sync::atomic::Ordering;
use std::time::Instant;

use super::cutoff::Cutoff;
use super::least;
use super::precomputed::Precomputed;
use super::worker::{Node, Worker};
use crate::solver::incumbent::Incumbent;

/// Laps grow to this many steps. Short ones at first keep a small proof on one thread.
const LONGEST_LAP: u64 = 3000;
const FIRST_LAP: u64 = 200;

#[derive(Clone, Copy)]
pub struct Limit {
    /// Per thread, since the proof began.
    pub steps: u64,
    pub deadline: Option<Instant>,
}

impl Limit {
    pub fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

pub struct Proof<'a> {
    known: &'a Precomputed<'a>,
    workers: Vec<Worker<'a>>,
    breaks_ties: bool,
    steps: u64,
}

impl<'a> Proof<'a> {
    pub fn new(known: &'a Precomputed<'a>, threads: usize) -> Self {
        let workers = (0..threads.max(1)).map(|_| Worker::new(known)).collect();
        let mut proof = Self { known, workers, breaks_ties: false, steps: 0 };
        proof.start_at_root();
        proof
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Raises the incumbent's bound. Returns whether no plan has a lower objective than its own.
    pub fn settle_objective(&mut self, limit: Limit, incumbent: &mut Incumbent) -> bool {
        while !(incumbent.is_proven() || self.is_through()) {
            if !self.lap(limit, incumbent) {
                return false;
            }
            let open = self.workers.iter().flat_map(|worker| &worker.open);
            let best = incumbent.is_valid().then(|| incumbent.score().objective);
            let bound = least(open.map(|node| node.bound).chain(best));
            if bound.is_finite() {
                incumbent.raise_bound(bound);
            }
        }
        true
    }

    /// For after `settle_objective`. Returns whether no plan wins a tie against the incumbent.
    pub fn settle_ties(&mut self, limit: Limit, incumbent: &mut Incumbent) -> bool {
        if !std::mem::replace(&mut self.breaks_ties, true) {
            self.workers.iter_mut().for_each(|worker| worker.open.append(&mut worker.tied));
            if self.workers.iter().any(|worker| worker.has_dropped_ties) {
                self.start_at_root();
            }
        }
        while !self.is_through() {
            if !self.lap(limit, incumbent) {
                return false;
            }
        }
        true
    }

    fn start_at_root(&mut self) {
        self.workers.iter_mut().for_each(|worker| worker.open.clear());
        self.workers[0].open.push(Node::root(self.known));
    }

    fn is_through(&self) -> bool {
        self.workers.iter().all(|worker| worker.open.is_empty())
    }

    /// Returns false, and does nothing, if a limit is reached.
    fn lap(&mut self, limit: Limit, incumbent: &mut Incumbent) -> bool {
        if self.steps >= limit.steps || limit.is_overdue() || incumbent.must_stop() {
            return false;
        }
        let steps = (self.steps / 2).clamp(FIRST_LAP, LONGEST_LAP).min(limit.steps - self.steps);
        let best = incumbent.is_valid().then(|| incumbent.score());
        let (cutoff, stop) = (Cutoff { best, breaks_ties: self.breaks_ties }, incumbent.stop);
        let work = move |worker: &mut Worker| {
            worker.cutoff = cutoff;
            worker.work(steps, &|| stop.load(Ordering::Relaxed) || limit.is_overdue())
        };
        let mut busy = self.workers.iter_mut().filter(|worker| !worker.open.is_empty());
        self.steps += std::thread::scope(|scope| {
            let own = busy.next();
            let others: Vec<_> = busy.map(|worker| scope.spawn(move || work(worker))).collect();
            let taken = own.map_or(0, work);
            let join = |thread: std::thread::ScopedJoinHandle<u64>| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            others.into_iter().map(join).fold(taken, u64::max)
        });
        for worker in &mut self.workers {
            incumbent.evaluations += std::mem::take(&mut worker.evaluations);
            if let Some(routes) = worker.found.take() {
                incumbent.consider(&routes);
            }
        }
        self.share_nodes();
        true
    }

    /// Each idle worker gets every other node of the one that has most.
    fn share_nodes(&mut self) {
        for idle in 0..self.workers.len() {
            if self.workers[idle].open.is_empty()
                && let Some(busiest) = self.workers.iter_mut().max_by_key(|it| it.open.len())
            {
                let mut gives = true;
                let every_other = |_: &mut Node| {
                    gives = !gives;
                    gives
                };
                self.workers[idle].open = busiest.open.extract_if(.., every_other).collect();
            }
        }
    }
}
