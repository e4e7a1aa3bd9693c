//! The solver's promises where teams keep their own shifts.

use super::*;
use crate::files::parse_scenario;
use crate::model::{DiagnosticKind, Item};
use crate::problem::Feature;

fn scenario(rules: &str, teams: &str, works: &[f64]) -> Scenario {
    let text = format!(
        r#"(format: 2, start: "2027-01-11T06:00", travel: straight_line(speed_kmh: 60), rules: ({rules}),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [{teams}])"#
    );
    let spot = |(number, &work): (usize, &f64)| {
        let at = Position::Plane { x: 30.0, y: 0.0 };
        Spot::new(format!("S{number}").as_str().into(), at, work)
    };
    Scenario {
        spots: works.iter().enumerate().map(spot).collect(),
        ..parse_scenario(&text).unwrap()
    }
}

const DAYS: &str = r#"working_hours: (from: "06:00", to: "18:00"), rest_at_depot: true"#;
const NIGHTS: &str = r#"working_hours: (from: "18:00", to: "06:00")"#;

#[test]
fn tiny_scenarios_get_their_optimum_and_a_bound_below_it() {
    let mut missed = Vec::new();
    for seed in 0..120 {
        let (spots, teams) = [(3, 2), (4, 1), (2, 3), (3, 2)][seed as usize % 4];
        let problem = Generator::new(seed).with_shifts().problem(spots, teams);
        if check_optimum(&problem, &Settings { method: Method::Exact, ..steps(20_000, 1) }, seed) {
            missed.push(seed);
        }
    }
    assert!(missed.len() <= 6, "the search alone is right under 95% of the time: {missed:?}");
}

#[test]
fn the_bound_counts_only_the_minutes_of_the_shifts() {
    let problem = Problem::new(scenario(DAYS, r#"(id: "T1")"#, &[700.0, 700.0, 100.0])).unwrap();
    assert!(bounds::lower_bound(&problem, &|| false) > 2.0 * 1440.0 + 60.0);
}

#[test]
fn what_is_left_over_is_named_and_the_rest_has_a_plan() {
    let teams = r#"(id: "T1", available_until: 700), (id: "T2", available_until: 400)"#;
    let mut scenario = scenario(&format!("{DAYS}, max_teams: 1"), teams, &[350.0, 350.0, 300.0]);
    let error = run(&Problem::new(scenario.clone()).unwrap(), None, &steps(200, 1)).unwrap_err();
    assert_eq!(error.kind, DiagnosticKind::LeftOver);
    assert!(error.problem.contains("before teams T1 and T2 leave. 1 spot is left over"), "{error}");
    for spot in &mut scenario.spots {
        spot.on_hold = error.items.contains(&Item::Spot(spot.id.clone()));
    }
    assert!(run(&Problem::new(scenario).unwrap(), None, &steps(200, 1)).is_ok());
}

#[test]
fn a_trunk_that_two_teams_can_finish_is_not_what_is_left_over() {
    let teams = r#"(id: "T1", available_until: 700), (id: "T2", available_until: 700)"#;
    let mut scenario = scenario(DAYS, teams, &[900.0, 300.0, 300.0]);
    for (spot, customers) in scenario.spots[1..].iter_mut().zip([500.0, 5.0]) {
        (spot.fed_by, spot.customers) = (vec!["S0".into()], Some(customers));
    }
    let error = run(&Problem::new(scenario).unwrap(), None, &steps(200, 1)).unwrap_err();
    assert!(error.problem.ends_with("1 spot is left over: S2."), "{error}");
}

#[test]
fn a_feature_that_a_method_does_not_list_is_refused_by_name() {
    let teams = format!(r#"(id: "T1", available_until: 5000), (id: "T2", {NIGHTS})"#);
    let problem = Problem::new(scenario(DAYS, &teams, &[60.0])).unwrap();
    for method in Method::ALL {
        let result = run(&problem, None, &Settings { method, ..steps(10, 1) });
        if matches!(method, Method::Auto | Method::Exact | Method::LargestFirst) {
            assert_eq!(result.unwrap().schedule.score.finish, 120.0);
            continue;
        }
        let refusal = result.unwrap_err();
        for feature in [Feature::UnequalHours, Feature::RestAtDepot, Feature::LeavingTimes] {
            assert!(refusal.problem.contains(feature.words()), "{refusal}");
        }
    }
}
