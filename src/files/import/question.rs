//! What an import tells the planner, and what it has to ask them.

use super::notation::{DateOrder, DecimalMark, Unit};

/// Something that was guessed, defaulted or passed over.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub text: String,
    /// The flag that changes it on the command line.
    pub flag: Option<&'static str>,
}

impl Note {
    pub(super) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), flag: None }
    }

    pub(super) fn with_flag(text: impl Into<String>, flag: &'static str) -> Self {
        Self { text: text.into(), flag: Some(flag) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RowNote {
    /// As in `Row::number`.
    pub row: usize,
    pub reason: String,
}

/// An ambiguity that must be settled before the import goes ahead.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub text: String,
    /// A label and an answer each. With none, the planner has to change the mapping.
    pub choices: Vec<(String, Answer)>,
    /// How to settle it on the command line.
    pub flags: &'static str,
}

impl Question {
    pub(super) fn new(text: impl Into<String>, flags: &'static str) -> Self {
        Self { text: text.into(), choices: Vec::new(), flags }
    }

    pub(super) fn choice(mut self, label: impl Into<String>, answer: Answer) -> Self {
        self.choices.push((label.into(), answer));
        self
    }
}

/// To be handed to `Mapping::answer`.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Decimal(DecimalMark),
    Dates(DateOrder),
    SerialDates(bool),
    WorkUnit(Unit),
    Swap(bool),
    Crs(String),
}

/// A cell's text in a message: quoted, on one line and not too long.
pub(super) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c });
    let more = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    format!("\"{}{more}\"", start.collect::<String>())
}

/// "1 row" or "3 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
