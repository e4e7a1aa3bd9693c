//! RON and JSON, with errors that give the line, the column and a remedy.

use std::path::Path;

use ron::extensions::Extensions;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::ending;
use crate::model::nearest_name;

const MOST_ERRORS: usize = 20;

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
        let (mut text, mut lines) = (text.to_owned(), Vec::new());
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
        let text = match self {
            Self::Ron => {
                // Below this depth each item stays on a line of its own.
                let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
                ron_options().to_string_pretty(value, layout).map_err(|error| error.to_string())
            }
            Self::Json => serde_json::to_string_pretty(value).map_err(|error| error.to_string()),
        };
        text.map(|text| text + "\n")
    }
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
        let nearest = nearest_name(found, known.iter().copied()).unwrap_or_default();
        Self {
            line,
            column,
            message: format!("`{found}` is not a known field here. The nearest is `{nearest}`."),
            misspelling: Some((found.to_owned(), nearest.to_owned())),
        }
    }

    fn other((line, column): (usize, usize), message: &str) -> Self {
        let message = [("f64", "a number"), ("u32", "a whole number"), ("EOF", "the file ends")]
            .iter()
            .fold(message.to_owned(), |text, (jargon, plain)| text.replace(jargon, plain));
        let message = format!("{message}. Correct the file there.");
        Self { line, column, message, misspelling: None }
    }

    /// Puts the nearest known name in the place of the unknown one.
    fn respell(&self, text: &mut String) -> Option<()> {
        let (found, nearest) = self.misspelling.as_ref().filter(|(found, _)| !found.is_empty())?;
        let line_start: usize =
            text.split_inclusive('\n').take(self.line.checked_sub(1)?).map(str::len).sum();
        let line = text[line_start..].lines().next()?;
        let places = line.match_indices(found.as_str()).map(|(at, _)| at);
        let at = line_start + places.min_by_key(|at| (at + found.len()).abs_diff(self.column))?;
        text.replace_range(at..at + found.len(), nearest);
        Some(())
    }
}
