//! A smaller graph with the same times between the places, which speeds up many searches.
//!
//! Round by round, states that pass no place are contracted: replaced by links from their predecessors to their
//! successors, as long as that adds few links. Dead ends vanish and long roads become one link.

use super::dijkstra::{Endpoint, Turns, WeightedGraph};
use super::graph::{Millis, NEVER};

/// How many links the contraction of one state may add.
const MOST_ADDED: usize = 1;

#[derive(Default)]
pub struct Shortcuts {
    pub state_millis: Vec<Millis>,
    /// Where the links of each state end.
    ends: Vec<u32>,
    links: Vec<(u32, Millis)>,
}

impl Turns for Shortcuts {
    #[inline]
    fn after(&self, state: u32) -> impl ExactSizeIterator<Item = (u32, Millis)> {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        self.links[start as usize..self.ends[state as usize] as usize].iter().copied()
    }
}

impl Shortcuts {
    /// Renumbers `endpoints` to match.
    pub fn new(weighted: WeightedGraph, endpoints: &mut [Vec<Endpoint>]) -> Self {
        let mut graph =
            Self::round(&weighted.network.graph.turns, weighted.state_millis, endpoints);
        loop {
            let size = graph.size();
            graph = Self::round(&graph, &graph.state_millis, endpoints);
            if graph.size() * 100 >= size * 99 {
                return graph;
            }
        }
    }

    /// A state costs a search about as much as three links.
    fn size(&self) -> usize {
        3 * self.ends.len() + self.links.len()
    }

    fn round(turns: &impl Turns, state_millis: &[Millis], endpoints: &mut [Vec<Endpoint>]) -> Self {
        let mut is_endpoint = vec![false; state_millis.len()];
        endpoints.iter().flatten().for_each(|endpoint| is_endpoint[endpoint.state as usize] = true);
        let is_contracted = choose(turns, &is_endpoint);
        let kept = (0..state_millis.len()).filter(|&state| !is_contracted[state]);
        let mut numbers = vec![0; is_contracted.len()];
        kept.clone().zip(0..).for_each(|(state, number)| numbers[state] = number);
        let (mut next, mut links) = (Self::default(), Vec::new());
        for state in kept {
            for (to, millis) in turns.after(state as u32) {
                if is_contracted[to as usize] {
                    let exit = millis.saturating_add(state_millis[to as usize]);
                    links.extend(turns.after(to).map(|(on, turn)| (on, exit.saturating_add(turn))));
                } else {
                    links.push((to, millis));
                }
            }
            // A loop is needed only to reach a place that lies behind another on the same lane.
            links.retain(|&(to, millis)| {
                millis != NEVER && (to as usize != state || is_endpoint[state])
            });
            links.sort_unstable();
            links.dedup_by_key(|(to, _)| *to);
            next.links.extend(links.drain(..).map(|(to, millis)| (numbers[to as usize], millis)));
            next.ends.push(next.links.len() as u32);
            next.state_millis.push(state_millis[state]);
        }
        endpoints
            .iter_mut()
            .flatten()
            .for_each(|endpoint| endpoint.state = numbers[endpoint.state as usize]);
        next
    }
}

/// The states to contract in one round. No two of them are linked.
fn choose(turns: &impl Turns, is_endpoint: &[bool]) -> Vec<bool> {
    let states = 0..is_endpoint.len() as u32;
    let mut entries = vec![0_u32; is_endpoint.len()];
    states
        .clone()
        .flat_map(|state| turns.after(state))
        .for_each(|(to, _)| entries[to as usize] += 1);
    let (mut is_contracted, mut must_stay) = (vec![false; is_endpoint.len()], is_endpoint.to_vec());
    // States whose contraction removes links are chosen first.
    for allowance in [0, MOST_ADDED + 1] {
        for state in states.clone() {
            let (ins, outs) = (entries[state as usize] as usize, turns.after(state).len());
            let is_free = !must_stay[state as usize]
                && turns.after(state).all(|(to, _)| to != state && !is_contracted[to as usize]);
            if is_free && ins * outs < (ins + outs + allowance).max(1) {
                is_contracted[state as usize] = true;
                turns.after(state).for_each(|(to, _)| must_stay[to as usize] = true);
            }
        }
    }
    is_contracted
}
