//! Random news for an operation under way.

use std::sync::atomic::AtomicBool;

use rand::RngExt;

use super::Generator;
use crate::model::{Estimate, Lock, Minutes, Plan, Report, Scenario, TimeOff, Travel};
use crate::problem::Problem;
use crate::solver::{Settings, solve};

impl Generator {
    /// The work that remains part of the way through a plan, after some news. It has a spot.
    pub fn remaining_problem(&mut self, spots: usize, teams: usize) -> Problem {
        let settings = Settings { iterations: Some(60), threads: 1, ..Settings::default() };
        loop {
            let first = self.problem(spots, teams);
            let Ok(solution) = solve(&first, None, &settings, &AtomicBool::new(false), &mut |_| {})
            else {
                continue;
            };
            let (plan, mut scenario) = (solution.to_plan(&first), Scenario::clone(&first.scenario));
            let now = self.moment_in(&plan);
            scenario.follow(plan.into(), now).min_gain = self.pick(&[0.0, 10.0]);
            (0..3).for_each(|_| self.news(&mut scenario));
            let past = Problem::new(scenario).ok().and_then(|problem| problem.past);
            if let Some(past) = past.filter(|past| !past.remaining.spots.is_empty()) {
                return past.remaining.clone();
            }
        }
    }

    /// From the plan's own now on, and often the very moment at which something happens.
    pub fn moment_in(&mut self, plan: &Plan) -> Minutes {
        let from = plan.now.unwrap_or(0.0);
        let visits = plan.routes.iter().flat_map(|route| &route.visits);
        let events = visits.flat_map(|visit| [visit.arrive, visit.start, visit.finish]);
        let events: Vec<_> = events.filter(|&time| time > from).chain([from]).collect();
        match self.chance(0.3) {
            true => self.pick(&events),
            false => from + self.0.random_range(0.0..0.6) * (plan.score.finish - from).max(10.0),
        }
    }

    /// One change to the scenario of an operation. It may leave errors, and reports nothing.
    pub fn news(&mut self, scenario: &mut Scenario) {
        let spot = self.0.random_range(0..scenario.spots.len());
        let team = self.0.random_range(0..scenario.teams.len());
        let Some(operation) = &mut scenario.operation else { return };
        let route =
            operation.followed.routes.iter().find(|route| route.team == scenario.teams[team].id);
        match self.0.random_range(0..13) {
            0 | 1 => {
                let added = self.spot(scenario.spots.len(), 0.2);
                if self.chance(0.3) {
                    scenario.spots[spot].after.push(added.id.clone());
                }
                self.add_to_matrix(&mut scenario.travel, added.id.as_str());
                scenario.spots.push(added);
            }
            2 => {
                let number = 100 + self.0.random_range(0..100_000);
                scenario.teams.push(self.team(number, 0.2));
            }
            3 => scenario.teams[team].withdrawn ^= true,
            4 if scenario.teams.len() > 1 => _ = scenario.teams.remove(team),
            5 | 6 => scenario.spots[spot].work *= self.pick(&[0.2, 0.7, 3.0]),
            7 => scenario.spots[spot].on_hold ^= true,
            8 => scenario.spots[spot].pinned_to = Some(scenario.teams[team].id.clone()),
            9 => {
                scenario.teams[team].locked = route.map(|route| Lock {
                    depot: route.depot.clone(),
                    spots: route.visits.iter().map(|visit| visit.spot.clone()).collect(),
                });
            }
            10 => scenario.depots[team % 2].open ^= true,
            _ => match &mut scenario.travel {
                Travel::Matrix(matrix) => {
                    let row = &mut std::sync::Arc::make_mut(matrix).minutes[spot];
                    row.iter_mut().for_each(|cell| *cell = cell.filter(|_| self.chance(0.7)));
                }
                Travel::StraightLine(line) => line.speed_kmh *= self.pick(&[0.5, 1.5]),
                Travel::Roads(_) => {}
            },
        }
    }

    /// A report on any spot that has none, however unlikely.
    pub fn report(&mut self, scenario: &mut Scenario) {
        let spot = self.pick(&scenario.spots).id;
        let team = self.chance(0.3).then(|| self.pick(&scenario.teams).id);
        let Some(operation) = &mut scenario.operation else { return };
        let (now, mut times) =
            (operation.now, [(); 2].map(|()| self.0.random_range(0.0..=operation.now)));
        times.sort_by(f64::total_cmp);
        let [start, finish] =
            times.map(|time| self.chance(0.5).then_some(if self.chance(0.2) { now } else { time }));
        let estimate = self
            .chance(0.4)
            .then(|| Estimate { at: now, work_left: self.pick(&[0.0, 15.0, 120.0]) });
        if operation.reports.iter().all(|report| report.spot != spot) {
            let arrive =
                (self.1.shifts && self.chance(0.3)).then(|| now + self.pick(&[0.0, 25.0, 200.0]));
            operation.reports.push(Report { spot, team, arrive, start, finish, estimate });
        }
        if self.1.shifts {
            let (team, from) =
                (self.0.random_range(0..scenario.teams.len()), self.pick(&[times[0], now + 30.0]));
            match self.chance(0.7) {
                true => scenario.teams[team].time_off.push(TimeOff { from, to: from + 120.0 }),
                false => scenario.teams[team].working_hours = self.hours(),
            }
        }
    }

    fn add_to_matrix(&mut self, travel: &mut Travel, id: &str) {
        let Travel::Matrix(matrix) = travel else { return };
        let matrix = std::sync::Arc::make_mut(matrix);
        let mut cell = || Some(f64::from(self.0.random_range(0..40)));
        matrix.places.push(id.into());
        matrix.minutes.iter_mut().for_each(|row| row.push(cell()));
        matrix.minutes.push(matrix.places.iter().map(|_| cell()).collect());
    }
}
