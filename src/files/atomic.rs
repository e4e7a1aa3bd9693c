//! Writing so that a file is always either its old self or the whole new one.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::FileError;

const DRAFT_PREFIX: &str = ".relight-";
const DRAFT_SUFFIX: &str = ".draft";
/// Longer than any write, and than the clocks of a share and its users differ.
const STALE: Duration = Duration::from_secs(24 * 3600);

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|error| FileError::of_writing(path, &error))
}

impl FileError {
    pub fn of_writing(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            _ if is_open_elsewhere(path, error) => {
                "it is open in another program, such as Excel or a PDF viewer. \
                 Close it there and try again, or choose another name."
                    .into()
            }
            ErrorKind::NotFound => {
                "its folder does not exist. Create it, or choose another.".into()
            }
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                "it or its folder is read-only. Choose another place.".into()
            }
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
                "the disk is full. Free some space, or choose another disk.".into()
            }
            ErrorKind::FileTooLarge => "it is too large for this disk. Choose another.".into(),
            ErrorKind::IsADirectory => "it is a folder. Give a file name.".into(),
            _ => format!("{error}. Choose another place."),
        };
        Self::new(path, format!("Could not write this file: {cause}"))
    }
}

/// Whether the failure comes from another program's hold on the file.
pub(super) fn is_open_elsewhere(path: &Path, error: &io::Error) -> bool {
    // A sharing violation, a lock violation, and a file that is mapped into memory.
    const WINDOWS_CODES: [i32; 3] = [32, 33, 1224];
    match error.kind() {
        ErrorKind::ResourceBusy | ErrorKind::ExecutableFileBusy => true,
        // Some shares only deny access. Office and LibreOffice put an owner file beside theirs.
        ErrorKind::PermissionDenied => {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let owner_files = [format!("~${name}"), format!(".~lock.{name}#")];
            fs::metadata(path).is_ok_and(|file| !file.permissions().readonly())
                && owner_files.iter().any(|owner| path.with_file_name(owner).exists())
        }
        _ => cfg!(windows) && error.raw_os_error().is_some_and(|it| WINDOWS_CODES.contains(&it)),
    }
}

/// Finds out now what [`write_atomically`] would fail on, short of a full disk.
pub fn check_writable(path: &Path) -> Result<(), FileError> {
    let opened = path.is_file().then(|| fs::File::options().write(true).open(path));
    let held = opened.and_then(Result::err).filter(|error| is_open_elsewhere(path, error));
    let outcome = held.map_or_else(|| draft_for(path).map(drop), Err);
    outcome.map_err(|error| FileError::of_writing(path, &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some((mut draft, target)) = draft_for(path)? else { return fs::write(path, bytes) };
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&target).map_err(|failure| match failure.error.kind() {
        // The folder has just taken the draft, so Windows denies this because the file is open.
        ErrorKind::PermissionDenied if cfg!(windows) => ErrorKind::ResourceBusy.into(),
        _ => failure.error,
    })?;
    if let Some(folder) = target.parent() {
        // So that the new name survives a power cut. Not every system can do this.
        let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    }
    Ok(())
}

/// An empty file, and the one beside it that it is to replace. `None` for a device or a pipe,
/// which renaming would destroy.
fn draft_for(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Some(old) if !old.is_file() => return Ok(None),
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    // Through a link, the file that it points to is replaced and the link stays.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
    // Made like any new file, because the crate's own files are private to their owner.
    let draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .suffix(DRAFT_SUFFIX)
        .make_in(folder, |draft| fs::File::create_new(draft))?;
    if let Some(old) = existing {
        copy_access(&old, draft.as_file());
        remove_stale_drafts(folder);
    }
    Ok(Some((draft, target)))
}

/// Keeps the file writable for those who could write to it. Some shares refuse each of these
/// changes, which is no reason to lose the save.
fn copy_access(old: &fs::Metadata, new: &fs::File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Any member of the group may set the group, but only root may set the owner.
        let _ = fchown(new, None, Some(old.gid()));
        let _ = fchown(new, Some(old.uid()), None);
    }
    let _ = new.set_permissions(old.permissions());
}

/// A process that is killed while it writes leaves its draft behind.
fn remove_stale_drafts(folder: &Path) {
    let is_draft = |name: &str| name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX);
    let age = |entry: &fs::DirEntry| entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_draft) && age(&entry) > Some(STALE) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replacing_leaves_only_the_new_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("town.ron");
        write_atomically(&path, b"a long first version").unwrap();
        write_atomically(&path, b"second").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"second");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn only_old_drafts_are_cleared_away() {
        let folder = tempfile::tempdir().unwrap();
        let names = [".relight-old.draft", ".relight-new.draft", ".relight-notes", "town.ron"];
        let paths = names.map(|name| folder.path().join(name));
        for (path, days) in paths.iter().zip([2, 0, 2, 2]) {
            let written = std::time::SystemTime::now() - STALE * days;
            fs::File::create(path).unwrap().set_modified(written).unwrap();
        }
        write_atomically(&paths[3], b"new").unwrap();
        assert_eq!(paths.map(|path| path.exists()), [false, true, true, true]);
    }

    #[test]
    fn a_file_that_another_program_holds_is_reported_as_that() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.xlsx");
        fs::write(&path, "").unwrap();
        let message = |kind: ErrorKind| FileError::of_writing(&path, &kind.into()).message;
        assert!(message(ErrorKind::ResourceBusy).contains("Close it there"));
        assert!(message(ErrorKind::PermissionDenied).contains("read-only"));
        fs::write(folder.path().join("~$plan.xlsx"), "").unwrap();
        assert!(message(ErrorKind::PermissionDenied).contains("open in another program"));
    }

    #[test]
    fn a_missing_folder_is_named_as_the_cause() {
        let folder = tempfile::tempdir().unwrap();
        let error = write_atomically(&folder.path().join("gone/town.ron"), b"").unwrap_err();
        assert!(error.message.contains("folder does not exist"), "{error}");
    }
}
