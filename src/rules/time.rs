//! Clock times, as a type that durations do not convert to by accident.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

use crate::model::Minutes;

/// Times closer than this are the same moment. It forgives rounding, and nothing else.
pub const TOLERANCE: Minutes = 1e-6;

/// A moment on the clock, in minutes since the scenario's start. Durations are plain [`Minutes`].
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Time(pub Minutes);

impl Time {
    pub const START: Self = Self(0.0);
    pub const NEVER: Self = Self(f64::INFINITY);

    #[inline]
    pub fn is_finite(self) -> bool {
        self < Self::NEVER
    }

    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }

    /// A key for a heap. A plan's times are never negative, so their bits sort as they do.
    #[inline]
    pub fn key(self) -> u64 {
        self.0.abs().to_bits()
    }

    #[inline]
    pub fn from_key(key: u64) -> Self {
        Self(f64::from_bits(key))
    }
}

/// Minutes on the clock, breaks included. [`super::Calendar::after`] adds working minutes.
impl Add<Minutes> for Time {
    type Output = Self;

    #[inline]
    fn add(self, minutes: Minutes) -> Self {
        Self(self.0 + minutes)
    }
}

impl Sub for Time {
    type Output = Minutes;

    #[inline]
    fn sub(self, earlier: Self) -> Minutes {
        self.0 - earlier.0
    }
}

// The standard `max` and `min` also handle NaN, which costs time in the inner loops.

#[inline(always)]
pub fn later<T: PartialOrd>(one: T, other: T) -> T {
    if one > other { one } else { other }
}

#[inline(always)]
pub fn sooner<T: PartialOrd>(one: T, other: T) -> T {
    if one < other { one } else { other }
}

#[inline(always)]
pub fn positive(minutes: Minutes) -> Minutes {
    later(minutes, 0.0)
}
