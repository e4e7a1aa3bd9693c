//! `relight bench`: how good and how fast the search is, over several seeds.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::progress::ProgressLine;
use super::solve::SearchFlags;
use super::{Failure, in_file, print, read_problem};
use crate::solver;

#[derive(clap::Args)]
pub struct Arguments {
    /// Scenarios, as RON or JSON
    #[arg(required = true, value_name = "SCENARIO")]
    scenarios: Vec<PathBuf>,
    /// Runs for each scenario, with seeds counting up from --seed
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    #[command(flatten)]
    search: SearchFlags,
}

struct Run {
    objective: f64,
    lower_bound: f64,
    evaluations: u64,
    first_plan_seconds: f64,
    seconds: f64,
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        print(
            "| scenario | best | mean | worst | gap to bound | first plan | seconds | evaluations/s |\n",
        )?;
        print("|---|--:|--:|--:|--:|--:|--:|--:|\n")?;
        for path in &self.scenarios {
            let runs = (0..self.runs)
                .map(|run| self.measure(path, run.into()))
                .collect::<Result<Vec<_>, _>>()?;
            let mean =
                |figure: fn(&Run) -> f64| runs.iter().map(figure).sum::<f64>() / runs.len() as f64;
            let objectives = || runs.iter().map(|run| run.objective);
            print(&format!(
                "| {} | {:.2} | {:.2} | {:.2} | {:.1}% | {:.3} s | {:.1} | {:.2} M |\n",
                path.file_stem().unwrap_or_default().display(),
                objectives().fold(f64::MAX, f64::min),
                mean(|run| run.objective),
                objectives().fold(0.0, f64::max),
                100.0
                    * mean(|run| (run.objective - run.lower_bound)
                        / run.objective.max(f64::MIN_POSITIVE)),
                mean(|run| run.first_plan_seconds),
                mean(|run| run.seconds),
                mean(|run| run.evaluations as f64 / run.seconds) / 1e6,
            ))?;
        }
        Ok(())
    }

    /// Times include reading the file, as they do for `solve`.
    fn measure(&self, path: &Path, run: u64) -> Result<Run, Failure> {
        let (began, mut settings, mut first_plan) = (Instant::now(), self.search.settings(), None);
        settings.seed = settings.seed.wrapping_add(run);
        let problem = read_problem(path)?;
        let doing = format!("{}, run {} of {}", path.display(), run + 1, self.runs);
        let _progress = ProgressLine::until(doing, settings.deadline);
        let mut note_first =
            |_: &solver::Solution| _ = first_plan.get_or_insert_with(|| began.elapsed());
        let solution =
            solver::solve(&problem, None, &settings, &AtomicBool::new(false), &mut note_first)
                .map_err(in_file(path))?;
        Ok(Run {
            objective: solution.schedule.score.objective,
            lower_bound: solution.lower_bound,
            evaluations: solution.evaluations,
            first_plan_seconds: first_plan.unwrap_or(began.elapsed()).as_secs_f64(),
            seconds: began.elapsed().as_secs_f64(),
        })
    }
}
