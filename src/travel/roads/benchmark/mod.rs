//! `relight route FILE --benchmark`: the speed on a file, and on a network ten times its size.

pub(super) mod generated;

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

use super::{RoadNetwork, Watch};
use crate::model::{Position, Roads, Scenario, Spot, Travel};
use crate::travel::TravelTimes;

const PLACES: usize = 600;
const SCALE: usize = 10;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Hands each line of its report to `say` as soon as it is measured.
pub fn run(file: &Path, say: &dyn Fn(&str) -> Outcome<()>) -> Outcome<()> {
    let scratch = tempfile::tempdir()?;
    let bench = Bench { cache: scratch.path(), say };
    say(&format!("{}, on {} cores\n", file.display(), super::progress::cores()))?;
    let (edges, points) = bench.measure(file)?;
    let large = scratch.path().join("generated.osm.pbf");
    generated::write(
        &mut File::create(&large)?,
        SCALE * edges,
        (points / edges).saturating_sub(1),
    )?;
    say(&format!("A generated network {SCALE} times its size\n"))?;
    bench.measure(&large).map(drop)
}

struct Bench<'a> {
    cache: &'a Path,
    say: &'a dyn Fn(&str) -> Outcome<()>,
}

impl Bench<'_> {
    /// Returns the numbers of edges and points.
    fn measure(&self, file: &Path) -> Outcome<(usize, usize)> {
        let load = || {
            let network = RoadNetwork::load_with_cache(file, Some(self.cache), Watch::none());
            network.map_err(|error| error.diagnostic(file).to_string())
        };
        self.time("load and write the cache", load)??;
        let network = Arc::new(self.time("load from the cache", load)??);
        let mut positions = scattered(&network);
        let spots = (0..PLACES)
            .zip(&mut positions)
            .map(|(n, at)| Spot::new(n.to_string().as_str().into(), at, 0.0));
        let travel = Travel::Roads(Roads::new(file));
        let mut scenario = Scenario { travel, spots: spots.collect(), ..Scenario::default() };
        let times = |scenario: &_, earlier| {
            TravelTimes::on_roads(scenario, &network, earlier, Watch::none())
        };
        let first =
            self.time(&format!("{PLACES} x {PLACES} matrix"), || times(&scenario, None))??;
        scenario.spots[0].at = positions.next().ok_or("The file has too few roads.")?;
        let moved = self.time("one moved spot", || times(&scenario, Some(&first)))??;
        let legs = tour(&moved);
        self.time(&format!("lines of a {PLACES}-stop tour"), || moved.drives(&legs))?;
        self.time("first basemap at zoom 12", || {
            network.basemap().features(network.bounds(), 12.0)
        })?;
        let (edges, points) = (network.graph.edges.len(), network.graph.points().len());
        let peak_kb = process_figure("status", |text| {
            text.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
        });
        let memory = peak_kb.map_or("unknown".into(), |kb| format!("{:.0} MB", kb / 1024.0));
        (self.say)(&format!("  {edges} edges, {points} points; peak memory so far {memory}\n"))?;
        Ok((edges, points))
    }

    fn time<T>(&self, label: &str, work: impl FnOnce() -> T) -> Outcome<T> {
        let (start, cpu_before) = (Instant::now(), cpu_seconds());
        let result = work();
        let wall = start.elapsed().as_secs_f64();
        let cpu =
            cpu_seconds().zip(cpu_before).map(|(now, then)| format!(", {:5.2} s CPU", now - then));
        (self.say)(&format!("  {label:28}{wall:7.3} s{}\n", cpu.unwrap_or_default()))?;
        Ok(result)
    }
}

/// Points on roads all over the map, which is the worst case for a matrix.
fn scattered(network: &RoadNetwork) -> impl Iterator<Item = Position> {
    let mut random = StdRng::seed_from_u64(1);
    std::iter::from_fn(move || Some(network.graph.points().choose(&mut random)?.position()))
}

/// Always on to the nearest place, as a plan roughly goes.
fn tour(times: &TravelTimes) -> Vec<(usize, usize)> {
    let (mut here, mut rest, mut legs) = (0, Vec::from_iter(1..times.places()), Vec::new());
    loop {
        rest.sort_by(|&a, &b| times.direct(here, b).total_cmp(&times.direct(here, a)));
        let Some(next) = rest.pop() else { return legs };
        legs.push((std::mem::replace(&mut here, next), next));
    }
}

/// User and system time, which Linux counts in hundredths of a second.
fn cpu_seconds() -> Option<f64> {
    process_figure("stat", |text| {
        let ticks = text.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
        ticks.map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
    })
}

fn process_figure(file: &str, parse: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    parse(&fs::read_to_string(Path::new("/proc/self").join(file)).ok()?)
}
