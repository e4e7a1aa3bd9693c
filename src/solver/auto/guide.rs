//! The cost that the search walks on: the objective, with its plateaus turned into slopes.

use super::terrain::Terrain;
use crate::model::{Minutes, Objective, Score};
use crate::schedule::{Job, Problem};

/// What a stage of the search is after.
#[derive(Clone, Copy, Debug, Default)]
pub struct Goal {
    pub lower: Objective,
    /// Scores that are settled, and must not rise above the record's.
    pub hold: Objective,
}

impl Goal {
    pub fn main(problem: &Problem) -> Self {
        Self { lower: problem.scenario.objective, hold: Objective::default() }
    }

    /// The scores that break ties, in order, each holding all that come before it.
    pub fn tie_breaks(problem: &Problem) -> Vec<Self> {
        let (mut hold, mut goals) = (problem.scenario.objective, Vec::new());
        let scores: [fn(&mut Objective) -> &mut f64; 3] = [
            |weights| &mut weights.finish,
            |weights| &mut weights.customer_wait,
            |weights| &mut weights.travel,
        ];
        for weight in scores {
            if *weight(&mut hold) == 0.0 {
                let mut lower = Objective::default();
                *weight(&mut lower) = 1.0;
                goals.push(Self { lower, hold });
                *weight(&mut hold) = 1.0;
            }
        }
        goals
    }

    pub fn holds_anything(&self) -> bool {
        self.hold != Objective::default()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Guide {
    /// Per minute that a team is out.
    pub busy: f64,
    /// Per minute that a team ends after `aim`. The bare finish would ignore all teams but one.
    pub overshoot: f64,
    /// In working minutes.
    pub aim: Minutes,
    pub travel: f64,
    pub wait: f64,
    pub lateness: f64,
    /// Per minute that a spot is finished after `aim_90`, up to `patience` per customer. The
    /// cap lets the search give up on the spots of the last 10%.
    pub unrestored: f64,
    pub aim_90: Minutes,
    pub patience: Minutes,
    /// Per minute by which a helper helps too little, or a way is missing.
    pub breach: f64,
    /// What a typical detour costs; temperatures are multiples of it.
    pub unit: f64,
}

impl Guide {
    /// `record` is the best score of the run in hand, and `heat` the temperature in `unit`s.
    pub fn new(terrain: &Terrain, goal: &Goal, record: &Score, heat: f64) -> Self {
        let problem = terrain.problem;
        let (lower, hold) = (&goal.lower, &goal.hold);
        let spots = problem.jobs.len() as f64;
        let teams = (problem.crews.len() as f64).min(spots);
        let detour = (terrain.hop + knob!("WORK", 0.05) * terrain.mean_work).max(1e-3);
        let steepness = knob!("OVER", 4.0);
        let penalties: f64 =
            problem.jobs.iter().filter(|job| job.due.is_finite()).map(|job| job.late_penalty).sum();
        // Late spots are guessed from the record, taking each to be late by a tenth of the plan.
        let late_penalties = penalties.min(record.lateness / (0.1 * record.finish).max(1.0));
        let per_team = |weight: f64| weight / teams / (1.0 + steepness / 2.0);
        let per_minute = per_team(lower.finish + lower.restored_90)
            + lower.travel
            + (lower.customer_wait * terrain.customers + lower.lateness * late_penalties)
                / teams
                / 2.0;
        let per_minute = if per_minute > 0.0 {
            per_minute
        } else {
            (lower.lateness * penalties / spots).max(1e-9)
        };
        let firm = knob!("FIRM", 30.0) * per_minute;
        let largest = |weights: [f64; 3]| weights.into_iter().fold(1e-12, f64::max);
        let held_wait = hold.customer_wait * terrain.customers / teams / 2.0;
        let held = firm / largest([held_wait, hold.travel, hold.lateness * penalties / spots]);
        let lead = (knob!("LEAD", 1.0) * heat + knob!("LEAD0", 0.01)) * detour;
        let aimed = |weight: f64, hold: f64, record: Minutes| match (weight > 0.0, hold > 0.0) {
            (_, true) => (firm, record + 1e-7),
            (true, _) => (per_team(weight) * steepness, record - lead),
            _ => (0.0, record),
        };
        let (overshoot, aim) =
            aimed(lower.finish, hold.finish, problem.calendar.worked(record.finish));
        let (unrestored, aim_90) = aimed(lower.restored_90, hold.restored_90, record.restored_90);
        let lateness = lower.lateness + held * hold.lateness;
        Self {
            busy: per_team(lower.finish + knob!("B90", 0.3) * lower.restored_90),
            overshoot,
            aim,
            travel: lower.travel + held * hold.travel + knob!("TRAV", 0.0) * per_team(lower.finish),
            wait: lower.customer_wait + held * hold.customer_wait,
            lateness,
            unrestored,
            aim_90,
            patience: knob!("PAT", 1.0) * detour * spots / terrain.customers.max(1e-9),
            breach: knob!("BREACH", 3.0)
                * (per_minute + overshoot + unrestored + lateness * penalties / spots),
            unit: per_minute * detour,
        }
    }

    #[inline]
    pub fn past_aim(&self, end: Minutes) -> Minutes {
        positive(end - self.aim)
    }

    /// What a used team adds.
    #[inline]
    pub fn of_team(&self, busy: Minutes, end: Minutes) -> f64 {
        self.busy * busy + self.overshoot * self.past_aim(end)
    }

    #[inline]
    pub fn past_aim_90(&self, job: &Job, finish: Minutes) -> Minutes {
        lesser(positive(finish - self.aim_90), self.patience * job.customers)
    }

    /// What a spot adds by being finished at this clock time.
    #[inline]
    pub fn of_spot(&self, job: &Job, finish: Minutes) -> f64 {
        self.wait * job.customers * finish
            + self.lateness * job.late_penalty * positive(finish - job.due)
            + self.unrestored * self.past_aim_90(job, finish)
    }
}

// The standard `max` and `min` also handle NaN, which costs time in the inner loops.

#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn positive(value: f64) -> f64 {
    greater(value, 0.0)
}
