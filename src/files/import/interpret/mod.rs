//! A table and a mapping to items, questions and bad rows.

mod cells;
mod coordinates;
mod formats;
mod ids;
mod matrix;
mod place;
mod positions;
mod references;
mod shifts;
mod supply;
mod work;

use std::sync::Arc;

use serde_json::{Map, Value};

use super::field::{Field, Kind};
use super::mapping::Mapping;
use super::question::{Note, Question, RowNote, counted, quoted};
use super::table::{Row, Table};
use crate::model::{Matrix, Position, Scenario, ShiftPattern, list_text};
use cells::CellReader;
pub(super) use coordinates::{are_close, are_in_one_region, middle};
use place::Place;
use shifts::ShiftReader;

/// A good row.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// As in `Row::number`.
    pub row: usize,
    pub id: String,
    /// Of a spot or a depot.
    pub at: Option<Position>,
    /// Of an area.
    pub outline: Vec<Position>,
    /// What the row states, as a scenario file would have it.
    pub(super) fields: Map<String, Value>,
    /// For a spot whose row states no repair time.
    pub default_work: Option<f64>,
    /// Such a spot has no customers by default, and any other has one.
    pub(super) is_on_line: bool,
}

/// All that a preview shows. While there are questions, the entries are provisional.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub kind: Kind,
    pub entries: Vec<Entry>,
    pub matrix: Option<Arc<Matrix>>,
    pub questions: Vec<Question>,
    /// Rows that do not come in.
    pub bad_rows: Vec<RowNote>,
    /// Rows that come in, but not quite as written.
    pub adjusted_rows: Vec<RowNote>,
    pub notes: Vec<Note>,
    /// The start that the scenario has to be given, for the table's dates to count from.
    pub(super) start: Option<String>,
    /// The shift patterns that its rows define.
    pub(super) patterns: Vec<ShiftPattern>,
    /// The ids in bad rows: those items are unreadable, not gone.
    pub(super) unread_ids: Vec<String>,
    /// The fields of an item that this table sets.
    pub(super) mapped_fields: Vec<&'static str>,
    pub(super) signature: Vec<String>,
    /// As in `Table::is_partial`.
    pub(super) is_partial: bool,
}

impl Reading {
    /// Whether something can come in, and nothing is left to ask.
    pub fn is_ready(&self) -> bool {
        self.questions.is_empty() && (!self.entries.is_empty() || self.matrix.is_some())
    }

    /// The customers that the good rows state, if any does.
    pub fn customers(&self) -> Option<f64> {
        let stated =
            self.entries.iter().filter_map(|entry| entry.fields.get("customers")?.as_f64());
        stated.reduce(|sum, more| sum + more)
    }

    fn refuse(&mut self, row: usize, reason: String) {
        self.bad_rows.push(RowNote { row, reason });
    }

    fn adjust(&mut self, row: usize, reason: String) {
        self.adjusted_rows.push(RowNote { row, reason });
    }
}

/// The inputs that every step of the interpretation reads.
#[derive(Clone, Copy)]
struct Input<'a> {
    table: &'a Table,
    mapping: &'a Mapping,
    scenario: &'a Scenario,
}

impl Input<'_> {
    fn column(&self, field: Field) -> Option<usize> {
        self.mapping.column(self.table, field)
    }
}

/// `scenario` is the one to import into: it gives the clock, the region and the known ids.
pub fn interpret(table: &Table, mapping: &Mapping, scenario: &Scenario) -> Reading {
    let input = Input { table, mapping, scenario };
    let mut reading = Reading {
        kind: mapping.kind,
        notes: table.notes.clone(),
        signature: table.signature(),
        is_partial: table.is_partial,
        ..Reading::default()
    };
    if mapping.kind == Kind::Matrix {
        matrix::read(input, &mut reading);
    } else {
        read_items(input, &mut reading);
    }
    reading.bad_rows.sort_by_key(|note| note.row);
    let is_bad = |row| reading.bad_rows.binary_search_by_key(&row, |note| note.row).is_ok();
    reading.adjusted_rows.retain(|note| !is_bad(note.row));
    reading.adjusted_rows.sort_by_key(|note| note.row);
    reading
}

fn read_items(input: Input, reading: &mut Reading) {
    let is_skipped = |row: &&Row| {
        input.mapping.skip_polygons && row.shape.as_ref().is_some_and(|it| it.is_outline())
    };
    let (skipped, rows): (Vec<&Row>, Vec<&Row>) = input.table.rows.iter().partition(is_skipped);
    if !skipped.is_empty() {
        let (count, numbers) =
            (counted(skipped.len(), "polygon"), skipped.iter().map(|row| row.number));
        let text = format!("Left out {count} beside the points, in row {}.", list_text(numbers));
        reading.notes.push(Note::with_flag(text, "--polygons yes"));
    }
    if !input.mapping.id_prefix.is_empty() {
        let text = format!("Put {} before each id.", quoted(&input.mapping.id_prefix));
        reading.notes.push(Note::with_flag(text, "--id-prefix"));
    }
    let Some(mut places) = positions::locate(input, &rows, reading) else { return };
    supply::place_rows(input, &rows, &mut places, reading);
    let cells = CellReader::new(input, reading);
    let shifts = ShiftReader::new(input, reading);
    let mut good = Vec::new();
    for (row, place) in rows.into_iter().zip(places) {
        let place = row.error.clone().map_or(place, Err);
        let place =
            place.and_then(|it| shifts.iter().try_for_each(|all| all.check(row)).map(|()| it));
        match place.and_then(|place| entry(input, row, place, &cells, reading)) {
            Ok(entry) => good.push((row, entry)),
            Err(reason) => {
                reading.refuse(row.number, reason);
                reading.unread_ids.extend(ids::stated(input, row));
            }
        }
    }
    ids::assign(input, &mut good, reading);
    references::resolve(input, &mut good, reading);
    if let Some(shifts) = shifts {
        shifts.apply(&mut good, reading);
    }
    reading.mapped_fields.extend(
        input
            .mapping
            .kind
            .fields()
            .iter()
            .filter(|&&it| !it.is_positional() && input.column(it).is_some())
            .map(|it| it.key()),
    );
    if input.mapping.kind == Kind::Spots {
        supply::put_on_lines(input, &mut good, reading);
        work::apply_defaults(input, &mut good, reading);
    }
    reading.entries = good.into_iter().map(|(_, entry)| entry).collect();
}

fn entry(
    input: Input,
    row: &Row,
    place: Place,
    cells: &CellReader,
    reading: &mut Reading,
) -> Result<Entry, String> {
    // A team needs no value at all, so a row of dashes would become one.
    if input.mapping.kind == Kind::Teams && row.cells.iter().all(|cell| cell.is_blank()) {
        return Err("It holds no values.".into());
    }
    let mut fields = cells.fields(row, reading)?;
    let (at, outline) = match place {
        Place::Nowhere => (None, Vec::new()),
        Place::At(at) => (Some(at), Vec::new()),
        Place::AtUpstream(at) => {
            // It must not break the line that the other is on.
            fields.extend(input.scenario.network.as_ref().map(|_| ("on".to_owned(), "".into())));
            (Some(at), Vec::new())
        }
        Place::Outline(outline) => (None, outline),
    };
    fields.extend(at.map(|at| ("at".to_owned(), serde_json::json!(at))));
    if !outline.is_empty() {
        fields.insert("outline".into(), serde_json::json!(outline));
    }
    let id = ids::stated(input, row).unwrap_or_default();
    Ok(Entry { row: row.number, id, at, outline, fields, default_work: None, is_on_line: false })
}
