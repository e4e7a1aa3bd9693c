//! Proves the optimum of a handful of spots by timing every plan.

use crate::schedule::{Problem, Route};
use crate::solver::incumbent::Incumbent;

/// About a twentieth of a second.
const MOST_PLANS: usize = 12_000;

/// Returns whether every plan was tried.
pub fn try_all(problem: &Problem, incumbent: &mut Incumbent) -> bool {
    // Even one team has more orders than that.
    if problem.jobs.len() > 7 || problem.crews.len() > 20 {
        return false;
    }
    let mut plans =
        Plans { problem, most_teams: problem.most_teams(), routes: problem.idle_routes() };
    let mut count = 0;
    let is_few = plans.assign(0, 0, 0, &mut |_| {
        count += 1;
        count <= MOST_PLANS
    });
    let is_through = is_few
        && plans.assign(0, 0, 0, &mut |routes| {
            incumbent.evaluations += 1;
            incumbent.consider(routes);
            !incumbent.must_stop()
        });
    if is_through && incumbent.is_valid() {
        incumbent.raise_bound(incumbent.score().objective);
    }
    is_through
}

struct Plans<'a> {
    problem: &'a Problem,
    most_teams: Vec<usize>,
    routes: Vec<Route>,
}

/// Is shown each plan, and returns whether to go on.
type Visitor<'a> = &'a mut dyn FnMut(&[Route]) -> bool;

impl Plans<'_> {
    /// Decides whether and when `team` visits `spot`, which has `crew` teams so far, and all after.
    fn assign(&mut self, spot: usize, team: usize, crew: usize, visit: Visitor) -> bool {
        if spot == self.problem.jobs.len() {
            return self.place(0, visit);
        }
        if team == self.routes.len() || crew == self.most_teams[spot] {
            return crew == 0 || self.assign(spot + 1, 0, 0, visit);
        }
        let places =
            if self.problem.has_skill(team, spot) { self.routes[team].spots.len() + 1 } else { 0 };
        self.assign(spot, team + 1, crew, visit)
            && (0..places).all(|place| {
                self.routes[team].spots.insert(place, spot);
                let goes_on = self.assign(spot, team + 1, crew + 1, visit);
                self.routes[team].spots.remove(place);
                goes_on
            })
    }

    /// Chooses the depots from `team` on.
    fn place(&mut self, team: usize, visit: Visitor) -> bool {
        let Some(crew) = self.problem.crews.get(team) else { return visit(&self.routes) };
        let choices = if self.routes[team].spots.is_empty() { 1 } else { crew.depots.len() };
        crew.depots[..choices].iter().all(|&depot| {
            self.routes[team].depot = depot;
            self.place(team + 1, visit)
        })
    }
}
