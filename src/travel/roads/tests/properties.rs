//! What holds for any places, closures and blockages on a generated town.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::model::Closure;
use crate::travel::roads::RoadTimes;

/// Half of them are exactly on a node.
fn somewhere(network: &RoadNetwork, random: &mut StdRng) -> Position {
    let points = network.graph.points();
    let [lon, lat] = points[random.random_range(0..points.len())].position().xy();
    let offset = if random.random() { 0.0 } else { random.random_range(-5e-4..5e-4) };
    Position::Globe { lat: lat + offset, lon: lon - offset }
}

fn disaster(network: &RoadNetwork, random: &mut StdRng) -> Scenario {
    let mut scenario = scenario((0..40).map(|_| somewhere(network, random)));
    scenario.spots[..3].iter_mut().for_each(|spot| spot.blocks_road = true);
    scenario.spots[3..5].iter_mut().for_each(|spot| spot.off_road = true);
    let mut place = || somewhere(network, random);
    settings(&mut scenario).closures = vec![
        Closure { at: Some(place()), ..Closure::default() },
        Closure { zone: vec![place(), place(), place()], ..Closure::default() },
        Closure {
            zone: vec![place(), place(), place()],
            slowdown: Some(90.0),
            ..Closure::default()
        },
    ];
    scenario
}

fn pairs(places: usize) -> Vec<(usize, usize)> {
    (0..places).flat_map(|from| (0..places).map(move |to| (from, to))).collect()
}

#[test]
fn a_moved_or_added_spot_takes_two_searches_and_gives_the_same_times_as_a_fresh_start() {
    let network = Arc::new(load(&generated(250)).unwrap());
    let work_out = |scenario: &Scenario, earlier: Option<&RoadTimes>| {
        let with_roads = (scenario, scenario.travel.roads().unwrap());
        RoadTimes::new(&network, with_roads, earlier, Watch::none()).unwrap()
    };
    for mut random in (0..4).map(StdRng::seed_from_u64) {
        let mut scenario = disaster(&network, &mut random);
        let mut times = work_out(&scenario, None);
        for (edit, most_searches) in [2, 2, 0, 0, 40, 40].into_iter().enumerate() {
            let there = somewhere(&network, &mut random);
            match edit {
                0 => scenario.spots[7].at = there,
                1 => scenario.spots.insert(5, Spot::new("new".into(), there, 1.0)),
                2 => drop(scenario.spots.remove(9)),
                3 => scenario.travel.slow_down(2.0),
                4 => scenario.spots[0].at = there,
                _ => settings(&mut scenario).closures.truncate(1),
            }
            times = work_out(&scenario, Some(&times));
            assert!(times.searches <= most_searches, "edit {edit}: {}", times.searches);
            let fresh = work_out(&scenario, None);
            for (from, to) in pairs(scenario.spots.len()) {
                assert_eq!(times.minutes(from, to), fresh.minutes(from, to), "edit {edit}");
            }
        }
    }
}

#[test]
fn every_time_has_a_line_that_takes_that_long() {
    let network = Arc::new(load(&generated(250)).unwrap());
    for mut random in (0..2).map(StdRng::seed_from_u64) {
        let scenario = disaster(&network, &mut random);
        let (times, pairs) = (times(&scenario, &network), pairs(scenario.spots.len()));
        for (&(from, to), drive) in
            pairs.iter().zip(times.drives(&pairs)).filter(|((a, b), _)| a != b)
        {
            assert_eq!(drive.is_some(), times.direct(from, to).is_finite());
            let Some(drive) = drive else { continue };
            assert!((drive.minutes() - times.direct(from, to)).abs() < 1e-3);
            assert!(drive.points.is_sorted_by_key(|(_, minutes)| *minutes));
            assert!(is_near(drive.points[0].0, scenario.spots[from].at));
            assert!(is_near(drive.points.last().unwrap().0, scenario.spots[to].at));
        }
    }
}

/// Bellman and Ford's sweeps, which share no code with the search.
#[test]
fn times_between_junctions_match_a_plain_search() {
    let network = Arc::new(load(&generated(120)).unwrap());
    let graph = &network.graph;
    let public = (0..graph.lanes() / 2)
        .zip(&graph.edges)
        .filter(|(_, edge)| edge.is_connected && !edge.is_last_stretch);
    let ends: Vec<_> =
        public.clone().map(|(n, edge)| (edge.junctions[0], graph.line(n)[0])).collect();
    let times = times(&scenario(ends.iter().map(|(_, point)| point.position())), &network);
    let mut best = vec![u32::MAX; graph.points().len()];
    best[ends[0].0 as usize] = 0;
    for (_, edge) in public.cycle().take(graph.edges.len().pow(2)) {
        for side in [0, 1] {
            let [from, to] = [side, 1 - side].map(|end| edge.junctions[end] as usize);
            best[to] = best[to].min(best[from].saturating_add(edge.millis[side]));
        }
    }
    for (place, (junction, _)) in ends.iter().enumerate() {
        assert_eq!(times.direct(0, place), f64::from(best[*junction as usize]) / 60_000.0);
    }
}
