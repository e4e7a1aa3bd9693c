use super::*;
use crate::files::{parse_scenario, scenario_text};
use crate::model::what_if::Portion;
use crate::model::{Clock, TimeOff, WorkingHours};

const DAY: f64 = 1440.0;

fn night() -> WorkingHours {
    ShiftPattern::night().hours
}

fn nights(teams: Portion) -> Change {
    Change::OnShift { teams, hours: night() }
}

fn on_nights(teams: &[Team]) -> Vec<&str> {
    let is_on = |team: &&Team| team.working_hours == Some(night());
    teams.iter().filter(is_on).map(|team| team.id.as_str()).collect()
}

fn after(scenario: &Scenario, change: Change) -> Scenario {
    changed(scenario, &[change]).unwrap()
}

#[test]
fn borrowed_teams_work_only_while_they_are_there() {
    let (scenario, from, until) = (week(), 240.0, DAY + 600.0);
    let added = AddedTeams {
        available_from: Some(from),
        available_until: Some(until),
        ..Default::default()
    };
    let [own, helped] = with_changes(&scenario, &[Change::AddTeams { count: 4, added }]);
    assert_eq!(helped.name, "4 more teams from 10:00 until Tue 16:00");
    assert_eq!(assert_opens(&scenario, &helped).teams.len(), 10);
    assert!(helped.score().unwrap().finish < own.score().unwrap().finish);
    let plan = helped.plan.unwrap();
    let used: Vec<_> = plan.routes[6..].iter().filter(|route| !route.visits.is_empty()).collect();
    assert!(!used.is_empty());
    assert!(used.iter().all(|it| it.visits[0].depart >= from && it.home.unwrap() <= until));
}

#[test]
fn teams_cannot_leave_before_they_come() {
    let added =
        AddedTeams { available_from: Some(DAY), available_until: Some(60.0), ..Default::default() };
    let refusal = changed(&week(), &[Change::AddTeams { count: 1, added }]).unwrap_err();
    assert_eq!(
        refusal.problem,
        "The added teams leave at 07:00, and cannot start before Tue 06:00."
    );
}

#[test]
fn counts_keep_the_mix_of_shifts_and_the_stay() {
    let mut scenario = after(&week(), nights(Portion::Count(2)));
    assert_eq!([3, 12].map(|count| on_nights(&roster(&scenario, count)).len()), [1, 4]);
    scenario.teams[0].available_until = Some(DAY);
    assert_eq!(roster(&scenario, 5), scenario.teams[1..], "the team that leaves goes first");
    assert_eq!(roster(&scenario, 7)[6].available_until, None);
    scenario.teams[1..].iter_mut().for_each(|team| team.available_until = Some(3.0 * DAY));
    assert_eq!(roster(&scenario, 7)[6].available_until, Some(3.0 * DAY));
}

#[test]
fn a_count_whose_work_does_not_fit_says_so_and_the_comparison_goes_on() {
    let mut scenario = counts(week(), 3, 8);
    scenario.teams.iter_mut().for_each(|team| team.available_until = Some(3.0 * DAY));
    let rows = answer(&scenario, Question::Teams);
    assert!(rows[0].plan.is_none() && rows[0].note.contains("left over when the teams leave"));
    assert_opens(&scenario, &rows[5]);
    let most = rows.iter().rfind(|row| row.plan.is_none()).unwrap().teams;
    let findings = findings_text(&scenario, &rows).join(" ");
    assert!(findings.contains(&format!("With {most} teams, the work was not found to fit")));
}

#[test]
fn a_shift_is_spread_over_the_depots_and_counts_those_already_on_it() {
    let mut scenario = week();
    assert_eq!(on_nights(&after(&scenario, nights(Portion::Share(0.3))).teams), ["T3", "T6"]);
    scenario.teams[0].working_hours = Some(night());
    assert_eq!(on_nights(&after(&scenario, nights(Portion::Count(2))).teams), ["T1", "T6"]);
    let half = after(&scenario, nights(Portion::Share(0.5)));
    let counts = [0, 1, 3, 6].map(|count| after(&half, nights(Portion::Count(count))));
    assert_eq!(counts.map(|scenario| on_nights(&scenario.teams).len()), [0, 1, 3, 6]);
    for portion in [Portion::Count(7), Portion::Share(25.0), Portion::Share(f64::NAN)] {
        assert!(changed(&scenario, &[nights(portion)]).is_err());
    }
}

#[test]
fn both_shifts_have_a_skill_if_two_teams_have_it() {
    let mut scenario = week();
    for (team, skill) in [(0, "crane"), (1, "crane"), (5, "diver")] {
        scenario.teams[team].skills.push(skill.into());
        scenario.spots[team].skill = Some(skill.into());
    }
    assert_eq!(on_nights(&after(&scenario, nights(Portion::Count(1))).teams), ["T2"]);
    assert_eq!(
        on_nights(&after(&scenario, nights(Portion::Count(4))).teams),
        ["T2", "T3", "T4", "T5"]
    );
}

#[test]
fn other_hours_leave_the_night_shift_alone_and_all_day_does_not() {
    let short = WorkingHours::new("07:00", "19:00");
    let common = after(&week(), nights(Portion::Count(1)));
    let mut own = common.clone();
    let day = own.rules.working_hours.take();
    own.teams.iter_mut().for_each(|it| it.working_hours = it.working_hours.take().or(day.clone()));
    for scenario in [common, own] {
        let change = Change::WorkingHours(short.clone());
        assert!(describe(&scenario, &change).ends_with("other shifts unchanged"));
        let new = after(&scenario, change);
        let on_short = new.teams.iter().filter(|team| new.hours_of(team) == Some(&short));
        assert_eq!((on_short.count(), on_nights(&new.teams).len()), (5, 1));
        let all_day = after(&scenario, Change::WorkAllDay);
        assert!(all_day.teams.iter().all(|team| all_day.hours_of(team).is_none()));
    }
}

#[test]
fn resting_where_teams_are_saves_the_commutes() {
    let [resting, staying] = with_changes(&week(), &[Change::RestAtDepot(false)]);
    assert!(!assert_opens(&week(), &staying).rules.rest_at_depot);
    assert!(staying.score().unwrap().travel < resting.score().unwrap().travel);
}

#[test]
fn in_an_operation_a_team_rests_before_its_new_shift() {
    // The day shift closes at minute 960, and the night shift opens at 720.
    for (now, from, to) in [(480.0, 480.0, 960.0), (840.0, 960.0, 1440.0), (1000.0, 1000.0, 1440.0)]
    {
        let new = after(&under_way(week(), now), nights(Portion::Count(1)));
        let team = new.teams.iter().find(|team| team.working_hours.is_some()).unwrap();
        assert_eq!(team.time_off, [TimeOff { from, to }]);
    }
}

#[test]
fn in_an_operation_no_change_of_hours_rewrites_the_past() {
    for rests in [true, false] {
        let mut scenario = week();
        scenario.rules.rest_at_depot = rests;
        let scenario = under_way(scenario, DAY + 500.0);
        for change in [
            Change::AddTeams { count: 2, added: AddedTeams::default() },
            nights(Portion::Share(0.3)),
            Change::WorkingHours(WorkingHours::new("07:00", "19:00")),
            Change::WorkAllDay,
            Change::RestAtDepot(!rests),
        ] {
            assert_keeps_the_past(&scenario, &with_changes(&scenario, &[change])[1]);
        }
    }
}

#[test]
fn in_an_operation_a_night_that_is_over_does_not_become_work() {
    for rests in [true, false] {
        let mut scenario = week();
        scenario.spots.truncate(1);
        scenario.teams.truncate(1);
        (scenario.spots[0].work, scenario.rules.rest_at_depot) = (1700.0, rests);
        let now = DAY + 120.0;
        let scenario = under_way(scenario, now);
        let longer = Change::WorkingHours(WorkingHours::new("04:00", "23:30"));
        for change in [Change::WorkAllDay, longer] {
            let [own, row] = with_changes(&scenario, &[change]);
            let [own_end, end] = [&own, &row].map(|row| row.all_restored().expect(&row.note));
            assert!((end - own_end).abs() < 1e-6, "{}, {rests}: {end}, not {own_end}", row.name);
        }
        let [_, other_rest] = with_changes(&scenario, &[Change::RestAtDepot(!rests)]);
        assert!(other_rest.plan.is_some() && other_rest.details.contains("are estimates"));
    }
}

#[test]
fn days_and_times_mean_the_next_ones() {
    let clock = Clock::of(&week()).unwrap();
    let read = |text, earliest, day| parse_time(&clock, text, earliest, day).ok();
    let begins = |text| read(text, 0.0, WholeDay::Begins);
    assert_eq!(["Wed 06:00", "wednesday", "Mon"].map(begins), [2880.0, 2520.0, 0.0].map(Some));
    assert_eq!(
        ["13 Jan 06:00", "2027-01-13 06:00", "2027-01-13T06:00"].map(begins),
        [Some(2880.0); 3]
    );
    assert_eq!(["Mon 05:00", "Wed 25:00", "Wed 06:00+02:00", "Someday", ""].map(begins), [None; 5]);
    assert_eq!(read("Tue", 0.0, WholeDay::Ends), Some(2520.0));
    assert_eq!(read("Tue 06:00", 2.0 * DAY, WholeDay::Ends), Some(8.0 * DAY));
    assert_eq!(read("18:00", 2.0 * DAY, WholeDay::Ends), Some(2.0 * DAY + 720.0));
}

#[test]
fn the_new_changes_read_as_the_manual_writes_them() {
    let text = r#"(format: 2, travel: straight_line(), what_if: (variants: [(name: "", changes: [
        add_teams(count: 10, added: (available_from: 2880, available_until: 7920)),
        on_shift(teams: share(0.25), hours: (from: "18:00", to: "06:00")),
        rest_at_depot(true),
        staging_base(name: "Airfield", at: (lat: 44.53, lon: -69.68), teams: 4),
    ])]))"#;
    let variants = parse_scenario(text).unwrap().what_if.variants;
    assert_eq!(
        title_of(&week(), &variants[0].changes),
        "10 more teams from Wed 06:00 until Sat 18:00, 25% of the teams on Night 18:00–06:00, \
         teams rest at their depots, Airfield for 4 teams"
    );
    assert!(
        parse_scenario(&text.replace("format: 2", "format: 1")).unwrap_err().contains("add_teams")
    );
}

#[test]
fn only_the_new_kinds_of_change_need_format_2() {
    let leaving = AddedTeams { available_until: Some(DAY), ..AddedTeams::default() };
    for (change, format) in [
        (Change::Teams { count: 5, added: AddedTeams::default() }, 1),
        (Change::WorkAllDay, 1),
        (Change::Teams { count: 5, added: leaving }, 2),
        (Change::AddTeams { count: 1, added: AddedTeams::default() }, 2),
        (nights(Portion::Share(0.25)), 2),
        (Change::RestAtDepot(true), 2),
        (Change::StagingBase(base_near(&week(), Position::Plane { x: 1.0, y: 2.0 })), 2),
    ] {
        let mut scenario = district(1);
        scenario.what_if.variant_rows = with_changes(&scenario, &[change]).into();
        for name in ["saved.ron", "saved.json"] {
            let read = parse_scenario(&scenario_text(name.as_ref(), &scenario).unwrap()).unwrap();
            assert_eq!((read.format, &read.what_if), (format, &scenario.what_if));
        }
    }
}
