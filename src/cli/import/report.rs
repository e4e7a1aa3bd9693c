//! What `relight import` says it has done.

use crate::files::import::{Changes, Mapping, Note, Reading, RowNote, Table, counted};
use crate::model::{Item, list_text};

pub fn reading(table: &Table, mapping: &Mapping, reading: &Reading) -> String {
    let what = match (&reading.matrix, reading.customers()) {
        (Some(matrix), _) => format!("the travel times between {} places", matrix.places.len()),
        (None, None) => counted(reading.entries.len(), reading.kind.noun()),
        (None, Some(customers)) => {
            format!("{} with {customers} customers", counted(reading.entries.len(), "spot"))
        }
    };
    let mut text = format!("Read {what} from {:?}.\n", table.name);
    let width = mapping.columns.keys().map(|field| field.key().len() + 1).fold(15, usize::max);
    for (field, header) in &mapping.columns {
        text += &format!("  {:width$}{header:?}\n", field.key());
    }
    let unused = table.headers.iter().filter(|header| mapping.field_of(header).is_none());
    let unused = list_text(unused.map(|header| format!("{header:?}")));
    if !unused.is_empty() && reading.matrix.is_none() {
        text += &format!("  {:width$}{unused}\n", "not used");
    }
    text += &notes(&reading.notes);
    let kinds = mapping.work_by.as_ref().and_then(|header| Some((header, table.column(header)?)));
    let has_defaults = reading.entries.iter().any(|entry| entry.default_work.is_some());
    if let Some((header, column)) = kinds.filter(|_| has_defaults && mapping.work_for.is_empty()) {
        let kinds =
            table.distinct(column).into_iter().map(|(kind, count)| format!("{kind:?} ({count})"));
        text += &format!("The kinds of damage in {header:?} are {}.\n", list_text(kinds));
    }
    text
}

pub fn notes<'a>(notes: impl IntoIterator<Item = &'a Note>) -> String {
    let line = |note: &Note| match note.flag {
        Some(flag) => format!("{} To change that: {flag}\n", note.text),
        None => format!("{}\n", note.text),
    };
    notes.into_iter().map(line).collect()
}

pub fn changes(changes: &Changes, is_update: bool) -> String {
    let ids = |items: &[Item]| list_text(items.iter().map(id));
    let with_fields = |items: &[(Item, Vec<&str>)]| {
        list_text(
            items.iter().map(|(item, fields)| format!("{} ({})", id(item), fields.join(", "))),
        )
    };
    let mut text = String::new();
    let mut lines = vec![("Added the areas that rows name", ids(&changes.added_areas))];
    if is_update {
        text = format!(
            "{} new, {} changed, {} unchanged, {} gone.\n",
            changes.new.len(),
            changes.changed.len(),
            changes.unchanged,
            changes.gone.len() + changes.gone_but_kept.len()
        );
        lines.extend([
            ("New", ids(&changes.new)),
            ("Changed", with_fields(&changes.changed)),
            ("Gone, and removed (--gone keep keeps them)", ids(&changes.gone)),
            ("Gone, but kept (--gone remove removes them)", ids(&changes.gone_but_kept)),
            ("Changed in the file, but your edit stays", with_fields(&changes.edits_kept)),
            ("In the file, but deleted by you", ids(&changes.deleted_by_planner)),
        ]);
    }
    for (title, list) in lines.iter().filter(|(_, list)| !list.is_empty()) {
        text += &format!("{title}: {list}\n");
    }
    text
}

fn id(item: &Item) -> String {
    let id = match item {
        Item::Spot(id) => id.as_str(),
        Item::Depot(id) => id.as_str(),
        Item::Team(id) => id.as_str(),
        Item::Area(id) => id.as_str(),
        Item::Section(id) => id.as_str(),
    };
    id.replace(char::is_control, " ")
}

/// Every bad and every adjusted row.
pub fn rows(table: &Table, reading: &Reading) -> String {
    let section = |rows: &[RowNote], what: &str| match rows.len() {
        0 => String::new(),
        count => format!(
            "warning: {} of {:?} {what}:{}\n",
            counted(count, "row"),
            table.name,
            row_lines(rows)
        ),
    };
    section(&reading.bad_rows, "left out") + &section(&reading.adjusted_rows, "to check")
}

fn row_lines(rows: &[RowNote]) -> String {
    rows.iter().map(|note| format!("\n  row {}: {}", note.row, note.reason)).collect()
}

/// Why nothing was imported.
pub fn refusal(reading: &Reading) -> String {
    const SHOWN: usize = 20;
    if reading.questions.is_empty() {
        let first = &reading.bad_rows[..reading.bad_rows.len().min(SHOWN)];
        let more = if first.len() < reading.bad_rows.len() { "\n  …" } else { "" };
        return format!(
            "None of its rows can come in. Correct them, or name the right columns with --column.{}{more}",
            row_lines(first)
        );
    }
    let questions =
        reading.questions.iter().map(|it| format!("{} Settle it with {}.", it.text, it.flags));
    questions.collect::<Vec<_>>().join("\n  ")
}
