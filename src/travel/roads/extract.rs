//! The ways, nodes and relations that are kept of a file.
//! Ways are read before nodes, so their order in it is free.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::feature_kind::Kind;
use super::osm::{Element, Member, NODES, RELATIONS, Source, Tags, WAYS};
use super::profile::{self, Access, Restriction, Road};
use super::{LoadError, Point};

#[derive(Default)]
pub struct Extract {
    /// Sorted along the map.
    pub ways: Vec<Way>,
    pub restrictions: Vec<Restriction>,
    /// Waters that are made of several ways: the name, and the ids of the banks.
    pub lakes: Vec<(u32, Vec<i64>)>,
    pub places: Vec<(Kind, u32, Point)>,
    /// The first is empty.
    pub names: Vec<String>,
    /// The nodes that cars cannot simply drive through.
    pub barriers: FxHashMap<u32, Access>,
    /// By node number; `None` for a node that the file lacks.
    pub points: Vec<Option<Point>>,
    /// Sorted. A node's number is its index here.
    node_ids: Vec<i64>,
    way_nodes: Vec<u32>,
}

pub struct Way {
    pub id: i64,
    pub name: u32,
    /// `None` for a square, or the bank of a lake.
    pub kind: Option<Kind>,
    pub road: Option<Road>,
    nodes: Range<usize>,
}

impl Extract {
    pub fn read(source: &mut Source) -> Result<Self, LoadError> {
        let mut builder = ExtractBuilder::default();
        builder.name(Tags(&[]));
        source.read("Reading the roads", WAYS | RELATIONS, &mut |element| match element {
            Element::Way { id, nodes, tags } => builder.add_way(id, nodes, tags),
            Element::Relation { members, tags } => builder.add_relation(members, tags),
            Element::Node { .. } => {}
        })?;
        builder.read_banks(source)?;
        builder.number_nodes();
        let mut expected = 0;
        source.read("Placing the roads", NODES, &mut |element| {
            if let Element::Node { id, at, tags } = element {
                builder.add_node(id, || Point::of(at), tags, &mut expected);
            }
        })?;
        Ok(builder.finish())
    }

    pub fn node(&self, id: i64) -> Option<u32> {
        self.node_ids.binary_search(&id).ok().map(|number| number as u32)
    }

    pub fn nodes(&self, way: &Way) -> &[u32] {
        &self.way_nodes[way.nodes.clone()]
    }

    /// The parts of a way between its missing nodes. Bridging a gap would invent a road.
    pub fn pieces(&self, way: &Way) -> impl Iterator<Item = &[u32]> {
        let pieces = self.nodes(way).split(|&node| self.points[node as usize].is_none());
        pieces.filter(|piece| piece.len() > 1)
    }

    /// Leaves out missing nodes.
    pub fn line(&self, nodes: &[u32]) -> impl Iterator<Item = Point> {
        nodes.iter().filter_map(|&node| self.points[node as usize])
    }
}

#[derive(Default)]
struct ExtractBuilder {
    extract: Extract,
    way_node_ids: Vec<i64>,
    names: FxHashMap<String, u32>,
}

impl ExtractBuilder {
    fn name(&mut self, tags: Tags) -> u32 {
        let name = tags.first(&["name", "ref"]).unwrap_or_default();
        self.names.get(name).copied().unwrap_or_else(|| {
            let number = self.names.len() as u32;
            self.names.insert(name.to_owned(), number);
            number
        })
    }

    fn add_way(&mut self, id: i64, nodes: &[i64], tags: Tags) {
        let road = profile::road(tags);
        let is_square = tags.get("area") == Some("yes");
        let kind = Kind::of_way(tags).or(road.filter(|_| !is_square).map(|_| Kind::Track));
        if kind.is_some() || road.is_some() {
            let (name, nodes) = (self.name(tags), self.store(nodes));
            self.extract.ways.push(Way { id, name, kind, road, nodes });
        }
    }

    fn store(&mut self, nodes: &[i64]) -> Range<usize> {
        let first = self.way_node_ids.len();
        self.way_node_ids.extend(nodes.chunk_by(i64::eq).map(|repeats| repeats[0]));
        first..self.way_node_ids.len()
    }

    fn add_relation(&mut self, members: &[Member], tags: Tags) {
        self.extract.restrictions.extend(profile::restriction(members, tags));
        if tags.get("type") == Some("multipolygon") && Kind::of_way(tags) == Some(Kind::Water) {
            let banks = members.iter().filter(|member| member.kind == WAYS);
            let lake = (self.name(tags), banks.map(|member| member.id).collect());
            self.extract.lakes.push(lake);
        }
    }

    /// Banks have no tags of their own, so only a second pass can tell that they are needed.
    fn read_banks(&mut self, source: &mut Source) -> Result<(), LoadError> {
        let mut needed: FxHashSet<i64> =
            self.extract.lakes.iter().flat_map(|(_, banks)| banks).copied().collect();
        for way in &self.extract.ways {
            needed.remove(&way.id);
        }
        if needed.is_empty() {
            return Ok(());
        }
        source.read("Reading the waters", WAYS, &mut |element| {
            if let Element::Way { id, nodes, .. } = element
                && needed.remove(&id)
            {
                let nodes = self.store(nodes);
                self.extract.ways.push(Way { id, name: 0, kind: None, road: None, nodes });
            }
        })
    }

    fn number_nodes(&mut self) {
        let (extract, ids) = (&mut self.extract, std::mem::take(&mut self.way_node_ids));
        let mut uses: Vec<(i64, u32)> = ids.into_iter().zip(0..).collect();
        uses.sort_unstable_by_key(|&(id, _)| id);
        extract.way_nodes = vec![0; uses.len()];
        for same in uses.chunk_by(|a, b| a.0 == b.0) {
            let number = extract.node_ids.len() as u32;
            same.iter().for_each(|&(_, slot)| extract.way_nodes[slot as usize] = number);
            extract.node_ids.push(same[0].0);
        }
        extract.points = vec![None; extract.node_ids.len()];
    }

    /// `expected` is a cursor into the node ids, which saves the binary search in a sorted file.
    fn add_node(
        &mut self,
        id: i64,
        point: impl Fn() -> Option<Point>,
        tags: Tags,
        expected: &mut usize,
    ) {
        if let Some((kind, point)) = Kind::of_place(tags).and_then(|kind| Some((kind, point()?))) {
            let place = (kind, self.name(tags), point);
            self.extract.places.push(place);
        }
        let ids = &self.extract.node_ids;
        let is_in_order = ids[..*expected].last().is_none_or(|&before| before < id)
            && ids.get(*expected).is_none_or(|&next| id <= next);
        if !is_in_order {
            *expected = ids.partition_point(|&known| known < id);
        }
        if ids.get(*expected) == Some(&id) {
            self.extract.points[*expected] = point();
            let passage = profile::passage(tags);
            if passage != Access::Public {
                self.extract.barriers.insert(*expected as u32, passage);
            }
            *expected += 1;
        }
    }

    fn finish(self) -> Extract {
        let mut extract = self.extract;
        extract.names = vec![String::new(); self.names.len()];
        self.names.into_iter().for_each(|(name, number)| extract.names[number as usize] = name);
        let mut ways = std::mem::take(&mut extract.ways);
        // Merged extracts repeat the ways on their border.
        ways.sort_unstable_by_key(|way| (way.id, std::cmp::Reverse(way.nodes.len())));
        ways.dedup_by_key(|way| way.id);
        ways.sort_by_cached_key(|way| extract.line(extract.nodes(way)).next().map(Point::z_order));
        Extract { ways, ..extract }
    }
}
