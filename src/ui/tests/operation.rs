use super::*;
use crate::evaluate::Schedule;
use crate::model::{Spot, SpotId, VisitStatus};
use crate::workspace::Listed;

impl Window {
    /// The tutorial at 08:00, when a team is at work on the substation.
    fn under_way() -> Self {
        let mut window = Self::tutorial();
        window.click("Solve");
        window.click("Set now…");
        window.0.event(Event::Text("8:00".into()));
        window.press(Modifiers::NONE, Key::Enter);
        window
    }

    fn select(&mut self, items: impl IntoIterator<Item = Item>) {
        self.0.state_mut().workspace.selection.set(items);
        self.settle();
    }

    fn inspect_spot(&mut self, id: &str) {
        self.select([Item::Spot(id.into())]);
    }

    fn choose(&mut self, list: &str, option: &str) {
        self.tick(list);
        self.0.get_by_role_and_label(egui::Role::Button, option).click();
        self.settle();
    }

    /// Also reaches a control that is scrolled out of sight.
    fn tick(&mut self, name: &str) {
        self.control(name).click_accesskit();
        self.settle();
    }

    fn undo(&mut self) {
        self.press(Modifiers::COMMAND, Key::Z);
    }

    fn schedule(&self) -> Schedule {
        self.document().current_plan().unwrap().schedule.clone()
    }

    fn teams_at(&self, spot: usize) -> Vec<usize> {
        self.schedule().repairs[spot].clone().unwrap().teams
    }

    fn finish_of(&self, spot: usize) -> f64 {
        self.schedule().repairs[spot].clone().unwrap().finish
    }

    fn revisions(&self) -> usize {
        self.document().operation().unwrap().revisions.len()
    }

    fn progress_at(&self, id: &str) -> Option<VisitStatus> {
        let plan = self.document().current_plan()?;
        plan.progress_at(plan.index.number::<Spot>(id)?)
    }
}

#[test]
fn a_team_takes_the_news_of_its_present_stop() {
    let mut window = Window::under_way();
    let team = window.scenario().teams[window.teams_at(0)[0]].item();
    window.select([team]);
    let before = window.finish_of(0);
    assert_eq!(window.teams_at(0).len(), 2, "the repair is shared");
    window.click("+30 min");
    window.click("+30 min");
    assert!((window.finish_of(0) - before - 60.0).abs() < 1.0);
    assert!(window.shows("News: all restored"));
    window.click("Finished now");
    window.click("Finished now");
    assert_eq!(window.progress_at("S1"), Some(VisitStatus::Done));
    assert_eq!(window.document().operation().unwrap().reports.len(), 1);
}

#[test]
fn a_pin_is_kept_by_the_solver_and_undone() {
    let mut window = Window::tutorial();
    window.click("Solve");
    let (before, own) = (window.schedule(), window.teams_at(2)[0]);
    let names = ["Team 1", "Team 2"];
    window.inspect_spot("S3");
    window.choose("Pinned to", names[own]);
    assert!(window.scenario().spots[2].pinned_to.is_some());
    assert_eq!(window.schedule(), before, "the plan keeps this pin, so it is up to date");
    window.choose("Pinned to", names[1 - own]);
    assert!(window.document().plan_is_out_of_date());
    window.click("Solve");
    assert!(window.teams_at(2).contains(&(1 - own)));
    window.undo();
    window.undo();
    assert_eq!((&window.scenario().spots[2].pinned_to, window.schedule()), (&None, before));
}

#[test]
fn locked_routes_stay_and_a_pin_against_them_is_explained() {
    let mut window = Window::tutorial();
    window.click("Solve");
    let before = window.schedule().to_routes();
    window.select(["T1", "T2"].map(|id| Item::Team(id.into())));
    window.click("Route locked");
    let stranger = 1 - window.teams_at(2)[0];
    window.click("Add a team");
    window.click("Solve");
    assert_eq!(window.schedule().to_routes()[..2], before);
    window.inspect_spot("S3");
    window.choose("Pinned to", ["Team 1", "Team 2"][stranger]);
    assert!(window.shows("whose route is locked without it"));
}

#[test]
fn a_re_plan_takes_in_the_news_is_one_undo_step_and_is_handed_out() {
    let mut window = Window::under_way();
    assert!(window.shows("Revision 1") && window.shows("Going as planned"));
    window.click("Spot");
    window.click_map(2.0, -2.0);
    assert!(window.shows("1 spot without a team") && window.shows("No team goes to S6"));
    let forecast = window.schedule();
    window.press(Modifiers::NONE, Key::F5);
    let draft = window.schedule();
    assert!(draft.is_valid() && draft.repairs[5].as_ref().unwrap().start > 60.0);
    window.click("Undo re-plan");
    assert_eq!(window.schedule(), forecast);
    window.click("Redo re-plan");
    assert_eq!((window.schedule(), window.revisions()), (draft.clone(), 1));

    window.click("Hand out as revision 2");
    assert_eq!((window.schedule(), window.revisions()), (draft, 2));
    window.click("Changes");
    assert!(window.shows("Gains") && window.shows("Going as planned"));
}

#[test]
fn a_report_moves_the_forecast_at_once_and_can_be_taken_back() {
    let mut window = Window::under_way();
    let before = window.schedule();
    window.inspect_spot("S1");
    assert_eq!(window.progress_at("S1"), Some(VisitStatus::UnderWay));
    window.fill("Work left", "10 h");
    assert!(window.schedule().score.finish > before.score.finish + 120.0);
    window.fill("Started", "9:00");
    assert!(window.failure().starts_with("09:00 is later than now, 08:00."));
    window.fill("Finished", "9:00");
    assert_eq!(window.progress_at("S1"), Some(VisitStatus::UnderWay));
    assert!((window.finish_of(0) - 120.0).abs() < 1e-6);
    window.click("Finished now");
    assert_eq!(window.progress_at("S1"), Some(VisitStatus::Done));
    assert_eq!(window.schedule().repairs[0].as_ref().unwrap().finish, 60.0);
    window.click("Take the report back");
    assert_eq!(window.schedule(), before);
}

#[test]
fn a_withdrawn_team_leaves_its_work_to_the_others_or_comes_back() {
    let mut window = Window::under_way();
    let before = window.schedule();
    window.select([Item::Team("T2".into())]);
    window.press(Modifiers::NONE, Key::Delete);
    assert!(window.scenario().teams[1].withdrawn && window.shows("without a team"));
    window.tick("Withdrawn");
    assert_eq!(window.schedule(), before);
    window.click("Remove the last team");
    window.click("Re-plan");
    window.click("+1 h");
    let schedule = window.schedule();
    assert!(schedule.is_valid() && schedule.routes[1].last_finish() <= Some(60.0));
    assert_eq!(window.revisions(), 2);
}

#[test]
fn an_operation_is_saved_and_reopened_with_its_draft_or_its_gaps() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("night.ron");
    let mut window = Window::under_way();
    window.inspect_spot("S1");
    window.click("+30 min");
    window.click("Add a team");
    window.click("Re-plan");
    window.press(Modifiers::COMMAND, Key::S);
    window.give_path(&path);
    for has_gap in [false, true] {
        let later = Window::open(Source::File(path.clone()));
        assert_eq!((later.scenario(), later.schedule()), (window.scenario(), window.schedule()));
        assert!(later.shows(if has_gap { "without a team" } else { "Draft: " }));
        assert!(!later.document().has_unsaved_work());
        window.click("Spot");
        window.click_map(2.0, -2.0);
        window.press(Modifiers::COMMAND, Key::S);
    }
    assert_eq!(window.document().operation().unwrap().reports[0].spot, SpotId::from("S1"));
}

#[test]
fn exporting_the_changed_teams_sheets_hands_the_plan_out() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::under_way();
    window.click("Add a team");
    window.click("Re-plan");
    window.click("Show changes");
    let first = window.document().operation().unwrap().revisions[0].clone();
    let teams = window.document().plan().unwrap().to_plan().teams_changed_since(&first);
    window.0.get_by_label_contains("Export sheets for these").click();
    window.settle();
    window.click("One file per team");
    window.click("Choose the file");
    window.give_path(&folder.path().join("go"));
    assert_eq!(window.revisions(), 2);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), teams.len());
    assert!(teams.iter().all(|team| folder.path().join(format!("go-{team}.pdf")).exists()));

    window.press(Modifiers::COMMAND, Key::E);
    window.click("Choose the file");
    assert!(window.shows("-revision-2.pdf"), "the next export is of the whole plan again");
}

#[test]
fn a_what_if_starts_at_now_and_can_be_adopted() {
    let mut window = Window::under_way();
    let before = window.schedule();
    window.click("What-if");
    window.fill("Most teams compared", "3");
    window.click("Compare");
    let question = crate::model::what_if::Question::Teams;
    let alone = window.document().answers().rows(question)[0].clone();
    window.0.state_mut().workspace.open_preview(question, alone);
    window.settle();
    window.click("Adopt as the plan");
    assert_eq!((window.scenario().teams.len(), window.scenario().present_teams().count()), (2, 1));
    let schedule = window.schedule();
    assert!(schedule.is_valid() && schedule.score.finish > before.score.finish);
    assert_eq!(schedule.routes[0].visits[0].start, before.routes[0].visits[0].start);
}

#[test]
fn ending_the_operation_goes_back_to_planning_from_the_start() {
    let mut window = Window::under_way();
    window.click("Plan");
    window.click("End the operation…");
    window.click("End it");
    assert_eq!(window.document().current_plan().unwrap().problem.now(), None);
    window.undo();
    assert_eq!(window.app().workspace.now(), Some(60.0));
}
