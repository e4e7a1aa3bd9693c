//! The mappings that the planner has confirmed, for the next table with the same headers.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::guess::guess_as;
use super::mapping::Mapping;
use super::table::Table;
use crate::files::{FileError, read_text, write_atomically};

const MOST_REMEMBERED: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Memory {
    /// The latest first.
    mappings: Vec<Remembered>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Remembered {
    headers: Vec<String>,
    mapping: Mapping,
    /// Unmapped columns that had no values. They are guessed again once they have some.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    empty: Vec<String>,
}

impl Memory {
    /// In the user's configuration folder.
    pub fn usual_path() -> Option<PathBuf> {
        let folders = directories::ProjectDirs::from("", "", "Relight")?;
        Some(folders.config_dir().join("import-mappings.json"))
    }

    /// Empty if the file is missing or damaged: that only costs a guess.
    pub fn load(path: &Path) -> Self {
        read_text(path).ok().and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }

    pub fn save(&self, path: &Path) -> Result<(), FileError> {
        let blame = |error: &dyn std::error::Error| {
            FileError::new(path, format!("Could not remember the mapping: {error}."))
        };
        path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| blame(&error))?;
        write_atomically(path, &serde_json::to_vec_pretty(self).map_err(|error| blame(&error))?)
    }

    /// With its headers spelt as this table spells them.
    pub fn recall(&self, table: &Table) -> Option<Mapping> {
        let headers = table.signature();
        let remembered = self.mappings.iter().find(|it| it.headers == headers)?;
        let mut mapping = remembered.mapping.clone();
        for header in mapping.columns.values_mut().chain(&mut mapping.work_by) {
            header.clone_from(&table.headers[table.column(header)?]);
        }
        let filled = remembered.empty.iter().filter_map(|header| table.column(header));
        let filled = filled.filter(|&column| table.values(column).next().is_some());
        let filled: Vec<&String> = filled.map(|column| &table.headers[column]).collect();
        if !filled.is_empty() {
            let guessed = guess_as(table, mapping.kind);
            for (field, header) in guessed.columns {
                if filled.contains(&&header) && !field.is_positional() {
                    mapping.columns.entry(field).or_insert(header);
                }
            }
        }
        Some(mapping)
    }

    /// A table without headers of its own is like too many others, and is not remembered.
    pub fn remember(&mut self, table: &Table, mapping: &Mapping) {
        if table.headers.iter().all(|header| header.starts_with("column ")) {
            return;
        }
        let headers = table.signature();
        self.mappings.retain(|it| it.headers != headers);
        let unused =
            table.headers.iter().enumerate().filter(|(_, it)| mapping.field_of(it).is_none());
        let empty = unused.filter(|&(column, _)| table.values(column).next().is_none());
        let empty = empty.map(|(_, header)| header.clone()).collect();
        self.mappings.insert(0, Remembered { headers, mapping: mapping.clone(), empty });
        self.mappings.truncate(MOST_REMEMBERED);
    }
}
