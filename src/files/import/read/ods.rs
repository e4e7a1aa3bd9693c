//! Measures an ODS before it is read: a few bytes of it can stand for billions of cells.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{MOST_BYTES, too_large};
use crate::files::import::table::{MOST_CELLS, check_size};

/// Empty cells that only pad the end of a row or a sheet take no room, and do not count.
#[derive(Default)]
struct Extent {
    earlier_sheets: usize,
    /// Of the cell that is being read: where it ends, and how often it is repeated.
    row: usize,
    column: usize,
    row_repeats: usize,
    column_repeats: usize,
    /// Up to the last cell that holds something.
    height: usize,
    width: usize,
    bytes: usize,
}

/// Accepts broken XML, which the workbook reader then reports.
pub fn check_expansion(content: &[u8]) -> Result<(), String> {
    let (mut reader, mut extent) = (Reader::from_reader(content), Extent::default());
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    reader.config_mut().allow_dangling_amp = true;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => extent.open(&tag),
            Ok(Event::End(tag)) if tag.local_name().as_ref().ends_with(b"table-cell") => {
                extent.column_repeats = 0;
            }
            Ok(Event::Text(text)) => extent.add_text(text.trim_ascii().len()),
            Ok(Event::CData(text)) => extent.add_text(text.len()),
            Ok(Event::GeneralRef(_)) => extent.add_text(1),
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => {}
        }
        extent.check()?;
    }
}

impl Extent {
    fn open(&mut self, tag: &BytesStart) {
        match tag.local_name().as_ref() {
            b"table" => {
                let earlier_sheets = self.cells();
                *self = Self { earlier_sheets, bytes: self.bytes, ..Self::default() };
            }
            b"table-row" => {
                self.row_repeats = count(tag, "table:number-rows-repeated");
                (self.row, self.column) = (self.row.saturating_add(self.row_repeats), 0);
            }
            b"table-cell" | b"covered-table-cell" => self.open_cell(tag),
            b"s" => self.add_text(count(tag, "text:c")),
            _ => {}
        }
    }

    fn open_cell(&mut self, tag: &BytesStart) {
        self.column_repeats = count(tag, "table:number-columns-repeated");
        self.column = self.column.saturating_add(self.column_repeats);
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            let name = attribute.key.local_name().into_inner();
            if name.ends_with(b"value") || name == b"value-type" || name == b"formula" {
                (self.height, self.width) = (self.row, self.width.max(self.column));
                self.add_text(attribute.value.len());
            }
        }
    }

    fn add_text(&mut self, length: usize) {
        let copies = self.row_repeats.saturating_mul(self.column_repeats);
        self.bytes = self.bytes.saturating_add(length.saturating_mul(copies));
    }

    fn cells(&self) -> usize {
        self.height.saturating_mul(self.width).saturating_add(self.earlier_sheets)
    }

    fn check(&self) -> Result<(), String> {
        check_size(self.height, self.width)?;
        if self.cells() > MOST_CELLS || self.bytes > MOST_BYTES { Err(too_large()) } else { Ok(()) }
    }
}

fn count(tag: &BytesStart, name: &str) -> usize {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let stated = attributes.find(|attribute| attribute.key.as_ref() == name.as_bytes());
    stated.and_then(|it| str::from_utf8(&it.value).ok()?.parse().ok()).unwrap_or(1)
}
