//! What the annealer needs of a plan under search.

use super::cost::CostEvaluator;
use super::rng::Rng;
use super::subproblem::Subproblem;
use crate::model::Score;
use crate::problem::Route;

pub trait SearchState: Send {
    /// Starts over from routes that hold every spot and cannot deadlock.
    fn load(&mut self, routes: &[Route]);

    /// From now on, changes only these teams' routes. The subproblem must have a spot.
    fn confine(&mut self, subproblem: Subproblem);

    fn write_route(&self, team: usize, route: &mut Route);

    fn set_costs(&mut self, costs: &CostEvaluator, urgency: &[f64]);

    /// Writes when each team ends, in working minutes; 0 for an unused one.
    fn ends(&self, ends: &mut [f64]);

    /// Tries some changes, keeping those that the temperature allows. Returns whether it kept any.
    fn step(&mut self, rng: &mut Rng, temperature: f64) -> bool;

    /// The score, if the plan is valid and might beat `record`.
    fn score(&mut self, record: &Score) -> Option<Score>;

    /// Brings `routes` up to date, given that nothing else wrote to it since the last `load`.
    fn save(&mut self, routes: &mut [Route]);

    /// Changes that were costed so far.
    fn evaluations(&self) -> u64;
}
