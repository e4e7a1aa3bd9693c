use std::sync::Arc;

use super::*;
use crate::travel::roads::Watch;
use crate::workspace::samples::Sample;

fn finish_tasks(workspace: &mut Workspace) {
    while workspace.tasks.iter().next().is_some() {
        workspace.poll();
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn solving_works_after_a_task_has_panicked_while_it_held_the_roads() {
    let mut workspace = Workspace::new(Preferences::default(), Arc::new(|| {}));
    let (router, town) = (workspace.roads.router.clone(), Sample::Town.scenario().unwrap());
    let scenario = town.clone();
    workspace.tasks.start(TaskKind::Export, "Routing", move |_| {
        let report = |_| panic!("on purpose");
        let _ = router.times(&scenario, Watch { report: &report, ..Watch::none() });
        Ok(())
    });
    finish_tasks(&mut workspace);
    assert!(matches!(workspace.notice, Some(Notice::Failed(_))));
    workspace.replace_document(Document::new(town, None));
    workspace.search.settings.iterations = Some(1);
    workspace.solve();
    finish_tasks(&mut workspace);
    assert!(workspace.document.current_plan().is_some());
}

#[test]
fn work_with_a_damaged_label_is_still_offered_and_damaged_work_is_not_deleted() {
    let root = tempfile::tempdir().unwrap();
    let slot = Slot::create(root.path()).unwrap();
    slot.write(&Label::default(), &Sample::Tutorial.scenario().unwrap()).unwrap();
    assert_eq!(slot::left_work(root.path()), []);
    drop(slot);
    let folder = slot::left_work(root.path()).remove(0).folder;
    for name in ["label.json", "work.ron"] {
        std::fs::write(folder.join(name), "(").unwrap();
    }
    let mut workspace = Workspace::new(Preferences::default(), Arc::new(|| {}));
    workspace.restore(folder);
    finish_tasks(&mut workspace);
    assert!(matches!(workspace.notice, Some(Notice::Failed(_))));
    assert_eq!(slot::left_work(root.path())[0].label.title, "Untitled");
}
