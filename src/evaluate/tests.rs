//! The evaluator's times, held against the rules as they are written.

mod shifts;

use super::generators::Generator;
use super::*;
use crate::files::parse_scenario;
use crate::problem::Wait;

fn assert_close(actual: f64, expected: f64, what: &str) {
    assert!((actual - expected).abs() < 1e-5, "{what}: {actual}, not {expected}");
}

/// Rule 3 by brute force: every blocking spot is relaxed once for each of them.
fn soonest_arrival(
    problem: &Problem,
    done: &[f64],
    (from, to): (usize, usize),
    depart: f64,
) -> f64 {
    let blocking: Vec<_> =
        problem.spots().filter(|&spot| problem.spots[spot].blocks_road && spot != to).collect();
    let mut passed = vec![(from, depart)];
    let arrival = |passed: &[(usize, f64)], to| {
        passed
            .iter()
            .map(|&(via, time)| time + problem.travel.direct(via, to))
            .fold(f64::INFINITY, f64::min)
    };
    for &spot in blocking.iter().cycle().take(blocking.len().pow(2)) {
        passed.push((spot, arrival(&passed, spot).max(done[spot])));
    }
    arrival(&passed, to)
}

fn assert_keeps_the_rules(problem: &Problem, schedule: &Schedule) {
    let (scenario, worked) = (&problem.scenario, |time| problem.calendar.worked(Time(time)));
    let done: Vec<f64> =
        schedule.repairs.iter().map(|repair| worked(repair.as_ref().unwrap().finish)).collect();
    let mut stays = vec![Vec::new(); done.len()];
    for (team, route) in scenario.teams.iter().zip(&schedule.routes) {
        let (mut place, mut free) = (problem.depot_place(route.depot), team.available_from);
        for visit in &route.visits {
            let (spot, arrows) = (&scenario.spots[visit.spot], &problem.arrows[visit.spot]);
            assert_eq!(visit.leg.depart, free, "rule 2");
            assert!(
                free <= visit.leg.arrive
                    && visit.leg.arrive <= visit.start
                    && visit.start <= visit.finish,
                "rule 6"
            );
            let arrive = soonest_arrival(problem, &done, (place, visit.spot), worked(free));
            assert_close(worked(visit.leg.arrive), arrive, "rule 3");
            let is_away = team.area.is_some() && spot.area != team.area;
            let own = problem.spots().filter(|&other| {
                is_away
                    && scenario.spots[other].area == team.area
                    && team.has_skill_for(&scenario.spots[other])
            });
            let fed = arrows.after_any.iter().map(|&other| done[other]).reduce(f64::min);
            let waits = own.chain(arrows.after.iter().copied()).map(|other| done[other]).chain(fed);
            assert_close(
                worked(visit.start),
                waits.fold(arrive.max(worked(spot.not_before)), f64::max),
                "rule 4",
            );
            assert!(visit.start >= spot.not_before, "rule 4");
            assert_close(worked(visit.finish), done[visit.spot], "rule 5");
            stays[visit.spot].push((team.rate, done[visit.spot] - worked(visit.start)));
            (place, free) = (visit.spot, visit.finish);
        }
        assert_eq!(route.home.is_some(), problem.returns() && !route.visits.is_empty());
        if let Some(home) = &route.home {
            let way = (place, problem.depot_place(route.depot));
            assert_close(
                worked(home.arrive),
                soonest_arrival(problem, &done, way, worked(free)),
                "going home",
            );
        }
    }
    for (spot, stays) in scenario.spots.iter().zip(stays) {
        assert_close(stays.iter().map(|(rate, stay)| rate * stay).sum(), spot.work, "rule 5");
        let together: f64 = stays.iter().map(|(rate, _)| rate).sum();
        assert!(
            stays
                .iter()
                .all(|(rate, stay)| rate * stay
                    >= scenario.rules.min_help * (together - rate) - 1e-4)
        );
    }
}

#[test]
fn plans_that_pass_keep_every_rule_and_survive_saving() {
    let (mut valid, mut shared, mut through_blockages) = (0, 0, 0);
    for seed in 0..300 {
        let mut generator = Generator::new(seed);
        let problem = generator.problem(6, 3);
        for _ in 0..10 {
            let schedule = Schedule::of(&problem, &generator.routes(&problem));
            let checked = check_plan(&problem, &schedule.to_plan(&problem, 0.0));
            if !schedule.is_valid() {
                assert!(
                    schedule.broken.iter().all(|rule| !rule.diagnostic(&problem).items.is_empty())
                );
                continue;
            }
            assert_keeps_the_rules(&problem, &schedule);
            assert_eq!(checked.unwrap(), schedule, "seed {seed}");
            valid += 1;
            shared +=
                usize::from(schedule.repairs.iter().flatten().any(|repair| repair.teams.len() > 1));
            let mut visits = schedule.routes.iter().flat_map(|route| &route.visits);
            through_blockages += usize::from(visits.any(|visit| !visit.leg.via.is_empty()));
        }
    }
    assert!(
        valid > 500 && shared > 20 && through_blockages > 20,
        "{valid} {shared} {through_blockages}"
    );
}

/// Two teams at the origin, at 1 km a minute.
fn problem_with(spots: &str) -> Result<Problem, crate::model::Diagnostics> {
    let text = format!(
        r#"(format: 1, travel: straight_line(speed_kmh: 60), depots: [(id: "D", at: (x: 0, y: 0))],
            teams: [(id: "A"), (id: "B")], spots: [{spots}])"#
    );
    Problem::new(parse_scenario(&text).unwrap())
}

fn schedule_of(problem: &Problem, routes: [&[usize]; 2]) -> Schedule {
    Schedule::of(problem, &routes.map(|spots| Route { depot: 0, spots: spots.to_vec() }))
}

const CHAIN: &str = r#"(id: "S0", at: (x: 10, y: 0), work: 100, customers: 9, due: 50, late_penalty: 2),
    (id: "S1", at: (x: 20, y: 0), work: 30, after: ["S0"])"#;

#[test]
fn a_shared_repair_is_scored_and_a_wait_is_explained() {
    let problem = problem_with(CHAIN).unwrap();
    let together = schedule_of(&problem, [&[0, 1], &[0]]);
    let Score { finish, customer_wait, restored_90, travel, lateness, .. } = together.score;
    assert_eq!(
        [finish, customer_wait, restored_90, travel, lateness],
        [120.0, 640.0, 60.0, 60.0, 20.0]
    );
    assert_eq!(together.last_repair(), 100.0);
    let apart = schedule_of(&problem, [&[0], &[1]]);
    assert_eq!(apart.routes[1].visits[0].wait, Some(Wait::Arrow(0)));
}

#[test]
fn broken_routes_are_timed_and_not_refused() {
    let problem = problem_with(CHAIN).unwrap();
    let stuck = schedule_of(&problem, [&[1, 0], &[]]);
    assert_eq!(stuck.broken, [BrokenRule::WaitsForever { team: 0, spot: 1 }]);
    let crowded = schedule_of(&problem, [&[0, 1], &[0, 1]]);
    assert_eq!(crowded.broken[0], BrokenRule::HelpsTooLittle { team: 0, spot: 1, saves: 15.0 });
    assert_eq!(crowded.score.finish, 105.0);
    assert_eq!(schedule_of(&problem, [&[0], &[]]).broken, [BrokenRule::NotRepaired { spot: 1 }]);
}

#[test]
fn all_faults_come_at_once() {
    let spot = |id: &str, rest: &str| format!(r#"(id: "{id}", at: (x: 1, y: 0), {rest}),"#);
    let spots = [
        spot("S0", r#"work: NaN, after: ["S1"]"#),
        spot("S1", r#"work: 1, after_any: ["S0"], skill: "diver""#),
        spot("S2", r#"work: 1, after: ["S2", "S9"]"#),
        spot("S3", r#"work: 1, after_any: ["S3", "S4"]"#),
        spot("S4", "work: 1e300"),
    ];
    let diagnostics = problem_with(&spots.concat()).unwrap_err().0;
    let expected =
        ["work NaN", "work 1e300", "after S9", "diver", "S1 and S0 wait", "S2 comes after itself"];
    assert_eq!(diagnostics.len(), expected.len(), "{diagnostics:?}");
    for (diagnostic, words) in diagnostics.iter().zip(expected) {
        assert!(diagnostic.problem.contains(words), "{diagnostic}");
    }
}

#[test]
fn a_chain_of_ten_thousand_arrows_is_timed() {
    let mut scenario = (*problem_with(CHAIN).unwrap().scenario).clone();
    for number in 2..10_000 {
        let mut spot = scenario.spots[1].clone();
        (spot.id, spot.after) =
            (format!("S{number}").as_str().into(), vec![scenario.spots[number - 1].id.clone()]);
        scenario.spots.push(spot);
    }
    let problem = Problem::new(scenario).unwrap();
    let schedule = schedule_of(&problem, [&problem.spots().collect::<Vec<_>>(), &[]]);
    assert_eq!(schedule.last_repair(), 120.0 + 30.0 * 9999.0);
}

#[test]
fn each_team_drives_and_works_by_its_own_calendar() {
    let mut problem = problem_with(r#"(id: "S0", at: (x: 30, y: 0), work: 700)"#).unwrap();
    for (team, (from, to)) in problem.teams.iter_mut().zip([("06:00", "16:00"), ("18:00", "04:00")])
    {
        team.calendar = crate::rules::Calendar::daily("2027-01-11T06:00", from, to);
    }
    let schedule = schedule_of(&problem, [&[0], &[0]]);
    let times = |route: &TimedRoute| {
        [route.visits[0].start, route.visits[0].finish, route.home.as_ref().unwrap().arrive]
    };
    // The day team does 570 minutes, the night team the other 130.
    assert_eq!(times(&schedule.routes[0]), [30.0, 880.0, 1470.0]);
    assert_eq!(times(&schedule.routes[1]), [750.0, 880.0, 910.0]);
    assert_eq!((schedule.score.travel, schedule.is_valid()), (120.0, true));
}
