//! A loaded road file.

use std::fmt;
use std::path::Path;

use super::basemap::Basemap;
use super::extract::Extract;
use super::geometry::{self, Index};
use super::graph::{Graph, Links};
use super::osm::{FileStamp, Source};
use super::profile::SnapRule;
use super::{LoadError, Point, Watch, cache};
use crate::model::Position;

/// A smaller file is built too quickly to be worth caching.
const SMALLEST_CACHED: u64 = 1 << 20;

/// The roads on an ordinary day. It never changes: closures belong to the scenario.
pub struct RoadNetwork {
    stamp: FileStamp,
    pub(super) graph: Graph,
    pub(super) turns_backward: Links,
    /// Every lane and state of `Graph::copies`, sorted.
    copies_by_lane: Vec<(u32, u32)>,
    pub(super) edge_index: Index,
    basemap: Basemap,
}

impl RoadNetwork {
    /// Reads `.osm.pbf`, `.osm`, `.osm.gz` or the built-in roads, through the user's cache.
    pub fn load(file: &Path, watch: Watch) -> Result<Self, LoadError> {
        let is_large = FileStamp::of(file)?.size >= SMALLEST_CACHED;
        Self::load_with_cache(file, cache::usual_folder().filter(|_| is_large).as_deref(), watch)
    }

    pub(super) fn load_with_cache(
        file: &Path,
        cache_folder: Option<&Path>,
        watch: Watch,
    ) -> Result<Self, LoadError> {
        let stamp = FileStamp::of(file)?;
        let mut source = Source::new(&stamp, watch)?;
        let entry =
            cache_folder.map(|folder| cache::Entry::of(&stamp, folder, watch)).transpose()?;
        if let Some(built) = entry.as_ref().and_then(cache::Entry::read) {
            return Ok(Self::index(stamp, built));
        }
        let built = build(&mut source, watch)?;
        if FileStamp::of(file)? != stamp {
            return Err(LoadError::Damaged("it changed while it was read".into()));
        }
        // A full or read-only disk only makes the next start slower.
        let _ = entry.map(|entry| entry.write(&built));
        Ok(Self::index(stamp, built))
    }

    fn index(stamp: FileStamp, (graph, basemap): (Graph, Basemap)) -> Self {
        let mut copies_by_lane: Vec<_> =
            graph.copies.iter().copied().zip(graph.lanes()..).collect();
        copies_by_lane.sort_unstable();
        Self {
            stamp,
            turns_backward: graph.turns.reversed(),
            copies_by_lane,
            edge_index: geometry::index(
                (0..graph.lanes() / 2).map(|edge| (edge, graph.line(edge))),
            ),
            graph,
            basemap,
        }
    }

    /// Whether loading `file` now would give this network again.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn is_from(&self, file: &Path) -> bool {
        FileStamp::of(file).is_ok_and(|stamp| stamp == self.stamp)
    }

    pub fn basemap(&self) -> &Basemap {
        &self.basemap
    }

    /// The south-west and north-east corners of the roads.
    pub fn bounds(&self) -> [Position; 2] {
        let envelope = self.envelope();
        [envelope.lower(), envelope.upper()].map(|corner| Point::from_xy(corner).position())
    }

    pub(super) fn envelope(&self) -> geometry::Envelope {
        self.edge_index.root().envelope()
    }

    pub(super) fn states_of(&self, lane: u32) -> impl Iterator<Item = u32> {
        let first = self.copies_by_lane.partition_point(|&(copied, _)| copied < lane);
        let copies = self.copies_by_lane[first..].iter().take_while(move |copy| copy.0 == lane);
        std::iter::once(lane).chain(copies.map(|&(_, state)| state))
    }
}

fn build(source: &mut Source, watch: Watch) -> Result<(Graph, Basemap), LoadError> {
    let extract = Extract::read(source)?;
    let graph = Graph::build(&extract, watch)?;
    if !graph.edges.iter().any(|edge| edge.is_connected && edge.snap_rule == SnapRule::Any) {
        return Err(LoadError::Unfit("holds no roads for cars, or not their nodes".into()));
    }
    Ok((graph, Basemap::of(extract)))
}

impl fmt::Debug for RoadNetwork {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RoadNetwork").field("stamp", &self.stamp).finish_non_exhaustive()
    }
}
