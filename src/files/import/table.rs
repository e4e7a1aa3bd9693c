//! What every format is read into: named columns, and rows that may carry a shape.

use std::collections::HashMap;

use super::question::Note;
use super::shape::Shape;
use super::values::{fold, is_blank};

pub const MOST_ROWS: usize = 200_000;
/// A travel matrix has a column per place.
const MOST_COLUMNS: usize = 5_000;
pub const MOST_CELLS: usize = 12_000_000;
/// The header of the column that names each KML placemark's folder.
pub const FOLDER: &str = "folder";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    pub text: String,
    /// The file stored a number, so a point in the text is a decimal point.
    pub is_number: bool,
}

impl Cell {
    /// Without stray spaces.
    pub fn text(text: &str) -> Self {
        let is_stray = |c: char| c.is_whitespace() || matches!(c, '\0' | '\u{FEFF}' | '\u{200B}');
        let text = text.trim_matches(is_stray).replace(['\u{A0}', '\u{202F}'], " ");
        Self { text, is_number: false }
    }

    pub fn number(number: impl ToString) -> Self {
        Self { text: number.to_string(), is_number: true }
    }

    /// Empty, or a stand-in for nothing such as `n/a`.
    pub fn is_blank(&self) -> bool {
        is_blank(&self.text)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// From 1: the row that a spreadsheet shows, or the place among a file's records.
    pub number: usize,
    /// May be fewer than the headers; see [`Row::cell`].
    pub cells: Vec<Cell>,
    pub shape: Option<Shape>,
    /// Why this row cannot be trusted, whatever its columns mean.
    pub error: Option<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        static EMPTY: Cell = Cell { text: String::new(), is_number: false };
        self.cells.get(column).unwrap_or(&EMPTY)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.text.is_empty())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The sheet, the layer, or the file's name without its ending.
    pub name: String,
    /// None is empty, and no two are the same.
    pub headers: Vec<String>,
    pub rows: Vec<Row>,
    /// The coordinate system that the file states for its shapes.
    pub crs: Option<String>,
    /// Its rows stood inside the rows of another table.
    pub is_nested: bool,
    /// Its server says that it has more rows than these.
    pub is_partial: bool,
    /// What was guessed or passed over in reading it.
    pub notes: Vec<Note>,
}

impl Table {
    /// The column with this header; failing that, one that differs only in case or spacing.
    pub fn column(&self, header: &str) -> Option<usize> {
        self.headers.iter().position(|known| known == header).or_else(|| {
            let key = header_key(header);
            self.headers.iter().position(|known| header_key(known) == key)
        })
    }

    /// The column's cells that hold something.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_blank())
    }

    /// Each different text in the column with its count, the most frequent first.
    pub fn distinct(&self, column: usize) -> Vec<(&str, usize)> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        self.values(column).for_each(|cell| *counts.entry(&cell.text).or_default() += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(text, count)| (std::cmp::Reverse(count), text));
        counts
    }

    /// Whether it has the columns of Relight's own tables, whose values need no second guess.
    pub(super) fn is_relight_table(&self) -> bool {
        ["after_any", "late_penalty"].iter().all(|own| self.headers.iter().any(|it| it == own))
    }

    /// The same for any table with these headers, in any order and letter case.
    pub fn signature(&self) -> Vec<String> {
        let mut keys: Vec<String> = self.headers.iter().map(|header| header_key(header)).collect();
        keys.sort();
        keys
    }
}

fn header_key(header: &str) -> String {
    fold(header).chars().filter(|c| !c.is_whitespace() && *c != '_').collect()
}

/// A name that is copied into every row must not be able to fill the memory.
pub(super) fn clipped(name: &str) -> &str {
    &name[..name.floor_char_boundary(200)]
}

/// Refuses a table that would not fit in memory or in a plan.
pub(super) fn check_size(rows: usize, columns: usize) -> Result<(), String> {
    if rows > MOST_ROWS {
        Err(format!("It has over {MOST_ROWS} rows. Filter it down to the damage, or split it."))
    } else if columns > MOST_COLUMNS || rows.saturating_mul(columns) > MOST_CELLS {
        Err(format!(
            "It is over the limit of {MOST_COLUMNS} columns or {MOST_CELLS} cells. \
             Delete the columns that you do not need."
        ))
    } else {
        Ok(())
    }
}

pub(super) fn cell_count(tables: &[Table]) -> usize {
    tables.iter().flat_map(|table| &table.rows).map(|row| row.cells.len()).sum()
}

/// For all sheets or layers of a file together. Gaps count, because they take memory too.
pub(super) fn check_cell_count(cells: usize) -> Result<(), String> {
    if cells > MOST_CELLS {
        return Err(format!(
            "Its sheets or layers have over {MOST_CELLS} cells in all. \
             Save the one that you need as a file of its own."
        ));
    }
    Ok(())
}

/// Builds a table from records that name their own fields.
#[derive(Default)]
pub(super) struct Records {
    pub table: Table,
    columns: HashMap<String, usize>,
}

impl Records {
    pub fn push(
        &mut self,
        fields: Vec<(String, Cell)>,
        shape: Result<Option<Shape>, String>,
    ) -> Result<(), String> {
        let Table { headers, rows, .. } = &mut self.table;
        let mut row = Row { number: rows.len() + 1, ..Row::default() };
        for (name, cell) in fields {
            let name = if name.trim().is_empty() { "unnamed".into() } else { name };
            let column = *self.columns.entry(name).or_insert_with_key(|name| {
                headers.push(name.clone());
                headers.len() - 1
            });
            if row.cells.len() <= column {
                row.cells.resize(column + 1, Cell::default());
            }
            if row.cells[column].text.is_empty() {
                row.cells[column] = cell;
            }
        }
        match shape {
            Ok(shape) => row.shape = shape,
            Err(error) => row.error = Some(error),
        }
        rows.push(row);
        check_size(rows.len(), headers.len())
    }
}
