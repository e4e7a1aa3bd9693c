//! Rule 5: how long a repair takes, and when a team helps enough to share it.

use super::{Calendar, TOLERANCE, Time, later, sooner};
use crate::model::Minutes;

/// A repair that takes more, which is years of shifts, counts as never finished.
const MOST_STRETCHES: usize = 4000;

/// A team at a repair.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    /// From when it may work there. That can be during a break.
    pub start: Time,
    pub rate: f64,
    pub calendar: &'a Calendar,
}

/// Teams with the same hours at one repair, timed in their working minutes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crew {
    /// The sum of their rates.
    pub rate: f64,
    weighted_starts: f64,
}

impl Crew {
    #[inline(always)]
    pub fn with(self, start: Minutes, rate: f64) -> Self {
        Self { rate: self.rate + rate, weighted_starts: self.weighted_starts + rate * start }
    }

    /// Solves Σ rate × (finish − start) = work.
    #[inline(always)]
    pub fn finish(self, work: Minutes) -> Minutes {
        (work + self.weighted_starts) / self.rate
    }
}

/// [`Crew::finish`] for one team, with less rounding.
#[inline(always)]
pub fn solo_finish(start: Minutes, work: Minutes, rate: f64) -> Minutes {
    start + work / rate
}

/// [`Crew::finish`] without the teams that would come too late. Each is a start and a rate, and
/// they are sorted by start.
pub fn pooled_finish(teams: &[(Minutes, f64)], work: Minutes) -> Minutes {
    let crews = teams.iter().scan(Crew::default(), |crew, &(start, rate)| {
        *crew = crew.with(start, rate);
        Some(*crew)
    });
    crews.map(|crew| crew.finish(work)).fold(f64::INFINITY, sooner)
}

/// When the work is done by these teams, each of which starts by then.
pub fn repair_finish<'a>(work: Minutes, members: impl Iterator<Item = Member<'a>> + Clone) -> Time {
    let mut others = members.clone();
    let Some(Member { start, rate, calendar }) = others.next() else { return Time::NEVER };
    let last_start = others.clone().map(|other| other.start).fold(start, later);
    let finish = if work == 0.0 {
        // With nothing to do, nothing waits for a shift to open.
        last_start
    } else if others.clone().next().is_none() {
        calendar.end(solo_finish(calendar.worked(start), work, rate))
    } else if others.all(|other| other.calendar == calendar) {
        let add = |crew: Crew, it: Member| crew.with(calendar.worked(it.start), it.rate);
        calendar.end(members.fold(Crew::default(), add).finish(work))
    } else {
        finish_in_shifts(work, members)
    };
    later(finish, last_start)
}

fn finish_in_shifts<'a>(work: Minutes, members: impl Iterator<Item = Member<'a>> + Clone) -> Time {
    let first = members.clone().map(|member| member.start).fold(Time::NEVER, sooner);
    finish_by_stretches(work, first, |now| {
        let (mut rate, mut next) = (0.0, Time::NEVER);
        for member in members.clone() {
            let shift = member.calendar.shift_after(later(now, member.start));
            let from = later(shift.opens, member.start);
            rate += if from <= now { member.rate } else { 0.0 };
            next = sooner(next, if from <= now { shift.closes } else { from });
        }
        (rate, next)
    })
}

/// Goes from each moment at which a team starts or stops to the next. `stretch` gives the sum of
/// the rates at a moment, and until when that holds.
#[inline]
pub(super) fn finish_by_stretches(
    mut work: Minutes,
    mut now: Time,
    mut stretch: impl FnMut(Time) -> (f64, Time),
) -> Time {
    for _ in 0..MOST_STRETCHES {
        if !now.is_finite() {
            break;
        }
        let (rate, next) = stretch(now);
        if rate > 0.0 && work / rate <= next - now + TOLERANCE {
            return sooner(now + work / rate, next);
        }
        (work, now) = (work - rate * (next - now), if next > now { next } else { Time::NEVER });
    }
    Time::NEVER
}

/// The working minutes that a team must spend at a repair that it shares with `others` of rate.
#[inline(always)]
pub fn least_stay(min_help: Minutes, rate: f64, others: f64) -> Minutes {
    min_help * others / rate
}

/// Whether a team that works for `stay` shortens the repair by `min_help`.
#[inline(always)]
pub fn helps_enough(min_help: Minutes, stay: Minutes, rate: f64, others: f64) -> bool {
    stay >= least_stay(min_help, rate, others) - TOLERANCE
}

/// A number of teams that no repair of this much work exceeds.
///
/// Summing the rule over k teams gives work ≥ min_help × (k − 1) × their rates.
pub fn most_teams(min_help: Minutes, work: Minutes, slowest_rate: f64) -> usize {
    match (min_help - TOLERANCE) * slowest_rate {
        ..=0.0 => usize::MAX,
        least => (0.5 + (0.25 + work / least).sqrt()) as usize,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn member(start: Minutes, rate: f64, calendar: &Calendar) -> Member<'_> {
        Member { start: Time(start), rate, calendar }
    }

    #[test]
    fn a_repair_is_handed_from_day_to_night() {
        let [day, night] = [("06:00", "16:00"), ("18:00", "04:00")]
            .map(|(from, to)| Calendar::daily("2027-01-11T06:00", from, to));
        let finish = |work| {
            repair_finish(work, [member(300.0, 1.0, &day), member(400.0, 2.0, &night)].into_iter())
        };
        assert_eq!(finish(300.0 + 1e-9), Time(600.0), "it ends with the day shift");
        assert_eq!(finish(400.0), Time(770.0));
        assert_eq!(finish(300.0 + 1200.0 + 60.0), Time(1500.0));
    }

    #[test]
    fn equal_hours_give_the_same_finish_by_either_way() {
        let day = Calendar::daily("2027-03-13T05:00", "08:00", "12:00");
        for work in (5..400).map(|step| f64::from(step) * 17.5) {
            let members = [member(10.0, 0.5, &day), member(200.0, 2.0, &day)].into_iter();
            let difference = repair_finish(work, members.clone()) - finish_in_shifts(work, members);
            assert!(difference.abs() < 1e-9, "{work}: {difference}");
        }
    }

    #[test]
    fn teams_that_just_help_enough_are_counted() {
        assert!(helps_enough(20.0, 40.0, 1.0, 2.0) && !helps_enough(20.0, 39.999, 1.0, 2.0));
        assert_eq!(
            [39.9, 40.0, 119.9, 120.0].map(|work| most_teams(20.0, work, 1.0)),
            [1, 2, 2, 3]
        );
    }
}
