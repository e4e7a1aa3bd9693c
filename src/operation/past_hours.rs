//! Keeping the past when the common hours change in an operation.

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::{PlannedRoute, Scenario, Visit};
use crate::rules::{Calendar, TOLERANCE};

/// A plan that lists no shifts is read with the present hours, so a repair that paused last night
/// could seem to have gone on. Its route gets the shifts that it had `before` the change.
pub fn keep_past_hours(before: &Scenario, scenario: &mut Scenario) {
    if before.operation.is_none() || before.rules.working_hours == scenario.rules.working_hours {
        return;
    }
    let ids = before.teams.iter().map(|team| &team.id);
    let old: HashMap<_, _> = ids.zip(Calendar::before_time_off(before)).collect();
    let new = Calendar::before_time_off(scenario);
    let Some(operation) = &mut scenario.operation else { return };
    let now = operation.now;
    for (team, new) in scenario.teams.iter().zip(&new) {
        let Some(old) = old.get(&team.id) else { continue };
        let is_misread = |visit: &Visit| {
            let worked = |calendar: &Calendar| calendar.span(visit.depart, now);
            visit.finish > now && (worked(old) - worked(new)).abs() > TOLERANCE
        };
        let is_affected = |route: &PlannedRoute| {
            route.team == team.id && route.shifts.is_empty() && route.visits.iter().any(is_misread)
        };
        if let Some(route) = operation.followed.routes.iter().position(is_affected) {
            Arc::make_mut(&mut operation.followed).routes[route].shifts = old.listed_until(now);
        }
    }
}
