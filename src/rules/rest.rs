//! Rule 7: a team spends the time between its shifts at its depot.
//!
//! Every function takes `arrival`, which gives rule 3 on the clock for a drive from one place to
//! another. A team without breaks has one endless shift, and never goes home.

use super::repair::finish_by_stretches;
use super::{Calendar, Shift, TOLERANCE, Time, later, sooner};
use crate::model::Minutes;

/// A spot that fits into none of so many whole shifts in a row fits into none at all. Time off
/// shortens only a few.
const MOST_VAIN_SHIFTS: usize = 16;

/// What a team must be able to work at a spot to set off for it.
#[inline(always)]
pub fn least_stint(min_stint: Minutes, work: Minutes, rate: f64) -> Minutes {
    sooner(min_stint, work / rate)
}

/// Whether a team that starts then gets through its stint by its last moment.
#[inline(always)]
pub fn has_time(start: Time, stint: Minutes, last_moment: Time) -> bool {
    start + stint <= last_moment + TOLERANCE
}

/// A team between two visits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Whereabouts {
    pub place: usize,
    pub free: Time,
    /// The one that it is in or waits for. Away from its depot it may be over.
    pub shift: Shift,
}

/// How a team first gets to a spot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Approach {
    /// When it is at its depot, if it has to go there first.
    pub home: Option<Time>,
    pub depart: Time,
    pub arrive: Time,
    pub spell: Spell,
}

impl Approach {
    #[inline(always)]
    pub fn driven(&self, from: Whereabouts) -> Minutes {
        self.home.map_or(0.0, |home| home - from.free) + (self.arrive - self.depart)
    }
}

/// A visit that no other team shares. The team is free at the finish.
#[derive(Clone, Copy, Debug)]
pub struct Solo {
    pub start: Time,
    pub after: Whereabouts,
    pub driven: Minutes,
}

/// The time that a team has at a spot in one shift, which may be none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spell {
    pub from: Time,
    pub to: Time,
    pub shift: Shift,
}

/// Leaving an unfinished repair for the depot.
#[derive(Clone, Copy, Debug)]
pub struct Absence {
    pub leave: Time,
    pub home: Time,
    /// When it sets off again and when it is back; `None` if the spot is finished by then.
    pub back: Option<(Time, Time)>,
}

/// A team's whole time at a spot.
#[derive(Clone, Copy, Debug)]
pub struct Stay {
    pub worked: Minutes,
    /// Home and back, after it first started.
    pub driven: Minutes,
    pub after: Whereabouts,
}

/// One team's shifts at one spot.
#[derive(Clone, Copy, Debug)]
pub struct Commute<'a> {
    pub shifts: &'a Calendar,
    /// Places.
    pub depot: usize,
    pub spot: usize,
    /// With every road open.
    pub way_home: Minutes,
}

impl Commute<'_> {
    #[inline(always)]
    pub fn last_moment(&self, shift: Shift) -> Time {
        if shift.closes.is_finite() { shift.closes + -self.way_home } else { Time::NEVER }
    }

    #[inline(always)]
    pub fn spell(&self, from: Time, shift: Shift) -> Spell {
        Spell { from, to: later(from, self.last_moment(shift)), shift }
    }

    /// `allowed` is when rule 4 lets it start. `None` if no shift has time for the `stint`.
    #[inline(always)]
    pub fn approach(
        &self,
        team: Whereabouts,
        (allowed, stint): (Time, Minutes),
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
    ) -> Option<Approach> {
        let depart = later(team.free, team.shift.opens);
        let arrive = arrival(team.place, self.spot, depart);
        let start = later(arrive, allowed);
        if has_time(start, stint, self.last_moment(team.shift)) {
            let spell = self.spell(start, team.shift);
            return start.is_finite().then_some(Approach { home: None, depart, arrive, spell });
        }
        self.approach_in_later_shift(team, (allowed, stint), arrival)
    }

    fn approach_in_later_shift(
        &self,
        team: Whereabouts,
        (allowed, stint): (Time, Minutes),
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
    ) -> Option<Approach> {
        let home = (team.place != self.depot).then(|| arrival(team.place, self.depot, team.free));
        let free = home.unwrap_or(team.free);
        let (mut closed, mut start) = (later(team.shift.closes, free), allowed);
        for _ in 0..MOST_VAIN_SHIFTS {
            // Setting off later never starts sooner, so shifts that close before that are passed.
            let after =
                Some(later(closed, start + -2.0 * TOLERANCE)).filter(|it| it.is_finite())?;
            let shift = self.shifts.shift_after(after);
            let depart = later(free, shift.opens);
            let arrive = arrival(self.depot, self.spot, depart);
            (closed, start) = (shift.closes, later(arrive, allowed));
            if start.is_finite() && has_time(start, stint, self.last_moment(shift)) {
                return Some(Approach { home, depart, arrive, spell: self.spell(start, shift) });
            }
        }
        None
    }

    /// [`Self::approach`], [`finish_with_rests`] and [`Self::stay`] in one, for a team that does so
    /// many `minutes` of work alone. `drive` is the direct one from where it is.
    #[inline(always)]
    pub fn solo(
        &self,
        (team, drive): (Whereabouts, Minutes),
        (allowed, stint): (Time, Minutes),
        minutes: Minutes,
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
    ) -> Option<Solo> {
        let start = later(later(team.free, team.shift.opens) + drive, allowed);
        if has_time(start, minutes, self.last_moment(team.shift)) {
            let after = Whereabouts { place: self.spot, free: start + minutes, shift: team.shift };
            return Some(Solo { start, after, driven: drive });
        }
        // Most others begin in this shift and end in the next.
        let first = self.spell(start, team.shift);
        if has_time(start, stint, self.last_moment(team.shift)) {
            let (left, (home, again, next)) =
                (minutes - (first.to - start), self.resume(first, arrival));
            if has_time(next.from, left, next.to) {
                let after =
                    Whereabouts { place: self.spot, free: next.from + left, shift: next.shift };
                let driven = drive + (home - first.to) + (next.from - again);
                return Some(Solo { start, after, driven });
            }
        }
        self.solo_over_shifts(team, (allowed, stint), minutes, arrival)
    }

    #[inline(never)]
    fn solo_over_shifts(
        &self,
        team: Whereabouts,
        wanted: (Time, Minutes),
        mut minutes: Minutes,
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
    ) -> Option<Solo> {
        let way = self.approach(team, wanted, arrival)?;
        let (mut spell, mut driven) = (way.spell, way.driven(team));
        for _ in 0..MOST_VAIN_SHIFTS {
            if has_time(spell.from, minutes, spell.to) {
                let free = spell.from + minutes;
                let after = Whereabouts { place: self.spot, free, shift: spell.shift };
                return Some(Solo { start: way.spell.from, after, driven });
            }
            let (home, again, next) = self.resume(spell, arrival);
            minutes -= spell.to - spell.from;
            (driven, spell) = (driven + (home - spell.to) + (next.from - again), next);
        }
        let crew = &mut [Commuter { commute: *self, rate: 1.0, spell }];
        let finish =
            Some(finish_over_shifts(minutes, crew, arrival)).filter(|it| it.is_finite())?;
        let stay = self.stay(spell, finish, arrival, |_| ());
        Some(Solo { start: way.spell.from, after: stay.after, driven: driven + stay.driven })
    }

    /// After a spell: when the team is home, when it sets off again, and its next spell.
    #[inline(always)]
    fn resume(
        &self,
        spell: Spell,
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
    ) -> (Time, Time, Spell) {
        let home = arrival(self.spot, self.depot, spell.to);
        let shift = self.shifts.shift_after(later(spell.shift.closes, home));
        let again = later(shift.opens, home);
        let back = if again.is_finite() { arrival(self.depot, self.spot, again) } else { again };
        (home, again, self.spell(back, shift))
    }

    /// From the team's first spell until the spot is finished, which it must be.
    #[inline(always)]
    pub fn stay(
        &self,
        mut spell: Spell,
        finish: Time,
        arrival: &mut impl FnMut(usize, usize, Time) -> Time,
        mut note: impl FnMut(Absence),
    ) -> Stay {
        let (mut worked, mut driven) = (0.0, 0.0);
        while finish > spell.to + TOLERANCE {
            let (leave, (home, again, next)) = (spell.to, self.resume(spell, arrival));
            (worked, driven) = (worked + (leave - spell.from), driven + (home - leave));
            if finish <= again + TOLERANCE {
                note(Absence { leave, home, back: None });
                let free = later(finish, home);
                let after = Whereabouts { place: self.depot, free, shift: next.shift };
                return Stay { worked, driven, after };
            }
            note(Absence { leave, home, back: Some((again, next.from)) });
            (spell, driven) = (next, driven + (next.from - again));
        }
        let free = later(finish, spell.from);
        let after = Whereabouts { place: self.spot, free, shift: spell.shift };
        Stay { worked: worked + later(finish - spell.from, 0.0), driven, after }
    }
}

/// A team at a repair, with its first spell there.
#[derive(Clone, Copy, Debug)]
pub struct Commuter<'a> {
    pub commute: Commute<'a>,
    pub rate: f64,
    pub spell: Spell,
}

/// Rule 5 for teams that come and go: when the work is done. It moves their spells on.
#[inline]
pub fn finish_with_rests(
    work: Minutes,
    crew: &mut [Commuter],
    arrival: &mut impl FnMut(usize, usize, Time) -> Time,
) -> Time {
    match *crew {
        [Commuter { rate, spell, .. }] if has_time(spell.from, work / rate, spell.to) => {
            sooner(spell.from + work / rate, spell.to)
        }
        _ => finish_over_shifts(work, crew, arrival),
    }
}

fn finish_over_shifts(
    work: Minutes,
    crew: &mut [Commuter],
    arrival: &mut impl FnMut(usize, usize, Time) -> Time,
) -> Time {
    let starts = || crew.iter().map(|member| member.spell.from);
    let (first, last) = (starts().fold(Time::NEVER, sooner), starts().fold(Time::START, later));
    if work == 0.0 {
        return last;
    }
    let finish = finish_by_stretches(work, first, |now| {
        let (mut rate, mut next) = (0.0, Time::NEVER);
        for member in crew.iter_mut() {
            let mut vain_shifts = 0;
            while member.spell.to <= later(now, member.spell.from) && member.spell.to.is_finite() {
                member.spell = member.commute.resume(member.spell, arrival).2;
                vain_shifts += 1;
                if vain_shifts > MOST_VAIN_SHIFTS {
                    (member.spell.from, member.spell.to) = (Time::NEVER, Time::NEVER);
                }
            }
            let Spell { from, to, .. } = member.spell;
            rate += if from <= now { member.rate } else { 0.0 };
            next = sooner(next, if from <= now { to } else { from });
        }
        (rate, next)
    });
    later(finish, last)
}
