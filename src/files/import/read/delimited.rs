//! CSV and its relatives. The `csv` crate would let one stray quote swallow the rows after it,
//! and does not see quotes that follow a space.

use super::{ReadOptions, grid};
use crate::files::import::guess::known_headers;
use crate::files::import::table::{Cell, Row, Table, check_size};

/// On a tie, the later one wins: commas also stand inside numbers.
const SEPARATORS: [char; 6] = [' ', ':', ',', '|', ';', '\t'];
const SAMPLE_ROWS: usize = 60;
/// Far more cells than a table may have in a row. Splitting stops there.
const WIDEST_ROW: usize = 100_000;

pub fn read(text: &str, options: ReadOptions) -> Result<Table, String> {
    let first_line = text.lines().next().unwrap_or_default().trim_matches('"');
    let stated = first_line.strip_prefix("sep=").and_then(|rest| rest.chars().next());
    let separator = options.separator.or(stated).unwrap_or_else(|| guess_separator(text));
    let (mut rows, mut cells) = (Vec::new(), 0);
    for row in split(text, separator).skip(usize::from(stated.is_some())) {
        if row.cells.len() > WIDEST_ROW {
            check_size(1, row.cells.len())?;
        }
        cells += row.cells.len();
        rows.push(row);
        check_size(rows.len(), cells / rows.len())?;
    }
    grid::table(rows, options)
}

fn guess_separator(text: &str) -> char {
    let text = &text[..text.floor_char_boundary(1 << 18)];
    let score = |&separator: &char| {
        let rows: Vec<Row> = split(text, separator).take(SAMPLE_ROWS).collect();
        let known = rows.iter().take(grid::DEEPEST_HEADER).map(known_headers).max().unwrap_or(0);
        let widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
        let alike = |width: &usize| widths.iter().filter(|other| *other == width).count();
        let agreeing = widths.iter().filter(|&&width| width > 1).map(alike).max().unwrap_or(0);
        match separator {
            // Spaces and colons are mostly part of the text.
            ' ' | ':' if known < 3 || agreeing * 5 < rows.len() * 4 => (0, 0),
            _ => (if known > 1 && agreeing * 3 >= rows.len() { known } else { 0 }, agreeing),
        }
    };
    SEPARATORS.into_iter().max_by_key(score).unwrap_or(',')
}

/// The rows that are not empty.
fn split(text: &str, separator: char) -> impl Iterator<Item = Row> {
    let (mut rest, mut number) = (text, 0);
    let rows = std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        number += 1;
        let mut cells = Vec::new();
        loop {
            let (cell, after) = field(rest, separator);
            cells.push(cell);
            match after.strip_prefix(separator) {
                Some(next) if cells.len() <= WIDEST_ROW => rest = next,
                _ => {
                    let next = after.strip_prefix("\r\n").or(after.strip_prefix(['\r', '\n']));
                    rest = next.unwrap_or_default();
                    return Some(Row { number, cells, ..Row::default() });
                }
            }
        }
    });
    rows.filter(|row| row.cells.len() > WIDEST_ROW || row.filled().next().is_some())
}

/// The first field, and the text from its separator or line end on.
fn field(text: &str, separator: char) -> (Cell, &str) {
    let text = text.trim_start_matches(' ');
    let ends = [separator, '\r', '\n'];
    // Excel keeps leading zeros in the form ="007".
    let opened = text.strip_prefix('"').or(text.strip_prefix("=\""));
    if let Some((inner, after)) = opened.and_then(up_to_closing_quote) {
        let after = if separator == ' ' { after } else { after.trim_start_matches(' ') };
        if after.is_empty() || after.starts_with(ends) {
            return (
                without_formula_guard(&inner.replace("\"\"", "\"").replace("\r\n", "\n")),
                after,
            );
        }
    }
    let (bare, after) = text.split_at(text.find(ends).unwrap_or(text.len()));
    (without_formula_guard(bare), after)
}

/// Without the apostrophe that keeps a spreadsheet from running the text as a formula.
fn without_formula_guard(text: &str) -> Cell {
    let guarded = text.strip_prefix('\'').filter(|rest| {
        let bare = rest.trim_start_matches('\'');
        bare.trim_start().starts_with(['=', '+', '-', '@']) || bare.starts_with(['\t', '\r'])
    });
    guarded.map_or_else(|| Cell::text(text), |text| Cell { text: text.into(), is_number: false })
}

fn up_to_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some((&text[..at], &text[at + 1..]));
        }
        from = at + 2;
    }
}
