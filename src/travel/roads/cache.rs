//! Built graphs on disk. An entry is named by the content it was built from and checked before
//! use, so a stale or damaged one is only ever a miss.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use flate2::Crc;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::osm::FileStamp;
use super::{LoadError, Watch};

const MOST_ENTRIES: usize = 6;

/// Changes with the code that builds a graph, so that nobody has to remember a version number.
const BUILDER: u64 = digest(&[
    include_bytes!("basemap/build.rs"),
    include_bytes!("basemap/mod.rs"),
    include_bytes!("extract.rs"),
    include_bytes!("feature_kind.rs"),
    include_bytes!("geometry.rs"),
    include_bytes!("graph/components.rs"),
    include_bytes!("graph/edges.rs"),
    include_bytes!("graph/links.rs"),
    include_bytes!("graph/mod.rs"),
    include_bytes!("graph/restrictions.rs"),
    include_bytes!("graph/turns.rs"),
    include_bytes!("network.rs"),
    include_bytes!("osm/mod.rs"),
    include_bytes!("osm/pbf.rs"),
    include_bytes!("osm/xml.rs"),
    include_bytes!("profile.rs"),
    include_bytes!("speed.rs"),
]);

/// FNV-1a.
const fn digest(mut texts: &[&[u8]]) -> u64 {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    while let [text, others @ ..] = texts {
        let mut bytes = *text;
        while let [byte, rest @ ..] = bytes {
            hash = (hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3);
            bytes = rest;
        }
        texts = others;
    }
    hash
}

pub fn usual_folder() -> Option<PathBuf> {
    Some(directories::ProjectDirs::from("", "", "Relight")?.cache_dir().join("roads"))
}

pub struct Entry {
    folder: PathBuf,
    name: String,
}

impl Entry {
    /// Reads the whole road file: sizes and dates survive too many edits and copies.
    pub fn of(stamp: &FileStamp, folder: &Path, watch: Watch) -> Result<Self, LoadError> {
        let (mut file, mut buffer) = (stamp.open()?, vec![0; 1 << 20]);
        let (mut crc, mut size) = (Crc::new(), 0);
        while let count @ 1.. = file.read(&mut buffer)? {
            crc.update(&buffer[..count]);
            size += count as u64;
            watch.step("Opening the road file", size, stamp.size)?;
        }
        let name = format!("{BUILDER:016x}-{size:x}-{:08x}.graph", crc.sum());
        Ok(Self { folder: folder.to_owned(), name })
    }

    pub fn read<T: DeserializeOwned>(&self) -> Option<T> {
        let path = self.folder.join(&self.name);
        let bytes = fs::read(&path).ok()?;
        let (body, checksum) = bytes.split_last_chunk()?;
        (*checksum == self.checksum(body)).then_some(())?;
        // Marks it as recently used.
        let _ = File::options().append(true).open(&path).map(|f| f.set_modified(SystemTime::now()));
        postcard::from_bytes(body).ok()
    }

    pub fn write(&self, value: &impl Serialize) -> io::Result<()> {
        let body = postcard::to_stdvec(value).map_err(io::Error::other)?;
        fs::create_dir_all(&self.folder)?;
        self.make_room()?;
        let mut draft = tempfile::Builder::new().suffix(".graph").tempfile_in(&self.folder)?;
        draft.write_all(&body)?;
        draft.write_all(&self.checksum(&body))?;
        draft.persist(self.folder.join(&self.name))?;
        Ok(())
    }

    fn checksum(&self, body: &[u8]) -> [u8; 4] {
        let mut crc = Crc::new();
        crc.update(self.name.as_bytes());
        crc.update(body);
        crc.sum().to_le_bytes()
    }

    fn make_room(&self) -> io::Result<()> {
        let mut entries: Vec<_> = (fs::read_dir(&self.folder)?.flatten())
            .filter(|entry| entry.path().extension().is_some_and(|ending| ending == "graph"))
            .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
            .collect();
        entries.sort_unstable();
        for (_, path) in entries.iter().rev().skip(MOST_ENTRIES - 1) {
            // Another running Relight may have removed it already.
            let _ = fs::remove_file(path);
        }
        Ok(())
    }
}
