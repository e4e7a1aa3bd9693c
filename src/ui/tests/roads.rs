mod basemap;

use std::path::PathBuf;

use super::*;
use crate::model::what_if::{Change, Variant};
use crate::model::{Closure, Travel};
use crate::ui::view::Action;
use crate::workspace::roads::closures_of;
use crate::workspace::{Activity, TaskKind};

/// Main Street and Bridge Road run east along latitude 50, and Farm Lane goes on to a dead end.
/// Long Way joins the ends of the first two, by latitude 50.02.
const VILLAGE: &str = "<osm>
    <node id='1' lat='50' lon='10'/><node id='2' lat='50' lon='10.02'/>
    <node id='3' lat='50' lon='10.04'/><node id='4' lat='50' lon='10.07'/>
    <node id='5' lat='50.02' lon='10'/><node id='6' lat='50.02' lon='10.04'/>
    <node id='7' lat='50.01' lon='10.02'><tag k='place' v='village'/><tag k='name' v='Midham'/></node>
    <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/><tag k='name' v='Main Street'/></way>
    <way id='2'><nd ref='2'/><nd ref='3'/><tag k='highway' v='primary'/><tag k='name' v='Bridge Road'/></way>
    <way id='3'><nd ref='3'/><nd ref='4'/><tag k='highway' v='tertiary'/><tag k='name' v='Farm Lane'/></way>
    <way id='4'><nd ref='1'/><nd ref='5'/><nd ref='6'/><nd ref='3'/><tag k='highway' v='primary'/></way>
</osm>";
const ON_ROADS: &str = r#"travel: roads(file: "village.osm"),"#;
const FARM: &str = r#"(id: "Farm", at: (lat: 50.0, lon: 10.065), work: 30),"#;
const HILL: &str = r#"(id: "Hill", at: (lat: 50.012, lon: 10.02), work: 30),"#;

struct Village {
    folder: tempfile::TempDir,
}

impl Village {
    /// With a depot and two teams at the west end.
    fn open(settings: &str, spots: &[&str]) -> (Self, Window) {
        let village = Self { folder: tempfile::tempdir().unwrap() };
        let text = format!(
            r#"(format: 1, {settings} rules: (max_teams: 1), teams: [(id: "T1"), (id: "T2")],
            depots: [(id: "Yard", at: (lat: 50.0, lon: 10.0))], spots: [{}])"#,
            spots.concat()
        );
        village.write("village.osm", VILLAGE.as_bytes());
        let window = Window::open(Source::File(village.write("plan.ron", text.as_bytes())));
        (village, window)
    }

    fn write(&self, name: &str, bytes: &[u8]) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        path
    }
}

impl Window {
    fn on_globe(&self, lat: f64, lon: f64) -> Pos2 {
        self.app().map.pixel_of(Position::Globe { lat, lon })
    }

    fn let_go_of(&mut self, path: PathBuf) {
        let ctx = self.0.ctx.clone();
        self.0.state_mut().perform(&ctx, Action::Drop(path));
        self.settle();
    }

    /// Whether the basemap has written this name.
    fn names(&self, name: &str) -> bool {
        let is_it =
            |shape: &Shape| matches!(shape, Shape::Text(text) if text.galley.text() == name);
        self.shapes().any(|shape| matches!(shape, Shape::Vec(names) if names.iter().any(is_it)))
    }

    fn closures(&self) -> &[Closure] {
        closures_of(self.scenario())
    }

    /// Solves, and gives the minutes that all teams drive.
    fn driving(&mut self) -> f64 {
        self.press(Modifiers::NONE, Key::F5);
        self.document().current_plan().unwrap().schedule.score.travel
    }

    /// How far north the first leg of any team leads.
    fn northmost(&self) -> f64 {
        let plan = self.app().workspace.shown().plan().unwrap();
        let used = (0..2).filter(|&team| plan.legs(team).next().is_some());
        let points = used.flat_map(|team| plan.lines[team][0].points(0.0));
        points
            .map(|point| crate::workspace::world::position_of(point, false).xy()[1])
            .fold(0.0, f64::max)
    }
}

#[test]
fn a_road_map_is_loaded_from_the_settings_and_slowed_down() {
    let (village, mut window) = Village::open("travel: straight_line(),", &[FARM]);
    window.control("Times from").scroll_to_me();
    window.0.run_steps(4);
    window.click("Times from");
    window.click("A road map");
    assert!(window.shows("download.geofabrik.de"));
    window.click("Choose the file…");
    window.give_path(&village.folder.path().join("village.osm"));
    window.wait_until(|window| window.names("Midham"));
    assert!(window.shows("© OpenStreetMap contributors"));
    let ordinary = window.driving();
    window.control("Slow-down").scroll_to_me();
    window.0.run_steps(4);
    window.fill("Slow-down", "2");
    assert!((window.driving() - 2.0 * ordinary).abs() < 1e-6);
}

#[test]
fn a_dropped_road_map_is_one_undo_step_and_a_bad_one_changes_nothing() {
    let (village, mut window) = Village::open("travel: straight_line(),", &[FARM]);
    window.let_go_of(village.write("cut.osm", &VILLAGE.as_bytes()[..300]));
    assert!(window.failure().contains("cut.osm is cut short"), "{}", window.failure());
    assert!(!window.document().has_unsaved_work());
    window.let_go_of(village.folder.path().join("village.osm"));
    assert!(window.app().workspace.network().is_some());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(matches!(window.scenario().travel, Travel::StraightLine(_)));
    assert!(window.app().workspace.network().is_none());
}

#[test]
fn a_cancelled_load_says_so_and_can_be_tried_again() {
    let (_village, mut window) = Village::open(ON_ROADS, &[FARM]);
    let workspace = &mut window.0.state_mut().workspace;
    workspace.apply(crate::workspace::edits::add_team());
    workspace.poll();
    workspace.tasks.cancel(TaskKind::Roads);
    window.settle();
    assert!(window.shows("was not read to its end"));
    window.click("Try again");
    assert_eq!(window.app().workspace.diagnostics(), []);
}

#[test]
fn a_clicked_road_is_closed_then_slowed_then_removed() {
    let (_village, mut window) = Village::open(ON_ROADS, &[FARM]);
    let open = window.driving();
    window.click("Close road");
    for lon in [10.03, 10.034] {
        window.click_at(window.on_globe(50.0002, lon));
        assert_eq!(window.closures().len(), 1);
    }
    assert_eq!(window.closures()[0].name, "Bridge Road");
    let closed = window.driving();
    assert!(window.northmost() > 50.019);
    window.click("Traffic");
    window.click("Slow");
    window.fill("Times as long", "1.5");
    let slow = window.driving();
    assert!(open < slow && slow < closed && window.northmost() < 50.001);
    window.click("Select");
    window.press(Modifiers::NONE, Key::Escape);
    window.click_at(window.on_globe(50.0, 10.03));
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.closures(), []);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.closures()[0].slowdown, Some(1.5));
}

#[test]
fn a_zone_closes_the_roads_in_it_until_it_is_reshaped() {
    let (_village, mut window) = Village::open(ON_ROADS, &[FARM]);
    let open = window.driving();
    window.click("Zone");
    for (lat, lon) in [(50.006, 10.02), (50.006, 10.03), (49.996, 10.025)] {
        window.click_at(window.on_globe(lat, lon));
    }
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.driving() > open);
    let [tip, off_the_road] = [49.996, 50.003].map(|lat| window.on_globe(lat, 10.025));
    window.drag(tip, off_the_road, Modifiers::NONE);
    assert_eq!(window.driving(), open);
    window.click("Remove the closure");
    assert_eq!(window.closures(), []);
}

#[test]
fn each_choice_for_a_spot_far_from_the_roads_puts_it_right() {
    let (_village, mut window) = Village::open(ON_ROADS, &[FARM, HILL]);
    for choice in ["Put it on hold", "Reach it in a straight line", "Move it"] {
        window.click("1 problem");
        assert!(window.shows("from the nearest road"));
        window.click(choice);
        if choice == "Move it" {
            window.click_at(window.on_globe(50.001, 10.02));
        }
        assert_eq!(window.app().workspace.diagnostics(), [], "{choice}");
        window.driving();
        let planned = window.document().current_plan().unwrap().scenario().spots.len();
        assert_eq!(planned, if choice == "Put it on hold" { 1 } else { 2 });
        // A search that replaces a plan is a step of its own.
        if window.document().undo_label() == Some("Solve") {
            window.press(Modifiers::COMMAND, Key::Z);
        }
        window.press(Modifiers::COMMAND, Key::Z);
    }
}

const TREE: &str = r#"(id: "Tree", at: (lat: 50.0, lon: 10.05), work: 20, blocks_road: true),"#;

#[test]
fn a_team_waits_at_a_blockage_until_it_is_repaired() {
    let hurry = r#"(id: "Farm", at: (lat: 50.0, lon: 10.065), work: 30, skill: "farm"),"#;
    let (_village, mut window) =
        Village::open(ON_ROADS, &[&TREE.replace("work", r#"skill: "saw", work"#), hurry]);
    window.0.state_mut().workspace.apply(crate::workspace::Edit::new("Skills", |scenario| {
        (scenario.teams[0].skills, scenario.teams[1].skills) =
            (vec!["saw".into()], vec!["farm".into()]);
    }));
    window.driving();
    let plan = window.document().current_plan().unwrap();
    let wait =
        plan.stints(1).into_iter().find(|stint| stint.activity == Activity::HeldUp(0)).unwrap();
    assert!((wait.to - wait.from - 20.0).abs() < 0.01);
    let [lon, _] = plan.position_at(1, wait.from + 10.0).unwrap().xy();
    assert!((lon - 10.05).abs() < 1e-4);
}

#[test]
fn what_lies_behind_a_held_blockage_is_shown_as_held_too() {
    let (_village, mut window) = Village::open(ON_ROADS, &[TREE, FARM]);
    window.click_at(window.on_globe(50.0, 10.05));
    window.click("On hold");
    assert!(window.scenario().spots.iter().all(|spot| window.app().workspace.is_held(spot)));
    window.click_at(window.on_globe(50.0, 10.065));
    assert!(window.shows("lies behind"));
    assert_eq!(window.driving(), 0.0);
}

#[test]
fn a_what_if_shows_its_own_closure_and_the_way_around_it() {
    let (_village, mut window) = Village::open(ON_ROADS, &[FARM]);
    window.driving();
    let at = Some(Position::Globe { lat: 50.0, lon: 10.03 });
    let changes =
        vec![Change::CloseRoad(Closure { name: "Washout".into(), at, ..Closure::default() })];
    let variant = Variant { name: "No bridge".into(), changes };
    let edit =
        crate::workspace::Edit::new("Ask", |scenario| scenario.what_if.variants.push(variant));
    window.0.state_mut().workspace.apply(edit.for_people());
    for control in ["What-if", "Variants", "Compare", "Open No bridge"] {
        window.click(control);
    }
    assert!(window.shows("Washout") && window.northmost() > 50.019);
    window.0.state_mut().workspace.close_preview();
    assert!(window.northmost() < 50.001);
}

#[test]
fn a_newer_road_map_of_the_same_name_puts_the_plan_out_of_date() {
    let (village, mut window) = Village::open(ON_ROADS, &[FARM]);
    window.driving();
    window.let_go_of(village.folder.path().join("village.osm"));
    assert!(!window.document().plan_is_out_of_date());
    window.let_go_of(
        village.write("village.osm", VILLAGE.replace("primary", "residential").as_bytes()),
    );
    assert!(window.document().plan_is_out_of_date());
}

#[test]
fn a_plan_opens_on_its_roads_or_without_them_until_they_are_found() {
    let closed =
        r#"travel: roads(file: "village.osm", closures: [(at: (lat: 50.0, lon: 10.03))]),"#;
    let (village, mut window) = Village::open(closed, &[FARM]);
    let driving = window.driving();
    window.press(Modifiers::COMMAND, Key::S);
    drop(window);
    let reopen = || Window::open(Source::File(village.folder.path().join("plan.ron")));
    let has_the_plan = |window: &Window| {
        (window.document().current_plan().unwrap().schedule.score.travel - driving).abs() < 1e-6
    };
    let window = reopen();
    assert!(has_the_plan(&window) && window.northmost() > 50.019);
    assert!(!window.document().has_unsaved_work());

    let moved = village.folder.path().join("moved.osm");
    std::fs::rename(village.folder.path().join("village.osm"), &moved).unwrap();
    let mut window = reopen();
    assert!(has_the_plan(&window) && window.shows("village.osm is not there"));
    window.click("Find the file…");
    window.give_path(&moved);
    assert!(has_the_plan(&window) && window.northmost() > 50.019);
    assert_eq!(window.closures().len(), 1);
}
