//! When a team can work at a spot, for putting planned visits off without simulating them.

use std::collections::HashMap;

use crate::model::{Minutes, PlannedRoute, Scenario, SpotId, Team, TeamId};
use crate::rules::{
    Calendar, Commute, Commuter, Member, Spell, TOLERANCE, Time, Whereabouts, finish_with_rests,
    least_stint, repair_finish,
};
use crate::travel::{Blockages, TravelTimes};

/// All teams' shifts and, if they rest at their depots, their ways there.
pub struct Roster<'a> {
    /// As they are, and as the followed plan took them to be.
    shifts: HashMap<&'a TeamId, (Calendar, Calendar)>,
    common: Calendar,
    ways: Option<Ways<'a>>,
    min_stint: Minutes,
}

struct Ways<'a> {
    places: HashMap<&'a str, usize>,
    travel: &'a TravelTimes,
    blockages: Option<Blockages>,
}

impl<'a> Roster<'a> {
    pub fn of(scenario: &'a Scenario, travel: &'a TravelTimes) -> Self {
        let of_team = |(team, planned): (&'a Team, Calendar)| {
            (&team.id, (planned.clone().without(&team.time_off), planned))
        };
        let ways = scenario.rules.rest_at_depot.then(|| {
            let spots = 0..scenario.spots.len();
            let blocking: Vec<_> = spots.filter(|&it| scenario.spots[it].blocks_road).collect();
            let places = scenario.places().map(|(id, _)| id).zip(0..).collect();
            Ways { places, travel, blockages: Blockages::new(travel, &blocking) }
        });
        Self {
            shifts: scenario
                .teams
                .iter()
                .zip(Calendar::before_time_off(scenario))
                .map(of_team)
                .collect(),
            common: Calendar::of(scenario),
            ways,
            min_stint: scenario.rules.min_stint,
        }
    }

    /// Whether some team has had time off that the followed plan does not know of.
    pub fn has_news(&self, now: Minutes) -> bool {
        self.shifts.values().any(|(shifts, planned)| differ(shifts, planned, (0.0, now)))
    }

    pub fn at(&self, route: &PlannedRoute, spot: &SpotId) -> Hours<'_> {
        let own = self.shifts.get(&route.team).map(|(shifts, planned)| (shifts, planned));
        let (shifts, planned) = own.unwrap_or((&self.common, &self.common));
        let ways = self.ways.as_ref().filter(|_| shifts.has_breaks()).map(|ways| {
            let place = |id: Option<&str>| ways.places.get(id?).copied();
            let (depot, spot) =
                (place(route.depot.as_ref().map(|id| id.as_str())), place(Some(spot.as_str())));
            [(depot, spot), (spot, depot)].map(|(from, to)| ways.least(from.zip(to)))
        });
        Hours { shifts, planned, ways, min_stint: self.min_stint }
    }
}

impl Ways<'_> {
    /// A road may have closed since it was driven, so a missing way takes no time.
    fn least(&self, ends: Option<(usize, usize)>) -> Minutes {
        let minutes = ends.map(|(from, to)| match &self.blockages {
            Some(blockages) => blockages.all_open(from, to),
            None => self.travel.direct(from, to),
        });
        minutes.filter(|minutes| minutes.is_finite()).unwrap_or(0.0)
    }
}

fn differ(one: &Calendar, other: &Calendar, (from, to): (Minutes, Minutes)) -> bool {
    (one.span(from, to) - other.span(from, to)).abs() > TOLERANCE
}

/// One team at one spot.
#[derive(Clone, Copy)]
pub struct Hours<'a> {
    pub shifts: &'a Calendar,
    planned: &'a Calendar,
    /// Out and home, if it rests at its depot.
    ways: Option<[Minutes; 2]>,
    min_stint: Minutes,
}

/// Places for the rules: each team of a crew gets these after those of the team before it.
const DEPOT: usize = 0;
const SPOT: usize = 1;
const ELSEWHERE: usize = 2;
const PLACES: usize = 3;

impl<'a> Hours<'a> {
    pub fn rests(&self) -> bool {
        self.ways.is_some()
    }

    pub fn as_planned(&self) -> Self {
        Self { shifts: self.planned, ..*self }
    }

    pub fn has_time_off(&self, from: Minutes, to: Minutes) -> bool {
        differ(self.shifts, self.planned, (from, to))
    }

    pub fn driven(&self, depart: Minutes, arrive: Minutes) -> Minutes {
        if self.rests() { (arrive - depart).max(0.0) } else { self.shifts.span(depart, arrive) }
    }

    pub fn arrival(&self, depart: Minutes, drive: Minutes) -> Minutes {
        if self.rests() { depart + drive } else { self.shifts.after(depart, drive) }
    }

    /// When a team that starts then sets off and arrives, if it rests after being `free`.
    pub fn after_a_rest(&self, free: Minutes, start: Minutes) -> Option<(Minutes, Minutes)> {
        let (Time(opens), [out, _]) = (self.shifts.shift_after(Time(start)).opens, self.ways?);
        (free < opens && opens <= start).then_some((opens, opens + out))
    }

    /// Rule 7 for a visit of so many minutes: when it sets off, arrives and starts.
    pub fn approach(
        &self,
        (depart, drive): (Minutes, Minutes),
        allowed: Minutes,
        length: Minutes,
    ) -> Option<[Minutes; 3]> {
        let (free, [out, _]) = (Time(depart), self.ways?);
        let shift = self.shifts.shift_after(free);
        let place = if shift.opens < free { ELSEWHERE } else { DEPOT };
        let arrival = &mut |from, to, depart: Time| match (from, to) {
            (DEPOT, _) => depart + out,
            (_, SPOT) => depart + drive,
            _ => depart,
        };
        let wanted = (Time(allowed), least_stint(self.min_stint, length, 1.0));
        let way = self.commute(0).approach(Whereabouts { place, free, shift }, wanted, arrival)?;
        Some([way.depart.0, way.arrive.0, way.spell.from.0])
    }

    /// The minutes of work from a start at the spot until a later time.
    pub fn worked(&self, start: Minutes, until: Minutes) -> Minutes {
        if !self.rests() {
            return self.shifts.span(start, until);
        }
        let arrival = &mut |from, _, depart| self.drive(from, depart);
        self.commute(0).stay(self.spell(start), Time(until), arrival, |_| ()).worked
    }

    /// The inverse of [`Self::worked`].
    pub fn after(&self, start: Minutes, minutes: Minutes) -> Minutes {
        match self.rests() {
            true => shared_finish(minutes, vec![(*self, start, 1.0)]),
            false => self.shifts.after(start, minutes),
        }
    }

    fn commute(&self, member: usize) -> Commute<'a> {
        let (first, [_, way_home]) = (PLACES * member, self.ways.unwrap_or_default());
        Commute { shifts: self.shifts, depot: first + DEPOT, spot: first + SPOT, way_home }
    }

    fn spell(&self, start: Minutes) -> Spell {
        self.commute(0).spell(Time(start), self.shifts.shift_at(Time(start)))
    }

    fn drive(&self, from: usize, depart: Time) -> Time {
        let [out, home] = self.ways.unwrap_or_default();
        depart + if from % PLACES == DEPOT { out } else { home }
    }
}

/// When teams with these starts and rates are through so much work, without those that would come
/// too late.
pub fn shared_finish(work: Minutes, mut teams: Vec<(Hours, Minutes, f64)>) -> Minutes {
    teams.sort_by(|a, b| a.1.total_cmp(&b.1));
    let rests = teams.iter().any(|team| team.0.rests());
    if !rests && teams.iter().all(|team| team.0.shifts == teams[0].0.shifts) {
        let calendar = teams[0].0.shifts;
        return crate::operation::shared_finish(
            calendar,
            work,
            teams.iter().map(|it| (it.1, it.2)),
        );
    }
    let finish_of =
        |crew: &[(Hours, Minutes, f64)]| {
            if !rests {
                let members = crew.iter().map(|&(hours, start, rate)| Member {
                    start: Time(start),
                    rate,
                    calendar: hours.shifts,
                });
                return repair_finish(work, members).0;
            }
            let commuters = crew.iter().enumerate().map(|(member, &(hours, start, rate))| {
                Commuter { commute: hours.commute(member), rate, spell: hours.spell(start) }
            });
            let arrival = &mut |from: usize, _, depart| crew[from / PLACES].0.drive(from, depart);
            finish_with_rests(work, &mut commuters.collect::<Vec<_>>(), arrival).0
        };
    let finish = (1..=teams.len()).map(|size| finish_of(&teams[..size])).reduce(f64::min);
    // Work that no shift has time for is only known not to be finished yet.
    finish.unwrap_or(0.0).min(1e9)
}
