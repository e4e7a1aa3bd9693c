//! RON and JSON, with errors that give the line, the column and a remedy.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use ron::extensions::Extensions;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::ending;
use super::text::LARGEST_FILE;
use crate::model::nearest_name;

const MOST_ERRORS: usize = 20;
/// An error quotes no more of the file than this many characters.
const LONGEST_QUOTE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Ron,
    Json,
}

struct SyntaxError {
    line: usize,
    column: usize,
    message: String,
    /// An unknown field or variant, and the nearest known one.
    misspelling: Option<(String, String)>,
}

impl Syntax {
    pub fn of_path(path: &Path) -> Option<Self> {
        match ending(path).as_str() {
            "ron" => Some(Self::Ron),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    /// By the text and not the name, because files get renamed.
    pub fn of_text(text: &str) -> Self {
        if text.trim_start().starts_with(['{', '[']) { Self::Json } else { Self::Ron }
    }

    /// Fails with one line per error. It reads on past misspelt names, to report them together.
    pub fn parse<T: DeserializeOwned>(self, text: &str) -> Result<T, String> {
        let mut error = match self.parse_once(text) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        let (mut text, mut lines) = (Cow::Borrowed(text), Vec::new());
        loop {
            lines.push(format!("line {}, column {}: {}", error.line, error.column, error.message));
            let mended = lines.len() < MOST_ERRORS && error.respell(&mut text).is_some();
            match mended.then(|| self.parse_once::<T>(&text)) {
                // Any other error may be the work of a wrong guess.
                Some(Err(next)) if next.misspelling.is_some() => error = next,
                _ => return Err(lines.join("\n  ")),
            }
        }
    }

    fn parse_once<T: DeserializeOwned>(self, text: &str) -> Result<T, SyntaxError> {
        match self {
            Self::Ron => ron_options().from_str(text).map_err(SyntaxError::from_ron),
            Self::Json => serde_json::from_str(text).map_err(SyntaxError::from_json),
        }
    }

    pub fn print(self, value: &impl Serialize) -> Result<String, String> {
        let mut page = Page::default();
        let printed = match self {
            Self::Ron => {
                // Below this depth each item stays on a line of its own.
                let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
                let printed = ron_options().to_io_writer_pretty(&mut page, value, layout);
                printed.map_err(|error| error.to_string())
            }
            Self::Json => {
                serde_json::to_writer_pretty(&mut page, value).map_err(|error| error.to_string())
            }
        };
        if page.is_full {
            return Err("It would be over the limit of 1 GB, or too large for the free memory. \
                        Leave out the travel matrix, or split the scenario."
                .into());
        }
        printed?;
        page.bytes.push(b'\n');
        String::from_utf8(page.bytes).map_err(|error| error.to_string())
    }
}

/// A text that stops growing where it could no longer be read back.
#[derive(Default)]
struct Page {
    bytes: Vec<u8>,
    is_full: bool,
}

impl io::Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_full |= self.bytes.len() + bytes.len() >= LARGEST_FILE
            || self.bytes.try_reserve(bytes.len()).is_err();
        if self.is_full { Err(io::ErrorKind::FileTooLarge.into()) } else { self.bytes.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// With its middle left out if it is long.
fn shortened(text: &str) -> String {
    if text.len() <= LONGEST_QUOTE {
        return text.to_owned();
    }
    let [end, start] = [LONGEST_QUOTE / 2, text.len() - LONGEST_QUOTE / 2];
    format!(
        "{}…{}",
        &text[..text.floor_char_boundary(end)],
        &text[text.ceil_char_boundary(start)..]
    )
}

/// Spares people `Some(..)` and doubled brackets.
fn ron_options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

impl SyntaxError {
    fn from_ron(error: ron::error::SpannedError) -> Self {
        let at = (error.span.end.line, error.span.end.col);
        match &error.code {
            ron::Error::NoSuchStructField { expected, found, .. }
            | ron::Error::NoSuchEnumVariant { expected, found, .. } => {
                Self::unknown(at, found, expected)
            }
            ron::Error::ExpectedNamedStructLike("Scenario" | "Plan") => {
                Self::other(at, "A Relight file begins with `(` or `{`, and this one does not")
            }
            other => Self::other(at, &other.to_string()),
        }
    }

    fn from_json(error: serde_json::Error) -> Self {
        let (at, text) = ((error.line(), error.column()), error.to_string());
        let message = text.rsplit_once(" at line ").map_or(&*text, |(message, _)| message);
        let unknown = ["unknown field `", "unknown variant `"]
            .iter()
            .find_map(|lead| message.strip_prefix(lead));
        match unknown.and_then(|rest| rest.rsplit_once("`, expected ")) {
            Some((found, known)) => {
                Self::unknown(at, found, &known.split('`').skip(1).step_by(2).collect::<Vec<_>>())
            }
            None => Self::other(at, message),
        }
    }

    fn unknown((line, column): (usize, usize), found: &str, known: &[&str]) -> Self {
        let quoted = shortened(found);
        let nearest = nearest_name(&quoted, known.iter().copied()).unwrap_or_default();
        Self {
            line,
            column,
            message: format!("`{quoted}` is not a known field here. The nearest is `{nearest}`."),
            misspelling: Some((found.to_owned(), nearest.to_owned())),
        }
    }

    fn other((line, column): (usize, usize), message: &str) -> Self {
        let message = [("f64", "a number"), ("u32", "a whole number"), ("EOF", "the file ends")]
            .iter()
            .fold(shortened(message), |text, (jargon, plain)| text.replace(jargon, plain));
        let message = format!("{message}. Correct the file there.");
        Self { line, column, message, misspelling: None }
    }

    /// Puts the nearest known name in the place of the unknown one.
    fn respell(&self, text: &mut Cow<str>) -> Option<()> {
        let (found, nearest) = self.misspelling.as_ref().filter(|(found, _)| !found.is_empty())?;
        let line_start: usize =
            text.split_inclusive('\n').take(self.line.checked_sub(1)?).map(str::len).sum();
        let line = text[line_start..].lines().next()?;
        let places = line.match_indices(found.as_str()).map(|(at, _)| at);
        let at = line_start + places.min_by_key(|at| (at + found.len()).abs_diff(self.column))?;
        text.to_mut().replace_range(at..at + found.len(), nearest);
        Some(())
    }
}
