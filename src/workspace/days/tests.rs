use std::sync::Arc;

use super::*;
use crate::evaluate::BrokenRule;
use crate::model::{Position, Scenario, TimeOff};
use crate::problem::Route;
use crate::workspace::overruling::Move;
use crate::workspace::{Activity, Document, OffDuty};

const ALDER: usize = 0;
const OWL: usize = 1;
const GUEST: usize = 2;

/// From Monday 06:00. Alder leaves the Mill open overnight, and on Tuesday hands the Barn to Owl,
/// who works nights and finishes it on Wednesday at 00:20. Guest is there on Tuesday only.
pub fn two_days(change: impl FnOnce(&mut Scenario)) -> Document {
    let text = r#"(format: 2, start: "2027-01-11T06:00", travel: straight_line(speed_kmh: 60),
        rules: (working_hours: (from: "06:00", to: "22:00"), rest_at_depot: true),
        depots: [(id: "Yard", at: (x: 0, y: 0))],
        teams: [(id: "Alder"), (id: "Owl", working_hours: (from: "18:00", to: "06:00")),
                (id: "Guest", available_from: 1680, available_until: 2400)],
        spots: [(id: "Mill", at: (x: 30, y: 0), work: 1000),
                (id: "Barn", at: (x: 40, y: 0), work: 1000),
                (id: "Well", at: (x: -10, y: 0), work: 800),
                (id: "Pond", at: (x: 0, y: 10), work: 60)])"#;
    let mut scenario = crate::files::parse_scenario(text).unwrap();
    change(&mut scenario);
    let problem = Arc::new(Problem::new(Arc::new(scenario.clone())).unwrap());
    let routes = [vec![0, 1], vec![2, 1], vec![3]].map(|spots| Route { depot: 0, spots });
    let (schedule, mut document) = (Schedule::of(&problem, &routes), Document::new(scenario, None));
    let plan = ShownPlan::new(problem, schedule, 0.0, Some(document.substance()));
    document.replace_plan("Solve".into(), plan);
    document
}

fn plan(change: impl FnOnce(&mut Scenario)) -> Arc<ShownPlan> {
    two_days(change).plan().unwrap().clone()
}

fn departures(plan: &ShownPlan, team: usize, day: usize) -> Vec<Minutes> {
    plan.stages_on(team, Some(day)).map(|(_, stage)| stage.leg.depart).collect()
}

#[test]
fn a_night_shift_belongs_to_the_day_on_which_it_opens() {
    let plan = plan(|_| {});
    assert_eq!(plan.clock.text(plan.end()), "Wed 01:00");
    assert_eq!(plan.days.spans, [(0.0, 1440.0), (1440.0, 2880.0)]);
    assert_eq!(departures(&plan, OWL, 0), [720.0, 1430.0]);
    assert_eq!(departures(&plan, OWL, 1), [2160.0, 2270.0, 2540.0]);
    assert_eq!(departures(&plan, GUEST, 0), [0.0; 0]);
}

#[test]
fn without_hours_days_part_at_midnight_and_a_short_plan_has_none() {
    let all_day = |scenario: &mut Scenario| {
        (scenario.rules.working_hours, scenario.teams[OWL].working_hours) = (None, None);
    };
    let long = plan(all_day);
    assert_eq!(long.days.spans, [(0.0, 1080.0), (1080.0, 2520.0)]);
    let barn = long.spells_of(ALDER).last().unwrap();
    assert!([0, 1].iter().all(|&day| long.team_day(ALDER, day).holds(barn.from, barn.to)));
    let short = plan(|scenario| {
        all_day(scenario);
        scenario.teams[GUEST].available_from = 0.0;
        scenario.spots.iter_mut().for_each(|spot| spot.work = 200.0);
    });
    assert_eq!(short.days.count(), 0);
}

#[test]
fn a_drive_that_pauses_overnight_falls_to_both_days() {
    let plan =
        plan(|scenario| (scenario.rules.rest_at_depot, scenario.spots[0].work) = (false, 925.0));
    assert_eq!(departures(&plan, ALDER, 0), [0.0, 955.0]);
    assert_eq!(departures(&plan, ALDER, 1)[0], 955.0);
    assert_eq!(plan.position_at(ALDER, 1200.0), Some(Position::Plane { x: 35.0, y: 0.0 }));
}

#[test]
fn a_team_drives_home_rests_at_its_depot_and_comes_back() {
    let plan = plan(|_| {});
    let stints: Vec<_> = plan.stints(ALDER).iter().map(|it| (it.activity, it.from)).collect();
    let (drive, commute, work) = (Activity::Driving, Activity::Commuting, Activity::Working);
    let monday = [(drive, 0.0), (work(0), 30.0), (commute, 930.0)];
    let tuesday = [
        (commute, 1440.0),
        (work(0), 1470.0),
        (drive, 1570.0),
        (work(1), 1580.0),
        (commute, 2360.0),
    ];
    assert_eq!(stints, [&monday[..], &tuesday].concat());
    let yard = Some(Position::Plane { x: 0.0, y: 0.0 });
    assert_eq!(plan.position_at(ALDER, 1200.0), yard);
    assert!(plan.is_manned(0, 900.0) && !plan.is_manned(0, 1200.0));
    assert!(plan.is_resting(ALDER, 1200.0) && !plan.is_resting(OWL, 1200.0));
    assert_eq!(
        [1000.0, 2000.0, 2500.0].map(|now| plan.position_at(GUEST, now)),
        [None, yard, None]
    );
    let outline = |worked: &crate::workspace::WorkedShift| {
        (worked.leaves.unwrap(), worked.spells.len(), worked.home.unwrap().depart)
    };
    let shifts: Vec<_> = plan.worked_shifts(OWL).iter().map(outline).collect();
    assert_eq!(shifts, [(720.0, 1, 1430.0), (2160.0, 2, 2540.0)]);
}

#[test]
fn each_team_is_off_duty_for_its_own_reasons() {
    let plan = plan(|it| it.teams[GUEST].time_off = vec![TimeOff { from: 2000.0, to: 2100.0 }]);
    let at = |team, moment: Minutes| plan.off_duty(team, (moment, moment + 1.0)).pop();
    assert_eq!(at(ALDER, 1200.0), Some((OffDuty::Rest, 960.0, 1440.0)));
    assert_eq!(at(OWL, 1200.0), None);
    assert_eq!(at(GUEST, 1200.0), Some((OffDuty::NotYetThere, 0.0, 1680.0)));
    assert_eq!(at(GUEST, 2050.0), Some((OffDuty::TimeOff, 2000.0, 2100.0)));
    assert_eq!(at(GUEST, 2500.0), Some((OffDuty::Gone, 2400.0, f64::INFINITY)));
}

#[test]
fn a_move_is_refused_if_no_shift_has_time_for_it() {
    let plan = plan(|scenario| scenario.spots[0].at = Position::Plane { x: 400.0, y: 0.0 });
    let trial = plan.try_move(Move { spot: 0, from: Some(ALDER), to: Some((OWL, 2)) });
    assert_eq!(trial.objection, Some(BrokenRule::NoShift { team: OWL, spot: 0 }));
}

#[test]
fn a_team_that_stays_too_long_may_be_relieved_but_not_given_more() {
    let plan = plan(|scenario| scenario.teams[ALDER].available_until = Some(1590.0));
    assert!(!plan.schedule.is_valid());
    let less = plan.try_move(Move { spot: 1, from: Some(ALDER), to: None });
    assert!(less.objection.is_none() && !less.schedule.is_valid());
    let more = plan.try_move(Move { spot: 1, from: Some(OWL), to: None });
    assert!(matches!(more.objection, Some(BrokenRule::Overstays { team: ALDER, .. })));
}
