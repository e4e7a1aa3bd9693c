//! Spots, teams, depots, areas and sections as tables to sort, filter and edit.

mod columns;
mod sections;

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, TextEdit, Ui};
use egui_extras::{TableBuilder, TableRow};

use crate::model::{Area, Depot, Item, Section, Spot, Team};
use crate::ui::view::{Action, View};
use crate::ui::widgets::focus::reveal_focus;
use crate::ui::widgets::form::{Editor, styled};
use crate::ui::widgets::name::name_label;
use crate::ui::widgets::{placeholder, row_with_end, strong, swatch, tab};
use crate::ui::{icons, theme};
use crate::workspace::Revision;
use crate::workspace::values::{Kind, Value, count_text, number_text};
use columns::{Column, Sort, TableItem};

const ROW_HEIGHT: f32 = 26.0;
const COLUMN_GAP: f32 = 4.0;
const TABS: [(TableTab, &str); 5] = [
    (TableTab::Spots, Spot::TITLE),
    (TableTab::Teams, Team::TITLE),
    (TableTab::Depots, Depot::TITLE),
    (TableTab::Areas, Area::TITLE),
    (TableTab::Sections, Section::TITLE),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TableTab {
    #[default]
    Spots,
    Teams,
    Depots,
    Areas,
    Sections,
}

#[derive(Default)]
pub struct Tables {
    pub chosen: TableTab,
    tables: [Table; 5],
    seen_document: Option<Revision>,
    seen_selection: Option<Revision>,
}

#[derive(Default)]
struct Table {
    filter: String,
    sort: Option<Sort>,
    column_count: usize,
    rows: Vec<usize>,
    rows_are_for: Option<RowSource>,
    /// Where a range that is selected with Shift begins: the item last selected alone or clicked.
    anchor: Option<Item>,
}

type RowSource = (Revision, [Option<Revision>; 2], String, Option<Sort>);

impl Tables {
    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let (identity, selection) = (view.document.identity(), &view.workspace.selection);
        if self.seen_document != Some(identity) {
            *self = Self { seen_document: Some(identity), ..Self::default() };
        }
        let is_new =
            self.seen_selection.replace(selection.revision()) != Some(selection.revision());
        let reveal = selection.only().filter(|_| is_new);
        self.chosen = reveal.map_or(self.chosen, |item| match item {
            Item::Spot(_) => TableTab::Spots,
            Item::Team(_) => TableTab::Teams,
            Item::Depot(_) => TableTab::Depots,
            Item::Area(_) => TableTab::Areas,
            Item::Section(_) => TableTab::Sections,
        });
        ui.horizontal(|ui| {
            let has_sections =
                view.workspace.outage().is_some() || self.chosen == TableTab::Sections;
            if has_sections {
                ui.spacing_mut().item_spacing.x = 4.0;
            }
            for (own, title) in
                TABS.into_iter().filter(|it| it.0 != TableTab::Sections || has_sections)
            {
                if tab(ui, title, self.chosen == own).clicked() {
                    self.chosen = own;
                }
            }
        });
        ui.add_space(2.0);
        let table = &mut self.tables[self.chosen as usize];
        ui.push_id(self.chosen as usize, |ui| match self.chosen {
            TableTab::Spots => table.show::<Spot>(ui, view, reveal),
            TableTab::Teams => table.show::<Team>(ui, view, reveal),
            TableTab::Depots => table.show::<Depot>(ui, view, reveal),
            TableTab::Areas => table.show::<Area>(ui, view, reveal),
            TableTab::Sections => {
                sections::buttons(ui, view);
                table.show::<Section>(ui, view, reveal)
            }
        });
    }
}

impl Table {
    fn show<T: TableItem>(&mut self, ui: &mut Ui, view: &View, reveal: Option<&Item>) {
        if T::entries(view).is_empty() {
            return placeholder(ui, T::WHEN_EMPTY);
        }
        let columns = Column::<T>::all(view);
        // The columns come and go with the operation, and the sorting goes by their places.
        if std::mem::replace(&mut self.column_count, columns.len()) != columns.len() {
            self.sort = None;
        }
        self.refresh(view, &columns);
        self.filter_row::<T>(ui, view);
        self.anchor = reveal.cloned().or(self.anchor.take());
        let revealed = reveal.and_then(|item| self.place_of::<T>(view, item));
        let widths = widths(view, &columns, ui.available_width());
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(COLUMN_GAP, 0.0);
            let mut table = TableBuilder::new(ui)
                .striped(true)
                .sense(Sense::click())
                .auto_shrink(false)
                .min_scrolled_height(0.0)
                .animate_scrolling(false)
                .cell_layout(Layout::left_to_right(Align::Center));
            for width in widths {
                table = table.column(egui_extras::Column::exact(width).clip(true));
            }
            if let Some(row) = revealed {
                table = table.scroll_to_row(row, None);
            }
            let table = table.header(ROW_HEIGHT, |mut row| self.header(&mut row, &columns));
            let count = self.rows.len();
            table.body(|body| {
                body.rows(ROW_HEIGHT, count, |mut row| self.row(&mut row, view, &columns))
            });
            reveal_focus(ui);
        });
    }

    /// The item's place among the sorted and filtered rows.
    fn place_of<T: TableItem>(&self, view: &View, item: &Item) -> Option<usize> {
        let (entries, id) = (T::entries(view), T::id_in(item)?);
        self.rows.iter().position(|&row| entries[row].id() == id)
    }

    fn refresh<T: TableItem>(&mut self, view: &View, columns: &[Column<T>]) {
        let plan = view.plan().map(|plan| plan.revision);
        let outage = view.workspace.outage().map(|outage| outage.revision);
        let source =
            Some((view.document.revision(), [plan, outage], self.filter.clone(), self.sort));
        if source != self.rows_are_for {
            self.rows = columns::rows(view, columns, &self.filter, self.sort);
            self.rows_are_for = source;
        }
    }

    fn filter_row<T: TableItem>(&mut self, ui: &mut Ui, view: &View) {
        let entries = T::entries(view);
        let hint = format!("{}  Filter {}", icons::SEARCH, count_text(entries.len(), T::NOUN));
        row_with_end(
            ui,
            |ui| {
                let edit = styled(TextEdit::singleline(&mut self.filter), &hint);
                if ui.add(edit).accessible_name("Filter").changed() {
                    ui.ctx().request_repaint();
                }
            },
            |ui| {
                let text = match self.rows.len() {
                    shown if shown == entries.len() => "Select all".to_owned(),
                    shown => format!("Select {}", number_text(shown as f64)),
                };
                if ui.button(text).clicked() {
                    view.emit(Action::Select(
                        self.rows.iter().map(|&row| entries[row].item()).collect(),
                    ));
                }
            },
        );
    }

    /// A click sorts upward, a second downward, and a third goes back to the scenario's order.
    fn header<T: TableItem>(&mut self, row: &mut TableRow<'_, '_>, columns: &[Column<T>]) {
        for (number, column) in columns.iter().enumerate() {
            let sort = self.sort.filter(|sort| sort.column == number);
            let (mark, next) = match sort.map(|sort| sort.descending) {
                None => ("", Some(false)),
                Some(false) => (icons::UP, Some(true)),
                Some(true) => (icons::DOWN, None),
            };
            row.col(|ui| {
                ui.add_space(4.0);
                let text = strong(format!("{} {mark}", column.name()), theme::SMALL).weak();
                let button = ui.add(Button::new(text).frame(false));
                if button.accessible_name(format!("Sort by {}", column.name())).clicked() {
                    self.sort = next.map(|descending| Sort { column: number, descending });
                    ui.ctx().request_repaint();
                }
            });
        }
    }

    fn row<T: TableItem>(
        &mut self,
        row: &mut TableRow<'_, '_>,
        view: &View,
        columns: &[Column<T>],
    ) {
        let (place, entries) = (row.index(), T::entries(view));
        let entry = &entries[self.rows[place]];
        let (item, selection) = (entry.item(), &view.workspace.selection);
        row.set_selected(selection.contains(&item));
        row.set_hovered(view.workspace.hover.as_ref() == Some(&item));
        // A section that follows from the network is not in the document, and cannot be edited.
        let is_edited =
            selection.only() == Some(&item) && view.document.index().of_item(&item).is_some();
        for column in columns {
            row.col(|ui| match column {
                Column::Field(field) if is_edited && !matches!(field.kind, Kind::Notes) => {
                    let name = format!("{} of {}", field.name, entry.id());
                    let value = Some(field.in_force(entry, view.workspace));
                    if let Some(value) = Editor::of(field, &name).show(ui, view, value) {
                        view.edit(field.set_in([entry.id()], value));
                    }
                }
                _ if ui.is_rect_visible(ui.max_rect()) => cell(ui, view, column, entry),
                _ => {}
            });
        }
        let response = row.response();
        if response.clicked() && response.ctx.input(|input| input.modifiers.shift) {
            let anchor = self.anchor.as_ref().and_then(|item| self.place_of::<T>(view, item));
            let anchor = anchor.unwrap_or(0);
            let range = &self.rows[anchor.min(place)..=anchor.max(place)];
            view.emit(Action::Select(range.iter().map(|&row| entries[row].item()).collect()));
            return;
        }
        if response.clicked() {
            self.anchor = Some(item.clone());
        }
        view.point_at(&response, item);
    }
}

/// The first column takes up what is left over, so that the edge cuts through no other.
fn widths<T: TableItem>(view: &View, columns: &[Column<T>], room: f32) -> Vec<f32> {
    let mut widths: Vec<f32> = columns.iter().map(|column| column.width(view)).collect();
    let left_after = widths.iter().scan(room, |left, width| {
        *left -= width + COLUMN_GAP;
        Some(*left)
    });
    widths[0] += left_after.take_while(|&left| left >= 0.0).last().unwrap_or(0.0).floor();
    widths
}

fn cell<T: TableItem>(ui: &mut Ui, view: &View, column: &Column<T>, entry: &T) {
    ui.add_space(4.0);
    if let (Column::Title, Some(colour)) = (column, entry.colour(view)) {
        swatch(ui, colour);
    }
    if let (Column::Title, Some((icon, meaning))) = (column, entry.mark(view)) {
        ui.label(RichText::new(icon).color(view.palette.accent)).on_hover_text(meaning);
    }
    if let Column::Title = column {
        return drop(name_label(ui, entry.title(), Label::new));
    }
    let text = match (column, column.value(view, entry)) {
        (Column::Field(field), Value::Blank) => {
            RichText::new(field.blank.unwrap_or_default()).weak()
        }
        (Column::Plan(_), _) if let Some(absence) = entry.absence(view) => {
            RichText::new(absence).weak()
        }
        (Column::Plan(_), value) if view.fresh_plan().is_none() => {
            RichText::new(column.kind().text(&value, view.document.clock())).weak().strikethrough()
        }
        (_, value) => column.kind().text(&value, view.document.clock()).replace('\n', " ").into(),
    };
    ui.add(Label::new(text).truncate());
}
