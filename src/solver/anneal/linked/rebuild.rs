//! Assigns the visits that a ruin took out one by one, each where it costs least.

use super::delay_cost::DelayCost;
use super::insertion::{Candidates, UnassignedVisit, offer_places, shifts};
use super::ruin::Ruin;
use super::state::{NONE, State};
use crate::evaluate::incremental::TeamSet;
use crate::solver::anneal::parameters::PARAMETERS;
use crate::solver::anneal::rng::Rng;

pub struct Rebuild {
    considered: TeamSet,
    delay_cost: DelayCost,
    stops: Vec<shifts::Stop>,
}

impl Rebuild {
    pub fn new(state: &State) -> Self {
        Self {
            considered: TeamSet::new(state.teams),
            delay_cost: DelayCost::default(),
            stops: Vec::new(),
        }
    }

    /// Fails as soon as the cost is sure to end above `limit`.
    pub fn run(&mut self, state: &mut State, ruin: &mut Ruin, rng: &mut Rng, limit: f64) -> bool {
        sort_spots(state, ruin, rng);
        for &(_, spot) in &ruin.spots {
            // While other spots are out there is time to spare, and a helper never seems worth its
            // drive. So crews mostly keep their size.
            let may_shrink = rng.chance(PARAMETERS.rebuild.shrink_chance);
            while state.sites[spot].unassigned > 0 {
                if state.supply.is_used() {
                    self.delay_cost.measure(state, spot);
                }
                let candidates = self.candidates(state, &ruin.teams, spot, rng, limit);
                let has_team = state.sites[spot].first_visit != NONE && state.keeps_pin(spot);
                let filled = fill(state, spot, &candidates, has_team && may_shrink, limit)
                    || (has_team && !may_shrink && drop_unassigned(state, spot, limit));
                if !filled {
                    return false;
                }
            }
        }
        true
    }

    fn candidates(
        &mut self,
        state: &State,
        ruined: &TeamSet,
        spot: usize,
        rng: &mut Rng,
        limit: f64,
    ) -> Candidates {
        let (unassigned, mut candidates) = (
            UnassignedVisit::at(state, spot, &self.delay_cost),
            Candidates::new(rng, limit - state.cost()),
        );
        if !state.has_unused_node() {
            return candidates;
        }
        self.considered.clear();
        let mut consider = |team: usize, least_delay: f64| {
            let (costs, end) = (&state.costs, state.end(team));
            let has_time = || {
                costs.of_team(team, least_delay, end + least_delay) - costs.of_team(team, 0.0, end)
                    < candidates.least()
            };
            if self.considered.insert(team) && has_time() && state.may_visit(team, spot) {
                match state.shifts.is_used() {
                    true => shifts::offer_places(
                        state,
                        &unassigned,
                        team,
                        (&mut candidates, &mut self.stops),
                    ),
                    false => offer_places(state, &unassigned, team, &mut candidates),
                }
            }
        };
        ruined.members().iter().for_each(|&team| consider(team, 0.0));
        let stability = state.neighbourhood.problem.stability.iter();
        stability
            .flat_map(|stability| stability.former_teams(spot))
            .for_each(|team| consider(team, 0.0));
        // The other teams have hardly any waiting to soak the work up.
        let site = &state.sites[spot];
        let least_delay = 0.8 * (site.finish - site.start) * rng.fraction().sqrt();
        if state.teams <= PARAMETERS.rebuild.few_teams {
            (0..state.teams).for_each(|team| consider(team, least_delay));
        } else {
            let visits = state
                .neighbourhood
                .near(spot)
                .iter()
                .map(|&other| state.sites[other as usize].first_visit);
            let nearby = visits.filter(|&visit| visit != NONE).map(|visit| state.nodes[visit].team);
            nearby
                .take(PARAMETERS.rebuild.neighbours)
                .chain([state.subproblem.any_team(rng)])
                .for_each(|team| consider(team, least_delay));
        }
        candidates
    }
}

/// The keys come in as the old starts.
fn sort_spots(state: &State, ruin: &mut Ruin, rng: &mut Rng) {
    let jobs = &state.neighbourhood.problem.spots;
    let order = rng.fraction();
    for (key, spot) in &mut ruin.spots {
        let job = &jobs[*spot];
        *key = match order {
            _ if order < 0.25 => *key,
            _ if order < 0.5 && state.neighbourhood.mean_work > 0.0 => {
                -job.work * (1.0 + 0.5 * rng.fraction())
            }
            _ if order > 0.8 && state.costs.wait + state.costs.unrestored > 0.0 => {
                -state.neighbourhood.weights[*spot] * (1.0 + 0.5 * rng.fraction())
            }
            _ => rng.fraction(),
        };
    }
    ruin.spots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
}

fn drop_unassigned(state: &mut State, spot: usize, limit: f64) -> bool {
    state.add_unassigned(spot, -1);
    state.propagate(limit, NONE)
}

fn insert(state: &mut State, spot: usize, after: usize, limit: f64) -> bool {
    let team = state.nodes[after].team;
    state.assign(spot, after);
    // Another depot, or a road that opens later, can rightly change what leads to the spot.
    let changes_the_past =
        state.choose_depot(team) || state.neighbourhood.problem.blockages.is_some();
    state.propagate(limit, if changes_the_past { NONE } else { spot })
}

/// Tries the shortlist for real, until the next estimate is no better than the best so far.
fn fill(
    state: &mut State,
    spot: usize,
    candidates: &Candidates,
    may_close: bool,
    limit: f64,
) -> bool {
    let (mark, before) = (state.mark(), state.cost());
    let (mut least, mut best) = (limit, None);
    if may_close {
        if drop_unassigned(state, spot, least) {
            (least, best) = (state.cost(), Some(NONE));
        }
        state.roll_back(&mark);
    }
    let places = candidates.places();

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
        state.roll_back(&mark);
    }
    match best {
        Some(NONE) => drop_unassigned(state, spot, limit),
        Some(after) => insert(state, spot, after, limit),
        None => false,
    }
}
