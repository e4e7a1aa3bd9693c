//! The derived sections against plain connectivity, and what a planner sees of them.

use std::collections::HashSet;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::freezing::Frozen;
use super::*;
use crate::model::{
    Bus, Depot, Element, Graph, Line, Network, Position, Scenario, Section, Spot, Team, Unit,
    validate,
};
use crate::problem::Problem;
use crate::rules::{Supply, Time};

fn at(x: f64, y: f64) -> Position {
    Position::Plane { x, y }
}

/// Bus `b0` is the source, bus `n` lies `n` km east of it, and line `n` is called `ln`.
fn graph(customers: &[f64], ends: &[[usize; 2]]) -> Graph {
    let bus = |(&customers, n): (&f64, usize)| Bus {
        name: format!("b{n}"),
        at: Some(at(n as f64, 0.0)),
        customers,
        is_source: n == 0,
    };
    let mut graph = Graph::default();
    (graph.buses, graph.unit) =
        (customers.iter().zip(0..).map(bus).collect(), Some(Unit::Kilometres));
    for (n, &ends) in ends.iter().enumerate() {
        let path = ends.map(|bus| at(bus as f64, 0.0)).to_vec();
        graph.lines.push(Line { name: format!("l{n}"), ends, path, ..Line::default() });
        graph.add_name(&format!("l{n}"), Element::Line(n));
    }
    graph.name_buses(&[]);
    graph
}

/// Spot `Sn` is on the `n`th of these lines.
fn damaged(graph: Graph, lines: &[usize]) -> Scenario {
    let mut network = Network::new("a.dss");
    network.set_read(Ok(graph), Vec::new());
    let spot = |(n, line)| Spot {
        on: Some(format!("l{line}")),
        ..Spot::new(format!("S{n}")[..].into(), at(0.0, 1.0), 10.0)
    };
    Scenario {
        network: Some(network),
        depots: vec![Depot::new("D".into(), at(0.0, 0.0))],
        teams: vec![Team::new("T".into(), None)],
        spots: lines.iter().enumerate().map(spot).collect(),
        ..Scenario::default()
    }
}

fn chain() -> Graph {
    graph(&[100.0, 10.0, 0.0, 5.0], &[[0, 1], [1, 2], [2, 3]])
}

fn frozen(scenario: &Scenario) -> Frozen {
    freeze(scenario).unwrap().unwrap()
}

fn feeds(scenario: &Scenario) -> Vec<String> {
    scenario.supply_items().map(|(id, fed_by)| format!("{id}<{}", fed_by.join("|"))).collect()
}

/// Which lines are whole and live, and how many customers have supply, by the rules' own words.
fn supplied(graph: &Graph, broken: &[usize]) -> (Vec<bool>, f64) {
    let breaks = |one: &Line, other: &Line| {
        let is_beside = one.ends == other.ends || one.ends == [other.ends[1], other.ends[0]];
        let is_other_phase = one.phase.zip(other.phase).is_some_and(|(a, b)| a != b);
        !one.is_open && (one.name == other.name || is_beside && is_other_phase)
    };
    let is_whole =
        |line: &&Line| !line.is_open && !broken.iter().any(|&it| breaks(&graph.lines[it], line));
    let mut live: HashSet<_> =
        (0..graph.buses.len()).filter(|&it| graph.buses[it].is_source).collect();
    for line in graph.lines.iter().filter(is_whole).cycle().take(graph.lines.len().pow(2)) {
        if line.ends.iter().any(|end| live.contains(end)) {
            live.extend(line.ends);
        }
    }
    let lines: Vec<_> =
        graph.lines.iter().map(|it| is_whole(&it) && live.contains(&it.ends[0])).collect();
    let on_lines = graph.lines.iter().zip(&lines).filter(|it| *it.1).map(|it| it.0.customers);
    let customers = on_lines.chain(live.iter().map(|&bus| graph.buses[bus].customers)).sum();
    (lines, customers)
}

fn random_graph(rng: &mut StdRng, is_radial: bool) -> Graph {
    let buses = rng.random_range(2..10);
    let customers: Vec<_> = (0..buses).map(|_| f64::from(rng.random_range(-3..6).max(0))).collect();
    let mut ends: Vec<_> = (1..buses).map(|bus| [rng.random_range(0..bus), bus]).collect();
    let extra = if is_radial { 0 } else { rng.random_range(0..7) };
    ends.extend((0..extra).map(|_| [0; 2].map(|_| rng.random_range(0..buses))));
    let mut graph = graph(&customers, &ends);
    for line in &mut graph.lines {
        line.is_open = rng.random_bool(0.1);
        line.phase = rng.random_bool(0.6).then(|| rng.random_range(1..3));
        line.customers = f64::from(rng.random_range(-9..4).max(0));
    }
    graph.buses[buses - 1].is_source = !is_radial && rng.random_bool(0.3);
    graph
}

#[test]
fn sections_agree_with_connectivity_in_any_state_of_repair() {
    let (mut rng, mut states_with_outages) = (StdRng::seed_from_u64(1), 0);
    for case in 0..1500 {
        let is_radial = case % 3 == 0;
        let graph = random_graph(&mut rng, is_radial);
        let lines: Vec<_> =
            (0..rng.random_range(0..9)).map(|_| rng.random_range(0..graph.lines.len())).collect();
        let Frozen { scenario, outages } = frozen(&damaged(graph.clone(), &lines));
        assert_eq!(validate(&scenario), [], "case {case}");
        assert!(!is_radial || scenario.supply_items().all(|it| it.1.len() <= 1), "case {case}");
        let (supply, mut backs) = (Supply::of(&scenario), Vec::new());
        let (before, items) = (supplied(&graph, &[]).1, outages.item_numbers(&scenario));
        for share in [0.0, 0.3, 0.5, 0.7, 1.0] {
            let is_done: Vec<_> = lines.iter().map(|_| rng.random_bool(share)).collect();
            let broken: Vec<_> =
                lines.iter().zip(&is_done).filter(|it| !it.1).map(|it| *it.0).collect();
            supply.restorations(
                |spot| if is_done[spot] { Time::START } else { Time::NEVER },
                &mut backs,
            );
            let out: f64 =
                backs.iter().filter(|it| !it.back.is_finite()).map(|it| it.customers).sum();
            let is_live = |state: &LineState| match *state {
                LineState::Out(item) => backs[items[item].unwrap()].back.is_finite(),
                state => state == LineState::Live,
            };
            let found = (outages.lines.iter().map(is_live).collect(), before - out);
            assert_eq!(found, supplied(&graph, &broken), "case {case}");
            states_with_outages += usize::from(out > 0.0);
        }
    }
    assert!(states_with_outages > 2000, "only {states_with_outages}");
}

#[test]
fn a_feeder_becomes_a_chain_without_empty_sections() {
    let scenario = frozen(&damaged(chain(), &[0, 1, 2])).scenario;
    assert_eq!(feeds(&scenario), ["S0<", "S1<beyond-l0", "S2<S1", "beyond-l0<S0", "beyond-l2<S2"]);
    let last = &scenario.sections[1];
    assert_eq!((&*last.name, last.customers, last.at), ("Beyond S2", 5.0, Some(at(3.0, 0.0))));
    assert!(scenario.spots.iter().all(|spot| spot.customers == Some(0.0) && spot.on.is_none()));
}

#[test]
fn ids_survive_other_damage_and_avoid_those_in_use() {
    assert_eq!(frozen(&damaged(chain(), &[2])).scenario.sections[0].id.as_str(), "beyond-l2");
    let mut scenario = damaged(chain(), &[2, 0]);
    scenario.depots[0].id = "beyond-l0".into();
    let ids: Vec<_> = frozen(&scenario).scenario.sections.into_iter().map(|it| it.id.0).collect();
    assert_eq!(ids, ["beyond-l0-2", "beyond-l2"]);
}

#[test]
fn a_spot_without_a_line_breaks_the_nearest_within_100_metres() {
    let mut scenario = damaged(chain(), &[0, 0, 0]);
    for (spot, (y, on)) in
        scenario.spots.iter_mut().zip([(0.099, None), (0.101, None), (0.0, Some(""))])
    {
        (spot.at, spot.on) = (at(2.5, y), on.map(Into::into));
    }
    let Frozen { scenario, outages } = frozen(&scenario);
    assert_eq!(outages.spot_lines, [("S0".into(), 2)].into());
    assert_eq!(scenario.spots.iter().map(Spot::own_customers).collect::<Vec<_>>(), [0.0, 1.0, 1.0]);
    let [warning] = &outages.warnings[..] else { panic!("{:?}", outages.warnings) };
    assert!(warning.problem.starts_with("No line is within 100 m of S1, so it is an ordinary"));
}

#[test]
fn a_tie_stays_open_until_the_planner_closes_it() {
    let mut ring = graph(&[0.0, 10.0, 5.0], &[[0, 1], [1, 2], [2, 0]]);
    ring.lines[2].is_open = true;
    let mut scenario = damaged(ring, &[0]);
    assert_eq!(frozen(&scenario).scenario.sections[0].customers, 15.0);
    scenario.network.as_mut().unwrap().close.push("L2".into());
    assert_eq!(frozen(&scenario).scenario.sections, []);
    scenario.network.as_mut().unwrap().open = vec!["l2".into(), "l22".into()];
    let errors = freeze(&scenario).unwrap_err().to_string();
    assert!(errors.contains("is in both") && errors.contains("the nearest is \"l2\""), "{errors}");
}

#[test]
fn a_site_hangs_on_a_line_a_bus_or_its_position() {
    let mut scenario = damaged(chain(), &[1]);
    let site = |id: &str, on: Option<&str>, at| Section {
        on: on.map(Into::into),
        at,
        customers: 1.0,
        ..Section::new(id.into())
    };
    scenario.sections = vec![
        site("A", Some("l1"), None),
        site("B", Some("b1"), None),
        site("C", None, Some(at(2.9, 0.05))),
    ];
    let scenario = frozen(&scenario).scenario;
    assert_eq!(feeds(&scenario)[1..4], ["A<S0", "B<", "C<beyond-l1"]);
    assert_eq!(
        (scenario.sections[1].customers, scenario.sections[1].at),
        (0.0, Some(at(1.0, 0.0)))
    );
}

#[test]
fn a_spot_on_hold_stays_broken() {
    let mut scenario = damaged(chain(), &[0, 1, 2]);
    scenario.spots[1].on_hold = true;
    assert_eq!(Problem::new(scenario).unwrap().supply.customers(), 10.0);
}

#[test]
fn a_line_without_a_position_borrows_the_nearest() {
    let mut graph = chain();
    assert_eq!(position_of(&graph, 1), Some((at(1.5, 0.0), true)));
    graph.lines[2].path.clear();
    graph.buses[2..].iter_mut().for_each(|bus| bus.at = None);
    assert_eq!(position_of(&graph, 2), Some((at(1.0, 0.0), false)));
}
