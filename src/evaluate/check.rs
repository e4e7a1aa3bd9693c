//! Holds a saved plan against the rules.

use super::Schedule;
use crate::model::{Diagnostic, Diagnostics, Item, Minutes, Plan, PlannedRoute};
use crate::problem::{Problem, TimedRoute};

use crate::rules::{Calendar, Time};

const REMEDY: &str = "Solve again, or correct the plan.";

/// The plan's schedule, or every way in which it breaks the rules or misstates its figures.
/// For a re-plan, the problem must be that of `Scenario::for_plan`.
pub fn check_plan(problem: &Problem, plan: &Plan) -> Result<Schedule, Diagnostics> {
    let (routes, mut diagnostics) = problem.routes_of(plan);
    let schedule = Schedule::of(problem, &routes);
    diagnostics.extend(schedule.broken.iter().map(|rule| rule.diagnostic(problem)));
    // With a rule broken, the times that follow from the routes are no yardstick.
    Diagnostics::check(diagnostics)?;
    let mut diagnostics = Vec::new();
    for (number, (team, timed)) in problem.scenario.teams.iter().zip(&schedule.routes).enumerate() {
        if let Some(planned) = plan.routes.iter().find(|route| route.team == team.id) {
            diagnostics.extend(wrong_times(
                problem,
                &problem.teams[number].calendar,
                planned,
                timed,
            ));
        }
    }
    for ((name, claimed), (_, actual)) in plan.score.named().into_iter().zip(schedule.score.named())
    {
        if !agree(claimed, actual) {
            diagnostics.push(Diagnostic::new(
                format!("The plan claims {name} {claimed}; it is {actual}."),
                REMEDY,
            ));
        }
    }
    let objective = schedule.score.objective;
    if let Some(bound) =
        plan.lower_bound.filter(|&bound| bound > objective && !agree(bound, objective))
    {
        let problem = format!("The plan's lower_bound {bound} is above its objective {objective}.");
        diagnostics.push(Diagnostic::new(problem, REMEDY));
    }
    Diagnostics::check(diagnostics).map(|()| schedule)
}

fn agree(claimed: f64, actual: f64) -> bool {
    (claimed - actual).abs() <= 1e-3 + 1e-6 * actual.abs()
}

fn wrong_times(
    problem: &Problem,
    calendar: &Calendar,
    planned: &PlannedRoute,
    timed: &TimedRoute,
) -> Vec<Diagnostic> {
    let team = &planned.team;
    let mut diagnostics = Vec::new();
    let mut diagnostic = |problem: String| {
        diagnostics.push(
            Diagnostic::new(format!("Team {team} {problem}."), REMEDY)
                .at([Item::Team(team.clone())]),
        );
    };
    // Either end of a break is a fair way to write a departure or an arrival.
    let same_work =
        |a: Minutes, b: Minutes| agree(calendar.worked(Time(a)), calendar.worked(Time(b)));
    let spots = timed.visits.iter().map(|visit| &problem.scenario.spots[visit.spot].id);
    if !spots.eq(planned.visits.iter().map(|visit| &visit.spot)) {
        diagnostic("has other visits than it really made before now".into());
        return diagnostics;
    }
    for (claimed, actual) in planned.visits.iter().zip(&timed.visits) {
        let times = [
            ("leaves for", claimed.depart, actual.leg.depart, false),
            ("reaches", claimed.arrive, actual.leg.arrive, false),
            ("starts", claimed.start, actual.start, true),
            ("finishes", claimed.finish, actual.finish, true),
        ];
        for (verb, at, due, on_the_clock) in times {
            if !(if on_the_clock { agree(at, due) } else { same_work(at, due) }) {
                diagnostic(format!("{verb} {} at minute {at}; the rules give {due}", claimed.spot));
            }
        }
    }
    match (planned.home, timed.home.as_ref().map(|leg| leg.arrive)) {
        (Some(at), Some(due)) if !same_work(at, due) => {
            diagnostic(format!("is home at minute {at}; the rules give {due}"));
        }
        (None, Some(due)) => {
            diagnostic(format!("never returns; the rules have it home at minute {due}"))
        }
        _ => {}
    }
    diagnostics
}
