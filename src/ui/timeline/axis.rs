//! Between minutes and pixels, and the round clock times to mark.

use egui::Rangef;

use crate::model::{Clock, Minutes, duration_text};

const DAY: Minutes = 1440.0;
const STEPS: [Minutes; 11] = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 180.0, 360.0, 720.0];
const LEAST_PIXELS_PER_TICK: f64 = 64.0;
const LEAST_PIXELS_PER_HOUR_TICK: f64 = 40.0;

#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub from: Minutes,
    pub to: Minutes,
    pub pixels: Rangef,
}

impl Axis {
    pub fn minutes_per_pixel(&self) -> f64 {
        (self.to - self.from) / f64::from(self.pixels.span().max(1.0))
    }

    /// Times far out of sight come to lie just outside it.
    pub fn x(&self, time: Minutes) -> f32 {
        let x = self.pixels.min + ((time - self.from) / self.minutes_per_pixel()) as f32;
        self.pixels.expand(16.0).clamp(x)
    }

    pub fn holds(&self, time: Minutes) -> bool {
        (self.from..=self.to).contains(&time)
    }

    pub fn time(&self, x: f32) -> Minutes {
        self.from + f64::from(x - self.pixels.min) * self.minutes_per_pixel()
    }

    /// Each tick's time and text. Midnight is marked with its day.
    pub fn ticks(&self, clock: &Clock) -> Vec<(Minutes, String)> {
        let wide = if clock.local(0.0).is_some() { 1.0 } else { 1.2 };
        self.ticks_apart(clock, LEAST_PIXELS_PER_TICK * wide)
    }

    /// The ticks between the midnights, for where the days are named apart.
    pub fn hours(&self, clock: &Clock, midnights: &[Minutes]) -> Vec<(Minutes, String)> {
        let mut ticks = match clock.local(0.0) {
            Some(_) => self.ticks_apart(clock, LEAST_PIXELS_PER_HOUR_TICK),
            None => self.ticks(clock),
        };
        ticks.retain(|(time, _)| midnights.iter().all(|midnight| (midnight - time).abs() >= 1.0));
        ticks
    }

    /// Like [`Self::ticks`], with at least so many pixels between them.
    pub fn ticks_apart(&self, clock: &Clock, pixels: f64) -> Vec<(Minutes, String)> {
        let least = self.minutes_per_pixel() * pixels;
        let step =
            STEPS.into_iter().find(|&step| step >= least).unwrap_or((least / DAY).ceil() * DAY);
        let into_day = |time: Minutes| {
            clock
                .local(time)
                .map_or(time, |local| f64::from(local.hour()) * 60.0 + f64::from(local.minute()))
        };
        // Each is rounded by the local clock, so that they stay round when the clocks change.
        let round = step.min(DAY);
        let nearest_round =
            |time: Minutes| time - ((into_day(time) + round / 2.0) % round - round / 2.0);
        let first = nearest_round(self.from.floor());
        let times = std::iter::successors(Some(first), |&time| {
            Some(nearest_round(time + step).max(time + step / 2.0))
        });
        let text = |time: Minutes| match clock.local(time) {
            Some(local) if into_day(time) == 0.0 => local.strftime("%a %-d %b").to_string(),
            Some(local) => local.strftime("%H:%M").to_string(),
            None => duration_text(time),
        };
        let in_sight =
            times.take(200).take_while(|&time| time <= self.to).filter(|&time| time >= self.from);
        in_sight.map(|time| (time, text(time))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Scenario;

    #[test]
    fn ticks_stay_on_round_hours_when_the_clocks_change() {
        let start = Some("2027-03-13T17:40".into());
        let time_zone = Some("America/New_York".into());
        let clock = Clock::of(&Scenario { start, time_zone, ..Scenario::default() }).unwrap();
        let axis = Axis { from: 0.0, to: 1200.0, pixels: Rangef::new(100.0, 400.0) };
        let texts: Vec<_> = axis.ticks(&clock).into_iter().map(|(_, text)| text).collect();
        assert_eq!(texts, ["18:00", "Sun 14 Mar", "06:00", "12:00"]);
        assert_eq!(axis.time(axis.x(300.0)), 300.0);
    }
}
