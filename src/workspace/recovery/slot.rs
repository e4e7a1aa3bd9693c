//! Where autosaved work lies: one folder per window, which that window holds a lock on.
//!
//! The system lifts the lock when the process ends in whatever way, so a folder that can be locked
//! has been left behind.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::files::{FileError, Fingerprint, read_scenario, write_atomically, write_scenario};
use crate::model::{Diagnostic, Scenario};
use crate::process::DataFolder;

const LOCK: &str = "lock";
/// An ordinary scenario file, so that it can also be opened by hand.
const WORK: &str = DataFolder::WORK;
const LABEL: &str = "label.json";
/// Another window's scan of a folder holds its lock for less than this.
const SCAN_LOCK_TIME: Duration = Duration::from_millis(50);

/// What is known of the work without reading it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Label {
    pub title: String,
    /// Where it was last saved, and what that file then held.
    pub file: Option<PathBuf>,
    pub fingerprint: Option<Fingerprint>,
    pub spots: usize,
    pub teams: usize,
    pub has_plan: bool,
}

/// Work that no running window has open.
#[derive(Clone, Debug, PartialEq)]
pub struct LeftWork {
    pub folder: PathBuf,
    pub label: Label,
    pub written: SystemTime,
    /// Whether its file has been saved with other contents since.
    pub is_superseded: bool,
}

pub struct Slot {
    folder: PathBuf,
    lock: File,
}

impl Slot {
    pub fn create(root: &Path) -> Result<Self, FileError> {
        let create = || {
            fs::create_dir_all(root)?;
            let mut folder = tempfile::Builder::new();
            #[cfg(unix)]
            folder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
            let folder = folder.prefix("window-").tempdir_in(root)?;
            let lock = open_lock(folder.path())?;
            // On a disk without locks, work that may be offered twice is better than none.
            let _ = lock.try_lock();
            Ok(Self { folder: folder.keep(), lock })
        };
        create().map_err(|error| FileError::of_writing(root, &error))
    }

    /// Takes over a folder that has been left behind.
    pub fn claim(folder: &Path) -> Result<Self, Diagnostic> {
        let again = || {
            std::thread::sleep(SCAN_LOCK_TIME);
            Self::if_left(folder)
        };
        Self::if_left(folder).or_else(again).ok_or_else(|| {
            Diagnostic::new(
                "Another window has restored or deleted that work.",
                "Look for it there.",
            )
        })
    }

    fn if_left(folder: &Path) -> Option<Self> {
        // Until there is work in it, its owner may still be about to lock it.
        let lock = folder.join(WORK).is_file().then(|| open_lock(folder).ok())??;
        let is_held = matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        (!is_held).then(|| Self { folder: folder.to_owned(), lock })
    }

    /// Whether nobody has cleared its folder away.
    pub fn is_intact(&self) -> bool {
        self.folder.join(LOCK).exists()
    }

    pub fn write(&self, label: &Label, scenario: &Scenario) -> Result<(), FileError> {
        let label = serde_json::to_vec_pretty(label).unwrap_or_default();
        write_atomically(&self.folder.join(LABEL), &label)?;
        write_scenario(&self.folder.join(WORK), scenario)
    }

    pub fn read(&self) -> Result<(Label, Scenario), FileError> {
        Ok((self.label(), read_scenario(&self.folder.join(WORK))?))
    }

    /// The work is still worth having if its label is damaged.
    fn label(&self) -> Label {
        let text = fs::read(self.folder.join(LABEL)).unwrap_or_default();
        let unknown = |_| Label { title: "Untitled".into(), ..Label::default() };
        serde_json::from_slice(&text).unwrap_or_else(unknown)
    }

    pub fn delete(self) {
        // The work goes while the lock is held, and the lock once it is closed, as Windows needs.
        let folder = self.folder.clone();
        let _ = fs::remove_file(folder.join(WORK));
        drop(self);
        let _ = fs::remove_dir_all(folder);
    }
}

impl Drop for Slot {
    /// Closing is not enough while a child process that is just starting has a copy of the handle.
    fn drop(&mut self) {
        let _ = self.lock.unlock();
    }
}

fn open_lock(folder: &Path) -> std::io::Result<File> {
    File::options().write(true).create(true).truncate(false).open(folder.join(LOCK))
}

/// The latest first.
pub fn left_work(root: &Path) -> Vec<LeftWork> {
    let describe = |folder: PathBuf| {
        let label = Slot::if_left(&folder)?.label();
        let written = fs::metadata(folder.join(WORK)).and_then(|work| work.modified()).ok()?;
        let on_disk = label.file.as_deref().and_then(Fingerprint::of_file);
        let is_superseded = on_disk.is_some() && on_disk != label.fingerprint;
        Some(LeftWork { folder, label, written, is_superseded })
    };
    let entries = fs::read_dir(root).into_iter().flatten().flatten();
    let mut found: Vec<_> = entries.filter_map(|entry| describe(entry.path())).collect();
    found.sort_by_key(|work| std::cmp::Reverse(work.written));
    found
}
