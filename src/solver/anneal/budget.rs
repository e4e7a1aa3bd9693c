//! How long a part of the search may take: a time, or a number of steps that repeats exactly.

use std::time::{Duration, Instant};

use super::parameters::PARAMETERS;

#[derive(Clone, Copy, Debug)]
pub enum Budget {
    Time(Duration),
    /// Per thread.
    Steps(u64),
}

impl Budget {
    pub fn share(self, fraction: f64) -> Self {
        match self {
            Self::Time(time) => Self::Time(time.mul_f64(fraction)),
            Self::Steps(steps) => Self::Steps((steps as f64 * fraction).ceil() as u64),
        }
    }

    pub fn start(self) -> Running {
        Running { budget: self, began: Instant::now(), steps: 0 }
    }
}

pub struct Running {
    budget: Budget,
    began: Instant,
    steps: u64,
}

impl Running {
    /// From 0; `None` once the budget is spent.
    pub fn progress(&self) -> Option<f64> {
        let progress = match self.budget {
            Budget::Time(time) => self.began.elapsed().as_secs_f64() / time.as_secs_f64(),
            Budget::Steps(steps) => self.steps as f64 / steps as f64,
        };
        (progress < 1.0).then_some(progress)
    }

    pub fn spend(&mut self, steps: u64) {
        self.steps += steps;
    }

    /// Takes the next of at least `epochs` epochs out of the budget.
    pub fn take_epoch(&mut self, epochs: u32) -> Budget {
        match self.budget {
            Budget::Time(time) => Budget::Time(
                (time / epochs)
                    .min(PARAMETERS.rounds.longest_epoch)
                    .min(time.saturating_sub(self.began.elapsed())),
            ),
            Budget::Steps(steps) => {
                let epoch = steps
                    .div_ceil(epochs.into())
                    .min(PARAMETERS.rounds.most_steps_in_epoch)
                    .min(steps - self.steps);
                self.steps += epoch;
                Budget::Steps(epoch)
            }
        }
    }
}
