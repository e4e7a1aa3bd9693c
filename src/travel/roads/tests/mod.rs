//! Tiny hand-made maps, and the tests that run on them.

mod basemap;
mod conditions;
mod files;
mod planning;
mod properties;
mod rules;

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;

use super::{LoadError, RoadNetwork, Watch};
use crate::model::{EARTH_RADIUS_KM, Position, Roads, Scenario, Spot, Travel};
use crate::travel::{Drive, TravelTimes};

/// Kilometres east and north of where the equator meets the prime meridian.
fn at(x: f64, y: f64) -> Position {
    let degrees = |km: f64| (km / EARTH_RADIUS_KM).to_degrees();
    Position::Globe { lat: degrees(y), lon: degrees(x) }
}

/// A map whose nodes are the letters of a picture, with one kilometre to a column or a line.
/// A way is named by its nodes.
#[derive(Clone)]
struct Sketch {
    nodes: Vec<(char, Position, String)>,
    ways: Vec<String>,
    /// Ways and relations.
    xml: String,
}

fn tag_xml(tags: &str) -> String {
    let pairs = tags.split(',').filter_map(|tag| tag.trim().split_once('='));
    pairs.map(|(key, value)| format!("<tag k='{key}' v='{value}'/>")).collect()
}

impl Sketch {
    /// The first column of the first line is at (0, 0), and further lines lie to the south.
    fn new(picture: &[&str]) -> Self {
        let mut nodes = Vec::new();
        for (line, text) in picture.iter().enumerate() {
            let letters = text.chars().enumerate().filter(|(_, letter)| letter.is_alphabetic());
            nodes.extend(letters.map(|(x, c)| (c, at(x as f64, -(line as f64)), String::new())));
        }
        Self { nodes, ways: Vec::new(), xml: String::new() }
    }

    /// Two-way streets of 30 km/h, on which a kilometre takes two minutes.
    fn streets(self, ways: &str) -> Self {
        ways.split(' ').fold(self, |sketch, nodes| sketch.way(nodes, "highway=residential"))
    }

    fn way(mut self, nodes: &str, tags: &str) -> Self {
        self.ways.push(nodes.into());
        let refs: String = nodes.chars().map(|c| format!("<nd ref='{}'/>", u32::from(c))).collect();
        writeln!(self.xml, "<way id='{}'>{refs}{}</way>", self.ways.len(), tag_xml(tags)).unwrap();
        self
    }

    fn node(mut self, letter: char, tags: &str) -> Self {
        self.nodes.iter_mut().find(|node| node.0 == letter).unwrap().2 = tag_xml(tags);
        self
    }

    /// Members are written `role:name`.
    fn relation(mut self, members: &str, tags: &str) -> Self {
        self.xml += "<relation id='1'>";
        for (role, name) in members.split(' ').filter_map(|member| member.split_once(':')) {
            let (kind, id) = match name.as_bytes() {
                [letter] => ("node", usize::from(*letter)),
                _ => ("way", self.ways.iter().position(|way| way == name).map_or(999, |n| n + 1)),
            };
            write!(self.xml, "<member type='{kind}' ref='{id}' role='{role}'/>").unwrap();
        }
        writeln!(self.xml, "{}</relation>", tag_xml(tags)).unwrap();
        self
    }

    fn restriction(self, sign: &str, members: &str) -> Self {
        self.relation(members, &format!("type=restriction, restriction={sign}"))
    }

    /// Unsorted: the nodes come last.
    fn xml(&self) -> String {
        let node = |(letter, at, tags): &(char, Position, String)| {
            let [lon, lat] = at.xy();
            format!("<node id='{}' lat='{lat}' lon='{lon}'>{tags}</node>\n", u32::from(*letter))
        };
        format!("<osm>\n{}{}</osm>", self.xml, self.nodes.iter().map(node).collect::<String>())
    }

    fn network(&self) -> Arc<RoadNetwork> {
        Arc::new(load(self.xml().as_bytes()).unwrap())
    }

    fn at(&self, letter: char) -> Position {
        self.nodes.iter().find(|node| node.0 == letter).unwrap().1
    }

    /// Between the two nodes that `ends` names.
    fn drive(&self, ends: &str) -> Option<Drive> {
        let scenario = scenario(ends.chars().map(|letter| self.at(letter)));
        times(&scenario, &self.network()).drives(&[(0, 1)]).remove(0)
    }

    /// The nodes that the drive passes; empty if there is no way.
    fn route(&self, ends: &str) -> String {
        self.drive(ends).map_or(String::new(), |drive| self.letters(&drive))
    }

    fn letters(&self, drive: &Drive) -> String {
        let letter = |&(point, _): &(Position, f64)| {
            self.nodes.iter().find(|node| is_near(node.1, point)).map(|node| node.0)
        };
        let mut letters: Vec<char> = drive.points.iter().filter_map(letter).collect();
        letters.dedup();
        letters.into_iter().collect()
    }

    fn minutes(&self, ends: &str) -> f64 {
        rounded(self.drive(ends).unwrap().minutes())
    }
}

fn is_near(a: Position, b: Position) -> bool {
    a.xy().iter().zip(b.xy()).all(|(a, b)| (a - b).abs() < 1e-6)
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn file_with(content: &[u8]) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("map");
    std::fs::write(&file, content).unwrap();
    (folder, file)
}

fn load(content: &[u8]) -> Result<RoadNetwork, LoadError> {
    let (_folder, file) = file_with(content);
    RoadNetwork::load_with_cache(&file, None, Watch::none())
}

/// Spots S0, S1 and so on, each with an hour's work.
fn scenario(positions: impl IntoIterator<Item = Position>) -> Scenario {
    let spot = |(number, at)| Spot::new(format!("S{number}").as_str().into(), at, 60.0);
    let spots = positions.into_iter().enumerate().map(spot).collect();
    Scenario { travel: Travel::Roads(Roads::new("map")), spots, ..Scenario::default() }
}

fn settings(scenario: &mut Scenario) -> &mut Roads {
    let Travel::Roads(roads) = &mut scenario.travel else { panic!("not on roads") };
    roads
}

fn times(scenario: &Scenario, network: &Arc<RoadNetwork>) -> TravelTimes {
    TravelTimes::on_roads(scenario, network, None, Watch::none()).unwrap()
}

fn generated(edges: usize) -> Vec<u8> {
    let mut file = Vec::new();
    super::benchmark::generated::write(&mut file, edges, 1).unwrap();
    file
}
