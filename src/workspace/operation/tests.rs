//! Whole operations as the window runs them, with news of every kind.

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::evaluate::check_plan;
use crate::model::{Item, Lock, Plan, Position, Spot, Team, Visit, VisitStatus, validate};
use crate::problem::Problem;
use crate::workspace::tests::solved_tutorial;
use crate::workspace::{Listed, edits};

fn under_way(now: Minutes) -> Workspace {
    let mut workspace = solved_tutorial();
    workspace.set_now(now);
    workspace.settle();
    workspace
}

fn finished_by(plan: &Plan, now: Minutes) -> Vec<Visit> {
    let visits = plan.routes.iter().flat_map(|route| &route.visits);
    let mut done: Vec<_> = visits.filter(|visit| visit.finish < now).cloned().collect();
    done.sort_by(|a, b| a.spot.cmp(&b.spot).then(a.depart.total_cmp(&b.depart)));
    done
}

fn somewhere(random: &mut StdRng) -> Position {
    Position::Plane { x: random.random_range(-9.0..9.0), y: random.random_range(-9.0..9.0) }
}

fn news(workspace: &Workspace, random: &mut StdRng) -> Edit {
    let (scenario, plan) = (workspace.document.scenario(), workspace.document.plan().unwrap());
    let (spot, team) =
        (scenario.spots.choose(random).unwrap(), scenario.teams.choose(random).unwrap());
    let number = plan.index.number::<Spot>(spot.id());
    let is_under_way =
        number.and_then(|spot| plan.progress_at(spot)) == Some(VisitStatus::UnderWay);
    let repair = number.and_then(|spot| plan.schedule.repairs[spot].as_ref());
    let planned = repair.map(|repair| plan.scenario().teams[repair.teams[0]].id.clone());
    match random.random_range(0..8) {
        0 if is_under_way => report(spot.id.clone(), News::Finished(workspace.now()), planned),
        1 if is_under_way => report(spot.id.clone(), News::WorkLeft(Some(70.0)), planned),
        2 if scenario.present_teams().count() > 1 => edits::delete([team.item()].into()),
        3 => edits::delete([spot.item()].into()),
        4 | 5 => edits::add_team(),
        _ => edits::add_spot(somewhere(random)),
    }
}

#[test]
fn the_past_stands_through_any_news_and_every_revision_passes_the_check() {
    for seed in 0..6 {
        let (mut workspace, mut random) = (under_way(20.0), StdRng::seed_from_u64(seed));
        for _ in 0..6 {
            let (now, before) = (workspace.now().unwrap(), workspace.on_screen());
            for _ in 0..2 {
                workspace.does(news(&workspace, &mut random));
            }
            workspace.replan();
            let after = workspace.on_screen();
            assert_eq!(finished_by(&after, now), finished_by(&before, now), "seed {seed}");
            let scenario = Scenario::clone(workspace.document.scenario()).for_plan(&after);
            check_plan(&Problem::new(scenario).unwrap(), &after).unwrap();
            workspace.set_now(now + random.random_range(1..60) as f64);
            workspace.settle();
            assert_eq!(workspace.on_screen().changes_since(&after), [], "seed {seed}");
        }
    }
}

#[test]
fn now_can_move_on_past_news_that_was_never_re_planned() {
    for seed in 0..12 {
        let (mut workspace, mut random) = (under_way(20.0), StdRng::seed_from_u64(seed));
        for _ in 0..6 {
            workspace.does(news(&workspace, &mut random));
            let (now, before) = (workspace.now().unwrap(), workspace.on_screen());
            workspace.set_now(now + random.random_range(1..80) as f64);
            workspace.settle();
            assert_eq!(workspace.diagnostics(), [], "seed {seed}");
            assert_eq!(
                finished_by(&workspace.on_screen(), now),
                finished_by(&before, now),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_helper_that_comes_too_late_has_only_driven_there() {
    let mut workspace = under_way(0.0);
    workspace.does(Edit::new("Lock", |scenario| {
        for (team, spots) in scenario.teams.iter_mut().zip(["S1 S5", "S3 S4 S1 S2"]) {
            team.locked =
                Some(Lock { depot: None, spots: spots.split(' ').map(Into::into).collect() });
        }
    }));
    workspace.replan();
    workspace.set_now(20.0);
    workspace.settle();
    let helpers = |workspace: &Workspace| {
        workspace.document.current_plan().unwrap().schedule.repairs[0].clone().unwrap().teams.len()
    };
    assert_eq!(helpers(&workspace), 2);

    workspace.does(report("S1".into(), News::WorkLeft(Some(10.0)), Some("T1".into())));
    workspace.set_now(400.0);
    workspace.settle();
    assert_eq!((workspace.diagnostics(), helpers(&workspace)), (&[][..], 1));
    assert!(workspace.document.current_plan().unwrap().schedule.is_valid());
}

#[test]
fn quick_steps_of_now_add_up_and_it_goes_back_only_as_far_as_the_record() {
    let mut workspace = under_way(20.0);
    for _ in 0..3 {
        workspace.set_now(workspace.now().unwrap() + 15.0);
    }
    workspace.settle();
    let operation = workspace.document.operation().unwrap();
    assert_eq!((operation.now, operation.revisions.len()), (65.0, 1));
    workspace.set_now(10.0);
    assert!(workspace.refusal().contains("beyond 07:35"), "{}", workspace.refusal());
    workspace.set_now(40.0);
    assert_eq!(workspace.now(), Some(40.0));
}

#[test]
fn a_draft_outlasts_further_news_and_new_ids() {
    let mut workspace = under_way(60.0);
    workspace.does(edits::add_team());
    workspace.replan();
    let mut draft = workspace.on_screen();
    assert!(!draft.routes[2].visits.is_empty());
    let spot = Item::Spot(draft.routes[2].visits[0].spot.clone());
    workspace.does(
        edits::lock_routes(&workspace.document, &[&workspace.document.scenario().teams[2]])
            .unwrap(),
    );
    for (item, id) in [
        (spot, "X"),
        (Item::Team("T3".into()), "Y"),
        (Item::Team("T1".into()), "Z"),
        (Item::Depot("D1".into()), "W"),
    ] {
        draft.change_id(&item, id);
        workspace.does(edits::change_id(item, id.into()));
        assert_eq!(workspace.on_screen().routes, draft.routes);
    }
    assert_eq!(validate(workspace.document.scenario()), []);
}

#[test]
fn a_re_plan_can_be_undone_however_long_ago_it_was() {
    let mut workspace = under_way(60.0);
    workspace.does(edits::add_team());
    let forecast = workspace.on_screen().routes;
    workspace.replan();
    assert_ne!(workspace.on_screen().routes, forecast);
    (0..12).for_each(|_| workspace.does(edits::add_team()));
    (0..13).for_each(|_| workspace.undo());
    workspace.settle();
    assert_eq!(workspace.on_screen().routes, forecast);
}

#[test]
fn what_has_a_past_outlasts_deleting_importing_and_a_new_start() {
    let mut workspace = under_way(100.0);
    let before = workspace.document.scenario().clone();
    let done = finished_by(&workspace.on_screen(), 100.0);
    workspace.does(edits::delete([Item::Spot(done[0].spot.clone())].into()));
    assert!(workspace.refusal().contains("put it on hold"));
    workspace.does(edits::delete([Item::Depot("D1".into())].into()));
    assert!(workspace.refusal().contains("Close it"));
    workspace.does(Edit::new("Start", |scenario| scenario.start = Some("2026-09-14T08:00".into())));
    assert!(workspace.refusal().contains("The start cannot change"));
    assert_eq!(workspace.document.scenario(), &before);

    workspace.does(Edit::new("Import", |scenario| {
        scenario.spots.clear();
        scenario.teams = vec![Team::new("New".into(), None)];
    }));
    assert_eq!(finished_by(&workspace.on_screen(), 100.0), done);
    let scenario = workspace.document.scenario();
    assert_eq!((scenario.teams.len(), scenario.present_teams().count()), (3, 1));
    assert!(scenario.spots.len() < before.spots.len());
}

#[test]
fn the_bound_outlives_a_hand_out_a_pin_and_a_lock_but_not_their_removal() {
    let mut workspace = under_way(20.0);
    workspace.does(edits::add_spot(Position::Plane { x: 1.0, y: 1.0 }));
    workspace.replan();
    let bound = |workspace: &Workspace| workspace.document.current_plan().unwrap().lower_bound;
    let proven = bound(&workspace);
    assert!(proven > 0.0 && workspace.can_hand_out());
    workspace.hand_out();
    workspace.settle();
    assert_eq!(bound(&workspace), proven);
    let route = workspace.on_screen().routes.remove(0);
    workspace.does(Edit::new("Pin", move |scenario| {
        let last = &route.visits.last().unwrap().spot;
        let spot = scenario.spots.iter_mut().find(|spot| spot.id == *last).unwrap();
        spot.pinned_to = Some(route.team);
    }));
    assert_eq!(bound(&workspace), proven);
    let team = workspace.document.scenario().teams[0].clone();
    workspace.does(edits::lock_routes(&workspace.document, &[&team]).unwrap());
    assert_eq!(bound(&workspace), proven);
    workspace.does(edits::unlock_routes(&[&team]));
    assert_eq!(bound(&workspace), 0.0);
}

/// One team on days, which pauses where it is: A takes from minute 30 to 1,750.
fn long_repair(now: Minutes) -> Workspace {
    let text = r#"(format: 1, start: "2027-01-11T06:00", travel: straight_line(speed_kmh: 60),
        rules: (working_hours: (from: "06:00", to: "18:00")), depots: [(id: "D", at: (x: 0, y: 0))],
        teams: [(id: "T1")], spots: [(id: "A", at: (x: 30, y: 0), work: 1000)])"#;
    let mut workspace = solved_tutorial();
    let scenario = crate::files::parse_scenario(text).unwrap();
    workspace.does(Edit::new("Replace", |it| *it = scenario));
    workspace.replan();
    workspace.set_now(now);
    workspace.settle();
    workspace
}

/// Also after now has moved on twice, since news must count only once.
fn assert_finish(mut workspace: Workspace, finish: Minutes) {
    for _ in 0..3 {
        assert_eq!(workspace.on_screen().routes[0].visits[0].finish, finish);
        workspace.set_now(workspace.now().unwrap() + 70.0);
        workspace.settle();
    }
}

#[test]
fn a_late_start_an_early_stop_and_a_late_arrival_each_delay_the_work_once() {
    let mut workspace = long_repair(1500.0);
    workspace.does(shorten_shift("T1".into(), ShortShift::StartsAt(1560.0)));
    workspace.does(shorten_shift("T1".into(), ShortShift::StartsAt(1470.0)));
    assert_finish(workspace, 1780.0);

    let mut workspace = long_repair(600.0);
    workspace.does(shorten_shift("T1".into(), ShortShift::StopsAt(660.0)));
    assert_finish(workspace, 1810.0);

    let mut workspace = long_repair(10.0);
    let team = &workspace.document.scenario().teams[0];
    workspace.does(workspace.document.report_arrival(team, Some(55.0)).unwrap());
    assert_finish(workspace, 1775.0);
}

#[test]
fn a_time_outside_the_shift_is_refused() {
    let mut workspace = long_repair(600.0);
    let refusal = workspace.document.apply(shorten_shift("T1".into(), ShortShift::StopsAt(800.0)));
    assert_eq!(refusal.unwrap_err().problem, "T1 is not on shift at 19:20.");
}

#[test]
fn longer_days_from_now_on_do_not_lengthen_yesterday() {
    let mut workspace = long_repair(1500.0);
    let hours = crate::model::WorkingHours::new("06:00", "22:00");
    workspace.does(Edit::new("Longer days", |it| it.rules.working_hours = Some(hours)));
    assert_finish(workspace, 1750.0);
}

#[test]
fn a_time_without_a_day_is_about_the_shift_at_hand() {
    let meant = |now| {
        let document = long_repair(now).document;
        let team = &document.scenario().teams[0];
        [ShortShift::StartsAt, ShortShift::StopsAt].map(|news| document.shift_meant(team, news))
    };
    assert_eq!(meant(1460.0), [1800.0, 1800.0], "at 06:20, 17:00 is not yesterday's");
    assert_eq!(meant(780.0), [1800.0, 360.0], "in the evening, only tomorrow can start late");
}
