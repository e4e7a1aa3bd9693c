//! The files that a command reads, so that no output replaces one of them.

use std::path::{Path, PathBuf};

use super::{FileError, ending};
use crate::model::Scenario;

const SHAPEFILE_PARTS: [&str; 8] = ["shp", "dbf", "shx", "prj", "cpg", "qmd", "sbn", "sbx"];

/// Each file with its role, such as "the scenario".
#[derive(Clone, Debug, Default)]
pub struct Inputs(Vec<(&'static str, PathBuf)>);

impl Inputs {
    /// Adds the file, if there is one.
    pub fn with(mut self, role: &'static str, path: Option<impl AsRef<Path>>) -> Self {
        self.0.extend(path.map(|path| (role, path.as_ref().to_owned())));
        self
    }

    /// The scenario's own file, and the files that it names.
    pub fn of_scenario(path: Option<&Path>, scenario: &Scenario) -> Self {
        let network = scenario.network.iter().flat_map(|network| network.files());
        network
            .fold(Self::default(), |inputs, file| {
                inputs.with_parts(["a file of the scenario's network"; 2], file)
            })
            .with("the scenario", path)
            .with("the scenario's road file", scenario.travel.roads().map(|roads| &roads.file))
            .with("the scenario's basemap", scenario.basemap.as_ref())
    }

    /// Adds an imported file. Any part of a Shapefile stands for all of its parts.
    pub fn with_import(self, path: &Path) -> Self {
        self.with_parts(["the imported file", "a part of the imported Shapefile"], path)
    }

    fn with_parts(self, [whole, a_part]: [&'static str; 2], path: &Path) -> Self {
        let is_shapefile = SHAPEFILE_PARTS.contains(&ending(path).as_str());
        let parts = SHAPEFILE_PARTS.iter().filter(|_| is_shapefile);
        let parts = parts.flat_map(|part| [part.to_string(), part.to_uppercase()]);
        parts.fold(self.with(whole, Some(path)), |inputs, part| {
            inputs.with(a_part, Some(path.with_extension(part)))
        })
    }

    /// Fails if `output` is one of the inputs, under whatever name.
    pub fn protect_from(&self, output: &Path) -> Result<(), FileError> {
        let Some((role, input)) = self.0.iter().find(|(_, input)| is_same_file(input, output))
        else {
            return Ok(());
        };
        let name = if input == output { String::new() } else { format!(" ({})", input.display()) };
        let message = format!(
            "This is {role}{name}, and writing here would destroy it. Choose another name."
        );
        Err(FileError::new(output, message))
    }
}

/// Whether both paths lead to one regular file, also through symbolic or hard links.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    // Comparing opens both files, which would block on a pipe.
    first.is_file()
        && second.is_file()
        && same_file::is_same_file(first, second).unwrap_or_else(|_| {
            // Windows cannot open a file that another program has locked.
            first.canonicalize().is_ok_and(|first| second.canonicalize().ok() == Some(first))
        })
}
