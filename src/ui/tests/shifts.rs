//! Giving teams their shifts, and planning without the work that those have no time for.

use super::*;
use crate::model::{Depot, ShiftPattern, Spot, Team};

/// Three teams at a depot in Maine, and an hour's repair at each of these distances north of it.
fn maine(km: &[f64]) -> Scenario {
    let at = |km: f64| Position::Globe { lat: 44.0 + km / 111.0, lon: -69.8 };
    let spot = |(&km, number): (&f64, u32)| Spot {
        name: format!("Pole {number}"),
        ..Spot::new(format!("S{number}").as_str().into(), at(km), 60.0)
    };
    Scenario {
        start: Some("2027-01-11T06:00".into()),
        depots: vec![Depot::new("D1".into(), at(0.0))],
        teams: ["T1", "T2", "T3"].map(|id| Team::new(id.into(), None)).into(),
        spots: km.iter().zip(1..).map(spot).collect(),
        ..Scenario::default()
    }
}

impl Window {
    fn with_scenario(scenario: Scenario) -> Self {
        let mut window = Self::open(Source::Blank { planar: false });
        window.0.state_mut().workspace.replace_document(Document::new(scenario, None));
        window.settle();
        window
    }

    fn select_teams(&mut self, ids: &[&str]) {
        let teams = ids.iter().map(|&id| Item::Team(id.into()));
        self.0.state_mut().workspace.selection.set(teams);
        self.settle();
    }

    /// Scrolls the inspector to the control first.
    fn reach(&mut self, name: &str) -> &mut Self {
        self.control(name).scroll_to_me();
        self.0.run_steps(4);
        self
    }

    fn shifts(&self) -> Vec<String> {
        let text = |hours| self.scenario().hours_text(hours);
        let hours = self.scenario().teams.iter().map(|team| team.working_hours.as_ref());
        hours.map(|hours| hours.map(text).unwrap_or_default()).collect()
    }

    fn held(&self) -> usize {
        self.scenario().spots.iter().filter(|spot| spot.on_hold).count()
    }

    fn hold_the_rest(&mut self) {
        self.0.get_all_by_label_contains("on hold and plan the rest").next_back().unwrap().click();
        self.settle();
        assert!(self.document().current_plan().unwrap().schedule.is_valid());
        assert!(self.held() > 0 && self.shows("No problems"));
    }
}

const NIGHT: &str = "Night 18:00–06:00";

#[test]
fn many_teams_get_a_shift_and_the_scenario_a_start_in_one_step() {
    let before = Scenario { start: None, ..maine(&[1.0]) };
    let mut window = Window::with_scenario(before.clone());
    window.select_teams(&["T1", "T3"]);
    window.click("Shift: choose a pattern");
    window.click(NIGHT);
    assert_eq!(window.shifts(), [NIGHT, "", NIGHT]);
    assert!(window.shows("the plan now starts on") && window.shows("No problems"));
    window.click("Use America/New_York");
    assert_eq!(window.scenario().time_zone.as_deref(), Some("America/New_York"));
    assert!(!window.shows("Use America/New_York"));
    (0..2).for_each(|_| window.press(Modifiers::COMMAND, Key::Z));
    assert_eq!(*window.scenario(), before);
}

#[test]
fn hours_and_a_leaving_time_are_typed() {
    let mut window = Window::with_scenario(maine(&[1.0]));
    window.select_teams(&["T2"]);
    window.reach("Shift").fill("Shift", "7am-7pm");
    window.reach("Available until").fill("Available until", "Thu 15:00");
    assert_eq!(window.scenario().teams[1].available_until, Some(4860.0));
    window.fill("Shift of T2", "7-3");
    assert!(window.failure().contains("two ways"));
    assert_eq!(window.shifts(), ["", "07:00–19:00", ""]);
}

#[test]
fn a_pattern_takes_its_teams_along_and_leaves_them_their_hours() {
    let mut window = Window::with_scenario(maine(&[1.0]));
    window.reach("Add a pattern").click("Add a pattern");
    window.fill("Name of Shift 1", "night");
    assert!(window.failure().contains("already"));
    window.fill("Name of Shift 1", "Early");
    window.0.event(Event::Paste("id,shift\nT1,Early\nT2,Night\n".into()));
    window.settle();
    assert!(window.shows("Early 07–19"));
    window.click("Import");
    window.reach("Hours of Early").fill("Hours of Early", "18-06");
    assert!(window.failure().contains("hours of Night"));
    window.fill("Hours of Early", "05-13");
    window.fill("Hours of Night", "20-06");
    assert_eq!(window.shifts(), ["Early 05:00–13:00", "Night 20:00–06:00", ""]);
    assert_eq!(window.scenario().imported.lists[0].teams[..], window.scenario().teams[..2]);
    window.fill("Hours of Night", "18-06");
    window.click("Delete Early");
    assert_eq!(window.shifts(), ["05:00–13:00", NIGHT, ""]);
    assert_eq!(window.scenario().shift_patterns, []);
}

#[test]
fn spots_too_far_for_any_shift_are_named_and_held_together() {
    let mut scenario = maine(&[1.0, 500.0, 600.0]);
    scenario.rules.working_hours = Some(ShiftPattern::day().hours);
    let mut window = Window::with_scenario(scenario);
    window.reach("Between shifts").click("Between shifts");
    window.click("Rest at the depot");
    window.click("1 problem");
    window.click("Select all 2 spots");
    assert_eq!(window.selected(), ["S2", "S3"].map(|id| Item::Spot(id.into())));
    window.click("1 problem");
    window.hold_the_rest();
    assert_eq!(window.held(), 2);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.held() == 0 && window.scenario().rules.rest_at_depot);
}

#[test]
fn what_still_does_not_fit_is_held_in_the_same_step() {
    let mut scenario = maine(&[1.0, 1.0, 1.0, 1.0, 500.0]);
    scenario.rules.working_hours = Some(ShiftPattern::day().hours);
    scenario.rules.rest_at_depot = true;
    scenario.teams.iter_mut().for_each(|team| team.available_until = Some(70.0));
    let mut window = Window::with_scenario(scenario);
    window.click("1 problem");
    window.hold_the_rest();
    assert_eq!(window.document().undo_label(), Some("Put 2 spots on hold"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((window.held(), window.document().undo_label()), (0, None));
}

#[test]
fn work_that_outlasts_the_teams_is_held_in_a_plan_and_in_a_re_plan() {
    for (now, rests) in [(None, false), (Some(30.0), false), (Some(30.0), true)] {
        let mut scenario = maine(&[1.0; 12]);
        scenario.rules.working_hours = rests.then(|| ShiftPattern::day().hours);
        scenario.rules.rest_at_depot = rests;
        let mut window = Window::with_scenario(scenario);
        window.0.state_mut().workspace.solve();
        window.settle();
        now.into_iter().for_each(|now| window.0.state_mut().workspace.set_now(now));
        window.select_teams(&["T1", "T2", "T3"]);
        window.reach("Available until").fill("Available until", "08:30");
        let before = window.scenario().clone();
        window.0.state_mut().workspace.solve();
        window.settle();
        assert!(window.failure().contains("spots left over"), "{}", window.failure());
        window.select_teams(&[]);
        window.click("Select all 3 teams");
        assert_eq!(window.selected().len(), 3);
        window.hold_the_rest();
        assert!((5..=7).contains(&window.held()), "{}", window.held());
        window.press(Modifiers::COMMAND, Key::Z);
        assert_eq!(*window.scenario(), before);
    }
}
