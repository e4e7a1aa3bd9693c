//! Locking teams to the routes that they have on screen.

use std::collections::HashMap;

use super::Edit;
use crate::model::{Diagnostic, Lock, Team, TeamId};
use crate::workspace::Document;

pub fn lock_routes(document: &Document, teams: &[&Team]) -> Result<Edit, Diagnostic> {
    let remedy = if document.operation().is_some() { "Re-plan first." } else { "Solve first." };
    let plan = document.current_plan().filter(|plan| !plan.gets_stuck());
    let plan =
        plan.ok_or_else(|| Diagnostic::new("There is no up-to-date route to lock.", remedy))?;
    let scenario = plan.scenario();
    let lock = |team: &&Team| {
        let route = &plan.schedule.routes[plan.index.number::<Team>(team.id.as_str())?];
        let spots = route.visits.iter().map(|visit| scenario.spots[visit.spot].id.clone());
        let depot = route.visits.first().map(|_| scenario.depots[route.depot].id.clone());
        Some((team.id.clone(), Some(Lock { depot, spots: spots.collect() })))
    };
    let free = teams.iter().filter(|team| team.locked.is_none());
    Ok(set_locks("Lock route", free.filter_map(lock).collect()))
}

pub fn unlock_routes(teams: &[&Team]) -> Edit {
    set_locks("Unlock route", teams.iter().map(|team| (team.id.clone(), None)).collect())
}

fn set_locks(label: &str, mut locks: HashMap<TeamId, Option<Lock>>) -> Edit {
    Edit::new(label, move |scenario| {
        for team in &mut scenario.teams {
            if let Some(lock) = locks.remove(&team.id) {
                team.locked = lock;
            }
        }
    })
}
