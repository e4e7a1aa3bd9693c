//! The files of a per-team export: their names, and the removal of those that are out of date.
//!
//! A name cannot prove that Relight wrote a file, or that nobody has added to it since. So each
//! export records its files' fingerprints in the cache folder, and only an exact match is removed.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::{Fingerprint, is_same_file, write_atomically};
use crate::model::{Team, TeamId};

/// One path for each team: `plan.gpx` becomes `plan-T1.gpx` and so on.
pub fn names(path: &Path, teams: &[Team]) -> Vec<PathBuf> {
    let mut taken = HashSet::new();
    let name = |team: &Team| {
        let id = file_name_part(team.id.as_str());
        let mut part = id.clone();
        // Some disks take upper and lower case for the same.
        for number in (2..).take(teams.len()) {
            if taken.insert(part.to_lowercase()) {
                break;
            }
            part = format!("{id}-{number}");
        }
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{part}."));
        name.push(path.extension().unwrap_or_default());
        path.with_file_name(name)
    };
    teams.iter().map(name).collect()
}

fn file_name_part(text: &str) -> String {
    text.chars().take(40).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}

#[derive(Serialize, Deserialize)]
struct Entry {
    team: TeamId,
    name: String,
    fingerprint: Fingerprint,
}

/// What the per-team exports to one path have written.
pub struct Manifest {
    export: PathBuf,
    entries: Vec<Entry>,
}

impl Manifest {
    /// A missing or damaged manifest is an empty one.
    pub fn load(export: &Path) -> Self {
        let read = || serde_json::from_slice(&std::fs::read(manifest_path(export)?).ok()?).ok();
        Self { export: export.to_owned(), entries: read().unwrap_or_default() }
    }

    pub fn record(&mut self, team: &TeamId, path: &Path, bytes: &[u8]) {
        let name = name_of(path);
        self.entries.retain(|entry| entry.name != name);
        self.entries.push(Entry { team: team.clone(), name, fingerprint: Fingerprint::of(bytes) });
    }

    /// A failure is ignored: without the manifest, the next export warns and removes nothing.
    pub fn save(&self) {
        if let (Some(path), Ok(text)) =
            (manifest_path(&self.export), serde_json::to_vec(&self.entries))
        {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = write_atomically(&path, &text);
        }
    }

    /// Removes the earlier files that the `written` ones have not replaced, for the `picked` teams
    /// or else for all. `idle` are the teams without work `when`, with their paths. Returns a
    /// sentence for each file, whether it was removed or had to stay.
    pub fn remove_outdated(
        &mut self,
        written: &[PathBuf],
        picked: &[TeamId],
        idle: &[(&TeamId, &PathBuf)],
        when: &str,
    ) -> Vec<String> {
        let current: HashSet<String> = written.iter().map(|path| name_of(path)).collect();
        let is_outdated = |entry: &mut Entry| {
            !current.contains(&entry.name) && (picked.is_empty() || picked.contains(&entry.team))
        };
        let recorded = self.entries.extract_if(.., is_outdated);
        let mut outdated: Vec<_> =
            recorded.map(|it| (it.team, it.name, Some(it.fingerprint))).collect();
        for &(team, path) in idle {
            if outdated.iter().all(|(_, name, _)| *name != name_of(path)) {
                outdated.push((team.clone(), name_of(path), None));
            }
        }
        let mut notes = Vec::new();
        for (team, name, fingerprint) in outdated {
            let path = self.export.with_file_name(&name);
            // On a disk that ignores case, an old name may lead to a new file.
            let is_it = |new: &PathBuf| {
                name_of(new).to_lowercase() == name.to_lowercase() && is_same_file(new, &path)
            };
            if !path.is_file() || written.iter().any(is_it) {
                continue;
            }
            let unchanged = fingerprint.filter(|&it| Fingerprint::of_file(&path) == Some(it));
            let outcome = match unchanged.map(|it| (it, std::fs::remove_file(&path))) {
                Some((_, Ok(()))) => "was removed",
                Some((fingerprint, Err(_))) => {
                    self.entries.push(Entry {
                        team: team.clone(),
                        name: name.clone(),
                        fingerprint,
                    });
                    "could not be removed. Close it if it is open, and delete it"
                }
                None => "is still there, since it may hold someone's own work. Do not hand it out",
            };
            notes.push(format!("{team} has no work {when}. The earlier {name} {outcome}."));
        }
        notes
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn manifest_path(export: &Path) -> Option<PathBuf> {
    let folder = std::path::absolute(export).ok()?.parent()?.canonicalize().ok()?;
    let mut key = flate2::Crc::new();
    key.update(folder.join(export.file_name()?).as_os_str().as_encoded_bytes());
    let folders = directories::ProjectDirs::from("", "", "Relight").filter(|_| !cfg!(test))?;
    Some(folders.cache_dir().join(format!("exports/{:08x}.json", key.sum())))
}
