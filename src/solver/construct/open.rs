//! The spots without a team whose arrows allow a start, kept so that neighbours lie together.

use std::ops::Range;

use crate::problem::Problem;
use crate::rules::Time;

/// All choices of a first plan together look at about so many spots. Up to 10,000, that is all.
const LOOKS: usize = 100_000_000;

pub struct Open {
    /// For each place, where it lies on a curve through the whole map.
    rank: Vec<u32>,
    /// The place of each rank.
    place: Vec<u32>,
    /// The ranks of the open spots, rising.
    ranks: Vec<u32>,
    /// For each spot, from when it may start.
    ready: Vec<Time>,
    reach: usize,
}

impl Open {
    pub fn at_first(problem: &Problem) -> Self {
        let points: Vec<_> = problem.scenario.places().map(|(_, at)| at.xy()).collect();
        let place = along_a_curve(&points);
        let mut rank = vec![0; place.len()];
        (0..).zip(&place).for_each(|(own, &place)| rank[place as usize] = own);
        let unhindered = problem.spots().filter(|&spot| problem.arrows[spot].allow(|_| false));
        let mut ranks: Vec<_> = unhindered.map(|spot| rank[spot]).collect();
        ranks.sort_unstable();
        let ready = problem.spots.iter().map(|job| job.not_before).collect();
        Self { rank, place, ranks, ready, reach: LOOKS / problem.spots.len().max(1) }
    }

    pub fn is_empty(&self) -> bool {
        self.ranks.is_empty()
    }

    fn find(&self, place: usize) -> Result<usize, usize> {
        self.ranks.binary_search(&self.rank[place])
    }

    /// False if it is open already.
    pub fn insert(&mut self, spot: usize, ready: Time) -> bool {
        let Err(index) = self.find(spot) else { return false };
        self.ranks.insert(index, self.rank[spot]);
        self.ready[spot] = ready;
        true
    }

    pub fn remove(&mut self, spot: usize) {
        if let Ok(index) = self.find(spot) {
            self.ranks.remove(index);
        }
    }

    /// The ranges to choose from, in turn: that of the `wanted` spot if there is one; else the
    /// spots round `here`, and then all if there are more.
    pub fn ranges(&self, here: usize, wanted: Option<usize>) -> [Range<usize>; 2] {
        let count = self.ranks.len();
        match wanted.map(|spot| self.find(spot)) {
            Some(found) => [found.map_or(0..0, |index| index..index + 1), 0..0],
            None if count <= self.reach => [0..count, 0..0],
            None => {
                let (Ok(middle) | Err(middle)) = self.find(here);
                let first = middle.saturating_sub(self.reach / 2).min(count - self.reach);
                [first..first + self.reach, 0..count]
            }
        }
    }

    /// One of a range, with the time from which it may start.
    #[inline]
    pub fn spot(&self, index: usize) -> (usize, Time) {
        let spot = self.place[self.ranks[index] as usize] as usize;
        (spot, self.ready[spot])
    }
}

/// The points' numbers, halved by turns across and down until each stands alone.
fn along_a_curve(points: &[[f64; 2]]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..).take(points.len()).collect();
    let mut parts = vec![(&mut order[..], 0)];
    while let Some((part, axis)) = parts.pop() {
        if part.len() > 1 {
            let (half, key) = (part.len() / 2, |&point: &u32| points[point as usize][axis]);
            part.select_nth_unstable_by(half, |a, b| key(a).total_cmp(&key(b)).then(a.cmp(b)));
            parts.extend(<[_; 2]>::from(part.split_at_mut(half)).map(|part| (part, 1 - axis)));
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_is_through_each_quarter_before_it_enters_the_next() {
        let points: Vec<_> = (0..16).map(|point| [point % 4, point / 4].map(f64::from)).collect();
        let quarter = |&point: &u32| points[point as usize].map(|part| part >= 2.0);
        let mut quarters: Vec<_> = along_a_curve(&points).iter().map(quarter).collect();
        quarters.dedup();
        assert_eq!(quarters.len(), 4);
    }

    #[test]
    fn a_short_reach_offers_the_neighbours_first_and_then_all() {
        let problem = crate::evaluate::generators::Generator::new(1).problem(12, 2);
        let mut open = Open { reach: 4, ..Open::at_first(&problem) };
        problem.spots().for_each(|spot| _ = open.insert(spot, Time::START));
        for here in problem.spots() {
            let [near, all] = open.ranges(here, None);
            assert_eq!((near.len(), all), (4, 0..problem.spots.len()));
            assert!(near.into_iter().any(|index| open.spot(index).0 == here));
        }
    }
}
