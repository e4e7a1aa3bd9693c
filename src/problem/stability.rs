//! The price of changing the orders that teams already have.

use super::{Problem, Route};
use crate::model::Minutes;

/// A job that stays with its team but comes after another one, as a share of a move. Without it
/// every re-plan would reshuffle every route for a tie-break.
const REORDERING: f64 = 0.1;

#[derive(Clone, Debug)]
pub struct StabilityPenalty {
    /// What moving one job to another team adds to the objective.
    pub price: f64,
    /// For each spot, the teams that had it, each with the spot before.
    former: Vec<Vec<(usize, Option<usize>)>>,
}

impl StabilityPenalty {
    /// A move is priced as a delay of `minutes` to one team. `None` if nothing has a price.
    pub fn new(problem: &Problem, routes: &[Route], minutes: Minutes) -> Option<Self> {
        let mut former = vec![Vec::new(); problem.spots.len()];
        for (team, route) in routes.iter().enumerate() {
            stops(route).for_each(|(previous, spot)| former[spot].push((team, previous)));
        }
        let present = problem.scenario.teams.iter().filter(|team| !team.withdrawn).count();
        let (teams, weights) = (present.max(1) as f64, &problem.scenario.objective);
        let customers = problem.supply.customers();
        // On average a delay comes half way along the team's share of the work.
        let spread = weights.finish + weights.restored_90 + weights.customer_wait * customers / 2.0;
        // Deadlines weigh far more than the goal, but a delay mostly misses none.
        let per_minute = match spread / teams + weights.travel {
            0.0 => weights.lateness / teams,
            of_the_goal => of_the_goal,
        };
        let price = minutes * per_minute;
        (price > 0.0 && former.iter().any(|teams| !teams.is_empty()))
            .then_some(Self { price, former })
    }

    pub fn former_teams(&self, spot: usize) -> impl Iterator<Item = usize> {
        self.former[spot].iter().map(|former| former.0)
    }

    /// In moves: what it counts as that the team visits the spot after `previous`.
    #[inline]
    pub fn change(&self, team: usize, previous: Option<usize>, spot: usize) -> f64 {
        match self.former[spot].iter().find(|former| former.0 == team) {
            Some(&(_, before)) if before == previous => 0.0,
            Some(_) => REORDERING,
            None if self.former[spot].is_empty() => 0.0,
            None => 1.0,
        }
    }

    /// In moves.
    pub fn changes_in(&self, routes: &[Route]) -> f64 {
        let of_team = |(team, route)| {
            stops(route).map(move |(previous, spot)| self.change(team, previous, spot))
        };
        routes.iter().enumerate().flat_map(of_team).sum()
    }
}

/// Each spot with the one before it.
fn stops(route: &Route) -> impl Iterator<Item = (Option<usize>, usize)> {
    let spots = route.spots.iter().copied();
    std::iter::once(None).chain(spots.clone().map(Some)).zip(spots)
}
