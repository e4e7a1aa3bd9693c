//! The incremental evaluator, with what a search may change in it.

use std::ops::{Deref, DerefMut};

use crate::evaluate::incremental::Incremental;
pub use crate::evaluate::incremental::{NONE, Node};
use crate::solver::auto::guide::Guide;
use crate::solver::auto::terrain::Terrain;
use crate::solver::auto::territory::Territory;

pub struct State<'a> {
    pub terrain: &'a Terrain<'a>,
    pub territory: Territory,
    plan: Incremental<'a, Guide>,
}

impl<'a> Deref for State<'a> {
    type Target = Incremental<'a, Guide>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.plan
    }
}

impl DerefMut for State<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.plan
    }
}

impl<'a> State<'a> {
    pub fn new(terrain: &'a Terrain<'a>) -> Self {
        let costs = Guide::for_teams(terrain.problem.teams.len());
        let plan = Incremental::new(terrain.problem, &terrain.drives, costs);
        Self { terrain, territory: Territory::whole(terrain), plan }
    }

    /// Whether the team is ours to send, may work there and is not there already.
    #[inline]
    pub fn may_visit(&self, team: usize, spot: usize) -> bool {
        let problem = self.problem;
        self.territory.has_team(team)
            && problem.has_skill(team, spot)
            && !problem.teams[team].is_closed
            && (problem.spots[spot].pinned == Some(team) || self.keeps_pin(spot))
            && self.visits_to(spot).all(|visit| self.nodes[visit].team != team)
    }

    /// Moves a team that may choose to the depot that suits its route. Returns whether it moved.
    #[inline]
    pub fn choose_depot(&mut self, team: usize) -> bool {
        let (first, last) = (self.nodes[team].next, self.nodes[self.tail(team)].previous);
        if !self.chooses_depot(team) || !self.is_visit(first) {
            return false;
        }
        let depot = self.terrain.best_depot(self.nodes[first].site, self.nodes[last].site);
        let moves = self.problem.depot_place(depot) != self.nodes[team].place;
        if moves {
            self.set_depot(team, depot);
        }
        moves
    }
}
