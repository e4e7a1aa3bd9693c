//! Logs every panic, and reports one that ends the program, with the place of the recovered work.

use std::backtrace::Backtrace;
use std::fs;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use super::{DataFolder, version};

/// Runs `program`. If it panics, writes the crash report, prints its summary and returns `None`.
pub fn reporting<R>(folder: &DataFolder, program: impl FnOnce() -> R) -> Option<R> {
    let cause = Arc::new(Mutex::new(String::new()));
    let (main, earlier_hook) = (std::thread::current().id(), panic::take_hook());
    let (hook_cause, hook_folder) = (cause.clone(), folder.clone());
    panic::set_hook(Box::new(move |panic| {
        let thread = std::thread::current();
        let name = thread.name().unwrap_or("without a name");
        let text = format!("Thread {name} {panic}\n{}", Backtrace::force_capture());
        log::error!("{text}");
        let mut cause = hook_cause.lock().unwrap_or_else(PoisonError::into_inner);
        if thread.id() == main {
            *cause += &text;
            // Written now too, because a second panic would abort before the unwinding ends.
            write_report(&hook_folder, &cause);
        }
        earlier_hook(panic);
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(program)).ok();
    if outcome.is_none() {
        // The window has autosaved once more while unwinding.
        let summary = write_report(folder, &cause.lock().unwrap_or_else(PoisonError::into_inner));
        let _ = writeln!(std::io::stderr(), "\n{summary}");
    }
    outcome
}

/// Returns the part that is meant for the user.
fn write_report(folder: &DataFolder, cause: &str) -> String {
    let copies: Vec<_> =
        autosaved_work(folder).iter().map(|path| format!("  {}\n", path.display())).collect();
    let work = match copies.is_empty() {
        true => "There is no autosaved work to restore.\n".to_owned(),
        false => format!(
            "Start Relight again, and it offers your unsaved work back. You can also open these \
             copies by hand, the latest first:\n{}",
            copies.concat()
        ),
    };
    let summary = format!(
        "Relight has crashed through a fault of its own. Your saved files are unharmed.\n{work}"
    );
    let (path, log, time) = (folder.crash_report(), folder.log(), jiff::Timestamp::now());
    let report =
        format!("{summary}\nThe log is {}\n{}, at {time:.0}\n\n{cause}", log.display(), version());
    match fs::create_dir_all(&folder.0).and_then(|()| fs::write(&path, report)) {
        Ok(()) => format!("{summary}Nothing was sent. To report it, attach {}", path.display()),
        Err(_) => summary,
    }
}

fn autosaved_work(folder: &DataFolder) -> Vec<PathBuf> {
    let windows = fs::read_dir(folder.recovery()).into_iter().flatten().flatten();
    let copies = windows.map(|window| window.path().join(DataFolder::WORK));
    let mut copies: Vec<_> =
        copies.filter_map(|path| Some((path.metadata().ok()?.modified().ok()?, path))).collect();
    copies.sort();
    copies.into_iter().rev().map(|(_, path)| path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    struct AutosavesOnDrop(PathBuf);

    impl Drop for AutosavesOnDrop {
        fn drop(&mut self) {
            fs::create_dir_all(self.0.parent().unwrap()).unwrap();
            fs::write(&self.0, "(format: 1)").unwrap();
        }
    }

    #[test]
    fn the_report_names_the_cause_and_work_that_is_saved_while_unwinding() {
        let root = tempfile::tempdir().unwrap();
        let folder = DataFolder(root.path().join("data"));
        let work = folder.recovery().join("window-1").join(DataFolder::WORK);
        let outcome: Option<()> = reporting(&folder, || {
            let _window = AutosavesOnDrop(work.clone());
            panic!("on purpose");
        });
        // The hook would slow down other tests that panic.
        drop(panic::take_hook());
        assert_eq!(outcome, None);
        let report = fs::read_to_string(folder.crash_report()).unwrap();
        for part in [work.to_str().unwrap(), "on purpose", "crash.rs", &version()] {
            assert!(report.contains(part), "{part} is not in {report}");
        }
    }
}
