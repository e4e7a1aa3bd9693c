//! Fills the vacancies of a ruin one by one, each where it costs least.

use super::ruin::Ruin;
use super::state::{NONE, State};
use super::survey::{Shortlist, Vacancy, survey};
use crate::evaluate::incremental::TeamSet;
use crate::solver::auto::dice::Dice;

/// With no more teams than this, all are considered for every spot.
const FEW_TEAMS: usize = 10;
const SHRINK_CHANCE: f64 = 0.5;
/// Otherwise, the teams of so many of the nearest spots are.
const NEIGHBOURS: usize = 8;

pub struct Rebuild {
    considered: TeamSet,
}

impl Rebuild {
    pub fn new(state: &State) -> Self {
        Self { considered: TeamSet::new(state.teams) }
    }

    /// Fails as soon as the cost is sure to end above `limit`.
    pub fn run(&mut self, state: &mut State, ruin: &mut Ruin, dice: &mut Dice, limit: f64) -> bool {
        sort_spots(state, ruin, dice);
        for &(_, spot) in &ruin.spots {
            // While other spots are out there is time to spare, and a helper never seems worth its
            // drive. So crews mostly keep their size.
            let may_shrink = dice.chance(SHRINK_CHANCE);
            while state.sites[spot].vacancies > 0 {
                let shortlist = self.shortlist(state, &ruin.teams, spot, dice, limit);
                let is_manned = state.sites[spot].first_visit != NONE && state.keeps_pin(spot);
                let filled = fill(state, spot, &shortlist, is_manned && may_shrink, limit)
                    || (is_manned && !may_shrink && close_vacancy(state, spot, limit));
                if !filled {
                    return false;
                }
            }
        }
        true
    }

    fn shortlist(
        &mut self,
        state: &State,
        ruined: &TeamSet,
        spot: usize,
        dice: &mut Dice,
        limit: f64,
    ) -> Shortlist {
        let (vacancy, mut shortlist) =
            (Vacancy::at(state, spot), Shortlist::new(dice, limit - state.cost()));
        if !state.has_unused_node() {
            return shortlist;
        }
        self.considered.clear();
        let mut consider = |team: usize, least_delay: f64| {
            let (guide, end) = (&state.costs, state.end(team));
            let has_time = || {
                guide.of_team(team, least_delay, end + least_delay) - guide.of_team(team, 0.0, end)
                    < shortlist.least()
            };
            if self.considered.insert(team) && has_time() && state.may_visit(team, spot) {
                survey(state, &vacancy, team, &mut shortlist);
            }
        };
        ruined.members().iter().for_each(|&team| consider(team, 0.0));
        let stability = state.terrain.problem.stability.iter();
        stability
            .flat_map(|stability| stability.former_teams(spot))
            .for_each(|team| consider(team, 0.0));
        // The other teams have hardly any waiting to soak the work up.
        let site = &state.sites[spot];
        let least_delay = 0.8 * (site.finish - site.start) * dice.fraction().sqrt();
        if state.teams <= FEW_TEAMS {
            (0..state.teams).for_each(|team| consider(team, least_delay));
        } else {
            let visits = state
                .terrain
                .near(spot)
                .iter()
                .map(|&other| state.sites[other as usize].first_visit);
            let nearby = visits.filter(|&visit| visit != NONE).map(|visit| state.nodes[visit].team);
            nearby
                .take(NEIGHBOURS)
                .chain([state.territory.any_team(dice)])
                .for_each(|team| consider(team, least_delay));
        }
        shortlist
    }
}

/// The keys come in as the old starts.
fn sort_spots(state: &State, ruin: &mut Ruin, dice: &mut Dice) {
    let jobs = &state.terrain.problem.spots;
    let order = dice.fraction();
    for (key, spot) in &mut ruin.spots {
        let job = &jobs[*spot];
        *key = match order {
            _ if order < 0.25 => *key,
            _ if order < 0.5 && state.terrain.mean_work > 0.0 => {
                -job.work * (1.0 + 0.5 * dice.fraction())
            }
            _ if order > 0.8 && state.costs.wait + state.costs.unrestored > 0.0 => {
                -job.customers * (1.0 + 0.5 * dice.fraction())
            }
            _ => dice.fraction(),
        };
    }
    ruin.spots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
}

fn close_vacancy(state: &mut State, spot: usize, limit: f64) -> bool {
    state.change_vacancies(spot, -1);
    state.settle(limit, NONE)
}

fn insert(state: &mut State, spot: usize, after: usize, limit: f64) -> bool {
    let team = state.nodes[after].team;
    state.fill_vacancy(spot, after);
    // Another depot, or a road that opens later, can rightly change what leads to the spot.
    let changes_the_past = state.choose_depot(team) || state.terrain.problem.blockages.is_some();
    state.settle(limit, if changes_the_past { NONE } else { spot })
}

/// Tries the shortlist for real, until the next estimate is no better than the best so far.
fn fill(
    state: &mut State,
    spot: usize,
    shortlist: &Shortlist,
    may_close: bool,
    limit: f64,
) -> bool {
    let (mark, before) = (state.mark(), state.cost());
    let (mut least, mut best) = (limit, None);
    if may_close {
        if close_vacancy(state, spot, least) {
            (least, best) = (state.cost(), Some(NONE));
        }
        state.go_back(&mark);
    }
    let places = shortlist.places();

    for (rank, &(estimate, after)) in places.iter().enumerate() {
        if before + estimate > least {
            break;
        }
        if insert(state, spot, after, least) {
            (least, best) = (state.cost(), Some(after));
            if places
                .get(rank + 1)
                .is_none_or(|&(next, _)| before + next >= least - 1e-7 * state.costs.unit)
            {
                return true;
            }
        }
        state.go_back(&mark);
    }
    match best {
        Some(NONE) => close_vacancy(state, spot, limit),
        Some(after) => insert(state, spot, after, limit),
        None => false,
    }
}
