//! Text in whatever encoding it was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1254};

use crate::files::import::question::Note;

/// Enough to tell a code page, and quick.
const SAMPLE: usize = 1 << 18;

/// The text, and a note if its encoding was a guess.
pub fn decode(
    bytes: &[u8],
    chosen: Option<&'static Encoding>,
) -> Result<(String, Option<Note>), String> {
    let marked = Encoding::for_bom(bytes);
    let bytes = &bytes[marked.map_or(0, |(_, length)| length)..];
    let stated = marked.map(|(encoding, _)| encoding).or(chosen).or_else(|| unmarked_utf16(bytes));
    let encoding = stated.unwrap_or_else(|| detect(bytes));
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    let head = text.chars().take(4096);
    let is_binary = |c: &char| c.is_control() && !c.is_whitespace() && *c != '\0';
    if head.clone().filter(is_binary).count() * 20 > head.count().max(40) {
        return Err("This is not a kind of file that Relight reads. Save it as CSV, XLSX, ODS, \
                    JSON, GeoJSON, KML, GPX or a zipped Shapefile."
            .into());
    }
    let note = |text: String| Some(Note::with_flag(text, "--encoding"));
    let name = encoding.name();
    Ok(match is_malformed {
        true if encoding == UTF_8 => (
            decode_mixed(bytes),
            note("Read as UTF-8, with some stray letters as windows-1252.".into()),
        ),
        true => (text.into(), note(format!("Some letters are not {name}, and show as \u{FFFD}."))),
        false if stated.is_none() && encoding != UTF_8 => {
            (text.into(), note(format!("Guessed that the text is in {name}.")))
        }
        false => (text.into(), None),
    })
}

/// For text that is not UTF-16.
pub fn detect(bytes: &[u8]) -> &'static Encoding {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        invalid += chunk.invalid().len();
        valid += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
    }
    // Pairs of bytes in the East Asian code pages are valid UTF-8 by chance, but seldom this often.
    if valid >= 3 * invalid {
        return UTF_8;
    }
    declared(bytes).unwrap_or_else(|| {
        let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(64);
        let end = bytes.len().min(first + SAMPLE);
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[first..end], end == bytes.len());
        match detector.guess(None, Utf8Detection::Deny) {
            guess if guess == WINDOWS_1252 && is_turkish(bytes) => WINDOWS_1254,
            guess => guess,
        }
    })
}

/// In a short text the detector takes ğ, ı and ş for Icelandic, which is full of acute accents.
fn is_turkish(bytes: &[u8]) -> bool {
    let has_any = |letters: &[u8]| bytes.iter().any(|byte| letters.contains(&(byte | 0x20)));
    has_any(b"\xFD") && has_any(b"\xF0\xFE\xE7\xFC") && !has_any(b"\xE1\xED\xF3\xFA\xE6")
}

/// UTF-16 without its mark shows by a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let is_utf16 = |high: usize| zeros(high) * 6 > head.len() && zeros(1 - high) * 8 < zeros(high);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| is_utf16(high)).map(|(_, it)| it)
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(120)]);
    let label = head.strip_prefix("<?xml")?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// By a label such as `shift_jis`, or by a Windows code page such as `1252` or `cp932`.
pub fn named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_lowercase();
    let number = ["cp", "ansi", "oem"].iter().find_map(|lead| label.strip_prefix(lead));
    let label = match number.unwrap_or(&label).trim() {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "65001" => "utf-8".into(),
        part if part.starts_with("8859") => format!("iso-8859-{}", part[4..].trim_matches('-')),
        page if page == "874" || page.starts_with("125") => format!("windows-{page}"),
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}
