//! The solver's promises, on seeded random scenarios.

mod shifts;

use super::*;
use crate::evaluate::generators::{Generator, best_by_enumeration};
use crate::model::{Objective, Position, Scenario, Score, Spot};

fn steps(iterations: u64, threads: usize) -> Settings {
    Settings { iterations: Some(iterations), threads, ..Settings::default() }
}

fn run(
    problem: &Problem,
    start: Option<&[Route]>,
    settings: &Settings,
) -> Result<Solution, Diagnostic> {
    solve(problem, start, settings, &AtomicBool::new(false), &mut |_| {})
}

/// By the search alone, which `solve` does not use on so few spots.
fn searched(problem: &Problem) -> Option<Solution> {
    let (settings, stop, mut ignore) = (steps(2000, 1), AtomicBool::new(false), |_: &Solution| {});
    let mut incumbent = Incumbent::first(problem, None, &settings, &stop, &mut ignore);
    anneal::search(problem, &settings, &mut incumbent);
    incumbent.solution()
}

#[test]
fn tiny_scenarios_get_their_optimum_and_a_bound_below_it() {
    hold_against_enumeration(Generator::new);
}

#[test]
fn tiny_scenarios_with_feeds_get_their_optimum_and_a_bound_below_it() {
    hold_against_enumeration(|seed| Generator::new(seed).with_feeds());
}

/// Asserts that these settings prove the optimum, and that the bound is below it. Returns whether
/// the search alone misses it.
fn check_optimum(problem: &Problem, settings: &Settings, seed: u64) -> bool {
    let found = run(problem, None, settings);
    let Some(best) = best_by_enumeration(problem) else {
        assert!(found.unwrap_err().problem.contains("No plan was found"), "seed {seed}");
        return false;
    };
    let (optimum, bound) = (best.score.objective, bounds::lower_bound(problem, &|| false));
    assert!(bound <= optimum + 1e-6, "seed {seed}: the bound {bound} is above {optimum}");
    let found = found.unwrap();
    assert!(found.schedule.score.rank(&best.score).is_eq(), "seed {seed}");
    assert_eq!(found.lower_bound, found.schedule.score.objective, "seed {seed}");
    searched(problem).is_none_or(|found| found.schedule.score.objective > optimum + 1e-6)
}

fn hold_against_enumeration(generator: fn(u64) -> Generator) {
    let mut missed_by_search = Vec::new();
    for seed in 0..150 {
        let (spots, teams) = [(3, 2), (4, 1), (2, 3), (3, 2), (4, 2)][seed as usize % 5];
        let problem = generator(seed).problem(spots, teams);
        if check_optimum(&problem, &steps(2000, 1), seed) {
            missed_by_search.push(seed);
        }
    }
    assert!(
        missed_by_search.len() <= 3,
        "the search is right under 98% of the time: {missed_by_search:?}"
    );
}

#[test]
fn reported_plans_are_valid_and_only_get_better() {
    for seed in 0..40 {
        let problem = Generator::new(seed).problem(25, 2 + seed as usize % 12);
        let mut reported: Vec<Solution> = Vec::new();
        let result = solve(&problem, None, &steps(600, 1), &AtomicBool::new(false), &mut |news| {
            reported.push(news.clone())
        });
        reported.push(result.unwrap_or_else(|diagnostic| panic!("seed {seed}: {diagnostic}")));
        for pair in reported.windows(2) {
            assert!(
                pair[0].schedule.is_valid()
                    && !pair[0].schedule.score.beats(&pair[1].schedule.score)
            );
            assert!(
                bounds::lower_bound(&problem, &|| false) <= pair[1].schedule.score.objective + 1e-6,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_same_settings_give_the_same_plan() {
    for seed in 0..4 {
        let problem = Generator::new(seed).problem(30, 4);
        let [first, second] =
            [(); 2].map(|()| run(&problem, None, &steps(800, 3)).unwrap().schedule);
        assert_eq!(first, second);
    }
}

#[test]
fn threads_that_share_a_large_plan_improve_it_repeatably() {
    for seed in 0..8 {
        let problem = Generator::new(seed).problem(90, 30);
        let first = run(&problem, None, &steps(0, 1))
            .map_or(f64::MAX, |first| first.schedule.score.objective);
        let [one, other] = [(); 2].map(|()| run(&problem, None, &steps(1200, 2)).unwrap().schedule);
        assert!(one.score.objective < first || first == 0.0, "seed {seed}");
        assert_eq!(one, other);
    }
}

#[test]
fn bred_tours_split_a_grid_between_two_teams() {
    let text = r#"(format: 1, travel: straight_line(speed_kmh: 60), objective: (travel: 1, finish: 1),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "A"), (id: "B")])"#;
    let mut scenario = crate::files::parse_scenario(text).unwrap();
    for cell in 1..16 {
        let at = Position::Plane { x: (cell % 4).into(), y: (cell / 4).into() };
        scenario.spots.push(Spot::new(cell.to_string().as_str().into(), at, 0.0));
    }
    let solution = run(&Problem::new(scenario).unwrap(), None, &steps(30_000, 2)).unwrap();
    let Score { objective, finish, travel, .. } = solution.schedule.score;
    assert!(objective < 32.0 && finish < travel, "two teams beat one round of 16 km: {objective}");
}

#[test]
fn a_valid_start_is_never_lost_and_a_broken_one_is_mended() {
    for seed in 0..20 {
        let mut generator = Generator::new(seed);
        let problem = generator.problem(15, 3);
        let good = run(&problem, None, &steps(1000, 1)).unwrap().schedule;
        let (routes, _) = problem.routes_of(&good.to_plan(&problem, 0.0));
        let again = run(&problem, Some(&routes), &steps(20, 1)).unwrap().schedule;
        assert!(!good.score.beats(&again.score), "seed {seed}");
        let mut broken = generator.routes(&problem);
        broken[0].spots.pop();
        assert!(run(&problem, Some(&broken), &steps(1000, 1)).unwrap().schedule.is_valid());
    }
}

#[test]
fn it_stops_when_told_and_by_itself() {
    let problem = Generator::new(1).problem(8, 2);
    let (endless, stop) = (steps(u64::MAX / 2, 2), AtomicBool::new(false));
    let mut stop_at_once = |_: &Solution| stop.store(true, std::sync::atomic::Ordering::Relaxed);
    let stopped = solve(&problem, None, &endless, &stop, &mut stop_at_once).unwrap();
    assert_eq!(stopped.evaluations, 0);
    let settled = run(&problem, None, &Settings { threads: 1, ..Settings::default() }).unwrap();
    assert!(settled.evaluations > 0 && !stopped.schedule.score.beats(&settled.schedule.score));
}

#[test]
fn meeting_the_bound_ends_an_endless_search() {
    let mut scenario = Scenario::clone(&Generator::new(0).problem(30, 4).scenario);
    scenario.objective = Objective { lateness: 1.0, ..Objective::default() };
    scenario.spots.iter_mut().for_each(|spot| spot.due = Some(1e6));
    let problem = Problem::new(scenario).unwrap();
    let solution = run(&problem, None, &steps(u64::MAX / 2, 1)).unwrap();
    let first = Schedule::of(&problem, &construct::first_routes(&problem, None));
    assert_eq!(solution.schedule.score.objective, 0.0);
    assert!(
        solution.schedule.score.finish < first.score.finish,
        "the tie-breaks are settled first"
    );
}

#[test]
fn a_plan_that_is_held_back_is_lost_by_a_stop_and_given_otherwise() {
    let (problem, settings) = (Generator::new(3).problem(12, 3), steps(2000, 1));
    let objective = |incumbent: &Incumbent| incumbent.solution().unwrap().schedule.score.objective;
    for is_stopped in [false, true] {
        let (stop, mut ignore) = (AtomicBool::new(false), |_: &Solution| {});
        let mut incumbent = Incumbent::first(&problem, None, &settings, &stop, &mut ignore);
        let first = objective(&incumbent);
        let better = run(&problem, None, &settings).unwrap().schedule;
        assert!(better.score.objective < first);
        incumbent.hold_back();
        incumbent.consider(&better.to_routes());
        assert_eq!(objective(&incumbent), first);
        stop.store(is_stopped, std::sync::atomic::Ordering::Relaxed);
        incumbent.release();
        assert_eq!(objective(&incumbent), if is_stopped { first } else { better.score.objective });
    }
}

#[test]
fn a_replan_with_feeds_is_proven_and_scored_as_the_whole_plan_is() {
    let mut checked = 0;
    for seed in 0..100 {
        let remaining = Generator::new(seed).with_feeds().remaining_problem(4, 2);
        // News adds spots and teams, and enumeration grows fast with both.
        let is_small = remaining.spots.len() * remaining.teams.len() <= 6;
        let Some(best) = is_small.then(|| best_by_enumeration(&remaining)).flatten() else {
            continue;
        };
        checked += 1;
        let found = run(&remaining, None, &steps(2000, 1)).unwrap().schedule;
        assert!(found.score.rank(&best.score).is_eq(), "seed {seed}");
        assert!(
            bounds::lower_bound(&remaining, &|| false) <= best.score.objective + 1e-6,
            "seed {seed}"
        );

        let first = Generator::new(seed).with_feeds().problem(7, 2);
        let Ok(plan) = run(&first, None, &steps(100, 1)) else { continue };
        let mut scenario = Scenario::clone(&first.scenario);
        scenario.follow(plan.to_plan(&first).into(), plan.schedule.score.finish / 2.0);
        let whole = Problem::new(scenario).unwrap();
        let past = whole.past.as_ref().unwrap();
        let rest = Schedule::of(&past.remaining, &past.followed);
        for score in [rest.score, past.joined(&whole, &rest).score] {
            let pairs = score.named().into_iter().zip(plan.schedule.score.named());
            pairs.for_each(|((name, a), (_, b))| {
                assert!((a - b).abs() < 1e-6, "seed {seed}: {name}")
            });
        }
    }
    assert!(checked > 20, "{checked}");
}

#[test]
fn the_dispatch_rule_keeps_every_rule_and_takes_the_largest_outage_first() {
    let rule = Settings { method: Method::LargestFirst, ..steps(0, 1) };
    let planned = (0..100).filter(|&seed| {
        run(&Generator::new(seed).with_feeds().problem(12, 3), None, &rule).is_ok()
    });
    assert!(planned.count() > 85);

    let text = r#"(format: 2, travel: straight_line(speed_kmh: 60), objective: (customer_wait: 1),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T")], spots: [
        (id: "Fuse", at: (x: 0, y: 0), work: 10, customers: 50),
        (id: "Trunk", at: (x: 0, y: 0), work: 120, customers: 0),
        (id: "Town", at: (x: 0, y: 0), work: 20, customers: 60, fed_by: ["Trunk"])])"#;
    let problem = Problem::new(crate::files::parse_scenario(text).unwrap()).unwrap();
    assert_eq!(run(&problem, None, &rule).unwrap().schedule.to_routes()[0].spots, [1, 2, 0]);
    let best = run(&problem, None, &steps(100, 1)).unwrap().schedule;
    let saving = DispatchComparison::of(&problem, &|| false).unwrap().saving(&best);
    assert_eq!(
        saving.to_string(),
        "Against largest outage first: 107 fewer customer-hours out (40%), and everyone back at the same time."
    );
}
