//! Text files as editors save them: UTF-8 or UTF-16, with or without a byte-order mark.

use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::FileError;

pub(super) const LARGEST_FILE: usize = 1 << 30;
const NO_MEMORY: &str = "This file is too large for the free memory. Split it.";

pub fn read_text(path: &Path) -> Result<String, FileError> {
    // Most files need no decoding, and so no second copy in memory.
    let bytes = match String::from_utf8(read_bytes(path)?) {
        Ok(text)
            if !text.contains('\r') && !text.contains('\0') && !text.starts_with('\u{FEFF}') =>
        {
            return Ok(text);
        }
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    decode_text(&bytes).map_err(|message| FileError::new(path, message))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let too_large = || FileError::new(path, "This file is over the limit of 1 GB. Split it.");
    read_at_most(path, LARGEST_FILE)?.ok_or_else(too_large)
}

/// `None` if the file is larger.
pub fn read_at_most(path: &Path, most: usize) -> Result<Option<Vec<u8>>, FileError> {
    let read = std::fs::File::open(path).and_then(|file| {
        let (size, mut bytes) = (file.metadata()?.len(), Vec::new());
        if size > most as u64 {
            return Ok(None);
        }
        bytes.try_reserve_exact(size as usize)?;
        // A pipe or a device does not tell its size.
        file.take(most as u64 + 1).read_to_end(&mut bytes)?;
        Ok((bytes.len() <= most).then_some(bytes))
    });
    read.map_err(|error| {
        let message = match error.kind() {
            ErrorKind::NotFound => "There is no such file. Check the name and the folder.".into(),
            // Windows answers that a folder may not be read.
            _ if path.is_dir() => "This is a folder. Choose a file in it.".into(),
            _ if super::atomic::is_open_elsewhere(path, &error) => {
                "This file is open in another program, such as Excel. Close it there first.".into()
            }
            ErrorKind::PermissionDenied => "You may not read this file. Ask its owner.".into(),
            ErrorKind::OutOfMemory => NO_MEMORY.into(),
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
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, bytes) = (String::new(), &bytes[mark..]);
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    room.and_then(|room| text.try_reserve_exact(room).ok()).ok_or(NO_MEMORY)?;
    let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let text = with_plain_line_ends(text);
    if outcome != DecoderResult::InputEmpty {
        let (line, encoding) = (text.split('\n').count(), encoding.name());
        return Err(format!(
            "Line {line} is not {encoding} text. If this is a text file, save it as UTF-8."
        ));
    }
    Ok(text)
}

fn with_plain_line_ends(text: String) -> String {
    let (mut bytes, mut follows_return) = (text.into_bytes(), false);
    bytes.retain_mut(|byte| {
        let is_second_half = follows_return && *byte == b'\n';
        follows_return = *byte == b'\r';
        *byte = if follows_return { b'\n' } else { *byte };
        !is_second_half
    });
    // Only whole characters have been changed.
    String::from_utf8(bytes).unwrap_or_default()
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
