//! The simulator's part for rule 7.
//!
//! Whether a team drives on or goes home first depends on repairs that may not be finished yet. So
//! its approach is worked out afresh whenever one of them is. Others see only its start, which
//! never moves into the past.

use std::cmp::Reverse;

use super::{Activity, Context, Due, Simulator, TeamState};
use crate::model::Minutes;
use crate::rules::{self, Absence, Approach, Commuter, Spell, Stay, Time, Way, Whereabouts, later};

#[derive(Clone, Copy, Default)]
pub struct RestState {
    /// To the spot that it is bound for or was last at.
    pub approach: Approach,
    /// Its last visit: the spot, its first spell there, and the finish.
    last: Option<(usize, Spell, Time)>,
    pub worked: Minutes,
}

impl Simulator {
    /// Rule 3 for one team, by what is open so far.
    fn arrivals(
        &self,
        context: &mut Context,
        team: usize,
        pace: f64,
    ) -> impl FnMut(usize, usize, Time) -> Time {
        move |from, to, depart| {
            let way = Way { pace, ..context.problem.way(team, (from, to), depart) };
            way.arrival(&mut context.finder, |spot| self.finished_at(spot))
        }
    }

    /// A team's time at a finished spot, by the roads that are open so far.
    pub fn stay(
        &self,
        context: &mut Context,
        team: usize,
        (spot, spell, finish): (usize, Spell, Time),
        note: impl FnMut(Absence),
    ) -> Stay {
        let commute = context.problem.commute(team, self.teams[team].depot, spot);
        commute.stay(spell, finish, &mut self.arrivals(context, team, 1.0), note)
    }

    /// Before the visit that a team is on its way to, or else after its last.
    pub fn whereabouts(&self, context: &mut Context, team: usize, depot: usize) -> Whereabouts {
        match self.rests[team].last {
            Some(last) => self.stay(context, team, last, |_| ()).after,
            None => context.problem.first_whereabouts(team, depot),
        }
    }

    fn approach(
        &self,
        context: &mut Context,
        (team, depot): (usize, usize),
        from: Whereabouts,
        spot: usize,
    ) -> Option<Approach> {
        let (problem, pace) = (context.problem, self.pace(context, team));
        let allowed = match self.spots[spot] {
            state if state.is_finished && context.sampled.is_some() => state.finish,
            _ => self.start_at(problem, team, spot, Time::START),
        };
        let commute = problem.commute(team, depot, spot);
        let mut at = |pace| {
            let arrival = &mut self.arrivals(context, team, pace);
            problem.approach((team, &commute), from, allowed, arrival)
        };
        // A replay's slow drive is that of one day, and does not put the spot out of reach.
        at(pace).or_else(|| (pace > 1.0).then(|| at(1.0))?)
    }

    /// When a free team would start and finish a spot by itself.
    pub fn alone(
        &self,
        context: &mut Context,
        (team, depot): (usize, usize),
        from: Whereabouts,
        spot: usize,
    ) -> Option<(Time, Time)> {
        let (problem, work) = (context.problem, context.work(spot));
        let Approach { spell, .. } = self.approach(context, (team, depot), from, spot)?;
        let (commute, rate) = (problem.commute(team, depot, spot), problem.teams[team].rate);
        let crew = &mut [Commuter { commute, rate, spell }];
        let finish = rules::finish_with_rests(work, crew, &mut self.arrivals(context, team, 1.0));
        finish.is_finite().then_some((spell.from, finish))
    }

    pub(super) fn plan_with_rests(&mut self, context: &mut Context, team: usize) {
        let TeamState { activity, depot, place, .. } = self.teams[team];
        let from = self.whereabouts(context, team, depot);
        if activity == Activity::GoingHome {
            let (pace, mut home) = (self.pace(context, team), None);
            if let Some(last) = self.rests[team].last.filter(|_| from.place == place) {
                self.stay(context, team, last, |absence| home = Some(absence.home));
            }
            let arrive = home.unwrap_or_else(|| {
                self.arrivals(context, team, pace)(from.place, place, from.free)
            });
            (self.teams[team].depart, self.teams[team].arrive) =
                (home.unwrap_or(from.free), arrive);
        } else if let Some(approach) = self.approach(context, (team, depot), from, place) {
            self.take_approach(team, approach);
        }
    }

    pub(super) fn take_approach(&mut self, team: usize, approach: Approach) {
        let (state, start) = (&mut self.teams[team], approach.spell.from);
        (state.depart, state.arrive) = (approach.depart, approach.arrive);
        self.rests[team].approach = approach;
        if std::mem::replace(&mut state.start, start) != start {
            self.agenda.push(Reverse((start.key(), Due::Start(team as u32))));
        }
    }

    pub(super) fn finish_with_rests(&self, context: &mut Context, spot: usize) -> Time {
        let (problem, work) = (context.problem, context.work(spot));
        let commuter = |team: usize| Commuter {
            commute: problem.commute(team, self.teams[team].depot, spot),
            rate: problem.teams[team].rate,
            spell: self.rests[team].approach.spell,
        };
        let mut crew: Vec<Commuter> = self.crew_at(spot).map(commuter).collect();
        // Ways are the same for all teams, since none pauses on the road.
        let finish = rules::finish_with_rests(work, &mut crew, &mut self.arrivals(context, 0, 1.0));
        later(finish, problem.earliest_finish)
    }

    pub(super) fn end_stay(&mut self, context: &mut Context, team: usize) {
        let last = (self.teams[team].place, self.rests[team].approach.spell, self.now);
        let Stay { worked, after, .. } = self.stay(context, team, last, |_| ());
        (self.rests[team].last, self.rests[team].worked) = (Some(last), worked);
        self.teams[team].free = later(after.free, self.now);
    }

    /// A road that opens may shorten any drive, to and from a repair under way too.
    pub(super) fn reroute_with_rests(&mut self, context: &mut Context) {
        for team in 0..self.teams.len() {
            match self.teams[team].activity {
                Activity::Coming | Activity::GoingHome => self.plan_with_rests(context, team),
                Activity::Working => self.plan_finish(context, self.teams[team].place),
                Activity::Free | Activity::Done => {}
            }
        }
    }
}
