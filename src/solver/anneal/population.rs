//! Population annealing, for plans that cool in time: each replica has a plan of its own, and the better ones spread.

use std::cmp::Ordering;

use super::parameters::PARAMETERS;
use super::replica::{NO_SCORE, Replica};

/// The worst replicas go on from the records of the best.
pub fn select(replicas: &mut [Replica], generation: u32) {
    // Not `Score::rank`, whose tolerance is no total order.
    let keys = |replica: &Replica| {
        [replica.record.objective, replica.record.finish, replica.record.customer_wait]
    };
    replicas.sort_by(|a, b| keys(a).partial_cmp(&keys(b)).unwrap_or(Ordering::Equal));
    if generation >= PARAMETERS.population.first_selection {
        let culled = ((replicas.len() as f64 * PARAMETERS.population.culled_share).ceil() as usize)
            .min(replicas.len() / 2);
        let (better, worse) = replicas.split_at_mut(replicas.len() - culled);
        for (parent, child) in
            better.iter().zip(worse).filter(|(parent, _)| parent.record != NO_SCORE)
        {
            child.load(&parent.routes, parent.record);
        }
    }
    replicas.iter_mut().for_each(Replica::forget);
}
