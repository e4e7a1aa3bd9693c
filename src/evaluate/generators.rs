//! Seeded random scenarios with every feature of the model, and plans for them, for tests.

mod news;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::Schedule;
use crate::model::{
    Area, Depot, Matrix, Objective, Position, Scenario, Section, Spot, StraightLine, Team, Travel,
    WorkingHours,
};
use crate::problem::{Problem, Route};

pub struct Generator(Xoshiro256PlusPlus, Extras);

/// What scenarios get only on request.
#[derive(Clone, Copy, Default)]
struct Extras {
    feeds: bool,
    shifts: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed), Extras::default())
    }

    pub fn with_feeds(self) -> Self {
        Self(self.0, Extras { feeds: true, ..self.1 })
    }

    pub fn with_shifts(self) -> Self {
        Self(self.0, Extras { shifts: true, ..self.1 })
    }

    /// Short ones, in the week in which the clocks go forward.
    fn add_shifts(&mut self, scenario: &mut Scenario) {
        scenario.start = Some("2027-03-13T07:30".into());
        scenario.time_zone = Some("America/New_York".into());
        scenario.rules.rest_at_depot = self.chance(0.7);
        scenario.rules.min_stint = self.pick(&[0.0, 30.0]);
        scenario.rules.working_hours = self.hours();
        for team in &mut scenario.teams {
            team.working_hours = self.hours().filter(|_| self.chance(0.5));
            team.available_until = self.chance(0.2).then(|| self.pick(&[200.0, 1600.0]));
        }
        scenario.format = scenario.least_format();
    }

    fn hours(&mut self) -> Option<WorkingHours> {
        let usual =
            [("07:00", "11:00"), ("08:00", "10:30"), ("10:00", "14:00"), ("00:30", "04:30")];
        let (from, to) = self.pick(&usual);
        self.chance(0.9).then(|| WorkingHours::new(from, to))
    }

    /// A tree, or a mesh with loops.
    fn add_feeds(&mut self, scenario: &mut Scenario) {
        for number in 0..self.0.random_range(0..4) {
            let mut section = Section::new(format!("Z{number}").as_str().into());
            (section.customers, section.due) =
                (self.pick(&[0.0, 10.0, 60.0]), self.pick(&[None, Some(70.0)]));
            let inside = scenario.spots.iter().filter(|_| self.chance(0.2));
            section.spots = inside.map(|spot| spot.id.clone()).collect();
            scenario.sections.push(section);
        }
        let mut ids: Vec<String> = scenario.supply_items().map(|(id, _)| id.to_owned()).collect();
        ids.shuffle(&mut self.0);
        let mesh = self.pick(&[0.0, 0.5]);
        let spots = scenario.spots.iter_mut().map(|spot| (spot.id.as_str(), &mut spot.fed_by));
        let sections = scenario.sections.iter_mut().map(|it| (it.id.as_str(), &mut it.fed_by));
        for (id, fed_by) in spots.chain(sections) {
            let nearer = ids.iter().position(|other| other == id).unwrap();
            if nearer > 0 && self.chance(0.8) {
                fed_by.push(self.pick(&ids[..nearer]));
                while self.chance(mesh) {
                    fed_by.push(self.pick(&ids));
                }
            }
        }
        scenario.format = scenario.least_format();
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.0.random_range(0..options.len())].clone()
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    fn position(&mut self) -> Position {
        Position::Plane {
            x: self.0.random_range(0..30).into(),
            y: self.0.random_range(0..30).into(),
        }
    }

    /// Draws until a scenario has no errors. Some have no features at all, and some nearly all.
    pub fn problem(&mut self, spots: usize, teams: usize) -> Problem {
        std::iter::repeat_with(|| Problem::new(self.scenario(spots, teams)))
            .find_map(Result::ok)
            .unwrap()
    }

    fn scenario(&mut self, spots: usize, teams: usize) -> Scenario {
        let rich = self.pick(&[0.0, 0.1, 0.25, 0.4]);
        let mut scenario = Scenario {
            areas: vec![Area { id: "A".into(), ..Area::default() }],
            ..Scenario::default()
        };
        scenario.rules.return_to_depot = self.chance(0.5);
        scenario.rules.min_help = self.pick(&[0.0, 5.0, 20.0]);
        scenario.rules.max_teams = self.pick(&[None, Some(1), Some(2)]);
        if self.chance(rich) {
            scenario.start = Some("2027-03-13T07:30".into());
            scenario.rules.working_hours =
                Some(WorkingHours { from: "08:00".into(), to: "10:00".into() });
        }
        let [finish, customer_wait, restored_90, travel, lateness] = match self.0.random_range(0..8)
        {
            single @ 0..5 => std::array::from_fn(|score| f64::from(score == single)),
            5 => [1.0, 0.0, 0.0, 0.0, 10.0],
            _ => [1.0, 0.05, 1.0, 1.0, 2.0].map(|weight| self.pick(&[0.0, weight])),
        };
        scenario.objective = Objective { finish, customer_wait, restored_90, travel, lateness };
        scenario.depots = ["D0", "D1"].map(|id| Depot::new(id.into(), self.position())).to_vec();
        scenario.teams = (0..teams).map(|number| self.team(number, rich)).collect();
        scenario.spots = (0..spots).map(|number| self.spot(number, rich)).collect();
        scenario.travel = Travel::StraightLine(StraightLine { speed_kmh: 60.0, detour: 1.0 });
        if self.chance(0.5) {
            let places: Vec<String> = scenario.places().map(|(id, _)| id.to_owned()).collect();
            let mut cell =
                || (!self.chance(rich / 2.0)).then(|| f64::from(self.0.random_range(0..40)));
            let minutes = places.iter().map(|_| places.iter().map(|_| cell()).collect()).collect();
            scenario.travel = Travel::Matrix(Matrix { places, minutes }.into());
        }
        if self.1.shifts {
            self.add_shifts(&mut scenario);
        }
        if self.1.feeds {
            self.add_feeds(&mut scenario);
        }
        scenario
    }

    fn team(&mut self, number: usize, rich: f64) -> Team {
        let depot = self.pick(&[None, Some("D0"), Some("D0"), Some("D1")]).map(Into::into);
        Team {
            area: self.chance(rich).then(|| "A".into()),
            available_from: if self.chance(rich) { 45.0 } else { 0.0 },
            rate: if self.chance(rich) { self.pick(&[0.5, 2.0]) } else { 1.0 },
            skills: self.pick(&[vec![], vec!["diver".into()]]),
            ..Team::new(format!("T{number}").as_str().into(), depot)
        }
    }

    fn spot(&mut self, number: usize, rich: f64) -> Spot {
        let mut earlier = |count: usize| {
            let count = if number > 0 && self.chance(rich) { count } else { 0 };
            (0..count)
                .map(|_| format!("S{}", self.0.random_range(0..number)).as_str().into())
                .collect()
        };
        Spot {
            after: earlier(1),
            after_any: earlier(2),
            customers: Some(self.pick(&[0.0, 1.0, 5.0, 40.0])),
            not_before: if self.chance(rich) { 60.0 } else { 0.0 },
            due: self.chance(rich).then(|| self.pick(&[30.0, 120.0])),
            skill: self.chance(rich).then(|| "diver".into()),
            blocks_road: self.chance(rich),
            area: self.chance(0.5).then(|| "A".into()),
            ..Spot::new(
                format!("S{number}").as_str().into(),
                self.position(),
                self.pick(&[0.0, 10.0, 30.0, 75.0, 200.0]),
            )
        }
    }

    /// Routes that often keep the rules, and often do not.
    pub fn routes(&mut self, problem: &Problem) -> Vec<Route> {
        let mut order: Vec<usize> = problem.spots().collect();
        if self.chance(0.3) {
            order.shuffle(&mut self.0);
        }
        let mut routes: Vec<_> = problem
            .teams
            .iter()
            .map(|crew| Route { depot: self.pick(&crew.depots), spots: Vec::new() })
            .collect();
        for spot in order {
            for _ in 0..self.pick(&[1, 1, 1, 2]) {
                let team = self.0.random_range(problem.teams());
                routes[team].spots.push(spot);
                routes[team].spots.dedup();
            }
        }
        routes
    }
}

/// The best valid plan, by trying every depot and every order of spots for every team.
pub fn best_by_enumeration(problem: &Problem) -> Option<Schedule> {
    let mut orders = vec![Vec::new()];
    let mut extended = 0;
    while let Some(order) = orders.get(extended).cloned() {
        orders.extend(
            problem
                .spots()
                .filter(|spot| !order.contains(spot))
                .map(|spot| [&order[..], &[spot]].concat()),
        );
        extended += 1;
    }
    let mut plans = vec![Vec::new()];
    for crew in &problem.teams {
        let routes = || {
            crew.depots.iter().flat_map(|&depot| {
                orders.iter().map(move |spots| Route { depot, spots: spots.clone() })
            })
        };
        plans = plans
            .iter()
            .flat_map(|plan| routes().map(|route| [&plan[..], &[route]].concat()))
            .collect();
    }
    let is_whole = |plan: &&Vec<Route>| super::broken::in_structure(problem, plan).is_empty();
    let schedules = plans.iter().filter(is_whole).map(|plan| Schedule::of(problem, plan));
    schedules.filter(Schedule::is_valid).min_by(|a, b| a.score.rank(&b.score))
}
