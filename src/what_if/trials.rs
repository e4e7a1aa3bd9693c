//! Finding out by short searches how many teams should move to a staging base.

use super::case::{Case, Study};
use super::staging::{Moves, moves_to_try};
use crate::model::{Plan, Scenario};

/// Searches briefly with each of a few choices of teams at the staging bases, and keeps the best.
pub fn with_best_moves(
    study: &Study,
    case: Case,
    start: Option<&Plan>,
    searches_left: usize,
) -> Case {
    let Some(changed) = case.changed.clone() else { return case };
    let choices = match moves_to_try((&changed.0, &case.row.changes), &changed.1, start) {
        Ok(choices) => choices,
        Err(diagnostic) => return case.refused(diagnostic),
    };
    let mut best: Option<Case> = None;
    for (done, moves) in choices.iter().enumerate() {
        if best.as_ref().is_some_and(|best| best.row.plan.is_some()) && study.is_over() {
            break;
        }
        let mut trial = case.with_moves(&changed, moves);
        let start = start.map(|plan| moved_plan(&changed.0, plan, moves));
        if choices.len() > 1 {
            let trials_left = searches_left * choices.len() - done;
            trial.search(study, start.as_ref(), trials_left, &mut |_| {});
        } else if let Some(start) = &start {
            trial.offer(start);
        }
        let is_better = |best: &Case| match (trial.row.score(), best.row.score()) {
            (Some(new), Some(known)) => new.beats(&known),
            (new, known) => known.is_none() && (new.is_some() || best.problem.is_err()),
        };
        if best.as_ref().is_none_or(is_better) {
            best = Some(trial);
        }
    }
    best.unwrap_or(case)
}

/// The same stops from the new depots. Its times no longer hold.
fn moved_plan(scenario: &Scenario, plan: &Plan, moves: &Moves) -> Plan {
    let mut moved = plan.clone();
    for &(team, depot) in moves {
        if let Some(route) = moved.routes.iter_mut().find(|it| it.team == scenario.teams[team].id) {
            route.depot = Some(scenario.depots[depot].id.clone());
        }
    }
    moved
}
