//! Every method on the same scenario, each alone on one thread for the same time.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::task::Reporter;
use super::{Revision, SearchPoint, TaskKind, Workspace};
use crate::evaluate::Schedule;
use crate::problem::Problem;
use crate::solver::{self, Method, Settings, Solution};

pub struct Race {
    /// For each method.
    pub seconds: f64,
    /// One per method; empty if no race is on show.
    pub lanes: Vec<Lane>,
    run_on: Option<(Revision, Arc<Problem>)>,
}

pub struct Lane {
    pub method: Method,
    pub points: Vec<SearchPoint>,
    /// Why it has no plan.
    pub failure: Option<String>,
    best: Option<Schedule>,
}

impl Default for Race {
    fn default() -> Self {
        Self { seconds: 5.0, lanes: Vec::new(), run_on: None }
    }
}

impl Race {
    pub(super) fn forget(&mut self) {
        (self.lanes, self.run_on) = (Vec::new(), None);
    }
}

impl Workspace {
    /// It leaves the plan on screen alone.
    pub fn start_race(&mut self) {
        self.tasks.cancel(TaskKind::Solve);
        self.race.forget();
        let lane = |&method| Lane { method, points: Vec::new(), failure: None, best: None };
        self.race.lanes = Method::ALL.iter().map(lane).collect();
        let (problem, substance) = (self.problem_for_task(), self.document.substance());
        let (usual, seconds) = (self.search.settings.clone(), self.race.seconds);
        self.tasks.start(TaskKind::Race, "Racing the methods", move |reporter| {
            let problem = problem()?;
            let run_on = (substance, problem.clone());
            reporter.send(|workspace| workspace.race.run_on = Some(run_on));
            for (lane, &method) in Method::ALL.iter().enumerate() {
                if reporter.stop.load(Ordering::Relaxed) {
                    break;
                }
                reporter.progress(format!("Racing the methods: {method}"));
                let deadline = usual
                    .iterations
                    .is_none()
                    .then(|| Instant::now() + Duration::from_secs_f64(seconds));
                run_lane(
                    reporter,
                    &problem,
                    lane,
                    &Settings { method, threads: 1, deadline, ..usual },
                );
            }
            Ok(())
        });
    }

    pub fn close_race(&mut self) {
        self.tasks.cancel(TaskKind::Race);
        self.race.forget();
    }

    /// Whether the scenario is still the one that was raced on.
    pub fn race_is_current(&self) -> bool {
        self.race
            .run_on
            .as_ref()
            .is_some_and(|(substance, _)| *substance == self.document.substance())
    }

    pub fn use_plan_of_lane(&mut self, lane: usize) {
        let best = self.race.lanes.get(lane).and_then(|lane| lane.best.clone());
        let Some((schedule, (substance, problem))) = best.zip(self.race.run_on.clone()) else {
            return;
        };
        let points = self.race.lanes.iter().flat_map(|lane| &lane.points);
        let bound = points.map(|point| point.lower_bound).fold(0.0, f64::max);
        self.take_schedule(
            (problem, bound, Some(substance)),
            schedule,
            "Use a raced plan",
            "That plan is now on screen.",
        );
    }
}

fn run_lane(reporter: &Reporter, problem: &Problem, lane: usize, settings: &Settings) {
    let began = Instant::now();
    let mut deliver = |solution: &Solution| {
        let (point, schedule) =
            (SearchPoint::of(solution, began.elapsed().as_secs_f64()), solution.schedule.clone());
        reporter.send(move |workspace| {
            workspace.race.lanes[lane].points.push(point);
            workspace.race.lanes[lane].best = Some(schedule);
        });
    };
    match solver::solve(problem, None, settings, &reporter.stop, &mut deliver) {
        Ok(best) => deliver(&best),
        Err(diagnostic) => reporter
            .send(move |workspace| workspace.race.lanes[lane].failure = Some(diagnostic.problem)),
    }
}

impl SearchPoint {
    pub(super) fn of(solution: &Solution, seconds: f64) -> Self {
        let Solution { lower_bound, evaluations, .. } = *solution;
        Self { seconds, objective: solution.schedule.score.objective, lower_bound, evaluations }
    }
}
