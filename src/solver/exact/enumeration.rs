//! Proofs where teams keep their own shifts, for which the tables of `precomputed` do not hold.
//!
//! Each team that is free tries every spot and the end of its route, in the order of time. A branch
//! ends once it could not beat the best plan even if all that is left were finished at once.

use super::proof::Limit;
use crate::evaluate::simulator::{Activity, Context, Event, Simulator};
use crate::problem::{Problem, Route};
use crate::rules::{Restoration, Time, later};
use crate::solver::incumbent::Incumbent;

/// With more spots and teams together, it would hardly ever get through.
const MOST_SPOTS_AND_TEAMS: usize = 12;

pub fn has_a_chance(problem: &Problem) -> bool {
    problem.spots.len() + problem.teams.len() <= MOST_SPOTS_AND_TEAMS
}

/// Returns whether it tried every plan.
pub fn prove(problem: &Problem, limit: Limit, incumbent: &mut Incumbent) -> bool {
    let mut search = Enumeration {
        context: Context::new(problem),
        routes: problem.idle_routes(),
        room: problem.most_teams(),
        limit,
        restorations: Vec::new(),
    };
    let is_complete = search.go_on(Simulator::new(problem), incumbent);
    if is_complete && incumbent.is_valid() {
        incumbent.raise_bound(incumbent.score().objective);
    }
    is_complete
}

struct Enumeration<'a> {
    context: Context<'a>,
    routes: Vec<Route>,
    /// For each spot, how many more teams it can take.
    room: Vec<usize>,
    limit: Limit,
    restorations: Vec<Restoration>,
}

impl Enumeration<'_> {
    /// Returns false if a limit came first.
    fn go_on(&mut self, mut state: Simulator, incumbent: &mut Incumbent) -> bool {
        let problem = self.context.problem;
        if self.limit.steps == 0 || self.limit.is_overdue() || incumbent.must_stop() {
            return false;
        }
        self.limit.steps -= 1;
        incumbent.evaluations += 1;
        loop {
            if let Some(team) = state.teams.iter().position(|it| it.activity == Activity::Free) {
                return self.is_hopeless(&state, incumbent) || self.branch(&state, team, incumbent);
            }
            match state.step(&mut self.context) {
                Some(Event::CameLate { team })
                    if !state.is_excused(problem, team, state.teams[team].place) =>
                {
                    return true;
                }
                Some(_) => {}
                None => break,
            }
        }
        if state.spots.iter().all(|spot| spot.is_finished) && !self.is_hopeless(&state, incumbent) {
            incumbent.consider(&self.routes);
        }
        true
    }

    fn branch(&mut self, state: &Simulator, team: usize, incumbent: &mut Incumbent) -> bool {
        let (problem, usual) = (self.context.problem, self.routes[team].depot);
        let (data, done) = (&problem.teams[team], self.routes[team].spots.len());
        let depots = if done == 0 { &data.depots[..] } else { &[usual] };
        for spot in problem.spots() {
            let is_possible = match data.fixed.get(done) {
                Some(&fixed) => spot == fixed,
                None => {
                    !data.is_closed
                        && !state.spots[spot].is_finished
                        && self.room[spot] > 0
                        && problem.has_skill(team, spot)
                }
            };
            for &depot in depots.iter().filter(|_| is_possible) {
                let (mut next, room) = (state.clone(), self.room[spot]);
                next.send(&mut self.context, team, depot, spot);
                (self.routes[team].depot, self.room[spot]) = (depot, room.saturating_sub(1));
                self.routes[team].spots.push(spot);
                let is_complete = self.go_on(next, incumbent);
                self.routes[team].spots.pop();
                (self.routes[team].depot, self.room[spot]) = (usual, room);
                if !is_complete {
                    return false;
                }
            }
        }
        done < data.fixed.len() || {
            let mut next = state.clone();
            next.dismiss(&mut self.context, team, usual);
            self.go_on(next, incumbent)
        }
    }

    fn is_hopeless(&mut self, state: &Simulator, incumbent: &Incumbent) -> bool {
        let problem = self.context.problem;
        let finish = |spot: usize| match state.spots[spot].is_finished {
            true => state.spots[spot].finish,
            false => later(state.now, problem.spots[spot].not_before),
        };
        let floor = problem.score_of_rest(finish, Time::START, 0.0, &mut self.restorations);
        incumbent.is_valid() && problem.total(floor).objective > incumbent.score().objective + 1e-6
    }
}
