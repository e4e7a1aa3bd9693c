//! Changing hours in an operation: the past keeps its shifts, and teams keep their rest.

use crate::model::{Item, Minutes, Scenario, TimeOff};
use crate::operation::keep_past_hours;
use crate::rules::{Calendar, Time};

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

/// Makes a change to the common hours.
pub fn from_now_on(scenario: &mut Scenario, change: impl FnOnce(&mut Scenario)) {
    let before = scenario.operation.is_some().then(|| scenario.clone());
    change(scenario);
    before.into_iter().for_each(|before| keep_past_hours(&before, scenario));
}
