//! Cools a population of replicas on all threads, letting the better ones replace the worse.

use std::time::Instant;

use super::breeder;
use super::budget::Budget;
use super::dice::Dice;
use super::goal::Goal;
use super::guide::HOTTEST;
use super::linked::Linked;
use super::replica::{Lap, NO_SCORE, Replica, in_parallel};
use super::terrain::Terrain;
use super::tours::Tours;
use super::walk::Walk;
use crate::solver::Settings;
use crate::solver::incumbent::Incumbent;

const COLDEST: f64 = 0.03;
const GENERATIONS: u32 = 30;
const MOST_REPLICAS_PER_THREAD: u64 = 10;

pub struct Annealer<'a> {
    terrain: &'a Terrain<'a>,
    settings: &'a Settings,
    rounds: usize,
    /// Steps per second on one thread in the last round for the objective; 0 before it.
    pace: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(terrain: &'a Terrain<'a>, settings: &'a Settings) -> Self {
        Self { terrain, settings, rounds: 0, pace: 0.0 }
    }

    /// Beyond about so many steps, a second replica gains more than slower cooling does.
    pub fn steps_to_cool(&self) -> u64 {
        2000 + (knob!("COOL", 100.0) * (self.terrain.problem.jobs.len() as f64).powf(1.5)) as u64
    }

    /// Per thread; for a time, a forecast.
    pub fn steps_in(&self, budget: Budget) -> u64 {
        match budget {
            Budget::Steps(steps) => steps,
            Budget::Time(time) => (self.pace * time.as_secs_f64()) as u64,
        }
    }

    /// Into how many rounds to split a budget that is more than a full population needs.
    pub fn rounds_in(&self, budget: Budget) -> u64 {
        (self.steps_in(budget) / (MOST_REPLICAS_PER_THREAD * self.steps_to_cool())).max(1)
    }

    /// One round, from the best plan so far.
    pub fn cool(&mut self, goal: Goal, budget: Budget, incumbent: &mut Incumbent) {
        let is_tie_break = goal.holds_anything();
        let is_over = |incumbent: &Incumbent| {
            incumbent.must_stop() || (!is_tie_break && incumbent.is_proven())
        };
        if is_over(incumbent) {
            return;
        }
        let (began, mut running, steps) = (Instant::now(), budget.start(), self.steps_in(budget));
        self.rounds += 1;
        if !is_tie_break
            && incumbent.is_valid()
            && breeder::pays(self.terrain, steps.saturating_mul(self.settings.threads as u64))
        {
            return breeder::breed(self.terrain, self.settings, self.rounds, budget, incumbent);
        }
        let per_thread = (steps / self.steps_to_cool()).clamp(1, MOST_REPLICAS_PER_THREAD) as usize;
        let mut replicas = self.replicas(goal, per_thread, incumbent);
        // Melting a plan is only worth it with time to cool it again.
        let steps_per_spot = steps as f64 / self.terrain.problem.jobs.len() as f64;
        let hot = (HOTTEST * (steps_per_spot / knob!("MELT", 1000.0)).powf(knob!("MELTP", 0.5)))
            .clamp(3.0 * COLDEST, HOTTEST)
            * if is_tie_break { knob!("TIEHOT", 0.3) } else { knob!("HOT", 1.0) };
        let cold = COLDEST * knob!("COLD", 0.7);
        let (evaluated_before, mut generation) = (incumbent.evaluations, 0);
        while let Some(progress) = running.progress().filter(|_| !is_over(incumbent)) {
            if (progress * f64::from(GENERATIONS)) as u32 > generation {
                generation = (progress * f64::from(GENERATIONS)) as u32;
                select(&mut replicas, progress);
            }
            let heat = hot * (cold / hot).powf(progress);
            let lap = Lap {
                goal,
                heat,
                steps: u64::MAX,
                until: self.settings.deadline,
                stop: incumbent.stop,
            };
            run_lap(&mut replicas, per_thread, lap, running.take_lap(2 * GENERATIONS));
            incumbent.evaluations =
                evaluated_before + replicas.iter().map(Replica::evaluations).sum::<u64>();
            if let Some(best) = replicas.iter().min_by(|a, b| a.record.rank(&b.record)) {
                incumbent.offer(&best.routes, &best.record);
                if knob!("TRACE", 0.0) > 0.0 {
                    eprintln!(
                        "{progress:.2} heat {heat:.4} steps {} {:.2?} best {:.2} {:.0}",
                        best.steps,
                        replicas.iter().map(|r| r.record.objective.min(1e12)).collect::<Vec<_>>(),
                        incumbent.score().objective,
                        incumbent.score().customer_wait
                    );
                }
            }
        }
        if !is_tie_break {
            let steps: u64 = replicas.iter().map(|replica| replica.steps).sum();
            self.pace = steps as f64 / self.settings.threads as f64 / began.elapsed().as_secs_f64();
        }
    }

    fn replicas(
        &mut self,
        goal: Goal,
        per_thread: usize,
        incumbent: &Incumbent,
    ) -> Vec<Replica<'a>> {
        let terrain = self.terrain;
        let as_tours = !goal.holds_anything() && incumbent.is_valid() && Tours::suits(terrain);

        let replica = |number: usize| {
            let walk: Box<dyn Walk> = if as_tours {
                Box::new(Tours::new(terrain))
            } else {
                Box::new(Linked::new(terrain))
            };
            let mut replica =
                Replica::new(terrain, walk, Dice::new(self.settings.seed, self.rounds, number));
            replica.load(incumbent.routes(), incumbent.score());
            replica
        };
        (0..self.settings.threads * per_thread).map(replica).collect()
    }
}

fn run_lap(replicas: &mut [Replica], per_thread: usize, lap: Lap, budget: Budget) {
    let began = Instant::now();
    in_parallel(replicas, per_thread, |share| {
        for (turn, replica) in (1..).zip(share) {
            replica.run(&match budget {
                Budget::Steps(steps) => Lap { steps: steps.div_ceil(per_thread as u64), ..lap },
                Budget::Time(time) => {
                    Lap { until: Some(began + time * turn / per_thread as u32), ..lap }
                }
            });
        }
    });
}

/// The worst replicas go on from the records of the best.
fn select(replicas: &mut [Replica], progress: f64) {
    let keys = |replica: &Replica| {
        [replica.record.objective, replica.record.finish, replica.record.customer_wait]
    };
    replicas.sort_by(|a, b| keys(a).partial_cmp(&keys(b)).unwrap_or(std::cmp::Ordering::Equal));
    if progress > knob!("SELFROM", 0.2) {
        let culled =
            ((replicas.len() as f64 * knob!("CULL", 0.12)).ceil() as usize).min(replicas.len() / 2);
        let (better, worse) = replicas.split_at_mut(replicas.len() - culled);
        for (parent, child) in
            better.iter().zip(worse).filter(|(parent, _)| parent.record != NO_SCORE)
        {
            child.load(&parent.routes, parent.record);
        }
    }
    replicas.iter_mut().for_each(Replica::forget);
}
