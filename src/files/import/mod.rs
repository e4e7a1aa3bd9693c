//! Spots, depots, teams, areas and travel times from spreadsheets, feeds and GIS files.
//!
//! An import has four stages, and a preview redoes only those after what the planner changed:
//!
//! 1. [`read_file`] or [`read_pasted`] gives a [`Table`] per sheet or layer.
//! 2. [`Memory::recall`], or [`guess()`] and [`fit_to_network`], give a [`Mapping`], which the
//!    planner may change.
//! 3. [`interpret()`] gives a [`Reading`]: entries, questions, bad rows and notes.
//! 4. [`merge()`] gives the new scenario and its [`Changes`].

mod crs;
mod destination;
mod field;
mod geometry;
mod guess;
mod interpret;
mod json;
mod mapping;
mod memory;
mod merge;
mod notation;
mod question;
mod read;
mod shape;
mod starter;
mod table;
mod template;
#[cfg(test)]
mod tests;
mod values;

pub(super) use crs::Crs;
#[cfg(any(feature = "gui", test))]
pub use destination::{is_scenario, lies_elsewhere};
pub use field::{Field, Kind};
pub(super) use geometry::take_shapes_from_cells;
pub use guess::{choose_tables, fit_to_network, guess, guess_as};
#[cfg(any(feature = "gui", test))]
pub use interpret::Entry;
pub use interpret::{Reading, interpret};
pub use mapping::Mapping;
#[cfg(any(feature = "gui", test))]
pub use mapping::USUAL_WORK;
pub use memory::Memory;
pub use merge::{Changes, Gone, MergeOptions, merge};
pub use notation::{DateOrder, DecimalMark, Unit};
#[cfg(any(feature = "gui", test))]
pub use question::Question;
pub use question::{Answer, Note, RowNote, counted};
pub(super) use read::decode_any;
#[cfg(any(feature = "gui", test))]
pub use read::read_pasted;
pub use read::{MOST_BYTES, ReadOptions, encoding_named, read_contents, read_file};
pub(super) use shape::Point;
pub use shape::Shape;
pub use starter::add_starters;
pub(super) use table::Row;
pub use table::Table;
pub use template::write_template;
pub use values::number::read_number_both_ways;
#[cfg(feature = "gui")]
pub use values::shift::NoHours;
pub use values::shift::read_shift;
pub(super) use values::yes_or_no;

/// A repair time as a planner types it: `90`, `1:30` or `1.5 h`.
pub fn parse_duration(text: &str) -> Option<crate::model::Minutes> {
    let minutes = values::duration::parse(text, Unit::Minutes, DecimalMark::Point);
    minutes.filter(|minutes| (0.0..=1e9).contains(minutes))
}
