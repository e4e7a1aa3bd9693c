//! Travel times: a square with ids along both edges, or a row for each pair.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::references::IdLookup;
use super::{Input, Reading, formats};
use crate::files::import::field::{Field, Form};
use crate::files::import::guess::Header;
use crate::files::import::notation::{DecimalMark, Unit};
use crate::files::import::question::{Note, Question, counted, quoted};
use crate::files::import::table::{Cell, Row};
use crate::files::import::values::{duration, fold, is_among};
use crate::model::{Matrix, Minutes, list_text};

const MOST_PLACES: usize = 5_000;

pub fn read(input: Input, reading: &mut Reading) {
    let table = input.table;
    let pairs = match [Field::From, Field::To, Field::Minutes].map(|field| input.column(field)) {
        [Some(from), Some(to), Some(minutes)] => Some((from, to, minutes)),
        _ => None,
    };
    let timed: Vec<usize> =
        pairs.map_or_else(|| (1..table.headers.len()).collect(), |it| vec![it.2]);
    let titled = table.headers.get(pairs.map_or(0, |(.., minutes)| minutes));
    let unit = input
        .mapping
        .work_unit
        .or(titled.and_then(|it| Header::new(it).unit))
        .unwrap_or(Unit::Minutes);
    let mark = formats::decimal_mark(input, &timed, Form::Duration, reading);
    let mut times = Times::new(input);
    for row in &table.rows {
        let from = &row.cell(pairs.map_or(0, |(from, ..)| from)).text;
        let to =
            |column: usize| pairs.map_or(&table.headers[column], |(_, to, _)| &row.cell(to).text);
        let legs =
            timed.iter().map(|&it| Ok((to(it).as_str(), minutes(row.cell(it), unit, mark)?)));
        let added =
            legs.collect::<Result<Vec<_>, String>>().and_then(|legs| times.add(row, from, &legs));
        if let Err(reason) = added {
            reading.refuse(row.number, reason);
        }
    }
    if times.places.len() < 2 {
        let text = "Found no travel times. Give the ids along the top and down the left, \
                    or columns for from, to and minutes.";
        return reading
            .questions
            .push(Question::new(text, "--column from=HEADER, and likewise to and minutes"));
    }
    times.finish(input, reading);
}

fn minutes(cell: &Cell, unit: Unit, mark: DecimalMark) -> Result<Option<Minutes>, String> {
    let mark = if cell.is_number { DecimalMark::Point } else { mark };
    match duration::parse(&cell.text, unit, mark) {
        Some(minutes) if (0.0..=1e9).contains(&minutes) => Ok(Some(minutes)),
        _ if cell.is_blank() || is_among(&fold(&cell.text), "x inf infinity ∞") => Ok(None),
        _ => Err(format!(
            "{} is not a travel time. Leave it empty if there is no way.",
            quoted(&cell.text)
        )),
    }
}

struct Times {
    known: IdLookup,
    /// By the text in the file.
    numbers: HashMap<String, usize>,
    places: Vec<String>,
    /// `None` for a pair that the file does not have.
    minutes: Vec<Vec<Option<Option<Minutes>>>>,
}

impl Times {
    fn new(Input { scenario, .. }: Input) -> Self {
        let spots = scenario.spots.iter().map(|it| (it.id.as_str(), it.name.as_str()));
        let new_ids = ["spot", "depot"].map(|noun| scenario.imported.new_ids(noun));
        let depots = scenario.depots.iter().map(|it| (it.id.as_str(), it.name.as_str()));
        Self {
            known: IdLookup::new(spots.chain(depots)).with_new_ids(new_ids.into_iter().flatten()),
            numbers: HashMap::new(),
            places: Vec::new(),
            minutes: Vec::new(),
        }
    }

    fn number(&mut self, text: &str) -> Result<usize, String> {
        if let Some(&number) = self.numbers.get(text) {
            return Ok(number);
        }
        if text.is_empty() {
            return Err("It does not name its place.".into());
        } else if self.places.len() >= MOST_PLACES {
            return Err(format!("The matrix is over the limit of {MOST_PLACES} places."));
        }
        let id = self.known.find(text).unwrap_or(text);
        let number = self.places.iter().position(|it| it == id).unwrap_or_else(|| {
            self.places.push(id.to_owned());
            self.minutes.push(Vec::new());
            self.places.len() - 1
        });
        self.numbers.insert(text.to_owned(), number);
        Ok(number)
    }

    fn add(
        &mut self,
        row: &Row,
        from: &str,
        legs: &[(&str, Option<Minutes>)],
    ) -> Result<(), String> {
        row.error.clone().map_or(Ok(()), Err)?;
        let start = self.number(from)?;
        for &(to, minutes) in legs {
            let end = self.number(to)?;
            let times = &mut self.minutes[start];
            times.resize(times.len().max(end + 1), None);
            if *times[end].get_or_insert(minutes) != minutes {
                return Err(format!(
                    "An earlier row has another time from {} to {}.",
                    quoted(from),
                    quoted(to)
                ));
            }
        }
        Ok(())
    }

    fn finish(self, input: Input, reading: &mut Reading) {
        let size = self.places.len();
        let given =
            |from: usize, to: usize| self.minutes[from].get(to).copied().flatten().flatten();
        let pairs = || (0..size).flat_map(|from| (0..from).map(move |to| (from, to)));
        let is_half = reading.bad_rows.is_empty()
            && size > 2
            && pairs().all(|(a, b)| given(a, b).is_some() != given(b, a).is_some());
        let time = |from, to| match given(from, to) {
            None if from == to => Some(0.0),
            None if is_half => given(to, from),
            time => time,
        };
        let minutes: Vec<Vec<_>> =
            (0..size).map(|from| (0..size).map(|to| time(from, to)).collect()).collect();
        let mut note = |text: String| reading.notes.push(Note::new(text));
        let gaps = minutes.iter().flatten().filter(|time| time.is_none()).count();
        if is_half {
            note("Each pair has a time in one direction only, so it holds for both.".into());
        } else if gaps > 0 {
            note(format!("There is no direct way for {} without a time.", counted(gaps, "pair")));
        }
        let ids: HashSet<&str> = input.scenario.places().map(|(id, _)| id).collect();
        let unknown = list_text(
            self.places.iter().filter(|it| !ids.contains(it.as_str())).map(|it| quoted(it)),
        );
        if !unknown.is_empty() {
            note(format!("The scenario has no spot or depot called {unknown}."));
        }
        reading.matrix = Some(Arc::new(Matrix { places: self.places, minutes }));
    }
}
