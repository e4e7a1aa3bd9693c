use super::*;

impl Window {
    /// Opens the dialog, clicks these choices, and returns what lands in `file`.
    #[track_caller]
    pub(super) fn export(&mut self, choices: &[&str], typed: &Path, file: &str) -> Vec<u8> {
        self.press(Modifiers::COMMAND, Key::E);
        choices.iter().for_each(|choice| self.click(choice));
        self.click("Choose the file");
        self.give_path(typed);
        std::fs::read(typed.with_file_name(file)).unwrap()
    }
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8_lossy(&bytes).into_owned()
}

#[test]
fn each_choice_reaches_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan");
    let mut window = Window::with_team_counts();
    let pdf = text(window.export(&["Letter"], &path, "plan.pdf"));
    assert!(pdf.starts_with("%PDF") && pdf.contains("612 792"));
    let part = window.export(&["Team sheets"], &path.with_file_name("part"), "part.pdf");
    let pages = |pdf: &str| pdf.matches("/MediaBox").count();
    assert_eq!(pages(&text(part)), pages(&pdf) - 2);
    assert!(window.export(&["Excel"], &path, "plan.xlsx").starts_with(b"PK"));
    assert_eq!(text(window.export(&["CSV", "Spots"], &path, "plan.csv")).lines().count(), 6);
    let rows = window.export(&["The what-ifs"], &path.with_file_name("c"), "c.csv");
    assert!(rows.starts_with(b"teams,objective") && text(rows).lines().count() == 5);
}

#[test]
fn gpx_is_written_per_team() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(Source::Sample(Sample::Town));
    let gpx = window.export(&["GPX", "One file per team"], &folder.path().join("go"), "go-T1.gpx");
    assert!(text(gpx).contains("T1-01"));
    let teams = window.document().plan().unwrap().teams_used;
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), teams);
}

#[test]
fn one_day_of_a_week_is_exported_alone() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(Source::Sample(Sample::Week));
    window.press(Modifiers::COMMAND, Key::E);
    ["CSV", "Spells"].iter().for_each(|choice| window.click(choice));
    window.pick_from("Day to export", "Day 3, Wed 13 Jan");
    window.click("Choose the file");
    let path = folder.path().join("spells.csv");
    window.give_path(&path);
    let mut table = csv::Reader::from_path(path).unwrap();
    assert_eq!(&table.headers().unwrap()[3], "day");
    let days: Vec<_> = table.records().map(|row| row.unwrap()[3].to_owned()).collect();
    assert!(days.len() >= 10 && days.iter().all(|day| day == "3"), "{days:?}");
}

#[test]
fn obstacles_and_warnings_are_shown() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::tutorial();
    window.press(Modifiers::COMMAND, Key::E);
    assert!(window.shows("There is no plan yet"));
    window.click("Cancel");
    window.click("Solve");
    let features = window.export(&["GeoJSON"], &folder.path().join("plan"), "plan.geojson");
    assert!(text(features).contains("FeatureCollection"));
    assert!(window.failure().starts_with("Exported plan.geojson, with 1 warning."));
}

#[test]
fn the_plan_stands_still_while_its_export_is_chosen() {
    let mut window = Window::open(Source::Sample(Sample::Town));
    window.0.state_mut().workspace.search.settings.iterations = Some(u64::MAX / 1024);
    window.0.key_press(Key::F5);
    window.wait_until(|window| window.app().workspace.is_solving());
    window.0.key_press_modifiers(Modifiers::COMMAND, Key::E);
    window.0.run_steps(2);
    assert!(window.app().dialog.is_some() && !window.app().workspace.is_solving());
}

#[test]
fn quit_waits_for_a_running_export_and_stays_if_it_fails() {
    for fails in [false, true] {
        let (mut window, (finish, finished)) = (Window::tutorial(), crossbeam_channel::bounded(1));
        let tasks = &mut window.0.state_mut().workspace.tasks;
        tasks.start(crate::workspace::TaskKind::Export, "Exporting a.pdf", move |_| {
            finished.recv().unwrap()
        });
        window.0.key_press_modifiers(Modifiers::COMMAND, Key::Q);
        window.0.run_steps(4);
        assert!(window.shows("An export is still running") && !window.app().may_close);
        let failure = crate::model::Diagnostic::new("Could not export a.pdf.", "Try again.");
        finish.send(if fails { Err(failure) } else { Ok(()) }).unwrap();
        window.wait_until(|window| window.app().dialog.is_none());
        assert_eq!(window.app().may_close, !fails);
    }
}

#[test]
fn an_export_that_hangs_does_not_keep_the_window_open() {
    let (mut window, (_hold, held)) = (Window::tutorial(), crossbeam_channel::bounded::<()>(1));
    let tasks = &mut window.0.state_mut().workspace.tasks;
    tasks.start(crate::workspace::TaskKind::Export, "Exporting a.pdf", move |_| {
        held.recv().or(Ok(()))
    });
    window.0.key_press_modifiers(Modifiers::COMMAND, Key::Q);
    for button in ["Stop the export", "Don't wait"] {
        window.0.run_steps(4);
        assert!(!window.app().may_close);
        window.control(button).click();
    }
    window.wait_until(|window| window.app().may_close);
}
