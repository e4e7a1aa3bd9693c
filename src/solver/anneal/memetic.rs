//! Memetic search, for independent routes with time to spare: each child of two plans is annealed briefly.
//!
//! Routes freeze their overall shape early in a cooling, and often into the same second-best
//! one. Mixing the routes of different plans reaches shapes that cooling alone rarely does.

use super::budget::Budget;
use super::goal::Goal;
use super::neighbourhood::Neighbourhood;
use super::pool::{Member, Pool};
use super::replica::{Epoch, NO_SCORE, Replica, in_parallel};
use super::rng::Rng;

use super::parameters::PARAMETERS;
use crate::problem::Feature;
use crate::solver::Settings;
use crate::solver::incumbent::Incumbent;

/// With these, no team's times depend on another's, and any route may go to any team like its own.
/// Feeds are left out: a child would part spots that must be finished together.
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

fn steps_for_child(neighbourhood: &Neighbourhood) -> u64 {
    PARAMETERS.memetic.child_steps.of(neighbourhood.problem)
}

/// Whether so many steps on all threads together are enough for it.
pub fn pays(neighbourhood: &Neighbourhood, steps: u64) -> bool {
    neighbourhood.problem.is_within(SUPPORTS)
        && neighbourhood.problem.teams.len() > 1
        && steps > PARAMETERS.memetic.least_children * steps_for_child(neighbourhood)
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
        let has_parents =
            pool.is_full() || (progress > PARAMETERS.memetic.filling_share && pool.len() > 1);
        let (steps, hot) = match has_parents {
            true => (steps_for_child(neighbourhood), PARAMETERS.memetic.child_heat),
            false => (3 * steps_for_child(neighbourhood), PARAMETERS.memetic.first_heat),
        };
        for replica in &mut replicas {
            match has_parents {
                true => replica.load(&pool.child(neighbourhood, &mut rng), incumbent.score()),
                false => replica.load(incumbent.routes(), incumbent.score()),
            }
        }
        // Gentle pressure lets routes pass through uneven plans to another shape; firm pressure evens them.
        let pressure = if rng.chance(0.5) { PARAMETERS.memetic.gentle_pressure } else { 1.0 };
        let epoch = Epoch {
            goal: Goal { pressure, ..Goal::main(problem) },
            heat: hot,
            steps: steps / PARAMETERS.memetic.stages,
            until: settings.deadline,
            stop: incumbent.stop,
        };
        in_parallel(&mut replicas, 1, |share| {
            for stage in 0..PARAMETERS.memetic.stages {
                let heat = hot
                    * (PARAMETERS.cooling.coldest / hot)
                        .powf(stage as f64 / (PARAMETERS.memetic.stages - 1) as f64);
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
                PARAMETERS.memetic.spacing * (1.0 - progress),
            );
        }
    }
}
