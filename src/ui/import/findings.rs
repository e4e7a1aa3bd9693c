//! What was guessed, which rows are bad, and what changes.

use egui::text::LayoutJob;
use egui::{Color32, Label, RichText, ScrollArea, Sense, Ui, vec2};

use super::preview_map::colour_of;
use crate::files::import::{Changes, Field, RowNote};
use crate::model::{Area, Depot, Item, Scenario, Spot, Team, duration_text};
use crate::ui::theme;
use crate::ui::view::View;
use crate::ui::widgets::{long_list, placeholder, row_with_end, tab};
use crate::workspace::importing::{Draft, Mark, Part};
use crate::workspace::values::number_text;
use crate::workspace::{Index, Listed, Revision};

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    LeftOut,
    Changes,
    ToCheck,
    Notes,
}

#[derive(Default)]
pub struct Findings {
    /// Until the planner picks one, the first that has anything to say is shown.
    picked: Option<Tab>,
    changes: Vec<Change>,
    changes_are_for: Option<(Revision, usize)>,
}

struct Change {
    mark: Mark,
    what: &'static str,
    text: String,
}

impl Findings {
    /// Returns the row that the planner clicked.
    pub fn show(&mut self, ui: &mut Ui, view: &View, draft: &Draft, part: &Part) -> Option<usize> {
        let key = Some((draft.preview.revision, draft.choices.shown));
        if std::mem::replace(&mut self.changes_are_for, key) != key {
            self.changes = if part.is_update() {
                changes(view, &draft.preview.scenario, &part.changes)
            } else {
                Vec::new()
            };
        }
        let (reading, notes) = (&part.reading, notes(draft, part));
        let mut tabs = vec![
            (Tab::LeftOut, "Left out", reading.bad_rows.len()),
            (Tab::Changes, "Changes", self.changes.len()),
            (Tab::ToCheck, "To check", reading.adjusted_rows.len()),
            (Tab::Notes, "Notes", notes.len()),
        ];
        tabs.retain(|&(tab, _, count)| count > 0 || tab == Tab::Notes);
        let is_there = |picked: &Tab| tabs.iter().any(|(tab, ..)| tab == picked);
        let shown = self.picked.filter(is_there).unwrap_or(tabs[0].0);
        let rows = match shown {
            Tab::LeftOut => &reading.bad_rows[..],
            Tab::ToCheck => &reading.adjusted_rows,
            Tab::Changes | Tab::Notes => &[],
        };
        let titles = |ui: &mut Ui| {
            for &(own, title, count) in &tabs {
                let text = format!("{title} ({})", number_text(count as f64));
                if tab(ui, &text, own == shown).clicked() {
                    self.picked = Some(own);
                    ui.ctx().request_repaint();
                }
            }
        };
        row_with_end(ui, titles, |ui| copy_button(ui, rows));
        // A sign that this is the wrong list must not hide behind a tab.
        for note in &part.changes.notes {
            ui.add(Label::new(RichText::new(&note.text).color(view.palette.warning)).wrap());
        }
        let list = ScrollArea::vertical().id_salt(shown as u8).auto_shrink(false);
        let list = list.min_scrolled_height(0.0).show(ui, |ui| {
            match shown {
                Tab::LeftOut | Tab::ToCheck => return list_rows(ui, view, rows),
                Tab::Changes => list_changes(ui, view, &self.changes),
                Tab::Notes if notes.is_empty() => placeholder(ui, "No notes"),
                Tab::Notes => notes.iter().for_each(|note| drop(ui.add(Label::new(*note).wrap()))),
            }
            None
        });
        list.inner
    }
}

fn notes<'a>(draft: &'a Draft, part: &'a Part) -> Vec<&'a str> {
    let own = [
        (!part.is_wanted, "This sheet is not imported unless you tick it."),
        (draft.choices.into_new, "This starts a new scenario, and closes the open one."),
        (draft.choices.sheet().is_remembered, "The columns and your answers are as the last time."),
        (!part.changes.added_areas.is_empty(), "Added the areas that the rows name."),
    ];
    let own = own.into_iter().filter(|&(holds, _)| holds).map(|(_, text)| text);
    let notes = part.reading.notes.iter().chain(&draft.preview.starters);
    own.chain(notes.map(|note| note.text.as_str())).collect()
}

fn copy_button(ui: &mut Ui, rows: &[RowNote]) {
    if !rows.is_empty() && ui.button("Copy").on_hover_text("Copy this list as text").clicked() {
        let lines = rows.iter().map(|note| format!("Row {}: {}\n", note.row, note.reason));
        ui.ctx().copy_text(lines.collect());
    }
}

fn list_rows(ui: &mut Ui, view: &View, rows: &[RowNote]) -> Option<usize> {
    let mut clicked = None;
    long_list(ui, rows.len(), 36.0, |ui, number| {
        let RowNote { row, reason } = &rows[number];
        if line(ui, &format!("Row {row}"), view.palette.accent, reason, 2) {
            clicked = Some(*row);
        }
    });
    clicked
}

fn list_changes(ui: &mut Ui, view: &View, changes: &[Change]) {
    long_list(ui, changes.len(), 20.0, |ui, number| {
        let Change { mark, what, text } = &changes[number];
        let colour = match mark {
            Mark::Changed => view.palette.warning,
            Mark::Same => view.palette.weak_text,
            _ => colour_of(*mark, view.palette),
        };
        line(ui, what, colour, text, 1);
    });
}

/// Returns whether it was clicked.
fn line(ui: &mut Ui, lead: &str, colour: Color32, text: &str, most_rows: usize) -> bool {
    let line = ui.horizontal_top(|ui| {
        let lead = ui.allocate_ui(vec2(72.0, 16.0), |ui| {
            ui.set_min_width(72.0);
            ui.add(Label::new(RichText::new(lead).color(colour)).extend().sense(Sense::click()))
        });
        let (font, ink) = (theme::regular(theme::BODY), ui.visuals().text_color());
        let mut layout = LayoutJob::simple(text.to_owned(), font, ink, ui.available_width());
        layout.wrap.max_rows = most_rows;
        let galley = ui.painter().layout_job(layout);
        ui.add(Label::new(galley).sense(Sense::click())).clicked() || lead.inner.clicked()
    });
    line.inner
}

fn changes(view: &View, after: &Scenario, changes: &Changes) -> Vec<Change> {
    let index = Index::of(after);
    let mut lines = Vec::new();
    let mut add = |mark, what, item: &Item, detail: String| {
        lines.push(Change {
            mark,
            what,
            text: format!("{}{detail}", title(view, after, &index, item)),
        });
    };
    for (item, keys) in &changes.edits_kept {
        let labels: Vec<_> = keys.iter().map(|key| label(key)).collect();
        add(Mark::Same, "Your edit", item, format!(": your {} stays", labels.join(", ")));
    }
    changes.gone.iter().for_each(|item| add(Mark::Gone, "Gone", item, " is removed".into()));
    changes.gone_but_kept.iter().for_each(|item| add(Mark::Gone, "Gone", item, " is kept".into()));
    for (item, keys) in &changes.changed {
        let spots = Spot::id_in(item).and_then(|id| {
            Some([view.document.find::<Spot>(id)?, &after.spots[index.number::<Spot>(id)?]])
        });
        let texts: Vec<_> = keys.iter().map(|key| change_text(key, spots)).collect();
        add(Mark::Changed, "Changed", item, format!(": {}", texts.join(", ")));
    }
    changes.new.iter().for_each(|item| add(Mark::New, "New", item, String::new()));
    for item in &changes.deleted_by_planner {
        add(Mark::Same, "Deleted", item, ": you deleted it, and it stays out".into());
    }
    lines
}

/// As the open scenario has it, or else the one after the import.
fn title<'a>(view: &'a View, after: &'a Scenario, index: &Index, item: &'a Item) -> &'a str {
    fn of<'a, T: Listed>(
        view: &'a View,
        after: &'a Scenario,
        index: &Index,
        item: &'a Item,
    ) -> Option<&'a str> {
        let id = T::id_in(item)?;
        let new = || T::all(after).get(index.number::<T>(id)?);
        Some(view.document.find::<T>(id).or_else(new).map_or(id, T::title))
    }
    let kinds = [of::<Spot>, of::<Depot>, of::<Team>, of::<Area>];
    kinds.iter().find_map(|of| of(view, after, index, item)).unwrap_or_default()
}

/// With the values before and after, for the figures that lists change most.
fn change_text(key: &str, spots: Option<[&Spot; 2]>) -> String {
    let [old, new] = match (key, spots) {
        ("customers", Some(spots)) => spots.map(|spot| number_text(spot.own_customers())),
        ("work", Some(spots)) => spots.map(|spot| duration_text(spot.work)),
        _ => return label(key),
    };
    format!("{} from {old} to {new}", label(key))
}

fn label(key: &str) -> String {
    match Field::ALL.iter().find(|field| field.key() == key) {
        Some(field) => field.label().to_lowercase(),
        None if key == "at" => "position".into(),
        None => key.into(),
    }
}
