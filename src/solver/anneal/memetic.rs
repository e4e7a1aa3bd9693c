//! Memetic search, for independent routes with time to spare: each child of two plans is annealed briefly.
//!
//! Routes freeze their overall shape early in a cooling, and often into the same second-best
//! one. Mixing the routes of different plans reaches shapes that cooling alone rarely does.

use super::budget::Budget;
use super::cost::{COLDEST, HOTTEST};
use super::goal::Goal;
use super::neighbourhood::Neighbourhood;
use super::pool::{Member, Pool};
use super::replica::{Epoch, NO_SCORE, Replica, in_parallel};
use super::rng::Rng;

use crate::problem::Feature;
use crate::solver::Settings;
use crate::solver::incumbent::Incumbent;

/// With these, no team's times depend on another's, and any route may go to any team like its own.
const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        MissingWays,
        Skills,
        UnequalRates,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

/// Temperatures in one cooling.
const STAGES: u64 = 8;
const FOUNDER_HEAT: f64 = 0.6 * HOTTEST;
const LEAST_CHILDREN: u64 = 150;
const CHILD_HEAT: f64 = 0.15;
/// The share of drives in which the pool's plans differ at first. It falls to nothing.
const SPACING: f64 = 0.35;

fn steps_for_child(neighbourhood: &Neighbourhood) -> u64 {
    200 + 10 * neighbourhood.problem.spots.len() as u64
}

/// Whether so many steps on all threads together are enough for it.
pub fn pays(neighbourhood: &Neighbourhood, steps: u64) -> bool {
    neighbourhood.problem.is_within(SUPPORTS)
        && neighbourhood.problem.teams.len() > 1
        && steps > LEAST_CHILDREN * steps_for_child(neighbourhood)
}

pub fn search(
    neighbourhood: &Neighbourhood,
    settings: &Settings,
    mut replicas: Vec<Replica>,
    mut rng: Rng,
    budget: Budget,
    incumbent: &mut Incumbent,
) {
    let (problem, mut running) = (neighbourhood.problem, budget.start());

    let (mut pool, evaluated_before) = (Pool::default(), incumbent.evaluations);
    pool.admit(Member::new(problem, incumbent.routes().to_vec(), incumbent.score()), 0.0);
    while let Some(progress) =
        running.progress().filter(|_| !incumbent.must_stop() && !incumbent.is_proven())
    {
        // The first members start hot, so that they differ from each other. Children start cool.
        let has_parents = pool.is_full() || (progress > 0.3 && pool.len() > 1);
        let (steps, hot) = match has_parents {
            true => (steps_for_child(neighbourhood), CHILD_HEAT),
            false => (3 * steps_for_child(neighbourhood), FOUNDER_HEAT),
        };
        for replica in &mut replicas {
            match has_parents {
                true => replica.load(&pool.child(neighbourhood, &mut rng), incumbent.score()),
                false => replica.load(incumbent.routes(), incumbent.score()),
            }
        }
        // Gentle pressure lets routes pass through uneven plans to another shape; firm pressure evens them.
        let pressure = if rng.chance(0.5) { 0.2 } else { 1.0 };
        let epoch = Epoch {
            goal: Goal { pressure, ..Goal::main(problem) },
            heat: hot,
            steps: steps / STAGES,
            until: settings.deadline,
            stop: incumbent.stop,
        };
        in_parallel(&mut replicas, 1, |share| {
            for stage in 0..STAGES {
                let heat = hot * (COLDEST / hot).powf(stage as f64 / (STAGES - 1) as f64);
                share[0].run(&Epoch { heat, ..epoch });
                // A first member must not count the plan that it started from.
                if stage == 0 {
                    share[0].forget();
                }
            }
        });
        running.spend(steps);
        incumbent.evaluations =
            evaluated_before + replicas.iter().map(Replica::evaluations).sum::<u64>();
        for replica in replicas.iter().filter(|replica| replica.record != NO_SCORE) {
            incumbent.offer(&replica.routes, &replica.record);
            pool.admit(
                Member::new(problem, replica.routes.clone(), replica.record),
                SPACING * (1.0 - progress),
            );
        }
    }
}
