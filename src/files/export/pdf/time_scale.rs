//! The Gantt chart's time axis. Breaks shrink to thin bands, which leaves more width for the work.

use super::chart::Axis;
use crate::model::{Clock, Minutes};
use crate::rules::{Calendar, Time};

/// The width of a minute of rest, relative to a minute of work.
const REST: f64 = 0.03;

#[derive(Clone, Copy)]
pub struct TimeScale<'a> {
    pub calendar: &'a Calendar,
    pub from: Minutes,
    pub to: Minutes,
}

impl TimeScale<'_> {
    pub fn length(&self) -> f64 {
        self.place(self.to) - self.place(self.from)
    }

    pub fn share(&self, time: Minutes) -> f32 {
        ((self.place(time) - self.place(self.from)) / self.length()) as f32
    }

    /// Into parts of equal length on paper.
    pub fn split(self, parts: u32) -> Vec<Self> {
        let cut = |part: u32| {
            let place = self.place(self.from) + self.length() * f64::from(part) / f64::from(parts);
            let halve = |(early, late): (f64, f64), _| match early.midpoint(late) {
                middle if self.place(middle) < place => (middle, late),
                middle => (early, middle),
            };
            if part == 0 { self.from } else { (0..60).fold((self.from, self.to), halve).1 }
        };
        (0..parts).map(|part| Self { from: cut(part), to: cut(part + 1), ..self }).collect()
    }

    /// Round times within working hours, far enough apart for their labels.
    pub fn ticks(&self, clock: &Clock, most: usize) -> Vec<(Minutes, String)> {
        let stretch = (self.to - self.from) / self.length();
        let mut ticks =
            Axis::times(clock, self.from, self.to, (most as f64 * stretch) as usize).ticks;
        let is_work = |time: f64| self.calendar.span(time, time + 1.0) > 0.0;
        // Ticks whole days apart fall at midnight, when few work.
        if ticks.iter().any(|tick| is_work(tick.0)) {
            ticks.retain(|tick| is_work(tick.0) && tick.0 <= self.to);
        }
        ticks.dedup_by(|next, kept| self.share(next.0) - self.share(kept.0) < 0.9 / most as f32);
        ticks
    }

    fn place(&self, time: Minutes) -> f64 {
        (1.0 - REST) * self.calendar.worked(Time(time)) + REST * time
    }
}
