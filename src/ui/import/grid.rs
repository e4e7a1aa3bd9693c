//! The file's rows, under the meaning of each column. Only the cells in sight are laid out.

use std::ops::Range;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Color32, FontId, Painter, Pos2, Rect, ScrollArea, Sense, StrokeKind, Ui, UiBuilder, Vec2, vec2,
};

use super::controls::remap;
use crate::files::import::{Field, RowNote};
use crate::ui::theme::{self, CONTROL_HEIGHT};
use crate::ui::view::View;
use crate::ui::widgets::form::choice;
use crate::workspace::importing::Draft;

const CELL: Vec2 = vec2(136.0, 22.0);
/// The room of the row numbers and of the headers, which stay in sight.
const CORNER: Vec2 = vec2(56.0, 56.0);
const PADDING: f32 = 8.0;
const UNUSED: &str = "Not used";

#[derive(Default)]
pub struct Grid {
    hovered: Option<usize>,
    picked: Option<usize>,
    /// The sheet that `picked` is a row of.
    sheet: usize,
}

/// Where the cells lie on the screen in this frame.
struct Layout {
    frame: Rect,
    first_cell: Pos2,
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Layout {
    fn new(origin: Pos2, viewport: Rect, counts: [usize; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| {
            let at = |offset: f32| ((offset / CELL[axis]) as usize).min(counts[axis]);
            at(viewport.min[axis])..at(viewport.max[axis] - CORNER[axis] + CELL[axis])
        });
        Self {
            frame: viewport.translate(origin.to_vec2()),
            first_cell: origin + CORNER,
            columns,
            rows,
        }
    }

    fn cell(&self, column: usize, row: usize) -> Rect {
        Rect::from_min_size(self.first_cell + vec2(column as f32, row as f32) * CELL, CELL)
    }
}

impl Grid {
    /// By its number in the file.
    pub fn pointed_row(&self) -> Option<usize> {
        self.hovered.or(self.picked)
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View, draft: &Draft, go_to: Option<usize>) {
        let (table, outline) = (draft.table(), ui.max_rect());
        let counts = [table.headers.len(), table.rows.len()];
        if std::mem::replace(&mut self.sheet, draft.choices.shown) != draft.choices.shown {
            self.picked = None;
        }
        let mut area = ScrollArea::both().id_salt(draft.choices.shown).auto_shrink(false);
        if let Some(number) = go_to {
            let place = table.rows.partition_point(|row| row.number < number);
            area = area.vertical_scroll_offset(place.saturating_sub(2) as f32 * CELL.y);
            self.picked = go_to;
        }
        let hovered_before = self.hovered.take();
        area.min_scrolled_height(0.0).show_viewport(ui, |ui, viewport| {
            let size = CORNER + vec2(counts[0] as f32, counts[1] as f32) * CELL;
            let layout = Layout::new(ui.allocate_space(size).1.min, viewport, counts);
            layout.rows.clone().for_each(|place| self.row(ui, view, draft, &layout, place));
            headers(ui, view, draft, &layout);
        });
        ui.painter().rect_stroke(outline, 0, view.palette.hairline(), StrokeKind::Inside);
        if self.hovered != hovered_before {
            ui.ctx().request_repaint();
        }
    }

    fn row(&mut self, ui: &Ui, view: &View, draft: &Draft, layout: &Layout, place: usize) {
        let (table, palette) = (draft.table(), view.palette);
        let (row, body) =
            (&table.rows[place], layout.frame.with_min_y(layout.frame.top() + CORNER.y));
        let band = Rect::from_x_y_ranges(body.x_range(), layout.cell(0, place).y_range());
        let reading = draft.preview.parts[draft.choices.shown].as_ref().map(|part| &part.reading);
        let is_in =
            |notes: &[RowNote]| notes.binary_search_by_key(&row.number, |it| it.row).is_ok();
        let is_bad = reading.is_some_and(|reading| is_in(&reading.bad_rows));
        let is_adjusted = reading.is_some_and(|reading| is_in(&reading.adjusted_rows));
        if ui.rect_contains_pointer(band.intersect(body)) {
            self.hovered = Some(row.number);
        }
        let fill = match () {
            () if [self.hovered, self.picked].contains(&Some(row.number)) => palette.selected,
            () if is_bad => palette.warning_fill,
            () if place % 2 == 1 => palette.stripe,
            () => palette.panel,
        };
        let (painter, font) = (ui.painter_at(body), theme::regular(theme::BODY));
        painter.rect_filled(band, 0, fill);
        let ink = if is_bad || is_adjusted { palette.warning } else { palette.weak_text };
        let number = band.with_max_x(band.left() + CORNER.x + PADDING);
        write(&painter, number, &row.number.to_string(), theme::regular(theme::SMALL), ink);
        let painter = ui.painter_at(body.with_min_x(body.left() + CORNER.x));
        for shown in layout.columns.clone() {
            let column = draft.choices.sheet().order[shown];
            let is_used = draft.mapping().field_of(&table.headers[column]).is_some();
            let ink = if is_used { palette.text } else { palette.weak_text };
            write_whole(
                ui,
                &painter,
                layout.cell(shown, place),
                &row.cell(column).text,
                font.clone(),
                ink,
            );
        }
    }
}

fn headers(ui: &mut Ui, view: &View, draft: &Draft, layout: &Layout) {
    let (palette, mapping) = (view.palette, draft.mapping());
    let band = layout.frame.with_max_y(layout.frame.top() + CORNER.y);
    ui.painter().rect_filled(band, 0, palette.chrome);
    ui.painter().hline(band.x_range(), band.bottom(), palette.hairline());
    let titles = band.with_min_y(band.bottom() - CELL.y - 2.0);
    write(ui.painter(), titles, "Row", theme::strong(theme::SMALL), palette.weak_text);
    let clip = band.with_min_x(band.left() + CORNER.x);
    for shown in layout.columns.clone() {
        let header = &draft.table().headers[draft.choices.sheet().order[shown]];
        let across = layout.cell(shown, 0).x_range();
        let title = Rect::from_x_y_ranges(across, titles.y_range());
        write_whole(
            ui,
            &ui.painter_at(clip),
            title,
            header,
            theme::strong(theme::SMALL),
            palette.text,
        );
        let top = band.top() + 6.0;
        let place =
            Rect::from_x_y_ranges(across.min..=across.max - 6.0, top..=top + CONTROL_HEIGHT);
        let id = ui.scope_id().with(("meaning", header));
        let mut ui = ui.new_child(UiBuilder::new().max_rect(place).scope_id(id));
        ui.shrink_clip_rect(clip);
        let field = mapping.field_of(header);
        let widget = &mut ui.visuals_mut().widgets.inactive;
        (widget.weak_bg_fill, widget.fg_stroke.color) = match field {
            Some(_) => (palette.selected, palette.accent),
            None => (palette.panel, palette.weak_text),
        };
        let fields = mapping.kind.fields().iter().map(|&field| (Some(field), field.label()));
        let (name, options) =
            (format!("Meaning of {header}"), [(None, UNUSED)].into_iter().chain(fields));
        if let Some(field) = choice(&mut ui, &name, field.map_or(UNUSED, Field::label), options) {
            let header = header.clone();
            remap(view, move |mapping| mapping.assign(&header, field));
        }
    }
}

/// What does not fit shows when the pointer rests on it.
fn write_whole(ui: &Ui, painter: &Painter, cell: Rect, text: &str, font: FontId, colour: Color32) {
    const LONGEST_TOOLTIP: usize = 600;
    let in_sight = cell.intersect(painter.clip_rect());
    if write(painter, cell, text, font, colour) && ui.rect_contains_pointer(in_sight) {
        let response = ui.interact(in_sight, ui.scope_id().with("cut short"), Sense::hover());
        response.on_hover_text(&text[..text.floor_char_boundary(LONGEST_TOOLTIP)]);
    }
}

/// On one line. Returns whether it had to be cut short.
fn write(painter: &Painter, cell: Rect, text: &str, font: FontId, colour: Color32) -> bool {
    let start = text.chars().take(48).map(|letter| if letter.is_control() { ' ' } else { letter });
    let mut job = LayoutJob::simple_singleline(start.collect(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(cell.width() - 1.5 * PADDING);
    let galley = painter.layout_job(job);
    let is_cut = galley.elided;
    painter.galley(cell.left_center() + vec2(PADDING, -galley.size().y / 2.0), galley, colour);
    is_cut
}
