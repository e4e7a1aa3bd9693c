//! Text files as editors save them: UTF-8 or UTF-16, with or without a byte-order mark.

use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::FileError;

const LARGEST_FILE: u64 = 1 << 30;

pub fn read_text(path: &Path) -> Result<String, FileError> {
    decode_text(&read_bytes(path)?).map_err(|message| FileError::new(path, message))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let too_large = || std::io::Error::from(ErrorKind::FileTooLarge);
    let read = std::fs::File::open(path).and_then(|file| {
        let mut bytes = Vec::new();
        if file.metadata()?.len() > LARGEST_FILE {
            return Err(too_large());
        }
        // A pipe or a device does not tell its size.
        let size = file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
        if size as u64 > LARGEST_FILE { Err(too_large()) } else { Ok(bytes) }
    });
    read.map_err(|error| {
        let message = match error.kind() {
            ErrorKind::NotFound => "There is no such file. Check the name and the folder.".into(),
            ErrorKind::IsADirectory => "This is a folder. Choose a file in it.".into(),
            ErrorKind::PermissionDenied => "You may not read this file. Ask its owner.".into(),
            ErrorKind::FileTooLarge => "This file is over the limit of 1 GB. Split it.".into(),
            _ => format!("Could not read this file: {error}."),
        };
        FileError::new(path, message)
    })
}

/// The text with every kind of line end as `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    if malformed {
        let line = text.split('\u{FFFD}').next().unwrap_or_default().split('\n').count();
        let encoding = encoding.name();
        return Err(format!(
            "Line {line} is not {encoding} text. If this is a text file, save it as UTF-8."
        ));
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_utf16_and_line_ends_all_give_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        for bytes in [
            "\u{FEFF}(Göta\r\n)".as_bytes().to_vec(),
            "(Göta\r)".as_bytes().to_vec(),
            wide("\u{FEFF}(Göta\n)", u16::to_be_bytes),
            wide("(Göta\r\n)", u16::to_le_bytes),
        ] {
            assert_eq!(decode_text(&bytes).unwrap(), "(Göta\n)");
        }
    }

    #[test]
    fn a_code_page_is_refused_with_its_line() {
        assert!(decode_text(b"(\nG\xF6ta)").unwrap_err().starts_with("Line 2 is not UTF-8"));
    }
}
