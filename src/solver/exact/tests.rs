//! A wrong proof is the worst error, so proofs are held against every plan, and against `auto`.

use std::sync::atomic::AtomicBool;

use super::*;
use crate::evaluate::generators::{Generator, best_by_enumeration};
use crate::model::{Scenario, Score, Team};
use crate::solver::{Method, Solution, solve};

/// `RELIGHT_SEEDS=50` runs fifty times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("RELIGHT_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn exact(iterations: u64, threads: usize) -> Settings {
    Settings { method: Method::Exact, iterations: Some(iterations), threads, ..Settings::default() }
}

fn run(problem: &Problem, settings: &Settings) -> Option<Solution> {
    solve(problem, None, settings, &AtomicBool::new(false), &mut |_| {}).ok()
}

/// By the tree alone: no other search may find a plan that it has wrongly cut off.
fn proven(problem: &Problem, with_tables: bool, threads: usize) -> Option<Score> {
    let (stop, mut ignore) = (AtomicBool::new(false), |_: &Solution| {});
    let mut incumbent = Incumbent::empty(problem, &Settings::default(), &stop, &mut ignore);
    let mut known = Precomputed::of(problem, &|| false).unwrap();
    known.tables.take_if(|_| !with_tables);
    let (mut proof, endless) =
        (Proof::new(&known, threads), Limit { steps: u64::MAX, deadline: None });
    assert!(proof.settle_objective(endless, &mut incumbent));
    assert_eq!(incumbent.is_proven(), incumbent.is_valid());
    let claimed = incumbent.score().objective;
    assert!(proof.settle_ties(endless, &mut incumbent));
    let score = incumbent.solution()?.schedule.score;
    assert!((claimed - score.objective).abs() < 1e-5);
    Some(score)
}

#[track_caller]
fn assert_same(seed: u64, found: Option<Score>, best: Option<Score>) {
    let is_same = match (found, best) {
        (Some(found), Some(best)) => found.rank(&best).is_eq(),
        _ => found == best,
    };
    assert!(is_same, "seed {seed}: {found:?} is not {best:?}");
}

/// Specimens seldom have equal teams.
fn with_equal_teams(problem: &Problem) -> Option<Problem> {
    let mut scenario = Scenario::clone(&problem.scenario);
    let first = scenario.teams[0].clone();
    scenario
        .teams
        .iter_mut()
        .for_each(|team| *team = Team { id: team.id.clone(), ..first.clone() });
    Problem::new(scenario).ok()
}

fn generated(seed: u64, sizes: &[(usize, usize)]) -> Problem {
    let (spots, teams) = sizes[(seed / 3) as usize % sizes.len()];
    let problem = Generator::new(seed).problem(spots, teams);
    with_equal_teams(&problem).filter(|_| seed.is_multiple_of(3)).unwrap_or(problem)
}

#[test]
fn a_proof_finds_the_best_of_all_plans() {
    for seed in seeds(300) {
        let larger = [(4, 2), (3, 3), (2, 4)];
        let sizes = if seed % 25 == 0 { &larger } else { &[(3, 2), (4, 1), (2, 3)] };
        let problem = generated(seed, sizes);
        let best = best_by_enumeration(&problem).map(|best| best.score);
        assert_same(seed, proven(&problem, true, 1), best);
    }
}

#[test]
fn a_proof_finds_the_best_plan_for_the_remaining_work() {
    for seed in seeds(150) {
        let (spots, teams) = [(3, 2), (2, 3), (4, 2), (3, 3)][seed as usize % 4];
        let mut problem = Generator::new(seed).remaining_problem(spots, teams);
        problem.stability.take_if(|_| seed % 3 == 0);
        if problem.spots.len() + problem.teams.len() <= 5 + usize::from(seed % 25 == 0) {
            let best = best_by_enumeration(&problem).map(|best| best.score);
            assert_same(seed, proven(&problem, true, 1), best);
        }
    }
}

#[test]
fn a_helper_that_is_already_on_its_way_may_come_too_late() {
    let text = r#"(format: 1, travel: straight_line(speed_kmh: 60), objective: (customer_wait: 1),
        depots: [(id: "D", at: (x: 0, y: 0)), (id: "E", at: (x: 50, y: 0))],
        teams: [(id: "T1", depot: "D"), (id: "T2", depot: "E")],
        spots: [(id: "A", at: (x: 10, y: 0), work: 5), (id: "B", at: (x: 10, y: 5), work: 30),
                (id: "C", at: (x: 10, y: -5), work: 30)])"#;
    let mut problem = Problem::new(crate::files::parse_scenario(text).unwrap()).unwrap();
    for crew in &mut problem.teams {
        (crew.fixed, crew.has_begun) = (vec![0], true);
    }
    let best = proven(&problem, true, 1).unwrap();
    assert_eq!(best.customer_wait, 15.0 + 50.0 + 75.0);
}

#[test]
fn a_proof_keeps_pins_locks_and_visits_under_way() {
    for seed in seeds(120) {
        let mut problem = generated(seed, &[(3, 2), (2, 3)]);
        let crews = &mut problem.teams;
        match seed % 4 {
            0 => problem.spots[0].pinned = Some(1),
            1 => (crews[0].fixed, crews[0].is_closed) = (vec![1], true),
            2 => (crews[0].fixed, crews[0].has_begun) = (vec![0], true),
            _ => crews[..2].iter_mut().for_each(|it| (it.fixed, it.has_begun) = (vec![0], true)),
        }
        let best = best_by_enumeration(&problem).map(|best| best.score);
        assert_same(seed, proven(&problem, true, 1), best);
    }
}

#[test]
fn neither_the_tables_nor_threads_change_what_is_proven() {
    for seed in seeds(60) {
        let problem = match seed % 4 {
            0 => Generator::new(seed).remaining_problem(6, 2),
            _ => generated(seed, &[(5, 2), (4, 3), (6, 1), (3, 4)]),
        };
        assert_same(seed, proven(&problem, true, 3), proven(&problem, false, 1));
    }
}

#[test]
fn auto_never_beats_a_proof_or_a_bound() {
    for seed in seeds(24) {
        let problem = generated(seed, &[(6, 2), (5, 3), (7, 2), (8, 1)]);
        let (settings, stop) = (exact(1000, 1), AtomicBool::new(false));
        let mut ignore = |_: &Solution| {};
        let mut searched = Incumbent::first(&problem, None, &settings, &stop, &mut ignore);
        anneal::search(&problem, &settings, &mut searched);
        for steps in [3, 30, 3000].into_iter().filter(|_| searched.is_valid()) {
            let bound = run(&problem, &exact(steps, 2)).map_or(0.0, |found| found.lower_bound);
            assert!(bound <= searched.score().objective + 1e-6, "seed {seed}, {steps} steps");
        }
    }
}

#[test]
fn a_proof_that_is_cut_short_repeats_and_claims_no_more_than_is_true() {
    let mut cut_short = 0;
    for seed in seeds(12) {
        let problem = generated(seed, &[(6, 2), (5, 3)]);
        let Some(best) = proven(&problem, true, 1) else { continue };
        let [one, other] = [(); 2].map(|()| run(&problem, &exact(20, 3)));
        let outcome = |found: &Solution| (found.schedule.clone(), found.lower_bound);
        assert_eq!(one.as_ref().map(outcome), other.as_ref().map(outcome), "seed {seed}");
        let bound = one.map_or(0.0, |found| found.lower_bound);
        assert!(bound <= best.objective + 1e-6, "seed {seed}");
        cut_short += usize::from(bound < best.objective - 1e-6);
    }
    assert!(cut_short > 0);
}

#[test]
fn a_scenario_too_large_for_a_proof_gets_the_plan_of_auto() {
    let problem = Generator::new(2).problem(MOST_SPOTS + 1, 3);
    let by_auto = run(&problem, &Settings { method: Method::Auto, ..exact(300, 1) }).unwrap();
    let found = run(&problem, &exact(300, 1)).unwrap();
    assert_eq!((found.schedule, found.lower_bound), (by_auto.schedule, by_auto.lower_bound));
}

#[test]
fn auto_ends_an_endless_search_with_a_proof() {
    for seed in 0..4 {
        let problem = Generator::new(seed).problem(7, 2);
        let endless = Settings { method: Method::Auto, ..exact(u64::MAX / 2, 1) };
        let found = run(&problem, &endless).unwrap();
        assert_eq!(found.lower_bound, found.schedule.score.objective, "seed {seed}");
    }
}
