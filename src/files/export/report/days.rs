//! The plan day by day, and the shifts that an export of one day holds.

use std::collections::{BTreeMap, BTreeSet};

use super::{Report, Step, TeamShift};
use crate::evaluate::Curve;
use crate::model::Minutes;
use crate::rules::Time;

/// A moment this close to midnight is midnight.
const SECOND: Minutes = 1.0 / 60.0;
/// Bounds the work for a repair of absurd length.
const MOST_DAYS_PER_STEP: usize = 400;

/// From midnight to midnight, so a night shift counts on two days.
#[derive(Default)]
pub struct DayTotals {
    /// From 0.
    pub day: usize,
    /// Those that are on the road or at a repair at some time.
    pub teams: usize,
    pub repairs: usize,
    pub customers_back: f64,
    /// At its end.
    pub customers_out: f64,
}

impl<'a> Report<'a> {
    /// Whether any team keeps hours or has to leave. Tables then tell of days and spells.
    pub fn has_hours(&self) -> bool {
        self.problem.has_shifts() || self.problem.calendar.has_breaks()
    }

    /// Whether sheets go by shift: not without hours, nor if the whole plan lies in one shift.
    pub fn is_by_shift(&self) -> bool {
        self.day.is_some() || self.has_several_shifts
    }

    /// The team's shifts on the picked day, or all of them.
    pub fn picked_shifts(&self, team: usize) -> impl Iterator<Item = &TeamShift<'a>> {
        let is_picked = |shift: &&TeamShift| {
            self.day.is_none_or(|day| day == shift.day || Some(day) == self.today_during(shift))
        };
        self.shifts[team].iter().filter(is_picked)
    }

    /// A re-plan after midnight changes the night shift of the day before, which must not be missed.
    fn today_during(&self, shift: &TeamShift) -> Option<usize> {
        let now = self.now().filter(|&now| shift.first().from < now && !self.is_shift_over(shift));
        now.map(|now| self.clock.day_of(now))
    }

    pub fn picked_steps(&self, team: usize) -> impl Iterator<Item = &Step<'a>> {
        self.picked_shifts(team).flat_map(|shift| &shift.steps)
    }

    /// The picked shifts that are not over.
    pub fn shifts_ahead(&self, team: usize) -> impl Iterator<Item = &TeamShift<'a>> {
        self.picked_shifts(team).filter(|shift| !self.is_shift_over(shift))
    }

    pub fn is_shift_over(&self, shift: &TeamShift) -> bool {
        self.now().is_some_and(|now| shift.hours(self.problem)[1] <= now)
            && self.is_behind(shift.last())
    }

    /// Fails, and names the days that there are, if no team has a shift on the picked one.
    pub(super) fn check_day(&self) -> Result<(), String> {
        let has_shift = |team| self.picked_shifts(team).next().is_some();
        let Some(day) = self.day.filter(|_| !self.problem.teams().any(has_shift)) else {
            return Ok(());
        };
        let days: BTreeSet<_> = self.shifts.iter().flatten().map(|shift| shift.day).collect();
        let text = |day: &usize| self.clock.day_text(*day);
        let remedy = match days.first().zip(days.last()) {
            Some((first, last)) if first == last => format!("All begin on {}.", text(first)),
            Some((first, last)) => {
                format!("The first begins on {}, and the last on {}.", text(first), text(last))
            }
            None => "The plan has no work.".into(),
        };
        Err(format!("No shift begins on day {}. {remedy}", day + 1))
    }

    /// The day of something that ends then. What ends at midnight belongs to the day before.
    pub fn day_of_end(&self, time: Minutes) -> usize {
        self.clock.day_of((time - SECOND).max(0.0))
    }

    /// For all teams. A day on which nothing happens is left out.
    pub fn days(&self) -> Vec<DayTotals> {
        let mut days = BTreeMap::<usize, DayTotals>::new();
        for shifts in self.shifts.iter() {
            let of_step = |step: &Step| {
                let first = self.clock.day_of(step.from);
                (first..=self.day_of_end(step.to).max(first)).take(MOST_DAYS_PER_STEP)
            };
            let own: BTreeSet<_> =
                shifts.iter().flat_map(|it| &it.steps).flat_map(of_step).collect();
            own.into_iter().for_each(|day| days.entry(day).or_default().teams += 1);
        }
        let finishes = self.planned_spots().map(|spot| self.schedule.finish_of(spot));
        for Time(finish) in finishes.filter(|finish| finish.is_finite()) {
            days.entry(self.day_of_end(finish)).or_default().repairs += 1;
        }
        let curve = Curve::total(self.scenario, self.schedule);
        let mut out = curve.customers;
        let complete = |(day, totals): (usize, DayTotals)| {
            let customers_out = curve.out_at(self.clock.day_begins(day + 1) + SECOND / 2.0);
            let customers_back = std::mem::replace(&mut out, customers_out) - customers_out;
            DayTotals { day, customers_back, customers_out, ..totals }
        };
        days.into_iter().map(complete).collect()
    }

    /// Whether the plan is long enough for the pages to tell its days apart.
    pub fn has_several_days(&self) -> bool {
        let finish = self.schedule.score.finish;
        self.day_of_end(finish) > 0 && (self.has_several_shifts || finish > 1440.0)
    }
}
