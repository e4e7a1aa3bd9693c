//! Axes, legends and the restoration curve.

use super::fonts::Fonts;
use super::page::{Align, Page, Point, Rect};
use super::style::{FAINT, LABEL, MUTED, NOTE, Pen, SMALL};
use crate::evaluate::Curve;
use crate::files::export::numbers::{number, with_tenths};
use crate::model::{Clock, Minutes, duration_text};

const DAY: Minutes = 1440.0;

pub struct Axis {
    pub from: f64,
    pub to: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Ends on round numbers, with about `most` steps between them.
    pub fn numbers(from: f64, to: f64, most: usize) -> Self {
        let step = round_above((to - from).max(0.1 * most as f64) / most as f64);
        let first = (from / step).floor();
        let steps = ((to / step).ceil() - first).clamp(1.0, 50.0) as u32;
        let values = (0..=steps).map(|index| (first + f64::from(index)) * step);
        // `number` rounds larger values to whole ones, which would give neighbours one label.
        let label = |value: f64| if step < 1.0 { with_tenths(value) } else { number(value) };
        let ticks = values.map(|value| (value, label(value))).collect();
        Self { from: first * step, to: (first + f64::from(steps)) * step, ticks }
    }

    pub fn counts(from: u32, to: u32, most: u32) -> Self {
        let step = round_above(f64::from(to - from).max(f64::from(most)) / f64::from(most)) as u32;
        let ticks = (from.div_ceil(step)..=to / step).map(|multiple| multiple * step);
        let ticks = ticks.map(|count| (count.into(), count.to_string())).collect();
        Self { from: f64::from(from) - 0.5, to: f64::from(to) + 0.5, ticks }
    }

    /// With at most about `most` ticks, which fall on round times of day.
    pub fn times(clock: &Clock, from: Minutes, to: Minutes, most: usize) -> Self {
        let to = to.max(from + 10.0);
        let least = (to - from) / most as f64;
        let steps = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 180.0, 240.0, 360.0, 720.0];
        let step = steps.into_iter().find(|&step| step >= least);
        let step = step.unwrap_or_else(|| round_above((least / DAY).max(1.0)) * DAY);
        let midnight = clock.local(from).map(|local| local.start_of_day());
        let tick = |index: u32| match midnight {
            Some(midnight) => {
                let since = jiff::SignedDuration::try_from_secs_f64(f64::from(index) * step * 60.0);
                let time = clock.minutes_at(midnight.checked_add(since.ok()?).ok()?)?;
                Some((time, clock.text(time)))
            }
            None => {
                let time = ((from / step).floor() + f64::from(index)) * step;
                Some((time, if time == 0.0 { "0".into() } else { duration_text(time) }))
            }
        };
        let ticks = (0..2000).map_while(tick).take_while(|tick| tick.0 <= to + 1e-6);
        let mut ticks: Vec<_> = ticks.filter(|tick| tick.0 >= from - 1e-6).collect();
        ticks.dedup();
        Self { from, to, ticks }
    }

    pub fn share(&self, value: f64) -> f32 {
        ((value - self.from) / (self.to - self.from)) as f32
    }
}

/// The next of 1, 2, 5, 10, 20 and so on.
pub fn round_above(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|step| step * power);
    steps.into_iter().find(|&step| step >= value * (1.0 - 1e-9)).unwrap_or(10.0 * power)
}

pub struct Plot {
    pub area: Rect,
    x: Axis,
    y: Axis,
}

impl Plot {
    /// Draws the axes and their grid inside `frame`.
    pub fn new(page: &mut Page, frame: Rect, x: Axis, y: Axis) -> Self {
        let labels = y.ticks.iter().map(|tick| page.fonts.width(&tick.1, NOTE));
        let left = frame.left + labels.fold(0.0, f32::max) + 6.0;
        let area =
            Rect { left, top: frame.top + 5.0, right: frame.right, bottom: frame.bottom - 16.0 };
        let plot = Self { area, x, y };
        for (value, label) in &plot.y.ticks {
            let y = plot.at([0.0, *value])[1];
            page.line([[area.left, y], [area.right, y]], Pen::new(FAINT, 0.5));
            page.text([area.left - 5.0, y], Align::Right, label, NOTE);
        }
        for (value, label) in &plot.x.ticks {
            let x = plot.at([*value, 0.0])[0];
            page.line([[x, area.bottom], [x, area.bottom + 3.0]], Pen::new(MUTED, 0.5));
            let x = x.min(frame.right - page.fonts.width(label, NOTE) / 2.0);
            page.text([x, area.bottom + 10.0], Align::Centre, label, NOTE);
        }
        page.line([[area.left, area.bottom], [area.right, area.bottom]], Pen::new(MUTED, 0.7));
        plot
    }

    /// Axes that hold all these curves.
    pub fn for_curves<'a>(
        page: &mut Page,
        frame: Rect,
        clock: &Clock,
        curves: impl Iterator<Item = &'a Curve> + Clone,
    ) -> Self {
        let end = curves.clone().filter_map(|curve| curve.steps.last()).map(|step| step.0);
        let customers = curves.map(|curve| curve.customers).fold(0.0, f64::max);
        let x = Axis::times(clock, 0.0, end.fold(0.0, f64::max) * 1.03, 8);
        Self::new(
            page,
            frame,
            x,
            Axis::numbers(0.0, customers.max(1.0), (customers as usize).clamp(1, 7)),
        )
    }

    pub fn at(&self, [x, y]: [f64; 2]) -> Point {
        let area = self.area;
        [area.left + self.x.share(x) * area.width(), area.bottom - self.y.share(y) * area.height()]
    }

    pub fn curve(&self, curve: &Curve) -> Vec<Point> {
        curve.corners().into_iter().map(|corner| self.at(corner)).collect()
    }

    /// A dashed upright line, labelled at the top on the side that has room.
    pub fn mark(&self, page: &mut Page, value: f64, label: &str) {
        let x = self.at([value, 0.0])[0];
        page.line([[x, self.area.top], [x, self.area.bottom]], Pen::new(MUTED, 0.7).dashed());
        let fits = x + page.fonts.width(label, LABEL.bold()) + 4.0 < self.area.right;
        let (x, align) = if fits { (x + 4.0, Align::Left) } else { (x - 4.0, Align::Right) };
        page.text([x, self.area.top + 7.0], align, label, LABEL.bold());
    }
}

/// Samples with their names, in rows.
pub struct Legend {
    /// Each name, with the offset of its sample's left end.
    entries: Vec<(String, Point)>,
    pub height: f32,
}

impl Legend {
    const SAMPLE: f32 = 22.0;
    const ROW: f32 = 13.0;

    pub fn new<'a>(fonts: &Fonts, names: impl IntoIterator<Item = &'a str>, width: f32) -> Self {
        let (mut entries, mut x, mut y) = (Vec::new(), 0.0, Self::ROW / 2.0);
        for name in names {
            let name = fonts.shorten(name, SMALL, 190.0);
            let length = Self::SAMPLE + 4.0 + fonts.width(&name, SMALL);
            if x + length > width {
                (x, y) = (0.0, y + Self::ROW);
            }
            entries.push((name, [x, y]));
            x += length + 12.0;
        }
        Self { height: if entries.is_empty() { 0.0 } else { y + Self::ROW / 2.0 }, entries }
    }

    /// `sample` draws the sample of an entry into a box.
    pub fn draw(&self, page: &mut Page, rect: Rect, sample: impl Fn(&mut Page, usize, Rect)) {
        for (index, (name, [x, y])) in self.entries.iter().enumerate() {
            let [x, y] = [rect.left + x, rect.top + y];
            sample(page, index, Rect::new([x, y - 4.5], Self::SAMPLE, 9.0));
            page.text([x + Self::SAMPLE + 4.0, y], Align::Left, name, SMALL);
        }
    }
}

pub fn line_sample(page: &mut Page, rect: Rect, pen: Pen) {
    let y = rect.centre()[1];
    page.line([[rect.left, y], [rect.right, y]], pen);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Scenario;

    #[test]
    fn ticks_are_labelled_with_their_own_values() {
        let labels = |axis: Axis| axis.ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>();
        assert_eq!(
            labels(Axis::numbers(1200.1, 1201.4, 3)),
            ["1,200.0", "1,200.5", "1,201.0", "1,201.5"]
        );
        assert_eq!(labels(Axis::numbers(0.0, 1900.0, 2)), ["0", "1,000", "2,000"]);
        assert_eq!(labels(Axis::counts(3, 17, 4)), ["5", "10", "15"]);
    }

    #[test]
    fn ticks_stay_on_round_times_when_the_clocks_go_forward() {
        let (start, zone) = (Some("2027-03-13T17:20".into()), Some("America/New_York".into()));
        let clock = Clock::of(&Scenario { start, time_zone: zone, ..Scenario::default() }).unwrap();
        let ticks = Axis::times(&clock, 0.0, 1100.0, 4).ticks;
        let expected =
            [(40.0, "18:00"), (400.0, "Sun 00:00"), (700.0, "Sun 06:00"), (1060.0, "Sun 12:00")];
        assert_eq!(ticks, expected.map(|(time, label)| (time, label.to_owned())));
    }
}
