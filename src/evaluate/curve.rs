//! The restoration curve: customers without service over time.

use std::collections::HashMap;

use super::{AreaShare, Schedule, area_shares};
use crate::model::{Minutes, Plan, Scenario};
use crate::network::freeze;
use crate::problem::Problem;
use crate::rules::{Restoration, Supply, Time, restored_90};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    /// Those without service at minute 0.
    pub customers: f64,
    pub spots: usize,
    /// When each spot and section is back, in order, with the customers still out after it.
    pub steps: Vec<(Minutes, f64)>,
    /// `None` if the plan never gets there.
    pub restored_90: Option<Minutes>,
    /// With feeds it may come before the last repair, as in a ring main.
    pub all_restored: Option<Minutes>,
}

impl Curve {
    /// `scenario` is that of the schedule's `Problem`.
    pub fn total(scenario: &Scenario, schedule: &Schedule) -> Self {
        Self::of(scenario, &awaited_items(scenario), counted(schedule).collect())
    }

    /// A curve for each area that has spots, with the area's number; then, under `None`, one for
    /// the spots outside them. Empty if no spot is in an area.
    pub fn by_area(problem: &Problem, schedule: &Schedule) -> Vec<(Option<usize>, Self)> {
        let scenario = &problem.scenario;
        let outside = scenario.areas.len();
        let (is_awaited, counted): (_, HashMap<_, _>) =
            (awaited_items(scenario), counted(schedule).collect());
        let mut parts = vec![Vec::new(); outside + 1];
        for AreaShare { item, area, customers } in area_shares(problem) {
            let share = counted.get(&item).map(|&all| (item, Restoration { customers, ..all }));
            parts[area.unwrap_or(outside)].extend(share);
        }
        let is_out = |part: &Vec<(usize, _)>| part.iter().any(|&(item, _)| is_awaited[item]);
        if !parts[..outside].iter().any(is_out) {
            return Vec::new();
        }
        let curve = |(area, part)| {
            ((area < outside).then_some(area), Self::of(scenario, &is_awaited, part))
        };
        parts.into_iter().enumerate().filter(|(_, part)| is_out(part)).map(curve).collect()
    }

    /// For a saved plan, such as that of a row of a comparison. Only its own spots count.
    pub fn of_plan(scenario: &Scenario, plan: &Plan) -> Self {
        let frozen = freeze(scenario).ok().flatten();
        let scenario = frozen.as_ref().map_or(scenario, |frozen| &frozen.scenario);
        let visits = plan.routes.iter().flat_map(|route| &route.visits);
        let finishes: HashMap<_, _> = visits.map(|visit| (&visit.spot, visit.finish)).collect();
        let finish = |spot: usize| finishes.get(&scenario.spots[spot].id).copied();
        let mut restorations = Vec::new();
        Supply::of(scenario)
            .restorations(|spot| finish(spot).map_or(Time::NEVER, Time), &mut restorations);
        let reached = restorations.into_iter().enumerate().filter(|(_, it)| it.back.is_finite());
        Self::of(scenario, &awaited_items(scenario), reached.collect())
    }

    fn of(scenario: &Scenario, is_awaited: &[bool], items: Vec<(usize, Restoration)>) -> Self {
        let spots = items.iter().filter(|&&(item, _)| item < scenario.spots.len()).count();
        let awaited = items.into_iter().filter(|&(item, _)| is_awaited[item]);
        let mut restorations: Vec<_> = awaited.map(|item| item.1).collect();
        let ninety = restored_90(&mut restorations);
        restorations.sort_by(|a, b| a.back.total_cmp(&b.back));
        let reached = |time: Time| time.is_finite().then_some(time.0);
        // Summed from the end, so that the last step is exactly 0.
        let (mut steps, mut customers) = (Vec::new(), 0.0);
        for restoration in restorations.iter().rev() {
            steps.extend(reached(restoration.back).map(|time| (time, customers)));
            customers += restoration.customers;
        }
        steps.reverse();
        let last = restorations.last().map_or(Time::START, |last| last.back);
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

/// What a valid plan never brings back waits for a spot on hold, and does not count.
fn counted(schedule: &Schedule) -> impl Iterator<Item = (usize, Restoration)> {
    let all = schedule.restorations.iter().copied().enumerate();
    all.filter(|(_, restoration)| !schedule.is_valid() || restoration.back.is_finite())
}

/// For each spot and section, whether "all restored" waits for it. Without feeds every spot counts.
/// With them the scenario says whom a repair serves, so only customers and sections' deadlines do,
/// if there are any.
pub fn awaited_items(scenario: &Scenario) -> Vec<bool> {
    let is_plain = !scenario.has_feeds();
    let spots = scenario.spots.iter().map(|spot| is_plain || spot.own_customers() > 0.0);
    let awaited: Vec<bool> = spots
        .chain(scenario.sections.iter().map(|it| it.customers > 0.0 || it.due.is_some()))
        .collect();
    if awaited.contains(&true) { awaited } else { vec![true; awaited.len()] }
}

/// When the last of the `awaited` items is back, of those that ever are. With feeds, a repair that
/// cuts nobody off may come later.
pub fn all_restored(awaited: &[bool], restorations: &[Restoration]) -> Minutes {
    let counted =
        restorations.iter().zip(awaited).filter(|(it, awaited)| **awaited && it.back.is_finite());
    counted.fold(0.0, |last, (restoration, _)| restoration.back.0.max(last))
}
