//! Tables as one workbook, with real numbers and times.

use jiff::civil::DateTime;
use rust_xlsxwriter::{ExcelDateTime, Format, FormatBorder, Workbook, Worksheet, XlsxError};

use super::plan::SUMMARY;
use super::{Cell, Sheet};
use crate::files::export::Paper;

/// Excel's limit for one cell.
const MOST_CHARACTERS: usize = 32_767;
/// In characters.
const WIDEST_COLUMN: usize = 50;

pub fn write(sheets: &[Sheet], paper: Paper) -> Result<Vec<u8>, String> {
    let mut book = Workbook::new();
    let filled = sheets.iter().try_for_each(|sheet| fill(book.add_worksheet(), sheet, paper));
    filled.and_then(|()| book.save_to_buffer()).map_err(|error| error.to_string())
}

fn fill(page: &mut Worksheet, sheet: &Sheet, paper: Paper) -> Result<(), XlsxError> {
    let header = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
    let decimals = Format::new().set_num_format("#,##0.00");
    let day = Format::new().set_num_format("yyyy-mm-dd");
    let wrapped = Format::new().set_text_wrap();
    // Excel cuts off the seconds that a format hides, and would show 13:28 where the PDF has 13:29.
    let date = |column: usize| {
        let has_seconds =
            |row: &Vec<Cell>| matches!(row[column], Cell::Local(at) if at.second() > 0);
        let seconds = if sheet.rows.iter().any(has_seconds) { ":ss" } else { "" };
        Format::new().set_num_format(format!("yyyy-mm-dd hh:mm{seconds}"))
    };
    let dates: Vec<_> = (0..sheet.columns.len()).map(date).collect();
    page.set_name(sheet.name)?.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    page.set_landscape().set_print_fit_to_pages(1, 0).set_paper_size(match paper {
        Paper::A4 => 9,
        Paper::Letter => 1,
    });
    for (column, name) in (0..).zip(&sheet.columns) {
        page.write_string_with_format(0, column, *name, &header)?;
        let widths = sheet.rows.iter().map(|row| width(&row[usize::from(column)]));
        let widest = widths.fold(name.len() + 2, usize::max).min(WIDEST_COLUMN);
        page.set_column_width(column, widest as f64 + 2.0)?;
    }
    for (row, cells) in (1..).zip(&sheet.rows) {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) if sheet.name == SUMMARY => {
                    page.write_string_with_format(row, column, fitting(text), &wrapped)?
                }
                Cell::Text(text) => page.write_string(row, column, fitting(text))?,
                Cell::Exact(number) => page.write_number(row, column, *number)?,
                Cell::Rounded(n) => page.write_number_with_format(row, column, *n, &decimals)?,
                Cell::Flag(flag) => page.write_boolean(row, column, *flag)?,
                Cell::Date(date) => {
                    page.write_datetime_with_format(row, column, excel(&(*date).into())?, &day)?
                }
                Cell::Local(at) => page.write_datetime_with_format(
                    row,
                    column,
                    excel(at)?,
                    &dates[usize::from(column)],
                )?,
            };
        }
    }
    page.autofilter(0, 0, sheet.rows.len() as u32, sheet.columns.len() as u16 - 1)?;
    Ok(())
}

fn fitting(text: &str) -> String {
    if text.chars().count() <= MOST_CHARACTERS {
        return text.into();
    }
    text.chars().take(MOST_CHARACTERS - 1).chain(['…']).collect()
}

fn width(cell: &Cell) -> usize {
    match cell {
        Cell::Empty | Cell::Flag(_) => 0,
        Cell::Text(text) => text.chars().map(|c| if c > '\u{2E7F}' { 2 } else { 1 }).sum(),
        Cell::Exact(number) => number.to_string().len().min(12),
        Cell::Rounded(number) => format!("{number:.2}").len() * 4 / 3,
        Cell::Date(_) => 10,
        Cell::Local(_) => 19,
    }
}

fn excel(at: &DateTime) -> Result<ExcelDateTime, XlsxError> {
    let day = ExcelDateTime::from_ymd(at.year() as u16, at.month() as u8, at.day() as u8)?;
    day.and_hms(at.hour() as u16, at.minute() as u8, at.second() as u8)
}
