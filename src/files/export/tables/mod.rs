//! The plan as tables of typed cells, which CSV, XLSX and GeoJSON all write.

mod comparison;
pub mod csv;
mod plan;
pub mod xlsx;

use jiff::civil::DateTime;

pub use comparison::comparison;
pub use plan::{spots, teams, visits};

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
        Table::Comparison => comparison(report.whole),
    }
}

pub fn all(report: &Report) -> Vec<Sheet> {
    let mut sheets = vec![plan::summary(report), visits(report), spots(report), teams(report)];
    sheets.push(plan::curve(report));
    sheets.extend(report.whole.what_if.has_rows().then(|| comparison(report.whole)));
    sheets
}
