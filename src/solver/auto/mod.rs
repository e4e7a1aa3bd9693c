//! Relight's own search: annealing over ruin-and-rebuild steps. `docs/solver.md` explains it.

#[macro_use]
mod knob;
mod annealer;
mod budget;
mod dice;
mod guide;
mod linked;
mod replica;
mod team_set;
mod terrain;
mod tours;
mod walk;

use std::time::Instant;

use annealer::{Annealer, Round};
use budget::Budget;
use guide::Goal;
use terrain::Terrain;

use super::Settings;
use super::incumbent::Incumbent;
use crate::schedule::Problem;

const TIE_BREAK_SHARE: f64 = 0.06;

pub fn search(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    let terrain = Terrain::of(problem);
    let mut annealer = Annealer::new(&terrain, settings);
    let time_left = || {
        settings
            .deadline
            .map(|deadline| Budget::Time(deadline.saturating_duration_since(Instant::now())))
    };
    let goal = Goal::main(problem);
    let heat = (knob!("HOT", 1.0), knob!("COLD", 0.02));
    let spots = problem.jobs.len() as u64;
    let tie_breaks = match settings.iterations.map(Budget::Steps).or_else(time_left) {
        Some(budget) => {
            let rounds = knob!("ROUNDS", 1.0);
            for round in 0..rounds as usize {
                let heat = if round == 0 { heat } else { (heat.0 * knob!("REHEAT", 1.0), heat.1) };
                let budget = budget.share((1.0 - TIE_BREAK_SHARE) / rounds);
                annealer.run(
                    &Round { goal, budget, heat, replicas_per_thread: knob!("POP", 1.0) as usize },
                    incumbent,
                );
            }
            budget.share(TIE_BREAK_SHARE)
        }
        None => {
            let (mut steps, mut barren) = (2000 + 30 * spots, 0);
            while barren < 2 && !incumbent.must_stop() && !incumbent.is_proven() {
                let before = incumbent.score().objective;
                annealer.run(
                    &Round { goal, budget: Budget::Steps(steps), heat, replicas_per_thread: 1 },
                    incumbent,
                );
                barren = if incumbent.score().objective < before * 0.999 { 0 } else { barren + 1 };
                steps *= 3;
            }
            Budget::Steps(annealer.steps / 10)
        }
    };
    let goals = Goal::tie_breaks(problem);
    for &goal in &goals {
        let budget = tie_breaks.share(1.0 / goals.len() as f64);
        annealer.run(&Round { goal, budget, heat: (0.2, 0.01), replicas_per_thread: 1 }, incumbent);
    }
}
