//! A run of visits that never waits, summed up so that two join in constant time.
//!
//! The sums are those of González and Rivera, equations (11) to (13). Times are working minutes.

use crate::model::Minutes;

/// From the arrival at its first spot to the finish of its last. `W` is `()` where only its
/// length counts, and [`Latency`] where the customer wait does too.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Segment<W = ()> {
    pub driving: Minutes,
    /// With a `Latency`, in minutes of the team that does it; else at rate 1.
    pub work: Minutes,
    pub visits: usize,
    pub latency: W,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Latency {
    pub customers: f64,
    /// Customers times the finish of their spot.
    pub wait: f64,
}

/// A sum over a segment's spots that grows with the time at which the segment begins.
pub trait Delayable: Copy {
    /// With `next`, which begins so long after this does.
    fn then(self, delay: Minutes, next: Self) -> Self;
}

impl Delayable for () {
    #[inline(always)]
    fn then(self, _: Minutes, (): Self) {}
}

impl Delayable for Latency {
    #[inline(always)]
    fn then(self, delay: Minutes, next: Self) -> Self {
        let wait = self.wait + next.customers * delay + next.wait;
        Self { customers: self.customers + next.customers, wait }
    }
}

impl<W: Delayable> Segment<W> {
    /// This, a drive, and then `next`.
    #[inline(always)]
    pub fn merge(self, drive: Minutes, next: Self) -> Self {
        Self {
            driving: self.driving + (drive + next.driving),
            work: self.work + next.work,
            visits: self.visits + next.visits,
            latency: self.latency.then(self.driving + self.work + drive, next.latency),
        }
    }

    /// How long it takes a team of this rate.
    #[inline(always)]
    pub fn duration(&self, rate: f64) -> Minutes {
        self.driving + self.work / rate
    }
}

impl Segment<Latency> {
    #[inline(always)]
    pub fn visit(work: Minutes, customers: f64) -> Self {
        Self {
            driving: 0.0,
            work,
            visits: 1,
            latency: Latency { customers, wait: customers * work },
        }
    }

    /// What is left without the first part: the `next` that `head.merge(drive, next)` took.
    /// `driven` is all driving before it: that of `head`, and `drive`.
    #[inline(always)]
    pub fn after(self, head: Self, driven: Minutes) -> Self {
        let customers = self.latency.customers - head.latency.customers;
        let delay = driven + head.work;
        let wait = self.latency.wait - head.latency.wait - customers * delay;
        Self {
            driving: self.driving - driven,
            work: self.work - head.work,
            visits: self.visits - head.visits,
            latency: Latency { customers, wait },
        }
    }
}
