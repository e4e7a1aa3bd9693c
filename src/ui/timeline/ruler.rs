//! The Gantt chart's hours and midnights, and the marks for now and the time cursor.

use egui::{Align2, Color32, CursorIcon, Painter, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::axis::Axis;
use super::set_cursor;
use crate::model::Minutes;
use crate::ui::theme;
use crate::ui::view::View;
use crate::workspace::ShownPlan;

pub const HEIGHT: f32 = 20.0;
/// In pixels. Midnights that are closer together have no lines.
const NARROWEST_DAY: f64 = 8.0;
const DATE_WIDTH: f64 = 46.0;

pub struct Ruler<'a> {
    view: &'a View<'a>,
    plan: &'a ShownPlan,
    axis: Axis,
    /// The rows below it.
    body: Rect,
    ticks: Vec<(Minutes, String)>,
}

impl<'a> Ruler<'a> {
    pub fn new(view: &'a View<'a>, plan: &'a ShownPlan, axis: Axis, body: Rect) -> Self {
        let ticks = match plan.days.count() {
            0 => axis.ticks(&plan.clock),
            _ => axis.hours(&plan.clock, &plan.days.midnights),
        };
        Self { view, plan, axis, body, ticks }
    }

    pub fn draw_lines(&self, painter: &Painter) {
        let Self { axis, body, .. } = *self;
        let palette = self.view.palette;
        for (time, _) in &self.ticks {
            painter.vline(axis.x(*time), body.y_range(), (1.0, palette.border.gamma_multiply(0.6)));
        }
        if axis.minutes_per_pixel() * NARROWEST_DAY <= 1440.0 {
            for &midnight in self.plan.days.midnights.iter().filter(|&&it| it > axis.from) {
                painter.vline(axis.x(midnight), body.y_range(), (1.0, palette.map_outline));
            }
        }
    }

    /// All that lies above or over the rows.
    pub fn show(&self, ui: &Ui) {
        let Self { view, plan, axis, body, .. } = *self;
        let painter = ui.painter();
        self.ticks.iter().for_each(|(time, text)| self.write(painter, *time, text));
        if self.ticks.is_empty() {
            self.draw_dates(painter);
        }
        painter.hline(body.x_range(), body.top(), view.palette.hairline());
        self.draw_now(painter);
        self.take_drags(ui);
        if let Some(cursor) = view.workspace.cursor.filter(|&it| axis.holds(it)) {
            let colours = [view.palette.accent, view.palette.on_accent];
            self.mark_moment(painter, cursor, plan.clock.text(cursor), colours);
        }
    }

    /// Unless it would be cut off, or lie under the tag of a moment.
    fn write(&self, painter: &Painter, time: Minutes, text: &str) {
        let (axis, x) = (self.axis, self.axis.x(time));
        let mut moments = self.view.workspace.cursor.into_iter().chain(self.plan.problem.now());
        let is_covered = moments.any(|it| axis.holds(it) && (axis.x(it) - x).abs() < 64.0);
        if axis.holds(time) && x < axis.pixels.max - 18.0 && !is_covered {
            let (at, font) = (pos2(x, self.body.top() - 4.0), theme::regular(theme::SMALL));
            painter.text(at, Align2::CENTER_BOTTOM, text, font, self.view.palette.weak_text);
        }
    }

    /// For when there is no room for hours, and so none for dates in the days' names.
    fn draw_dates(&self, painter: &Painter) {
        let apart = (DATE_WIDTH * self.axis.minutes_per_pixel() / 1440.0).ceil().max(1.0);
        for noon in self.plan.days.midnights.iter().step_by(apart as usize).map(|it| it + 720.0) {
            if let Some(date) = self.plan.clock.local(noon) {
                self.write(painter, noon, &date.strftime("%a %-d").to_string());
            }
        }
    }

    fn take_drags(&self, ui: &Ui) {
        let (axis, top) = (self.axis, self.body.top());
        let ruler = Rect::from_x_y_ranges(axis.pixels.min..=self.body.right(), top - HEIGHT..=top);
        let response = ui.interact(ruler, ui.scope_id().with("ruler"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Time axis"));
        if let Some(pointer) = response.interact_pointer_pos() {
            let (start, end) = self.plan.period(self.view.workspace.day());
            set_cursor(self.view, Some(axis.time(axis.pixels.clamp(pointer.x)).clamp(start, end)));
        }
        response
            .on_hover_cursor(CursorIcon::ResizeHorizontal)
            .on_hover_text("Drag to see the map at any moment.");
    }

    /// Fades the past, and marks now with a line.
    fn draw_now(&self, painter: &Painter) {
        let (axis, palette) = (self.axis, self.view.palette);
        let Some(now) = self.plan.problem.now().filter(|now| *now >= axis.from) else { return };
        let past = axis.pixels.min..=axis.x(now).min(axis.pixels.max);
        let veil = palette.panel.gamma_multiply(0.3);
        painter.rect_filled(Rect::from_x_y_ranges(past, self.body.y_range()), 0, veil);
        if now <= axis.to {
            let text = format!("Now {}", self.plan.clock.text(now));
            self.mark_moment(painter, now, text, [palette.text, palette.panel]);
        }
    }

    /// A line down the chart, with a tag on the ruler.
    fn mark_moment(&self, painter: &Painter, at: Minutes, text: String, [fill, ink]: [Color32; 2]) {
        let (x, top) = (self.axis.x(at), self.body.top() - HEIGHT / 2.0);
        painter.vline(x, top..=self.body.bottom(), (1.5, fill));
        let galley = painter.layout_no_wrap(text, theme::strong(theme::SMALL), ink);
        let middle = pos2(x.min(self.axis.pixels.max - galley.size().x / 2.0), top - 1.0);
        let text = Align2::CENTER_CENTER.anchor_size(middle, galley.size());
        painter.rect_filled(text.expand2(vec2(5.0, 1.5)), 4, fill);
        painter.galley(text.min, galley, ink);
    }
}
