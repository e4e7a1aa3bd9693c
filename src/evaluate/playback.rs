//! Plays given routes in the simulator, and records what happens.

use super::simulator::{Activity, Context, Event, SampledDurations, Simulator, TeamState};
use super::{BrokenRule, Repair, Schedule};
use crate::problem::{Leg, Problem, Route, TimedRoute, TimedVisit};
use crate::rules::{Absence, Approach, Time, sooner};

/// The schedule without its reasons for waiting and its ways through blockages.
pub fn run(problem: &Problem, routes: &[Route], sampled: Option<&SampledDurations>) -> Schedule {
    let timed = |route: &Route| TimedRoute {
        depot: route.depot,
        visits: Vec::with_capacity(route.spots.len()),
        ..TimedRoute::default()
    };
    let mut playback = Playback {
        context: Context { sampled, ..Context::new(problem) },
        simulator: Simulator::new(problem),
        routes,
        timed: routes.iter().map(timed).collect(),
        crews: vec![Vec::new(); problem.spots.len()],
        starts: vec![Time::NEVER; problem.spots.len()],
        approaches: vec![Vec::new(); if problem.rests { routes.len() } else { 0 }],
        broken: Vec::new(),
    };
    (0..routes.len()).for_each(|team| playback.send_on(team));
    while let Some(event) = playback.simulator.step(&mut playback.context) {
        playback.record(event);
    }
    playback.into_schedule()
}

struct Playback<'a> {
    context: Context<'a>,
    simulator: Simulator,
    routes: &'a [Route],
    timed: Vec<TimedRoute>,
    /// For each spot, its teams in the order in which they start, and the first start.
    crews: Vec<Vec<usize>>,
    starts: Vec<Time>,
    /// For each visit of each team that rests at its depot.
    approaches: Vec<Vec<Approach>>,
    broken: Vec<BrokenRule>,
}

impl Playback<'_> {
    fn send_on(&mut self, team: usize) {
        let Route { depot, spots } = &self.routes[team];
        match spots.get(self.timed[team].visits.len()) {
            Some(&spot) => self.simulator.send(&mut self.context, team, *depot, spot),
            None => self.simulator.dismiss(&mut self.context, team, *depot),
        }
    }

    fn record(&mut self, event: Event) {
        let problem = self.context.problem;
        match event {
            Event::Started { team } => self.crews[self.simulator.teams[team].place].push(team),
            Event::CameLate { team } => {
                let spot = self.simulator.teams[team].place;
                // A second visit is named as that.
                if !self.crews[spot].contains(&team)
                    && !self.simulator.is_excused(problem, team, spot)
                {
                    self.broken.push(BrokenRule::HelpsTooLittle { team, spot, saves: 0.0 });
                }
                self.end_visit(team);
            }
            Event::Finished { spot } => {
                for member in 0..self.crews[spot].len() {
                    let team = self.crews[spot][member];
                    if let Some(saves) = self.simulator.helps_too_little(problem, team) {
                        self.broken.push(BrokenRule::HelpsTooLittle { team, spot, saves });
                    }
                    self.starts[spot] = sooner(self.starts[spot], self.end_visit(team));
                }
            }
        }
    }

    /// Returns when the team started.
    fn end_visit(&mut self, team: usize) -> Time {
        let (data, finish) = (&self.context.problem.teams[team], self.simulator.now);
        let TeamState { place: spot, depart, arrive, start, .. } = self.simulator.teams[team];
        let visits = &mut self.timed[team].visits;
        let start = sooner(data.calendar.next_working(start), finish);
        visits.push(TimedVisit::new(spot, Leg::new(depart.0, arrive.0), start.0, finish.0));
        if let Some(rest) = self.simulator.rests.get(team) {
            self.approaches[team].push(rest.approach);
        }
        self.send_on(team);
        start
    }

    /// Only at the end is it known by which roads a team that rests gets home and back.
    fn add_rests(&mut self) {
        for (team, approaches) in self.approaches.iter().enumerate() {
            let mut free = self.context.problem.teams[team].available_from;
            for (visit, approach) in self.timed[team].visits.iter_mut().zip(approaches) {
                visit.home_first = approach.home.map(|home| Leg::new(free.0, home.0));
                let stay = (visit.spot, approach.spell, Time(visit.finish));
                let note = |absence: Absence| visit.rests.push(absence.into());
                free = self.simulator.stay(&mut self.context, team, stay, note).after.free;
            }
        }
    }

    fn into_schedule(mut self) -> Schedule {
        let problem = self.context.problem;
        self.add_rests();
        for (team, state) in self.simulator.teams.iter().enumerate() {
            let TeamState { place: spot, depart: Time(depart), arrive: Time(arrive), .. } = *state;
            match (state.activity, arrive.is_finite()) {
                (Activity::GoingHome, true) => {
                    self.timed[team].home = Some(Leg::new(depart, arrive));
                }
                (Activity::GoingHome, false) => {
                    self.broken.push(BrokenRule::NoWay { team, spot: None });
                }
                (Activity::Coming, _) if problem.rests => {
                    let allowed = self.simulator.start_at(problem, team, spot, Time::START);
                    self.broken.push(match allowed.is_finite() {
                        true => BrokenRule::NoShift { team, spot },
                        false => BrokenRule::WaitsForever { team, spot },
                    });
                }
                (Activity::Working, _) => self.broken.push(BrokenRule::NoShift { team, spot }),
                (Activity::Coming, true) => {
                    self.broken.push(BrokenRule::WaitsForever { team, spot });
                }
                (Activity::Coming, false) => {
                    self.broken.push(BrokenRule::NoWay { team, spot: Some(spot) });
                }
                _ => {}
            }
            let TimedRoute { visits, home, .. } = &self.timed[team];
            let end = visits
                .last()
                .map(|last| last.finish.max(home.as_ref().map_or(0.0, |it| it.arrive)));
            if let Some(by) = end.and_then(|end| problem.overstay(team, Time(end))) {
                self.broken.push(BrokenRule::Overstays { team, by });
            }
        }
        let repair = |(spot, teams): (usize, Vec<usize>)| {
            let (Time(start), Time(finish)) = (self.starts[spot], self.simulator.finished_at(spot));
            finish.is_finite().then_some(Repair { start, finish, teams })
        };
        let repairs = self.crews.into_iter().enumerate().map(repair).collect();
        Schedule {
            broken: self.broken,
            ..Schedule::scored(self.context.problem, self.timed, repairs)
        }
    }
}
