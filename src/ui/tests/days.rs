//! A plan of several days in the timeline, on the map and in the itinerary.

use super::*;
use crate::ui::timeline::TimelineCommand;
use crate::workspace::two_days;

fn planned() -> Window {
    let mut window = Window::open(Source::Blank { planar: true });
    window.0.state_mut().workspace.replace_document(two_days(|_| {}));
    window.settle();
    window
}

impl Window {
    fn day(&self) -> Option<usize> {
        self.app().workspace.day()
    }

    /// In the timeline of the whole plan.
    fn in_row(&self, team: &str, minutes: f64) -> Pos2 {
        let (chart, end) =
            (self.control("Gantt chart").rect(), self.document().plan().unwrap().end());
        let y = self.control(&format!("Row of {team}")).rect().center().y;
        egui::pos2(chart.left() + chart.width() * (minutes / end / 1.02) as f32, y)
    }

    fn rest_pointer_on(&mut self, pixel: Pos2, text: &str) {
        self.0.hover_at(pixel);
        self.wait_until(|window| window.shows(text));
    }

    /// The stop number on a spot's marker, if it has one.
    fn stop_number(&self, x: f64, y: f64) -> Option<String> {
        let pixel = self.pixel(x, y);
        self.shapes().find_map(|shape| match shape {
            Shape::Text(text) if text.visual_bounding_rect().center().distance(pixel) < 4.0 => {
                Some(text.galley.text().to_owned())
            }
            _ => None,
        })
    }
}

#[test]
fn the_timeline_says_what_each_team_does_between_its_spells() {
    let mut window = planned();
    assert!(window.shows("Day 2, Tue 12 Jan") && window.shows("Comes Tue 10:00"));
    for (team, minutes, text) in [
        ("Alder", 500.0, "Left open, 1 h 40 min to go"),
        ("Alder", 1200.0, "Resting at Yard"),
        ("Alder", 1455.0, "Driving back to Mill"),
        ("Alder", 1520.0, "Resumes the repair"),
        ("Alder", 2000.0, "Hands over to Owl, 3 h to go"),
        ("Guest", 500.0, "Not there yet"),
    ] {
        assert!(!window.shows(text), "{text}");
        window.rest_pointer_on(window.in_row(team, minutes), text);
    }
}

#[test]
fn one_day_shows_only_its_own_stops_under_their_usual_numbers() {
    let mut window = planned();
    let numbers = |window: &Window| {
        [(30.0, 0.0), (40.0, 0.0), (0.0, 10.0)].map(|(x, y)| window.stop_number(x, y))
    };
    let all = ["1", "2", "1"].map(|number| Some(number.to_owned()));
    assert_eq!(numbers(&window), all);
    window.click("Day 1, Mon 11 Jan");
    assert_eq!((window.day(), numbers(&window)), (Some(0), [Some("1".into()), None, None]));
    assert!(window.shows("Still to come") && !window.shows("  Barn"));
    window.press(Modifiers::NONE, Key::Period);
    assert_eq!((window.day(), numbers(&window)), (Some(1), all));
    assert!(!window.shows("Still to come") && window.shows("2  Barn"));
    window.click("Next day");
    assert_eq!(window.day(), None);
    window.press(Modifiers::COMMAND, Key::K);
    window.0.event(Event::Text("tue".into()));
    window.settle();
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.day(), Some(1));
    window.0.state_mut().workspace.replace_document(two_days(|_| {}));
    assert_eq!(window.day(), None);
}

#[test]
fn playing_keeps_to_the_day_and_the_day_follows_a_cursor_set_elsewhere() {
    let mut window = planned();
    window.click("Next day");
    window.click("Play or pause");
    window.wait_until(|window| window.app().workspace.cursor == Some(1440.0));
    window.settle();
    assert_eq!((window.day(), window.app().workspace.cursor), (Some(0), Some(1440.0)));
    window.0.state_mut().workspace.move_cursor(Some(2000.0));
    assert_eq!(window.day(), Some(1));
    window.click("Previous day");
    assert_eq!((window.day(), window.app().workspace.cursor), (Some(0), None));
}

#[test]
fn the_itinerary_goes_by_shift_and_a_spot_lists_its_spells() {
    let mut window = planned();
    window.click("Row of Alder");
    assert_eq!(window.count("Turns home"), 2);
    for text in ["21:30", "Left open, 1 h 40 min to go", "Resumes the repair · done Tue 08:10"] {
        assert!(window.shows(text), "{text}");
    }
    window.click("Previous day");
    assert_eq!(window.count("Turns home"), 1);
    assert!(window.shows("Hands over to Owl") && !window.shows("21:30"));
    window.select_spot("Barn");
    assert!(window.shows("Tue 08:20 to Tue 21:20 · Alder\nTue 20:40 to Wed 00:20 · Owl"));
}

#[test]
fn any_spell_can_be_dragged_and_a_team_is_not_kept_past_its_leaving() {
    let mut window = planned();
    let (night, onto) = (window.in_row("Alder", 1200.0), window.in_row("Guest", 2100.0));
    window.carry(night, onto);
    assert!(!window.shows("goes to"));
    window.drop_at(onto);
    window.carry(window.in_row("Alder", 1520.0), onto);
    assert!(window.shows("Mill goes to Guest") && window.shows("after it must leave"));
    window.drop_at(onto);
    assert!(window.failure().contains("after it must leave"));
}

#[test]
fn the_chain_counts_the_nights_apart_and_the_risk_names_who_may_be_late() {
    let mut window = planned();
    window.click(TimelineCommand::Chain.name());
    assert!(
        window.shows("32 h 40 min on 2 repairs, 1 h 20 min of driving, and 9 h between shifts")
    );
    let tight = two_days(|scenario| scenario.teams[2].available_until = Some(1765.0));
    window.0.state_mut().workspace.replace_document(tight);
    window.click("Restoration curve");
    window.click(TimelineCommand::HowSure.name());
    assert!(window.shows("May not be home in time: Guest ("));
}

#[test]
fn in_an_operation_the_itinerary_begins_with_the_present_shift() {
    let mut window = planned();
    window.0.set_size(vec2(1280.0, 1200.0));
    window.settle();
    window.click("Next day");
    window.0.state_mut().workspace.set_now(1500.0);
    window.settle();
    assert_eq!(window.day(), Some(1));
    window.click("Next day");
    window.click("Row of Alder");
    assert!(window.shows("Now Tue 07:00") && !window.shows("Left open, 1 h 40 min to go"));
    window.click("Show 1 earlier shift");
    assert!(window.shows("Left open, 1 h 40 min to go"));
    window.click("Next day");
    assert!(!window.shows("Now Tue 07:00"));
    assert_eq!(window.stop_number(30.0, 0.0).as_deref(), Some("1"));
}

#[test]
fn an_early_stop_that_is_typed_in_the_morning_is_for_today() {
    let mut window = planned();
    window.0.state_mut().workspace.set_now(1445.0);
    window.settle();
    window.click("Row of Alder");
    window.fill("Stops early", "17:30");
    let off = window.scenario().teams.iter().flat_map(|team| &team.time_off).collect::<Vec<_>>();
    assert_eq!(off.iter().map(|off| off.from).collect::<Vec<_>>(), [1440.0 + 690.0]);
    window.click("Take the time off back");
    assert!(window.scenario().teams.iter().all(|team| team.time_off.is_empty()));
}
