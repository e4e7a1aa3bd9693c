//! Ways in which the workspace could lose a plan, a revision, an input or a link to a list.

use std::path::Path;
use std::sync::Arc;

use super::importing::Origin;
use super::samples::Sample;
use super::*;
use crate::files::export::Options;
use crate::files::import::ReadOptions;
use crate::model::{Plan, Position};
use crate::solver::Method;

impl Workspace {
    pub(super) fn settle(&mut self) {
        self.poll();
        while self.tasks.iter().next().is_some() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.poll();
        }
    }

    pub(super) fn does(&mut self, edit: Edit) {
        self.apply(edit);
        self.settle();
    }

    pub(super) fn replan(&mut self) {
        self.solve();
        self.settle();
    }

    pub(super) fn on_screen(&self) -> Plan {
        self.document.current_plan().unwrap().to_plan()
    }

    pub(super) fn refusal(&self) -> String {
        let Some(Notice::Failed(diagnostic)) = &self.notice else { panic!("nothing was refused") };
        diagnostic.to_string()
    }

    fn import_file(&mut self, path: &Path, text: &str) {
        std::fs::write(path, text).unwrap();
        self.begin_import(Origin::File(path.into()), ReadOptions::default());
        self.settle();
        self.confirm_import();
        self.settle();
        assert!(self.import.draft.is_none(), "{text} did not come in");
    }

    fn revisions(&self) -> usize {
        self.document.operation().unwrap().revisions.len()
    }
}

pub(super) fn solved_tutorial() -> Workspace {
    let mut workspace = Workspace::new(Preferences::default(), Arc::new(|| {}));
    workspace.replace_document(Document::new(Sample::Tutorial.scenario().unwrap(), None));
    (workspace.search.settings.iterations, workspace.search.settings.threads) = (Some(60), 1);
    workspace.replan();
    workspace
}

/// One team does everything, which any search improves on.
fn with_a_hand_made_plan() -> Workspace {
    let mut workspace = solved_tutorial();
    workspace.does(Edit::new("Simplify", |scenario| {
        scenario.teams.truncate(1);
        scenario.spots.iter_mut().for_each(|spot| spot.after.clear());
    }));
    workspace.replan();
    let mut scenario = workspace.document.as_saved()();
    let second = crate::model::Team { id: "T2".into(), ..scenario.teams[0].clone() };
    scenario.teams.push(second);
    let plan = scenario.plan.as_mut().unwrap();
    let idle = crate::model::PlannedRoute { team: "T2".into(), ..plan.routes[0].clone() };
    plan.routes.push(crate::model::PlannedRoute { visits: Vec::new(), home: None, ..idle });
    plan.lower_bound = None;
    workspace.replace_document(Document::new(scenario, None));
    workspace.settle();
    workspace
}

#[test]
fn a_search_that_replaces_a_plan_is_one_undo_step() {
    for (method, continues) in
        [(Method::Auto, false), (Method::Auto, true), (Method::Indirect, true)]
    {
        let mut workspace = with_a_hand_made_plan();
        let before = workspace.on_screen().routes;
        workspace.search.settings.method = method;
        if continues {
            workspace.solve()
        } else {
            workspace.solve_afresh()
        }
        workspace.settle();
        let after = workspace.on_screen().routes;
        assert_ne!(after, before);
        workspace.undo();
        workspace.settle();
        assert_eq!((workspace.on_screen().routes, workspace.document.undo_label()), (before, None));
        workspace.redo();
        assert_eq!(workspace.on_screen().routes, after);
    }
}

#[test]
fn solving_from_scratch_can_be_undone_to_an_out_of_date_plan() {
    let mut workspace = with_a_hand_made_plan();
    let before = workspace.on_screen().routes;
    workspace.does(edits::add_spot(Position::Plane { x: 1.0, y: 1.0 }));
    workspace.solve_afresh();
    workspace.settle();
    workspace.undo();
    assert!(workspace.document.plan_is_out_of_date());
    assert_eq!(workspace.document.plan_by_ids()().unwrap().routes, before);
}

#[test]
fn solving_after_edits_adds_a_step_only_if_undoing_them_would_not_restore_the_plan() {
    for (edits, label) in [(1, "Add spot"), (12, "Solve")] {
        let mut workspace = with_a_hand_made_plan();
        let before = workspace.on_screen().routes;
        for x in (0..edits).map(f64::from) {
            workspace.does(edits::add_spot(Position::Plane { x, y: 1.0 }));
        }
        workspace.replan();
        assert_eq!(workspace.document.undo_label(), Some(label));
        while workspace.document.undo_label().is_some() {
            workspace.undo();
        }
        workspace.settle();
        assert_eq!(workspace.on_screen().routes, before);
    }
}

fn with_a_draft() -> Workspace {
    let mut workspace = solved_tutorial();
    workspace.set_now(20.0);
    workspace.does(edits::add_spot(Position::Plane { x: 1.0, y: 1.0 }));
    workspace.replan();
    workspace
}

#[test]
fn only_an_export_that_is_written_hands_the_plan_out() {
    let (mut workspace, folder) = (with_a_draft(), tempfile::tempdir().unwrap());
    workspace.export(folder.path().join("gone/plan.csv"), Options::default());
    workspace.settle();
    assert!(workspace.refusal().contains("does not exist"));
    assert_eq!(workspace.revisions(), 1);

    let files = ["a.csv", "b.xlsx"].map(|name| folder.path().join(name));
    files.iter().for_each(|file| workspace.export(file.clone(), Options::default()));
    workspace.settle();
    assert_eq!(workspace.notice, Some(Notice::Done("Exported b.xlsx".into())));
    assert_eq!((workspace.revisions(), files.map(|file| file.exists())), (2, [true; 2]));
}

#[test]
fn an_edit_during_an_export_keeps_its_plan_off_the_record_and_says_so() {
    let (mut workspace, folder) = (with_a_draft(), tempfile::tempdir().unwrap());
    workspace.export(folder.path().join("plan.csv"), Options::default());
    workspace.does(edits::add_team());
    assert!(workspace.refusal().contains("not on record as revision 2"));
    assert_eq!(workspace.revisions(), 1);
}

#[test]
fn a_failed_export_is_reported_despite_a_second_one_or_another_document() {
    let (mut workspace, folder) = (solved_tutorial(), tempfile::tempdir().unwrap());
    for name in ["gone/first.csv", "second.csv"] {
        workspace.export(folder.path().join(name), Options::default());
    }
    workspace.open(Source::Blank { planar: true });
    workspace.settle();
    assert!(workspace.refusal().contains("first.csv") && folder.path().join("second.csv").exists());
}

#[test]
fn no_export_save_or_template_replaces_an_input() {
    let (mut workspace, folder) = (solved_tutorial(), tempfile::tempdir().unwrap());
    let [list, alias, own, sheet] =
        ["teams.csv", "teams.ron", "own.ron", "own.lp"].map(|name| folder.path().join(name));
    workspace.import_file(&list, "id,depot,rate\nT7,D1,1\n");
    workspace.replan();
    workspace.save(own.clone());
    workspace.settle();
    std::fs::hard_link(&list, &alias).unwrap();
    std::fs::hard_link(&own, &sheet).unwrap();
    let writes: [&dyn Fn(&mut Workspace); 4] = [
        &|workspace| workspace.export(list.clone(), Options::default()),
        &|workspace| workspace.save_template(list.clone()),
        &|workspace| workspace.save(alias.clone()),
        &|workspace| workspace.export_model(sheet.clone()),
    ];
    for write in writes {
        workspace.notice = None;
        write(&mut workspace);
        workspace.settle();
        assert!(workspace.refusal().contains("would destroy it"));
    }
}

#[test]
fn an_item_with_a_new_id_is_still_updated_by_its_list() {
    let mut workspace = Workspace::new(Preferences::default(), Arc::new(|| {}));
    let folder = tempfile::tempdir().unwrap();
    let [list, saved] = ["damage.csv", "saved.ron"].map(|name| folder.path().join(name));
    let rows = |first: &str| format!("id,lat,lon,minutes,after\n{first}\nB,57.71,11.91,30,A\n");
    let spots = |workspace: &Workspace| {
        let line = |it: &crate::model::Spot| format!("{} {} {}", it.id, it.work, it.after.len());
        workspace.document.scenario().spots.iter().map(line).collect::<Vec<_>>()
    };
    workspace.import_file(&list, &rows("A,57.7,11.9,60,"));
    for (old, new) in [("A", "Pole"), ("Pole", "Mast")] {
        workspace.does(edits::change_id(Item::Spot(old.into()), new.into()));
    }
    workspace.save(saved.clone());
    workspace.settle();
    workspace.open(Source::File(saved));
    workspace.settle();

    // The list's own "Mast" must not take the item over.
    workspace.import_file(&list, &rows("Mast,57.72,11.92,5,\nA,57.7,11.9,90,"));
    assert_eq!(spots(&workspace), ["Mast 90 0", "B 30 1"]);
    assert_eq!(workspace.document.scenario().spots[1].after, ["Mast".into()]);
    workspace.import_file(&list, "id,lat,lon,minutes,after\nB,57.71,11.91,30,\n");
    assert_eq!(spots(&workspace), ["B 30 0"]);
}
