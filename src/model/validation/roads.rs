//! Road settings that cannot work, whatever the road file holds.

use crate::model::{Closure, Diagnostic, DiagnosticKind, Scenario};

const MOST_SLOWDOWN: f64 = 100.0;

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let Some(roads) = scenario.travel.roads() else {
        return Vec::new();
    };
    let mut diagnostics = Vec::new();
    if scenario.places().next().is_some() && scenario.places().all(|(_, at)| at.is_planar()) {
        diagnostics.push(Diagnostic::new(
            "The scenario drives on roads, but its places are given by x and y.",
            "Give them as lat and lon, or drive in straight lines.",
        ));
    }
    for (index, closure) in roads.closures.iter().enumerate() {
        diagnostics.extend(flaw(closure).map(|(problem, remedy)| {
            Diagnostic::new(format!("{} {problem}.", closure.title(index)), remedy)
                .of_kind(DiagnosticKind::Closure(index))
        }));
    }
    diagnostics
}

fn flaw(closure: &Closure) -> Option<(&'static str, String)> {
    let one_shape = "Give it either a point on a road as `at`, or an outline as `zone`.";
    let (problem, remedy) = match (closure.at, closure.zone.len()) {
        (None, 0) => ("does not say where it is", one_shape),
        (Some(_), 1..) => ("has both a point and a zone", one_shape),
        (None, 1 | 2) => ("has a zone that encloses nothing", "Give it at least three corners."),
        _ if !closure.at.iter().chain(&closure.zone).all(|at| at.is_on_globe()) => {
            ("is not on the globe", "Give lat within ±90 and lon within ±180.")
        }
        _ if closure.slowdown.is_some_and(|factor| !(1.0..=MOST_SLOWDOWN).contains(&factor)) => {
            let remedy = format!(
                "Set it to a number from 1 to {MOST_SLOWDOWN}, or leave it out to close the road."
            );
            return Some(("has a slowdown that is out of range", remedy));
        }
        _ => return None,
    };
    Some((problem, remedy.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Position, Roads, Travel};

    #[test]
    fn each_bad_closure_is_named_by_its_number() {
        let here = Position::Globe { lat: 1.0, lon: 2.0 };
        let point = Closure { at: Some(here), ..Closure::default() };
        let closures = vec![
            point.clone(),
            Closure::default(),
            Closure { zone: vec![here; 3], ..point.clone() },
            Closure { zone: vec![here; 2], ..Closure::default() },
            Closure { at: Some(Position::Plane { x: 1.0, y: 2.0 }), ..Closure::default() },
            Closure { slowdown: Some(f64::NAN), name: "Ford".into(), ..point },
            Closure { zone: vec![here; 3], slowdown: Some(2.0), ..Closure::default() },
        ];
        let travel = Travel::Roads(Roads { closures, ..Roads::new("town.osm") });
        let diagnostics = diagnostics(&Scenario { travel, ..Scenario::default() });
        let kinds: Vec<_> = diagnostics.iter().map(|diagnostic| diagnostic.kind).collect();
        assert_eq!(kinds, [1, 2, 3, 4, 5].map(DiagnosticKind::Closure));
        assert!(diagnostics[4].problem.starts_with("Closure 6 (Ford) has a slowdown"));
    }
}
