//! Bytes to tables. The format is told by the content, because files get renamed.

mod archive;
mod dbf;
mod delimited;
mod encoding;
mod gpx;
mod grid;
mod json_records;
mod kml;
mod ods;
mod shapefile;
mod workbook;
mod xml;

use std::collections::HashMap;
use std::path::Path;

use encoding_rs::Encoding;

pub use encoding::named as encoding_named;

use super::json;
use super::table::Table;
use super::values::is_among;
use crate::files::{FileError, ending, read_at_most};

/// Of a file, and of all that an archive unpacks to.
pub const MOST_BYTES: usize = 256 << 20;
const DEEPEST_ARCHIVE: usize = 2;

/// What to use in place of a guess.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ReadOptions {
    /// For text that does not state its own.
    pub encoding: Option<&'static Encoding>,
    pub separator: Option<char>,
    /// The row with the headers, from 1; 0 if there is none.
    pub header_row: Option<usize>,
}

/// One table per sheet or layer, and at least one.
pub fn read_file(path: &Path, options: ReadOptions) -> Result<Vec<Table>, FileError> {
    // Any of a Shapefile's parts stands for the whole, since they get dropped together.
    let is_part = is_among(&ending(path), "dbf shx prj cpg qmd sbn sbx");
    let mut shapes = ["shp", "SHP"].into_iter().map(|ending| path.with_extension(ending));
    let path = &shapes.find(|shapes| is_part && shapes.is_file()).unwrap_or(path.to_owned());
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let bytes = read_within_limit(path)?;
    let tables = if ending(path) == "shp" {
        let mut parts = HashMap::new();
        for ending in shapefile::OTHER_PARTS.split(' ') {
            let spellings = [ending, &ending.to_uppercase()].map(|it| path.with_extension(it));
            if let Some(part) = spellings.iter().find(|part| part.exists()) {
                parts.insert(ending, read_within_limit(part)?);
            }
        }
        let beside = |ending: &str| parts.get(ending).map(Vec::as_slice);
        shapefile::read(&name, &bytes, beside, options).map(|table| vec![table])
    } else {
        read_contents(&name, &bytes, options)
    };
    tables.map_err(|message| FileError::new(path, message))
}

fn read_within_limit(path: &Path) -> Result<Vec<u8>, FileError> {
    read_at_most(path, MOST_BYTES)?.ok_or_else(|| FileError::new(path, too_large()))
}

/// Like [`read_file`], for a file that is already in memory. `name` names its table.
pub fn read_contents(name: &str, bytes: &[u8], options: ReadOptions) -> Result<Vec<Table>, String> {
    let mut budget = MOST_BYTES;
    let tables = unpack(name, bytes, options, 0, &mut budget)?;
    if tables.is_empty() { Err(NO_ROWS.into()) } else { Ok(tables) }
}

/// Rows that were copied from a spreadsheet, or any of the text formats.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub fn read_pasted(text: &str, options: ReadOptions) -> Result<Vec<Table>, String> {
    read_contents("Pasted rows", text.as_bytes(), ReadOptions { encoding: None, ..options })
}

/// Text in whatever encoding it has; `None` if it is no text.
pub fn decode_any(bytes: &[u8]) -> Option<String> {
    encoding::decode(bytes, None).ok().map(|(text, _)| text)
}

const NO_ROWS: &str =
    "There are no rows in it. Fill it in, check that the export finished, or choose another.";

fn unpack(
    name: &str,
    bytes: &[u8],
    options: ReadOptions,
    depth: usize,
    budget: &mut usize,
) -> Result<Vec<Table>, String> {
    let refuse = |what: &str, remedy: &str| Err(format!("This is {what}. {remedy}."));
    match bytes {
        _ if bytes.len() > MOST_BYTES => Err(too_large()),
        [b'P', b'K', 3 | 5, 4 | 6, ..] | [0x1F, 0x8B, ..] if depth >= DEEPEST_ARCHIVE => {
            refuse("an archive within archives", "Unpack it first")
        }
        [b'P', b'K', 3 | 5, 4 | 6, ..] => archive::read_zip(name, bytes, options, depth, budget),
        [0x1F, 0x8B, ..] => {
            let inner = archive::inflate(flate2::read::MultiGzDecoder::new(bytes), budget)?;
            unpack(name, &inner, options, depth + 1, budget)
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read(bytes, options),
        [0, 0, 0x27, 0x0A, ..] => Ok(vec![shapefile::read(name, bytes, |_| None, options)?]),
        [b'%', b'P', b'D', b'F', ..] => refuse("a PDF", "Ask for the table as CSV or XLSX"),
        _ if bytes.starts_with(b"SQLite format") => {
            refuse("a GeoPackage or a database", "Export the layer as GeoJSON or a Shapefile")
        }
        _ => read_text(name, bytes, options),
    }
}

fn read_text(name: &str, bytes: &[u8], options: ReadOptions) -> Result<Vec<Table>, String> {
    let (text, note) = encoding::decode(bytes, options.encoding)?;
    let text = json::without_script(without_fence(&text));
    let mut tables = if json::looks_like(text) {
        json_records::read(&json::parse(text)?, options)?
    } else if text.trim_start().starts_with('<') {
        let root = xml::parse(text)?;
        match root.name.as_str() {
            "kml" | "Document" | "Folder" | "Placemark" => vec![kml::read(&root)?],
            "gpx" => vec![gpx::read(&root)?],
            _ => return Err(xml::NOT_A_MAP.into()),
        }
    } else {
        vec![delimited::read(text, options)?]
    };
    tables.retain(|table| !table.rows.is_empty());
    for table in &mut tables {
        if table.name.is_empty() {
            table.name = name.to_owned();
        }
        table.notes.extend(note.clone());
    }
    Ok(tables)
}

/// Text copied from a chat may come with its code fence.
fn without_fence(text: &str) -> &str {
    let fenced = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    fenced.and_then(|rest| Some(&rest[rest.find('\n')?..])).unwrap_or(text)
}

fn too_large() -> String {
    let limit = MOST_BYTES >> 20;
    format!("It holds over {limit} MB. Export only the layer and the region that you need.")
}
