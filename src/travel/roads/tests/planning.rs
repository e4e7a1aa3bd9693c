//! Whole problems on roads: blockages, holds and plans without their road file.

use super::*;
use crate::evaluate::Schedule;
use crate::model::{Depot, DiagnosticKind, Diagnostics, Item, Team};
use crate::problem::{Problem, Route};

/// S0 blocks the only road to S1 and S2. S3 lies before it.
fn valley() -> (Sketch, Scenario) {
    let sketch = Sketch::new(&["a  b", "   c   d"]).streets("abcd");
    let mut scenario = scenario([at(2.0, 0.0), at(5.0, -1.0), at(7.0, -1.0), at(1.0, 0.0)]);
    scenario.spots[0].blocks_road = true;
    scenario.depots.push(Depot::new("D".into(), sketch.at('a')));
    scenario.teams = ["T1", "T2"].map(|id| Team::new(id.into(), None)).into();
    (sketch, scenario)
}

fn problem(sketch: &Sketch, scenario: &Scenario) -> Result<Problem, Diagnostics> {
    Problem::with_travel(scenario.clone().into(), times(scenario, &sketch.network()).into())
}

fn schedule(problem: &Problem) -> Schedule {
    Schedule::of(problem, &[vec![0, 3], vec![1, 2]].map(|spots| Route { depot: 0, spots }))
}

fn planned(problem: &Problem) -> Vec<&str> {
    problem.scenario.spots.iter().map(|spot| spot.id.as_str()).collect()
}

#[test]
fn the_line_of_a_leg_waits_at_the_blockage_and_drives_on() {
    let (sketch, scenario) = valley();
    let problem = problem(&sketch, &scenario).unwrap();
    let schedule = schedule(&problem);
    assert_eq!(rounded(schedule.routes[1].visits[0].leg.arrive), 72.0);
    let drives = &problem.drives(&schedule)[1];
    assert_eq!(
        Vec::from_iter(drives.iter().map(|drive| sketch.letters(drive))),
        ["abc", "d", "dcba"]
    );
    assert_eq!((rounded(drives[0].minutes()), rounded(drives[0].km)), (72.0, 6.0));
    for (minutes, x, y) in [(2.0, 1.0, 0.0), (30.0, 2.0, 0.0), (67.0, 3.0, -0.5)] {
        assert!(is_near(drives[0].position_at(minutes), at(x, y)), "after {minutes} minutes");
    }
}

#[test]
fn a_plan_keeps_its_times_without_the_road_file() {
    let (sketch, scenario) = valley();
    let real = problem(&sketch, &scenario).unwrap();
    let plan = schedule(&real).to_plan(&real, 0.0);
    let diagnostics = Problem::new(scenario.clone()).unwrap_err().0;
    assert_eq!(
        Vec::from_iter(diagnostics.iter().map(|diagnostic| diagnostic.kind)),
        [DiagnosticKind::RoadFileMissing]
    );
    let shown = Problem::as_planned(&scenario, &plan).unwrap();
    let again = Schedule::of(&shown, &shown.routes_of(&plan).0);
    assert!(again.is_valid() && again.score.rank(&plan.score).is_eq());
    assert_eq!(rounded(shown.drives(&again)[1][0].minutes()), 72.0);
}

#[test]
fn a_blockage_on_hold_takes_with_it_what_lies_behind_and_what_waits_for_that() {
    let (sketch, mut scenario) = valley();
    scenario.spots[0].on_hold = true;
    let held = problem(&sketch, &scenario).unwrap();
    assert_eq!((planned(&held), rounded(held.travel.direct(1, 0))), (vec!["S3"], 2.0));
    assert_eq!(rounded(held.travel.drives(&[(1, 0)])[0].as_ref().unwrap().km), 1.0);
    let again = Problem::with_travel(scenario.clone().into(), held.all_travel.clone()).unwrap();
    assert_eq!(planned(&again), ["S3"]);
    scenario.spots[3].after = vec!["S2".into()];
    assert!(planned(&problem(&sketch, &scenario).unwrap()).is_empty());
}

#[test]
fn a_hold_spares_a_follower_that_has_another_way_to_start() {
    let (_, mut scenario) = valley();
    scenario.travel = Travel::default();
    scenario.spots[0].on_hold = true;
    scenario.spots[0].skill = Some("nobody has it".into());
    scenario.spots[1].after_any = vec!["S0".into()];
    scenario.spots[2].after_any = vec!["S1".into(), "S3".into()];
    let problem = Problem::new(scenario).unwrap();
    assert_eq!(planned(&problem), ["S2", "S3"]);
    assert_eq!(
        (&problem.arrows[0].after_any, rounded(problem.travel.direct(2, 1))),
        (&vec![1], 1.5)
    );
}

#[test]
fn a_far_place_is_one_fault_and_a_hold_mends_it() {
    let (sketch, mut scenario) = valley();
    let only_diagnostic = |scenario: &Scenario| {
        let [diagnostic] = &problem(&sketch, scenario).unwrap_err().0[..] else {
            panic!("not one fault")
        };
        (diagnostic.kind, diagnostic.items[0].clone())
    };
    scenario.spots[2].at = at(40.0, 0.0);
    assert_eq!(only_diagnostic(&scenario), (DiagnosticKind::FarFromRoad, Item::Spot("S2".into())));
    scenario.spots[2].on_hold = true;
    assert_eq!(planned(&problem(&sketch, &scenario).unwrap()), ["S0", "S1", "S3"]);
    scenario.depots[0].at = at(-40.0, 0.0);
    assert_eq!(only_diagnostic(&scenario), (DiagnosticKind::FarFromRoad, Item::Depot("D".into())));
}
