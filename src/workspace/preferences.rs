//! What the window remembers from one start to the next.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::write_atomically;
use crate::process::DataFolder;

const MOST_RECENT_FILES: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ThemeChoice {
    #[default]
    System,
    Light,
    Dark,
}

/// The default is kept in memory only.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The latest first.
    pub recent_files: Vec<PathBuf>,
    pub theme: ThemeChoice,
    /// A factor; with none, 1.
    pub interface_size: Option<f32>,
    pub online_map: bool,
    /// With `{z}`, `{x}` and `{y}`. Empty for OpenStreetMap's own.
    pub tile_address: String,
    /// Whom the tiles at `tile_address` are credited to.
    pub tile_credit: String,
    #[serde(skip)]
    pub tile_cache: Option<PathBuf>,
    /// With none, nothing is autosaved.
    #[serde(skip)]
    pub recovery_folder: Option<PathBuf>,
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Preferences {
    pub fn of_user() -> Self {
        let Some(folders) = directories::ProjectDirs::from("", "", "Relight") else {
            return Self::default();
        };
        let recovery_folder = DataFolder::of_user().map(|folder| folder.recovery());
        Self { recovery_folder, ..Self::load(folders.config_dir(), folders.cache_dir()) }
    }

    /// A missing or damaged file gives the defaults.
    pub fn load(folder: &Path, cache_folder: &Path) -> Self {
        let file = folder.join("preferences.json");
        let saved = std::fs::read(&file).ok().and_then(|text| serde_json::from_slice(&text).ok());
        let tile_cache = Some(cache_folder.join("tiles"));
        Self { file: Some(file), tile_cache, ..saved.unwrap_or_default() }
    }

    /// Failing to write them is not worth an interruption: they hold until the window closes.
    pub fn change(&mut self, change: impl FnOnce(&mut Self)) {
        change(self);
        if let (Some(file), Ok(text)) = (&self.file, serde_json::to_vec_pretty(self)) {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = write_atomically(file, &text);
        }
    }

    pub(super) fn remember(&mut self, path: PathBuf) {
        // JSON cannot hold any other name, and one would keep all preferences from being written.
        if path.to_str().is_some() && self.recent_files.first() != Some(&path) {
            self.change(|Self { recent_files, .. }| {
                recent_files.retain(|known| *known != path);
                recent_files.insert(0, path);
                recent_files.truncate(MOST_RECENT_FILES);
            });
        }
    }
}
