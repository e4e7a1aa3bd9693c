use super::*;
use crate::files::read_scenario;

#[test]
fn a_scenario_is_built_by_clicking_solved_undone_saved_and_reopened() {
    let folder = tempfile::tempdir().unwrap();
    let preferences = || Preferences::load(folder.path(), folder.path());
    let mut window = Window::with_preferences(Source::Blank { planar: true }, preferences());
    window.click("Place a depot");
    window.click_map(0.0, 0.0);
    window.click("Place spots");
    for [x, y] in [[4.0, 0.0], [-4.0, 2.0], [2.0, -4.0]] {
        window.click_map(x, y);
    }
    window.fill("Work", "3 h");
    window.click("Add the first team");
    window.click("Make a plan");
    let schedule = window.document().current_plan().unwrap().schedule.clone();
    assert!(schedule.is_valid() && schedule.last_repair() > 300.0);

    window.click_map(-2.0, -2.0);
    assert_eq!(window.scenario().spots.len(), 4);
    window.press(Modifiers::COMMAND, Key::Z);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.scenario().spots.len(), 4);
    window.click("Undo add spot");

    window.press(Modifiers::COMMAND, Key::S);
    window.give_path(&folder.path().join("night"));
    assert!(!window.document().has_unsaved_work());

    let mut later = Window::with_preferences(Source::Blank { planar: true }, preferences());
    later.click("File");
    later.0.get_by_label_contains("Open recent").click();
    later.settle();
    later.click("night.ron");
    assert_eq!(later.scenario(), window.scenario());
    assert_eq!(later.document().current_plan().unwrap().schedule, schedule);
    assert!(!later.document().has_unsaved_work());
}

#[test]
fn an_out_of_date_plan_is_saved_as_such_even_with_faults() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("town.json");
    let mut window = Window::tutorial();
    window.click("Solve");
    window.click_map(0.0, 0.0);
    window.press(Modifiers::NONE, Key::Delete);
    window.press(Modifiers::COMMAND, Key::S);
    window.give_path(&path);

    let mut later = Window::open(Source::File(path.clone()));
    assert!(later.shows("1 problem"));
    // What is still being typed is saved too.
    later.type_in("Name", "No depot");
    later.press(Modifiers::COMMAND, Key::S);
    let saved = read_scenario(&path).unwrap();
    assert_eq!(saved.name, "No depot");
    assert!(saved.plan_out_of_date);
    assert_eq!(saved.plan, Some(window.document().plan().unwrap().to_plan()));
}

#[test]
fn closing_asks_about_unsaved_work_and_about_replacing_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("taken.ron");
    std::fs::write(&path, "precious").unwrap();
    let mut window = Window::tutorial();
    window.click("Add a team");
    for answer in ["Cancel", "Save"] {
        let viewport = window.0.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.events.push(egui::ViewportEvent::Close);
        window.settle();
        window.click(answer);
        assert!(!window.app().may_close);
    }
    window.give_path(&path);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    window.click("Replace");
    assert_eq!(read_scenario(&path).unwrap().teams.len(), 3);
    assert!(window.app().may_close);
}

#[test]
fn a_failed_save_keeps_the_window_open() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::tutorial();
    window.press(Modifiers::COMMAND, Key::S);
    window.give_path(&folder.path().join("gone.ron"));
    window.click("Add a team");
    folder.close().unwrap();
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Save");
    assert!(window.shows("folder does not exist"));
    assert!(!window.app().may_close && window.document().has_unsaved_work());
}

#[derive(Debug)]
struct Dropped(std::path::PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_opens_and_a_bad_one_changes_nothing() {
    let mut window = Window::tutorial();
    let mut drop_file = |name: &str| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
        window.0.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
        window.settle();
    };
    drop_file("sample_scenarios/earthquake.ron");
    drop_file("LICENSE");
    assert!(window.failure().starts_with("Could not open LICENSE. line 1"));
    assert_eq!(window.document().title(), "Earthquake in the valley");
}

#[test]
fn the_export_has_the_names_as_they_now_are() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::tutorial();
    window.click("Solve");
    window.click_map(8.0, -2.0);
    window.fill("Name", "Dairy");
    window.press(Modifiers::COMMAND, Key::E);
    window.click("CSV");
    window.click("Choose the file");
    window.give_path(&folder.path().join("visits"));
    assert!(std::fs::read_to_string(folder.path().join("visits.csv")).unwrap().contains("Dairy"));
}
