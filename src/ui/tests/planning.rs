use super::*;
use crate::model::{Depot, Spot, Team};
use crate::workspace::{Edit, Goal, TaskKind, edits};

#[test]
fn an_edit_puts_the_plan_out_of_date_and_undo_brings_it_back() {
    let mut window = Window::tutorial();
    window.click("Solve");
    let with_two_teams = window.document().current_plan().unwrap().schedule.clone();
    window.fill("Name", "Renamed");
    assert!(window.document().current_plan().is_some());
    window.click("Add a team");
    assert!(window.shows("The plan is out of date"));
    window.click("Solve again");
    assert_eq!(window.document().current_plan().unwrap().schedule.routes.len(), 3);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.document().current_plan().unwrap().schedule, with_two_teams);
    assert!(!window.shows("out of date"));
}

#[test]
fn a_typed_number_of_teams_is_one_undo_step() {
    let mut window = Window::tutorial();
    window.fill("Number of teams", "150");
    assert_eq!(window.scenario().teams.len(), 150);
    window.fill("Number of teams", "many");
    assert!(window.failure().contains("no number of teams"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.scenario().teams.len(), 2);
}

fn searching_without_end() -> Window {
    let mut window = Window::open(Source::Sample(Sample::Storm));
    let workspace = &mut window.0.state_mut().workspace;
    workspace.search.settings.iterations = Some(u64::MAX);
    workspace.solve_afresh();
    window.wait_until(|window| window.app().workspace.search.points.len() > 1);
    window
}

#[test]
fn stop_keeps_the_best_plan_and_solve_goes_on_from_it() {
    let mut window = searching_without_end();
    window.click("Stop");
    let objective =
        |window: &Window| window.document().current_plan().unwrap().schedule.score.objective;
    let stopped_at = objective(&window);
    assert!(window.app().workspace.search.points.iter().all(|point| stopped_at <= point.objective));
    window.0.state_mut().workspace.search.settings.iterations = Some(1);
    window.click("Solve");
    assert!(objective(&window) <= stopped_at);
    window.click("Search progress");
    assert!(window.shows("better than the first plan"));
}

#[test]
fn a_search_never_lands_on_a_scenario_that_was_edited_meanwhile() {
    let mut window = searching_without_end();
    let workspace = &mut window.0.state_mut().workspace;
    workspace.apply(edits::delete([Item::Spot("S1".into()), Item::Team("T1".into())].into()));
    assert!(!workspace.tasks.is_running(TaskKind::Solve));
    window.click("Row of T2");
    assert!(window.document().plan_is_out_of_date());
    assert!(window.shows("ITINERARY (OUT OF DATE)"));
}

#[test]
fn the_timeline_shares_hover_selection_and_time_with_the_map() {
    let mut window = Window::tutorial();
    window.click("Solve");
    let plan = window.document().current_plan().unwrap().clone();
    let visit = &plan.schedule.routes[0].visits[0];
    let chart = window.control("Gantt chart").rect();
    let share = visit.start.midpoint(visit.finish) / (plan.end() * 1.02);
    let x = chart.left() + chart.width() * share as f32;
    window.click_at(egui::pos2(x, window.control("Row of Team 1").rect().center().y));
    let spot = Item::Spot(plan.scenario().spots[visit.spot].id.clone());
    assert_eq!(window.app().workspace.hover.as_ref(), Some(&spot));
    assert_eq!(window.selected(), [spot]);

    // The legend has one of each sign too.
    let states = |window: &Window| (window.count("!") - 1, window.count("✓") - 1);
    let ruler = window.control("Time axis").rect();
    window.click_at(ruler.left_center() + vec2(1.0, 0.0));
    assert_eq!(states(&window), (5, 0));
    window.click("Play or pause");
    window.wait_until(|window| window.app().workspace.cursor == Some(plan.end()));
    window.settle();
    assert_eq!(states(&window), (0, 5));
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut window = Window::tutorial();
    window.click("Solve");
    window.click("Name");
    window.0.run_steps(8);
    let output = &window.0.output().viewport_output[&egui::ViewportId::ROOT];
    assert_eq!(output.repaint_delay, Duration::MAX, "{:?}", window.0.ctx.repaint_causes());
}

#[test]
fn a_large_scenario_lays_out_only_what_is_in_sight() {
    let mut window = Window::open(Source::Blank { planar: true });
    window.0.state_mut().workspace.apply(Edit::new("Fill", |scenario| {
        let at = |n: u32| Position::Plane { x: f64::from(n % 30), y: f64::from(n / 30) };
        scenario.depots.push(Depot::new("D".into(), at(0)));
        scenario.teams.extend((0..150).map(|n| Team::new(format!("T{n}").as_str().into(), None)));
        scenario
            .spots
            .extend((0..600).map(|n| Spot::new(format!("S{n}").as_str().into(), at(n), 30.0)));
    }));
    window.0.state_mut().workspace.search.settings.iterations = Some(1);
    window.settle();
    window.click("Show everything");
    window.click("Solve");
    assert!(window.document().current_plan().is_some());
    assert!(window.0.get_all_by_label_contains("Row of").count() < 15);
    assert!(window.count("") < 400, "{} texts", window.count(""));
}

#[test]
fn the_search_progress_keeps_its_measure_when_the_goal_changes() {
    let mut window = Window::tutorial();
    window.0.state_mut().workspace.apply(edits::set_goal(Goal::LeastDriving));
    window.click("Solve");
    window.0.state_mut().workspace.apply(edits::set_goal(Goal::FewestCustomerHours));
    window.click("Search progress");
    assert!(window.shows("Hours of driving: "));
    window.click("Solve again");
    assert!(window.shows("Customer-hours out: "));
}
