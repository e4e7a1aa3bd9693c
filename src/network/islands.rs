//! The parts of the network that stay joined, and the broken lines between them.

use std::collections::HashMap;

use super::damage::Damage;
use crate::model::Graph;

/// The island that holds every source.
pub const LIVE: usize = 0;

pub struct Islands {
    /// For each bus, its island; none if it had no supply before the damage.
    pub of_bus: Vec<Option<usize>>,
    /// The buses of each island.
    pub buses: Vec<Vec<usize>>,
    pub breaks: Vec<Break>,
}

/// The broken lines between two islands that need the same repairs.
pub struct Break {
    pub islands: [usize; 2],
    pub spots: Vec<usize>,
    pub lines: Vec<usize>,
}

impl Islands {
    pub fn of(graph: &Graph, damage: &Damage) -> Self {
        let mut lines_at = vec![Vec::new(); graph.buses.len()];
        for (number, line) in graph.lines.iter().enumerate().filter(|it| !damage.is_open[it.0]) {
            lines_at[line.ends[0]].push((number, line.ends[1]));
            lines_at[line.ends[1]].push((number, line.ends[0]));
        }
        let (mut of_bus, mut buses) = (vec![None; graph.buses.len()], Vec::new());
        let mut frontier: Vec<_> =
            (0..graph.buses.len()).filter(|&bus| graph.buses[bus].is_source).collect();
        let mut beyond_breaks = Vec::new();
        loop {
            let mut island = Vec::new();
            while let Some(bus) = frontier.pop() {
                if of_bus[bus].is_some() {
                    continue;
                }
                of_bus[bus] = Some(buses.len());
                island.push(bus);
                for &(line, next) in &lines_at[bus] {
                    match damage.broken.contains_key(&line) {
                        true => beyond_breaks.push(next),
                        false => frontier.push(next),
                    }
                }
            }
            island.sort_unstable();
            buses.push(island);
            let mut next = std::iter::from_fn(|| beyond_breaks.pop());
            match next.find(|&bus| of_bus[bus].is_none()) {
                Some(bus) => frontier.push(bus),
                None => break,
            }
        }
        let (mut breaks, mut numbers) = (Vec::<Break>::new(), HashMap::new());
        for (&line, spots) in &damage.broken {
            let [Some(from), Some(to)] = graph.lines[line].ends.map(|bus| of_bus[bus]) else {
                continue;
            };
            let islands = [from.min(to), from.max(to)];
            let number = *numbers.entry((islands, spots)).or_insert_with(|| {
                breaks.push(Break { islands, spots: spots.clone(), lines: Vec::new() });
                breaks.len() - 1
            });
            breaks[number].lines.push(line);
        }
        Self { of_bus, buses, breaks }
    }
}
