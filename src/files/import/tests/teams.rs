//! Lists of teams, with their shifts and the days on which they come and go.

use super::*;
use crate::model::{Team, validate};

/// It starts on a Monday.
fn week() -> Scenario {
    let teams = vec![Team { name: "Augusta 1".into(), ..Team::new("T1".into(), None) }];
    Scenario { start: Some("2027-01-11T06:00".into()), teams, ..Scenario::default() }
}

fn read_into(scenario: &Scenario, text: &str) -> Reading {
    let table = table(text);
    interpret(&table, &guess(&table), scenario)
}

fn shifts(scenario: &Scenario) -> Vec<String> {
    let text = |team: &Team| team.working_hours.as_ref().map(|hours| scenario.hours_text(hours));
    scenario.teams.iter().map(|team| text(team).unwrap_or_default()).collect()
}

fn notes(reading: &Reading) -> String {
    reading.notes.iter().map(|note| format!("{}\n", note.text)).collect()
}

#[test]
fn a_list_updates_teams_by_id_and_adds_the_others() {
    let list = "id,shift,arrives,leaves\nT1,nights,,\nM1,7am-7pm,2027-01-12 10:00,Thu 3 pm\n\
        M2,,600,14 Jan\n";
    let (scenario, changes) = import_into(&week(), list);
    assert_eq!(shifts(&scenario), ["Night 18:00–06:00", "07:00–19:00", ""]);
    assert_eq!(scenario.teams[0].name, "Augusta 1");
    let stays: Vec<_> =
        scenario.teams.iter().map(|it| (it.available_from, it.available_until)).collect();
    assert_eq!(stays, [(0.0, None), (1680.0, Some(4860.0)), (600.0, Some(3960.0))]);
    assert_eq!((changes.new.len(), changes.changed.len()), (2, 1));
    let notes = notes(&read_into(&week(), list));
    for guess in ["\"nights\" as 18:00–06:00", "as Thu 14 Jan 2027 15:00", "not work on that day"]
    {
        assert!(notes.contains(guess), "{notes}");
    }

    let (later, _) = import_into(&scenario, list.replace("nights", "").replace("7am-7pm", "Day"));
    assert_eq!(shifts(&later), ["", "Day 06:00–22:00", ""]);
}

#[test]
fn from_and_to_are_hours_or_days_by_their_values() {
    for list in [
        "Crew,From,To\nA,18:00,06:00\n",
        "Crew,Start,End\nA,6 pm,6 am\n",
        "Crew,Shift start,Shift end\nA,1800,600\n",
        "Crew,Start date,End date,Start time,End time\nA,2027-01-11,2027-01-20,18,6\n",
    ] {
        assert_eq!(shifts(&import_into(&week(), list).0)[1], "Night 18:00–06:00", "{list}");
    }
    for list in
        ["Crew,From,To\nA,2027-01-11 16:00,2027-01-12 02:00\n", "Crew,Start,End\nA,600,1200\n"]
    {
        let team = import_into(&week(), list).0.teams.remove(1);
        let stay = (team.available_from, team.available_until, team.working_hours);
        assert_eq!(stay, (600.0, Some(1200.0), None), "{list}");
    }
}

#[test]
fn a_new_name_beside_hours_becomes_a_pattern() {
    let list = "team,shift,from,to\nA,early,,\nB,Early,05:00,13:00\nC,Day,07:00,19:00\n";
    let scenario = import_into(&week(), list).0;
    assert_eq!(shifts(&scenario)[1..], ["Early 05:00–13:00", "Early 05:00–13:00", "07:00–19:00"]);
    assert!(notes(&read_into(&week(), list)).contains("differ from Day 06:00–22:00"));
    assert_eq!(import_into(&scenario, list).0, scenario);
}

#[test]
fn unclear_shifts_and_stays_are_named_by_row() {
    let mut scenario = week();
    scenario.teams[0].working_hours = Some(crate::model::ShiftPattern::night().hours);
    let list = "id,shift,arrives,leaves\nT1,Swing,,\nA,7-3,,\nB,22-Jun,,\nC,Day,Fri 08:00,Tue 08:00\n\
        D,Day,,2026-12-01 08:00\n,-,-,\n";
    let reading = read_into(&scenario, list);
    assert_eq!(
        (rows(&reading.adjusted_rows), rows(&reading.bad_rows)),
        (vec![2], vec![3, 4, 5, 6, 7])
    );
    let causes = ["two ways", "into a date", "before it arrives", "before the scenario starts"];
    for (note, cause) in reading.bad_rows.iter().zip(causes) {
        assert!(note.reason.contains(cause), "{}", note.reason);
    }
    assert_eq!(import_into(&scenario, list).0.teams, scenario.teams);
    assert_eq!(read_into(&scenario, "id,shift_from\nA,06:00\n").questions.len(), 1);
}

#[test]
fn a_column_of_teams_may_hold_their_ids() {
    let scenario = import_into(&week(), "Team,Shift\nT1,Night\nFlying squad,Day\n").0;
    let labels: Vec<_> = scenario.teams.iter().map(Team::label).collect();
    assert_eq!(labels, ["Augusta 1", "Flying squad"]);
    assert_eq!(shifts(&scenario), ["Night 18:00–06:00", "Day 06:00–22:00"]);
}

#[test]
fn shifts_bring_a_start_and_keep_their_record_in_format_2() {
    let mut scenario = import("id,shift\nA,Night\nB,Day\n");
    assert!(scenario.start.is_some());
    assert!(validate(&scenario).iter().all(|error| !error.problem.contains("no start")));
    scenario.teams.clear();
    assert_eq!(scenario.least_format(), 2);
}
