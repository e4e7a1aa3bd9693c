//! A smaller graph with the same times between the stops. It pays for itself over many searches.
//!
//! Round by round, states that pass no stop are replaced by links from their predecessors to their
//! successors, as long as that adds few links. Dead ends vanish and long roads become one link.

use super::graph::{Millis, NEVER};
use super::search::{Port, Terrain, Turns};

/// How many more links a state may leave behind than it had.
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
    /// Renumbers `ports` to match.
    pub fn new(terrain: Terrain, ports: &mut [Vec<Port>]) -> Self {
        let mut graph = Self::round(&terrain.network.graph.turns, terrain.state_millis, ports);
        loop {
            let size = graph.size();
            graph = Self::round(&graph, &graph.state_millis, ports);
            if graph.size() * 100 >= size * 99 {
                return graph;
            }
        }
    }

    /// A state costs a search about as much as three links.
    fn size(&self) -> usize {
        3 * self.ends.len() + self.links.len()
    }

    fn round(turns: &impl Turns, state_millis: &[Millis], ports: &mut [Vec<Port>]) -> Self {
        let mut is_port = vec![false; state_millis.len()];
        ports.iter().flatten().for_each(|port| is_port[port.state as usize] = true);
        let goes = choose(turns, &is_port);
        let kept = (0..state_millis.len()).filter(|&state| !goes[state]);
        let mut numbers = vec![0; goes.len()];
        kept.clone().zip(0..).for_each(|(state, number)| numbers[state] = number);
        let (mut next, mut links) = (Self::default(), Vec::new());
        for state in kept {
            for (to, millis) in turns.after(state as u32) {
                if goes[to as usize] {
                    let exit = millis.saturating_add(state_millis[to as usize]);
                    links.extend(turns.after(to).map(|(on, turn)| (on, exit.saturating_add(turn))));
                } else {
                    links.push((to, millis));
                }
            }
            // Only a stop has a reason to come back to its own lane.
            links.retain(|&(to, millis)| {
                millis != NEVER && (to as usize != state || is_port[state])
            });
            links.sort_unstable();
            links.dedup_by_key(|(to, _)| *to);
            next.links.extend(links.drain(..).map(|(to, millis)| (numbers[to as usize], millis)));
            next.ends.push(next.links.len() as u32);
            next.state_millis.push(state_millis[state]);
        }
        ports.iter_mut().flatten().for_each(|port| port.state = numbers[port.state as usize]);
        next
    }
}

/// The states to replace in one round. No two of them are linked.
fn choose(turns: &impl Turns, is_port: &[bool]) -> Vec<bool> {
    let states = 0..is_port.len() as u32;
    let mut entries = vec![0_u32; is_port.len()];
    states
        .clone()
        .flat_map(|state| turns.after(state))
        .for_each(|(to, _)| entries[to as usize] += 1);
    let (mut goes, mut stays) = (vec![false; is_port.len()], is_port.to_vec());
    // The cheapest go first.
    for allowance in [0, MOST_ADDED + 1] {
        for state in states.clone() {
            let (ins, outs) = (entries[state as usize] as usize, turns.after(state).len());
            let is_free = !stays[state as usize]
                && turns.after(state).all(|(to, _)| to != state && !goes[to as usize]);
            if is_free && ins * outs < (ins + outs + allowance).max(1) {
                goes[state as usize] = true;
                turns.after(state).for_each(|(to, _)| stays[to as usize] = true);
            }
        }
    }
    goes
}
