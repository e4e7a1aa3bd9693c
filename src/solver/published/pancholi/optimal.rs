//! The route with the least customer wait: the optimum of (3.1) to (3.4), by dynamic programming.

use super::routing::TIE_BREAK;
use crate::solver::published::tours::Tour;
use crate::solver::published::{NEVER, lowest};

/// The table for so many takes 8 MB and some hundredths of a second.
pub const MOST_SPOTS: usize = 16;

/// For each set of stops that are left and the one of them that is reached first, the least wait
/// of their customers from that arrival on.
#[derive(Default)]
pub struct Subsets(Vec<f64>);

impl Subsets {
    /// Reorders the tour, and returns how many partial routes that took.
    pub fn order(&mut self, tour: &mut Tour) -> usize {
        let count = tour.len();
        let mut spots = [0; MOST_SPOTS];
        spots[..count].copy_from_slice(tour.spots());
        let table = &mut self.0;
        table.resize(count << count, NEVER);
        let customers =
            |set| stops_in(set).map(|stop| tour.customers(spots[stop])).sum::<f64>() + TIE_BREAK;
        // The best stop to go to from a place, with the wait from leaving that place.
        let best_next = |table: &[f64], place: usize, left: usize| {
            let waiting = customers(left);
            let wait = |stop| waiting * tour.drive(place, spots[stop]) + table[left * count + stop];
            lowest(stops_in(left).map(|stop| (stop, wait(stop))), |&(_, wait)| wait)
        };
        for set in 1..1 << count {
            let waiting = customers(set);
            for stop in stops_in(set) {
                let onward = best_next(table, spots[stop], set & !(1 << stop));
                table[set * count + stop] =
                    waiting * tour.work(spots[stop]) + onward.map_or(0.0, |(_, wait)| wait);
            }
        }
        let (mut order, mut left) = ([0; MOST_SPOTS], (1 << count) - 1);
        let mut place = tour.depot_place();
        while let Some((stop, _)) = best_next(table, place, left) {
            place = spots[stop];
            order[count - left.count_ones() as usize] = place;
            left &= !(1 << stop);
        }
        tour.edit(|spots| spots.copy_from_slice(&order[..count]));
        table.len() / 2
    }
}

fn stops_in(set: usize) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
