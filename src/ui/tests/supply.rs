//! Feeds, sections and critical sites without a network file.

use super::*;

/// The trunk takes four hours, and the lateral that it feeds takes one.
const FEEDER: &str = r#"(format: 2, start: "2026-01-05T06:00", travel: straight_line(speed_kmh: 60),
    depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T1"), (id: "T2")], rules: (max_teams: 1),
    objective: (customer_wait: 1),
    spots: [(id: "A", name: "Trunk", at: (x: 6, y: 0), work: 240, customers: 10),
        (id: "B", name: "Lateral", at: (x: 0, y: 3), work: 60, customers: 200, fed_by: ["A"])])"#;

fn feeder() -> Window {
    let mut window = Window::open(Source::Blank { planar: true });
    let document = Document::new(crate::files::parse_scenario(FEEDER).unwrap(), None);
    window.0.state_mut().workspace.replace_document(document);
    window.settle();
    window
}

#[test]
fn a_scenario_without_feeds_shows_none_of_their_controls() {
    let mut window = Window::tutorial();
    window.click("Solve");
    window.click_map(4.0, 3.0);
    for text in ["Sections", "FED BY", "Cuts off", "Breaks a line"] {
        assert!(!window.shows(text), "{text}");
    }
    assert!(window.shows("Against largest outage first"));
    assert!(window.app().workspace.saving().flatten().is_some());
}

#[test]
fn a_feed_is_removed_in_the_inspector_and_drawn_with_the_arrow_tool() {
    let mut window = feeder();
    window.click_map(6.0, 0.0);
    assert!(window.shows("Cuts off 210 customers"));
    window.control("Remove the feed from A to B").click_accesskit();
    window.settle();
    assert!(!window.scenario().has_feeds() && !window.shows("Cuts off"));
    window.click("Arrow");
    window.click("feeds");
    window.drag_map([0.0, 3.0], [6.0, 0.0], Modifiers::NONE);
    let trunk = &window.scenario().spots[0];
    assert_eq!((&trunk.fed_by[..], trunk.after.len()), (&["B".to_owned()][..], 0));
}

#[test]
fn a_repaired_spot_is_back_only_with_its_feed() {
    let mut window = feeder();
    window.click("Solve");
    window.click_map(0.0, 3.0);
    assert!(window.shows("Repaired from 06:03 to 07:03") && window.shows("Back on at 10:06"));
    assert!(window.shows("Saves nothing"));
    window.0.state_mut().workspace.cursor = Some(120.0);
    window.settle();
    assert!(window.shows("Repaired, still out"));
    window.click("Trunk");
    assert_eq!(window.selected(), [Item::Spot("A".into())]);

    window.click("On hold");
    window.click("Solve");
    window.click_map(0.0, 3.0);
    assert!(window.shows("It stays out, behind a spot that is on hold."));
    assert!(window.shows("1 spot, 210 customers"));
}

#[test]
fn a_critical_site_gets_a_feed_and_a_deadline_and_is_late() {
    let mut window = feeder();
    window.click("Sections");
    window.click("Add a critical site");
    window.click_map(3.0, 2.5);
    assert!(window.shows("It is not out"));
    window.fill("Deadline", "9:00");
    window.fill("Add a feed from", "lateral");
    assert!(window.scenario().objective.lateness > 0.0);
    window.click("Solve");
    assert!(window.shows("1 site late") && window.shows("1 h 6 min past its deadline"));

    let folder = tempfile::tempdir().unwrap();
    let rows = window.export(&["Restoration times", "CSV"], &folder.path().join("t"), "t.csv");
    assert!(
        String::from_utf8_lossy(&rows)
            .lines()
            .any(|row| row.contains("C1") && row.contains("10:06"))
    );
}
