//! What every published method promises, on seeded random scenarios.

use std::sync::atomic::AtomicBool;

use super::*;
use crate::evaluate::Schedule;
use crate::evaluate::generators::Generator;
use crate::model::{Diagnostic, Scenario};
use crate::solver::refusal;
use crate::solver::{Solution, construct, solve};

const METHODS: [Method; 5] =
    [Method::Indirect, Method::AntColony, Method::Tabu, Method::Hybrid, Method::MultiStart];

/// A scenario with these fields and one depot at the origin.
pub fn problem(fields: &str) -> Problem {
    let text = format!(r#"(format: 1, depots: [(id: "D", at: (x: 0, y: 0))], {fields})"#);
    Problem::new(crate::files::parse_scenario(&text).unwrap()).unwrap()
}

pub fn case(name: &str) -> Problem {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Problem::new(crate::files::read_scenario(path.as_ref()).unwrap()).unwrap()
}

/// Specimens that the method accepts, with their seeds. Those that it refuses lose the features
/// that tie spots and teams together, and get a second chance.
pub fn covered(method: Method, spots: usize, teams: usize) -> impl Iterator<Item = (u64, Problem)> {
    (0..).filter_map(move |seed| {
        let rich = Generator::new(seed).problem(spots, teams);
        let accepted = |problem: &Problem| refusal(method, problem).is_none();
        let problem = if accepted(&rich) { Some(rich) } else { plainer(&rich, method) };
        Some((seed, problem.filter(accepted)?))
    })
}

fn plainer(problem: &Problem, method: Method) -> Option<Problem> {
    let mut scenario = Scenario::clone(&problem.scenario);
    scenario.teams.iter_mut().for_each(|team| team.area = None);
    scenario.spots.iter_mut().for_each(|spot| (spot.after, spot.after_any) = (vec![], vec![]));
    if method != Method::AntColony {
        scenario.rules.working_hours = None;
        scenario.teams.iter_mut().for_each(|team| team.rate = 2.0);
        for spot in &mut scenario.spots {
            (spot.skill, spot.not_before, spot.blocks_road) = (None, 0.0, false);
        }
    }
    Problem::new(scenario).ok()
}

pub fn with_run<T>(problem: &Problem, work: impl FnOnce(&mut Run) -> T) -> T {
    let (settings, stop) = (Settings::default(), AtomicBool::new(false));
    let mut ignore = |_: &Solution| {};
    work(&mut Run::new(&settings, &mut Incumbent::empty(problem, &settings, &stop, &mut ignore)))
}

pub fn solved(method: Method, problem: &Problem, iterations: u64) -> Result<Solution, Diagnostic> {
    let settings = Settings { method, iterations: Some(iterations), ..Settings::default() };
    solve(problem, None, &settings, &AtomicBool::new(false), &mut |_| {})
}

pub fn stopped_at_once(method: Method, problem: &Problem) -> Result<Solution, Diagnostic> {
    let settings = Settings { method, ..Settings::default() };
    solve(problem, None, &settings, &AtomicBool::new(true), &mut |_| {})
}

#[test]
fn a_method_that_is_stopped_at_once_still_has_a_plan_where_one_is_easy() {
    for method in METHODS {
        for (spots, teams) in [(1, 3), (3, 5), (7, 1), (20, 4)] {
            for (seed, problem) in covered(method, spots, teams).take(20) {
                let is_easy =
                    Schedule::of(&problem, &construct::first_routes(&problem, None)).is_valid();
                let found = stopped_at_once(method, &problem);
                assert!(found.is_ok() || !is_easy, "{method:?}, {spots} spots, seed {seed}");
            }
        }
    }
}

#[test]
fn iterations_improve_the_first_plan_and_repeat_exactly() {
    for method in METHODS {
        let iterations = if method == Method::Indirect { 1 } else { 8 };
        let mut improved = 0;
        for (seed, problem) in covered(method, 12, 3).take(10) {
            let Ok(first) = stopped_at_once(method, &problem) else { continue };
            let [one, other] = [(); 2].map(|()| solved(method, &problem, iterations).unwrap());
            assert_eq!(one.schedule, other.schedule, "{method:?}, seed {seed}");
            assert_eq!(one.evaluations, other.evaluations, "{method:?}, seed {seed}");
            improved += usize::from(one.schedule.score.beats(&first.schedule.score));
        }
        assert!(improved >= 5, "{method:?} improved {improved} of 10");
    }
}

#[test]
fn without_limits_each_method_ends_by_its_papers_rule() {
    for method in METHODS {
        let settings = Settings { method, ..Settings::default() };
        for (seed, problem) in covered(method, 3, 2).take(4) {
            let found = solve(&problem, None, &settings, &AtomicBool::new(false), &mut |_| {});
            assert!(found.is_ok(), "{method:?}, seed {seed}");
        }
    }
}

#[test]
fn each_method_finds_the_optimum_of_the_cases_from_its_own_field() {
    let indirect = [
        "ten-teams-one-spot",
        "too-small-to-share",
        "late-helper",
        "helper-too-late",
        "unequal-teams",
        "same-place-no-work",
        "arrow-across-teams",
        "either-feed",
        "own-area-first",
        "overnight-rest",
        "clocks-go-forward",
    ];
    let fields: [&[&str]; 5] = [
        &indirect,
        &["deadline-pulls-ahead", "behind-a-landslide", "long-way-or-wait"],
        &["many-customers-first", "choose-the-depot"],
        &["many-customers-first", "choose-the-depot"],
        &["many-customers-first", "two-crews-five-outages", "one-way-ring"],
    ];
    let expected = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/expected.csv");
    let expected = std::fs::read_to_string(expected).unwrap();
    for (method, names) in METHODS.into_iter().zip(fields) {
        for name in names {
            let row = expected.lines().find_map(|line| line.strip_prefix(&format!("{name},")));
            let optimum: f64 = row.unwrap().trim_end_matches(',').parse().unwrap();
            let found = solved(method, &case(name), 20).unwrap().schedule.score.objective;
            assert!((found - optimum).abs() < 1e-6, "{method:?} on {name}: {found}");
        }
    }
}

#[test]
fn a_refusal_names_the_method_the_feature_and_the_remedy() {
    for (method, name, words) in [
        (Method::Indirect, "behind-a-landslide", "indirect cannot handle spots that block a road"),
        (Method::Indirect, "two-crews-five-outages", "no direct way"),
        (Method::AntColony, "arrow-across-teams", "ant-colony cannot handle spots that wait"),
        (Method::AntColony, "own-area-first", "own area"),
        (Method::Tabu, "unequal-teams", "different rates"),
        (
            Method::Hybrid,
            "deadline-pulls-ahead",
            "missed deadlines, nor a goal that counts driving",
        ),
        (Method::MultiStart, "overnight-rest", "working hours"),
    ] {
        let message = solved(method, &case(name), 1).unwrap_err().to_string();
        assert!(message.contains(words) && message.contains("Use the method auto"), "{message}");
    }
}
