use std::path::PathBuf;

use tempfile::TempDir;

use super::*;
use crate::files::{read_scenario, write_scenario};
use crate::workspace::TaskKind;

const OFFER: &str = "Restore unsaved work?";
const CHANGED: &str = "Someone else has changed this file";

/// One planner's folders.
struct Home(TempDir);

impl Home {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn start(&self, source: Source) -> Window {
        let mut preferences = Preferences::default();
        preferences.recovery_folder = Some(self.path("recovery"));
        Window::with_preferences(source, preferences)
    }

    fn start_with_offer(&self) -> Window {
        let mut window = self.start(Source::Blank { planar: true });
        window.wait_until(|window| window.shows(OFFER));
        window.settle();
        window
    }

    /// The tutorial as a file.
    fn file(&self) -> PathBuf {
        let path = self.path("town.ron");
        write_scenario(&path, &Sample::Tutorial.scenario().unwrap()).unwrap();
        path
    }

    fn copies(&self) -> Vec<Scenario> {
        let folders = std::fs::read_dir(self.path("recovery")).into_iter().flatten().flatten();
        folders.filter_map(|folder| read_scenario(&folder.path().join("work.ron")).ok()).collect()
    }

    /// Ends a window with a third team that it has not saved.
    fn leave_work(&self, source: Source) {
        self.start(source).click("Add a team");
    }
}

fn rename_on_disk(path: &Path, name: &str) {
    write_scenario(path, &Scenario { name: name.into(), ..read_scenario(path).unwrap() }).unwrap();
}

#[test]
fn work_that_was_never_saved_comes_back_with_its_plan() {
    let home = Home::new();
    let mut first = home.start(Source::Sample(Sample::Tutorial));
    first.click("Add a team");
    first.click("Solve");
    let (scenario, plan) = (first.scenario().clone(), first.document().plan().unwrap().to_plan());
    first.wait_until(|_| home.copies().iter().any(|copy| copy.plan.as_ref() == Some(&plan)));
    drop(first);

    let mut next = home.start_with_offer();
    assert!(next.shows("3 teams, with a plan") && next.shows("Never saved"));
    next.click("Restore");
    assert_eq!(next.scenario(), &scenario);
    assert_eq!(next.document().current_plan().unwrap().to_plan(), plan);
    assert!(next.document().has_unsaved_work());
    assert_eq!(home.copies().len(), 1);

    next.press(Modifiers::COMMAND, Key::S);
    next.give_path(&home.path("night.ron"));
    next.wait_until(|_| home.copies().is_empty());
}

#[test]
fn only_a_confirmed_delete_or_dont_save_gives_work_up() {
    let home = Home::new();
    home.leave_work(Source::Sample(Sample::Tutorial));
    let mut window = home.start_with_offer();
    window.click("Delete…");
    window.press(Modifiers::NONE, Key::Escape);
    window.click("Add a team");
    window.wait_until(|_| home.copies().len() == 2);
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Don't save");
    drop(window);
    assert_eq!(home.copies().iter().map(|copy| copy.teams.len()).collect::<Vec<_>>(), [3]);

    let mut window = home.start_with_offer();
    window.click("Delete…");
    window.click("Delete for good");
    assert!(home.copies().is_empty() && !window.shows(OFFER));
}

#[test]
fn two_windows_leave_each_others_work_alone() {
    let home = Home::new();
    home.leave_work(Source::Sample(Sample::Tutorial));
    let (mut one, mut other) = (home.start_with_offer(), home.start_with_offer());
    one.click("Restore");
    other.click("Delete…");
    other.click("Delete for good");
    assert!(other.failure().starts_with("Another window"));

    other.click("File");
    other.click("Restore unsaved work…");
    other.wait_until(|window| window.shows("no unsaved work to restore"));
    other.press(Modifiers::COMMAND, Key::Q);
    drop(other);
    assert_eq!(home.copies().len(), 1);
}

#[test]
fn restored_work_does_not_silently_replace_a_newer_file() {
    let home = Home::new();
    let path = home.file();
    home.leave_work(Source::File(path.clone()));
    rename_on_disk(&path, "Newer");
    let mut window = home.start_with_offer();
    assert!(window.shows("saved since"));
    window.click("Restore");
    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows(CHANGED));
    assert_eq!(read_scenario(&path).unwrap().name, "Newer");
}

#[test]
fn a_file_that_someone_else_changed_is_replaced_only_on_request() {
    let home = Home::new();
    let path = home.file();
    let mut window = home.start(Source::File(path.clone()));
    for _ in 0..2 {
        window.click("Add a team");
        window.press(Modifiers::COMMAND, Key::S);
        assert!(!window.document().has_unsaved_work());
    }
    window.click("Add a team");
    rename_on_disk(&path, "Theirs");
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Save");
    window.click("Cancel");
    assert!(!window.app().may_close && window.document().has_unsaved_work());

    window.press(Modifiers::COMMAND, Key::S);
    rename_on_disk(&path, "Theirs again");
    window.click("Overwrite");
    assert!(window.shows(CHANGED));
    window.click("Overwrite");
    assert_eq!(read_scenario(&path).unwrap().teams.len(), 5);

    rename_on_disk(&path, "Theirs");
    window.press(Modifiers::COMMAND, Key::S);
    window.click("Save under another name…");
    window.give_path(&home.path("mine.ron"));
    assert_eq!(read_scenario(&path).unwrap().name, "Theirs");
    assert_eq!(read_scenario(&home.path("mine.ron")).unwrap().name, window.scenario().name);
}

#[test]
fn the_planner_is_told_if_autosave_fails() {
    let home = Home::new();
    std::fs::write(home.path("recovery"), "in the way").unwrap();
    let mut window = home.start(Source::Sample(Sample::Tutorial));
    window.click("Add a team");
    window.wait_until(|window| window.shows("Autosave is not working"));
}

#[test]
fn the_window_works_on_after_a_panic_in_a_thread_of_a_job() {
    let mut window = Window::tutorial();
    window.0.state_mut().workspace.tasks.start(TaskKind::Solve, "Searching", |_| {
        std::thread::scope(|scope| drop(scope.spawn(|| panic!("on purpose"))));
        Ok(())
    });
    window.settle();
    assert!(window.failure().starts_with("Searching failed"));
    window.click("Solve");
    assert!(window.document().current_plan().is_some());
}

#[test]
fn a_signal_closes_the_window_without_a_question_and_keeps_the_work() {
    let home = Home::new();
    let mut window = home.start(Source::Sample(Sample::Tutorial));
    window.click("Add a team");
    window.app().must_close.store(true, std::sync::atomic::Ordering::Relaxed);
    window.wait_until(|window| window.app().may_close);
    assert!(window.app().dialog.is_none());
    drop(window);
    assert_eq!(home.copies()[0].teams.len(), 3);
}
