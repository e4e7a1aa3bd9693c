//! Rules 6 to 8 for a team and a spot by number.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Problem, TeamData, TimedVisit};
use crate::model::{Minutes, Objective, Team};
use crate::rules::{self, Approach, Calendar, Commute, Shift, Time, Whereabouts, later};

/// In multiples of the last leaving time.
const LATE: f64 = 10.0;

/// The hours in which the fast paths count: everyone's if all teams pause together, else all day.
pub(super) fn common_calendar(shifts: &[Calendar], rests: bool) -> Calendar {
    let is_common = |first: &&Calendar| !rests && shifts.iter().all(|other| other == *first);
    shifts.first().filter(is_common).cloned().unwrap_or_default()
}

impl Problem {
    /// Whether teams keep their own hours, rest at their depots, or leave.
    pub fn has_shifts(&self) -> bool {
        self.is_on_the_clock() || self.teams.iter().any(|team| team.available_until.is_finite())
    }

    /// Whether the teams have breaks that [`Self::calendar`] does not hold.
    pub fn is_on_the_clock(&self) -> bool {
        self.teams.iter().any(|team| team.shifts != self.calendar)
    }

    /// For a team that is based at this depot.
    #[inline(always)]
    pub fn commute(&self, team: usize, depot: usize, spot: usize) -> Commute<'_> {
        let depot = self.depot_place(depot);
        let way_home = self.least_travel(spot, depot);
        Commute { shifts: &self.teams[team].shifts, depot, spot, way_home }
    }

    /// Before its first visit.
    pub fn first_whereabouts(&self, team: usize, depot: usize) -> Whereabouts {
        let (data, place) = (&self.teams[team], self.start_place(team, depot));
        let (free, shifts) = (data.available_from, &data.shifts);
        let shift =
            if data.origin.is_some() { shifts.shift_at(free) } else { shifts.shift_after(free) };
        Whereabouts { place, free, shift }
    }

    /// Rule 7 for a team's next visit. Work that is under way goes on without being asked.
    #[inline(always)]
    pub fn approach(
        &self,
        (team, commute): (usize, &Commute),
        from: Whereabouts,
        allowed: Time,
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
    ) -> Option<Approach> {
        let data = &self.teams[team];
        if data.is_at_work && data.fixed[0] == commute.spot {
            let spell = commute.spell(later(from.free, allowed), from.shift);
            return Some(Approach { home: None, depart: from.free, arrive: from.free, spell });
        }
        commute.approach(from, (allowed, self.least_stint(team, commute.spot)), arrival)
    }

    #[inline(always)]
    pub fn least_stint(&self, team: usize, spot: usize) -> Minutes {
        let min_stint = self.scenario.rules.min_stint;
        rules::least_stint(min_stint, self.spots[spot].work, self.teams[team].rate)
    }

    /// Whether a visit that starts in this shift is the one that the team had set off for. If the
    /// team has to turn home first, it is a new one.
    #[inline]
    pub fn goes_on_with(&self, team: usize, spot: usize, shift: impl FnOnce() -> Shift) -> bool {
        let first = || self.first_whereabouts(team, self.teams[team].depots[0]).shift;
        self.has_begun(team, spot) && (!self.rests || shift() == first())
    }

    /// Whether a team's first visit comes only after a rest at its depot.
    pub fn is_put_off(&self, team: usize, first: &TimedVisit) -> bool {
        let sets_off = self.teams[team].available_from.0;
        self.rests && (first.home_first.is_some() || first.leg.depart > sets_off)
    }

    /// What rule 5 counts for the team at this spot, besides what it is yet to do there.
    #[inline]
    pub fn worked_before(&self, team: usize, spot: usize) -> Minutes {
        if self.has_begun(team, spot) { self.teams[team].worked_before } else { 0.0 }
    }

    /// With one more team, last, that has every skill and comes long after the others have left.
    /// The goal is to leave it the fewest customers, and then the least work.
    pub fn with_late_team(&self) -> Self {
        let mut problem = Self { stability: None, ..self.clone() };
        let leaving = self.teams.iter().map(|team| team.available_until.0);
        let comes = LATE * leaving.filter(|time| time.is_finite()).fold(60.0, f64::max);
        let scenario = Arc::make_mut(&mut problem.scenario);
        scenario.teams.push(Team::new(Default::default(), None));
        let finish = (self.supply.customers() / self.spots.len() as f64).max(1.0);
        scenario.objective = Objective { customer_wait: 1.0, finish, ..Objective::default() };
        problem.barriers.of_team.push(None);
        problem.teams.push(TeamData {
            depots: (0..scenario.depots.len()).filter(|&it| scenario.depots[it].open).collect(),
            shifts: self.calendar.clone(),
            calendar: self.calendar.clone(),
            available_from: Time(comes),
            available_from_worked: self.calendar.worked(Time(comes)),
            available_until: Time::NEVER,
            rate: 1.0,
            skills: self
                .spots
                .iter()
                .filter_map(|spot| spot.skill)
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect(),
            ..TeamData::default()
        });
        problem
    }

    /// Rule 8: by how much a team that is through at this time is too late, if it is.
    #[inline(always)]
    pub fn overstay(&self, team: usize, end: Time) -> Option<Minutes> {
        rules::late_by(end.0, self.teams[team].available_until.0)
    }
}
