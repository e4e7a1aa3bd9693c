//! ZIP files: workbooks, KMZ, Shapefiles, or any other readable files packed together.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use super::{ReadOptions, encoding, ods, shapefile, too_large, unpack, workbook};
use crate::files::import::question::Note;
use crate::files::import::table::{Table, cell_count, check_cell_count};
use crate::files::import::values::is_among;

const MOST_ENTRIES: usize = 5_000;
const WORKBOOK_PARTS: [&str; 3] = ["xl/workbook.xml", "xl/workbook.bin", "content.xml"];
const READABLE: &str =
    "shp kml kmz gpx geojson geojsonl json jsonl ndjson csv tsv xlsx xlsm xlsb xls ods zip";

/// Reads no more than is left of the budget, whatever size the archive claims.
pub fn inflate(packed: impl Read, budget: &mut usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    packed.take(*budget as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?;
    *budget = budget.checked_sub(bytes.len()).ok_or_else(too_large)?;
    Ok(bytes)
}

pub fn read_zip(
    name: &str,
    bytes: &[u8],
    options: ReadOptions,
    depth: usize,
    budget: &mut usize,
) -> Result<Vec<Table>, String> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if zip.len() > MOST_ENTRIES {
        return Err(format!("It holds over {MOST_ENTRIES} files. Unpack it and choose one."));
    }
    let is_workbook = WORKBOOK_PARTS.iter().any(|part| zip.index_for_name(part).is_some());
    let mut files = BTreeMap::new();
    for index in 0..zip.len() {
        let entry = zip.by_index(index).map_err(damaged)?;
        let path = encoding::decode(entry.name_raw(), None).map(|(path, _)| path);
        let path = path.unwrap_or_default().replace('\\', "/");
        let (stem, ending) = path.rsplit_once('.').unwrap_or((&path, ""));
        let ending = ending.to_lowercase();
        let is_hidden = path.starts_with("__MACOSX") || base_name(&path).starts_with('.');
        let is_wanted = is_among(&ending, READABLE) || is_among(&ending, shapefile::OTHER_PARTS);
        if is_workbook || (is_wanted && !is_hidden) {
            if entry.size() > *budget as u64 {
                return Err(too_large());
            }
            files.insert((stem.to_owned(), ending), inflate(entry, budget)?);
        }
    }
    // A workbook is unpacked above only to hold it to the limit.
    if is_workbook {
        // The reader finds its parts in any letter case.
        let is_content = |(stem, ending): &(String, String)| {
            stem.eq_ignore_ascii_case("content") && ending == "xml"
        };
        let mut contents = files.into_iter().filter(|(name, _)| is_content(name));
        contents.try_for_each(|(_, content)| ods::check_expansion(&content))?;
        drop(contents);
        return workbook::read(bytes, options);
    }
    let (mut tables, mut failures) = (Vec::new(), Vec::new());
    for ((stem, ending), bytes) in files.iter().filter(|((_, end), _)| is_among(end, READABLE)) {
        let layer = if stem == "doc" { name } else { base_name(stem) };
        let beside =
            |ending: &str| files.get(&(stem.clone(), ending.to_owned())).map(Vec::as_slice);
        let read = match ending.as_str() {
            "shp" => shapefile::read(layer, bytes, beside, options).map(|table| vec![table]),
            _ => unpack(layer, bytes, options, depth + 1, budget),
        };
        match read {
            Ok(read) => tables.extend(read.into_iter().filter(|table| !table.rows.is_empty())),
            Err(message) => failures.push(format!("{}.{ending}: {message}", base_name(stem))),
        }
        check_cell_count(cell_count(&tables))?;
    }
    if tables.is_empty() {
        return Err(failures.into_iter().next().unwrap_or(
            "This archive has no rows in a Shapefile, KML, GeoJSON, GPX or spreadsheet. \
             Export the layer as one of those."
                .into(),
        ));
    }
    for table in &mut tables {
        table.notes.extend(failures.iter().map(|failure| Note::new(format!("Skipped {failure}"))));
    }
    Ok(tables)
}

fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("This archive is cut short, damaged or locked ({error}). Get it again, or unpack it.")
}
