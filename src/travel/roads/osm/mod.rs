//! Streaming an OpenStreetMap file, as often as needed and never holding it whole.

mod pbf;
mod xml;

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use flate2::read::MultiGzDecoder;

use super::{LoadError, Watch};
use crate::model::{GOTHENBURG, Position, Roads};

const GOTHENBURG_PBF: &[u8] = include_bytes!("../../../../assets/roads/gothenburg.osm.pbf");
const BUFFER: usize = 1 << 16;
/// Real map data unpacks to some ten times its size. A small file may go beyond that freely.
const MOST_UNPACKING: u64 = 100;
const SMALL_FILE: u64 = 1 << 20;

pub enum Element<'a> {
    Node { id: i64, at: Position, tags: Tags<'a> },
    Way { id: i64, nodes: &'a [i64], tags: Tags<'a> },
    Relation { members: &'a [Member], tags: Tags<'a> },
}

/// Sets of kinds of element.
pub const NODES: u8 = 1;
pub const WAYS: u8 = 2;
pub const RELATIONS: u8 = 4;

#[derive(Clone, Copy)]
pub struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, value)| *value)
    }

    /// The value of the first of these keys that is there.
    pub fn first(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }
}

pub struct Member {
    /// `NODES`, `WAYS` or `RELATIONS`.
    pub kind: u8,
    pub id: i64,
    pub role: String,
}

/// Tells one version of a file from another without reading it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileStamp {
    pub file: PathBuf,
    pub size: u64,
    modified: Option<SystemTime>,
}

impl FileStamp {
    pub fn of(file: &Path) -> Result<Self, LoadError> {
        let (size, modified) = if file == Path::new(GOTHENBURG) {
            (GOTHENBURG_PBF.len() as u64, None)
        } else if Roads::is_built_in(file) {
            return Err(LoadError::Unreadable(format!("is not built in; only {GOTHENBURG} is")));
        } else {
            let metadata = fs::metadata(file)?;
            if !metadata.is_file() {
                return Err(LoadError::Unfit("is a folder or a device, not a file".into()));
            }
            (metadata.len(), metadata.modified().ok())
        };
        Ok(Self { file: file.to_owned(), size, modified })
    }

    pub fn open(&self) -> io::Result<Box<dyn Read + Send>> {
        Ok(if Roads::is_built_in(&self.file) {
            Box::new(GOTHENBURG_PBF)
        } else {
            Box::new(BufReader::with_capacity(BUFFER, File::open(&self.file)?))
        })
    }
}

enum Format {
    /// With the kinds of element in each block that has been seen, so that it can be skipped.
    Pbf(Vec<u8>),
    Xml,
    GzippedXml,
}

pub struct Source<'a> {
    stamp: &'a FileStamp,
    format: Format,
    watch: Watch<'a>,
}

impl<'a> Source<'a> {
    /// Goes by the content, because downloads get renamed and unpacked.
    pub fn new(stamp: &'a FileStamp, watch: Watch<'a>) -> Result<Self, LoadError> {
        let mut head = Vec::new();
        stamp.open()?.take(1024).read_to_end(&mut head)?;
        let unfit = |cause: &str| Err(LoadError::Unfit(cause.into()));
        let format = match head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&head).trim_ascii_start() {
            [] => return unfit("is empty"),
            [0x1f, 0x8b, ..] => Format::GzippedXml,
            [b'<', ..] => Format::Xml,
            [0, 0, _, _, rest @ ..] if rest.starts_with(b"\n\tOSMHeader") => {
                Format::Pbf(Vec::new())
            }
            [b'B', b'Z', b'h', ..] | [b'P', b'K', 3, 4, ..] => {
                return unfit("is a .bz2 or .zip archive, which must be unpacked first");
            }
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, b'<', ..] => {
                return unfit("is saved as UTF-16, and must be saved as UTF-8");
            }
            _ => return unfit("is not OpenStreetMap data"),
        };
        Ok(Self { stamp, format, watch })
    }

    /// One pass over the file. It visits at least the `wanted` kinds of element, in file order.
    pub fn read(
        &mut self,
        stage: &'static str,
        wanted: u8,
        visit: &mut dyn FnMut(Element),
    ) -> Result<(), LoadError> {
        let position = AtomicU64::new(0);
        let file = CountingReader { inner: self.stamp.open()?, position: &position };
        let (watch, size) = (self.watch, self.stamp.size);
        let tick = || Ok(watch.step(stage, position.load(Ordering::Relaxed), size)?);
        match &mut self.format {
            Format::Pbf(contents) => pbf::read(file, contents, wanted, &tick, visit),
            Format::Xml => xml::read(BufReader::with_capacity(BUFFER, file), wanted, &tick, visit),
            Format::GzippedXml => {
                let mut text =
                    MultiGzDecoder::new(file).take(size.max(SMALL_FILE) * MOST_UNPACKING);
                let outcome =
                    xml::read(BufReader::with_capacity(BUFFER, &mut text), wanted, &tick, visit);
                if text.limit() == 0 {
                    let cause =
                        format!("unpacks to over {MOST_UNPACKING} times its size, as no map does");
                    return Err(LoadError::Unfit(cause));
                }
                outcome
            }
        }
    }
}

/// Reports progress, and fails once the work is cancelled.
type Tick<'a> = &'a dyn Fn() -> Result<(), LoadError>;

struct CountingReader<'a> {
    inner: Box<dyn Read + Send>,
    position: &'a AtomicU64,
}

impl Read for CountingReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.position.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
