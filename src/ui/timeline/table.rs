//! The small table that stands beside a chart: a name, and then figures.

use egui::{
    Align, Color32, Label, Layout, Rect, Response, RichText, Role, ScrollArea, Sense, Ui,
    UiBuilder, WidgetInfo, vec2,
};

use super::chart::Pen;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::{long_list, strong};

const ROW_HEIGHT: f32 = 21.0;
const PADDING: f32 = 6.0;

pub struct Column {
    pub title: &'static str,
    pub help: &'static str,
    pub width: f32,
}

/// The first column takes the width that the others leave.
pub struct Table<'a> {
    pub first: &'a str,
    pub columns: &'a [Column],
    /// Kept free at the end of each row, for buttons.
    pub end: f32,
}

pub struct Line<'a> {
    pub ui: &'a mut Ui,
    table: &'a Table<'a>,
    rect: Rect,
}

impl Table<'_> {
    pub fn show(&self, ui: &mut Ui, rows: usize, mut show_row: impl FnMut(&mut Line, usize)) {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let (_, head) = ui.allocate_space(vec2(ui.available_width(), 18.0));
        ui.painter().hline(head.x_range(), head.bottom(), Palette::of(ui.ctx()).hairline());
        let mut line = Line { ui, table: self, rect: head };
        line.name(None, strong(self.first, theme::SMALL).weak());
        for (number, column) in self.columns.iter().enumerate() {
            let title = line.figure(number, strong(column.title, theme::SMALL).weak());
            if !column.help.is_empty() {
                title.on_hover_text(column.help);
            }
        }
        let scroll = ScrollArea::vertical().id_salt(self.first).min_scrolled_height(0.0);
        scroll.auto_shrink(false).show(ui, |ui| {
            long_list(ui, rows, ROW_HEIGHT, |ui, row| {
                let rect = ui.max_rect().with_max_x(head.right());
                show_row(&mut Line { ui, table: self, rect }, row);
            });
        });
    }
}

impl Line<'_> {
    /// Makes the whole row one button. Call it first: it paints the row's background.
    pub fn button(&mut self, name: &str, fill: Option<Color32>) -> Response {
        let response = self.ui.interact(self.rect, self.ui.scope_id().with("row"), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
        let is_lit = response.contains_pointer() || response.has_focus();
        if let Some(fill) = fill.or(is_lit.then_some(Palette::of(self.ui.ctx()).control)) {
            self.ui.painter().rect_filled(self.rect, 3, fill);
        }
        response
    }

    /// With a pen, it starts with a sample of the row's line in the chart.
    pub fn name(&mut self, pen: Option<Pen>, text: RichText) {
        let mut cell = self.rect.with_max_x(self.left_of(0)).shrink2(vec2(PADDING, 0.0));
        if let Some(pen) = pen {
            let start = cell.left_center();
            pen.draw(self.ui.painter(), vec![start, start + vec2(20.0, 0.0)]);
            cell.min.x += 26.0;
        }
        self.inside(cell, Layout::left_to_right(Align::Center)).add(Label::new(text).truncate());
    }

    pub fn figure(&mut self, column: usize, text: RichText) -> Response {
        let cell = self.rect.with_min_x(self.left_of(column));
        let cell = cell.with_max_x(self.left_of(column + 1) - PADDING);
        self.inside(cell, Layout::right_to_left(Align::Center)).add(Label::new(text).truncate())
    }

    /// Words in place of all the figures.
    pub fn remark(&mut self, text: RichText) {
        let cell = self.rect.with_min_x(self.left_of(0) + PADDING);
        let cell = cell.with_max_x(self.rect.right() - self.table.end);
        self.inside(cell, Layout::left_to_right(Align::Center)).add(Label::new(text).truncate());
    }

    /// The room for buttons, laid out from right to left.
    pub fn end(&mut self) -> Ui {
        let cell = self.rect.with_min_x(self.rect.right() - self.table.end);
        self.inside(cell, Layout::right_to_left(Align::Center))
    }

    fn left_of(&self, column: usize) -> f32 {
        let widths = self.table.columns[column..].iter().map(|column| column.width);
        self.rect.right() - self.table.end - widths.sum::<f32>()
    }

    fn inside(&mut self, cell: Rect, layout: Layout) -> Ui {
        let cell = cell.with_max_x(cell.right().max(cell.left()));
        self.ui.new_child(UiBuilder::new().max_rect(cell).layout(layout))
    }
}

/// Parts the room into a left side of this width and the rest.
pub fn side_by_side(ui: &mut Ui, left_width: f32) -> [Ui; 2] {
    let (_, room) = ui.allocate_space(ui.available_size().max(vec2(0.0, 0.0)));
    let (left, right) = room.split_left_right_at_x(room.left() + left_width);
    let right = right.with_min_x((right.left() + 2.0 * theme::GAP).min(right.right()));
    [("left", left), ("right", right)].map(|(side, rect)| {
        ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::default()).id_salt(side))
    })
}

/// Wide enough for the times of a plan whose end reads like this.
pub fn time_width(end_text: &str) -> f32 {
    (end_text.chars().count() as f32 * 7.4 + 20.0).max(66.0)
}
