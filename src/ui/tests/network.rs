//! Supply networks: opening them, and placing damage on them.

use std::path::PathBuf;

use tempfile::TempDir;

use super::import::drop_file;
use super::*;
use crate::model::Unit;

/// In metres: a main from the reservoir R to A and on to B, and a closed pipe from R to B by C.
const PIPES: &str = "[RESERVOIRS]\nR 10\n[JUNCTIONS]\nA 0 1\nB 0 1\nC 0 0\n[PIPES]\n\
    Main R A 4000 1 1 0 Open\nBranch A B 3000 1 1 0 Open\nStub R C 3000 1 1 0 Open\n\
    Tie C B 4000 1 1 0 Closed\n[COORDINATES]\nR 0 0\nA 4000 0\nB 4000 3000\nC 0 3000\n";

fn file(folder: &TempDir, name: &str, text: &str) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path
}

impl Window {
    pub(super) fn pick_from(&mut self, list: &str, option: &str) {
        self.click(list);
        self.click(option);
    }

    fn on_pipes() -> (TempDir, Self) {
        let (folder, mut window) =
            (tempfile::tempdir().unwrap(), Self::open(Source::Blank { planar: false }));
        drop_file(&mut window, file(&folder, "town.inp", PIPES));
        assert!(window.shows("(a guess)"));
        window.pick_from("Coordinates in", "metres");
        assert!(window.shows("4 km wide and 3 km long"));
        window.click("Use it");
        (folder, window)
    }

    fn place_spot(&mut self, x: f64, y: f64) {
        self.press(Modifiers::NONE, Key::S);
        self.click_at(self.pixel(x, y) + vec2(4.0, 4.0));
        self.press(Modifiers::NONE, Key::V);
    }
}

#[test]
fn a_spot_lands_on_a_line_and_says_whom_it_cuts_off() {
    let (_folder, mut window) = Window::on_pipes();
    assert!(window.document().is_planar());
    window.place_spot(2.0, 0.0);
    let spot = &window.scenario().spots[0];
    assert_eq!((spot.on.as_deref(), spot.at.xy()[1]), (Some("Main"), 0.0));
    assert!(window.shows("Cuts off 2 customers"));
    assert_eq!(window.app().workspace.own_customers(spot), 0.0);

    let [x, y] = spot.at.xy();
    window.drag_map([x, y], [4.02, 1.5], Modifiers::NONE);
    assert_eq!(window.scenario().spots[0].on.as_deref(), Some("Branch"));
    assert!(window.shows("Cuts off 1 customer"));
    window.drag_map([4.0, 1.5], [2.0, 1.5], Modifiers::NONE);
    assert!(window.scenario().spots[0].on.is_none() && window.shows("No line is within 100 m"));
    window.fill("On line", "Mian");
    assert!(window.failure().contains("the nearest is \"Main\""));
}

#[test]
fn from_afar_a_spot_lands_on_the_main_and_not_on_a_service_line() {
    let with_service =
        PIPES.replace("[PIPES]\n", "H 0 1\n[PIPES]\nService A H 9 1 1 0 Open\n") + "H 4009 0\n";
    let (folder, mut window) = Window::on_pipes();
    file(&folder, "town.inp", &with_service);
    window.0.state_mut().workspace.read_network_again();
    window.settle();
    window.press(Modifiers::NONE, Key::S);
    window.click_map(4.02, 0.0);
    assert!(window.shows("Cuts off 3 customers"));
}

#[test]
fn a_section_names_the_repairs_it_needs_until_a_tie_is_closed() {
    let (_folder, mut window) = Window::on_pipes();
    window.place_spot(2.0, 0.0);
    window.click("Sections");
    window.click_map(4.0, 1.5);
    assert!(matches!(window.selected()[..], [Item::Section(_)]));
    assert!(
        window.shows("It needs these repairs") && window.shows("Solve to see when it is back on")
    );

    window.click_map(1.0, 3.0);
    window.click("Close Tie");
    assert_eq!(window.scenario().network.as_ref().unwrap().close, ["Tie"]);
    let outage = window.app().workspace.outage().unwrap();
    assert_eq!(outage.cut_off_by(&window.scenario().spots[0]), Some(0.0));
}

#[test]
fn places_follow_the_network_to_another_unit() {
    let (_folder, mut window) = Window::on_pipes();
    window.place_spot(4.0, 1.5);
    window.click("Scenario settings");
    window.click("Network settings…");
    window.pick_from("Coordinates in", "feet");
    window.click("Use it");
    assert_eq!(window.scenario().network.as_ref().unwrap().unit, Some(Unit::Feet));
    assert_eq!(window.scenario().spots[0].at.xy()[0], 1.2192);
}

#[test]
fn a_missing_network_is_found_again_and_removed() {
    let (folder, mut window) = Window::on_pipes();
    window.place_spot(2.0, 0.0);
    let saved = folder.path().join("night.ron");
    window.press(Modifiers::COMMAND, Key::S);
    window.give_path(&saved);
    let moved = folder.path().join("moved.inp");
    std::fs::rename(folder.path().join("town.inp"), &moved).unwrap();

    let mut window = Window::open(Source::File(saved));
    assert!(window.app().workspace.supply_map().is_none());
    window.click("Find the file…");
    window.give_path(&moved);
    window.click("Use it");
    assert!(window.app().workspace.supply_map().is_some());
    window.click("Remove the network");
    assert_eq!((window.scenario().least_format(), &window.scenario().spots[0].on), (1, &None));
}

#[test]
fn a_network_on_another_map_starts_a_new_scenario() {
    let (folder, mut window) =
        (tempfile::tempdir().unwrap(), Window::open(Source::Sample(Sample::Feeder)));
    assert!(window.shows("All met") && window.shows("No problems"));
    drop_file(&mut window, file(&folder, "town.inp", PIPES));
    assert!(window.shows("It lies on a plain grid"));
    window.click("Start a new scenario");
    assert!(window.document().is_planar() && window.scenario().spots.is_empty());
    assert!(window.scenario().network.as_ref().unwrap().unit.is_some());
    assert_eq!(window.app().workspace.warnings(), []);
}

#[test]
fn a_fault_found_upstream_keeps_repaired_spots_out_after_a_re_plan() {
    let mut window = Window::open(Source::Sample(Sample::Feeder));
    window.0.state_mut().workspace.set_now(120.0);
    window.settle();
    assert!(window.shows("Going as planned"));
    window.press(Modifiers::NONE, Key::S);
    window.click_at(window.app().map.pixel_of(Position::Globe { lat: 57.69464, lon: 11.96346 }));
    assert_eq!(window.scenario().spots[12].on.as_deref(), Some("L3"));
    window.click("Re-plan");
    let plan = window.document().current_plan().unwrap();
    let behind = plan.supply_number(&Item::Section("beyond-L4".into())).unwrap();
    assert!(plan.back(behind).unwrap() >= plan.schedule.finish_of(12).0);
    assert!(window.shows("more cust.-hours;"));
}

#[test]
fn a_layer_of_lines_gets_its_columns_and_a_source() {
    let line = |name, [from, to]: [f64; 2], homes| {
        format!(
            r#"{{"type": "Feature", "properties": {{"id": "{name}", "hh": {homes}}}, "geometry":
            {{"type": "LineString", "coordinates": [[{from}, 57.7], [{to}, 57.7]]}}}}"#
        )
    };
    let lines = [line("West", [11.9, 11.92], 5), line("East", [11.92, 11.94], 30)].join(",");
    let layer = format!(r#"{{"type": "FeatureCollection", "features": [{lines}]}}"#);
    let (folder, mut window) =
        (tempfile::tempdir().unwrap(), Window::open(Source::Blank { planar: false }));
    drop_file(&mut window, file(&folder, "lines.geojson", &layer));
    window.click("Open as the supply network…");
    window.pick_from("Customers", "hh");
    assert!(window.shows("35 customers"));
    window.click("Use it");
    let pixel =
        |window: &Window, lon| window.app().map.pixel_of(Position::Globe { lat: 57.7, lon });
    window.click("Place a source");
    window.click_at(pixel(&window, 11.9));
    window.press(Modifiers::NONE, Key::S);
    window.click_at(pixel(&window, 11.93));
    assert!(window.shows("Cuts off 30 customers"));
}
