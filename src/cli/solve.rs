//! `relight solve`, and the search flags that other commands share.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::loading::{problem_of, read_scenario};
use super::output::{check_output, deliver_plan};
use super::progress::ProgressLine;
use super::{Failure, in_file, interrupt};
use crate::files::Inputs;
use crate::model::Clock;
use crate::problem::{Feature, Problem, Route};
use crate::solver::{self, DispatchComparison, Method, Settings, Solution};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, as RON or JSON
    scenario: PathBuf,
    #[command(flatten)]
    search: SearchFlags,
    /// Where to write the plan [default: JSON on standard output]
    #[arg(short, long, value_name = "PLAN")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct SearchFlags {
    /// Wall time, loading included [default: until the plan stops improving]
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    seconds: Option<Duration>,
    /// Search steps per thread; with --seed and --threads the run repeats exactly
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Threads to search on [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// How to search
    #[arg(long, value_name = "M", value_enum, default_value_t)]
    method: Method,
}

impl SearchFlags {
    /// The time limit runs from this call.
    pub fn settings(&self) -> Settings {
        Settings {
            method: self.method,
            seed: self.seed,
            threads: self.threads.map_or(Settings::default().threads, usize::from),
            deadline: self.seconds.map(|limit| Instant::now() + limit),
            iterations: self.iterations,
        }
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 10000000")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        let settings = self.search.settings();
        let scenario = read_scenario(&self.scenario)?;
        let inputs = Inputs::of_scenario(Some(&self.scenario), &scenario);
        check_output(self.output.as_deref(), &inputs)?;
        let problem = problem_of(scenario).map_err(in_file(&self.scenario))?;
        search_and_write(&self.scenario, &problem, None, &settings, self.output.as_deref())
    }
}

/// Solves the problem from the file `scenario`, and writes the plan to `output` or prints it.
/// Ctrl-C, SIGTERM or SIGHUP ends the search, and the best plan so far is written.
pub fn search_and_write(
    scenario: &Path,
    problem: &Problem,
    start: Option<&[Route]>,
    settings: &Settings,
    output: Option<&Path>,
) -> Result<(), Failure> {
    let (stop, clock) = (interrupt::stop_flag(), Clock::of(&problem.scenario).unwrap_or_default());
    let progress = ProgressLine::until("Making a first plan", settings.deadline);
    let mut report = |best: &Solution| progress.say(|| status_text(best, &clock));
    // Scripts written for scenarios without feeds may count on a silent standard error.
    let is_compared = settings.method != Method::LargestFirst
        && (problem.has(Feature::Supply) || std::io::stderr().is_terminal());
    let must_stop = || {
        stop.load(Ordering::Relaxed) || settings.deadline.is_some_and(|end| Instant::now() >= end)
    };
    let (solution, comparison) = std::thread::scope(|scope| {
        let rule = is_compared.then(|| scope.spawn(|| DispatchComparison::of(problem, &must_stop)));
        let solution = solver::solve(problem, start, settings, stop, &mut report);
        (solution, rule.and_then(|thread| thread.join().ok().flatten()))
    });
    drop(progress);
    if solution.is_err() && interrupt::has_happened() {
        return Err("Stopped before there was a plan. Let it search for longer.".into());
    }
    let solution = solution.map_err(in_file(scenario))?;
    deliver_plan(&solution.to_plan(problem), output)?;
    if let Some(comparison) = comparison {
        let _ = writeln!(std::io::stderr(), "{}", comparison.saving(&solution.schedule));
    }
    Ok(())
}

fn status_text(best: &Solution, clock: &Clock) -> String {
    let (finish, objective) =
        (clock.text(best.schedule.score.finish), best.schedule.score.objective);
    format!("Finish {finish}, score {objective:.1}. Ctrl-C stops and keeps it.")
}
