//! The plan as tables of typed cells, which CSV, XLSX and GeoJSON all write.

mod common;
mod comparison;
pub mod csv;
mod plan;
mod restoration;
mod shifts;
pub mod xlsx;

use jiff::civil::{Date, DateTime};

pub use comparison::comparison;
pub use plan::{spots, teams, visits};
pub use restoration::{areas, restoration};
pub use shifts::{spell_rows, spells};

use super::{Report, Table};
use crate::model::{Clock, Minutes};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    /// Written with all its digits, so that it reads back unchanged.
    Exact(f64),
    /// A result, of which two decimals are shown.
    Rounded(f64),
    Flag(bool),
    Local(DateTime),
    Date(Date),
}

impl Cell {
    fn text(text: impl ToString) -> Self {
        Some(text.to_string()).filter(|text| !text.is_empty()).map_or(Self::Empty, Self::Text)
    }

    fn count(count: usize) -> Self {
        Self::Exact(count as f64)
    }

    fn rounded(number: Option<f64>) -> Self {
        // Rounding noise would print as -0.00.
        number.map_or(Self::Empty, |n| Self::Rounded(if n.abs() < 1e-7 { 0.0 } else { n }))
    }

    fn local(clock: &Clock, time: Option<Minutes>) -> Self {
        time.and_then(|time| clock.local(time)).map_or(Self::Empty, Self::Local)
    }

    /// To the nearest minute, as a PDF prints it.
    fn local_minute(clock: &Clock, time: Option<Minutes>) -> Self {
        Self::local(clock, time.map(f64::round))
    }
}

pub struct Sheet {
    pub name: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    fn new(name: &'static str) -> Self {
        Self { name, columns: Vec::new(), rows: Vec::new() }
    }
}

/// Builds a sheet column by column, which keeps each header next to the code for its cells.
struct Columns<T> {
    items: Vec<T>,
    sheet: Sheet,
}

impl<T> Columns<T> {
    fn new(name: &'static str, items: impl IntoIterator<Item = T>) -> Self {
        let items: Vec<T> = items.into_iter().collect();
        Self { sheet: Sheet { rows: vec![Vec::new(); items.len()], ..Sheet::new(name) }, items }
    }

    fn add(&mut self, header: &'static str, cell: impl Fn(&T) -> Cell) {
        self.sheet.columns.push(header);
        self.sheet.rows.iter_mut().zip(&self.items).for_each(|(row, item)| row.push(cell(item)));
    }
}

pub fn one(report: &Report, table: Table) -> Sheet {
    match table {
        Table::Visits => visits(report),
        Table::Spots => spots(report),
        Table::Teams => teams(report),
        Table::Spells => spells(report),
        Table::Days => shifts::days(report),
        Table::Restoration => restoration(report),
        Table::Areas => areas(report),
        Table::Comparison => comparison(report.whole),
    }
}

pub fn all(report: &Report, asked: Table) -> Vec<Sheet> {
    let has_times = asked.holds_restoration_times() || report.has_restoration_times();
    let mut summary = plan::summary(report);
    if has_times {
        summary.rows.extend(restoration::summary_rows(report));
    }
    let mut sheets = vec![summary, visits(report), spots(report), teams(report)];
    sheets.push(plan::curve(report));
    sheets.extend(report.whole.what_if.has_rows().then(|| comparison(report.whole)));
    if has_times {
        sheets.extend([restoration(report), areas(report)]);
    }
    if report.has_hours() || matches!(asked, Table::Spells | Table::Days) {
        sheets.extend([spells(report), shifts::days(report)]);
    }
    sheets
}
