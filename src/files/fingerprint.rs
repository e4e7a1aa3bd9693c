//! Tells whether a file still holds what it held.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::read_bytes;

/// Of the contents, because shares and synchronised folders do not keep times reliably.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint {
    length: usize,
    checksum: u32,
}

impl Fingerprint {
    pub fn of(bytes: &[u8]) -> Self {
        let mut crc = flate2::Crc::new();
        crc.update(bytes);
        Self { length: bytes.len(), checksum: crc.sum() }
    }

    /// `None` if it is gone or unreadable, or is a pipe, which reading would drain.
    pub fn of_file(path: &Path) -> Option<Self> {
        path.is_file().then(|| read_bytes(path).ok())?.map(|bytes| Self::of(&bytes))
    }
}
