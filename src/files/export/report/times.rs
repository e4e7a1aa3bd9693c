//! Times for a crew that holds the sheet of one shift, and cannot tell the day from the others.

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::Report;
use crate::files::export::numbers::NO_BREAK;
use crate::model::Minutes;

impl Report<'_> {
    /// "Tue 12 Jan 18:00" where sheets go by shift, and else the clock's own text.
    pub fn time_text(&self, time: Minutes) -> String {
        self.on_sheet(time, "%a %-d %b %H:%M")
    }

    /// "Tue 18:00", for a time within the shift that the sheet names.
    pub fn short_time_text(&self, time: Minutes) -> String {
        self.on_sheet(time, "%a %H:%M")
    }

    /// "18:00", for a shift that lies within one day.
    pub fn time_of_day(&self, time: Minutes) -> String {
        self.on_sheet(time, "%H:%M")
    }

    /// A time that follows "at" and stays on one line.
    pub fn in_prose(&self, time: Minutes) -> String {
        let is_start = time < 0.5 && self.clock.local(0.0).is_none();
        if is_start { "the start".into() } else { self.time_text(time).replace(' ', NO_BREAK) }
    }

    /// In the hour that comes twice when the clocks go back, the zone's abbreviation follows.
    fn on_sheet(&self, time: Minutes, pattern: &str) -> String {
        let time = time.round();
        let Some(local) = self.clock.local(time).filter(|_| self.is_by_shift()) else {
            return self.clock.text(time);
        };
        let comes_twice = self.clock_change(time - 60.0, time + 60.0) < 0.0;
        match comes_twice.then(|| self.instant(time)).flatten() {
            Some((instant, zone)) => {
                format!(
                    "{} {}",
                    local.strftime(pattern),
                    jiff::ZonedDateTime::new(instant, zone).strftime("%Z")
                )
            }
            None => local.strftime(pattern).to_string(),
        }
    }

    /// By how much the clocks go forward between two times.
    pub fn clock_change(&self, from: Minutes, to: Minutes) -> Minutes {
        let shown = |(from, to): (DateTime, DateTime)| to.duration_since(from).as_secs_f64() / 60.0;
        let ends = self.clock.local(from).zip(self.clock.local(to));
        ends.map_or(0.0, |ends| (shown(ends) - (to - from)).round())
    }

    /// `None` unless the scenario has both a start and a zone.
    pub fn instant(&self, time: Minutes) -> Option<(Timestamp, TimeZone)> {
        let zone = TimeZone::get(self.scenario.time_zone.as_ref()?.trim()).ok()?;
        let start = zone.to_timestamp(self.clock.local(0.0)?).ok()?;
        let since = SignedDuration::try_from_secs_f64((time * 60.0).round()).ok()?;
        Some((start.checked_add(since).ok()?, zone))
    }
}
