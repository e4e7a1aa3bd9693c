//! The files of one model: finding and opening them within limits, and pointing into them.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::files::import::{MOST_BYTES, decode_any};
use crate::files::read_at_most;
use crate::model::{Diagnostic, DiagnosticKind};

/// Of buses, and of the elements of a model.
pub const MOST_ELEMENTS: usize = 2_000_000;
/// A few files that each include the next one twice would be read without end.
const MOST_OPENINGS: usize = 20_000;
const MOST_WARNINGS: usize = 100;

#[derive(Default)]
pub struct Sources {
    files: BTreeSet<PathBuf>,
    openings: usize,
    bytes: usize,
    warnings: Vec<Diagnostic>,
    unlisted_warnings: usize,
}

pub fn unreadable(place: impl Display, problem: impl Display, remedy: &str) -> Diagnostic {
    Diagnostic::new(format!("{place}: {problem}."), remedy)
        .of_kind(DiagnosticKind::NetworkUnreadable)
}

pub fn line_of(file: &Path, line: usize) -> String {
    format!("{}, line {line}", file.display())
}

pub fn too_large(place: impl Display, what: impl Display) -> Diagnostic {
    let remedy = "Use a model of only the part that is damaged.";
    unreadable(place, format!("The network is over the limit of {what}"), remedy)
}

impl Sources {
    /// In whatever encoding it has, with every kind of line end as `\n`.
    pub fn text(&mut self, path: &Path) -> Result<String, Diagnostic> {
        self.note_file(path);
        self.openings += 1;
        if self.openings > MOST_OPENINGS {
            return Err(too_large(path.display(), format!("{MOST_OPENINGS} includes")));
        }
        let bytes = read_at_most(path, MOST_BYTES - self.bytes).map_err(refused)?;
        let limit = || too_large(path.display(), format!("{} MB in all", MOST_BYTES >> 20));
        let bytes = bytes.ok_or_else(limit)?;
        self.bytes += bytes.len();
        let text = decode_any(&bytes).ok_or_else(|| {
            unreadable(path.display(), "This is not a text file", "Choose the model's own file.")
        })?;
        // Files that were joined keep their byte-order marks, and DOS ended a file with Ctrl-Z.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Ok(text.replace(['\u{FEFF}', '\u{1A}', '\0'], ""))
    }

    pub fn note_file(&mut self, path: &Path) {
        self.files.insert(path.to_owned());
    }

    pub fn warn(&mut self, place: impl Display, problem: impl Display, remedy: &str) {
        match self.warnings.len() < MOST_WARNINGS {
            true => self.warnings.push(Diagnostic::new(format!("{place}: {problem}."), remedy)),
            false => self.unlisted_warnings += 1,
        }
    }

    /// The files that were opened, and the warnings.
    pub fn finish(mut self) -> (Vec<PathBuf>, Vec<Diagnostic>) {
        if self.unlisted_warnings > 0 {
            let problem = format!("The network has {} more warnings.", self.unlisted_warnings);
            self.warnings.push(Diagnostic::new(problem, "Settle those above to see them."));
        }
        (self.files.into_iter().collect(), self.warnings)
    }
}

pub fn refused(error: crate::files::FileError) -> Diagnostic {
    let problem = format!("The network's file {} cannot be read.", error.path.display());
    Diagnostic::new(problem, error.message).of_kind(DiagnosticKind::NetworkUnreadable)
}

/// What a path that was written on Windows leads to: any letter case, and either slash. If it is
/// an absolute one that leads nowhere, the longest end of it that does from `folder`, and `true`.
pub fn find(folder: &Path, written: &str, is_wanted: fn(&Path) -> bool) -> Option<(PathBuf, bool)> {
    let written = written.trim().replace('\\', "/");
    let parts: Vec<&str> = written.split('/').filter(|it| !matches!(*it, "" | ".")).collect();
    let from = |start: &Path, parts: &[&str]| {
        let path = parts.iter().try_fold(start.to_owned(), |path, part| entry(&path, part));
        path.filter(|path| is_wanted(path))
    };
    let has_drive = parts.first().is_some_and(|first| first.ends_with(':'));
    if !has_drive && !written.starts_with('/') {
        return from(folder, &parts).map(|path| (path, false));
    }
    // Even looking at a shared folder would contact the computer that a model names.
    if !written.starts_with("//") && is_wanted(Path::new(&written)) {
        return Some((written.into(), false));
    }
    let skipped = parts.len().saturating_sub(16).max(1)..parts.len();
    skipped.into_iter().find_map(|skip| from(folder, &parts[skip..])).map(|path| (path, true))
}

fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    let in_any_case = || {
        let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let names = std::fs::read_dir(listed).ok()?.flatten().map(|entry| entry.file_name());
        let name = name.to_lowercase();
        names.filter(|it| it.to_string_lossy().to_lowercase() == name).min()
    };
    let exact = folder.join(name);
    if exact.exists() { Some(exact) } else { Some(folder.join(in_any_case()?)) }
}

/// A word of a file in a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).filter(|c| !c.is_control()).collect();
    format!("\"{shown}{}\"", if text.chars().nth(60).is_some() { "…" } else { "" })
}
