//! What a team of the plan on screen does when, and when it does nothing.

use super::ShownPlan;
use crate::evaluate::WorkSpell;
use crate::model::Minutes;
use crate::problem::{Destination, Feature, Leg, Stage, Wait};
use crate::rules::{Calendar, Shift, TOLERANCE, Time};

/// Over more time than this, breaks are too thin to draw.
const LONGEST_SPAN_WITH_BREAKS: Minutes = 400.0 * 1440.0;
/// Ages later, a calendar would have to count its way there day by day.
const LATEST_BREAK: Minutes = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    Driving,
    /// To the depot for its rest, or from there back to a repair that it left open.
    Commuting,
    /// At this spot, which blocks the road.
    HeldUp(usize),
    Waiting(Wait),
    /// On the visit with this number in its route.
    Working(usize),
    /// Work at a spot that the team then gave up.
    Unfinished,
}

/// A stretch of a team's time with one activity. If the team pauses where it is, breaks may fall
/// inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stint {
    pub activity: Activity,
    pub from: Minutes,
    pub to: Minutes,
    /// The spot that the team is at or bound for; `None` on the way home.
    pub spot: Option<usize>,
}

/// Why a team does not work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OffDuty {
    Rest,
    TimeOff,
    NotYetThere,
    Gone,
}

/// What a team does in one shift.
#[derive(Debug)]
pub struct WorkedShift<'a> {
    pub shift: Shift,
    /// When it first sets off from its depot.
    pub leaves: Option<Minutes>,
    pub spells: Vec<WorkSpell>,
    /// The drive to the depot that ends it.
    pub home: Option<&'a Leg>,
}

impl Stint {
    pub fn is_work(&self) -> bool {
        matches!(self.activity, Activity::Working(_))
    }
}

impl ShownPlan {
    /// All that a team does, in order.
    pub fn stints(&self, team: usize) -> Vec<Stint> {
        let mut stints = Vec::with_capacity(self.schedule.routes[team].visits.len() * 2 + 1);
        let mut visits = 0;
        for Stage { to, leg, stop, work, .. } in self.journey(team) {
            let spot = Some(to).filter(|&place| place < self.problem.spots.len());
            let commutes = matches!(stop, Destination::Resume(_)) || spot.is_none();
            let drive = match commutes && self.problem.rests {
                true => Activity::Commuting,
                false => Activity::Driving,
            };
            push_drive(&mut stints, leg, drive, spot);
            let (wait, start, work) = match stop {
                Destination::Visit(visit) => {
                    visits += 1;
                    (visit.wait, visit.start, work.map(|it| (Activity::Working(visits - 1), it.1)))
                }
                Destination::Resume(_) => {
                    // Others may finish the repair while the team is on its way back.
                    let work = work.filter(|(from, to)| to > from);
                    (None, leg.arrive, work.map(|it| (Activity::Working(visits - 1), it.1)))
                }
                Destination::Trip(trip) => (
                    (trip.start > leg.arrive).then_some(Wait::AsItWent),
                    trip.start,
                    work.map(|it| (Activity::Unfinished, it.1)),
                ),
                Destination::Rest | Destination::Home => continue,
            };
            let stint = |activity, from, to| Stint { activity, from, to, spot };
            stints.extend(wait.map(|wait| stint(Activity::Waiting(wait), leg.arrive, start)));
            stints.extend(work.map(|(activity, finish)| stint(activity, start, finish)));
        }
        stints
    }

    /// What overlaps a span of time, uncut. Where two overlap, the later in the list counts.
    pub fn off_duty(
        &self,
        team: usize,
        (from, to): (Minutes, Minutes),
    ) -> Vec<(OffDuty, Minutes, Minutes)> {
        let data = &self.problem.teams[team];
        let rests = breaks(&data.shifts, (from, to)).into_iter();
        let time_off = self.scenario().teams[team].time_off.iter();
        let absences = [
            (OffDuty::NotYetThere, 0.0, data.available_from.0),
            (OffDuty::Gone, data.available_until.0, f64::INFINITY),
        ];
        let whole = |(begins, ends): (Minutes, Minutes)| {
            let ended = data.shifts.end(data.shifts.worked(Time(begins)));
            (OffDuty::Rest, ended.0.min(begins), data.shifts.next_working(Time(begins)).0.max(ends))
        };
        (rests.map(whole))
            .chain(time_off.map(|off| (OffDuty::TimeOff, off.from, off.to)))
            .chain(absences)
            .filter(|&(_, begins, ends)| begins < ends && begins < to && ends > from)
            .collect()
    }

    pub fn is_resting(&self, team: usize, moment: Minutes) -> bool {
        self.problem.teams[team].shifts.shift_after(Time(moment)).opens.0 > moment
    }

    pub fn is_manned(&self, spot: usize, moment: Minutes) -> bool {
        self.spells[spot].iter().any(|(_, spell)| (spell.from..=spell.to).contains(&moment))
    }

    /// Whether any team has breaks.
    pub fn has_rests(&self) -> bool {
        self.problem.has(Feature::WorkingHours)
    }

    /// In order of time.
    pub fn spells_of(&self, team: usize) -> impl Iterator<Item = &WorkSpell> {
        let visits = self.schedule.routes[team].visits.iter();
        let all = visits.flat_map(|visit| &self.spells[visit.spot]);
        all.filter(move |(own, _)| *own == team).map(|(_, spell)| spell)
    }

    /// The shifts in which a team works or sets off, in order.
    pub fn worked_shifts(&self, team: usize) -> Vec<WorkedShift<'_>> {
        let (data, spots) = (&self.problem.teams[team], self.problem.spots.len());
        let outward = self.journey(team).filter(|stage| stage.from >= spots && stage.to < spots);
        let departures = outward.map(|stage| {
            let leaves = data.calendar.next_working(Time(stage.leg.depart));
            (data.shifts.shift_after(leaves), Some(leaves.0), None)
        });
        let spells = self.spells_of(team).map(|spell| (spell.shift, None, Some(*spell)));
        let mut events: Vec<_> = departures.chain(spells).collect();
        events.sort_by(|a, b| a.0.opens.total_cmp(&b.0.opens));
        let of_shift = |events: &[(Shift, Option<Minutes>, Option<WorkSpell>)]| WorkedShift {
            shift: events[0].0,
            leaves: events[0].1,
            spells: events.iter().filter_map(|event| event.2).collect(),
            home: None,
        };
        let mut shifts: Vec<_> = events.chunk_by(|a, b| a.0 == b.0).map(of_shift).collect();
        for Stage { leg, .. } in self.journey(team).filter(|stage| stage.to >= spots) {
            let begun = shifts.partition_point(|worked| worked.shift.opens.0 < leg.depart);
            let is_through = |worked: &&mut WorkedShift| {
                worked.spells.last().is_none_or(|last| last.to <= leg.depart + TOLERANCE)
            };
            if let Some(worked) = shifts.get_mut(begun.saturating_sub(1)).filter(is_through) {
                worked.home = Some(leg);
            }
        }
        shifts
    }
}

/// The breaks that overlap a span of time, cut to it.
pub fn breaks(calendar: &Calendar, (from, to): (Minutes, Minutes)) -> Vec<(Minutes, Minutes)> {
    match to - from <= LONGEST_SPAN_WITH_BREAKS && to <= LATEST_BREAK {
        true => calendar.breaks(from, to).collect(),
        false => Vec::new(),
    }
}

fn push_drive(stints: &mut Vec<Stint>, leg: &Leg, drive: Activity, spot: Option<usize>) {
    let mut push = |activity, from, to| {
        if to > from {
            stints.push(Stint { activity, from, to, spot });
        }
    };
    let mut moving_since = leg.depart;
    for passage in &leg.via {
        if passage.passed > passage.reached {
            push(drive, moving_since, passage.reached);
            push(Activity::HeldUp(passage.spot), passage.reached, passage.passed);
            moving_since = passage.passed;
        }
    }
    push(drive, moving_since, leg.arrive);
}
