use super::*;
use crate::model::what_if::StagingBase;
use crate::model::{Lock, Travel};

const TOWN: Position = Position::Plane { x: 11.0, y: 121.0 };

fn base(at: Position, teams: Option<u32>) -> Change {
    Change::StagingBase(StagingBase { teams, ..base_near(&week(), at) })
}

fn suggestion(scenario: &Scenario, changes: &[Change]) -> Result<StagingBase, Diagnostics> {
    suggest_base(scenario, None, changes, &AtomicBool::new(false))
}

/// Every other team must have stayed at its own depot.
fn moved(scenario: &Scenario, row: &Row) -> Vec<String> {
    let opened = assert_opens(scenario, row);
    let teams = opened.teams.iter().zip(&scenario.teams);
    let moved: Vec<_> = teams.filter(|(new, old)| new.depot != old.depot).collect();
    assert!(moved.iter().all(|(team, _)| team.depot == Some("B1".into())));
    moved.iter().map(|(team, _)| team.id.to_string()).collect()
}

#[test]
fn a_base_in_the_far_town_saves_driving_and_a_base_nowhere_gets_no_team() {
    let scenario = week();
    let [without, with] = with_changes(&scenario, &[base(TOWN, None)]);
    let teams = moved(&scenario, &with);
    assert!((2..=5).contains(&teams.len()) && with.details.contains(&teams[0]), "{}", with.details);
    assert!(with.score().unwrap().travel < without.score().unwrap().travel / 2.0);
    assert!(with.score().unwrap().finish < without.score().unwrap().finish);
    assert!(!is_out_of_date(&scenario, &with));

    let [_, nowhere] =
        with_changes(&scenario, &[base(Position::Plane { x: 0.0, y: -150.0 }, None)]);
    assert!(moved(&scenario, &nowhere).is_empty());
    assert_eq!(nowhere.details, "No team is based there.");
}

#[test]
fn as_many_move_as_are_asked_for_but_no_locked_team() {
    let (mut scenario, nowhere) = (week(), Position::Plane { x: 0.0, y: -50.0 });
    scenario.teams[5].locked = Some(Lock { depot: None, spots: vec!["S2".into()] });
    let [_, five] = with_changes(&scenario, &[base(nowhere, Some(5))]);
    assert_eq!(moved(&scenario, &five), ["T1", "T2", "T3", "T4", "T5"]);
    let [_, six] = with_changes(&scenario, &[base(nowhere, Some(6))]);
    assert!(six.plan.is_none() && six.note.starts_with("5 teams can move"), "{}", six.note);
}

#[test]
fn the_suggestion_goes_to_the_far_work_that_is_still_to_be_done() {
    let mut scenario = week();
    let first = suggestion(&scenario, &[]).unwrap();
    assert!(first.suggested && first.at.xy()[1] >= 120.0);
    let second = suggestion(&scenario, &[Change::StagingBase(first)]).unwrap();
    assert!(second.at.xy()[1] < 10.0);
    scenario.spots.iter_mut().for_each(|spot| spot.on_hold = spot.at.xy()[1] >= 120.0);
    assert!(suggestion(&scenario, &[]).unwrap().at.xy()[1] < 10.0);
    assert!(suggestion(&under_way(week(), 20_000.0), &[]).is_err());
}

#[test]
fn a_base_brings_spots_within_a_shift_that_no_depot_reaches() {
    let mut scenario = week();
    scenario.spots[2].at = Position::Plane { x: 10.0, y: 400.0 };
    let base = Change::StagingBase(suggestion(&scenario, &[]).unwrap());
    let [without, with] = with_changes(&scenario, &[base]);
    assert!(without.note.contains("within one shift"), "{}", without.note);
    assert!(!moved(&scenario, &with).is_empty());
}

#[test]
fn a_matrix_has_no_times_for_a_base() {
    let mut scenario = week();
    scenario.travel = Travel::Matrix(TravelTimes::of(&scenario).unwrap().freeze(&scenario).into());
    let [without, with] = with_changes(&scenario, &[base(TOWN, None)]);
    assert!(without.plan.is_some() && with.note.contains("no times for a new place"));
    assert!(suggestion(&scenario, &[]).unwrap_err().to_string().contains("no times"));
}

#[test]
fn in_an_operation_a_base_serves_only_teams_that_have_not_been_out() {
    let scenario = under_way(week(), 900.0);
    let [_, alone] = with_changes(&scenario, &[base(TOWN, None)]);
    assert!(moved(&scenario, &alone).is_empty() && alone.details.contains("so none can move"));
    let more = Change::AddTeams { count: 2, added: AddedTeams::default() };
    let [_, helped] = with_changes(&scenario, &[more, base(TOWN, None)]);
    assert_keeps_the_past(&scenario, &helped);
    assert!(moved(&scenario, &helped).is_empty());
    assert!(helped.details.contains("Based there: T"), "{}", helped.details);
    assert!(helped.details.contains("only 2 teams could move"), "{}", helped.details);
}
