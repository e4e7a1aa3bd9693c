//! Pancholi (2017), §3.2 and §3.3: one cluster per team, a route through each, and tabu search.

mod balance;
mod clusters;
mod optimal;
mod routing;
mod transfer;

use clusters::Clusters;
use optimal::Subsets;

use super::run::Run;
use super::tours::{Tour, Tours};
use crate::problem::{Feature, Problem};

/// It sends one team to a spot, which is valid where more could share it.
pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[Operation, MissingWays, SharedRepairs, HomeChoice, WaitGoal, Restored90Goal]
};

/// For the hybrid, whose optimal routes take twice as long with each further spot.
pub const MOST_SPOTS_PER_TEAM: usize = 14;

#[derive(Clone, Copy, PartialEq)]
pub enum Variant {
    Tabu,
    Hybrid,
}

/// For both tabu searches.
#[derive(Clone, Copy)]
struct Tuning {
    /// A search ends after more than this many steps without a better result.
    patience: usize,
    list_length: usize,
}

impl Tuning {
    /// §4.2, whose small problems have up to 10 spots, the medium 50 to 100, and the large 500 up.
    fn of(variant: Variant, spots: usize) -> Self {
        let (patience, list_length) = match (variant, spots) {
            (Variant::Tabu, ..30) => (10, 5),
            (Variant::Tabu, ..300) => (20, 3),
            (Variant::Hybrid, ..30) => (7, 5),
            (Variant::Hybrid, ..300) => (15, 7),
            _ => (30, 10),
        };
        Self { patience, list_length }
    }
}

/// Puts one route in the order with the least customer wait, or nearly.
struct Router {
    tuning: Tuning,
    /// Only the hybrid has it.
    subsets: Option<Subsets>,
}

impl Router {
    fn improve(&mut self, tour: &mut Tour, run: &mut Run) {
        match self.subsets.as_mut().filter(|_| tour.len() <= optimal::MOST_SPOTS) {
            _ if tour.len() < 2 || run.must_stop() => {}
            Some(subsets) => run.count(subsets.order(tour)),
            None => routing::reverse_by_tabu(tour, self.tuning, run),
        }
    }
}

/// An iteration is one transfer between routes.
pub fn search(problem: &Problem, variant: Variant, run: &mut Run) {
    let tuning = Tuning::of(variant, problem.spots.len());
    let mut router =
        Router { tuning, subsets: (variant == Variant::Hybrid).then(Subsets::default) };
    loop {
        let mut clusters = Clusters::by_k_means(problem, run);
        if variant == Variant::Hybrid {
            // Balancing thousands of spots takes long, and a plan is due at once.
            if !run.has_plan() {
                first_routes(problem, &clusters).offer(run);
            }
            clusters.balance(run);
        }
        let mut plan = first_routes(problem, &clusters);
        plan.offer_as_start(run);
        plan.edit(|tours| tours.iter_mut().for_each(|tour| router.improve(tour, run)));
        transfer::search(plan, &mut router, run);
        if !run.restarts() {
            return;
        }
    }
}

fn first_routes<'a>(problem: &'a Problem, clusters: &Clusters) -> Tours<'a> {
    let mut plan = Tours::new(problem, clusters.routes(problem));
    plan.edit(|tours| tours.iter_mut().for_each(routing::order_by_loss));
    plan
}

#[cfg(test)]
mod tests;
