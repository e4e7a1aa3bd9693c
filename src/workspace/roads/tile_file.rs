//! Reads single tiles from a PMTiles file of version 3.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;

use crate::model::{Diagnostic, Position};

const HEADER_SIZE: usize = 127;
/// No real tile or directory comes near this, packed or not.
const LARGEST_PART: u64 = 32 << 20;
const DEEPEST_DIRECTORY: usize = 4;
const CLOSEST_FIRST_ZOOM: u8 = 26;
/// Beyond it, the numbers of tiles no longer fit in 64 bits.
const CLOSEST_ZOOM: u8 = 31;
const GZIP: u8 = 2;

#[derive(Clone, Copy)]
struct Span {
    offset: u64,
    length: u64,
}

/// Tiles with these numbers on, or with a run of 0 the directory that lists them.
struct Entry {
    first_tile: u64,
    run: u64,
    span: Span,
}

pub struct TileFile {
    path: PathBuf,
    root: Vec<Entry>,
    leaves: Span,
    tiles: Span,
    packs_directories: bool,
    packs_tiles: bool,
    pub is_vector: bool,
    pub zooms: RangeInclusive<u8>,
    /// The south-west and north-east corners.
    pub bounds: [Position; 2],
    /// As plain text; empty if the file gives none.
    pub credit: String,
    /// The names of a vector file's layers, as far as it lists them.
    pub layers: Vec<String>,
}

impl TileFile {
    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        Self::read(path).map_err(|error| diagnostic(path, &error))
    }

    fn read(path: &Path) -> io::Result<Self> {
        let header = read_header(path)?;
        let number = |at: usize| u64::from_le_bytes(std::array::from_fn(|byte| header[at + byte]));
        let [root, metadata, leaves, tiles] =
            [8, 24, 40, 56].map(|at| Span { offset: number(at), length: number(at + 8) });
        let mut file = File::open(path)?;
        if tiles.offset.saturating_add(tiles.length) > file.metadata()?.len() {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        let packs_directories = header[97] == GZIP;
        let metadata = read_part(&mut file, metadata, packs_directories).unwrap_or_default();
        let metadata: serde_json::Value = serde_json::from_slice(&metadata).unwrap_or_default();
        let layers = metadata["vector_layers"].as_array().into_iter().flatten();
        let degrees = |at: usize| f64::from(number(at) as i32) / 1e7;
        Ok(Self {
            path: path.to_owned(),
            root: entries(&read_part(&mut file, root, packs_directories)?)?,
            leaves,
            tiles,
            packs_directories,
            packs_tiles: header[98] == GZIP,
            is_vector: header[99] == 1,
            zooms: header[100]..=header[101],
            bounds: [102, 110].map(|at| Position::Globe { lat: degrees(at + 4), lon: degrees(at) }),
            credit: plain_text(metadata["attribution"].as_str().unwrap_or_default()),
            layers: layers.filter_map(|layer| Some(layer["id"].as_str()?.to_owned())).collect(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The unpacked tile, if the file has it.
    pub fn tile(&self, zoom: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>, Diagnostic> {
        self.find(tile_number(zoom, x.into(), y.into()))
            .map_err(|error| diagnostic(&self.path, &error))
    }

    /// For a tile that was read but makes no sense.
    pub fn damage(&self) -> Diagnostic {
        diagnostic(&self.path, &ErrorKind::InvalidData.into())
    }

    fn find(&self, number: u64) -> io::Result<Option<Vec<u8>>> {
        let (mut file, mut leaf) = (File::open(&self.path)?, None);
        for _ in 0..DEEPEST_DIRECTORY {
            let directory: &Vec<Entry> = leaf.as_ref().unwrap_or(&self.root);
            let before = directory.partition_point(|entry| entry.first_tile <= number);
            let Some(&Entry { first_tile, run, span }) = directory[..before].last() else { break };
            let inside =
                |part: Span| Span { offset: part.offset.saturating_add(span.offset), ..span };
            if run > 0 {
                let read = || read_part(&mut file, inside(self.tiles), self.packs_tiles);
                return (number < first_tile.saturating_add(run)).then(read).transpose();
            }
            leaf =
                Some(entries(&read_part(&mut file, inside(self.leaves), self.packs_directories)?)?);
        }
        Ok(None)
    }
}

fn read_header(path: &Path) -> io::Result<Vec<u8>> {
    let unfit = |cause: &str| Err(io::Error::new(ErrorKind::Unsupported, cause));
    if !path.metadata()?.is_file() {
        return unfit("is not a file");
    }
    let mut header = Vec::new();
    File::open(path)?.take(HEADER_SIZE as u64).read_to_end(&mut header)?;
    if !header.starts_with(b"PMTiles\x03") {
        unfit("is not a PMTiles file of version 3")
    } else if header.len() < HEADER_SIZE || !has_sound_zooms(&header) {
        Err(ErrorKind::InvalidData.into())
    } else if header[97].max(header[98]) > GZIP {
        unfit("is packed with something other than gzip")
    } else if !(1..=3).contains(&header[99]) {
        unfit("holds tiles that are not vector (MVT), PNG or JPEG")
    } else {
        Ok(header)
    }
}

fn has_sound_zooms(header: &[u8]) -> bool {
    header[100] <= header[101].min(CLOSEST_FIRST_ZOOM) && header[101] <= CLOSEST_ZOOM
}

fn read_part(file: &mut File, span: Span, is_packed: bool) -> io::Result<Vec<u8>> {
    file.seek(SeekFrom::Start(span.offset))?;
    let (mut part, mut bytes) = (file.take(span.length.min(LARGEST_PART)), Vec::new());
    match is_packed {
        true => GzDecoder::new(part).take(LARGEST_PART).read_to_end(&mut bytes)?,
        false => part.read_to_end(&mut bytes)?,
    };
    Ok(bytes)
}

/// A directory is a count and then four columns of that many numbers.
fn entries(bytes: &[u8]) -> io::Result<Vec<Entry>> {
    let number =
        |bytes: &[u8]| bytes.iter().rev().fold(0, |high, low| high << 7 | u64::from(low & 127));
    let numbers: Vec<u64> = bytes.split_inclusive(|byte| byte & 128 == 0).map(number).collect();
    let columns = numbers.get(1..).unwrap_or_default();
    let count = columns.len() / 4;
    if numbers.first() != Some(&(count as u64)) {
        return Err(ErrorKind::InvalidData.into());
    }
    let (mut first_tile, mut end) = (0u64, 0u64);
    let entry = |row: usize| {
        let [step, run, length, start] = [0, 1, 2, 3].map(|column| columns[column * count + row]);
        // A start of 0 means right after the entry before.
        let offset = start.checked_sub(1).unwrap_or(end);
        (first_tile, end) = (first_tile.saturating_add(step), offset.saturating_add(length));
        Entry { first_tile, run, span: Span { offset, length } }
    };
    Ok((0..count).map(entry).collect())
}

/// Tiles are numbered zoom by zoom, and within each along a Hilbert curve.
fn tile_number(zoom: u8, mut x: u64, mut y: u64) -> u64 {
    let mut number = (4u64.pow(zoom.into()) - 1) / 3;
    for half in (0..zoom).rev().map(|level| 1u64 << level) {
        let (quarter, last) = ((x >= half, y >= half), half - 1);
        (x, y) = (x & last, y & last);
        let (rank, turned) = match quarter {
            (false, false) => (0, (y, x)),
            (false, true) => (1, (x, y)),
            (true, true) => (2, (x, y)),
            (true, false) => (3, (last - y, last - x)),
        };
        (number, (x, y)) = (number + rank * half * half, turned);
    }
    number
}

/// Credits come as HTML.
fn plain_text(html: &str) -> String {
    let mut parts = html.split('<');
    let first = parts.next();
    let after_tags = parts.map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    let text: String = first.into_iter().chain(after_tags).collect();
    let text = text.replace("&copy;", "©").replace("&nbsp;", " ");
    let text =
        quick_xml::escape::unescape(&text).unwrap_or_else(|_| text.replace("&amp;", "&").into());
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn diagnostic(path: &Path, error: &io::Error) -> Diagnostic {
    let (problem, remedy) = match error.kind() {
        ErrorKind::NotFound => ("is not there".into(), "Point to where it is now."),
        ErrorKind::Unsupported => (error.to_string(), "Choose another .pmtiles file."),
        ErrorKind::PermissionDenied => ("may not be read by you".into(), "Choose another file."),
        _ => ("is cut short or damaged".into(), "Download or copy it again."),
    };
    Diagnostic::new(format!("The basemap {} {problem}.", super::file_name(path)), remedy)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_are_numbered_as_the_specification_says() {
        let tiles = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (1, 1, 1), (1, 1, 0), (2, 0, 0)];
        assert_eq!(tiles.map(|(zoom, x, y)| tile_number(zoom, x, y)), [0, 1, 2, 3, 4, 5]);
        assert_eq!(tile_number(12, 3423, 1763), 19_078_479);
    }

    #[test]
    fn a_credit_loses_its_tags_and_keeps_its_signs() {
        assert_eq!(plain_text("A > B <a href='x'>&#169;&nbsp;C &amp; D</a>"), "A > B © C & D");
        assert_eq!(plain_text("&copy; R & S"), "© R & S");
    }

    #[test]
    fn fuzz_tile_files() {
        let (root, leaf) = ([1, 0, 0, 9, 1], [2, 0, 1, 1, 4, 2, 2, 1, 0]);
        let parts: [&[u8]; 4] = [&root, br#"{"attribution": "<a>b</a>"}"#, &leaf, b"abcd"];
        let (mut seed, mut offset) = (b"PMTiles\x03".to_vec(), HEADER_SIZE as u64);
        for length in parts.map(|part| part.len() as u64) {
            seed.extend([offset, length].map(u64::to_le_bytes).concat());
            offset += length;
        }
        seed.resize(HEADER_SIZE, 1);
        seed.extend(parts.concat());
        let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        std::fs::write(&file, [&seed[..101], &[32], &seed[102..]].concat()).unwrap();
        assert!(TileFile::open(&file).is_err(), "zoom 32 is taken");
        crate::files::fuzz::fuzz("pmtiles", &[seed], |bytes| {
            std::fs::write(&file, bytes).unwrap();
            let tile = |tiles: TileFile| tiles.tile(*tiles.zooms.end(), 1, 1);
            TileFile::open(&file).and_then(tile).is_ok_and(|tile| tile.is_some())
        });
    }

    #[test]
    fn a_directory_gives_runs_and_follows_on() {
        let found = entries(&[2, 5, 0x80, 1, 1, 3, 10, 20, 1, 0]).unwrap();
        let row = |entry: &Entry| (entry.first_tile, entry.run, entry.span.offset);
        assert_eq!(found.iter().map(row).collect::<Vec<_>>(), [(5, 1, 0), (133, 3, 10)]);
        assert!(entries(&[9, 1]).is_err() && entries(&[]).is_err());
    }
}
