//! Changing the plan by hand, and asking why it is as it is.

use super::*;
use crate::solver::Method;
use crate::workspace::Edit;

/// Alder goes east to Mill and then Barn, which waits for it. Birch goes west to Well.
fn planned() -> Window {
    let text = r#"(format: 1, travel: straight_line(speed_kmh: 60), rules: (min_help: 40),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "Alder"), (id: "Birch")],
        spots: [(id: "Mill", at: (x: 10, y: 0), work: 60, pinned_to: "Alder"),
                (id: "Barn", at: (x: 20, y: 0), work: 60, after: ["Mill"]),
                (id: "Well", at: (x: -10, y: 0), work: 130)])"#;
    let mut window = Window::open(Source::Blank { planar: true });
    let document = Document::new(crate::files::parse_scenario(text).unwrap(), None);
    window.0.state_mut().workspace.replace_document(document);
    window.settle();
    window.click("Solve");
    assert_eq!(window.routes(), ["Mill Barn", "Well"]);
    window
}

impl Window {
    fn routes(&self) -> Vec<String> {
        let routes = self.document().current_plan().unwrap().to_plan().routes.into_iter();
        routes
            .map(|route| {
                route.visits.iter().map(|visit| visit.spot.as_str()).collect::<Vec<_>>().join(" ")
            })
            .collect()
    }

    /// The left end of a spot's bar in the Gantt chart.
    pub(super) fn bar(&self, spot: &str) -> Pos2 {
        let place = |shape: &Shape| match shape {
            Shape::Text(text) if text.galley.text().ends_with(&format!("  {spot}")) => {
                Some(text.pos)
            }
            _ => None,
        };
        self.shapes().find_map(place).unwrap() + vec2(6.0, 6.0)
    }

    pub(super) fn carry(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.button(from, true, Modifiers::NONE);
        for pixel in [from + vec2(9.0, 0.0), to, to] {
            self.0.event(Event::PointerMoved(pixel));
        }
        self.settle();
    }

    pub(super) fn drop_at(&mut self, pixel: Pos2) {
        self.button(pixel, false, Modifiers::NONE);
        self.settle();
    }

    /// From the open list: links and labels have the same text.
    fn pick(&mut self, name: &str) {
        self.0.get_by_role_and_label(egui::Role::Button, name).click();
        self.settle();
    }

    pub(super) fn select_spot(&mut self, id: &str) {
        self.0.state_mut().workspace.selection.set([Item::Spot(id.into())]);
        self.settle();
    }
}

#[test]
fn a_dragged_visit_shows_its_effect_first_and_is_one_undo_step() {
    let mut window = planned();
    let behind_the_well = window.bar("Well") + vec2(620.0, 0.0);
    window.carry(window.bar("Barn"), behind_the_well);
    assert!(window.shows("Barn goes to Birch") && window.shows("+1 h 30 min"));
    assert_eq!(window.routes(), ["Mill Barn", "Well"]);
    window.drop_at(behind_the_well);
    assert_eq!(window.routes(), ["Mill", "Well Barn"]);
    assert!(window.document().has_unsaved_work());
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.routes(), ["Mill Barn", "Well"]);
    window.press(Modifiers::COMMAND, Key::Y);
    assert_eq!(window.routes(), ["Mill", "Well Barn"]);
}

#[test]
fn escape_gives_up_a_drag() {
    let mut window = planned();
    let behind_the_well = window.bar("Well") + vec2(620.0, 0.0);
    window.carry(window.bar("Barn"), behind_the_well);
    assert!(window.shows("Barn goes to Birch"));
    window.press(Modifiers::NONE, Key::Escape);
    window.drop_at(behind_the_well);
    assert_eq!(window.routes(), ["Mill Barn", "Well"]);
}

#[test]
fn a_move_that_breaks_a_rule_says_which_and_is_not_made() {
    let mut window = planned();
    for (spot, onto, rule) in [("Barn", "Mill", "waits at Barn"), ("Mill", "Well", "pinned")] {
        let target = window.bar(onto);
        window.carry(window.bar(spot), target);
        assert!(window.shows(rule), "{rule}");
        window.drop_at(target);
        assert!(window.failure().contains(rule));
        assert_eq!(window.routes(), ["Mill Barn", "Well"]);
    }
    assert_eq!(window.document().undo_label(), None);
}

#[test]
fn helpers_and_the_order_can_be_changed_without_dragging() {
    let mut window = planned();
    window.select_spot("Well");
    window.click("Add a helper");
    window.pick("Alder");
    assert_eq!(
        window.routes(),
        ["Well Mill Barn", "Well"],
        "only there does it help for 40 minutes"
    );
    window.click("Remove a helper");
    window.pick("Birch");
    assert_eq!(window.routes(), ["Well Mill Barn", ""]);
    window.press(Modifiers::ALT, Key::ArrowRight);
    assert_eq!(window.routes(), ["Mill Well Barn", ""]);
}

#[test]
fn the_chain_and_the_odds_follow_the_plan() {
    let mut window = planned();
    window.click("What sets the finish?");
    assert!(window.shows("2 h on 2 repairs, and 40 min of driving"));
    window.click("Restoration curve");
    window.click("How sure is this?");
    let cautious = |window: &Window| window.app().workspace.risk().unwrap().finish.nine_tenths;
    let usual = cautious(&window);
    assert!(usual > 160.0 && window.shows("9 in 10"));
    window.fill("Repairs vary by", "100");
    assert!(cautious(&window) > usual + 30.0);
    window
        .0
        .state_mut()
        .workspace
        .apply(Edit::new("Edit", |scenario| scenario.spots[0].work = 5.0));
    window.settle();
    assert!(window.app().workspace.risk().is_none() && window.shows("Solve first"));
}

#[test]
fn a_race_runs_every_method_and_any_plan_of_it_can_be_used() {
    let mut window = Window::tutorial();
    window.click("Plan");
    window.click("Race all methods");
    let lanes = &window.app().workspace.race.lanes;
    assert!(lanes.iter().all(|lane| lane.failure.is_some() == lane.points.is_empty()));
    let refused = lanes.iter().find(|lane| lane.method == Method::Tabu).unwrap();
    assert!(refused.failure.is_some() && window.document().plan().is_none());
    let best = lanes[0].points.last().unwrap().objective;
    window.click("Use the plan of auto");
    assert_eq!(window.document().current_plan().unwrap().schedule.score.objective, best);
}

#[test]
fn a_broken_rule_is_told_by_the_latest_names() {
    let mut window = planned();
    window.0.state_mut().workspace.apply(Edit::new("Name", |scenario| {
        (scenario.teams[0].name, scenario.spots[1].name) = ("Line crew".into(), "Old barn".into());
    }));
    window.settle();
    window.select_spot("Barn");
    window.press(Modifiers::ALT, Key::ArrowLeft);
    assert!(window.failure().starts_with("Line crew waits at Old barn"), "{}", window.failure());
}

#[test]
fn advanced_warns_of_a_method_that_cannot_cope_and_exports_the_model() {
    let (mut window, folder) = (planned(), tempfile::tempdir().unwrap());
    window.click("Plan");
    window.click("Advanced…");
    assert!(!window.shows("cannot handle"));
    window.0.state_mut().workspace.search.settings.method = Method::Tabu;
    window.settle();
    assert!(window.shows("cannot handle"));
    window.click("Export the model for other solvers…");
    let path = folder.path().join("model.lp");
    window.give_path(&path);
    assert!(std::fs::read_to_string(path).unwrap().to_lowercase().contains("minimize"));
}
