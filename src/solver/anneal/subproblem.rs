//! The part of a plan that one thread may change, so that several can work on one plan at once.

use super::neighbourhood::Neighbourhood;
use super::rng::Rng;
use crate::problem::Route;

#[derive(Clone)]
pub struct Subproblem {
    /// Never empty.
    pub teams: Vec<usize>,
    /// The spots that only these teams visit.
    pub spots: Vec<usize>,
    has_team: Vec<bool>,
    has_spot: Vec<bool>,
}

impl Subproblem {
    pub fn whole(neighbourhood: &Neighbourhood) -> Self {
        Self::of(neighbourhood, neighbourhood.problem.teams().collect(), &[])
    }

    /// `count` subproblems of neighbouring teams, with other borders each time.
    pub fn divide(
        neighbourhood: &Neighbourhood,
        routes: &[Route],
        count: usize,
        rng: &mut Rng,
    ) -> Vec<Self> {
        let anchor = |route: &Route| {
            let any = rng.below(neighbourhood.problem.spots.len());
            route.spots.get(rng.below(route.spots.len())).copied().unwrap_or(any)
        };
        let mut teams: Vec<(usize, usize)> = routes.iter().map(anchor).enumerate().collect();
        let (mut pending, mut subproblems) = (vec![(&mut teams[..], count)], Vec::new());
        while let Some((teams, count)) = pending.pop() {
            if count == 1 {
                subproblems.push(Self::of(
                    neighbourhood,
                    teams.iter().map(|&(team, _)| team).collect(),
                    routes,
                ));
                continue;
            }
            let [one, other] =
                [(); 2].map(|()| neighbourhood.drives.around(teams[rng.below(teams.len())].1));
            let side = |&(_, spot): &(usize, usize)| one.to(spot) - other.to(spot);
            teams.sort_by(|a, b| side(a).total_cmp(&side(b)));
            let (near, far) = teams.split_at_mut(teams.len() * (count / 2) / count);
            pending.extend([(near, count / 2), (far, count - count / 2)]);
        }
        subproblems
    }

    fn of(neighbourhood: &Neighbourhood, teams: Vec<usize>, routes: &[Route]) -> Self {
        let problem = neighbourhood.problem;
        let (mut has_team, mut has_spot) =
            (vec![false; problem.teams.len()], vec![true; problem.spots.len()]);
        teams.iter().for_each(|&team| has_team[team] = true);
        let others = routes.iter().zip(&has_team).filter(|&(_, &is_own)| !is_own);
        others.flat_map(|(route, _)| &route.spots).for_each(|&spot| has_spot[spot] = false);
        Self {
            teams,
            spots: problem.spots().filter(|&spot| has_spot[spot]).collect(),
            has_team,
            has_spot,
        }
    }

    #[inline]
    pub fn has_team(&self, team: usize) -> bool {
        self.has_team[team]
    }

    #[inline]
    pub fn has_spot(&self, spot: usize) -> bool {
        self.has_spot[spot]
    }

    #[inline]
    pub fn any_team(&self, rng: &mut Rng) -> usize {
        self.teams[rng.below(self.teams.len())]
    }

    /// There must be one.
    #[inline]
    pub fn any_spot(&self, rng: &mut Rng) -> usize {
        self.spots[rng.below(self.spots.len())]
    }

    /// The first of its teams that passes the test, counting round from a random one.
    #[inline]
    pub fn some_team(&self, rng: &mut Rng, test: impl Fn(usize) -> bool) -> Option<usize> {
        let (before, from) = self.teams.split_at(rng.below(self.teams.len()));
        from.iter().chain(before).copied().find(|&team| test(team))
    }
}
