//! Islands, and the rule of the last stretch.
//!
//! The *core* of a connected network is its largest part that public roads alone hold together.
//! All else, public roads behind a gate included, is *fringe*. A drive may cross fringe, then core,
//! then fringe, and so never takes a short cut through a farm.

use super::edges::metres;
use super::{Edge, Graph, Link, Links, NEVER};
use crate::travel::roads::profile::SnapRule;

/// A part of the map with this many metres of lanes is a place of its own, and no mapping error.
const LARGE_ISLAND_METRES: f64 = 50_000.0;
const MOST_FRAGMENT_EDGES: usize = 64;
const NONE: u32 = u32::MAX;

pub fn mark_and_layer(graph: &mut Graph) {
    let backward = graph.turns.reversed();
    // Ferries and pedestrian streets join roads, but make no part of the map larger.
    let counted = |(number, edge): (u32, &Edge)| match edge.snap_rule {
        SnapRule::Never => 0.0,
        _ => metres(graph.line(number)),
    };
    let lengths: Vec<f64> = (0..).zip(&graph.edges).map(counted).collect();
    let is_open = |state| graph.millis(graph.lane_of(state)) != NEVER;
    let is_public = |state| is_open(state) && !graph.edge_of(graph.lane_of(state)).is_last_stretch;
    let whole = Components::new([&graph.turns, &backward], &lengths, is_open);
    let public = Components::new([&graph.turns, &backward], &lengths, is_public);
    let largest = whole.metres.iter().copied().fold(0.0, f64::max);
    let total: f64 = (0..graph.lanes())
        .filter(|&lane| is_open(lane))
        .map(|lane| lengths[lane as usize / 2])
        .sum();
    // A fragment of a map, such as one junction of one-way streets, has no main part to prefer.
    let is_fragment = graph.edges.len() <= MOST_FRAGMENT_EDGES && 2.0 * largest <= total + 1.0;
    let is_core: Vec<bool> = if is_fragment {
        (0..graph.states()).map(is_public).collect()
    } else {
        core(&whole, &public)
    };
    for (index, edge) in graph.edges.iter_mut().enumerate() {
        let lanes = [2 * index, 2 * index + 1];
        let is_large = |&lane: &usize| whole.metres_at(lane) >= largest.min(LARGE_ISLAND_METRES);
        edge.is_connected = is_fragment || lanes.iter().any(is_large);
        edge.is_last_stretch = !lanes.iter().any(|&lane| is_core[lane]);
    }
    add_last_stretches(graph, &is_core);
}

fn core(whole: &Components, public: &Components) -> Vec<bool> {
    let states = 0..whole.of_state.len();
    let mut best = vec![(0.0, NONE); whole.metres.len()];
    for state in states.clone().filter(|&state| public.of_state[state] != NONE) {
        let best = &mut best[whole.of_state[state] as usize];
        if public.metres_at(state) > best.0 {
            *best = (public.metres_at(state), public.of_state[state]);
        }
    }
    let is_best = |state: usize| best[whole.of_state[state] as usize].1 == public.of_state[state];
    states.map(|state| public.of_state[state] != NONE && is_best(state)).collect()
}

/// Gives each fringe state a copy for use after the core, from which no turn leads back to it.
fn add_last_stretches(graph: &mut Graph, is_core: &[bool]) {
    let states = graph.states();
    let is_fringe =
        |&state: &u32| !is_core[state as usize] && graph.millis(graph.lane_of(state)) != NEVER;
    let fringe: Vec<u32> = (0..states).filter(is_fringe).collect();
    let mut copies_of = vec![NONE; states as usize];
    fringe.iter().zip(states..).for_each(|(&state, copy)| copies_of[state as usize] = copy);
    let to_copy = |link: &Link| {
        Some(copies_of[link.to() as usize])
            .filter(|&copy| copy != NONE)
            .map(|copy| link.redirected(copy))
    };
    let mut turns = Links::default();
    for state in 0..states {
        let redirect =
            |link: &Link| to_copy(link).filter(|_| is_core[state as usize]).unwrap_or(*link);
        turns.push(graph.turns.of(state).iter().map(redirect));
    }
    fringe.iter().for_each(|&state| turns.push(graph.turns.of(state).iter().filter_map(to_copy)));
    let lanes: Vec<u32> = fringe.iter().map(|&state| graph.lane_of(state)).collect();
    graph.copies.extend(lanes);
    graph.turns = turns;
}

/// Strongly connected components, by Kosaraju's two searches.
struct Components {
    /// `NONE` for the states that are left out.
    of_state: Vec<u32>,
    metres: Vec<f64>,
}

impl Components {
    fn new(
        [forward, backward]: [&Links; 2],
        edge_metres: &[f64],
        is_included: impl Fn(u32) -> bool,
    ) -> Self {
        let included: Vec<bool> = (0..forward.lists()).map(is_included).collect();
        let (mut of_state, mut metres) = (vec![NONE; included.len()], Vec::new());
        let mut open = Vec::new();
        for root in finishing_order(forward, &included).into_iter().rev() {
            if of_state[root as usize] != NONE {
                continue;
            }
            let (component, mut length, mut has_cycle) = (metres.len() as u32, 0.0, false);
            open.push(root);
            while let Some(state) = open.pop() {
                if included[state as usize] && of_state[state as usize] == NONE {
                    of_state[state as usize] = component;
                    length += edge_metres.get(state as usize / 2).unwrap_or(&0.0);
                    has_cycle |=
                        backward.of(state).iter().any(|link| link.to() == root) || state != root;
                    open.extend(backward.of(state).iter().map(|link| link.to()));
                }
            }
            // A lone one-way lane cannot be both reached and left, however long it is.
            metres.push(if has_cycle { length } else { 0.0 });
        }
        Self { of_state, metres }
    }

    fn metres_at(&self, state: usize) -> f64 {
        self.metres.get(self.of_state[state] as usize).copied().unwrap_or(0.0)
    }
}

fn finishing_order(links: &Links, included: &[bool]) -> Vec<u32> {
    let (mut is_new, mut order, mut trail) = (included.to_vec(), Vec::new(), Vec::new());
    for root in 0..links.lists() {
        if std::mem::take(&mut is_new[root as usize]) {
            trail.push((root, links.of(root).iter()));
        }
        while let Some((state, rest)) = trail.last_mut() {
            match rest.find(|link| std::mem::take(&mut is_new[link.to() as usize])) {
                Some(link) => trail.push((link.to(), links.of(link.to()).iter())),
                None => {
                    order.push(*state);
                    trail.pop();
                }
            }
        }
    }
    order
}
