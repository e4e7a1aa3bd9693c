//! Changing hours in an operation: the past keeps its shifts, and teams keep their rest.

use std::sync::Arc;

use crate::model::{Item, Minutes, PlannedRoute, PlannedShift, Scenario, TimeOff, Visit};
use crate::rules::{Calendar, Shift, TOLERANCE, Time};

/// In an operation, the least time between a team's last old shift and its first new one.
pub const CHANGEOVER_REST: Minutes = 8.0 * 60.0;

/// New hours count from now, which would send a team from its day straight into the night.
pub fn rest_before_new_shifts(scenario: &mut Scenario, teams: &[usize], before: &[Calendar]) {
    let Some(operation) = &scenario.operation else { return };
    let (now, been_out) = (Time(operation.now), operation.items_with_a_past());
    let after = Calendar::of_teams(scenario);
    for &number in teams {
        let team = &mut scenario.teams[number];
        let lately = before[number].shifts_after(Time((now.0 - CHANGEOVER_REST).max(0.0)));
        let last = lately.take_while(|shift| shift.opens < now).last();
        let Some(last) = last.filter(|_| been_out.contains(&Item::Team(team.id.clone()))) else {
            continue;
        };
        let new = after[number].shift_after(now);
        let stops = last.closes.0.min(if new.opens <= now { new.closes.0 } else { now.0 });
        let off = TimeOff { from: stops.max(now.0), to: stops + CHANGEOVER_REST };
        if off.to.is_finite() && after[number].span(off.from, off.to) > 0.0 {
            team.time_off.push(off);
        }
    }
}

/// Makes a change to the common hours. A plan that lists no shifts is read with the present hours,
/// so a repair that paused last night would seem to have gone on. Its route gets the old ones.
pub fn from_now_on(scenario: &mut Scenario, change: impl FnOnce(&mut Scenario)) {
    if scenario.operation.is_none() {
        return change(scenario);
    }
    let before = Calendar::before_time_off(scenario);
    change(scenario);
    let after = Calendar::before_time_off(scenario);
    let Some(operation) = &mut scenario.operation else { return };
    let now = operation.now;
    for (team, (old, new)) in scenario.teams.iter().zip(before.iter().zip(&after)) {
        let is_misread = |visit: &Visit| {
            let worked = |calendar: &Calendar| calendar.span(visit.depart, now);
            visit.finish > now && (worked(old) - worked(new)).abs() > TOLERANCE
        };
        let is_affected = |route: &PlannedRoute| {
            route.team == team.id && route.shifts.is_empty() && route.visits.iter().any(is_misread)
        };
        if let Some(route) = operation.followed.routes.iter().position(is_affected) {
            let last = old.shift_after(Time(now));
            let shifts = old.shifts_after(Time::START).take_while(|it| it.opens <= last.opens);
            Arc::make_mut(&mut operation.followed).routes[route].shifts =
                shifts.map(planned).collect();
        }
    }
}

fn planned(Shift { opens, closes }: Shift) -> PlannedShift {
    PlannedShift { from: opens.0, to: closes.is_finite().then_some(closes.0) }
}
