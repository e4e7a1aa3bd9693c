//! String removal and greedy reinsertion, after Christiaens and Vanden Berghe, "Slack Induction by
//! String Removals for Vehicle Routing Problems".

use super::state::{Link, OUT, State};
use crate::evaluate::Segment;
use crate::evaluate::incremental::TeamSet;
use crate::solver::anneal::parameters::PARAMETERS;
use crate::solver::anneal::rng::Rng;

pub struct Strings {
    /// After a key to sort by.
    removed: Vec<(f64, usize)>,
    /// The nodes after which a string was cut out.
    gaps: Vec<usize>,
    touched: TeamSet,
    old_links: Vec<(usize, Link)>,
    old_loads: Vec<Segment>,
}

impl Strings {
    pub fn new(state: &State) -> Self {
        let touched = TeamSet::new(state.teams());
        Self {
            removed: Vec::new(),
            gaps: Vec::new(),
            touched,
            old_links: Vec::new(),
            old_loads: Vec::new(),
        }
    }

    /// Returns whether the plan changed.
    pub fn step(&mut self, state: &mut State, rng: &mut Rng, allowance: f64) -> bool {
        self.ruin(state, rng);
        let change_of =
            |&team: &usize| state.cost_of(team, &state.loads[team]) - state.team_costs[team];
        let mut change: f64 = self.touched.members().iter().map(change_of).sum();
        self.sort_removed(state, rng);
        for index in 0..self.removed.len() {
            let (_, spot) = self.removed[index];
            let (cost, after) = self.cheapest_place(state, rng, spot);
            change += cost;
            if change > allowance {
                break;
            }
            self.insert(state, spot, after);
        }
        // Often the very same routes come back, and their rows are still right.
        let is_kept =
            change <= allowance && (change.abs() > 1e-9 * state.costs.unit || rng.chance(0.1));
        if is_kept {
            self.touched.members().iter().for_each(|&team| state.refresh(team));
        } else {
            self.old_links.iter().rev().for_each(|&(node, link)| state.links[node] = link);
            self.touched
                .members()
                .iter()
                .zip(&self.old_loads)
                .for_each(|(&team, &load)| state.loads[team] = load);
        }
        self.touched.clear();
        self.old_links.clear();
        self.old_loads.clear();
        is_kept
    }

    fn ruin(&mut self, state: &mut State, rng: &mut Rng) {
        self.removed.clear();
        self.gaps.clear();
        let size = 2 + rng.below(PARAMETERS.strings.most_spots);
        let longest = 1 + rng.below(size.min(PARAMETERS.strings.longest_string));
        let mut seed = super::pick_spot(state, rng);
        let near = state.neighbourhood.near(seed);
        // Taking only some of the routes nearby lets teams that are further apart trade work.
        let skip = if rng.chance(PARAMETERS.strings.scatter_chance) {
            PARAMETERS.strings.scatter_share
        } else {
            0.0
        };
        for &spot in near {
            if !state.subproblem.has_spot(spot as usize) {
                continue;
            }
            let team = state.links[spot as usize].team;
            let is_long = team != OUT && state.loads[team].visits > 2 * longest;
            if team != OUT
                && (is_long || !self.touched.contains(team))
                && (spot as usize == seed || !rng.chance(skip))
            {
                self.cut_string(state, rng, spot as usize, longest);
            }
            if self.removed.len() >= size {
                break;
            }
        }
        // A second cut elsewhere lets a route give up in one place what it takes on in another.
        if rng.chance(PARAMETERS.strings.free_team_chance) {
            // A team with nothing left can go and help anywhere.
            let drawn = (0..6).map(|_| state.subproblem.any_team(rng));
            let head = state.spots
                + drawn
                    .min_by(|&a, &b| state.team_costs[a].total_cmp(&state.team_costs[b]))
                    .unwrap_or(0);
            let is_short = state.loads[head - state.spots].visits <= 10;
            while is_short && state.links[head].next != head {
                self.remove(state, state.links[head].next);
            }
        } else if rng.chance(PARAMETERS.strings.second_cut_chance) {
            let row = &state.rows[self.touched.members()[rng.below(self.touched.members().len())]];
            seed = row[rng.below(row.len() - 1)].spot;
            if state.links[seed].team != OUT {
                self.cut_string(state, rng, seed, longest);
            }
        }
    }

    fn cut_string(&mut self, state: &mut State, rng: &mut Rng, mut spot: usize, longest: usize) {
        let length = 1 + rng.below(longest);
        let spared = if length > 1 && rng.chance(PARAMETERS.strings.split_chance) {
            1 + rng.below(3)
        } else {
            0
        };
        for _ in 0..rng.below(length + spared) {
            let previous = state.links[spot].previous;
            spot = if previous < state.spots { previous } else { spot };
        }
        self.gaps.push(state.links[spot].previous);
        let split = 1 + rng.below(length - 1);
        for index in 0..length + spared {
            if spot >= state.spots {
                break;
            }
            let next = state.links[spot].next;
            if !(split..split + spared).contains(&index) {
                self.remove(state, spot);
            }
            spot = next;
        }
    }

    fn sort_removed(&mut self, state: &State, rng: &mut Rng) {
        let order = rng.below(11);
        let depot = state.spots + self.touched.members()[0];
        for (key, spot) in &mut self.removed {
            let work = state.neighbourhood.problem.spots[*spot].work;
            *key = match order {
                0..4 if state.neighbourhood.mean_work > 0.0 => -work,
                8 | 9 => -state.leg(depot, *spot),
                10 => state.leg(depot, *spot),
                _ => rng.fraction(),
            };
        }
        self.removed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// The cost, and the node to go after.
    fn cheapest_place(&self, state: &mut State, rng: &mut Rng, spot: usize) -> (f64, usize) {
        let (problem, mut tried) = (state.neighbourhood.problem, 0);
        let work = problem.spots[spot].work;
        let drives = state.neighbourhood.drives.around(spot);
        let mut best = (f64::INFINITY, OUT);
        let per_minute = state.costs.busy + state.costs.travel;
        let mut consider = |after: usize| {
            let Link { next, team, leg, .. } = state.links[after];
            let there =
                if after < state.spots { drives.from(after) } else { state.leg(after, spot) };
            let detour = there
                + if next < state.spots { drives.to(next) } else { state.leg(spot, next) }
                - leg;
            tried += 1;
            if per_minute * detour < best.0
                && state.subproblem.has_team(team)
                && problem.has_skill(team, spot)
            {
                let old = &state.loads[team];
                let new = Segment {
                    driving: old.driving + detour,
                    work: old.work + work,
                    visits: old.visits + 1,
                    latency: (),
                };
                let cost = state.cost_of(team, &new) - state.cost_of(team, old);
                if cost < best.0 && !rng.chance(PARAMETERS.strings.blink_chance) {
                    best = (cost, after);
                }
            }
        };
        let is_in = |node: &usize| state.links[*node].team != OUT;
        let near = state.neighbourhood.near(spot).iter().map(|&other| other as usize).filter(is_in);
        for other in near.take(PARAMETERS.strings.neighbours) {
            consider(other);
            consider(state.links[other].previous);
        }
        self.gaps.iter().copied().filter(is_in).for_each(&mut consider);
        let mut at_depot = |team: usize| {
            consider(state.spots + team);
            consider(state.links[state.spots + team].previous);
        };
        if state.teams() <= PARAMETERS.strings.few_teams {
            (0..state.teams()).for_each(at_depot);
        } else {
            self.touched.members().iter().copied().for_each(&mut at_depot);
            // Any team, so that idle ones are found too.
            at_depot((spot + state.evaluations as usize) % state.teams());
        }
        state.evaluations += tried;
        best
    }

    fn edit<'s>(&mut self, state: &'s mut State, node: usize) -> &'s mut Link {
        self.old_links.push((node, state.links[node]));
        &mut state.links[node]
    }

    fn touch(&mut self, state: &State, team: usize) {
        if self.touched.insert(team) {
            self.old_loads.push(state.loads[team]);
        }
    }

    fn connect(&mut self, state: &mut State, from: usize, to: usize) {
        let (leg, Link { team, leg: old_leg, .. }) = (state.leg(from, to), state.links[from]);
        let link = self.edit(state, from);
        (link.next, link.leg) = (to, leg);
        self.edit(state, to).previous = from;
        state.loads[team].driving += leg - old_leg;
    }

    fn remove(&mut self, state: &mut State, spot: usize) {
        let Link { previous, next, team, leg } = state.links[spot];
        self.touch(state, team);
        self.connect(state, previous, next);
        self.edit(state, spot).team = OUT;
        let load = &mut state.loads[team];
        load.driving -= leg;
        load.work -= state.neighbourhood.problem.spots[spot].work;
        load.visits -= 1;
        self.removed.push((0.0, spot));
    }

    fn insert(&mut self, state: &mut State, spot: usize, after: usize) {
        let Link { next, team, .. } = state.links[after];
        self.touch(state, team);
        *self.edit(state, spot) = Link { team, ..Link::default() };
        self.connect(state, after, spot);
        self.connect(state, spot, next);
        state.loads[team].work += state.neighbourhood.problem.spots[spot].work;
        state.loads[team].visits += 1;
    }
}
