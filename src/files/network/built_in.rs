//! The sample's network, which is part of the program, beside those on disk.

use std::path::Path;

use crate::files::FileError;
use crate::files::import::{ReadOptions, Table, read_contents, read_file};

const FEEDER: &str = "builtin:feeder.geojson";

pub fn exists(file: &Path) -> bool {
    file == Path::new(FEEDER) || file.is_file()
}

/// The layers of a GIS file.
pub fn read_layers(file: &Path) -> Result<Vec<Table>, FileError> {
    if file != Path::new(FEEDER) {
        return read_file(file, ReadOptions::default());
    }
    let bytes = include_bytes!("../../../assets/networks/feeder.geojson");
    read_contents("feeder.geojson", bytes, ReadOptions::default())
        .map_err(|message| FileError { path: file.to_owned(), message })
}
