//! The penalised cost that the search minimises. Unlike the objective, it responds to every move.

use super::goal::Goal;
use super::neighbourhood::Neighbourhood;
use super::parameters::PARAMETERS;
use crate::evaluate::incremental::{Costs, Totals};
use crate::model::{Minutes, Score};
use crate::problem::SpotData;
use crate::rules::{Time, positive, sooner};

#[derive(Clone, Debug, Default)]
pub struct CostEvaluator {
    /// Per minute that a team is out.
    pub busy: f64,
    /// Per minute that a team ends after `aim`. The bare finish would ignore all teams but one.
    pub overshoot: f64,
    /// In working minutes.
    pub aim: Minutes,
    /// Past the knee a team's overshoot also grows by `curve` times the square, so that work
    /// flows from late teams to early ones before any of them is the last.
    pub knee: Minutes,
    pub curve: f64,
    /// Per team, a factor on its overshoot; empty until a search state adopts the cost.
    urgency: Vec<f64>,
    pub travel: f64,
    pub wait: f64,
    pub lateness: f64,
    /// Per minute that a spot is finished after `aim_90`, up to `cap_per_customer` per customer. The
    /// cap lets the search give up on the spots of the last 10%.
    pub unrestored: f64,
    pub aim_90: Time,
    pub cap_per_customer: Minutes,
    /// Per minute by which a helper helps too little, or a way is missing.
    pub violation: f64,
    /// Per job that is moved away from the team that had it.
    pub change: f64,
    /// What a typical detour costs; temperatures are multiples of it.
    pub unit: f64,
}

impl CostEvaluator {
    /// `record` is the best score so far, `ends` the teams' ends now, and `heat` the temperature in
    /// `unit`s. The colder it is, the more the cost resembles the objective itself.
    pub fn new(
        neighbourhood: &Neighbourhood,
        goal: &Goal,
        record: &Score,
        ends: &[Minutes],
        heat: f64,
    ) -> Self {
        let (problem, lower, warmth) =
            (neighbourhood.problem, &goal.lower, heat / PARAMETERS.cooling.hottest);
        let spots = problem.spots.len() as f64;
        let teams = (problem.teams.len() as f64).min(spots);
        let steepness = goal.pressure * PARAMETERS.costs.steepness / warmth.powf(0.3);
        let lead = (warmth + 0.01) * neighbourhood.detour;
        let record_end = problem.calendar.worked(Time(record.finish));
        let mut costs = Self {
            aim_90: Time(record.restored_90 - lead),
            cap_per_customer: PARAMETERS.costs.late_spot_cap * neighbourhood.detour * spots
                / neighbourhood.customers.max(1e-9),
            ..Self::for_finish(
                neighbourhood,
                lower.finish,
                record_end - lead,
                ends,
                steepness,
                warmth,
            )
        };
        let per_team_90 = lower.restored_90 / teams / (1.0 + steepness / 2.0);
        // What a minute's delay to one team costs by each score. Late spots are guessed from the
        // record, taking each to be late by a tenth of the plan.
        let by_wait = neighbourhood.customers / teams / 2.0;
        let by_deadline = neighbourhood.late_penalties / spots;
        let late_penalties =
            neighbourhood.late_penalties.min(record.lateness / (0.1 * record.finish).max(1.0));
        let per_minute = PARAMETERS.costs.typical_slope * (costs.busy + per_team_90)
            + lower.travel
            + lower.customer_wait * by_wait
            + lower.lateness * late_penalties / teams / 2.0;
        let per_minute =
            if per_minute > 0.0 { per_minute } else { (lower.lateness * by_deadline).max(1e-9) };
        costs.busy += 0.3 * per_team_90;
        costs.unrestored = steepness * per_team_90;
        costs.travel += lower.travel;
        (costs.wait, costs.lateness) = (lower.customer_wait, lower.lateness);

        let (hold, firm) = (&goal.hold, PARAMETERS.costs.firmness * per_minute);
        if hold.finish > 0.0 {
            (costs.overshoot, costs.aim) = (firm, record_end + 1e-7);
        }
        if hold.restored_90 > 0.0 {
            (costs.unrestored, costs.aim_90) = (firm, Time(record.restored_90 + 1e-7));
        }
        let held = firm
            / (hold.customer_wait * by_wait + hold.travel + hold.lateness * by_deadline).max(1e-12);
        costs.travel += held * hold.travel;
        costs.wait += held * hold.customer_wait;
        costs.lateness += held * hold.lateness;

        costs.violation = PARAMETERS.costs.violation
            * (per_minute + costs.overshoot + costs.unrestored + costs.lateness * by_deadline);

        let price = problem.stability.as_ref().map_or(0.0, |stability| stability.price);
        costs.change = if goal.is_tie_break() {
            PARAMETERS.costs.take_back * per_minute * neighbourhood.detour
        } else {
            price
                * if Goal::take_back(problem).is_some() {
                    PARAMETERS.costs.move_discount
                } else {
                    1.0
                }
        };
        costs.unit = per_minute * neighbourhood.detour;
        costs
    }

    /// What a search state holds until it adopts real costs.
    pub fn for_teams(teams: usize) -> Self {
        Self { urgency: vec![1.0; teams], ..Self::default() }
    }

    /// Becomes `other` with these urgencies, without allocating.
    pub fn adopt(&mut self, other: &Self, urgency: &[f64]) {
        self.urgency.copy_from_slice(urgency);
        *self = Self { urgency: std::mem::take(&mut self.urgency), ..*other };
    }

    /// Scaled so that delaying all teams by a minute costs `weight`, as it does in the objective.
    fn for_finish(
        neighbourhood: &Neighbourhood,
        weight: f64,
        aim: Minutes,
        ends: &[Minutes],
        steepness: f64,
        warmth: f64,
    ) -> Self {
        if weight == 0.0 {
            return Self::default();
        }
        let used = || ends.iter().copied().filter(|&end| end > 0.0);
        // Idle teams count, so that the pressure also moves work to them.
        let teams = ends.len().min(neighbourhood.problem.spots.len()).max(used().count());
        let mean_end = used().sum::<f64>() / teams.max(1) as f64;
        // As it cools, the pressure narrows from all teams above the mean to the very last.
        let reach = (PARAMETERS.costs.knee_reach.0 * neighbourhood.detour * warmth.powf(0.6))
            .max(PARAMETERS.costs.knee_reach.1 * (aim - mean_end) * warmth.powf(0.4));
        let shape = Self {
            busy: 1.0,
            overshoot: steepness,
            aim,
            knee: mean_end.max(aim - reach),
            curve: PARAMETERS.costs.curvature
                / PARAMETERS.costs.steepness
                / neighbourhood.detour
                / warmth.powf(0.2),
            ..Self::default()
        };
        let scale = weight / used().map(|end| shape.slope_at(end)).sum::<f64>().max(steepness);
        // Driving that a wait soaks up is free for now, but stands in the way of later gains.
        Self { busy: scale, overshoot: scale * steepness, travel: scale, ..shape }
    }

    #[inline]
    pub fn past_aim(&self, team: usize, end: Minutes) -> Minutes {
        self.urgency[team]
            * (positive(end - self.aim) + self.curve * positive(end - self.knee).powi(2))
    }

    /// What one more minute costs a team that ends then.
    #[inline]
    pub fn slope_at(&self, end: Minutes) -> f64 {
        self.busy
            + self.overshoot
                * (f64::from(end > self.aim) + 2.0 * self.curve * positive(end - self.knee))
    }

    /// What a used team adds.
    #[inline]
    pub fn of_team(&self, team: usize, busy: Minutes, end: Minutes) -> f64 {
        self.busy * busy + self.overshoot * self.past_aim(team, end)
    }

    #[inline]
    pub fn past_aim_90(&self, customers: f64, back: Time) -> Minutes {
        sooner(positive(back - self.aim_90), self.cap_per_customer * customers)
    }

    /// What a spot adds by being finished then.
    #[inline]
    pub fn of_spot(&self, spot: &SpotData, finish: Time) -> f64 {
        self.wait * spot.wait(finish)
            + self.lateness * spot.deadline.lateness(finish)
            + self.unrestored * self.past_aim_90(spot.customers, finish)
    }
}

impl Costs for CostEvaluator {
    #[inline]
    fn aim(&self) -> Minutes {
        self.aim
    }

    #[inline]
    fn overshoot(&self, team: usize, end: Minutes) -> Minutes {
        self.past_aim(team, end)
    }

    #[inline]
    fn unrestored(&self, customers: f64, back: Time) -> Option<Minutes> {
        (self.unrestored > 0.0).then(|| self.past_aim_90(customers, back))
    }

    #[inline]
    fn total(&self, totals: &Totals) -> f64 {
        (self.busy * totals.busy + self.overshoot * totals.overshoot)
            + (self.travel * totals.travel + self.wait * totals.wait)
            + (self.lateness * totals.lateness + self.unrestored * totals.unrestored)
            + (self.violation * totals.violation + self.change * totals.changes)
    }
}
