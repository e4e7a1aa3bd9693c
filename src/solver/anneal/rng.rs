//! The search's random choices. The generator is named, so that a seed means the same everywhere.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng as _, SeedableRng};

#[derive(Clone)]
pub struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// Each round, and each replica in it, gets numbers of its own.
    pub fn new(seed: u64, round: usize, replica: usize) -> Self {
        let stream = ((round as u64) << 32) + replica as u64;
        Self(Xoshiro256PlusPlus::seed_from_u64(seed ^ stream.wrapping_mul(0xD134_2543_DE82_EF95)))
    }

    /// One of `0..count`, or 0 if there are none.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        (((self.0.next_u64() >> 32) * count as u64) >> 32) as usize
    }

    /// From 0 up to but not including 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / 4_294_967_296.0
    }

    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// One of `items`, which is not empty, with the first ones likeliest.
    #[inline]
    pub fn early<T: Copy>(&mut self, items: &[T]) -> T {
        let among = 1 + self.below(items.len());
        items[self.below(among)]
    }

    /// How much worse a change may be and still be accepted, by the Metropolis rule.
    #[inline]
    pub fn allowance(&mut self, temperature: f64) -> f64 {
        -temperature * f64::from((1.0 - self.fraction() as f32).max(f32::MIN_POSITIVE).ln())
    }
}
