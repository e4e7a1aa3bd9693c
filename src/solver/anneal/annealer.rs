//! One round of cooling on all threads, arranged to suit the time that there is.

use std::time::Instant;

use super::budget::Budget;
use super::decomposition::Decomposition;
use super::goal::Goal;
use super::linked::Linked;
use super::memetic;
use super::neighbourhood::Neighbourhood;
use super::parameters::PARAMETERS;
use super::population;
use super::replica::{Epoch, Replica, in_parallel};
use super::rng::Rng;
use super::search_state::SearchState;
use super::tours::{self, Tours};
use crate::solver::Settings;
use crate::solver::incumbent::Incumbent;

pub struct Annealer<'a> {
    neighbourhood: &'a Neighbourhood<'a>,
    settings: &'a Settings,
    rounds: usize,
    /// Steps per second on one thread in the last round for the objective; 0 before it.
    pace: f64,
}

/// How a round uses the threads.
struct Layout {
    as_tours: bool,
    threads: usize,
    replicas_per_thread: usize,
    /// Whether the threads work on one plan together.
    is_shared: bool,
    is_memetic: bool,
    epochs: u32,
    hot: f64,
    cold: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(neighbourhood: &'a Neighbourhood<'a>, settings: &'a Settings) -> Self {
        Self { neighbourhood, settings, rounds: 0, pace: 0.0 }
    }

    /// Beyond about so many steps, a second replica gains more than slower cooling does.
    pub fn steps_to_cool(&self) -> u64 {
        PARAMETERS.cooling.full_steps.0
            + (PARAMETERS.cooling.full_steps.1
                * (self.neighbourhood.problem.spots.len() as f64).powf(1.5)) as u64
    }

    /// Into how many rounds to split a budget that is more than a full population needs.
    pub fn rounds_in(&self, budget: Budget) -> u64 {
        (self.steps_in(budget) / (PARAMETERS.population.most_per_thread * self.steps_to_cool()))
            .max(1)
    }

    /// Per thread; for a time, a forecast.
    fn steps_in(&self, budget: Budget) -> u64 {
        match budget {
            Budget::Steps(steps) => steps,
            Budget::Time(time) => (self.pace * time.as_secs_f64()) as u64,
        }
    }

    /// One round, from the best plan so far.
    pub fn cool(&mut self, goal: Goal, budget: Budget, incumbent: &mut Incumbent) {
        let is_over = |incumbent: &Incumbent| {
            incumbent.must_stop() || (!goal.is_tie_break() && incumbent.is_proven())
        };
        if is_over(incumbent) {
            return;
        }
        self.rounds += 1;
        let (began, mut running, steps) = (Instant::now(), budget.start(), self.steps_in(budget));
        let layout = self.layout(goal, steps, incumbent);
        let mut replicas = self.replicas(&layout, incumbent);
        let rng = Rng::new(self.settings.seed, self.rounds, replicas.len());
        if layout.is_memetic {
            return memetic::search(
                self.neighbourhood,
                self.settings,
                replicas,
                rng,
                budget,
                incumbent,
            );
        }
        let mut decomposition =
            layout.is_shared.then(|| Decomposition::new(incumbent.routes(), rng));
        let (evaluated_before, mut generation) = (incumbent.evaluations, 0);
        while let Some(progress) = running.progress().filter(|_| !is_over(incumbent)) {
            let heat = layout.hot * (layout.cold / layout.hot).powf(progress);
            let epoch = Epoch {
                goal,
                heat,
                steps: u64::MAX,
                until: self.settings.deadline,
                stop: incumbent.stop,
            };
            let length = running.take_epoch(layout.epochs);
            if let Some(decomposition) = &mut decomposition {
                decomposition.divide(self.neighbourhood, &mut replicas);
                run_epoch(&mut replicas, 1, epoch, length);
                decomposition.join(&mut replicas);
            } else {
                let due = (progress * f64::from(PARAMETERS.population.generations)) as u32;
                if std::mem::replace(&mut generation, due) < due {
                    population::select(&mut replicas, due);
                }
                run_epoch(&mut replicas, layout.replicas_per_thread, epoch, length);
            }
            incumbent.evaluations =
                evaluated_before + replicas.iter().map(Replica::evaluations).sum::<u64>();
            if let Some(best) = replicas.iter().min_by(|a, b| a.record.rank(&b.record)) {
                incumbent.offer(&best.routes, &best.record);
            }
        }
        if !goal.is_tie_break() {
            let steps: u64 = replicas.iter().map(|replica| replica.steps).sum();
            self.pace = steps as f64 / layout.threads as f64 / began.elapsed().as_secs_f64();
        }
    }

    fn layout(&self, goal: Goal, steps: u64, incumbent: &Incumbent) -> Layout {
        let spots = self.neighbourhood.problem.spots.len() as u64;
        let as_tours = !goal.is_tie_break()
            && incumbent.is_valid()
            && self.neighbourhood.problem.is_within(tours::SUPPORTS);
        let parts = self.settings.threads.min(Decomposition::room(self.neighbourhood));
        // Tours cool sooner, and suffer more from borders that keep teams from moving far.
        let enough = if as_tours { self.steps_to_cool() / 4 } else { 2 * self.steps_to_cool() };
        let all_steps = steps.saturating_mul(self.settings.threads as u64);
        // Timed routes cool more slowly, and need more time before memetic search beats one long cooling.
        let is_memetic = !goal.is_tie_break()
            && incumbent.is_valid()
            && memetic::pays(self.neighbourhood, all_steps)
            && (as_tours || all_steps > 5 * self.steps_to_cool());
        let is_shared = !is_memetic && parts > 1 && steps < enough;
        let steps_on_plan = if is_shared { steps * parts as u64 } else { steps };
        let melt = (steps_on_plan as f64 / spots as f64 / PARAMETERS.cooling.steps_to_melt)
            .sqrt()
            .clamp(PARAMETERS.cooling.least_heat, 1.0);
        let divisions = (steps_on_plan / (PARAMETERS.decomposition.steps_per_spot * spots))
            .clamp(PARAMETERS.decomposition.divisions.0, PARAMETERS.decomposition.divisions.1)
            as u32;
        let counts_nights = self.neighbourhood.problem.is_on_the_clock()
            && goal.lower.customer_wait > 0.0
            && !goal.is_tie_break();
        let (hotter, warmer) = if counts_nights { PARAMETERS.shifts.wait_heat } else { (1.0, 1.0) };
        Layout {
            as_tours,
            threads: if is_shared { parts } else { self.settings.threads },
            replicas_per_thread: if is_memetic {
                1
            } else {
                (steps / self.steps_to_cool()).clamp(1, PARAMETERS.population.most_per_thread)
                    as usize
            },
            is_shared,
            is_memetic,
            epochs: if is_shared { divisions } else { 2 * PARAMETERS.population.generations },
            cold: PARAMETERS.cooling.coldest * (warmer * melt).max(1.0),
            hot: PARAMETERS.cooling.hottest
                * hotter
                * melt
                * if goal.is_tie_break() { PARAMETERS.cooling.tie_break_heat } else { 1.0 },
        }
    }

    fn replicas(&self, layout: &Layout, incumbent: &Incumbent) -> Vec<Replica<'a>> {
        let neighbourhood = self.neighbourhood;
        let replica = |number: usize| {
            let state: Box<dyn SearchState> = if layout.as_tours {
                Box::new(Tours::new(neighbourhood))
            } else {
                Box::new(Linked::new(neighbourhood))
            };
            let mut replica = Replica::new(
                neighbourhood,
                state,
                Rng::new(self.settings.seed, self.rounds, number),
            );
            replica.load(incumbent.routes(), incumbent.score());
            replica
        };
        (0..layout.threads * layout.replicas_per_thread).map(replica).collect()
    }
}

fn run_epoch(replicas: &mut [Replica], per_thread: usize, epoch: Epoch, length: Budget) {
    let began = Instant::now();
    in_parallel(replicas, per_thread, |share| {
        for (turn, replica) in (1..).zip(share) {
            replica.run(&match length {
                Budget::Steps(steps) => Epoch { steps: steps.div_ceil(per_thread as u64), ..epoch },
                Budget::Time(time) => {
                    Epoch { until: Some(began + time * turn / per_thread as u32), ..epoch }
                }
            });
        }
    });
}
