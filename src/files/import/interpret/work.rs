//! Defaults for missing repair times and customers.

use std::collections::{BTreeMap, HashMap};

use super::{Entry, Input, Reading};
use crate::files::import::field::Field;
use crate::files::import::mapping::USUAL_WORK;
use crate::files::import::question::{Note, counted, quoted};
use crate::files::import::table::Row;
use crate::files::import::values::fold;
use crate::model::{duration_text, list_text};

pub fn apply_defaults(input: Input, entries: &mut [(&Row, Entry)], reading: &mut Reading) {
    let Input { table, mapping, .. } = input;
    let by = mapping.work_by.as_ref().and_then(|header| table.column(header));
    let listed: HashMap<String, (&String, f64)> =
        mapping.work_for.iter().map(|(value, &work)| (fold(value), (value, work))).collect();
    let usual = mapping.default_work.unwrap_or(USUAL_WORK);
    let (mut by_value, mut others) = (BTreeMap::new(), Vec::new());
    for (row, entry) in entries.iter_mut().filter(|(_, it)| !it.fields.contains_key("work")) {
        let own = by.and_then(|column| listed.get(&fold(&row.cell(column).text)));
        match own {
            Some((value, _)) => *by_value.entry(*value).or_insert(0) += 1,
            None => others.push(row.number),
        }
        entry.default_work = Some(own.map_or(usual, |&(_, work)| work));
    }
    for (value, &work) in &mapping.work_for {
        let count = counted(by_value.get(value).copied().unwrap_or(0), "spot");
        reading.notes.push(Note::new(format!(
            "Gave {} to {count} with {}.",
            duration_text(work),
            quoted(value)
        )));
    }
    let which = |field, rows: &[usize]| match input.column(field) {
        Some(_) => format!("{} (row {})", counted(rows.len(), "spot"), list_text(rows)),
        None => counted(rows.len(), "spot"),
    };
    if !others.is_empty() {
        let text = format!(
            "No repair time for {}: the default is {}.",
            which(Field::Work, &others),
            duration_text(usual)
        );
        reading.notes.push(Note::with_flag(text, "--work, or --work-for by kind of damage"));
    }
    let uncounted =
        entries.iter().filter(|(_, it)| !it.is_on_line && !it.fields.contains_key("customers"));
    let uncounted: Vec<usize> = uncounted.map(|(row, _)| row.number).collect();
    if !uncounted.is_empty() {
        let text =
            format!("No customers for {}: the default is 1.", which(Field::Customers, &uncounted));
        reading.notes.push(Note::with_flag(text, "--column customers=HEADER"));
    }
    // A default that nobody chose must not replace one that was chosen the last time.
    if mapping.default_work.is_some() || !mapping.work_for.is_empty() {
        reading.mapped_fields.push("work");
    }
}
