//! Builds problems for the tasks, and remembers enough that the next one is quick.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::model::{Diagnostic, Diagnostics, Scenario, validate};
use crate::problem::Problem;
use crate::travel::TravelTimes;
use crate::travel::roads::{LoadError, RoadNetwork, StageProgress, Watch};
use crate::workspace::task::Reporter;

/// Never used on the window's thread: a task waits here for what another is already working out.
#[derive(Default)]
pub struct Router {
    network: Mutex<Option<Arc<RoadNetwork>>>,
    latest_times: Mutex<Option<Arc<TravelTimes>>>,
}

impl Router {
    pub fn network(&self, file: &Path, watch: Watch) -> Result<Arc<RoadNetwork>, Diagnostic> {
        let mut known = lock(&self.network);
        if let Some(network) = known.as_ref().filter(|network| network.is_from(file)) {
            return Ok(network.clone());
        }
        let network = RoadNetwork::load(file, watch).map_err(|error| error.diagnostic(file))?;
        Ok(known.insert(Arc::new(network)).clone())
    }

    pub fn times(
        &self,
        scenario: &Scenario,
        watch: Watch,
    ) -> Result<Arc<TravelTimes>, Diagnostics> {
        let Some(roads) = scenario.travel.roads() else {
            return TravelTimes::of(scenario).map(Arc::new);
        };
        let network = self.network(&roads.file, watch)?;
        let mut latest = lock(&self.latest_times);
        let times = TravelTimes::on_roads(scenario, &network, latest.as_deref(), watch)
            .map_err(|_| LoadError::Cancelled.diagnostic(&roads.file))?;
        Ok(latest.insert(Arc::new(times)).clone())
    }

    pub fn problem(
        &self,
        scenario: Arc<Scenario>,
        watch: Watch,
    ) -> Result<Arc<Problem>, Diagnostics> {
        match self.times(&scenario, watch) {
            Ok(times) => Problem::with_travel(scenario, times).map(Arc::new),
            Err(Diagnostics(diagnostics)) => {
                Err(Diagnostics([diagnostics, validate(&scenario)].concat()))
            }
        }
    }
    /// A router that starts from what this one knows, and leaves it as it is.
    pub fn fork(&self) -> Self {
        let network = Mutex::new(lock(&self.network).clone());
        Self { network, latest_times: Mutex::new(lock(&self.latest_times).clone()) }
    }
}

/// What is kept is only ever replaced whole, so a panic elsewhere leaves it sound.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` with its progress in the status bar, and the task's Cancel as its stop.
pub fn watched<R>(reporter: &Reporter, work: impl FnOnce(Watch) -> R) -> R {
    let shown = Mutex::new(("", 0));
    let report = |StageProgress { stage, fraction }| {
        let (percent, mut shown) = ((fraction * 20.0).min(19.0) as u8 * 5, lock(&shown));
        if std::mem::replace(&mut *shown, (stage, percent)) != (stage, percent) {
            reporter.progress(format!("{stage}, {percent}%"));
        }
    };
    work(Watch { stop: &reporter.stop, report: &report })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::model::Position;
    use crate::workspace::samples::Sample;

    #[test]
    fn a_moved_spot_takes_one_search_out_and_one_in() {
        let (router, mut scenario) = (Router::default(), Sample::Town.scenario().unwrap());
        let before = router.times(&scenario, Watch::none()).unwrap();
        scenario.spots[0].at = Position::Globe { lat: 57.7205, lon: 11.9305 };
        let steps = AtomicUsize::new(0);
        let count = |_| _ = steps.fetch_add(1, Ordering::Relaxed);
        let after = router.times(&scenario, Watch { report: &count, ..Watch::none() }).unwrap();
        assert_eq!(steps.into_inner(), 2);
        assert_ne!(after.direct(0, 1), before.direct(0, 1));
        assert_eq!(after.direct(2, 1), before.direct(2, 1));
    }
}
