//! The errors that show only on the map.

use super::RoadTimes;
use super::closures::REACH_KM;
use super::placement::SnapError;
use crate::model::{Diagnostic, DiagnosticKind, Scenario, Subject};

impl RoadTimes {
    /// `places` gives each of the scenario's places its number here.
    pub fn diagnostics(&self, scenario: &Scenario, places: &[usize]) -> Vec<Diagnostic> {
        let (spots, depots) = places.split_at(scenario.spots.len().min(places.len()));
        let straight = "reach it in a straight line (off_road)";
        let mut diagnostics = Vec::new();
        for (spot, &place) in scenario.spots.iter().zip(spots) {
            let remedy = format!("Move it, put it on hold (on_hold), or {straight}.");
            diagnostics
                .extend(self.snap_error(place).map(|problem| spot.diagnostic(problem, remedy)));
        }
        // Nobody drives to a closed depot.
        for (depot, &place) in scenario.depots.iter().zip(depots).filter(|(depot, _)| depot.open) {
            let remedy = format!("Move it, close it, or {straight}.");
            diagnostics
                .extend(self.snap_error(place).map(|problem| depot.diagnostic(problem, remedy)));
        }
        let far = diagnostics
            .into_iter()
            .map(|diagnostic| diagnostic.of_kind(DiagnosticKind::FarFromRoad));
        far.chain(
            self.placement.unmatched_closures.iter().map(|&index| self.unmatched_closure(index)),
        )
        .collect()
    }

    /// Why the place is on no road, as the rest of a sentence about it.
    pub fn snap_error(&self, place: usize) -> Option<String> {
        let length = |km: f64| match km {
            ..1.0 => format!("{:.0} m", km * 1000.0),
            _ => format!("{km:.1} km"),
        };
        Some(match *self.placement.places[place].as_ref().err()? {
            // Validation reports this error.
            SnapError::NotOnGlobe => return None,
            SnapError::AllClosed => "cannot be reached, because every road is closed".into(),
            SnapError::Outside(km) => {
                format!("is outside the road map, {} from its nearest road", length(km))
            }
            SnapError::AmongClosures(km) => {
                format!("is among closed roads, {} from the nearest open one", length(km))
            }
            SnapError::Far(km) => format!("is {} from the nearest road", length(km)),
        })
    }

    fn unmatched_closure(&self, index: usize) -> Diagnostic {
        let (title, metres) = (self.settings.closures[index].title(index), REACH_KM * 1000.0);
        let problem = format!("{title} is more than {metres} m from any road.");
        Diagnostic::new(problem, "Move it onto a road, or remove it.")
            .of_kind(DiagnosticKind::Closure(index))
    }
}
