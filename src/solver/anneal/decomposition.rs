//! Decomposition, for plans too large to cool in time: each thread anneals a subproblem of one plan.
//!
//! After each epoch their routes are joined, and new borders are drawn.

use super::neighbourhood::Neighbourhood;
use super::parameters::PARAMETERS;
use super::replica::Replica;
use super::rng::Rng;
use super::subproblem::Subproblem;
use crate::problem::Route;

pub struct Decomposition {
    routes: Vec<Route>,
    subproblems: Vec<Subproblem>,
    rng: Rng,
}

impl Decomposition {
    /// How many threads could share this problem's plan.
    pub fn room(neighbourhood: &Neighbourhood) -> usize {
        neighbourhood.problem.teams.len().min(neighbourhood.problem.spots.len() / 2)
            / PARAMETERS.decomposition.least_teams
    }

    pub fn new(routes: &[Route], rng: Rng) -> Self {
        Self { routes: routes.to_vec(), subproblems: Vec::new(), rng }
    }

    pub fn divide(&mut self, neighbourhood: &Neighbourhood, replicas: &mut [Replica]) {
        self.subproblems =
            Subproblem::divide(neighbourhood, &self.routes, replicas.len(), &mut self.rng);
        for (replica, subproblem) in replicas.iter_mut().zip(&self.subproblems) {
            replica.confine(subproblem.clone());
        }
    }

    /// Changes that are each sound may deadlock together. Then only the first subproblem's stay.
    pub fn join(&mut self, replicas: &mut [Replica]) {
        let mut fallback = Vec::new();
        for (replica, subproblem) in replicas.iter().zip(&self.subproblems) {
            subproblem
                .teams
                .iter()
                .for_each(|&team| replica.write_route(team, &mut self.routes[team]));
            if fallback.is_empty() {
                fallback.clone_from(&self.routes);
            }
        }
        if !replicas[0].resume(&self.routes) {
            self.routes = fallback;
            replicas[0].resume(&self.routes);
        }
        replicas[1..].iter_mut().for_each(|replica| _ = replica.resume(&self.routes));
    }
}
