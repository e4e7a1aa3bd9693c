//! The same over several days, with shifts from 06:00 to 18:00 and nights at the depot.

use super::*;
use crate::model::{TimeOff, WorkingHours};

const AS_PLANNED: &str = "A 0 30 30 1810, rest 720, A again 1470, B 1810 1820 1820 1880, \
    C 1880 1890 1890 3310, rest 2160, C again 2930, home 3360";

fn week(now: Minutes) -> Scenario {
    let text = r#"(format: 2, start: "2027-01-11T06:00", travel: straight_line(speed_kmh: 60),
        rules: (working_hours: (from: "06:00", to: "18:00"), rest_at_depot: true),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T1"), (id: "T2")],
        spots: [(id: "A", at: (x: 30, y: 0), work: 1000), (id: "B", at: (x: 40, y: 0), work: 60),
                (id: "C", at: (x: 50, y: 0), work: 600)])"#;
    let mut scenario = parse_scenario(text).unwrap();
    let problem = Problem::new(scenario.clone()).unwrap();
    scenario.follow(timed(&problem, [&[0, 1, 2], &[]]).to_plan(&problem, 0.0).into(), now);
    scenario
}

fn with_time_off(now: Minutes, from: Minutes, to: Minutes) -> Scenario {
    let mut scenario = week(now);
    scenario.teams[0].time_off.push(TimeOff { from, to });
    scenario
}

#[test]
fn without_news_every_night_stays_as_planned_even_if_the_plan_does_not_list_it() {
    for now in [10.0, 700.0, 1000.0, 1450.0, 1500.0, 1815.0, 2500.0, 3330.0] {
        let mut scenario = week(now);
        assert_eq!(forecast(scenario.clone(), 0), AS_PLANNED, "{now}");
        let followed = std::sync::Arc::make_mut(&mut scenario.operation.as_mut().unwrap().followed);
        (followed.routes[0].shifts, followed.routes[0].commutes) = Default::default();
        assert_eq!(forecast(scenario, 0), AS_PLANNED, "{now}");
    }
}

#[test]
fn a_late_start_puts_the_day_off_whenever_it_is_reported() {
    for now in [1000.0, 1500.0, 1900.0, 2500.0] {
        assert_eq!(
            forecast(with_time_off(now, 1440.0, 1560.0), 0),
            "A 0 30 30 1930, rest 720, A again 1590, B 1930 1940 1940 2000, \
             C 2000 2010 2010 3430, rest 2160, C again 2930, home 3480",
            "{now}"
        );
    }
}

#[test]
fn a_team_that_stops_early_is_home_by_then_and_goes_on_next_day() {
    for now in [100.0, 380.0, 1000.0, 2950.0] {
        assert_eq!(
            forecast(with_time_off(now, 400.0, 720.0), 0),
            "A 0 30 30 2130, rest 400, A again 1470, rest 2160, B 2880 2920 2920 2980, \
             C 2980 2990 2990 4410, rest 3600, C again 4370, home 4460",
            "{now}"
        );
    }
}

#[test]
fn a_team_that_is_late_on_the_road_starts_later_or_turns_home() {
    let late = |now, arrive| {
        let report = Report { arrive: Some(arrive), ..Report::default() };
        forecast(reporting(week(now), "B", report), 0)
    };
    for now in [1815.0, 1890.0, 1930.0] {
        assert!(late(now, 1900.0).contains("B 1810 1900 1900 1960, C 1960 1970"), "{now}");
    }
    let story = late(1890.0, 2115.0);
    assert!(story.contains("(B 1810 2115), rest 2155, B 2880 2920 2920 2980"), "{story}");
}

#[test]
fn what_a_withdrawn_team_did_on_earlier_days_stays_done() {
    let mut scenario = week(1570.0);
    scenario.teams[0].withdrawn = true;
    let [withdrawn, other] = replanned(scenario, [&[], &[0, 1, 2]]);
    assert_eq!(withdrawn, "(A 0 690), rest 720, (A 1440 1570)");
    assert!(other.starts_with("A 1570 1600 1600 1840,"), "{other}");
}

#[test]
fn new_hours_and_slower_roads_leave_the_past_alone() {
    let mut scenario = week(1000.0);
    scenario.teams[0].working_hours = Some(WorkingHours::new("18:00", "06:00"));
    let story = forecast(scenario, 0);
    assert!(story.starts_with("A 0 30 30 1370, rest 720, A again 1030,"), "{story}");

    let mut scenario = week(1600.0);
    let slower = crate::model::StraightLine { speed_kmh: 30.0, detour: 1.0 };
    scenario.travel = crate::model::Travel::StraightLine(slower);
    let story = forecast(scenario, 0);
    assert!(story.starts_with("A 0 30 30 1810, rest 720, A again 1470, B 1810 1830"), "{story}");
}

#[test]
fn a_team_that_must_now_leave_gives_up_what_it_cannot_finish() {
    let mut scenario = week(1570.0);
    scenario.teams[0].available_until = Some(1700.0);
    let [leaver, other] = replanned(scenario, [&[], &[0, 1, 2]]);
    assert_eq!(leaver, "(A 0 690), rest 720, (A 1440 1570), home 1600");
    assert!(other.starts_with("A 1570 1600 1600 1840,"), "{other}");
}

#[test]
fn a_plan_with_nights_is_shown_as_saved_without_its_roads() {
    let scenario = week(0.0);
    let plan = &scenario.operation.as_ref().unwrap().followed;
    let problem = Problem::as_planned(&scenario, plan).unwrap();
    assert_eq!(story(&problem, &timed(&problem, [&[0, 1, 2], &[]]), 0), AS_PLANNED);
}
