//! What the planner or the past has decided already: pins, locked routes and visits under way.

use std::collections::HashMap;

use super::Problem;

impl Problem {
    /// Numbers the scenario's pins, locks and withdrawals.
    pub(super) fn take_orders(&mut self) {
        let scenario = &self.scenario;
        let spots: HashMap<_, usize> =
            scenario.spots.iter().map(|spot| &spot.id).zip(0..).collect();
        let mut present = HashMap::new();
        for (number, (team, crew)) in scenario.teams.iter().zip(&mut self.teams).enumerate() {
            crew.is_closed = team.withdrawn || team.locked.is_some();
            if team.withdrawn {
                continue;
            }
            present.insert(&team.id, number);
            let Some(lock) = &team.locked else { continue };
            crew.fixed = lock.spots.iter().filter_map(|spot| spots.get(spot).copied()).collect();
            let is_named =
                |&&depot: &&usize| Some(&scenario.depots[depot].id) == lock.depot.as_ref();
            if let Some(&depot) = crew.depots.iter().find(is_named) {
                crew.depots = vec![depot];
            }
        }
        for (spot, job) in scenario.spots.iter().zip(&mut self.spots) {
            job.pinned = spot.pinned_to.as_ref().and_then(|team| present.get(team).copied());
        }
    }

    /// The place that a team based at this depot sets off from.
    #[inline]
    pub fn start_place(&self, team: usize, depot: usize) -> usize {
        self.teams[team].origin.unwrap_or(self.depot_place(depot))
    }

    /// Whether a pin, a lock or the past limits who may do what.
    pub fn has_orders(&self) -> bool {
        self.spots.iter().any(|job| job.pinned.is_some())
            || self
                .teams
                .iter()
                .any(|crew| crew.origin.is_some() || crew.is_closed || !crew.fixed.is_empty())
    }

    /// Whether the team may add the spot to its route and repair it alone.
    #[inline]
    pub fn may_take(&self, team: usize, spot: usize) -> bool {
        self.has_skill(team, spot)
            && !self.teams[team].is_closed
            && self.spots[spot].pinned.is_none_or(|pinned| pinned == team)
    }

    /// For each spot, the teams that have it among their `fixed`.
    pub fn fixed_teams(&self) -> Vec<Vec<usize>> {
        let mut teams = vec![Vec::new(); self.spots.len()];
        for (team, crew) in self.teams.iter().enumerate() {
            crew.fixed.iter().for_each(|&spot| teams[spot].push(team));
        }
        teams
    }

    /// Whether the team set off for this spot before now. Rule 5 is waived where all teams did.
    #[inline]
    pub fn has_begun(&self, team: usize, spot: usize) -> bool {
        self.teams[team].has_begun && self.teams[team].fixed[0] == spot
    }
}
