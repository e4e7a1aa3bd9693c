//! Cools a population of replicas on all threads, letting the better ones replace the worse.

use std::sync::atomic::Ordering;
use std::time::Instant;

use super::budget::Budget;
use super::dice::Dice;
use super::guide::Goal;
use super::linked::Linked;
use super::replica::{Lap, NO_SCORE, Replica};
use super::terrain::Terrain;
use super::tours::Tours;
use super::walk::Walk;
use crate::solver::Settings;
use crate::solver::incumbent::Incumbent;

/// One cooling, starting from the best plan so far.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    pub goal: Goal,
    pub budget: Budget,
    /// The first and the last temperature, in typical detours.
    pub heat: (f64, f64),
    pub replicas_per_thread: usize,
}

pub struct Annealer<'a> {
    terrain: &'a Terrain<'a>,
    settings: &'a Settings,
    rounds: usize,
    /// Steps that one thread has taken in all rounds.
    pub steps: u64,
}

impl<'a> Annealer<'a> {
    pub fn new(terrain: &'a Terrain<'a>, settings: &'a Settings) -> Self {
        Self { terrain, settings, rounds: 0, steps: 0 }
    }

    pub fn run(&mut self, round: &Round, incumbent: &mut Incumbent) {
        let mut running = round.budget.start();
        if incumbent.must_stop() {
            return;
        }
        let mut replicas = self.replicas(round, incumbent);
        let (evaluated_before, mut generation) = (incumbent.evaluations, 0);
        let generations = knob!("GENS", 30.0);
        while let Some(progress) = running.progress().filter(|_| !incumbent.must_stop()) {
            if (progress * generations) as usize > generation {
                generation = (progress * generations) as usize;
                select(&mut replicas, progress);
            }
            let (hot, cold) = round.heat;
            let heat = hot * (cold / hot).powf(progress);
            let lap = Lap {
                goal: round.goal,
                heat,
                steps: u64::MAX,
                until: self.settings.deadline,
                stop: incumbent.stop,
            };
            run_lap(
                &mut replicas,
                round.replicas_per_thread,
                lap,
                running.take_lap(generations as u32 * 2),
            );
            incumbent.evaluations =
                evaluated_before + replicas.iter().map(Replica::evaluations).sum::<u64>();
            if let Some(best) = replicas.iter().min_by(|a, b| a.record.rank(&b.record)) {
                incumbent.offer(&best.routes, &best.record);
                if knob!("TRACE", 0.0) > 0.0 {
                    eprintln!(
                        "{progress:.2} heat {heat:.4} steps {} {:.2?} best {:.2}",
                        best.steps,
                        replicas.iter().map(|r| r.record.objective.min(1e12)).collect::<Vec<_>>(),
                        incumbent.score().objective
                    );
                }
            }
            if !round.goal.holds_anything() && incumbent.is_proven() {
                break;
            }
        }
        self.steps += replicas.iter().map(|replica| replica.steps).sum::<u64>()
            / self.settings.threads as u64;
        let _ = Ordering::Relaxed;
    }

    fn replicas(&mut self, round: &Round, incumbent: &Incumbent) -> Vec<Replica<'a>> {
        let terrain = self.terrain;
        let as_tours = !round.goal.holds_anything()
            && incumbent.is_valid()
            && Tours::suits(terrain)
            && knob!("TOURS", 1.0) > 0.0;
        self.rounds += 1;
        let replica = |number: usize| {
            let walk: Box<dyn Walk> = if as_tours {
                Box::new(Tours::new(terrain))
            } else {
                Box::new(Linked::new(terrain))
            };
            let mut replica = Replica::new(
                terrain,
                walk,
                Dice::new(self.settings.seed, (self.rounds << 16) + number),
            );
            replica.load(incumbent.routes(), incumbent.score());
            replica
        };
        (0..self.settings.threads * round.replicas_per_thread).map(replica).collect()
    }
}

fn run_lap(replicas: &mut [Replica], per_thread: usize, lap: Lap, budget: Budget) {
    let began = Instant::now();
    let run_share = move |share: &mut [Replica]| {
        for (turn, replica) in (1..).zip(share) {
            replica.run(&match budget {
                Budget::Steps(steps) => Lap { steps: steps.div_ceil(per_thread as u64), ..lap },
                Budget::Time(time) => {
                    Lap { until: Some(began + time * turn / per_thread as u32), ..lap }
                }
            });
        }
    };
    std::thread::scope(|scope| {
        let mut shares = replicas.chunks_mut(per_thread);
        let own = shares.next();
        shares.for_each(|share| _ = scope.spawn(move || run_share(share)));
        own.map(run_share)
    });
}

/// The worst replicas go on from the records of the best.
fn select(replicas: &mut [Replica], progress: f64) {
    replicas.sort_by(|a, b| a.record.objective.total_cmp(&b.record.objective));
    if progress > knob!("SELFROM", 0.3) {
        let culled =
            ((replicas.len() as f64 * knob!("CULL", 0.2)).ceil() as usize).min(replicas.len() / 2);
        let (better, worse) = replicas.split_at_mut(replicas.len() - culled);
        for (parent, child) in
            better.iter().zip(worse).filter(|(parent, _)| parent.record != NO_SCORE)
        {
            child.load(&parent.routes, parent.record);
        }
    }
    replicas.iter_mut().for_each(Replica::forget);
}
