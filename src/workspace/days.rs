//! A plan's days, and the one that the map and the timeline show.

use super::{ShownPlan, Workspace};
use crate::evaluate::Schedule;
use crate::model::{Clock, Minutes};
use crate::problem::{Problem, Stage};
use crate::rules::{Calendar, TOLERANCE, Time};

/// A longer plan is shown only as a whole.
const MOST_DAYS: usize = 400;

/// Empty for a plan of one day.
#[derive(Default)]
pub struct Days {
    /// When each day begins, and the two after the last: its night shifts run into the next.
    pub midnights: Vec<Minutes>,
    /// For each day, from when its first shift opens to when its last closes.
    pub spans: Vec<(Minutes, Minutes)>,
}

/// The time that belongs to one day for one team. A shift belongs to the day on which it opens.
#[derive(Clone, Copy)]
pub struct TeamDay<'a> {
    shifts: &'a Calendar,
    from: Minutes,
    to: Minutes,
}

impl Days {
    pub(super) fn of(problem: &Problem, schedule: &Schedule, clock: &Clock) -> Self {
        let end_of = |team: usize| {
            let route = &schedule.routes[team];
            let end = route.home.as_ref().map(|leg| leg.arrive).or(route.last_finish())?;
            Some((&problem.teams[team].shifts, end - TOLERANCE))
        };
        let used: Vec<_> = problem.teams().filter_map(end_of).collect();
        let last = clock.day_of(used.iter().map(|team| team.1).fold(0.0, f64::max));
        if last >= MOST_DAYS {
            return Self::default();
        }
        let mut midnights: Vec<_> = (0..last + 3).map(|day| clock.day_begins(day)).collect();
        let span = |day: usize| {
            let own = used.iter().map(|&(shifts, end)| (TeamDay::of(shifts, &midnights, day), end));
            let hours = own.filter(|(own, end)| *end > own.from).filter_map(|it| it.0.hours());
            hours.reduce(|all, own| (all.0.min(own.0), all.1.max(own.1)))
        };
        let mut spans: Vec<_> = (0..=last).map(span).collect();
        while spans.pop_if(|span| span.is_none()).is_some() {}
        if spans.len() < 2 {
            return Self::default();
        }
        let or_all_day =
            |(span, day): (Option<_>, &[Minutes])| span.unwrap_or((day[0].max(0.0), day[1]));
        midnights.truncate(spans.len() + 2);
        let spans = spans.into_iter().zip(midnights.windows(2)).map(or_all_day).collect();
        Self { midnights, spans }
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    fn holds(&self, day: usize, moment: Minutes) -> bool {
        self.spans.get(day).is_some_and(|&(from, to)| (from..=to).contains(&moment))
    }
}

impl<'a> TeamDay<'a> {
    fn of(shifts: &'a Calendar, midnights: &[Minutes], day: usize) -> Self {
        let begins = |day: usize| {
            let midnight = midnights[day];
            let shift = shifts.shift_after(Time(midnight));
            // A longer shift is parted at midnight.
            let runs_on = shift.opens.0 < midnight && shift.is_daily();
            if runs_on { shift.closes.0 } else { midnight.max(0.0) }
        };
        Self { shifts, from: begins(day), to: begins(day + 1) }
    }

    /// From when its first shift opens to when its last closes.
    fn hours(&self) -> Option<(Minutes, Minutes)> {
        let shifts = self.shifts.shifts_after(Time(self.from));
        let mut own = shifts.take_while(|shift| shift.opens.0 < self.to);
        let first = own.next()?;
        Some((first.opens.0.max(self.from), own.last().unwrap_or(first).closes.0.min(self.to)))
    }

    /// Whether any of a spell of work falls to a later day.
    pub fn is_over_before(&self, from: Minutes, to: Minutes) -> bool {
        from >= self.to || self.shifts.span(self.to, to) > TOLERANCE
    }

    /// Whether any of a drive or of a spell of work falls to this day.
    pub fn holds(&self, from: Minutes, to: Minutes) -> bool {
        let is_worked = |from, to| self.shifts.span(from, to) > TOLERANCE;
        (from < self.to && to >= self.from)
            && match is_worked(from, to) {
                true => is_worked(from.max(self.from), to.min(self.to)),
                false => from >= self.from,
            }
    }
}

impl ShownPlan {
    /// `day` must be one of its days.
    pub fn team_day(&self, team: usize, day: usize) -> TeamDay<'_> {
        TeamDay::of(&self.problem.teams[team].shifts, &self.days.midnights, day)
    }

    /// A test for the team's drives and spells, from and to. With no day, all pass.
    pub fn falls_on(
        &self,
        team: usize,
        day: Option<usize>,
    ) -> impl Fn(Minutes, Minutes) -> bool + use<'_> {
        let own = day.map(|day| self.team_day(team, day));
        move |from, to| own.is_none_or(|own| own.holds(from, to))
    }

    /// The stages of a team's journey whose drives fall to a day, each with its number.
    pub fn stages_on(
        &self,
        team: usize,
        day: Option<usize>,
    ) -> impl Iterator<Item = (usize, Stage<'_>)> {
        let falls_on = self.falls_on(team, day);
        self.journey(team).enumerate().filter(move |(_, it)| falls_on(it.leg.depart, it.leg.arrive))
    }

    /// What the time cursor runs through: a day, or else the whole plan.
    pub fn period(&self, day: Option<usize>) -> (Minutes, Minutes) {
        let (from, to) = day.map_or((0.0, self.end()), |day| self.days.spans[day]);
        (from, to.min(self.end()).max(from))
    }

    /// An operation's now, unless it lies outside the day.
    pub fn now_within(&self, day: Option<usize>) -> Option<Minutes> {
        self.problem.now().filter(|&now| day.is_none_or(|day| self.days.holds(day, now)))
    }
}

impl Workspace {
    pub fn day_count(&self) -> usize {
        self.shown().plan().map_or(0, |plan| plan.days.count())
    }

    /// The day that is shown by itself. A new plan may be too short for the one that was chosen.
    pub fn day(&self) -> Option<usize> {
        self.chosen_day.filter(|&day| day < self.day_count())
    }

    /// With none, all days are shown.
    pub fn show_day(&mut self, day: Option<usize>) {
        self.chosen_day = day;
        self.cursor = self.cursor.filter(|&moment| self.shows_moment(moment));
    }

    pub fn move_cursor(&mut self, cursor: Option<Minutes>) {
        self.cursor = cursor;
        cursor.into_iter().for_each(|moment| self.turn_to(moment));
    }

    /// If another day is shown, the moment's own takes its place.
    pub fn turn_to(&mut self, moment: Minutes) {
        let days = self.shown().plan().filter(|_| !self.shows_moment(moment)).map(|it| &it.days);
        if let Some(days) = days {
            self.show_day((0..days.count()).rfind(|&day| days.holds(day, moment)));
        }
    }

    fn shows_moment(&self, moment: Minutes) -> bool {
        let shown = self.shown().plan().zip(self.day());
        shown.is_none_or(|(plan, day)| plan.days.holds(day, moment))
    }
}

#[cfg(test)]
pub mod tests;
