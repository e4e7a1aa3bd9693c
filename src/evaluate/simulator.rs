//! Rules 2 to 7, played out event by event on the clock.
//!
//! The simulator holds no routes. Its caller sends each free team on, and steps to the next event.
//! Playback reads the next spot from a route, construction chooses it, and `exact` copies the
//! state to try every choice.

mod rests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::Minutes;
use crate::problem::Problem;
use crate::rules::{self, Approach, Member, Shift, Time, Way, later};
use crate::travel::WayFinder;
use rests::RestState;

/// Other times than the planned ones, for a replay.
pub struct SampledDurations {
    /// For each spot.
    pub works: Vec<Minutes>,
    /// For each team, a factor on each of its drives.
    pub drives: Vec<Vec<f64>>,
}

/// What all states of one simulation share.
pub struct Context<'a> {
    pub problem: &'a Problem,
    pub finder: WayFinder,
    pub sampled: Option<&'a SampledDurations>,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, finder: WayFinder::new(problem.travel.places()), sampled: None }
    }

    fn work(&self, spot: usize) -> Minutes {
        self.sampled.map_or(self.problem.spots[spot].work, |it| it.works[spot])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Started {
        team: usize,
    },
    /// The team was to start at a spot that is finished, and is free again.
    CameLate {
        team: usize,
    },
    /// The teams that worked there are free again.
    Finished {
        spot: usize,
    },
}

/// At equal times starts come first, so that a team can join at the last moment.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Due {
    Start(u32),
    Finish(u32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Activity {
    #[default]
    Free,
    /// Driving to a spot, or waiting there.
    Coming,
    Working,
    GoingHome,
    /// Its route has ended where it is.
    Done,
}

#[derive(Clone, Copy, Default)]
pub struct TeamState {
    pub activity: Activity,
    /// How many it has ended.
    pub visits: u32,
    pub depot: usize,
    pub from: usize,
    /// Where it is or is bound for. Like `depot`, it means nothing until the team is first sent.
    pub place: usize,
    /// From when it is or was last free.
    pub free: Time,
    pub depart: Time,
    /// By the ways that are open so far.
    pub arrive: Time,
    /// When rule 4 lets it start, by what is finished so far.
    pub start: Time,
    /// The team that was sent to the same spot before it.
    earlier: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct SpotState {
    /// When its arrows allow a start; never, while that is not known.
    pub ready: Time,
    /// When the teams that have started will be through.
    pub finish: Time,
    /// The sum of their rates.
    pub rate: f64,
    pub is_finished: bool,
    /// Whether rule 5 applies: not all of those teams had set off before a re-plan.
    is_judged: bool,
    /// Unfinished spots in its `after`.
    arrows_left: u32,
    /// The last team that was sent here.
    latest: Option<u32>,
}

#[derive(Clone, Default)]
pub struct Simulator {
    pub now: Time,
    pub teams: Vec<TeamState>,
    pub spots: Vec<SpotState>,
    /// For each team; empty unless they rest at their depots.
    pub rests: Vec<RestState>,
    /// For each area barrier, its unfinished spots and when it opened.
    barriers: Vec<(usize, Time)>,
    /// An entry whose time no longer matches the state is out of date, and is skipped.
    agenda: BinaryHeap<Reverse<(u64, Due)>>,
}

impl Simulator {
    /// With every team free.
    pub fn new(problem: &Problem) -> Self {
        let teams = problem.teams.iter().map(|team| TeamState {
            depot: team.depots.first().copied().unwrap_or_default(),
            free: team.available_from,
            ..TeamState::default()
        });
        let spots = problem.spots.iter().zip(&problem.arrows).map(|(spot, arrows)| SpotState {
            ready: rules::ready_time(spot.not_before, arrows, |_| Time::NEVER),
            finish: Time::NEVER,
            rate: 0.0,
            is_finished: false,
            is_judged: false,
            arrows_left: arrows.after.len() as u32,
            latest: None,
        });
        let barriers = problem.barriers.spots.iter().map(|spots| (spots.len(), Time::NEVER));
        let (teams, spots, barriers) = (teams.collect(), spots.collect(), barriers.collect());
        let rests = vec![RestState::default(); if problem.rests { problem.teams.len() } else { 0 }];
        Self { teams, spots, rests, barriers, ..Self::default() }
    }

    /// Unlike `clone`, it does not allocate.
    pub fn copy_from(&mut self, other: &Self) {
        self.now = other.now;
        self.teams.clone_from(&other.teams);
        self.spots.clone_from(&other.spots);
        self.rests.clone_from(&other.rests);
        self.barriers.clone_from(&other.barriers);
        self.agenda.clone_from(&other.agenda);
    }

    /// Never, if it is not finished yet.
    #[inline]
    pub fn finished_at(&self, spot: usize) -> Time {
        if self.spots[spot].is_finished { self.spots[spot].finish } else { Time::NEVER }
    }

    pub fn is_lifted(&self, barrier: usize) -> bool {
        self.barriers[barrier].0 == 0
    }

    /// Where a free team stands, given the depot that it is based at.
    #[inline]
    pub fn place_of(&self, problem: &Problem, team: usize, depot: usize) -> usize {
        match &self.teams[team] {
            TeamState { visits: 0, .. } => problem.start_place(team, depot),
            state => state.place,
        }
    }

    /// When the team could start at the spot if it arrived then, by what is finished so far.
    #[inline]
    pub fn start_at(&self, problem: &Problem, team: usize, spot: usize, arrive: Time) -> Time {
        let own_area = problem.barriers.before(team, spot).map(|own| self.barriers[own].1);
        rules::start_time(arrive, self.spots[spot].ready, own_area)
    }

    /// Sends a free team to a spot.
    pub fn send(&mut self, context: &mut Context, team: usize, depot: usize, spot: usize) {
        self.teams[team].earlier = self.spots[spot].latest.replace(team as u32);
        self.set_off(context, team, depot, (Activity::Coming, spot));
    }

    /// Ends a free team's route.
    pub fn dismiss(&mut self, context: &mut Context, team: usize, depot: usize) {
        let problem = context.problem;
        if problem.drives_home(team, self.teams[team].visits > 0) {
            self.set_off(context, team, depot, (Activity::GoingHome, problem.depot_place(depot)));
        } else {
            self.teams[team].activity = Activity::Done;
        }
    }

    /// Lets a team that has no way to its spot be there at once, which makes the plan invalid.
    pub fn skip_missing_way(&mut self, context: &mut Context, team: usize) {
        let TeamState { arrive, depart, depot, place, .. } = self.teams[team];
        if context.problem.rests {
            let from = self.whereabouts(context, team, depot);
            if self.alone(context, (team, depot), from, place).is_some() {
                return;
            }
            let shift = Shift { opens: depart, closes: Time::NEVER };
            let start = self.start_at(context.problem, team, place, depart);
            let spell = context.problem.commute(team, depot, place).spell(start, shift);
            self.take_approach(team, Approach { home: None, depart, arrive: depart, spell });
        } else if !arrive.is_finite() {
            self.teams[team].arrive = depart;
            self.plan_start(context, team);
        }
    }

    /// The next event; `None` if nothing more happens until a team is sent.
    pub fn step(&mut self, context: &mut Context) -> Option<Event> {
        loop {
            let Reverse((key, due)) = self.agenda.pop()?;
            let time = Time::from_key(key);
            match due {
                Due::Start(team) => {
                    let state = &self.teams[team as usize];
                    if state.activity == Activity::Coming && state.start == time {
                        self.now = time;
                        return Some(self.start(context, team as usize));
                    }
                }
                Due::Finish(spot) => {
                    let state = &self.spots[spot as usize];
                    if !state.is_finished && state.finish == time {
                        self.now = time;
                        self.finish(context, spot as usize);
                        return Some(Event::Finished { spot: spot as usize });
                    }
                }
            }
        }
    }

    /// For a team that has started at its place: the minutes that it saves there, if rule 5 asks
    /// for more. Each further team only lowers what it does, and raises what is asked of it.
    pub fn helps_too_little(&self, problem: &Problem, team: usize) -> Option<Minutes> {
        let (state, data) = (&self.teams[team], &problem.teams[team]);
        let spot = &self.spots[state.place];
        let others = spot.rate - data.rate;
        let stay = match self.rests.get(team) {
            Some(rest) => rest.worked + problem.worked_before(team, state.place),
            None => data.calendar.between(state.start, spot.finish),
        };
        // With other hours than the rest, a team can be there and never on shift.
        let is_off_shift = stay == 0.0
            && data.calendar != problem.calendar
            && problem.spots[state.place].work > 0.0;
        let is_enough = !is_off_shift
            && rules::helps_enough(problem.scenario.rules.min_help, stay, data.rate, others);
        (spot.is_judged && !is_enough).then(|| data.rate * stay / others)
    }

    /// Whether rule 5 is waived for the team at this spot. It may then even come after the finish.
    #[inline]
    pub fn is_excused(&self, problem: &Problem, team: usize, spot: usize) -> bool {
        self.is_under_way(problem, team, spot) && !self.spots[spot].is_judged
    }

    #[inline]
    fn is_under_way(&self, problem: &Problem, team: usize, spot: usize) -> bool {
        problem.goes_on_with(team, spot, || self.rests[team].approach.spell.shift)
    }

    fn set_off(&mut self, context: &mut Context, team: usize, depot: usize, to: (Activity, usize)) {
        let from = self.place_of(context.problem, team, depot);
        let state = &mut self.teams[team];
        ((state.activity, state.place), state.depart) = (to, state.free);
        (state.depot, state.from, state.arrive, state.start) =
            (depot, from, Time::NEVER, Time::NEVER);
        self.find_way(context, team);
    }

    fn pace(&self, context: &Context, team: usize) -> f64 {
        context.sampled.map_or(1.0, |it| it.drives[team][self.teams[team].visits as usize])
    }

    /// Takes the best way through what is open by now, if it beats the one in hand.
    fn find_way(&mut self, context: &mut Context, team: usize) {
        if context.problem.rests {
            return self.plan_with_rests(context, team);
        }
        let TeamState { from, place, depart, .. } = self.teams[team];
        let pace = self.pace(context, team);
        let way = Way { pace, ..context.problem.way(team, (from, place), depart) };
        let arrive = way.arrival(&mut context.finder, |spot| self.finished_at(spot));
        if arrive < self.teams[team].arrive {
            self.teams[team].arrive = arrive;
            self.plan_start(context, team);
        }
    }

    fn plan_start(&mut self, context: &mut Context, team: usize) {
        let TeamState { activity: Activity::Coming, place: spot, arrive, .. } = self.teams[team]
        else {
            return;
        };
        if context.problem.rests {
            return self.plan_with_rests(context, team);
        }
        let start = match self.spots[spot] {
            // In a replay a helper leaves a finished spot at once, whatever it was waiting for.
            SpotState { is_finished: true, finish, .. } if context.sampled.is_some() => {
                later(arrive, finish)
            }
            _ => self.start_at(context.problem, team, spot, arrive),
        };
        if start < self.teams[team].start {
            self.teams[team].start = start;
            self.agenda.push(Reverse((start.key(), Due::Start(team as u32))));
        }
    }

    /// The teams that were sent to a spot. The links hold until one of them is sent on.
    fn teams_at(&self, spot: usize) -> impl Iterator<Item = usize> + Clone {
        let earlier = |&team: &u32| self.teams[team as usize].earlier;
        std::iter::successors(self.spots[spot].latest, earlier).map(|team| team as usize)
    }

    fn for_teams_at(&mut self, spot: usize, mut change: impl FnMut(&mut Self, usize)) {
        let mut next = self.spots[spot].latest;
        while let Some(team) = next {
            next = self.teams[team as usize].earlier;
            change(self, team as usize);
        }
    }

    fn crew_at(&self, spot: usize) -> impl Iterator<Item = usize> + Clone {
        self.teams_at(spot).filter(|&team| self.teams[team].activity == Activity::Working)
    }

    fn release(&mut self, context: &mut Context, team: usize) {
        let state = &mut self.teams[team];
        (state.activity, state.free) = (Activity::Free, self.now);
        state.visits += 1;
        if context.problem.rests {
            self.end_stay(context, team);
        }
    }

    fn start(&mut self, context: &mut Context, team: usize) -> Event {
        let (problem, spot) = (context.problem, self.teams[team].place);
        if self.spots[spot].is_finished {
            self.release(context, team);
            return Event::CameLate { team };
        }
        self.teams[team].activity = Activity::Working;
        let is_new = !self.is_under_way(problem, team, spot);
        let state = &mut self.spots[spot];
        state.rate += problem.teams[team].rate;
        state.is_judged |= is_new;
        self.plan_finish(context, spot);
        Event::Started { team }
    }

    fn plan_finish(&mut self, context: &mut Context, spot: usize) {
        let problem = context.problem;
        let member = |team: usize| Member {
            start: self.teams[team].start,
            rate: problem.teams[team].rate,
            calendar: &problem.teams[team].calendar,
        };
        let finish = match problem.rests {
            true => self.finish_with_rests(context, spot),
            false => rules::repair_finish(context.work(spot), self.crew_at(spot).map(member)),
        };
        if std::mem::replace(&mut self.spots[spot].finish, finish) != finish && finish.is_finite() {
            self.agenda.push(Reverse((finish.key(), Due::Finish(spot as u32))));
        }
    }

    fn finish(&mut self, context: &mut Context, spot: usize) {
        self.spots[spot].is_finished = true;
        self.for_teams_at(spot, |simulator, team| match simulator.teams[team].activity {
            Activity::Working => simulator.release(context, team),
            _ => simulator.plan_start(context, team),
        });
        self.follow_arrows(context, spot);
        self.lift_barriers(context, spot);
        if context.problem.spots[spot].blocks_road {
            self.reroute_through(context, spot);
        }
    }

    fn follow_arrows(&mut self, context: &mut Context, spot: usize) {
        let problem = context.problem;
        problem.arrows[spot].before.iter().for_each(|&next| self.spots[next].arrows_left -= 1);
        for next in problem.arrows[spot].followers() {
            if self.spots[next].arrows_left == 0 && !self.spots[next].ready.is_finite() {
                let (not_before, arrows) = (problem.spots[next].not_before, &problem.arrows[next]);
                self.spots[next].ready =
                    rules::ready_time(not_before, arrows, |earlier| self.finished_at(earlier));
                self.for_teams_at(next, |simulator, team| simulator.plan_start(context, team));
            }
        }
    }

    fn lift_barriers(&mut self, context: &mut Context, spot: usize) {
        let barriers = &{ context.problem }.barriers;
        for &barrier in &barriers.held_by[spot] {
            self.barriers[barrier].0 -= 1;
            if self.barriers[barrier].0 == 0 {
                self.barriers[barrier].1 =
                    rules::area_finished(&barriers.spots[barrier], |own| self.finished_at(own));
                (0..self.teams.len()).for_each(|team| self.plan_start(context, team));
            }
        }
    }

    fn reroute_through(&mut self, context: &mut Context, spot: usize) {
        let Some(blockages) = &context.problem.blockages else { return };
        if context.problem.rests {
            return self.reroute_with_rests(context);
        }
        for team in 0..self.teams.len() {
            let TeamState { activity, place, arrive, .. } = self.teams[team];
            if matches!(activity, Activity::Coming | Activity::GoingHome)
                && self.now + self.pace(context, team) * blockages.all_open(spot, place) < arrive
            {
                self.find_way(context, team);
            }
        }
    }
}
