//! What news and reports do to a plan under way, on a line where a kilometre takes a minute.

mod shifts;

use crate::evaluate::{BrokenRule, Schedule};
use crate::files::parse_scenario;
use crate::model::{Estimate, Lock, Minutes, Report, Scenario};
use crate::problem::{Destination, Problem, Route};

/// T1 repairs A (10 to 70), B (80 to 140) and C (150 to 210). T2 repairs E (10 to 30), and is home at 40.
fn under_way(now: Minutes) -> Scenario {
    let text = r#"(format: 1, travel: straight_line(speed_kmh: 60), rules: (min_help: 5),
        areas: [(id: "North")], depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T1"), (id: "T2")],
        spots: [(id: "A", at: (x: 10, y: 0), work: 60), (id: "B", at: (x: 20, y: 0), work: 60),
                (id: "C", at: (x: 30, y: 0), work: 60), (id: "E", at: (x: -10, y: 0), work: 20)])"#;
    let mut scenario = parse_scenario(text).unwrap();
    let problem = Problem::new(scenario.clone()).unwrap();
    scenario.follow(timed(&problem, [&[0, 1, 2], &[3]]).to_plan(&problem, 0.0).into(), now);
    scenario
}

fn timed(problem: &Problem, spots: [&[usize]; 2]) -> Schedule {
    Schedule::of(problem, &spots.map(|spots| Route { depot: 0, spots: spots.to_vec() }))
}

fn reporting(mut scenario: Scenario, spot: &str, report: Report) -> Scenario {
    scenario.operation.as_mut().unwrap().reports.push(Report { spot: spot.into(), ..report });
    scenario
}

fn between(start: Minutes, finish: Minutes) -> Report {
    Report { start: Some(start), finish: Some(finish), ..Report::default() }
}

/// "A 0 10 10 70" is a visit with its four times, "(D 30 40)" a trip with its first and last.
fn story(problem: &Problem, schedule: &Schedule, team: usize) -> String {
    let ids: Vec<_> = problem.scenario.places().map(|(id, _)| id).collect();
    let stages = schedule.routes[team].journey(problem).map(|stage| {
        let (id, depart, arrive) = (ids[stage.to], stage.leg.depart, stage.leg.arrive);
        match stage.stop {
            Destination::Visit(visit) => {
                format!("{id} {depart} {arrive} {} {}", visit.start, visit.finish)
            }
            Destination::Trip(trip) => format!("({id} {depart} {})", trip.finish),
            Destination::Rest => format!("rest {arrive}"),
            Destination::Resume(_) => format!("{id} again {arrive}"),
            Destination::Home => format!("home {arrive}"),
        }
    });
    stages.collect::<Vec<_>>().join(", ")
}

fn forecast(scenario: Scenario, team: usize) -> String {
    let problem = Problem::new(scenario).unwrap();
    story(&problem, &Schedule::of(&problem, &problem.followed_routes().unwrap()), team)
}

fn replanned(scenario: Scenario, spots: [&[usize]; 2]) -> [String; 2] {
    let problem = Problem::new(scenario).unwrap();
    let schedule = timed(&problem, spots);
    assert_eq!(schedule.broken, []);
    [0, 1].map(|team| story(&problem, &schedule, team))
}

fn diagnostic(scenario: Scenario) -> String {
    Problem::new(scenario).unwrap_err().to_string()
}

#[test]
fn a_team_heading_home_drives_on_and_leaves_again_from_its_depot() {
    let [_, second] = replanned(under_way(35.0), [&[0, 1], &[2]]);
    assert_eq!(second, "E 0 10 10 30, (D 30 40), C 40 70 70 130, home 160");
}

#[test]
fn a_team_keeps_the_spot_that_it_has_set_off_for_and_others_may_join() {
    let problem = Problem::new(under_way(75.0)).unwrap();
    assert_eq!(
        timed(&problem, [&[2, 1], &[]]).broken,
        [BrokenRule::TurnsAway { team: 0, spot: 1 }]
    );
    let [first, second] = replanned(under_way(75.0), [&[1, 2], &[1]]);
    assert!(first.starts_with("A 0 10 10 70, B 70 80 80 117.5, C"), "{first}");
    assert!(second.ends_with("B 75 95 95 117.5, home 137.5"), "{second}");
}

#[test]
fn what_a_withdrawn_or_deleted_team_has_done_is_not_done_again() {
    let (mut withdrawn, mut deleted) = (under_way(120.0), under_way(120.0));
    withdrawn.teams[0].withdrawn = true;
    deleted.teams.remove(0);
    let [first, second] = replanned(withdrawn, [&[], &[1, 2]]);
    assert_eq!(first, "A 0 10 10 70, (B 70 120)");
    assert!(second.contains("B 120 140 140 160, C"), "{second}");
    assert_eq!(replanned(deleted, [&[1, 2], &[]]), [second, first]);
}

#[test]
fn new_repair_times_change_what_is_left_and_not_what_is_done() {
    let mut scenario = under_way(120.0);
    (scenario.spots[0].work, scenario.spots[1].work) = (500.0, 90.0);
    assert!(forecast(scenario.clone(), 0).starts_with("A 0 10 10 70, B 70 80 80 170, C"));
    scenario.spots[1].work = 5.0;
    assert!(forecast(scenario, 0).starts_with("A 0 10 10 70, B 70 80 80 120, C 120"));
}

#[test]
fn a_late_finish_puts_off_what_follows() {
    let late = Report { finish: Some(100.0), ..Report::default() };
    let story = forecast(reporting(under_way(200.0), "A", late), 0);
    assert_eq!(story, "A 0 10 10 100, B 100 110 110 170, C 170 180 180 240, home 270");
}

#[test]
fn an_estimate_keeps_a_team_at_a_spot_that_should_be_finished() {
    let estimate = Some(Estimate { at: 100.0, work_left: 45.0 });
    let scenario = reporting(under_way(100.0), "A", Report { estimate, ..Report::default() });
    assert!(forecast(scenario.clone(), 0).starts_with("A 0 10 10 145, B 145 155"));
    let [_, second] = replanned(scenario, [&[0, 2], &[1]]);
    assert!(second.contains("B 100 120 120 180"), "B is free again: {second}");
}

#[test]
fn a_repair_done_out_of_order_is_accepted_against_its_arrow() {
    let mut scenario = reporting(under_way(60.0), "C", between(15.0, 50.0));
    scenario.spots[2].after = vec!["B".into()];
    assert_eq!(forecast(scenario, 0), "C 5 15 15 50, A 50 60 60 120, B 120 130 130 190, home 210");
}

#[test]
fn a_team_that_is_ahead_of_the_plan_has_finished_what_came_before() {
    let begun = Report { start: Some(60.0), ..Report::default() };
    assert!(
        forecast(reporting(under_way(65.0), "B", begun), 0)
            .starts_with("A 0 10 10 60, B 60 60 60 120, C")
    );
}

#[test]
fn a_repair_may_be_reported_for_another_team() {
    let report = Report { team: Some("T2".into()), ..between(70.0, 100.0) };
    let scenario = reporting(under_way(100.0), "C", report);
    assert!(forecast(scenario.clone(), 0).ends_with("B 70 80 80 140, home 160"));
    assert!(forecast(scenario, 1).contains("70 100"));
}

#[test]
fn a_begun_visit_is_given_up_only_if_it_could_never_start() {
    let mut scenario = under_way(75.0);
    scenario.spots[1].after = vec!["C".into()];
    assert!(replanned(scenario.clone(), [&[1], &[2]])[0].contains("B 70 80 165 225"));
    scenario.teams[1].withdrawn = true;
    assert!(replanned(scenario, [&[2, 1], &[]])[0].contains("(B 70 80), C 80 90 90 150, B 150"));

    let mut scenario = under_way(75.0);
    (scenario.teams[0].area, scenario.spots[2].area) = (Some("North".into()), Some("North".into()));
    scenario.teams[1].withdrawn = true;
    assert!(forecast(scenario, 0).contains("B 70 80 80 140, C"), "its own area can wait");
}

#[test]
fn pins_and_locks_are_rules() {
    let mut scenario = Scenario { operation: None, ..under_way(0.0) };
    scenario.spots[2].pinned_to = Some("T1".into());
    scenario.teams[1].locked = Some(Lock { depot: None, spots: vec!["E".into()] });
    let broken = timed(&Problem::new(scenario.clone()).unwrap(), [&[0, 1], &[3, 2]]).broken;
    assert_eq!(
        broken,
        [BrokenRule::IgnoresLock { team: 1 }, BrokenRule::IgnoresPin { team: 0, spot: 2 }]
    );
    scenario.teams[0].locked = Some(Lock { depot: None, spots: vec!["C".into(), "A".into()] });
    assert!(diagnostic(scenario.clone()).starts_with("No team is free to repair B."));
    scenario.spots[2].after = vec!["A".into()];
    assert!(diagnostic(scenario).starts_with("Team T1 cannot keep its locked route"));
}

#[test]
fn an_impossible_past_is_named() {
    assert!(
        diagnostic(reporting(under_way(50.0), "A", between(10.0, 90.0)))
            .contains("report on A has minute 90")
    );
    let mut scenario = under_way(75.0);
    scenario.spots.remove(2);
    assert!(Problem::new(scenario.clone()).is_ok(), "what was only planned may go");
    scenario.spots.remove(1);
    assert!(diagnostic(scenario).contains("T1 has been to B or set off for it"));
}
