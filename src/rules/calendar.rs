//! Rule 6: working minutes, which stand still during breaks, and their times on the clock.

mod of_teams;

use std::sync::Arc;

use super::{TOLERANCE, Time, later};
use crate::model::Minutes;

const DAY: Minutes = 1440.0;
/// Past this, whole days are lost in rounding and a search for a shift would not end.
const LATEST: Minutes = 1e14;
/// In shifts.
const WEEKS_AHEAD: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shift {
    pub opens: Time,
    /// Never, if work does not pause.
    pub closes: Time,
}

impl Shift {
    /// Whether it can be one of daily hours: 24 of them, and one more when the clocks go back.
    pub fn is_daily(&self) -> bool {
        self.closes - self.opens <= DAY + 60.0
    }
}

/// When a team works. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Calendar {
    /// Empty if work never pauses.
    shifts: Arc<[Entry]>,
}

impl PartialEq for Calendar {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shifts, &other.shifts) || self.shifts == other.shifts
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Entry {
    opens: Minutes,
    length: Minutes,
    worked_before: Minutes,
}

impl Entry {
    #[inline]
    fn on_the_clock(self) -> Shift {
        Shift { opens: Time(self.opens), closes: Time(self.opens + self.length) }
    }
}

impl Calendar {
    /// From when each shift opens and closes, in order. Only the last may be endless.
    fn of_spans(spans: Vec<(Minutes, Minutes)>) -> Self {
        if spans == [(0.0, f64::INFINITY)] {
            return Self::default();
        }
        let entries = spans.into_iter().scan(0.0, |worked, (opens, closes)| {
            let worked_before = std::mem::replace(worked, *worked + closes - opens);
            Some(Entry { opens, length: closes - opens, worked_before })
        });
        Self { shifts: entries.collect() }
    }

    fn spans(&self) -> Vec<(Minutes, Minutes)> {
        match self.has_breaks() {
            true => self.shifts.iter().map(|it| (it.opens, it.opens + it.length)).collect(),
            false => vec![(0.0, f64::INFINITY)],
        }
    }

    /// The same hours every day, in New York.
    #[cfg(test)]
    pub fn daily(start: &str, from: &str, to: &str) -> Self {
        let mut scenario = crate::model::Scenario {
            start: Some(start.into()),
            time_zone: Some("America/New_York".into()),
            ..Default::default()
        };
        scenario.rules.working_hours =
            Some(crate::model::WorkingHours { from: from.into(), to: to.into() });
        Self::of(&scenario)
    }

    #[inline]
    pub fn has_breaks(&self) -> bool {
        !self.shifts.is_empty()
    }

    /// The working minutes that have passed by a clock time.
    #[inline(always)]
    pub fn worked(&self, time: Time) -> Minutes {
        if self.has_breaks() && time.is_finite() { self.worked_in_shifts(time) } else { time.0 }
    }

    fn worked_in_shifts(&self, Time(time): Time) -> Minutes {
        let shift = self
            .nearby(time)
            .unwrap_or_else(|| self.shift(self.last_shift_by(time, DAY, |shift| shift.opens)));
        shift.worked_before + (time - shift.opens).clamp(0.0, shift.length)
    }

    /// The first clock time by which so much is worked: what ends with a shift ends then.
    #[inline(always)]
    pub fn end(&self, worked: Minutes) -> Time {
        if self.has_breaks() { self.end_in_shifts(worked) } else { Time(worked) }
    }

    #[inline(never)]
    fn end_in_shifts(&self, worked: Minutes) -> Time {
        if worked <= 0.0 || worked == f64::INFINITY {
            return Time(worked);
        }
        // Rounding must not push work that ends with its shift to the next morning.
        let shift = self.shift_working(worked - TOLERANCE);
        Time(shift.opens + (worked - shift.worked_before).min(shift.length))
    }

    /// The clock time at which work goes on from there: what cannot start before a break starts
    /// after it.
    pub fn start(&self, worked: Minutes) -> Time {
        if !self.has_breaks() {
            return Time(worked);
        }
        let shift = self.shift_working(worked + TOLERANCE);
        Time(shift.opens + (worked - shift.worked_before).max(0.0))
    }

    /// The first moment from `time` on at which work can start.
    pub fn next_working(&self, time: Time) -> Time {
        later(self.start(self.worked(time)), time)
    }

    /// The first shift that closes after `time`: the one under way, or else the next.
    #[inline(always)]
    pub fn shift_after(&self, time: Time) -> Shift {
        self.nearby(time.0).map_or_else(|| self.shift_after_by_search(time), Entry::on_the_clock)
    }

    /// The first shift that closes after `time`. There is about one a day, so a glance nearly
    /// always finds it.
    #[inline(always)]
    fn nearby(&self, time: Minutes) -> Option<Entry> {
        let day = (time * (1.0 / DAY)) as u32 as usize;
        let is_over = |shift: &Entry| time >= shift.opens + shift.length;
        let index = day + usize::from(is_over(self.shifts.get(day)?));
        let is_first = index == 0 || is_over(&self.shifts[index - 1]);
        self.shifts.get(index).copied().filter(|shift| is_first && !is_over(shift))
    }

    #[inline(never)]
    fn shift_after_by_search(&self, time: Time) -> Shift {
        if !self.has_breaks() || !time.is_finite() {
            return Shift {
                opens: if time.is_finite() { Time::START } else { time },
                closes: Time::NEVER,
            };
        }
        let index = self.last_shift_by(time.0, DAY, |shift| shift.opens);
        let is_over = time.0 >= self.shift(index).opens + self.shift(index).length;
        self.shift(index + usize::from(is_over)).on_the_clock()
    }

    /// The shift of a team that is out at `time`. During a break, that is one that closes at once.
    pub fn shift_at(&self, time: Time) -> Shift {
        let shift = self.shift_after(time);
        if shift.opens > time { Shift { opens: time, closes: time } } else { shift }
    }

    /// The shift after `time`, and all that follow it. There may be no end of them.
    pub fn shifts_after(&self, time: Time) -> impl Iterator<Item = Shift> {
        let next = |last: &Shift| {
            Some(self.shift_after(last.closes)).filter(|next| next.closes > last.closes)
        };
        std::iter::successors(Some(self.shift_after(time)), next)
    }

    /// Within the next weeks. Later ones could only be longer by a change of the clocks.
    pub fn longest_shift(&self) -> Minutes {
        let lengths = self.shifts.iter().take(WEEKS_AHEAD).map(|shift| shift.length);
        lengths.reduce(f64::max).unwrap_or(f64::INFINITY)
    }

    /// The working minutes between two clock times; 0 if they are the wrong way round.
    #[inline]
    pub fn between(&self, from: Time, to: Time) -> Minutes {
        (self.worked(to) - self.worked(from)).max(0.0)
    }

    fn shift_working(&self, worked: Minutes) -> Entry {
        let usual_length = self.shifts[self.shifts.len() - 1].length;
        self.shift(self.last_shift_by(worked, usual_length, |shift| shift.worked_before))
    }

    /// The number of the last shift whose key is at most `value`, or else the first. Keys grow by about `step`.
    fn last_shift_by(&self, value: f64, step: f64, key: impl Fn(&Entry) -> f64) -> usize {
        let value = value.min(LATEST);
        let last = self.shifts.len() - 1;
        let mut index = match value - key(&self.shifts[last]) {
            beyond if beyond > 0.0 && self.shifts[last].length == f64::INFINITY => last,
            beyond if beyond > 0.0 => last + (beyond / step) as usize,
            _ => ((value / step) as usize).min(last),
        };
        while index > 0 && key(&self.shift(index)) > value {
            index -= 1;
        }
        while key(&self.shift(index + 1)) <= value {
            index += 1;
        }
        index
    }

    fn shift(&self, index: usize) -> Entry {
        self.shifts.get(index).copied().unwrap_or_else(|| {
            let last = self.shifts[self.shifts.len() - 1];
            let days = (index + 1 - self.shifts.len()) as f64;
            Entry {
                opens: if last.length.is_finite() { last.opens + days * DAY } else { last.length },
                length: last.length,
                worked_before: last.worked_before + days * last.length,
            }
        })
    }
}

/// For clock times as plans and reports hold them: plain minutes since the start.
impl Calendar {
    /// [`Self::between`].
    pub fn span(&self, from: Minutes, to: Minutes) -> Minutes {
        self.between(Time(from), Time(to))
    }

    /// The clock time so many working minutes after another.
    pub fn after(&self, clock: Minutes, minutes: Minutes) -> Minutes {
        self.end(self.worked(Time(clock)) + minutes).0.max(clock)
    }

    /// The breaks that overlap a span of clock time, cut to it.
    pub fn breaks(&self, from: Minutes, to: Minutes) -> impl Iterator<Item = (Minutes, Minutes)> {
        let first = self.has_breaks().then(|| self.last_shift_by(from, DAY, |shift| shift.opens));
        let shifts = first.filter(|_| from < LATEST).into_iter().flat_map(|first| first..);
        let closed_before = |index: usize| {
            let previous = index.checked_sub(1).map(|previous| self.shift(previous));
            (previous.map_or(0.0, |shift| shift.opens + shift.length), self.shift(index).opens)
        };
        (shifts.map(closed_before))
            .take_while(move |&(begins, _)| begins < to)
            .map(move |(begins, ends)| (begins.max(from), ends.min(to)))
            .filter(|(begins, ends)| begins < ends)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_ends_before_a_break_and_starts_after_it() {
        let days = Calendar::daily("2027-01-11T05:00", "06:00", "22:00");
        assert_eq!(days.start(0.0), Time(60.0));
        assert_eq!(days.end(960.0 + 1e-9), Time(1020.0));
        assert_eq!(days.start(960.0 - 1e-9), Time(1500.0));
        assert_eq!(days.worked(Time(1200.0)), 960.0);
        assert_eq!(days.breaks(30.0, 1100.0).collect::<Vec<_>>(), [(30.0, 60.0), (1020.0, 1100.0)]);
    }

    #[test]
    fn a_night_shift_loses_an_hour_when_the_clocks_go_forward() {
        let nights = Calendar::daily("2027-03-13T23:00", "20:00", "06:00");
        assert_eq!(nights.worked(Time(1000.0)), 360.0);
        assert_eq!(nights.end(361.0), Time(1201.0));
    }

    #[test]
    fn times_convert_back_even_centuries_ahead() {
        let days = Calendar::daily("2027-01-11T09:30", "08:00", "12:00");
        for worked in [0.0, 150.0, 151.0, 1e5, 1e9] {
            assert_eq!(days.worked(days.end(worked)), worked);
            assert_eq!(days.worked(days.start(worked)), worked);
        }
    }
}
