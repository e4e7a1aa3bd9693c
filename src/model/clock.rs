//! Minutes since the start, as people read them.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::{Diagnostic, Scenario, WorkingHours};

pub type Minutes = f64;

/// Converts between minutes since the scenario's start and local time.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    origin: Option<(Timestamp, TimeZone)>,
}

impl Clock {
    /// Fails with an error each for an unreadable `start` and `time_zone`.
    pub fn of(scenario: &Scenario) -> Result<Self, Vec<Diagnostic>> {
        let zone = scenario.time_zone.as_deref().map_or(Ok(TimeZone::UTC), parse_zone);
        let start = scenario.start.as_deref().map(parse_start).transpose();
        match (start, zone) {
            (Ok(start), Ok(zone)) => {
                let moment = start.and_then(|start| zone.to_timestamp(start).ok());
                Ok(Self { origin: moment.map(|moment| (moment, zone)) })
            }
            (start, zone) => Err(start.err().into_iter().chain(zone.err()).collect()),
        }
    }

    /// The local time, to the second. `None` if the scenario has no start.
    pub fn local(&self, minutes: Minutes) -> Option<DateTime> {
        let (origin, zone) = self.origin.as_ref()?;
        let since = SignedDuration::try_from_secs_f64((minutes * 60.0).round()).ok()?;
        Some(zone.to_datetime(origin.checked_add(since).ok()?))
    }

    /// The inverse of [`Self::local`].
    pub fn minutes_at(&self, local: DateTime) -> Option<Minutes> {
        let (origin, zone) = self.origin.as_ref()?;
        Some((zone.to_timestamp(local).ok()?.as_second() - origin.as_second()) as f64 / 60.0)
    }

    /// The moments within a year of the start that a day such as "Tue", "21 Sep" or "Day 3" and
    /// a time of day fit. An empty day fits all.
    pub fn moments_at(&self, day: &str, time: &str) -> Option<Vec<Minutes>> {
        let (hour, minute) = time.split_once(':')?;
        let time = Time::new(hour.parse().ok()?, minute.parse().ok()?, 0, 0).ok()?;
        let is_meant = |&(number, date): &(usize, Date)| {
            let reads = |form| date.strftime(form).to_string().eq_ignore_ascii_case(day);
            day.is_empty()
                || ["%a", "%A", "%-d %b", "%-d %B", "%Y-%m-%d"].into_iter().any(reads)
                || day.eq_ignore_ascii_case(&format!("Day {number}"))
        };
        let first = self.local(0.0)?.date();
        let days = std::iter::successors(Some(first), |date| date.tomorrow().ok()).take(366);
        let moments = (1..)
            .zip(days)
            .filter(is_meant)
            .filter_map(|(_, date)| self.minutes_at(date.to_datetime(time)));
        // The first day's name with an hour before the start is a mistake, and not next week.
        Some(moments.filter(|&minutes| minutes >= 0.0 || !day.is_empty()).collect())
    }

    /// The local day that a moment lies in, from 0. Without a start, days are 24 hours each.
    pub fn day_of(&self, minutes: Minutes) -> usize {
        match (self.local(0.0), self.local(minutes)) {
            (Some(first), Some(local)) => {
                (local.date().duration_since(first.date()).as_hours() / 24).max(0) as usize
            }
            _ => (minutes / 1440.0) as usize,
        }
    }

    /// The midnight at which that day begins, which for the first is before the start.
    pub fn day_begins(&self, day: usize) -> Minutes {
        let days = SignedDuration::from_hours(24 * day.min(1 << 30) as i64);
        let date = self.local(0.0).and_then(|first| first.date().checked_add(days).ok());
        date.and_then(|date| self.minutes_at(date.into())).unwrap_or(1440.0 * day as f64)
    }

    /// "Day 3, Wed 13 Jan", or "Day 3" without a start.
    pub fn day_text(&self, day: usize) -> String {
        match self.local(self.day_begins(day)) {
            Some(local) => format!("Day {}, {}", day + 1, local.strftime("%a %-d %b")),
            None => format!("Day {}", day + 1),
        }
    }

    /// "13:29" on the first day, "Tue 06:10" in the first week, then "21 Sep 06:10".
    /// Without a start, the time since minute 0.
    pub fn text(&self, minutes: Minutes) -> String {
        let (Some(first), Some(local)) = (self.local(0.0), self.local(minutes.round())) else {
            return duration_text(minutes);
        };
        let pattern = match local.date().duration_since(first.date()).as_hours() / 24 {
            0 => "%H:%M",
            1..=6 => "%a %H:%M",
            _ => "%-d %b %H:%M",
        };
        local.strftime(pattern).to_string()
    }
}

/// "45 min", "3 h" or "3 h 20 min".
pub fn duration_text(minutes: Minutes) -> String {
    let whole = minutes.abs().round() as u64;
    let sign = if minutes < 0.0 && whole > 0 { "-" } else { "" };
    match (whole / 60, whole % 60) {
        (0, minutes) => format!("{sign}{minutes} min"),
        (hours, 0) => format!("{sign}{hours} h"),
        (hours, minutes) => format!("{sign}{hours} h {minutes} min"),
    }
}

impl WorkingHours {
    /// When the working day opens and closes.
    pub fn times(&self) -> Result<[Time; 2], Diagnostic> {
        let parse = |text: &str| {
            let clock_time = if text == "24:00" { "00:00" } else { text };
            let padded = format!("{clock_time:0>5}");
            let time = padded.parse().ok().filter(|_| text.contains(':') && !has_offset(text));
            time.ok_or_else(|| {
                Diagnostic::new(
                    format!("The working hours hold \"{text}\", which is no time of day."),
                    "Write it like 06:00 or 22:30.",
                )
            })
        };
        Ok([parse(self.from.trim())?, parse(self.to.trim())?])
    }
}

/// The parser would drop an offset from UTC without a word.
pub fn has_offset(time_of_day: &str) -> bool {
    time_of_day.contains(['+', '-', 'Z', 'z', '['])
}

fn parse_start(text: &str) -> Result<DateTime, Diagnostic> {
    let text = text.trim();
    let start = text.parse::<DateTime>().ok();
    let time_of_day = text.split_once(['T', 't', ' ']).map_or("", |(_, time)| time);
    let usable =
        |start: &DateTime| (1900..9000).contains(&start.year()) && !has_offset(time_of_day);
    start.filter(usable).ok_or_else(|| {
        Diagnostic::new(
            format!("The start \"{text}\" is not a local date and time."),
            "Write it like 2026-09-14T06:00, and give the zone as time_zone.",
        )
    })
}

fn parse_zone(name: &str) -> Result<TimeZone, Diagnostic> {
    TimeZone::get(name.trim()).map_err(|_| {
        Diagnostic::new(
            format!("The time_zone \"{name}\" is not known."),
            "Use an IANA name such as Europe/Stockholm or America/New_York.",
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clock(start: &str, zone: &str) -> Result<Clock, Vec<Diagnostic>> {
        Clock::of(&Scenario {
            start: Some(start.into()),
            time_zone: Some(zone.into()),
            ..Scenario::default()
        })
    }

    #[test]
    fn times_follow_the_clocks_going_forward() {
        let clock = clock("2027-03-13T06:00", "America/New_York").unwrap();
        assert_eq!(clock.text(449.4), "13:29");
        assert_eq!(clock.text(1440.0), "Sun 07:00");
        assert_eq!(clock.text(14400.0), "23 Mar 07:00");
        assert_eq!(clock.minutes_at(clock.local(1440.0).unwrap()), Some(1440.0));
    }

    #[test]
    fn without_a_start_times_are_durations() {
        assert_eq!(Clock::default().text(200.2), "3 h 20 min");
        assert_eq!(duration_text(59.7), "1 h");
        assert_eq!(duration_text(-5.0), "-5 min");
    }

    #[test]
    fn an_offset_is_refused_and_not_dropped() {
        assert_eq!(clock("2026-09-14T06:00+02:00", "Mars").unwrap_err().len(), 2);
        let hours = |from: &str| WorkingHours { from: from.into(), to: "24:00".into() }.times();
        assert_eq!(hours("6:30").unwrap(), [Time::constant(6, 30, 0, 0), Time::midnight()]);
        assert!(hours("06:00+01:00").is_err());
        assert!(hours("6").is_err());
    }
}
