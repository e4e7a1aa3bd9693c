//! For plans too large to cool in time: the threads share one plan, each in its own territory.
//!
//! After each lap their routes are joined, and new borders are drawn.

use super::dice::Dice;
use super::replica::Replica;
use super::terrain::Terrain;
use super::territory::Territory;
use crate::problem::Route;

/// With fewer teams in a territory, too many good moves would cross a border.
const LEAST_TEAMS: usize = 12;

pub struct Partners {
    routes: Vec<Route>,
    territories: Vec<Territory>,
    dice: Dice,
}

impl Partners {
    /// How many threads could share this problem's plan.
    pub fn room(terrain: &Terrain) -> usize {
        terrain.problem.teams.len().min(terrain.problem.spots.len() / 2) / LEAST_TEAMS
    }

    pub fn new(routes: &[Route], dice: Dice) -> Self {
        Self { routes: routes.to_vec(), territories: Vec::new(), dice }
    }

    pub fn divide(&mut self, terrain: &Terrain, replicas: &mut [Replica]) {
        self.territories = Territory::divide(terrain, &self.routes, replicas.len(), &mut self.dice);
        for (replica, territory) in replicas.iter_mut().zip(&self.territories) {
            replica.confine(territory.clone());
        }
    }

    /// Changes that are each sound may deadlock together. Then only the first territory's stay.
    pub fn join(&mut self, replicas: &mut [Replica]) {
        let mut fallback = Vec::new();
        for (replica, territory) in replicas.iter().zip(&self.territories) {
            territory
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
