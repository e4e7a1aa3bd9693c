//! From the ways of an extract to the shapes of its map.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Basemap, Kind, Shape};
use crate::travel::roads::Point;
use crate::travel::roads::extract::Extract;

impl Basemap {
    pub(in crate::travel::roads) fn of(extract: Extract) -> Self {
        let mut map = Self::default();
        let bank_ids: FxHashSet<&i64> = extract.lakes.iter().flat_map(|(_, ids)| ids).collect();
        let mut banks = FxHashMap::default();
        for way in &extract.ways {
            let is_bank = bank_ids.contains(&way.id);
            if is_bank {
                banks.insert(way.id, extract.nodes(way));
            }
            match way.kind {
                // Old maps tag the outer bank too, which would fill the islands with water.
                Some(Kind::Water) if is_bank => {}
                Some(Kind::Water) => map.add_water(&extract, way.name, vec![extract.nodes(way)]),
                Some(kind) => {
                    extract
                        .pieces(way)
                        .for_each(|piece| map.add(kind, way.name, extract.line(piece)));
                }
                None => {}
            }
        }
        for (name, ids) in &extract.lakes {
            map.add_water(
                &extract,
                *name,
                ids.iter().filter_map(|id| banks.get(id).copied()).collect(),
            );
        }
        extract.places.iter().for_each(|&(kind, name, point)| map.add(kind, name, [point]));
        Self { names: extract.names, ..map }
    }

    fn add(&mut self, kind: Kind, name: u32, points: impl IntoIterator<Item = Point>) {
        let first = self.points.len() as u32;
        self.points.extend(points);
        self.shapes.push(Shape { kind, name, points: first..self.points.len() as u32 });
    }

    /// A ring that the edge of the extract has cut open is drawn as its banks: filling it would
    /// put land under water.
    fn add_water(&mut self, extract: &Extract, name: u32, banks: Vec<&[u32]>) {
        let mut rings = Vec::new();
        for chain in chains(banks) {
            let line: Vec<Point> = extract.line(&chain).collect();
            if chain.first() == chain.last() && line.len() > 2 {
                // A stored ring ends at its first point, so one that touches it midway is split.
                let loops = line.split(|&point| point == line[0]).filter(|it| !it.is_empty());
                rings.extend(loops.flat_map(|inner| [&line[..1], inner, &line[..1]]).flatten());
            } else if line.len() > 1 {
                self.add(Kind::River, name, line);
            }
        }
        if !rings.is_empty() {
            self.add(Kind::Water, name, rings);
        }
    }
}

/// Joins lines end to end as far as they go.
fn chains(mut lines: Vec<&[u32]>) -> Vec<Vec<u32>> {
    let mut chains = Vec::new();
    lines.retain(|line| line.len() > 1);
    while let Some(line) = lines.pop() {
        let mut chain = line.to_vec();
        while chain.first() != chain.last() {
            let meets = |line: &&[u32]| [line.first(), line.last()].contains(&chain.last());
            let Some(index) = lines.iter().rposition(meets) else { break };
            let next = lines.remove(index);
            if next.first() == chain.last() {
                chain.extend(&next[1..]);
            } else {
                chain.extend(next.iter().rev().skip(1));
            }
        }
        chains.push(chain);
    }
    chains
}
