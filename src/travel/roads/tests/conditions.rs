//! Closures, cuts and places off the road.

use super::*;
use crate::model::{Closure, DiagnosticKind};

/// From a to d is 12 minutes, or 20 the long way.
fn ring() -> Sketch {
    Sketch::new(&["ab   cd", "", " e   f"])
        .streets("ab cd befc")
        .way("bc", "highway=residential, name=Quay")
}

fn zone(west: f64, east: f64, slowdown: Option<f64>) -> Closure {
    let zone = vec![at(west, 0.5), at(east, 0.5), at(east, -0.5), at(west, -0.5)];
    Closure { zone, slowdown, ..Closure::default() }
}

fn point(x: f64, y: f64, slowdown: Option<f64>) -> Closure {
    Closure { at: Some(at(x, y)), slowdown, ..Closure::default() }
}

/// With spots on the northern road, this many kilometres from a.
fn along(kilometres: &[f64], closures: Vec<Closure>) -> Scenario {
    let mut scenario = scenario(kilometres.iter().map(|&x| at(x, 0.0)));
    settings(&mut scenario).closures = closures;
    scenario
}

fn first_row(scenario: &Scenario) -> Vec<f64> {
    let times = times(scenario, &ring().network());
    (1..times.places()).map(|to| rounded(times.direct(0, to))).collect()
}

#[test]
fn a_point_closes_or_slows_its_road_from_junction_to_junction() {
    let across = |closures| first_row(&along(&[0.0, 6.0], closures))[0];
    assert_eq!(across(vec![]), 12.0);
    assert_eq!(across(vec![point(2.0, 0.05, None)]), 20.0);
    assert_eq!(across(vec![point(2.0, 0.0, Some(1.5))]), 16.0);
    assert_eq!(across(vec![point(2.0, 0.0, None), point(3.0, -2.0, None)]), f64::INFINITY);
}

#[test]
fn a_zone_hits_only_what_runs_inside_it() {
    assert_eq!(first_row(&along(&[0.0, 2.0, 4.0], vec![zone(2.5, 3.5, None)])), [4.0, 20.0]);
    let overlapping = vec![zone(2.0, 3.0, Some(3.0)), zone(2.5, 4.0, Some(2.0))];
    assert_eq!(first_row(&along(&[0.0, 2.5, 6.0], overlapping)), [7.0, 18.0]);
}

#[test]
fn a_place_in_a_flood_is_reached_at_its_rim_or_named() {
    assert_eq!(first_row(&along(&[0.0, 2.3], vec![zone(2.0, 4.0, None)])), [4.0]);
    let deep = along(&[0.0, 2.9], vec![zone(2.0, 4.0, None)]);
    let diagnostics = times(&deep, &ring().network()).diagnostics(&deep);
    assert_eq!(
        diagnostics[0].problem,
        "Spot S1 is among closed roads, 900 m from the nearest open one."
    );
}

#[test]
fn the_window_is_told_what_a_click_or_a_zone_hits() {
    let (sketch, network) = (ring(), ring().network());
    let road = network.nearest_road(at(2.0, 0.3)).unwrap();
    assert_eq!((road.name.as_str(), rounded(road.km_away)), ("Quay", 0.3));
    assert!(is_near(road.at, at(2.0, 0.0)) && is_near(road.line[1].position(), sketch.at('c')));
    let clicked = Closure { at: Some(road.at), ..Closure::default() };
    assert_eq!(network.closure_lines(&clicked), [road.line]);
    let [line] = &network.closure_lines(&zone(2.0, 3.0, None))[..] else { panic!("not one line") };
    assert!(is_near(line[0].position(), at(2.0, 0.0)) && is_near(line[1].position(), at(3.0, 0.0)));
}

#[test]
fn a_closure_on_no_road_is_a_fault() {
    let scenario = along(&[0.0], vec![zone(30.0, 31.0, None), point(3.0, -1.0, None)]);
    let diagnostics = times(&scenario, &ring().network()).diagnostics(&scenario);
    assert_eq!(
        Vec::from_iter(diagnostics.iter().map(|diagnostic| diagnostic.kind)),
        [DiagnosticKind::Closure(1)]
    );
}

#[test]
fn the_slowdown_stretches_every_drive() {
    let mut scenario = along(&[0.0, 3.0, 6.0], vec![]);
    scenario.travel.slow_down(1.5);
    assert_eq!(first_row(&scenario), [9.0, 18.0]);
}

#[test]
fn a_blocking_spot_cuts_its_road_but_is_reached_from_both_sides() {
    let mut scenario = along(&[0.0, 2.0, 3.0, 4.0, 6.0], vec![]);
    scenario.spots[2].blocks_road = true;
    assert_eq!(first_row(&scenario), [4.0, 6.0, 20.0, 20.0]);
    let times = times(&scenario, &ring().network());
    assert_eq!([times.direct(4, 2), times.direct(2, 4), times.direct(2, 0)].map(rounded), [6.0; 3]);
}

#[test]
fn a_blocking_spot_on_a_junction_cuts_all_its_roads() {
    let mut scenario = along(&[0.0, 1.0, 6.0], vec![]);
    scenario.spots[1].blocks_road = true;
    assert_eq!(first_row(&scenario), [2.0, f64::INFINITY]);
}

#[test]
fn places_at_the_point_of_a_blockage_are_no_way_through_it() {
    let road = Sketch::new(&["a  b  c"]);
    for sketch in [road.clone().streets("abc"), road.streets("ab bc")] {
        let mut scenario = along(&[0.0, 3.0, 3.0, 3.0, 6.0], vec![]);
        scenario.spots[1..3].iter_mut().for_each(|spot| spot.blocks_road = true);
        let times = times(&scenario, &sketch.network());
        for via in 1..4 {
            assert_eq!(times.direct(0, via) + times.direct(via, 4), f64::INFINITY, "via {via}");
        }
        let through = |a, b| times.direct(0, a) + times.direct(a, b) + times.direct(b, 4);
        assert_eq!(rounded(through(1, 2).min(through(2, 1))), 12.0);
    }
}

#[test]
fn far_places_are_named_until_they_are_reached_in_a_straight_line() {
    let mut scenario = scenario([at(0.0, 0.0), at(3.0, -0.8), at(9.0, 0.0), at(10.0, 0.0)]);
    let diagnostics = times(&scenario, &ring().network()).diagnostics(&scenario);
    assert_eq!(diagnostics[0].problem, "Spot S1 is 800 m from the nearest road.");
    assert_eq!(
        diagnostics[1].problem,
        "Spot S2 is outside the road map, 3.0 km from its nearest road."
    );
    assert_eq!((diagnostics.len(), diagnostics[2].kind), (3, DiagnosticKind::FarFromRoad));
    scenario.spots[1..].iter_mut().for_each(|spot| spot.off_road = true);
    assert_eq!(first_row(&scenario), [9.2, 24.0, 28.0]);
    let times = times(&scenario, &ring().network());
    assert_eq!((times.diagnostics(&scenario), rounded(times.direct(2, 3))), (vec![], 4.0));
    let drive = times.drives(&[(0, 2)]).remove(0).unwrap();
    assert!(is_near(drive.position_at(16.0), at(7.0, 0.0)));
}
