//! A small chart with two scales, drawn in the manner of the Gantt chart.

use egui::{
    Align2, Color32, Painter, Pos2, Rangef, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    WidgetInfo, pos2, vec2,
};

use super::axis::Axis;
use crate::model::Clock;
use crate::ui::theme::{self, Palette};
use crate::workspace::values::number_text;

const TITLE_HEIGHT: f32 = 20.0;
const FOOT_HEIGHT: f32 = 17.0;

#[derive(Clone, Copy)]
pub struct Scale<'a> {
    from: f64,
    to: f64,
    /// With one the values are minutes.
    clock: Option<&'a Clock>,
    /// Between two marks.
    least_step: f64,
}

impl<'a> Scale<'a> {
    /// Wide enough for the values, with this share of their spread to spare at each end.
    pub fn around(values: impl IntoIterator<Item = f64>, spare: f64) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let ends = finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = ends.unwrap_or_default();
        let spare = ((high - low) * spare).max(if high - low < 2.0 { 1.0 } else { 0.0 });
        Self { from: (low - spare).max(0.0), to: high + spare, clock: None, least_step: 1.0 }
    }

    /// For values that need not be whole numbers.
    pub fn between(from: f64, to: f64) -> Self {
        if from < to { Self { from, to, clock: None, least_step: 0.0 } } else { Self::up_to(1.0) }
    }

    pub fn up_to(most: f64) -> Self {
        Self::around([0.0, most], 0.03)
    }

    pub fn of_time(self, clock: &'a Clock) -> Self {
        Self { clock: Some(clock), ..self }
    }

    fn ticks(&self, pixels: f32, apart: f64) -> Vec<(f64, String)> {
        let axis = Axis { from: self.from, to: self.to, pixels: Rangef::new(0.0, pixels) };
        if let Some(clock) = self.clock {
            return axis.ticks_apart(clock, apart);
        }
        let step = round_step_up((axis.minutes_per_pixel() * apart).max(self.least_step));
        let values = (0..200).map(|count| ((self.from / step).ceil() + f64::from(count)) * step);
        values.take_while(|&at| at <= self.to).map(|at| (at, number_text(at))).collect()
    }

    fn share(&self, value: f64) -> f32 {
        ((value - self.from) / (self.to - self.from)) as f32
    }
}

/// The least of 0.5, 1, 2, 5, 10, 20 and so on that is no less.
fn round_step_up(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|m| m * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(power * 10.0)
}

/// Colour is never the only cue, so each series also has its dashes.
#[derive(Clone, Copy)]
pub struct Pen {
    pub stroke: Stroke,
    dashes: Option<(f32, f32)>,
}

impl Pen {
    pub fn solid(colour: Color32) -> Self {
        Self { stroke: Stroke::new(2.0, colour), dashes: None }
    }

    pub fn thin(self) -> Self {
        Self { stroke: Stroke::new(1.2, self.stroke.color), ..self }
    }

    /// For the legend of a filled band.
    pub fn band(colour: Color32) -> Self {
        Self { stroke: Stroke::new(9.0, colour), dashes: None }
    }

    pub fn series(palette: &Palette, number: usize) -> Self {
        let dashes = [None, Some((7.0, 3.0)), Some((2.5, 2.5)), Some((13.0, 3.0))][number % 4];
        Self { stroke: Stroke::new(1.8, palette.team(number)), dashes }
    }

    /// Bolder if it is the one in focus, and faint if another is.
    pub fn in_focus(mut self, is_it: Option<bool>) -> Self {
        match is_it {
            Some(true) => self.stroke.width += 1.0,
            Some(false) => self.stroke.color = self.stroke.color.gamma_multiply(0.45),
            None => {}
        }
        self
    }

    pub fn draw(self, painter: &Painter, points: Vec<Pos2>) {
        match self.dashes {
            Some((dash, gap)) => {
                painter.extend(Shape::dashed_line(&points, self.stroke, dash, gap))
            }
            None => _ = painter.add(Shape::line(points, self.stroke)),
        }
    }
}

pub struct Chart<'a> {
    pub response: Response,
    pub plot: Rect,
    pub painter: Painter,
    palette: &'a Palette,
    scales: [Scale<'a>; 2],
}

impl<'a> Chart<'a> {
    /// Fills the room with the grid and its labels. `title` says what the upright scale measures.
    pub fn new(ui: &mut Ui, title: &str, scales: [Scale<'a>; 2]) -> Self {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, format!("Chart: {title}")));
        let (painter, palette) = (ui.painter_at(rect), Palette::of(ui.ctx()));
        let label =
            |text| painter.layout_no_wrap(text, theme::regular(theme::SMALL), palette.weak_text);
        let upright = scales[1].ticks(rect.height() - TITLE_HEIGHT - FOOT_HEIGHT, 24.0);
        let upright: Vec<_> = upright.into_iter().map(|(at, text)| (at, label(text))).collect();
        let widest = upright.iter().map(|(_, text)| text.size().x).fold(28.0, f32::max);
        let plot = Rect::from_min_max(
            rect.min + vec2(widest + 8.0, TITLE_HEIGHT),
            rect.max - vec2(8.0, FOOT_HEIGHT),
        );
        let chart = Self { response, plot, painter: painter.clone(), palette, scales };
        let grid = Stroke::new(1.0, palette.border.gamma_multiply(0.6));
        for (value, text) in upright {
            let y = chart.at([0.0, value]).y;
            painter.hline(plot.x_range(), y, grid);
            let corner = pos2(plot.left() - 6.0 - text.size().x, y - text.size().y / 2.0);
            painter.galley(corner, text, palette.weak_text);
        }
        let apart =
            scales[0].clock.map_or_else(|| 7.0 * scales[0].to.log10().max(1.0) + 22.0, |_| 72.0);
        for (value, text) in scales[0].ticks(plot.width(), apart) {
            let (x, text) = (chart.at([value, 0.0]).x, label(text));
            painter.vline(x, plot.y_range(), grid);
            let corner = pos2(x - text.size().x / 2.0, plot.bottom() + 3.0);
            if corner.x + text.size().x <= rect.right() {
                painter.galley(corner, text, palette.weak_text);
            }
        }
        painter.hline(plot.x_range(), plot.bottom(), palette.hairline());
        let font = theme::strong(theme::SMALL);
        painter.text(rect.min + vec2(0.0, 1.0), Align2::LEFT_TOP, title, font, palette.weak_text);
        chart
    }

    pub fn at(&self, [x, y]: [f64; 2]) -> Pos2 {
        self.plot.lerp_inside([self.scales[0].share(x), 1.0 - self.scales[1].share(y)])
    }

    pub fn value_across(&self, x: f32) -> f64 {
        let Scale { from, to, .. } = self.scales[0];
        Axis { from, to, pixels: self.plot.x_range() }.time(self.plot.x_range().clamp(x))
    }

    /// Leaves out corners too close to see, of which a large plan has thousands.
    pub fn line(&self, values: impl IntoIterator<Item = [f64; 2]>, pen: Pen) {
        let mut points: Vec<Pos2> = values.into_iter().map(|value| self.at(value)).collect();
        let last = points.last().copied();
        points.dedup_by(|next, kept| next.distance(*kept) < 1.5);
        points.extend(last.filter(|last| points.last() != Some(last)));
        pen.draw(&self.painter, points);
    }

    /// Like [`Self::line`], for values that may lie above the chart.
    pub fn clipped_line(&self, values: impl IntoIterator<Item = [f64; 2]>, pen: Pen) {
        let top = self.scales[1].to;
        self.line(values.into_iter().skip_while(|value| value[1] > top), pen);
    }

    pub fn dot(&self, value: [f64; 2], colour: Color32, is_ringed: bool) {
        self.painter.circle_filled(self.at(value), 3.5, colour);
        if is_ringed {
            self.painter.circle_stroke(self.at(value), 6.5, (1.5, self.palette.text));
        }
    }

    /// A dashed line across the chart, named below its left end.
    pub fn level(&self, y: f64, name: &str, colour: Color32) {
        let y = self.at([0.0, y]).y;
        let ends = [pos2(self.plot.left(), y), pos2(self.plot.right(), y)];
        self.painter.extend(Shape::dashed_line(&ends, (1.0, colour), 4.0, 3.0));
        self.note(ends[0] + vec2(4.0, 2.0), Align2::LEFT_TOP, name, colour);
    }

    /// A dashed line up the chart, named beside its top.
    pub fn upright(&self, x: f64, name: &str, colour: Color32) {
        self.upright_on_row(x, name, colour, 0);
    }

    /// With its name so many rows lower, clear of another's.
    pub fn upright_on_row(&self, x: f64, name: &str, colour: Color32, row: u8) {
        let (x, down) = (self.at([x, 0.0]).x, f32::from(row) * (theme::SMALL + 4.0));
        let ends = [pos2(x, self.plot.top()), pos2(x, self.plot.bottom())];
        self.painter.extend(Shape::dashed_line(&ends, (1.0, colour), 4.0, 3.0));
        match x > self.plot.center().x {
            true => self.note(ends[0] + vec2(-4.0, down), Align2::RIGHT_TOP, name, colour),
            false => self.note(ends[0] + vec2(4.0, down), Align2::LEFT_TOP, name, colour),
        }
    }

    /// Text that stays inside the chart, on a backing that hides the grid.
    pub fn note(&self, at: Pos2, anchor: Align2, text: &str, colour: Color32) {
        let text = self.painter.layout_no_wrap(text.into(), theme::regular(theme::SMALL), colour);
        let place = anchor.anchor_size(at, text.size());
        let shift =
            (self.plot.right() - place.right()).min(0.0).max(self.plot.left() - place.left());
        let place = place.translate(vec2(shift, 0.0));
        self.painter.rect_filled(place, 2, self.palette.panel.gamma_multiply(0.8));
        self.painter.galley(place.min, text, colour);
    }

    /// Names the lines, at the right end of the title's row.
    pub fn legend(&self, entries: &[(&str, Pen)]) {
        let mut at = pos2(self.plot.right(), self.response.rect.top() + 8.0);
        for &(name, pen) in entries.iter().rev() {
            let (font, colour) = (theme::regular(theme::SMALL), self.palette.weak_text);
            at.x = self.painter.text(at, Align2::RIGHT_CENTER, name, font, colour).left() - 4.0;
            pen.draw(&self.painter, vec![at - vec2(17.0, 0.0), at]);
            at.x -= 27.0;
        }
    }

    /// Which of these points the pointer is at.
    pub fn pointed_at(&self, points: impl IntoIterator<Item = (usize, [f64; 2])>) -> Option<usize> {
        let pointer = self.response.hover_pos()?;
        let near = points.into_iter().map(|(key, value)| (key, self.at(value).distance(pointer)));
        near.filter(|near| near.1 < 24.0).min_by(|a, b| a.1.total_cmp(&b.1)).map(|near| near.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_marked_at_whole_round_steps() {
        let texts = |scale: Scale| -> Vec<_> {
            scale.ticks(200.0, 40.0).into_iter().map(|(_, text)| text).collect()
        };
        assert_eq!(texts(Scale::up_to(7300.0)), ["0", "2,000", "4,000", "6,000"]);
        assert_eq!(texts(Scale::around([5.0], 0.1)), ["4", "5", "6"]);
        assert_eq!(texts(Scale::around([f64::INFINITY], 0.1)), ["0", "1"]);
    }
}
