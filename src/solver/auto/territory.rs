//! The part of a plan that one thread may change, so that several can work on one plan at once.

use super::dice::Dice;
use super::terrain::Terrain;
use crate::problem::Route;

#[derive(Clone)]
pub struct Territory {
    /// Never empty.
    pub teams: Vec<usize>,
    /// The spots that only these teams visit.
    pub spots: Vec<usize>,
    has_team: Vec<bool>,
    has_spot: Vec<bool>,
}

impl Territory {
    pub fn whole(terrain: &Terrain) -> Self {
        Self::of(terrain, terrain.problem.teams().collect(), &[])
    }

    /// `count` territories of neighbouring teams, with other borders each time.
    pub fn divide(terrain: &Terrain, routes: &[Route], count: usize, dice: &mut Dice) -> Vec<Self> {
        let anchor = |route: &Route| {
            let any = dice.below(terrain.problem.spots.len());
            route.spots.get(dice.below(route.spots.len())).copied().unwrap_or(any)
        };
        let mut teams: Vec<(usize, usize)> = routes.iter().map(anchor).enumerate().collect();
        let (mut pending, mut territories) = (vec![(&mut teams[..], count)], Vec::new());
        while let Some((teams, count)) = pending.pop() {
            if count == 1 {
                territories.push(Self::of(
                    terrain,
                    teams.iter().map(|&(team, _)| team).collect(),
                    routes,
                ));
                continue;
            }
            let [one, other] =
                [(); 2].map(|()| terrain.drives.around(teams[dice.below(teams.len())].1));
            let side = |&(_, spot): &(usize, usize)| one.to(spot) - other.to(spot);
            teams.sort_by(|a, b| side(a).total_cmp(&side(b)));
            let (near, far) = teams.split_at_mut(teams.len() * (count / 2) / count);
            pending.extend([(near, count / 2), (far, count - count / 2)]);
        }
        territories
    }

    fn of(terrain: &Terrain, teams: Vec<usize>, routes: &[Route]) -> Self {
        let problem = terrain.problem;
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
    pub fn any_team(&self, dice: &mut Dice) -> usize {
        self.teams[dice.below(self.teams.len())]
    }

    /// There must be one.
    #[inline]
    pub fn any_spot(&self, dice: &mut Dice) -> usize {
        self.spots[dice.below(self.spots.len())]
    }

    /// The first of its teams that passes the test, counting round from a random one.
    #[inline]
    pub fn some_team(&self, dice: &mut Dice, test: impl Fn(usize) -> bool) -> Option<usize> {
        let (before, from) = self.teams.split_at(dice.below(self.teams.len()));
        from.iter().chain(before).copied().find(|&team| test(team))
    }
}
