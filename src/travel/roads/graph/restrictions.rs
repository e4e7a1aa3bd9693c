//! Turn restrictions as runs of lanes that may not be driven in a row.

use super::edges::EdgesOfWays;
use super::{Graph, Links, NEVER};
use crate::travel::roads::extract::Extract;
use crate::travel::roads::profile::Restriction;

/// Real `via` ways are a few edges long. This bounds the search through a broken one.
const MOST_STEPS: usize = 500;

pub struct Resolver<'a> {
    pub graph: &'a Graph,
    pub extract: &'a Extract,
    pub edges_of_ways: &'a EdgesOfWays,
    /// The lanes that leave each junction.
    pub exits: &'a Links,
}

impl Resolver<'_> {
    /// A restriction whose members are missing or do not meet bans nothing.
    pub fn banned_runs(&self, rule: &Restriction) -> Vec<Vec<u32>> {
        let mut banned = Vec::new();
        for run in self.lanes(&rule.from).flat_map(|lane| self.approach(rule, lane)) {
            let targets = self.targets(rule, &run);
            let continued = |length: usize, lane: u32| [&run[..length], &[lane]].concat();
            if !rule.is_only {
                banned.extend(targets.iter().map(|&lane| continued(run.len(), lane)));
            } else if !targets.is_empty() {
                for length in 1..=run.len() {
                    let allowed = run.get(length..=length).unwrap_or(&targets);
                    let exits = self.exits.of(self.graph.head(run[length - 1]));
                    let others = exits.iter().filter(|exit| !allowed.contains(&exit.to()));
                    banned.extend(others.map(|exit| continued(length, exit.to())));
                }
            }
        }
        banned
    }

    fn lanes(&self, ways: &[i64]) -> impl Iterator<Item = u32> {
        let edges = ways.iter().flat_map(|way| self.edges_of_ways[way].clone());
        let lanes = edges.flat_map(|edge| [2 * edge, 2 * edge + 1]);
        lanes.filter(|&lane| self.graph.millis(lane) != NEVER)
    }

    /// The lanes from `first` through the `via`, up to the last turn.
    fn approach(&self, rule: &Restriction, first: u32) -> Option<Vec<u32>> {
        if rule.via_ways.is_empty() {
            let via = self.extract.node(rule.via_node?)?;
            return (self.graph.head(first) == via).then(|| vec![first]);
        }
        let mut open = vec![vec![first]];
        for _ in 0..MOST_STEPS {
            let run = open.pop()?;
            let is_driven =
                |way| run.iter().any(|lane| self.edges_of_ways[way].contains(&(lane / 2)));
            if rule.via_ways.iter().all(is_driven) && !self.targets(rule, &run).is_empty() {
                return Some(run);
            }
            let onward = self.lanes(&rule.via_ways).filter(|&lane| {
                self.follows(&run, lane) && run.iter().all(|driven| driven / 2 != lane / 2)
            });
            open.extend(onward.map(|lane| [&run[..], &[lane]].concat()));
        }
        None
    }

    fn follows(&self, run: &[u32], lane: u32) -> bool {
        self.graph.tail(lane) == self.graph.head(run[run.len() - 1])
    }

    /// Where `from` and `to` are one way that runs on through the junction, the sign tells which
    /// of its two lanes is meant.
    fn targets(&self, rule: &Restriction, run: &[u32]) -> Vec<u32> {
        let mut lanes: Vec<u32> =
            self.lanes(&rule.to).filter(|&lane| self.follows(run, lane)).collect();
        if rule.from == rule.to && run.len() == 1 && (rule.is_u_turn || lanes.len() > 1) {
            lanes.retain(|&lane| (lane == run[0] ^ 1) == rule.is_u_turn);
        }
        lanes
    }
}
