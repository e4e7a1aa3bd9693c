//! Numbers at and past their limits, and the longest chain of arrows, in the window.

use super::*;
use crate::files::write_scenario;
use crate::model::{Spot, WorkingHours};

fn opened(change: impl FnOnce(&mut Scenario)) -> Window {
    let (folder, mut scenario) =
        (tempfile::tempdir().unwrap(), Sample::Tutorial.scenario().unwrap());
    change(&mut scenario);
    let path = folder.path().join("extreme.ron");
    write_scenario(&path, &scenario).unwrap();
    Window::open(Source::File(path))
}

fn solve_and_look_around(window: &mut Window) {
    window.press(Modifiers::NONE, Key::F5);
    window.press(Modifiers::NONE, Key::F);
    for tab in ["Restoration curve", "Search progress", "Timeline"] {
        window.click(tab);
    }
    window.press(Modifiers::COMMAND, Key::A);
}

#[test]
fn numbers_that_are_not_finite_are_listed_as_problems() {
    for bad in [f64::NAN, f64::INFINITY, -1e308] {
        for at in [Position::Plane { x: bad, y: 1e308 }, Position::Globe { lat: bad, lon: bad }] {
            let mut window = opened(|scenario| {
                let spot = &mut scenario.spots[0];
                (spot.at, spot.work, spot.customers, spot.due) = (at, bad, Some(bad), Some(bad));
                (scenario.teams[0].rate, scenario.teams[0].available_from) = (bad, bad);
            });
            solve_and_look_around(&mut window);
            assert!(window.shows("6 problems") && window.document().plan().is_none(), "{at:?}");
        }
    }
}

#[test]
fn a_plan_that_takes_aeons_is_shown() {
    let mut window = opened(|scenario| {
        scenario.rules.working_hours =
            Some(WorkingHours { from: "06:00".into(), to: "06:01".into() });
        scenario.teams.iter_mut().for_each(|team| team.rate = 1e-3);
        for spot in &mut scenario.spots {
            (spot.work, spot.customers, spot.due) = (1e9, Some(1e9), Some(-1e9));
        }
    });
    solve_and_look_around(&mut window);
    assert!(window.document().current_plan().unwrap().last_repair > 1e15);
}

#[test]
fn a_chain_of_ten_thousand_arrows_is_planned_and_shown() {
    let id = |number: u32| format!("S{number}").as_str().into();
    let link = |number: u32| {
        let at = Position::Plane { x: f64::from(number % 100), y: f64::from(number / 100) };
        let after = number.checked_sub(1).map(id).into_iter().collect();
        Spot { after, ..Spot::new(id(number), at, 10.0) }
    };
    let mut window = opened(|scenario| scenario.spots = (0..=10_000).map(link).collect());
    // Only the first plan.
    window.0.state_mut().workspace.search.settings.deadline = Some(std::time::Instant::now());
    window.press(Modifiers::NONE, Key::F5);
    assert!(window.document().current_plan().unwrap().schedule.is_valid());
}

#[test]
fn long_names_that_differ_at_the_end_can_be_told_apart() {
    let mut window = opened(|scenario| {
        for (number, team) in (1..).zip(&mut scenario.teams) {
            team.name = format!("{}number {number}", "Northern mutual aid line crew, ".repeat(9));
        }
    });
    window.press(Modifiers::NONE, Key::F5);
    let is_short = |shape: &&Shape| matches!(shape, Shape::Text(shown) if shown.galley.text().contains('…') && shown.galley.text().ends_with("ber 2"));
    assert!(window.shapes().filter(is_short).count() > 0);
}

#[test]
fn only_the_followers_in_sight_are_laid_out() {
    let follower = |number: u32| {
        let at = Position::Plane { x: f64::from(number % 50), y: f64::from(number / 50) };
        Spot {
            after: vec!["S1".into()],
            ..Spot::new(format!("F{number}").as_str().into(), at, 9.0)
        }
    };
    let mut window = opened(|scenario| scenario.spots.extend((0..2000).map(follower)));
    window.0.state_mut().workspace.selection.set([Item::Spot("S1".into())]);
    window.settle();
    let rows = window.0.query_all_by_label_contains("Remove the arrow from S1 to").count();
    assert!((1..30).contains(&rows), "{rows}");
}
