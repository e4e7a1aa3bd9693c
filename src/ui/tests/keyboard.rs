//! The window with no mouse at all.

use super::*;

impl Window {
    fn find_and_take(&mut self, typed: &str) {
        self.press(Modifiers::COMMAND, Key::K);
        self.0.event(Event::Text(typed.into()));
        self.settle();
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn keys(&mut self, keys: &[Key]) {
        keys.iter().for_each(|&key| self.press(Modifiers::NONE, key));
    }
}

#[test]
fn a_scenario_is_built_and_solved_with_the_palette_and_the_crosshair() {
    let mut window = Window::open(Source::Blank { planar: true });
    window.find_and_take("place dep");
    window.keys(&[Key::M, Key::Enter, Key::S, Key::ArrowRight, Key::ArrowRight, Key::Enter]);
    window.keys(&[Key::ArrowUp, Key::ArrowUp, Key::Enter]);
    let [depot, first, second] = [
        window.scenario().depots[0].at,
        window.scenario().spots[0].at,
        window.scenario().spots[1].at,
    ]
    .map(Position::xy);
    assert!(first[0] > depot[0] && second[1] > first[1], "{depot:?} {first:?} {second:?}");
    window.keys(&[
        Key::R,
        Key::Enter,
        Key::ArrowLeft,
        Key::Enter,
        Key::ArrowDown,
        Key::Enter,
        Key::Enter,
    ]);
    assert_eq!(window.scenario().areas[0].outline.len(), 3);
    window.find_and_take("team add");
    window.find_and_take("optimise");
    assert!(window.document().current_plan().is_some());
    window.find_and_take("s2");
    assert_eq!(window.selected(), [Item::Spot("S2".into())]);
}

#[test]
fn the_palette_moves_with_the_arrow_keys_and_runs_nothing_that_is_disabled() {
    let mut window = Window::tutorial();
    window.find_and_take("delay");
    assert!(window.app().dialog.is_some() && window.shows("Set now, then select"));
    window.keys(&[Key::Escape]);
    window.press(Modifiers::COMMAND, Key::K);
    window.0.event(Event::Text("team ".into()));
    window.settle();
    window.keys(&[Key::ArrowDown, Key::Enter]);
    assert_eq!(window.selected(), [Item::Team("T2".into())]);
}

#[test]
fn the_interface_grows_only_as_far_as_it_fits() {
    let mut window = Window::tutorial();
    (0..8).for_each(|_| window.press(Modifiers::COMMAND, Key::Plus));
    let zoom = window.0.ctx.zoom_factor();
    assert!(zoom > 1.1 && zoom <= 1.25, "{zoom}");
    window.press(Modifiers::COMMAND, Key::Num0);
    assert_eq!(window.0.ctx.zoom_factor(), 1.0);
}

#[test]
fn what_is_typed_in_the_frame_of_the_shortcut_reaches_the_palette() {
    let mut window = Window::tutorial();
    let key = |key, modifiers| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    window.0.input_mut().events.extend([
        key(Key::K, Modifiers::COMMAND),
        key(Key::T, Modifiers::NONE),
        Event::Text("t2".into()),
        key(Key::Enter, Modifiers::NONE),
    ]);
    window.settle();
    window.settle();
    assert_eq!(window.selected(), [Item::Team("T2".into())]);
    assert_eq!(window.document().undo_label(), None, "T has added no team");
}

#[test]
fn the_tabs_are_commands() {
    let mut window = Window::tutorial();
    for (typed, sign) in [
        ("show the depots", "Filter 1 depot"),
        ("show the curve", "Customers out over time"),
        ("show what-if", "How many teams?"),
        ("show timeline", "Each team's day"),
    ] {
        assert!(!window.shows(sign), "{sign}");
        window.find_and_take(typed);
        assert!(window.shows(sign), "{sign}");
    }
}

#[test]
fn the_sheet_of_keys_fits_at_the_largest_size() {
    let mut window = Window::tutorial();
    window.0.set_size(vec2(1024.0, 576.0));
    window.keys(&[Key::F1]);
    let (screen, done) = (window.0.ctx.content_rect(), window.control("Done").rect());
    assert!(screen.contains_rect(done));
    for text in ["Ctrl+N", "F1", "Add to the selection, or take out", "See the map at that moment"]
    {
        let place = window.control(text).rect();
        assert!(screen.contains_rect(place) && place.bottom() < done.top(), "{text}");
    }
}

#[test]
fn tab_puts_a_ring_around_the_control_and_a_click_takes_it_away() {
    let mut window = Window::tutorial();
    let has_ring = |window: &Window| {
        let around = window.control("File").rect().expand(1.0);
        window.shapes().any(|shape| matches!(shape, Shape::Rect(ring) if ring.rect == around && ring.stroke.width == 2.0))
    };
    window.keys(&[Key::Tab]);
    assert!(has_ring(&window));
    window.click("Depots");
    assert!(!has_ring(&window));
}

#[test]
fn f6_goes_round_the_panels_and_f10_to_the_menus() {
    let mut window = Window::tutorial();
    window.keys(&[Key::F10]);
    assert!(window.control("File").is_focused());
    window.keys(&[Key::F6]);
    let place = |window: &Window| {
        let ctx = &window.0.ctx;
        ctx.read_response(ctx.memory(|memory| memory.focused()).unwrap()).unwrap().rect.center()
    };
    let [details, tools, tables, map, timeline, again] = [(); 6].map(|()| {
        let here = place(&window);
        window.keys(&[Key::F6]);
        here
    });
    assert!(tools.y < tables.y && tables.x < map.x && map.x < details.x && map.y < timeline.y);
    assert_eq!(again, details);
}
