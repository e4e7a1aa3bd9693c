//! Whether pins, locks and visits under way leave any order in which all spots get finished.

use super::Problem;
use crate::model::{Diagnostic, Item, list_text};
use crate::travel::WayFinder;

/// Finishes spots in any order that the rules and the orders allow, without times.
pub struct Liveness<'a> {
    problem: &'a Problem,
    fixed_teams: Vec<Vec<usize>>,
    pub finished: Vec<bool>,
    /// For each team, how many of its fixed spots are finished.
    pub through: Vec<usize>,
    /// The teams that may be sent anywhere by now.
    free: Vec<usize>,
    unfinished_in_barrier: Vec<usize>,
    finder: WayFinder,
}

impl<'a> Liveness<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let is_free =
            |&team: &usize| !problem.teams[team].is_closed && problem.teams[team].fixed.is_empty();
        let mut live = Self {
            problem,
            fixed_teams: problem.fixed_teams(),
            finished: vec![false; problem.spots.len()],
            through: vec![0; problem.teams.len()],
            free: problem.teams().filter(is_free).collect(),
            unfinished_in_barrier: problem.barriers.spots.iter().map(Vec::len).collect(),
            finder: WayFinder::new(problem.travel.places()),
        };
        while live.sweep() {}
        live
    }

    /// Returns whether it finished any spot.
    fn sweep(&mut self) -> bool {
        let (problem, mut gained) = (self.problem, false);
        let mut candidates: Vec<usize> = problem.spots().rev().collect();
        while let Some(spot) = candidates.pop() {
            if self.finished[spot] || !self.can_finish(spot) {
                continue;
            }
            (self.finished[spot], gained) = (true, true);
            candidates.extend(problem.arrows[spot].followers());
            problem.barriers.held_by[spot]
                .iter()
                .for_each(|&barrier| self.unfinished_in_barrier[barrier] -= 1);
            for &team in &self.fixed_teams[spot] {
                self.through[team] += 1;
                match problem.teams[team].fixed.get(self.through[team]) {
                    Some(&next) => candidates.push(next),
                    None if problem.teams[team].is_closed => {}
                    None => self.free.push(team),
                }
            }
        }
        gained
    }

    pub fn is_barrier_open(&self, team: usize, spot: usize) -> bool {
        self.problem
            .barriers
            .before(team, spot)
            .is_none_or(|barrier| self.unfinished_in_barrier[barrier] == 0)
    }

    fn can_finish(&mut self, spot: usize) -> bool {
        let problem = self.problem;
        if !problem.arrows[spot].allow(|earlier| self.finished[earlier]) {
            return false;
        }
        if self.fixed_teams[spot].is_empty() {
            let can =
                |&team: &usize| problem.may_take(team, spot) && self.is_barrier_open(team, spot);
            return self.free.iter().any(can);
        }
        (0..self.fixed_teams[spot].len()).all(|index| {
            let team = self.fixed_teams[spot][index];
            problem.teams[team].fixed[self.through[team]] == spot
                && self.is_barrier_open(team, spot)
                && self.has_way(team, spot)
        })
    }

    fn has_way(&mut self, team: usize, spot: usize) -> bool {
        let (problem, crew) = (self.problem, &self.problem.teams[team]);
        let previous = self.through[team].checked_sub(1).map(|index| crew.fixed[index]);
        let opens = |other: usize| if self.finished[other] { 0.0 } else { f64::INFINITY };
        crew.depots.iter().any(|&depot| {
            let from = previous.unwrap_or(problem.start_place(team, depot));
            self.finder.arrival(problem.ways(), (from, spot), 0.0, opens).is_finite()
        })
    }
}

/// For a problem whose scenario has no errors of its own.
pub fn diagnostics(problem: &Problem) -> Vec<Diagnostic> {
    if !problem.has_orders() {
        return Vec::new();
    }
    let (live, scenario) = (Liveness::of(problem), &problem.scenario);
    let spot_id = |spot: usize| &scenario.spots[spot].id;
    let stuck_team = |team: usize| {
        let &spot = problem.teams[team].fixed.get(live.through[team])?;
        let id = &scenario.teams[team].id;
        let problem = format!(
            "Team {id} cannot keep its locked route: it never reaches {}, or may never start there.",
            spot_id(spot)
        );
        let items = [Item::Team(id.clone()), Item::Spot(spot_id(spot).clone())];
        Some(Diagnostic::new(problem, "Unlock the route, or put that spot on hold.").at(items))
    };
    let diagnostics: Vec<_> = problem.teams().filter_map(stuck_team).collect();
    let is_first_stuck = |&spot: &usize| {
        !live.finished[spot] && problem.arrows[spot].allow(|earlier| live.finished[earlier])
    };
    let stuck: Vec<_> = problem.spots().filter(is_first_stuck).map(spot_id).collect();
    if stuck.is_empty() || !diagnostics.is_empty() {
        return diagnostics;
    }
    let diagnostic = Diagnostic::new(
        format!("No team is free to repair {}.", list_text(&stuck)),
        "Unlock a route, unpin a spot, or add a team.",
    );
    vec![diagnostic.at(stuck.into_iter().cloned().map(Item::Spot))]
}
