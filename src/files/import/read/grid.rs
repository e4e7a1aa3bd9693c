//! Finds the table in a sheet, among titles, units and totals.

use std::collections::HashSet;

use super::ReadOptions;
use crate::files::import::guess::{Header, known_headers};
use crate::files::import::notation::DecimalMark;
use crate::files::import::question::{Note, counted};
use crate::files::import::table::{Cell, Row, Table, check_size};
use crate::files::import::values::{angle, duration, fold, is_among, number};

pub const DEEPEST_HEADER: usize = 30;
const BRACKETS: [char; 4] = ['(', ')', '[', ']'];
const TOTALS: &str = "total totals sum subtotal summe gesamt summa totalt totale totaal toplam \
    razem итого всего 合計 合计 総計 总计 計 합계";

/// `rows` are those that are not empty.
pub fn table(mut rows: Vec<Row>, options: ReadOptions) -> Result<Table, String> {
    rows.retain(|row| !is_divider(row));
    let width = rows.iter().map(used_width).max().unwrap_or(0);
    check_size(rows.len(), width)?;
    let (start, has_header) = match options.header_row {
        None => find_start(&rows),
        Some(0) => (0, false),
        Some(number) => match rows.iter().position(|row| row.number == number) {
            Some(start) => (start, true),
            None => return Err(format!("Row {number} is empty. Choose another header row.")),
        },
    };
    let mut table = Table { rows: rows.split_off(start), ..Table::default() };
    if let Some(title) = rows.last() {
        let text = format!("Passed over the {} above the table.", counted(title.number, "row"));
        table.notes.push(Note::with_flag(text, "--header-row"));
    }
    let mut names = Vec::new();
    if has_header {
        let header = table.rows.remove(0);
        names = header_names(&header, rows.last(), &mut table);
        drop_repeats_and_totals(&header, &mut table);
        flag_overlong_rows(&header, &mut table.rows);
    } else if !table.rows.is_empty() {
        table.notes.push(Note::with_flag("Found no row of headers.", "--header-row"));
    }
    names.resize(table.rows.iter().map(used_width).fold(names.len(), usize::max), String::new());
    table.headers = unique(names);
    Ok(table)
}

fn used_width(row: &Row) -> usize {
    row.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
}

/// The line under the headers of a table in Markdown or from a database prompt.
fn is_divider(row: &Row) -> bool {
    row.filled().all(|cell| cell.text.len() > 2 && cell.text.chars().all(|c| "-=:+".contains(c)))
}

fn is_numeric(cell: &Cell) -> bool {
    cell.text.contains(|c: char| c.is_numeric())
        && (number::parse(&cell.text, DecimalMark::Point).is_some()
            || (cell.text.contains(['°', '.', ',']) && angle::parse_pair(&cell.text).is_some())
            || (cell.text.contains('°') && angle::parse(&cell.text).is_some()))
}

/// The table's first row, and whether that holds headers.
fn find_start(rows: &[Row]) -> (usize, bool) {
    let top = &rows[..rows.len().min(DEEPEST_HEADER)];
    let heads_matrix = |&start: &usize| {
        let (across, down) = (&rows[start].cells, &rows[start + 1..]);
        let ids: HashSet<&str> = across.iter().skip(1).map(|cell| cell.text.as_str()).collect();
        let is_listed =
            |row: &Row| !row.cell(0).text.is_empty() && ids.contains(&*row.cell(0).text);
        down.len() > 1 && down.len() + 1 == used_width(&rows[start]) && down.iter().all(is_listed)
    };
    if let Some(start) = (0..top.len()).find(heads_matrix) {
        return (start, true);
    }
    let mut widths: Vec<usize> = rows.iter().take(200).map(|row| row.filled().count()).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() * 3 / 4).copied().unwrap_or(0);
    let is_wide = |row: &Row| row.filled().count() * 2 > usual;
    let numbers = |row: &Row| row.filled().filter(|cell| is_numeric(cell)).count();
    let first_data =
        top.iter().position(|row| is_wide(row) && numbers(row) > usize::from(usual > 2));
    let above_data = top.iter().enumerate().take(first_data.map_or(top.len(), |first| first + 1));
    let best_known = (above_data.map(|(start, row)| (known_headers(row), start)))
        .filter(|&(known, start)| {
            known > numbers(&top[start]).max(usize::from(usual > 2)) && !is_hxl_tags(&top[start])
        })
        .min_by_key(|&(known, start)| (std::cmp::Reverse(known), start));
    if let Some((_, start)) = best_known {
        return (start, true);
    }
    let candidates = top.iter().enumerate().take(first_data.unwrap_or(top.len()));
    let fullest = (candidates.filter(|(_, row)| is_wide(row) && numbers(row) == 0))
        .min_by_key(|(_, row)| std::cmp::Reverse(row.filled().count()));
    match fullest {
        Some((start, _)) => (start, true),
        None => (top.iter().position(is_wide).unwrap_or(0), false),
    }
}

/// Joined with a row of merged cells above, or of sub-headers or units below.
fn header_names(header: &Row, above: Option<&Row>, table: &mut Table) -> Vec<String> {
    let above = above.filter(|row| row.number + 1 == header.number && row.filled().count() > 1);
    let mut names = joined(above.unwrap_or(&Row::default()), header);
    if table.rows.len() > 1 && is_lower_half(header, &table.rows[0], &table.rows[1]) {
        let lower = table.rows.remove(0);
        table.notes.push(Note::new(format!("Read row {} as part of the headers.", lower.number)));
        names = joined(header, &lower);
    }
    if table.rows.len() > 1 && is_units(&table.rows[0], &table.rows[1]) {
        let units = table.rows.remove(0);
        for (name, unit) in names.iter_mut().zip(&units.cells).filter(|(_, it)| !it.is_blank()) {
            *name = format!("{name} ({})", unit.text.trim_matches(BRACKETS));
        }
        table.notes.push(Note::new(format!("Read row {} as part of the headers.", units.number)));
    }
    names
}

/// Joins two rows of headers, so that "Customers" above "Out" gives "Customers Out". An upper
/// cell spans the gaps to its right, and is used only if it is a known header and the lower is not.
fn joined(upper: &Row, lower: &Row) -> Vec<String> {
    let tidy = |cell: &Cell| cell.text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut group = String::new();
    let name = |column: usize| {
        let (over, own) = (tidy(upper.cell(column)), tidy(lower.cell(column)));
        if own.is_empty() || !over.is_empty() {
            group.clone_from(&over);
        }
        let is_heading = !group.contains(char::is_numeric) && group.split(' ').count() <= 3;
        match () {
            () if own.is_empty() => over,
            () if group.is_empty() || !is_heading => own,
            () if is_unit(lower.cell(column)) => {
                format!("{group} ({})", own.trim_matches(BRACKETS))
            }
            () if Header::new(&group).is_known() && !Header::new(&own).is_known() => {
                format!("{group} {own}")
            }
            () => own,
        }
    };
    (0..used_width(upper).max(used_width(lower))).map(name).collect()
}

/// Whether `row` continues the header: it has words above numbers, under gaps in the header.
fn is_lower_half(header: &Row, row: &Row, next: &Row) -> bool {
    let fills_gap = |column: usize| {
        header.cell(column).text.is_empty()
            && !row.cell(column).is_blank()
            && is_numeric(next.cell(column))
    };
    row.number == header.number + 1
        && !is_hxl_tags(row)
        && !row.filled().any(is_numeric)
        && (1..row.cells.len()).any(fills_gap)
}

/// Tags of the Humanitarian Exchange Language, such as `#geo+lat`, stand under the headers.
fn is_hxl_tags(row: &Row) -> bool {
    row.filled()
        .all(|cell| cell.text.starts_with('#') && cell.text[1..].starts_with(char::is_alphabetic))
}

fn is_unit(cell: &Cell) -> bool {
    let word = fold(cell.text.trim_matches(BRACKETS));
    duration::unit_named(&word).is_some() || is_among(&word, "° deg degrees km")
}

fn is_units(row: &Row, next: &Row) -> bool {
    let over_number = |(cell, below): (&Cell, &Cell)| is_unit(cell) && is_numeric(below);
    is_hxl_tags(row)
        || (!row.filled().any(is_numeric) && row.cells.iter().zip(&next.cells).any(over_number))
}

fn drop_repeats_and_totals(header: &Row, table: &mut Table) {
    let Table { rows, notes, .. } = table;
    let last = rows.last().map_or(0, |row| row.number);
    rows.retain(|row| {
        let says_total = |cell: &Cell| is_among(fold(&cell.text).trim_end_matches(':'), TOTALS);
        let is_total = row.number == last
            && row.filled().any(says_total)
            && row.filled().filter(|cell| !is_numeric(cell)).count() == 1;
        let what = match () {
            () if row.filled().eq(header.filled()) => "repeats the headers",
            () if is_total => "holds totals",
            () => return true,
        };
        notes.push(Note::new(format!("Passed over row {}, which {what}.", row.number)));
        false
    });
}

/// An unquoted separator shifts every cell after it.
fn flag_overlong_rows(header: &Row, rows: &mut [Row]) {
    let width = header.cells.len();
    for row in rows.iter_mut().filter(|row| used_width(row) > width) {
        row.error = Some(format!(
            "It has {} cells under {width} headers. Put quotes around text that holds the \
             separator, or name every column.",
            used_width(row)
        ));
    }
}

pub fn unique(names: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    let distinct = |(name, number): (String, usize)| {
        let mut name = if name.is_empty() { format!("column {number}") } else { name };
        while !seen.insert(name.clone()) {
            name = format!("{name} ({number})");
        }
        name
    };
    names.into_iter().zip(1..).map(distinct).collect()
}
