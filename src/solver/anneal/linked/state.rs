//! The incremental evaluator, with what a search may change in it.

use std::ops::{Deref, DerefMut};

use crate::evaluate::incremental::Incremental;
pub use crate::evaluate::incremental::{NONE, Node};
use crate::solver::anneal::cost::CostEvaluator;
use crate::solver::anneal::neighbourhood::Neighbourhood;
use crate::solver::anneal::subproblem::Subproblem;

pub struct State<'a> {
    pub neighbourhood: &'a Neighbourhood<'a>,
    pub subproblem: Subproblem,
    plan: Incremental<'a, CostEvaluator>,
}

impl<'a> Deref for State<'a> {
    type Target = Incremental<'a, CostEvaluator>;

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
    pub fn new(neighbourhood: &'a Neighbourhood<'a>) -> Self {
        let costs = CostEvaluator::for_teams(neighbourhood.problem.teams.len());
        let plan = Incremental::new(neighbourhood.problem, &neighbourhood.drives, costs);
        Self { neighbourhood, subproblem: Subproblem::whole(neighbourhood), plan }
    }

    /// Whether the team is ours to send, may work there and is not there already.
    #[inline]
    pub fn may_visit(&self, team: usize, spot: usize) -> bool {
        let problem = self.problem;
        self.subproblem.has_team(team)
            && problem.has_skill(team, spot)
            && !problem.teams[team].is_closed
            && (problem.spots[spot].pinned == Some(team) || self.keeps_pin(spot))
            && self.visits_to(spot).all(|visit| self.nodes[visit].team != team)
    }

    /// Moves a team that may choose to the depot that suits its route. Returns whether it moved.
    #[inline]
    pub fn choose_depot(&mut self, team: usize) -> bool {
        let (first, last) = (self.nodes[team].next, self.nodes[self.tail(team)].previous);
        // With nights at the depot, the ends of a longer route say little about where to sleep.
        if !self.chooses_depot(team) || !self.is_visit(first) || self.problem.rests && first != last
        {
            return false;
        }
        let depot = self.neighbourhood.best_depot(self.nodes[first].site, self.nodes[last].site);
        let moves = self.problem.depot_place(depot) != self.nodes[team].place;
        if moves {
            self.set_depot(team, depot);
        }
        moves
    }
}
