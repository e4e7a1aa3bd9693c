//! Whole operations, played with seeded random news.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;

use crate::evaluate::generators::Generator;
use crate::evaluate::{Schedule, check_plan};
use crate::model::{Minutes, Plan, PlannedRoute, Scenario, Visit};
use crate::problem::{Feature, Problem};
use crate::solver::{Method, Settings, solve};

const SEEDS: u64 = 240;

fn generator(seed: u64) -> Generator {
    if seed < SEEDS / 2 { Generator::new(seed) } else { Generator::new(seed).with_shifts() }
}

fn solved(problem: &Problem) -> Option<Plan> {
    let settings = Settings { iterations: Some(150), threads: 1, ..Settings::default() };
    let solution = solve(problem, None, &settings, &AtomicBool::new(false), &mut |_| {});
    solution.ok().map(|solution| solution.to_plan(problem))
}

fn first_plan(generator: &mut Generator, seed: u64) -> Option<(Scenario, Plan)> {
    let problem = generator.problem(4 + seed as usize % 9, 1 + seed as usize % 5);
    Some((Scenario::clone(&problem.scenario), solved(&problem)?))
}

/// Re-plans up to five times. `judge` sees the plan before and after each. Returns how often.
fn play(seed: u64, has_reports: bool, judge: impl Fn(&Plan, &Plan, Minutes)) -> usize {
    let mut generator = generator(seed);
    let Some((mut scenario, mut plan)) = first_plan(&mut generator, seed) else { return 0 };
    let mut replans = 0;
    for _ in 0..5 {
        let (now, mut next) = (generator.moment_in(&plan), scenario.clone());
        next.follow(plan.clone().into(), now);
        (0..seed % 4).for_each(|_| generator.news(&mut next));
        (0..2).filter(|_| has_reports).for_each(|_| generator.report(&mut next));
        let Ok(problem) = Problem::new(next.clone()) else { continue };
        let Some(new) = solved(&problem) else {
            let has_locks = next.teams.iter().any(|team| team.locked.is_some());
            let leaves = problem.has(Feature::LeavingTimes);
            assert!(
                has_locks || leaves || !problem.travel.is_metric(),
                "seed {seed}: no plan at {now}"
            );
            continue;
        };
        assert_eq!(new.now, Some(now));
        let checked = Problem::new(next.clone().for_plan(&new))
            .and_then(|problem| check_plan(&problem, &new));
        checked.unwrap_or_else(|diagnostics| panic!("seed {seed} at {now}: {diagnostics}"));
        assert_repairs_each_spot_once(&next, &problem, &new, seed);
        judge(&plan, &new, now);
        (scenario, plan, replans) = (next, new, replans + 1);
    }
    replans
}

fn assert_repairs_each_spot_once(scenario: &Scenario, problem: &Problem, plan: &Plan, seed: u64) {
    let mut finishes = HashMap::new();
    for visit in plan.routes.iter().flat_map(|route| &route.visits) {
        let known = *finishes.entry(&visit.spot).or_insert(visit.finish);
        assert!((known - visit.finish).abs() < 1e-6, "seed {seed}: {} twice", visit.spot);
    }
    let has_holds = scenario.spots.iter().any(|spot| spot.on_hold);
    let due = if has_holds { &problem.past.as_ref().unwrap().remaining } else { problem };
    for spot in &due.scenario.spots {
        assert!(finishes.contains_key(&spot.id), "seed {seed}: {} never", spot.id);
    }
}

#[test]
fn the_past_stands_and_nothing_new_starts_before_now() {
    let replans = (0..SEEDS).map(|seed| {
        play(seed, false, |old, new, now| {
            for route in &new.routes {
                let before = old.routes.iter().find(|before| before.team == route.team);
                let mut begun = before.iter().flat_map(|r| &r.visits).filter(|v| v.depart < now);
                let mut visits = route.visits.iter().peekable();
                for was in &mut begun {
                    let is_same =
                        |visit: &&Visit| (&visit.spot, visit.depart) == (&was.spot, was.depart);
                    let Some(visit) = visits.next_if(is_same) else {
                        let is_given_up =
                            route.other_trips.iter().any(|trip| trip.depart == was.depart);
                        assert!(was.finish > now && is_given_up, "seed {seed}: {was:?} is lost");
                        continue;
                    };
                    let times = [
                        (was.arrive, visit.arrive),
                        (was.start, visit.start),
                        (was.finish, visit.finish),
                    ];
                    for (old, new) in times {
                        assert!(
                            if old < now { new == old } else { new >= now },
                            "seed {seed}: {was:?} became {visit:?} at {now}"
                        );
                    }
                }
                assert!(visits.all(|visit| visit.depart >= now), "seed {seed}");
            }
            let was_out =
                |route: &&PlannedRoute| route.visits.iter().any(|visit| visit.depart < now);
            for route in old.routes.iter().filter(was_out) {
                assert!(
                    new.routes
                        .iter()
                        .any(|kept| (&kept.team, &kept.depot) == (&route.team, &route.depot)),
                    "seed {seed}"
                );
            }
        })
    });
    assert!(replans.sum::<usize>() as u64 > 2 * SEEDS);
}

#[test]
fn any_reports_lead_to_a_plan_that_checks() {
    let replans = (0..SEEDS).map(|seed| play(seed, true, |_, _, _| {}));
    assert!(replans.sum::<usize>() as u64 > SEEDS);
}

#[test]
fn with_no_news_the_forecast_is_the_plan_and_a_replan_is_no_worse() {
    for seed in 0..SEEDS {
        let mut generator = generator(seed);
        let Some((mut scenario, mut plan)) = first_plan(&mut generator, seed) else { continue };
        for _ in 0..3 {
            let now = generator.moment_in(&plan);
            scenario.follow(plan.clone().into(), now).min_gain = (seed % 2 * 10) as f64;
            let problem = Problem::new(scenario.clone())
                .unwrap_or_else(|diagnostics| panic!("seed {seed}: {diagnostics}"));
            let forecast = Schedule::of(&problem, &problem.followed_routes().unwrap());
            assert_eq!(forecast.broken, [], "seed {seed} at {now}");
            for ((name, old), (_, new)) in
                plan.score.named().into_iter().zip(forecast.score.named())
            {
                assert!(
                    (old - new).abs() < 1e-3,
                    "seed {seed} at {now}: {name} {old} became {new}"
                );
            }
            let new = solved(&problem).unwrap();
            assert!(new.score.objective <= plan.score.objective + 1e-4, "seed {seed}");
            let ants =
                Settings { method: Method::AntColony, iterations: Some(1), ..Settings::default() };
            if let Ok(by_ants) = solve(&problem, None, &ants, &AtomicBool::new(false), &mut |_| {})
            {
                assert!(
                    by_ants.schedule.score.objective <= plan.score.objective + 1e-4,
                    "seed {seed}"
                );
            }
            plan = new;
        }
    }
}

#[test]
fn a_deadline_that_is_met_does_not_keep_a_new_team_idle() {
    let text = r#"(format: 1, travel: straight_line(speed_kmh: 60), objective: (finish: 1, lateness: 100),
        rules: (max_teams: 1), depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T1")],
        spots: [(id: "A", at: (x: 1, y: 0), work: 60, due: 70), (id: "B", at: (x: 2, y: 0), work: 60, due: 900)])"#;
    let mut scenario = crate::files::parse_scenario(text).unwrap();
    let plan = solved(&Problem::new(scenario.clone()).unwrap()).unwrap();
    scenario.teams.push(crate::model::Team::new("T2".into(), None));
    scenario.follow(plan.into(), 10.0);
    assert_eq!(solved(&Problem::new(scenario).unwrap()).unwrap().score.finish, 74.0);
}

#[test]
fn no_plan_for_the_remaining_work_beats_its_bound() {
    for seed in 0..SEEDS {
        let mut problem = generator(seed).remaining_problem(5 + seed as usize % 4, 2);
        problem.stability = None;
        let bound = crate::solver::bounds::lower_bound(&problem, &|| false);
        let best = solved(&problem).map_or(f64::INFINITY, |plan| plan.score.objective);
        assert!(bound <= best + 1e-4, "seed {seed}: {bound} is above {best}");
    }
}
