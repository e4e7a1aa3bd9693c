//! When each team of a list works: its daily hours, from a pattern's name or from times of day.

use std::collections::BTreeSet;

use serde_json::json;

use super::{Entry, Input, Reading};
use crate::files::import::field::Field;
use crate::files::import::question::{Note, Question, quoted};
use crate::files::import::table::Row;
use crate::files::import::values::is_blank;
use crate::files::import::values::shift::{self, NoHours};
use crate::model::{ShiftPattern, WorkingHours, list_text};

/// A column that gives more new names than this holds something else.
const MOST_NEW_PATTERNS: usize = 20;

/// What a row says of its shift.
struct Stated<'a> {
    /// It may be empty.
    name: &'a str,
    hours: Option<WorkingHours>,
}

pub struct ShiftReader<'a> {
    input: Input<'a>,
    /// The scenario's, then those that the rows define.
    patterns: Vec<ShiftPattern>,
    /// What names were taken to mean, and names that rows give other hours than the pattern has.
    meanings: BTreeSet<String>,
    overruled: BTreeSet<String>,
    has_hours: bool,
}

impl<'a> ShiftReader<'a> {
    /// `None` if no column is about shifts.
    pub fn new(input: Input<'a>, reading: &mut Reading) -> Option<Self> {
        let [name, from, to] =
            [Field::WorkingHours, Field::ShiftFrom, Field::ShiftTo].map(|it| input.column(it));
        name.or(from).or(to)?;
        if from.is_some() != to.is_some() {
            reading.questions.push(Question::new(
                "A shift needs a column for when it starts and one for when it ends.",
                "--column shift_from=HEADER and --column shift_to=HEADER",
            ));
        }
        reading.mapped_fields.push(Field::WorkingHours.key());
        let (patterns, (meanings, overruled)) =
            (input.scenario.all_shift_patterns(), Default::default());
        let mut reader = Self { input, patterns, meanings, overruled, has_hours: false };
        reader.learn_patterns(reading);
        Some(reader)
    }

    /// A new name beside new hours becomes a pattern, which other rows may then name alone.
    fn learn_patterns(&mut self, reading: &mut Reading) {
        for row in &self.input.table.rows {
            let Ok(Stated { name, hours: Some(hours) }) = self.stated(row) else { continue };
            if !name.is_empty()
                && shift::named(name, &self.patterns).is_none()
                && self.patterns.iter().all(|known| !known.hours.is_same(&hours))
                && reading.patterns.len() < MOST_NEW_PATTERNS
            {
                self.patterns.push(ShiftPattern { name: name.to_owned(), hours });
                reading.patterns.extend(self.patterns.last().cloned());
            }
        }
    }

    /// Fails with the reason why the row cannot come in.
    fn stated(&self, row: &'a Row) -> Result<Stated<'a>, String> {
        let cell = |field| {
            let text = self.input.column(field).map_or("", |it| row.cell(it).text.as_str());
            if is_blank(text) { "" } else { text }
        };
        let [text, from, to] = [Field::WorkingHours, Field::ShiftFrom, Field::ShiftTo].map(cell);
        let refusal = |text: &str, cause: NoHours| {
            let is_date = text.starts_with(|c: char| c.is_ascii_digit())
                && (text.matches(['-', '/', '.']).count() == 2
                    || text.contains(char::is_uppercase));
            let remedy = match cause {
                NoHours::Unreadable if is_date => {
                    "Write it like 06:00-22:00, which no spreadsheet turns into a date.".into()
                }
                _ => cause.remedy(&[]),
            };
            format!("The shift {} cannot be read. {remedy}", quoted(text))
        };
        let mut stated = match shift::name_and_hours(text) {
            _ if shift::named(text, &self.patterns).is_some() => Stated { name: text, hours: None },
            Ok((name, hours)) => Stated { name, hours: Some(hours) },
            Err(NoHours::UnknownName) => Stated { name: text, hours: None },
            Err(NoHours::Everyones) => Stated { name: "", hours: None },
            Err(cause) => return Err(refusal(text, cause)),
        };
        match (from, to) {
            ("", "") => {}
            ("", _) | (_, "") => return Err("Its shift needs both a start and an end.".into()),
            _ => {
                let hours = shift::hours_between(from, to);
                stated.hours = Some(hours.map_err(|it| refusal(&format!("{from} to {to}"), it))?);
            }
        }
        Ok(stated)
    }

    pub fn check(&self, row: &'a Row) -> Result<(), String> {
        self.stated(row).map(drop)
    }

    /// Gives the entries their hours, and reports what was guessed. They must have their ids.
    pub fn apply(mut self, entries: &mut [(&'a Row, Entry)], reading: &mut Reading) {
        for (row, entry) in entries {
            let hours = self.stated(row).ok().and_then(|it| self.hours(it, entry, reading));
            self.has_hours |= hours.is_some();
            entry.fields.extend(hours.map(|it| (Field::WorkingHours.key().to_owned(), json!(it))));
        }
        let added = reading.patterns.iter().map(|it| format!("{} {}", quoted(&it.name), it.hours));
        let notes = [
            ("Added the shift patterns", list_text(added)),
            ("Read the shift", list_text(&self.meanings)),
            ("Took the rows' own hours, which differ from", list_text(&self.overruled)),
        ];
        let notes = notes.iter().filter(|(_, list)| !list.is_empty());
        reading.notes.extend(notes.map(|(lead, list)| Note::new(format!("{lead} {list}."))));
        if self.has_hours && self.input.scenario.start.is_none() && reading.start.is_none() {
            let start = self.input.scenario.present_hour();
            let text = format!("Shifts need a clock, so the scenario now starts at {start}.");
            reading.notes.push(Note::with_flag(text, "--start"));
            reading.start = Some(start);
        }
    }

    fn hours(
        &mut self,
        Stated { name, hours }: Stated,
        entry: &Entry,
        reading: &mut Reading,
    ) -> Option<WorkingHours> {
        match (shift::named(name, &self.patterns), hours) {
            (Some(pattern), Some(hours)) if !pattern.hours.is_same(&hours) => {
                self.overruled.insert(format!("{} {}", pattern.name, pattern.hours));
                Some(hours)
            }
            (_, Some(hours)) => Some(hours),
            (Some(pattern), None) => {
                self.meanings.insert(format!("{} as {}", quoted(name), pattern.hours));
                Some(pattern.hours.clone())
            }
            (None, None) if name.is_empty() => None,
            (None, None) => {
                let team = self.input.scenario.teams.iter().find(|it| it.id.as_str() == entry.id);
                let outcome = if team.is_some() { "keeps its" } else { "gets everyone's" };
                let remedy = NoHours::UnknownName.remedy(&self.patterns);
                let cause = format!("There is no shift {}", quoted(name));
                reading.adjust(entry.row, format!("{cause}, so it {outcome} hours. {remedy}"));
                team?.working_hours.clone()
            }
        }
    }
}
