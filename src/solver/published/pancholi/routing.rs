//! §3.2.2 and §3.2.3.1: the order within one route.

use std::collections::VecDeque;
use std::ops::Range;

use super::Tuning;
use crate::solver::published::run::Run;
use crate::solver::published::tours::{Cost, Tour};
use crate::solver::published::{NEVER, is_lower, lowest};

/// The weight of driving beside customer wait, so that spots without customers get an order too.
pub const TIE_BREAK: f64 = 1e-6;

/// What the order of a route is chosen by.
#[inline]
pub fn wait_of(cost: Cost) -> f64 {
    cost.wait + TIE_BREAK * cost.driving
}

/// Algorithm 1: next comes the spot whose visit adds least to the wait at all the others.
pub fn order_by_loss(tour: &mut Tour) {
    // With each spot, the others' customers times the drive to them. Kept up to date, it saves a loop.
    let onward =
        |from| tour.spots().iter().map(|&to| tour.customers(to) * tour.drive(from, to)).sum();
    let mut open: Vec<(usize, f64)> = tour.spots().iter().map(|&s| (s, onward(s))).collect();
    let mut waiting: f64 = tour.spots().iter().map(|&spot| tour.customers(spot)).sum();
    let (mut order, mut here) = (Vec::with_capacity(open.len()), tour.depot_place());
    // The paper's increase, less a term that is the same for every spot.
    let loss = |(spot, onward): (usize, f64), here, waiting: f64| {
        (waiting + TIE_BREAK) * tour.drive(here, spot)
            + (waiting - tour.customers(spot)) * tour.work(spot)
            + onward
    };
    while let Some(index) = lowest(0..open.len(), |&index| loss(open[index], here, waiting)) {
        (here, _) = open.swap_remove(index);
        order.push(here);
        waiting -= tour.customers(here);
        for (spot, onward) in &mut open {
            *onward -= tour.customers(here) * tour.drive(*spot, here);
        }
    }
    tour.edit(|spots| *spots = order);
}

/// Figure 9: tabu search over the reversals of a part of the route. Recent routes are tabu.
pub fn reverse_by_tabu(tour: &mut Tour, tuning: Tuning, run: &mut Run) {
    let (mut best, mut least) = (tour.spots().to_vec(), wait_of(tour.cost()));
    let mut recent = VecDeque::from([best.clone()]);
    let mut in_vain = 0;
    while in_vain <= tuning.patience
        && let Some(stops) = best_reversal(tour, &recent, run)
    {
        tour.edit(|spots| spots[stops].reverse());
        let oldest = (recent.len() >= tuning.list_length).then(|| recent.pop_front());
        let mut entry = oldest.flatten().unwrap_or_default();
        tour.spots().clone_into(&mut entry);
        recent.push_back(entry);
        in_vain += 1;
        if is_lower(wait_of(tour.cost()), least) {
            tour.spots().clone_into(&mut best);
            (least, in_vain) = (wait_of(tour.cost()), 0);
        }
    }
    tour.edit(|spots| *spots = best);
}

fn best_reversal(tour: &Tour, tabu: &VecDeque<Vec<usize>>, run: &mut Run) -> Option<Range<usize>> {
    let spots = tour.spots();
    let (mut best, mut least) = (None, NEVER);
    for first in 0..spots.len() {
        // Reading the clock costs as much as a few reversals, and most routes are short.
        if first % 16 == 0 && run.must_stop() {
            return None;
        }
        run.count(spots.len() - first - 1);
        let mut reversed = tour.visit(spots[first]);
        for last in first + 1..spots.len() {
            reversed = tour.join(tour.visit(spots[last]), reversed);
            let wait = wait_of(tour.ended(tour.join(tour.head(first), reversed), last + 1));
            let is_result = |route: &Vec<usize>| {
                let middle = spots[first..=last].iter().rev();
                spots[..first].iter().chain(middle).chain(&spots[last + 1..]).eq(route)
            };
            if wait < least && !tabu.iter().any(is_result) {
                (best, least) = (Some(first..last + 1), wait);
            }
        }
    }
    best
}
