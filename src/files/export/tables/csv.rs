//! A table as CSV that Excel opens correctly.

use super::{Cell, Sheet, comparison};

pub fn write(sheet: &Sheet) -> Result<Vec<u8>, String> {
    let text = records(sheet).map_err(|error| error.to_string())?;
    // Without the mark, Excel reads UTF-8 as a legacy code page. Scripts read the comparison and
    // would take the mark for part of `teams`, so there it is left out where it changes nothing.
    let mark = if sheet.name == comparison::NAME && text.is_ascii() { "" } else { "\u{FEFF}" };
    Ok([mark.as_bytes(), &text].concat())
}

fn records(sheet: &Sheet) -> csv::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&sheet.columns)?;
    sheet.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(field)))?;
    writer.into_inner().map_err(|error| error.into_error().into())
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) if needs_guard(text) => format!("'{text}"),
        Cell::Text(text) => text.clone(),
        Cell::Exact(number) => number.to_string(),
        Cell::Rounded(number) => format!("{number:.2}"),
        Cell::Flag(flag) => flag.to_string(),
        Cell::Date(date) => date.to_string(),
        Cell::Local(time) => time.strftime("%F %T").to_string(),
    }
}

/// Whether a spreadsheet would run it as a formula, or an import take its own `'` for a guard.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}
