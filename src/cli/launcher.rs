//! `relight install-launcher`: `cargo install` copies only the program, so it carries its own
//! desktop entry and icon.

use std::io::ErrorKind;
use std::path::Path;

use super::{Failure, print};
use crate::files::{FileError, write_atomically};

/// Named like the window's app id, by which the desktop pairs the two.
const ENTRY_FILE: &str = "applications/relight.desktop";
const ICON_FILE: &str = "icons/hicolor/scalable/apps/relight.svg";
const ENTRY: &str = include_str!("../../assets/icon/relight.desktop");
const ICON: &str = include_str!("../../assets/icon/relight.svg");

#[derive(clap::Args)]
pub struct Arguments {
    /// Take it out of the menu again
    #[arg(long)]
    remove: bool,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let program = std::env::current_exe()?;
        if cfg!(any(windows, target_os = "macos")) {
            let program = program.display();
            return Err(format!(
                "This system has no desktop entries. Make a shortcut to {program}."
            )
            .into());
        }
        let folders = directories::BaseDirs::new().ok_or("There is no home folder. Set HOME.")?;
        let [icon, entry] = [ICON_FILE, ENTRY_FILE].map(|file| folders.data_dir().join(file));
        if self.remove {
            return remove(&entry).and_then(|()| remove(&icon));
        }
        let entry_text = entry_for(&program)?;
        install(&icon, ICON)?;
        install(&entry, &entry_text)
    }
}

fn install(path: &Path, text: &str) -> Result<(), Failure> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder).map_err(|error| FileError::of_writing(path, &error))?;
    write_atomically(path, text.as_bytes())?;
    print(&format!("Wrote {}\n", path.display()))
}

fn remove(path: &Path) -> Result<(), Failure> {
    match std::fs::remove_file(path) {
        Ok(()) => print(&format!("Removed {}\n", path.display())),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(FileError::new(path, format!("Could not remove it: {error}.")).into()),
    }
}

/// With the program's whole path, since a desktop's `PATH` seldom has cargo's folder.
fn entry_for(program: &Path) -> Result<String, FileError> {
    let path =
        program.to_str().filter(|path| !path.contains(char::is_control)).ok_or_else(|| {
            FileError::new(program, "A desktop entry cannot hold this path. Install it elsewhere.")
        })?;
    // Escaped once as a quoted argument, and once more as a value of the file.
    let escaped = |sign: char| match sign {
        '\\' => r"\\\\".to_owned(),
        '"' | '`' | '$' => format!(r"\\{sign}"),
        '%' => "%%".to_owned(),
        _ => sign.to_string(),
    };
    let quoted: String = path.chars().map(escaped).collect();
    Ok(ENTRY.replace("Exec=relight", &format!("Exec=\"{quoted}\"")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_awkward_path_stays_one_argument() {
        let entry = entry_for(Path::new("/my $apps/100%/relight")).unwrap();
        assert!(entry.contains(r#"Exec="/my \\$apps/100%%/relight" %f"#), "{entry}");
        assert!(entry_for(Path::new("/two\nlines")).is_err());
    }
}
