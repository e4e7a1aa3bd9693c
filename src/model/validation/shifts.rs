//! Working hours, leaving times and time off that cannot be kept.

use super::Subject;
use crate::model::{Diagnostic, Scenario, Team};

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let common = &scenario.rules.working_hours;
    let mut diagnostics: Vec<_> = common.iter().filter_map(|hours| hours.times().err()).collect();
    if scenario.has_working_hours() && scenario.start.is_none() {
        diagnostics.push(Diagnostic::new(
            "The scenario has working_hours but no start.",
            "Set the start date and time, or remove the working hours.",
        ));
    }
    for pattern in &scenario.shift_patterns {
        diagnostics.extend(pattern.hours.times().err().map(|error| {
            let problem = format!("Shift pattern {}: {}", pattern.name, error.problem);
            Diagnostic::new(problem, error.remedy)
        }));
    }
    diagnostics.extend(scenario.teams.iter().flat_map(of_team));
    diagnostics
}

fn of_team(team: &Team) -> impl Iterator<Item = Diagnostic> {
    let hours = team.working_hours.as_ref().and_then(|hours| hours.times().err()).map(|error| {
        Diagnostic::new(format!("{}: {}", team.title(), error.problem), error.remedy)
            .at([team.item()])
    });
    let leaving = team.available_until.filter(|&until| until < team.available_from).map(|until| {
        team.diagnostic(
            format!(
                "leaves before it comes: available_until is {until}, and available_from {}",
                team.available_from
            ),
            "Let it leave later, or come sooner.",
        )
    });
    let time_off = team.time_off.iter().filter(|off| off.to < off.from).map(|off| {
        team.diagnostic(
            format!("has time_off from {} to {}, which ends before it begins", off.from, off.to),
            "Correct one of the two.",
        )
    });
    hours.into_iter().chain(leaving).chain(time_off)
}
