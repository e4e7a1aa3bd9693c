//! Which state may follow which.

use rustc_hash::{FxHashMap, FxHashSet};

use super::edges::EdgesOfWays;
use super::restrictions::Resolver;
use super::{Graph, Link, Links, NEVER};
use crate::travel::roads::extract::Extract;
use crate::travel::roads::profile::Access;

pub fn add(graph: &mut Graph, extract: &Extract, edges_of_ways: &EdgesOfWays) {
    let open = (0..graph.lanes()).filter(|&lane| graph.millis(lane) != NEVER);
    let by_tail = open.map(|lane| (graph.tail(lane), Link::new(lane, false)));
    let exits = Links::from_pairs(extract.points.len() as u32, by_tail);
    let resolver = Resolver { graph, extract, edges_of_ways, exits: &exits };
    let runs: Vec<_> =
        extract.restrictions.iter().flat_map(|rule| resolver.banned_runs(rule)).collect();
    let bans = BannedTurns::new(&runs, graph.lanes());
    let mut turns = Links::default();
    let mut add_state = |history: &[u32]| {
        let lane = history[history.len() - 1];
        let junction = graph.head(lane);
        let is_barred = extract.barriers.get(&junction) == Some(&Access::Closed);
        let exits = if graph.millis(lane) == NEVER { &[] } else { exits.of(junction) };
        turns.push(exits.iter().filter_map(|exit| {
            let is_u_turn = exit.to() == lane ^ 1;
            let state = bans.state_after(history, exit.to()).filter(|_| is_u_turn || !is_barred)?;
            Some(Link::new(state, is_u_turn))
        }));
    };
    (0..graph.lanes()).for_each(|lane| add_state(&[lane]));
    bans.histories.iter().for_each(|history| add_state(history));
    graph.copies = bans.histories.iter().map(|history| history[history.len() - 1]).collect();
    graph.turns = turns;
}

/// Recognises banned runs as they are driven, also where they overlap.
#[derive(Default)]
struct BannedTurns<'a> {
    runs: FxHashSet<&'a [u32]>,
    first_lanes: FxHashSet<u32>,
    /// The beginnings of runs that are two lanes or longer. Each is a state.
    histories: Vec<&'a [u32]>,
    states: FxHashMap<&'a [u32], u32>,
}

impl<'a> BannedTurns<'a> {
    fn new(runs: &'a [Vec<u32>], lanes: u32) -> Self {
        let mut bans = Self::default();
        for run in runs {
            bans.runs.insert(run);
            bans.first_lanes.insert(run[0]);
            for history in (2..run.len()).map(|length| &run[..length]) {
                bans.states.entry(history).or_insert_with(|| {
                    bans.histories.push(history);
                    lanes + bans.histories.len() as u32 - 1
                });
            }
        }
        bans
    }

    /// `None` if the turn is banned.
    fn state_after(&self, history: &[u32], lane: u32) -> Option<u32> {
        if !self.first_lanes.contains(&history[0]) {
            return Some(lane);
        }
        let driven = [history, &[lane]].concat();
        let mut endings = (0..history.len()).map(|skipped| &driven[skipped..]);
        if endings.clone().any(|ending| self.runs.contains(ending)) {
            return None;
        }
        Some(endings.find_map(|ending| self.states.get(ending).copied()).unwrap_or(lane))
    }
}

/// Drops each U-turn that no fastest way makes, because the junction before allows every turn that
/// it could lead to. Those near restrictions remain. A search then stops at a dead end.
pub fn drop_useless_u_turns(graph: &mut Graph) {
    let (turns, backward) = (&graph.turns, graph.turns.reversed());
    let leads = |from: &Link, to: &Link| turns.of(from.to()).iter().any(|l| l.to() == to.to());
    let mut useful = Links::default();
    for state in 0..turns.lists() {
        let is_useful = |link: &Link| {
            let opens_a_turn = |from| turns.of(link.to()).iter().any(|to| !leads(from, to));
            !link.is_u_turn() || backward.of(state).iter().any(opens_a_turn)
        };
        useful.push(turns.of(state).iter().copied().filter(is_useful));
    }
    graph.turns = useful;
}
