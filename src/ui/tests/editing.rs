use super::*;
use crate::ui::commands::Command;
use crate::ui::view::Action;

fn spot(id: &str) -> Item {
    Item::Spot(id.into())
}

fn is_near(at: Position, [x, y]: [f64; 2]) -> bool {
    (at.xy()[0] - x).hypot(at.xy()[1] - y) < 0.1
}

#[test]
fn a_dragged_spot_moves_in_one_undo_step_and_can_be_deleted() {
    let mut window = Window::tutorial();
    window.drag_map([4.0, 3.0], [2.0, 1.0], Modifiers::NONE);
    assert!(is_near(window.scenario().spots[0].at, [2.0, 1.0]));
    window.click("Undo move spot");
    assert!(!window.document().has_unsaved_work());
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.scenario().spots[0].id.as_str(), "S2");
    assert_eq!(window.scenario().spots[0].after, []);
}

#[test]
fn an_arrow_that_closes_a_cycle_is_refused_and_the_cycle_is_shown() {
    let mut window = Window::tutorial();
    window.click("Arrow");
    window.drag_map([9.0, 4.0], [8.0, -2.0], Modifiers::NONE);
    window.drag_map([-4.0, 4.0], [-6.0, -1.0], Modifiers::SHIFT);
    assert_eq!(window.scenario().spots[3].after, ["S2".into()]);
    assert_eq!(window.scenario().spots[4].after_any, ["S3".into()]);
    window.drag_map([8.0, -2.0], [4.0, 3.0], Modifiers::NONE);
    assert_eq!(window.scenario().spots[0].after, []);
    assert!(window.shows("Substation → High Street → Farm line → Substation"));
}

#[test]
fn two_clicks_draw_an_arrow_and_a_click_beside_gives_it_up() {
    let mut window = Window::tutorial();
    window.click("Arrow");
    for [x, y] in [[-4.0, 4.0], [1.0, 3.0], [9.0, 4.0], [8.0, -2.0]] {
        window.click_map(x, y);
    }
    assert_eq!(window.scenario().spots[3].after, ["S2".into()]);
    assert_eq!(window.scenario().spots[1].after, ["S1".into()]);
}

#[test]
fn spots_in_a_box_are_edited_together() {
    let mut window = Window::tutorial();
    window.drag_map([2.0, 1.5], [9.7, 4.4], Modifiers::SHIFT);
    assert_eq!(window.selected(), [spot("S1"), spot("S2")]);
    window.fill("Work", "2h 15");
    let work: Vec<_> = window.scenario().spots.iter().map(|spot| spot.work).collect();
    assert_eq!(work, [135.0, 135.0, 40.0, 60.0, 50.0]);
}

#[test]
fn an_area_is_drawn_reshaped_and_given_a_team() {
    let mut window = Window::tutorial();
    window.click("Area");
    for [x, y] in [[1.0, 1.0], [7.0, 1.0], [7.0, 4.0], [1.0, 1.0]] {
        window.click_map(x, y);
    }
    window.drag_map([4.0, 2.5], [2.0, 4.0], Modifiers::NONE);
    let outline = &window.scenario().areas[0].outline;
    assert!(outline.len() == 4 && is_near(outline[3], [2.0, 4.0]), "{outline:?}");
    window.click("Give it a team");
    window.click("Team 2");
    assert_eq!(window.scenario().teams[1].area, Some("A1".into()));
}

#[test]
fn typing_is_kept_on_leaving_dropped_on_escape_and_refused_if_unreadable() {
    let mut window = Window::tutorial();
    window.click_map(4.0, 3.0);
    window.type_in("Deadline", "9:30");
    window.click_map(9.0, 4.0);
    assert_eq!(window.scenario().spots[0].due, Some(150.0));
    let revision = window.document().revision();
    window.type_in("Customers", "7");
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(window.selected(), [spot("S2")]);
    window.fill("Work", "soon");
    assert!(window.failure().contains("Work cannot be “soon”"));
    assert_eq!(window.document().revision(), revision);
}

#[test]
fn the_table_sorts_filters_and_edits() {
    let mut window = Window::tutorial();
    window.click("Sort by Work");
    let top = |name| window.0.get_by_label(name).rect().top();
    assert!(top("Care home") < top("High Street") && top("High Street") < top("Substation"));
    window.type_in("Filter", "mill");
    window.click("Select 1");
    window.fill("Customers of S5", "1,200");
    assert_eq!(window.scenario().spots[4].own_customers(), 1200.0);
}

#[test]
fn a_click_on_a_problem_selects_its_cause() {
    let mut window = Window::tutorial();
    window.click_map(8.0, -2.0);
    window.fill("Skill needed", "climbing");
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(window.selected(), []);
    window.click("1 problem");
    window.0.get_by_label_contains("which no team has").click();
    window.settle();
    assert_eq!(window.selected(), [spot("S4")]);
}

#[test]
fn go_to_finds_a_city_and_the_keys_work_right_after() {
    let mut window = Window::open(Source::Blank { planar: false });
    window.click("Go to a city");
    window.0.event(Event::Text("fukuoka".into()));
    window.wait_until(|window| window.shows("Fukuoka"));
    window.press(Modifiers::NONE, Key::Enter);
    window.press(Modifiers::NONE, Key::D);
    window.click_at(window.control("Map").rect().center());
    assert!(is_near(window.scenario().depots[0].at, [130.41, 33.6]));
}

#[test]
fn every_dialog_fits_the_window_and_closes_on_escape() {
    let mut window = Window::open(Source::Sample(Sample::Earthquake));
    let (ctx, mut dialogs) = (window.0.ctx.clone(), 0);
    let asks = |command: &Command| {
        // It asks only if there is work to restore.
        (command.name().ends_with('…') && *command != Command::RestoreWork)
            || matches!(command, Command::Shortcuts | Command::About)
    };
    let is_enabled = |command: &Command| command.is_enabled(&window.app().workspace);
    for command in Command::all().filter(asks).filter(is_enabled).collect::<Vec<_>>() {
        window.0.state_mut().perform(&ctx, Action::Command(command));
        window.settle();
        let dialog = ctx.memory(|memory| memory.area_rect(memory.top_modal_layer()?.id));
        let dialog = dialog.unwrap_or_else(|| panic!("{command:?} opens no dialog"));
        assert!(ctx.content_rect().shrink(8.0).contains_rect(dialog), "{command:?}: {dialog}");
        window.press(Modifiers::NONE, Key::Escape);
        assert!(window.app().dialog.is_none(), "{command:?}");
        dialogs += 1;
    }
    assert!(dialogs > 5);
}

#[test]
fn a_range_in_a_table_starts_at_the_selected_spot_wherever_it_was_selected() {
    let mut window = Window::tutorial();
    window.click_map(-4.0, 4.0);
    assert_eq!(window.selected(), [spot("S3")]);
    let row = window.control("Farm line").rect().center();
    window.0.hover_at(row);
    [true, false].into_iter().for_each(|pressed| window.button(row, pressed, Modifiers::SHIFT));
    window.settle();
    assert_eq!(window.selected(), [spot("S3"), spot("S4")]);
}

#[test]
fn an_arrow_from_a_name_that_two_spots_share_is_refused() {
    let mut window = Window::tutorial();
    window.0.state_mut().workspace.apply(crate::workspace::Edit::new("Name", |scenario| {
        scenario.spots[3..5].iter_mut().for_each(|spot| spot.name = "Pole down".into());
    }));
    window.click_map(-4.0, 4.0);
    let before = window.scenario().spots[2].after.clone();
    // The field may lie below the window's edge, where a click would miss it.
    window.control("Add an arrow from").focus();
    window.settle();
    window.0.event(Event::Text("pole down".into()));
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.failure().starts_with("2 spots are called “pole down”."));
    assert_eq!(window.scenario().spots[2].after, before);
}
