//! The driving times between a scenario's places.

use std::fmt;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::dijkstra::{Dijkstra, Direction, Endpoint, WeightedGraph};
use super::geometry::km_between;
use super::graph::{MILLIS_PER_MINUTE, Millis, NEVER};
use super::placement::{Placement, SnappedPlace};
use super::progress::{cores, map_on_threads};
use super::shortcuts::Shortcuts;
use super::snapping::Anchor;
use super::{Cancelled, RoadNetwork, Watch};
use crate::model::{Minutes, Roads, Scenario};
use crate::travel::Drive;

/// From this many searches on, shrinking the graph first saves time.
const SEARCHES_FOR_SHORTCUTS: usize = 32;

pub struct RoadTimes {
    pub network: Arc<RoadNetwork>,
    pub(super) settings: Roads,
    pub(super) placement: Placement,
    state_millis: Vec<Millis>,
    /// Row to column, on an ordinary day and without the straight lines to `off_road` places.
    rows: Vec<Vec<Millis>>,
    /// How many searches it took.
    pub(super) searches: usize,
    /// The lines last asked for. One plan of a search has nearly the same as the one before.
    pub(super) latest_lines: Mutex<FxHashMap<(usize, usize), Option<Drive>>>,
}

impl RoadTimes {
    pub fn new(
        network: &Arc<RoadNetwork>,
        (scenario, settings): (&Scenario, &Roads),
        earlier: Option<&Self>,
        watch: Watch,
    ) -> Result<Self, Cancelled> {
        let placement = Placement::new(network, settings, scenario);
        // A cut or a closure that has changed can alter any drive.
        let earlier = earlier.filter(|earlier| {
            Arc::ptr_eq(&earlier.network, network)
                && earlier.placement.conditions == placement.conditions
        });
        let mut times = Self {
            network: Arc::clone(network),
            settings: settings.clone(),
            state_millis: placement.conditions.state_millis(&network.graph),
            placement,
            rows: Vec::new(),
            searches: 0,
            latest_lines: Mutex::default(),
        };
        times.fill(earlier, watch)?;
        Ok(times)
    }

    fn fill(&mut self, earlier: Option<&Self>, watch: Watch) -> Result<(), Cancelled> {
        let places = self.placement.places.len();
        let mut known = earlier.map_or(vec![None; places], |earlier| self.numbers_in(earlier));
        // A new place takes two searches, and those of a fresh start are several times faster.
        let new_places = known.iter().filter(|number| number.is_none()).count();
        if new_places == places || new_places > (places / 8).max(SEARCHES_FOR_SHORTCUTS / 2) {
            known.fill(None);
        }
        let new = (0..places).filter(|&place| known[place].is_none());
        let mut queries: Vec<_> = new.clone().map(|place| (place, Direction::Forward)).collect();
        if queries.len() < places {
            queries.extend(new.map(|place| (place, Direction::Backward)));
        }
        let results = self.search(&queries, watch)?;
        let copied = |from: &Option<usize>| match (earlier, *from) {
            (Some(earlier), Some(from)) => {
                known.iter().map(|to| to.map_or(NEVER, |to| earlier.rows[from][to])).collect()
            }
            _ => Vec::new(),
        };
        (self.rows, self.searches) = (known.iter().map(copied).collect(), queries.len());
        for ((place, direction), millis) in queries.into_iter().zip(results) {
            match direction {
                Direction::Forward => self.rows[place] = millis,
                Direction::Backward => {
                    self.rows.iter_mut().zip(millis).for_each(|(row, cell)| row[place] = cell);
                }
            }
        }
        Ok(())
    }

    /// For each place, one in `earlier` that is at the same point of the roads.
    fn numbers_in(&self, earlier: &Self) -> Vec<Option<usize>> {
        let numbers: FxHashMap<_, usize> = earlier.anchors().zip(0..).collect();
        self.anchors().map(|anchors| numbers.get(anchors).copied()).collect()
    }

    fn anchors(&self) -> impl Iterator<Item = &[Anchor]> {
        self.placement
            .places
            .iter()
            .map(|snapped| snapped.as_ref().map_or(&[][..], |snapped| &snapped.anchors))
    }

    /// A row for each forward job and a column for each backward one.
    fn search(
        &self,
        queries: &[(usize, Direction)],
        watch: Watch,
    ) -> Result<Vec<Vec<Millis>>, Cancelled> {
        let (weighted, anchors) = (self.weighted(), self.anchors().collect::<Vec<_>>());
        let mut endpoints: Vec<_> =
            anchors.iter().map(|anchors| weighted.endpoints(anchors)).collect();
        let is_full_matrix = queries.iter().all(|&(_, direction)| direction == Direction::Forward);
        let shortcuts = (is_full_matrix && queries.len() >= SEARCHES_FOR_SHORTCUTS)
            .then(|| Shortcuts::new(weighted, &mut endpoints));
        let targets: Vec<&[Endpoint]> = endpoints.iter().map(Vec::as_slice).collect();
        let work =
            |search: &mut Dijkstra, done: usize, &(place, direction): &(usize, Direction)| {
                watch.step("Working out driving times", done as u64, queries.len() as u64)?;
                let mut millis = match &shortcuts {
                    Some(small) => search.run_on(
                        (small, &small.state_millis),
                        direction,
                        &endpoints[place],
                        &targets,
                    ),
                    None => search.run(direction, &endpoints[place], &targets),
                };
                for (cell, other) in millis.iter_mut().zip(&anchors) {
                    let near = match direction {
                        Direction::Forward => weighted.on_one_edge(anchors[place], other),
                        Direction::Backward => weighted.on_one_edge(other, anchors[place]),
                    };
                    *cell = near.map_or(*cell, |(millis, _)| millis.min(*cell));
                }
                Ok(millis)
            };
        map_on_threads(cores(), queries, || Dijkstra::new(weighted), work).into_iter().collect()
    }

    pub(super) fn weighted(&self) -> WeightedGraph<'_> {
        let (conditions, state_millis) = (&self.placement.conditions, &self.state_millis);
        WeightedGraph { network: &self.network, conditions, state_millis }
    }

    pub(super) fn snapped(&self, place: usize) -> Option<&SnappedPlace> {
        self.placement.places.get(place)?.as_ref().ok()
    }

    /// Infinite where there is no way.
    pub fn minutes(&self, from: usize, to: usize) -> Minutes {
        self.by_road(from, to).min(self.cross_country(from, to))
    }

    pub(super) fn by_road(&self, from: usize, to: usize) -> Minutes {
        match (self.snapped(from), self.snapped(to), self.rows[from][to]) {
            (Some(a), Some(b), millis) if millis != NEVER => {
                self.on_road(millis.into()) + self.off_road(self.gap_km(a) + self.gap_km(b))
            }
            _ => f64::INFINITY,
        }
    }

    /// Two `off_road` places are also joined by a straight line.
    pub(super) fn cross_country(&self, from: usize, to: usize) -> Minutes {
        match (self.snapped(from), self.snapped(to)) {
            (Some(a), Some(b)) if a.is_off_road && b.is_off_road => {
                self.off_road(km_between(a.at, b.at))
            }
            _ => f64::INFINITY,
        }
    }

    /// The part of the way from the road that takes time.
    pub(super) fn gap_km(&self, snapped: &SnappedPlace) -> f64 {
        if snapped.is_off_road { km_between(snapped.at, snapped.on_road) } else { 0.0 }
    }

    pub(super) fn on_road(&self, millis: f64) -> Minutes {
        millis / MILLIS_PER_MINUTE * self.settings.slowdown
    }

    pub(super) fn off_road(&self, km: f64) -> Minutes {
        km / self.settings.off_road_kmh * 60.0 * self.settings.slowdown
    }
}

impl fmt::Debug for RoadTimes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RoadTimes").field("network", &self.network).finish_non_exhaustive()
    }
}
