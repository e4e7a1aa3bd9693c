//! Writing so that a file is always either its old self or the whole new one.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::FileError;

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|error| FileError::of_writing(path, &error))
}

impl FileError {
    pub fn of_writing(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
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

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // Renaming over a device or a pipe would destroy it.
        Some(old) if !old.is_file() => return fs::write(path, bytes),
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    // Through a link, the file that it points to is replaced and the link stays.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
    // Made like any new file, because the crate's own files are private to their owner.
    let mut draft = tempfile::Builder::new()
        .prefix(".relight-")
        .make_in(folder, |draft| fs::File::create_new(draft))?;
    draft.write_all(bytes)?;
    if let Some(old) = existing {
        // Some shares refuse this, which is no reason to lose the save.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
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
    fn a_missing_folder_is_named_as_the_cause() {
        let folder = tempfile::tempdir().unwrap();
        let error = write_atomically(&folder.path().join("gone/town.ron"), b"").unwrap_err();
        assert!(error.message.contains("folder does not exist"), "{error}");
    }
}
