//! Takes a few related visits out of the plan.

use super::state::{NONE, State};
use crate::evaluate::incremental::TeamSet;
use crate::rules::SupplyItem;
use crate::solver::anneal::parameters::PARAMETERS;
use crate::solver::anneal::rng::Rng;

/// The outcome of a ruin. It is kept between steps for its buffers.
pub struct Ruin {
    /// Each spot with unassigned visits, after a key to sort by.
    pub spots: Vec<(f64, usize)>,
    pub teams: TeamSet,
}

impl Ruin {
    pub fn new(state: &State) -> Self {
        Self { spots: Vec::with_capacity(state.spots), teams: TeamSet::new(state.teams) }
    }

    /// Leaves the times stale.
    pub fn apply(&mut self, state: &mut State, rng: &mut Rng) {
        self.spots.clear();
        self.teams.clear();
        let seed = pick_spot(state, rng);
        let size = 1 + rng.below(PARAMETERS.ruin.most_spots);
        let kind = rng.fraction();
        if state.totals.changes > 0.5 && rng.chance(PARAMETERS.ruin.changes_chance) {
            self.along_changes(state, rng, size);
        } else if kind < PARAMETERS.ruin.arrows_chance && has_arrows(state, seed) {
            self.along_arrows(state, rng, seed, size);
        } else if kind < PARAMETERS.ruin.feeds_chance && has_feeds(state, seed) {
            self.along_feeds(state, rng, seed, size);
        } else if kind > 1.0 - PARAMETERS.ruin.one_time_chance {
            self.at_one_time(state, rng, seed, size);
        } else {
            self.strings_near(state, rng, seed, size);
        }
        if rng.chance(PARAMETERS.ruin.free_team_chance) {
            self.free_a_team(state, rng);
        }
        self.resize_a_crew(state, rng, seed);
        for &team in self.teams.members() {
            state.choose_depot(team);
        }
    }

    /// One string of visits from each of the routes that pass closest.
    fn strings_near(&mut self, state: &mut State, rng: &mut Rng, seed: usize, size: usize) {
        let longest = 1 + rng.below(size.min(PARAMETERS.ruin.longest_string));
        for &spot in state.neighbourhood.near(seed) {
            let visit = state.sites[spot as usize].first_visit;
            if self.spots.len() >= size {
                break;
            }
            if visit != NONE && (self.teams.insert(state.nodes[visit].team) || longest == 1) {
                self.string_around(state, rng, visit, longest);
            }
        }
    }

    /// Strings that several teams work on at the same time, which lets them trade work.
    fn at_one_time(&mut self, state: &mut State, rng: &mut Rng, seed: usize, size: usize) {
        let longest = 1 + rng.below(size.min(PARAMETERS.ruin.longest_string));
        let (moment, mut visit) = (state.sites[seed].start, Some(state.sites[seed].first_visit));
        for _ in 0..size {
            if let Some(visit) = visit.filter(|&visit| self.teams.insert(state.nodes[visit].team)) {
                self.string_around(state, rng, visit, longest);
            }
            if self.spots.len() >= size {
                break;
            }
            let near = state.neighbourhood.near(seed);
            let other = state.sites[near[rng.below(near.len())] as usize].first_visit;
            let team = if other == NONE { rng.below(state.teams) } else { state.nodes[other].team };
            visit = state
                .route(team)
                .find(|&visit| state.finish_at(visit) > moment)
                .or_else(|| state.route(team).last());
        }
    }

    /// A piece of a tree of arrows, so that a whole chain can shift.
    fn along_arrows(&mut self, state: &mut State, rng: &mut Rng, seed: usize, size: usize) {
        let mut spot = seed;
        for _ in 0..2 * size {
            let visit = state.sites[spot].first_visit;
            if visit != NONE {
                self.string_around(state, rng, visit, 2);
            }
            if self.spots.len() >= size {
                break;
            }
            let arrows = &state.neighbourhood.problem.arrows[spot];
            let linked =
                || arrows.after.iter().chain(&arrows.after_any).copied().chain(arrows.followers());
            spot = linked().nth(rng.below(linked().count())).unwrap_or(seed);
        }
    }

    /// Spots that feed each other, since one of them alone gains little by being earlier.
    fn along_feeds(&mut self, state: &mut State, rng: &mut Rng, seed: usize, size: usize) {
        let supply = &state.neighbourhood.problem.supply;
        let mut item = supply.needed_by[seed][rng.below(supply.needed_by[seed].len())];
        for _ in 0..3 * size {
            let SupplyItem { spots, feeds, fed, .. } = &supply.items[item];
            let spot = spots.get(rng.below(spots.len()));
            if let Some(visit) =
                spot.map(|&it| state.sites[it].first_visit).filter(|&it| it != NONE)
            {
                self.string_around(state, rng, visit, 2);
            }
            if self.spots.len() >= size {
                break;
            }
            let next = feeds.iter().chain(fed).nth(rng.below(feeds.len() + fed.len()));
            item = next.copied().unwrap_or(item);
        }
    }

    /// In a re-plan: a job that was moved, then one that its former team took in its place, and so
    /// on. Such moves can only be taken back together.
    fn along_changes(&mut self, state: &mut State, rng: &mut Rng, size: usize) {
        let Some(stability) = &state.neighbourhood.problem.stability else { return };
        let is_moved = |state: &State, visit: usize| {
            state.nodes[visit].change >= 1.0 && is_own_visit(state, visit)
        };
        let mut team = state
            .subproblem
            .some_team(rng, |team| state.route(team).any(|visit| is_moved(state, visit)));
        while let Some(taker) = team.filter(|_| self.spots.len() < size) {
            self.teams.insert(taker);
            let moved = || state.route(taker).filter(|&visit| is_moved(state, visit));
            let own = || state.route(taker).filter(|&visit| is_own_visit(state, visit));
            let Some(visit) = moved()
                .nth(rng.below(moved().count()))
                .or_else(|| own().nth(rng.below(2 * own().count())))
            else {
                break;
            };
            team = stability.former_teams(state.nodes[visit].site).next();
            self.take(state, visit);
        }
    }

    /// A team with nothing left can go and help anywhere.
    fn free_a_team(&mut self, state: &mut State, rng: &mut Rng) {
        let drawn = (0..4).map(|_| state.subproblem.any_team(rng));
        let team = drawn.min_by(|&a, &b| state.end(a).total_cmp(&state.end(b))).unwrap_or(0);
        if state.route(team).nth(8).is_none() {
            self.teams.insert(team);
            let kept = state
                .route(team)
                .take_while(|&visit| state.nodes[visit].is_fixed)
                .last()
                .unwrap_or(team);
            while is_own_visit(state, state.nodes[kept].next) {
                self.take(state, state.nodes[kept].next);
            }
        }
    }

    fn string_around(
        &mut self,
        state: &mut State,
        rng: &mut Rng,
        mut visit: usize,
        longest: usize,
    ) {
        let length = 1 + rng.below(longest);
        for _ in 0..rng.below(length) {
            let previous = state.nodes[visit].previous;
            visit = if is_own_visit(state, previous) { previous } else { visit };
        }
        for _ in 0..length {
            if !is_own_visit(state, visit) {
                break;
            }
            let (spot, next) = (state.nodes[visit].site, state.nodes[visit].next);
            self.take(state, visit);
            if state.sites[spot].first_visit != NONE
                && rng.chance(PARAMETERS.ruin.whole_crew_chance)
            {
                self.take_crew(state, spot);
            }
            visit = next;
        }
    }

    fn take(&mut self, state: &mut State, visit: usize) {
        self.note(state, state.nodes[visit].site);
        self.teams.insert(state.nodes[visit].team);
        state.unassign(visit);
    }

    fn take_crew(&mut self, state: &mut State, spot: usize) {
        let movable =
            |state: &State| state.visits_to(spot).find(|&visit| !state.nodes[visit].is_fixed);
        while let Some(visit) = movable(state) {
            self.take(state, visit);
        }
    }

    fn note(&mut self, state: &State, spot: usize) {
        if state.sites[spot].unassigned == 0 {
            self.spots.push((state.sites[spot].start, spot));
        }
    }

    /// Now and then offers one more place in a crew, on a spot of the ruined routes.
    fn resize_a_crew(&mut self, state: &mut State, rng: &mut Rng, seed: usize) {
        let neighbourhood = state.neighbourhood;
        if neighbourhood.shareable.is_empty() || !rng.chance(PARAMETERS.ruin.helper_chance) {
            return;
        }
        let ruined = self.spots.get(rng.below(self.spots.len())).map_or(seed, |&(_, spot)| spot);
        let has_room = |spot: usize| {
            state.subproblem.has_spot(spot)
                && state.visits_to(spot).count() + state.sites[spot].unassigned
                    < neighbourhood.most_teams[spot]
        };
        let nearby = (0..4).map(|_| rng.early(neighbourhood.near(ruined)) as usize);
        let work = |spot: &usize| neighbourhood.problem.spots[*spot].work;
        let longest = nearby
            .chain([ruined])
            .filter(|&spot| has_room(spot))
            .max_by(|a, b| work(a).total_cmp(&work(b)));
        if let Some(spot) = longest {
            self.note(state, spot);
            state.add_unassigned(spot, 1);
        }
    }
}

fn is_own_visit(state: &State, node: usize) -> bool {
    state.is_visit(node)
        && !state.nodes[node].is_fixed
        && state.subproblem.has_spot(state.nodes[node].site)
}

fn has_arrows(state: &State, spot: usize) -> bool {
    let arrows = &state.neighbourhood.problem.arrows[spot];
    !arrows.allow(|_| false) || arrows.followers().next().is_some()
}

fn has_feeds(state: &State, spot: usize) -> bool {
    let supply = &state.problem.supply;
    let is_linked = |&item: &usize| {
        let SupplyItem { spots, feeds, fed, .. } = &supply.items[item];
        spots.len() + feeds.len() + fed.len() > 1
    };
    state.supply.is_used() && supply.needed_by[spot].iter().any(is_linked)
}

/// Any spot, but often one of a team that ends late.
pub fn pick_spot(state: &State, rng: &mut Rng) -> usize {
    let any = state.subproblem.any_spot(rng);
    if state.totals.overshoot <= 1e-9
        || state.costs.overshoot == 0.0
        || !rng.chance(PARAMETERS.ruin.late_team_chance)
    {
        return any;
    }
    let late = state.subproblem.some_team(rng, |team| state.end(team) > state.costs.aim);
    let visit = late.and_then(|team| state.route(team).nth(rng.below(state.route(team).count())));
    visit
        .map(|visit| state.nodes[visit].site)
        .filter(|&spot| state.subproblem.has_spot(spot))
        .unwrap_or(any)
}
