//! For independent routes with time to spare: many short coolings, from children of the plans found so far.
//!
//! Routes freeze their overall shape early in a cooling, and often into the same second-best
//! one. Mixing the routes of different plans reaches shapes that cooling alone rarely does.

use super::budget::Budget;
use super::dice::Dice;
use super::goal::Goal;
use super::guide::{COLDEST, HOTTEST};
use super::pool::{Member, Pool};
use super::replica::{Lap, NO_SCORE, Replica, in_parallel};
use super::terrain::Terrain;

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

fn steps_for_child(terrain: &Terrain) -> u64 {
    200 + 10 * terrain.problem.spots.len() as u64
}

/// Whether so many steps on all threads together are enough to breed.
pub fn pays(terrain: &Terrain, steps: u64) -> bool {
    terrain.problem.is_within(SUPPORTS)
        && terrain.problem.teams.len() > 1
        && steps > LEAST_CHILDREN * steps_for_child(terrain)
}

pub fn breed(
    terrain: &Terrain,
    settings: &Settings,
    mut replicas: Vec<Replica>,
    mut dice: Dice,
    budget: Budget,
    incumbent: &mut Incumbent,
) {
    let (problem, mut running) = (terrain.problem, budget.start());

    let (mut pool, evaluated_before) = (Pool::default(), incumbent.evaluations);
    pool.admit(Member::new(problem, incumbent.routes().to_vec(), incumbent.score()), 0.0);
    while let Some(progress) =
        running.progress().filter(|_| !incumbent.must_stop() && !incumbent.is_proven())
    {
        // Founders are melted down, to differ from each other; children are only warmed.
        let has_parents = pool.is_full() || (progress > 0.3 && pool.len() > 1);
        let (steps, hot) = match has_parents {
            true => (steps_for_child(terrain), CHILD_HEAT),
            false => (3 * steps_for_child(terrain), FOUNDER_HEAT),
        };
        for replica in &mut replicas {
            match has_parents {
                true => replica.load(&pool.child(terrain, &mut dice), incumbent.score()),
                false => replica.load(incumbent.routes(), incumbent.score()),
            }
        }
        // Gentle pressure lets routes pass through uneven plans to another shape; firm pressure evens them.
        let pressure = if dice.chance(0.5) { 0.2 } else { 1.0 };
        let lap = Lap {
            goal: Goal { pressure, ..Goal::main(problem) },
            heat: hot,
            steps: steps / STAGES,
            until: settings.deadline,
            stop: incumbent.stop,
        };
        in_parallel(&mut replicas, 1, |share| {
            for stage in 0..STAGES {
                let heat = hot * (COLDEST / hot).powf(stage as f64 / (STAGES - 1) as f64);
                share[0].run(&Lap { heat, ..lap });
                // A founder must not count the plan that it started from.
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
