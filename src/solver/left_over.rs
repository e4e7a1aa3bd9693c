//! What does not fit before the teams leave.
//!
//! A short search is given one more team, which comes long after all others have left. What it
//! leaves to that team is left over. So shared repairs, arrows and feeds all count in the choice.

use std::sync::atomic::AtomicBool;

use super::{Incumbent, Settings, anneal, construct};
use crate::evaluate::{BrokenRule, Schedule};
use crate::model::{Diagnostic, DiagnosticKind, Item, list_text};
use crate::problem::{Feature, Problem, Route};

/// For each spot, and in all. It comes after the caller's limit, so it must be over in a moment.
const STEPS: (u64, u64) = (100, 10_000);

/// The routes if a short search fits all the work in, and else what it leaves over. `None` if
/// leaving times are not what stands in the way of a plan.
pub fn search(problem: &Problem, stop: &AtomicBool) -> Option<Result<Vec<Route>, Diagnostic>> {
    if !problem.has(Feature::LeavingTimes) {
        return None;
    }
    let relaxed = problem.with_late_team();
    let steps = (STEPS.0 * problem.spots.len() as u64).min(STEPS.1);
    let settings = Settings { iterations: Some(steps), threads: 1, ..Settings::default() };
    let mut ignore = |_: &_| {};
    let mut best = Incumbent::first(&relaxed, None, &settings, stop, &mut ignore);
    anneal::search(&relaxed, &settings, &mut best);
    if !best.is_valid() {
        return overstay_by_orders(problem).map(Err);
    }
    let (late, routes) = best.routes().split_last()?;
    let mut spots = late.spots.clone();
    spots.sort_unstable();
    Some(if spots.is_empty() { Ok(routes.to_vec()) } else { Err(diagnostic(problem, &spots)) })
}

/// No other team can take what is pinned or locked.
fn overstay_by_orders(problem: &Problem) -> Option<Diagnostic> {
    let broken = Schedule::of(problem, &construct::first_routes(problem, None)).broken;
    let has_orders = |team: usize| {
        !problem.teams[team].fixed.is_empty()
            || problem.spots.iter().any(|spot| spot.pinned == Some(team))
    };
    let is_cause =
        |rule: &&_| matches!(rule, &&BrokenRule::Overstays { team, .. } if has_orders(team));
    let remedy = "Unlock its route, unpin its spots, or let it stay longer.".to_owned();
    Some(Diagnostic { remedy, ..broken.iter().find(is_cause)?.diagnostic(problem) })
}

/// Names the spots, and the teams that could repair them if they stayed.
fn diagnostic(problem: &Problem, spots: &[usize]) -> Diagnostic {
    let scenario = &problem.scenario;
    let could_help = |&team: &usize| {
        problem.teams[team].available_until.is_finite()
            && spots.iter().any(|&spot| problem.may_take(team, spot))
    };
    let teams: Vec<_> =
        problem.teams().filter(could_help).map(|it| &scenario.teams[it].id).collect();
    let spots: Vec<_> = spots.iter().map(|&spot| &scenario.spots[spot].id).collect();
    let before = match teams[..] {
        [] => String::new(),
        [only] => format!(" before team {only} leaves"),
        _ => format!(" before teams {} leave", list_text(&teams)),
    };
    let (count, them) = match spots.len() {
        1 => ("1 spot is".to_owned(), "it"),
        count => (format!("{count} spots are"), "them"),
    };
    let diagnostic = Diagnostic::new(
        format!(
            "No plan was found that does all the work{before}. {count} left over: {}.",
            // All of them, since each must be put on hold.
            spots.iter().map(|id| id.as_str()).collect::<Vec<_>>().join(", ")
        ),
        format!(
            "Let a team stay longer (available_until), add one, or put {them} on hold (on_hold)."
        ),
    );
    let spots = spots.into_iter().cloned().map(Item::Spot);
    let items = spots.chain(teams.into_iter().cloned().map(Item::Team));
    diagnostic.at(items).of_kind(DiagnosticKind::LeftOver)
}
