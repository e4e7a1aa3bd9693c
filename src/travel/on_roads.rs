//! Travel times on real roads, and the lines behind them.

use std::sync::Arc;

use super::roads::{Cancelled, RoadNetwork, RoadTimes, Watch};
use super::{Drive, TravelTimes};
use crate::model::{Diagnostic, Roads, Scenario};

#[derive(Clone, Debug)]
pub struct OnRoads {
    pub times: Arc<RoadTimes>,
    /// Each place's number in `times`, which also counts the spots that are on hold.
    pub places: Vec<usize>,
}

impl TravelTimes {
    /// The times on `network`, with the scenario's closures and factors if it drives on roads.
    ///
    /// Given `earlier` times on the same `Arc`, only the rows and columns of moved or added places
    /// are worked out, unless a closure or a blocking spot has changed. A place that is on no road
    /// gets no ways, and `Problem::with_travel` names it.
    pub fn on_roads(
        scenario: &Scenario,
        network: &Arc<RoadNetwork>,
        earlier: Option<&Self>,
        watch: Watch,
    ) -> Result<Self, Cancelled> {
        let usual = Roads::new("");
        let settings = scenario.travel.roads().unwrap_or(&usual);
        let earlier = earlier.and_then(|earlier| earlier.roads.as_ref()).map(|roads| &*roads.times);
        let times = Arc::new(RoadTimes::new(network, (scenario, settings), earlier, watch)?);
        let places = scenario.places().count();
        let table = Self::from_fn(places, |from, to| times.minutes(from, to));
        Ok(Self { roads: Some(OnRoads { times, places: (0..places).collect() }), ..table })
    }

    pub(super) fn load_roads(scenario: &Scenario, roads: &Roads) -> Result<Self, Diagnostic> {
        let times = RoadNetwork::load(&roads.file, Watch::none()).and_then(|network| {
            Ok(Self::on_roads(scenario, &network.into(), None, Watch::none())?)
        });
        times.map_err(|error| error.diagnostic(&roads.file))
    }

    /// The roads that these times were worked out on.
    pub fn network(&self) -> Option<&Arc<RoadNetwork>> {
        self.roads.as_ref().map(|roads| &roads.times.network)
    }

    /// The direct way for each pair of places. `None` where there is no way, and
    /// throughout if these times are not on roads.
    pub fn drives(&self, pairs: &[(usize, usize)]) -> Vec<Option<Drive>> {
        let Some(OnRoads { times, places }) = &self.roads else {
            return vec![None; pairs.len()];
        };
        times
            .drives(&pairs.iter().map(|&(from, to)| (places[from], places[to])).collect::<Vec<_>>())
    }

    /// The places that are far from any road, and the closures that are on none.
    pub fn diagnostics(&self, scenario: &Scenario) -> Vec<Diagnostic> {
        self.roads
            .as_ref()
            .map_or(Vec::new(), |roads| roads.times.diagnostics(scenario, &roads.places))
    }

    /// Why a place is on no road, as the rest of a sentence about it.
    pub fn snap_error(&self, place: usize) -> Option<String> {
        self.roads.as_ref().and_then(|roads| roads.times.snap_error(roads.places[place]))
    }
}
