//! A team's journey, cut into its shifts.

use crate::evaluate::{Schedule, WorkSpell};
use crate::model::{Clock, Minutes};
use crate::problem::{Destination, Problem, Stage, TimedVisit};
use crate::rules::{Shift, TOLERANCE, Time};

/// Bounds the work for a drive of absurd length.
const MOST_SHIFTS_PER_DRIVE: usize = 400;

/// A shift in which a team drives or works. A team without daily hours has one for each day.
pub struct TeamShift<'a> {
    pub team: usize,
    /// Its place among the team's shifts, from 0.
    pub number: usize,
    pub shift: Shift,
    /// The day on which it opens, from 0.
    pub day: usize,
    /// Never empty.
    pub steps: Vec<Step<'a>>,
}

/// What falls into one shift of a drive and the work after it. Only a team that pauses where it is
/// has several steps for one stage.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub team: usize,
    pub stage: Stage<'a>,
    /// The stage's place in the journey.
    pub index: usize,
    /// The visit, with its number in the team's whole route, from 1.
    pub stop: Option<(usize, &'a TimedVisit)>,
    pub from: Minutes,
    pub to: Minutes,
    pub spell: Option<WorkSpell>,
}

impl Step<'_> {
    pub fn is_homeward(&self) -> bool {
        matches!(self.stage.stop, Destination::Rest | Destination::Home)
    }

    pub fn drives(&self) -> bool {
        self.from < self.stage.leg.arrive
    }

    /// Whether the drive is over by the end of the step.
    pub fn gets_there(&self) -> bool {
        self.stage.leg.arrive <= self.to + TOLERANCE
    }

    /// Whether the stage goes on in a later shift.
    pub fn is_cut_off(&self) -> bool {
        self.to < end_of(&self.stage) - TOLERANCE
    }
}

impl<'a> TeamShift<'a> {
    pub fn all_of(
        problem: &Problem,
        schedule: &'a Schedule,
        clock: &Clock,
        team: usize,
    ) -> Vec<Self> {
        let mut spells = schedule.spells(problem, team).into_iter().peekable();
        let (mut shifts, mut visits) = (Vec::<Self>::new(), 0);
        for (index, stage) in schedule.routes[team].journey(problem).enumerate() {
            visits += usize::from(matches!(stage.stop, Destination::Visit(_)));
            let stop = match stage.stop {
                Destination::Visit(visit) | Destination::Resume(visit) => Some((visits, visit)),
                Destination::Rest | Destination::Trip(_) | Destination::Home => None,
            };
            let (from, to) = (stage.leg.depart, end_of(&stage));
            let is_here = |spell: &WorkSpell| {
                stop.is_some() && spell.visit < visits && spell.to <= to + TOLERANCE
            };
            let own = std::iter::from_fn(|| spells.next_if(is_here)).collect();
            let whole = Step { team, stage, index, stop, from, to, spell: None };
            let current = shifts.last().map(|last| last.shift);
            let cut = if problem.rests { cut_at_depot } else { cut_in_place };
            for (shift, step) in cut(problem, whole, own, current) {
                Self::append(&mut shifts, clock, shift, step);
            }
        }
        shifts
    }

    fn append(shifts: &mut Vec<Self>, clock: &Clock, shift: Shift, step: Step<'a>) {
        let day = || clock.day_of(if shift.is_daily() { shift.opens.0 } else { step.from });
        let goes_on = |last: &Self| {
            shift.opens <= last.shift.opens
                && (shift.is_daily() || step.is_homeward() || day() <= last.day)
        };
        match shifts.last_mut().filter(|last| goes_on(last)) {
            Some(last) => last.steps.push(step),
            None => {
                let (team, number) = (step.team, shifts.len());
                shifts.push(Self { team, number, shift, day: day(), steps: vec![step] });
            }
        }
    }

    pub fn is_daily(&self) -> bool {
        self.shift.is_daily()
    }

    pub fn first(&self) -> &Step<'a> {
        &self.steps[0]
    }

    pub fn last(&self) -> &Step<'a> {
        &self.steps[self.steps.len() - 1]
    }

    /// Those of the shift, less the time before the team comes and after it leaves.
    pub fn hours(&self, problem: &Problem) -> [Minutes; 2] {
        let team = &problem.scenario.teams[self.team];
        if !self.is_daily() {
            return [self.first().from, self.last().to];
        }
        let opens = self.shift.opens.0.max(team.available_from.min(self.first().from));
        let leaves = team.available_until.filter(|&until| until > opens);
        [opens, self.shift.closes.0.min(leaves.unwrap_or(f64::INFINITY))]
    }
}

fn end_of(stage: &Stage) -> Minutes {
    match stage.stop {
        Destination::Trip(trip) => trip.finish,
        _ => stage.work.map_or(stage.leg.arrive, |(_, to)| to),
    }
}

/// A team that rests at its depot stays in one shift until it is back there, even if it runs late.
/// Only reports can keep it out until another one opens.
fn cut_at_depot<'a>(
    problem: &Problem,
    whole: Step<'a>,
    spells: Vec<WorkSpell>,
    current: Option<Shift>,
) -> Vec<(Shift, Step<'a>)> {
    let next = problem.teams[whole.team].shifts.shift_after(Time(whole.from + TOLERANCE));
    let is_out = whole.stage.from < problem.spots.len();
    let shift = current.filter(|_| is_out && next.opens.0 > whole.from - TOLERANCE).unwrap_or(next);
    let mut steps = vec![(shift, Step { spell: spells.first().copied(), ..whole })];
    for (earlier, &spell) in spells.iter().zip(spells.iter().skip(1)) {
        steps.last_mut().into_iter().for_each(|(_, step)| step.to = earlier.to);
        steps.push((spell.shift, Step { from: spell.from, spell: Some(spell), ..whole }));
    }
    steps
}

/// A shift that the team spends only waiting gets no step.
fn cut_in_place<'a>(
    problem: &Problem,
    whole: Step<'a>,
    spells: Vec<WorkSpell>,
    current: Option<Shift>,
) -> Vec<(Shift, Step<'a>)> {
    let (calendar, leg) = (&problem.teams[whole.team].shifts, whole.stage.leg);
    let later = || calendar.shifts_after(Time(leg.depart + TOLERANCE));
    let on_the_road = later().take_while(|it| it.opens.0.max(leg.depart) < leg.arrive - TOLERANCE);
    let mut parts: Vec<_> = on_the_road.take(MOST_SHIFTS_PER_DRIVE).map(|it| (it, None)).collect();
    for spell in spells {
        parts.pop_if(|last| last.0 == spell.shift);
        parts.push((spell.shift, Some(spell)));
    }
    if parts.is_empty() {
        parts.extend(current.or_else(|| later().next()).map(|shift| (shift, None)));
    }
    let step = |(shift, spell): (Shift, Option<WorkSpell>)| {
        let from = whole.from.max(shift.opens.0).min(whole.to);
        (shift, Step { from, to: whole.to.min(shift.closes.0).max(from), spell, ..whole })
    };
    parts.into_iter().map(step).collect()
}
