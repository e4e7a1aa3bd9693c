//! Good plans that differ from each other, and children made of their routes.

use super::neighbourhood::Neighbourhood;
use super::parameters::PARAMETERS;
use super::rng::Rng;
use crate::model::Score;
use crate::problem::{Problem, Route};

const DEPOT: usize = usize::MAX;

pub struct Member {
    pub routes: Vec<Route>,
    pub score: Score,
    /// What comes before and after each spot.
    beside: Vec<[usize; 2]>,
}

impl Member {
    pub fn new(problem: &Problem, routes: Vec<Route>, score: Score) -> Self {
        let mut beside = vec![[DEPOT; 2]; problem.spots.len()];
        for pair in routes.iter().flat_map(|route| route.spots.windows(2)) {
            (beside[pair[0]][1], beside[pair[1]][0]) = (pair[1], pair[0]);
        }
        Self { routes, score, beside }
    }

    /// The share of its drives that the other does not make in either direction.
    fn distance(&self, other: &Self) -> f64 {
        let is_missing = |(ours, theirs): &(&[usize; 2], &[usize; 2])| !theirs.contains(&ours[1]);
        self.beside.iter().zip(&other.beside).filter(is_missing).count() as f64
            / self.beside.len() as f64
    }
}

#[derive(Default)]
pub struct Pool {
    members: Vec<Member>,
}

impl Pool {
    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn is_full(&self) -> bool {
        self.members.len() >= PARAMETERS.memetic.pool_size
    }

    /// A plan within `spacing` of others competes only with them, so no one kind takes over.
    pub fn admit(&mut self, plan: Member, spacing: f64) {
        let is_close = |member: &Member| member.distance(&plan) <= spacing;
        if self.members.iter().any(|member| is_close(member) && !plan.score.beats(&member.score)) {
            return;
        }
        let was_full = self.is_full();
        let similar = self.members.iter().enumerate().filter(|(_, member)| is_close(member));
        let worst = |a: &(usize, &Member), b: &(usize, &Member)| {
            a.1.score.objective.total_cmp(&b.1.score.objective)
        };
        let leaver = similar.max_by(worst).or(self
            .members
            .iter()
            .enumerate()
            .filter(|_| was_full)
            .max_by(worst));
        match leaver.map(|(index, member)| (index, plan.score.beats(&member.score))) {
            Some((index, true)) => self.members[index] = plan,
            Some(_) => {}
            None => self.members.push(plan),
        }
    }

    /// One parent, with some neighbouring routes of another in place of those most like them.
    pub fn child(&self, neighbourhood: &Neighbourhood, rng: &mut Rng) -> Vec<Route> {
        let problem = neighbourhood.problem;
        let near =
            neighbourhood.near(rng.below(problem.spots.len())).iter().map(|&spot| spot as usize);
        let first = rng.below(self.members.len());
        let second = (first + 1 + rng.below(self.members.len() - 1)) % self.members.len();
        let (mut child, donor) = (self.members[first].routes.clone(), &self.members[second].routes);
        let team_of = |routes: &[Route]| {
            let mut teams = vec![0; problem.spots.len()];
            (0..routes.len())
                .for_each(|team| routes[team].spots.iter().for_each(|&spot| teams[spot] = team));
            teams
        };
        let (child_team, donor_team) = (team_of(&child), team_of(donor));
        let wanted = 1 + rng.below(child.len().div_ceil(2));
        let (mut is_given, mut is_replaced) = (vec![false; child.len()], vec![false; child.len()]);
        let givers = near
            .map(|spot| donor_team[spot])
            .filter(|&team| !std::mem::replace(&mut is_given[team], true));
        let mut is_placed = vec![false; problem.spots.len()];
        for giver in givers.take(wanted) {
            let mut overlap = vec![0; child.len()];
            for &spot in &donor[giver].spots {
                overlap[child_team[spot]] += 1;
                is_placed[spot] = true;
            }
            let alike = problem
                .teams()
                .filter(|&team| !is_replaced[team] && problem.teams[team] == problem.teams[giver]);
            let taker = alike.max_by_key(|&team| overlap[team]).unwrap_or(giver);
            (child[taker], is_replaced[taker]) = (donor[giver].clone(), true);
        }
        for (route, _) in child.iter_mut().zip(is_replaced).filter(|(_, is_replaced)| !is_replaced)
        {
            route.spots.retain(|&spot| !is_placed[spot]);
        }
        child.iter().flat_map(|route| &route.spots).for_each(|&spot| is_placed[spot] = true);
        for spot in problem.spots().filter(|&spot| !is_placed[spot]) {
            insert_by_least_detour(neighbourhood, &mut child, spot);
        }
        child
    }
}

fn insert_by_least_detour(neighbourhood: &Neighbourhood, routes: &mut [Route], spot: usize) {
    let (problem, drives) = (neighbourhood.problem, &neighbourhood.drives);
    let (mut least, mut best) = (f64::INFINITY, (0, 0));
    for team in problem.teams().filter(|&team| problem.has_skill(team, spot)) {
        let depot = problem.depot_place(routes[team].depot);
        let mut from = depot;
        for (place, &to) in routes[team].spots.iter().chain([&depot]).enumerate() {
            let detour =
                drives.between(from, spot) + drives.between(spot, to) - drives.between(from, to);
            if detour < least {
                (least, best) = (detour, (team, place));
            }
            from = to;
        }
    }
    routes[best.0].spots.insert(best.1, spot);
}
