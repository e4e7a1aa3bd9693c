//! The dBASE table of a Shapefile. Read here as bytes, because its code page is often unstated
//! and has to be told from all of its text.

use encoding_rs::{Encoding, UTF_8};

use super::{encoding, grid};
use crate::files::import::question::Note;
use crate::files::import::table::{Cell, Row, Table, check_size};

/// The size of the file's own header, and of each column's.
const BLOCK: usize = 32;
const END_OF_COLUMNS: u8 = 0x0D;
const DELETED: u8 = b'*';

struct Column<'a> {
    name: &'a [u8],
    is_numeric: bool,
    bytes: std::ops::Range<usize>,
}

/// The rows that are not marked as deleted, each with its number among all `count`.
pub fn read(
    bytes: &[u8],
    stated: Option<&'static Encoding>,
    count: usize,
) -> Result<Table, String> {
    let (columns, records) = layout(bytes, count).ok_or(
        "The .dbf file is damaged, or does not belong to the .shp file. Export the layer again.",
    )?;
    check_size(count, columns.len())?;
    let code_page = stated.unwrap_or_else(|| {
        let cells = records.iter().flat_map(|it| columns.iter().map(|c| &it[c.bytes.clone()]));
        let texts = columns.iter().map(|column| column.name).chain(cells);
        let foreign: Vec<_> = texts.filter(|it| !it.is_ascii()).map(<[u8]>::trim_ascii).collect();
        encoding::detect(&foreign.join(&b' '))
    });
    let decode = |bytes: &[u8]| Cell::text(&code_page.decode_without_bom_handling(bytes).0);
    let cell = |record: &[u8], column: &Column| {
        let cell = decode(&record[column.bytes.clone()]);
        match cell.text.parse::<f64>() {
            // A number that did not fit, or none at all.
            _ if column.is_numeric && cell.text.starts_with('*') => Cell::default(),
            Ok(number) if column.is_numeric && cell.text.contains('.') => Cell::number(number),
            _ => cell,
        }
    };
    let kept = records.iter().zip(1..).filter(|(record, _)| record[0] != DELETED);
    let rows = kept.map(|(record, number)| {
        let cells = columns.iter().map(|column| cell(record, column)).collect();
        Row { number, cells, ..Row::default() }
    });
    let headers = grid::unique(columns.iter().map(|column| decode(column.name).text).collect());
    let mut table = Table { headers, rows: rows.collect(), ..Table::default() };
    if stated.is_none() && code_page != UTF_8 {
        let text = format!("Guessed that the text is in {}.", code_page.name());
        table.notes.push(Note::with_flag(text, "--encoding"));
    }
    Ok(table)
}

fn layout(bytes: &[u8], count: usize) -> Option<(Vec<Column<'_>>, Vec<&[u8]>)> {
    let head = bytes.first_chunk::<BLOCK>()?;
    let stated_count = u32::from_le_bytes([head[4], head[5], head[6], head[7]]);
    let [start, length] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([head[at], head[at + 1]])));
    let (blocks, _) = bytes.get(BLOCK..start)?.as_chunks::<BLOCK>();
    let (mut columns, mut end) = (Vec::new(), 1);
    for block in blocks.iter().take_while(|block| block[0] != END_OF_COLUMNS) {
        let name = block[..11].split(|&byte| byte == 0).next()?;
        let bytes = end..end + usize::from(block[16]);
        end = bytes.end;
        columns.push(Column { name, is_numeric: matches!(block[11], b'N' | b'F'), bytes });
    }
    if end > length || stated_count as usize != count {
        return None;
    }
    let records = bytes[start..].get(..count.checked_mul(length)?)?;
    Some((columns, records.chunks(length).collect()))
}
