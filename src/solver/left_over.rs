//! What does not fit before the teams leave.

use super::construct;
use crate::evaluate::{BrokenRule, Schedule};
use crate::model::{Diagnostic, DiagnosticKind, Item, list_text};
use crate::problem::{Feature, Problem};

/// For a problem without a valid plan: the spots that a first plan has no time for, and the teams
/// that could repair them if they stayed. `None` if leaving times are not the cause.
pub fn diagnostic(problem: &Problem) -> Option<Diagnostic> {
    let scenario = &problem.scenario;
    let (routes, spots) =
        problem.has(Feature::LeavingTimes).then(|| construct::with_left_over(problem))?;
    let broken = Schedule::of(problem, &routes).broken;
    let overstay = broken.iter().find(|rule| matches!(rule, BrokenRule::Overstays { .. }))?;
    if spots.is_empty() {
        let remedy = "Unlock its route, or let it stay longer.".to_owned();
        return Some(Diagnostic { remedy, ..overstay.diagnostic(problem) });
    }
    let could_help = |&team: &usize| {
        problem.teams[team].available_until.is_finite()
            && spots.iter().any(|&spot| problem.may_take(team, spot))
    };
    let teams: Vec<_> =
        problem.teams().filter(could_help).map(|it| &scenario.teams[it].id).collect();
    let spots: Vec<_> = spots.iter().map(|&spot| &scenario.spots[spot].id).collect();
    let (who, leave) = if teams.len() == 1 { ("team", "leaves") } else { ("teams", "leave") };
    let (count, them) = match spots.len() {
        1 => ("1 spot is".to_owned(), "it"),
        count => (format!("{count} spots are"), "them"),
    };
    let diagnostic = Diagnostic::new(
        format!(
            "No plan was found that does all the work before {who} {} {leave}. {count} left over: {}.",
            list_text(&teams),
            list_text(&spots)
        ),
        format!(
            "Let a team stay longer (available_until), add one, or put {them} on hold (on_hold)."
        ),
    );
    let spots = spots.into_iter().cloned().map(Item::Spot);
    let items = spots.chain(teams.into_iter().cloned().map(Item::Team));
    Some(diagnostic.at(items).of_kind(DiagnosticKind::LeftOver))
}
