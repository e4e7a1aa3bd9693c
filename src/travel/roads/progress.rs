//! Following and cancelling work that takes seconds.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StageProgress {
    /// Such as "Reading the roads".
    pub stage: &'static str,
    /// Of this stage, from 0 to 1.
    pub fraction: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Cancelled.")]
pub struct Cancelled;

/// `report` is called often and from several threads.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    pub stop: &'a AtomicBool,
    pub report: &'a (dyn Fn(StageProgress) + Sync),
}

impl Watch<'_> {
    /// For work that nobody follows or cancels.
    pub fn none() -> Watch<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Watch { stop: &NEVER, report: &|_| {} }
    }

    pub(super) fn step(self, stage: &'static str, done: u64, of: u64) -> Result<(), Cancelled> {
        (self.report)(StageProgress { stage, fraction: (done as f32 / of.max(1) as f32).min(1.0) });
        if self.stop.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Keeps the order. Each thread has a `scratch` of its own, and the calling thread always takes part.
pub fn map_on_threads<T: Sync, S, R: Send>(
    threads: usize,
    items: &[T],
    scratch: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize, &T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let share = || {
        let mut scratch = scratch();
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let mine = indices.take_while(|&index| index < items.len());
        mine.map(|index| (index, work(&mut scratch, index, &items[index]))).collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        let others: Vec<_> = (1..threads.min(items.len())).map(|_| scope.spawn(share)).collect();
        let mut results = share();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
