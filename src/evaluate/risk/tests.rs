use super::*;
use crate::evaluate::Curve;
use crate::evaluate::generators::Generator;
use crate::files::parse_scenario;

fn risk(problem: &Problem, routes: &[Route], repairs: f64, drives: f64) -> RiskSummary {
    let schedule = Schedule::of(problem, routes);
    assert_eq!(schedule.broken, []);
    RiskSummary::of(problem, &schedule, Spread { repairs, drives }, &|| false).unwrap()
}

fn one_spot(teams: &str) -> crate::model::Scenario {
    parse_scenario(&format!(
        r#"(format: 1, travel: straight_line(speed_kmh: 60), rules: (return_to_depot: false), teams: [{teams}],
        depots: [(id: "D", at: (x: 0, y: 0))], spots: [(id: "A", at: (x: 20, y: 0), work: 100)])"#
    ))
    .unwrap()
}

fn all_to_the_spot(problem: &Problem) -> Vec<Route> {
    vec![Route { depot: 0, spots: vec![0] }; problem.teams.len()]
}

#[test]
fn the_spread_is_what_one_time_in_ten_exceeds() {
    let problem = Problem::new(one_spot(r#"(id: "T")"#)).unwrap();
    let Percentiles { at_best, half, nine_tenths } =
        risk(&problem, &all_to_the_spot(&problem), 0.5, 0.0).finish;
    for (time, expected) in [(at_best, 20.0 + 100.0 / 1.5), (half, 120.0), (nine_tenths, 170.0)] {
        assert!((time / expected - 1.0).abs() < 0.03, "{time}, not {expected}");
    }
    let slow = risk(&problem, &all_to_the_spot(&problem), 0.0, 1.0).finish.nine_tenths;
    assert!((slow - 140.0).abs() < 2.0, "{slow}");
}

#[test]
fn a_helper_who_comes_too_late_holds_nothing_up() {
    let problem = Problem::new(one_spot(r#"(id: "T"), (id: "Late", available_from: 60)"#)).unwrap();
    let finish = risk(&problem, &all_to_the_spot(&problem), 3.0, 0.0).finish;
    assert!(finish.at_best < 50.0, "the helper arrives at 80: {finish:?}");
}

#[test]
fn work_that_is_done_does_not_vary() {
    let mut scenario = one_spot(r#"(id: "T")"#);
    let first = Problem::new(scenario.clone()).unwrap();
    let routes = all_to_the_spot(&first);
    scenario.follow(Schedule::of(&first, &routes).to_plan(&first, 0.0).into(), 110.0);
    let finish = risk(&Problem::new(scenario).unwrap(), &routes, 1.0, 1.0).finish;
    assert!(
        (finish.at_best - 115.0).abs() < 0.5 && (finish.nine_tenths - 130.0).abs() < 1.0,
        "{finish:?}"
    );
}

#[test]
fn without_a_spread_every_run_is_the_plan() {
    let mut played = 0;
    for seed in 0..40 {
        let mut generator = Generator::new(seed);
        let problem = generator.problem(4, 2);
        let routes = generator.routes(&problem);
        let schedule = Schedule::of(&problem, &routes);
        if schedule.is_valid() {
            let RiskSummary { finish, restored_90, band, .. } = risk(&problem, &routes, 0.0, 0.0);
            let same = |likely: Percentiles, time: f64| {
                (likely.at_best - time).abs() + (likely.nine_tenths - time).abs() < 1e-6
            };
            assert!(
                same(finish, schedule.score.finish)
                    && same(restored_90, schedule.score.restored_90),
                "seed {seed}"
            );
            assert!(same(band[89].1, schedule.score.restored_90), "seed {seed}");
            played += 1;
        }
    }
    assert!(played > 5);
}

/// Two teams with a repair each in one area, and then a second feed that nobody waits for.
#[test]
fn an_area_is_back_when_the_last_of_its_customers_is_in_each_run() {
    let scenario = parse_scenario(
        r#"(format: 2, travel: straight_line(), teams: [(id: "T1"), (id: "T2")], areas: [(id: "N")],
        depots: [(id: "D", at: (x: 0, y: 0))],
        spots: [
            (id: "A", at: (x: 0, y: 0), work: 100, area: "N"),
            (id: "B", at: (x: 0, y: 0), work: 100, area: "N", customers: 0),
            (id: "C", at: (x: 0, y: 0), work: 900, area: "N", customers: 0),
        ],
        sections: [(id: "Ring", customers: 5, fed_by: ["B", "C"], area: "N")])"#,
    );
    let problem = Problem::new(scenario.unwrap()).unwrap();
    let routes = [vec![0], vec![1, 2]].map(|spots| Route { depot: 0, spots });
    let curve = Curve::total(&problem.scenario, &Schedule::of(&problem, &routes));
    assert_eq!((curve.all_restored, curve.spots), (Some(100.0), 3));
    let risk = risk(&problem, &routes, 1.0, 0.0);
    // Each of two independent times must hold in √0.9 of the runs, which is 1.632 deviations.
    let both = 100.0 * 2_f64.powf(1.632 / NINTH_DECILE);
    for (likely, expected) in [(risk.back[0], 200.0), (risk.back[3], 200.0), (risk.areas[0], both)]
    {
        assert!((likely.nine_tenths / expected - 1.0).abs() < 0.06, "{likely:?}, not {expected}");
    }
    assert_eq!(risk.all_restored, risk.areas[0]);
}
