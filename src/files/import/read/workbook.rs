//! XLSX, XLS, XLSB and ODS.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Reader, SheetType, SheetVisible, Sheets};

use super::{MOST_BYTES, ReadOptions, grid, too_large};
use crate::files::import::notation::{DecimalMark, Unit};
use crate::files::import::table::{Cell, Row, Table, cell_count, check_cell_count, check_size};
use crate::files::import::template;
use crate::files::import::values::duration;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// The visible sheets that have rows.
pub fn read(bytes: &[u8], options: ReadOptions) -> Result<Vec<Table>, String> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let (mut tables, mut budget) = (Vec::new(), MOST_BYTES);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet {
            let rows = rows(&mut workbook, &sheet.name, cell_count(&tables), &mut budget)?;
            if rows.first().is_some_and(|row| row.filled().map(|it| &it.text).eq(template::HELP)) {
                continue;
            }
            let options = ReadOptions {
                header_row: options
                    .header_row
                    .filter(|&number| number == 0 || rows.iter().any(|row| row.number == number)),
                ..options
            };
            tables.push(Table { name: sheet.name, ..grid::table(rows, options)? });
        }
    }
    tables.retain(|table| !table.rows.is_empty());
    Ok(tables)
}

/// `budget` is what is left of the limit on the bytes of text.
fn rows(
    workbook: &mut Workbook,
    sheet: &str,
    earlier_cells: usize,
    budget: &mut usize,
) -> Result<Vec<Row>, String> {
    let (mut rows, mut width) = (BTreeMap::<usize, Vec<Cell>>::new(), 0);
    let mut put = |row: usize, column: usize, data: &Data| {
        let cell = cell(data);
        if !cell.text.is_empty() {
            // One shared text may stand in any number of cells.
            *budget = budget.checked_sub(cell.text.len()).ok_or_else(too_large)?;
            width = width.max(column + 1);
            check_size(rows.len(), width)?;
            check_cell_count(earlier_cells + rows.len() * width)?;
            let cells = rows.entry(row + 1).or_default();
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell;
        }
        Ok::<(), String>(())
    };
    if let Sheets::Xlsx(xlsx) = workbook {
        // Cell by cell, because one stray cell far out would make a range take gigabytes.
        let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            put(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(sheet).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            put(top as usize + row, left as usize + column, data)?;
        }
    }
    let row = |(number, mut cells): (usize, Vec<Cell>)| {
        cells.resize(width, Cell::default());
        Row { number, cells, ..Row::default() }
    };
    Ok(rows.into_iter().map(row).collect())
}

fn cell(data: &Data) -> Cell {
    match data {
        Data::Int(number) => Cell::number(number),
        Data::Float(number) => Cell::number(number),
        Data::String(text) | Data::DateTimeIso(text) => Cell::text(text),
        // An ODS stores a typed `18:00` as a duration, also where it means a time of day.
        Data::DurationIso(text) => match duration::parse(text, Unit::Minutes, DecimalMark::Point) {
            Some(minutes) if minutes >= 0.0 => Cell::text(&clock_text(minutes * 60.0)),
            _ => Cell::text(text),
        },
        Data::Bool(yes) => Cell::text(&yes.to_string()),
        Data::DateTime(moment) => Cell::text(&moment_text(moment)),
        Data::Error(error) => Cell::text(&error.to_string()),
        Data::Empty => Cell::default(),
    }
}

/// A typed `1:30` is stored as a moment on the calendar's first day.
fn moment_text(moment: &ExcelDateTime) -> String {
    const LONGEST_DURATION_IN_DAYS: f64 = 366.0;
    let days = moment.as_f64();
    if days < 0.0 {
        return days.to_string();
    }
    if moment.is_duration() || days < LONGEST_DURATION_IN_DAYS {
        return clock_text(days * 86_400.0);
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
}

fn clock_text(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!(
        "This workbook is damaged or has a password ({error}). \
         Open it in your spreadsheet program, and save it as XLSX or CSV without one."
    )
}
