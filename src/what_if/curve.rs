//! The restoration curve: customers without service over time.

use std::collections::HashMap;

use crate::evaluate::Schedule;
use crate::model::{Minutes, Plan, Scenario, Spot};
use crate::rules::restored_90;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    /// Those without service at minute 0.
    pub customers: f64,
    pub spots: usize,
    /// Each finished repair in order of time, with the customers still out after it.
    pub steps: Vec<(Minutes, f64)>,
    /// `None` if the plan never gets there.
    pub restored_90: Option<Minutes>,
    pub all_restored: Option<Minutes>,
}

impl Curve {
    /// `scenario` is that of the schedule's `Problem`, here and in `by_area`.
    pub fn total(scenario: &Scenario, schedule: &Schedule) -> Self {
        Self::of(repairs(scenario, schedule).map(|(_, repair)| repair).collect())
    }

    /// A curve for each area that has spots, with the area's number; then, under `None`, one for
    /// the spots outside them. Empty if no spot is in an area.
    pub fn by_area(scenario: &Scenario, schedule: &Schedule) -> Vec<(Option<usize>, Self)> {
        let outside = scenario.areas.len();
        let numbers: HashMap<_, usize> =
            scenario.areas.iter().map(|area| &area.id).zip(0..).collect();
        let mut parts = vec![Vec::new(); outside + 1];
        for (spot, repair) in repairs(scenario, schedule) {
            let area = scenario.area_of(spot).and_then(|id| numbers.get(id));
            parts[area.copied().unwrap_or(outside)].push(repair);
        }
        if parts[..outside].iter().all(Vec::is_empty) {
            return Vec::new();
        }
        let parts = parts.into_iter().enumerate().filter(|(_, part)| !part.is_empty());
        parts.map(|(area, part)| ((area < outside).then_some(area), Self::of(part))).collect()
    }

    /// For a saved plan, such as that of a row of a comparison. Only its own spots count.
    pub fn of_plan(scenario: &Scenario, plan: &Plan) -> Self {
        let visits = plan.routes.iter().flat_map(|route| &route.visits);
        let finishes: HashMap<_, _> = visits.map(|visit| (&visit.spot, visit.finish)).collect();
        let repair = |spot: &Spot| Some((*finishes.get(&spot.id)?, spot.customers));
        Self::of(scenario.spots.iter().filter_map(repair).collect())
    }

    /// From each spot's finish and customers.
    fn of(mut repairs: Vec<(Minutes, f64)>) -> Self {
        let ninety = restored_90(&mut repairs);
        repairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Summed from the end, so that the last step is exactly 0.
        let (mut steps, mut customers) = (Vec::new(), 0.0);
        for &(finish, count) in repairs.iter().rev() {
            steps.extend(finish.is_finite().then_some((finish, customers)));
            customers += count;
        }
        steps.reverse();
        let last = repairs.last().map_or(0.0, |repair| repair.0);
        let reached = |time: Minutes| time.is_finite().then_some(time);
        let spots = repairs.len();
        Self { customers, spots, steps, restored_90: reached(ninety), all_restored: reached(last) }
    }

    /// A repair counts from the moment that it is finished.
    pub fn out_at(&self, time: Minutes) -> f64 {
        let done = self.steps.partition_point(|step| step.0 <= time);
        done.checked_sub(1).map_or(self.customers, |last| self.steps[last].1)
    }

    /// The corners of the stepped line from minute 0 to the last repair, as `[time, customers]`.
    pub fn corners(&self) -> Vec<[f64; 2]> {
        let mut corners = vec![[0.0, self.customers]];
        for &(time, out) in &self.steps {
            corners.extend([[time, corners[corners.len() - 1][1]], [time, out]]);
        }
        corners
    }
}

/// A repair that is never finished has an infinite finish. In a valid re-plan that is a spot on hold
/// which a team has been to, and it does not count.
fn repairs<'a>(
    scenario: &'a Scenario,
    schedule: &Schedule,
) -> impl Iterator<Item = (&'a Spot, (Minutes, f64))> {
    let never = (scenario.operation.is_none() || !schedule.is_valid()).then_some(f64::INFINITY);
    (scenario.spots.iter().zip(&schedule.repairs)).filter_map(move |(spot, repair)| {
        let finish = repair.as_ref().map(|repair| repair.finish).or(never)?;
        Some((spot, (finish, spot.customers)))
    })
}
