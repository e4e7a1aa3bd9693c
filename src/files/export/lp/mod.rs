//! The scenario as a mixed integer program in CPLEX LP format. `docs/exact.md` describes it.

mod blockages;
mod formulation;
mod legend;
mod network;
mod program;
mod rules;
mod scores;
mod supply;
#[cfg(test)]
mod tests;
mod windows;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use formulation::Formulation;
use network::Fleet;
use windows::Windows;

use super::Exported;
use crate::files::{FileError, ending, write_atomically};
use crate::problem::{Feature, Problem};

const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        Orders,
        Arrows,
        Supply,
        Areas,
        Blockages,
        MissingWays,
        Skills,
        UnequalRates,
        SharedRepairs,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

/// The file then takes some 300 MB.
const MOST_VARIABLES: usize = 1_500_000;

/// Whether the file name asks for a model.
pub fn is_model(path: &Path) -> bool {
    ending(path) == "lp"
}

/// Writes the model for outside solvers, which needs no plan. Once `stop` is set, nothing is written.
pub fn export_model(
    path: &Path,
    problem: &Problem,
    stop: &AtomicBool,
) -> Result<Exported, FileError> {
    let fleets = Fleet::all(problem);
    if let Some(refusal) = refusal(problem, &fleets) {
        return Err(FileError::new(path, refusal));
    }
    let formulation = Formulation::of(problem, &fleets, Windows::of(problem, stop));
    let warnings = formulation.relaxations();
    let text = formulation.into_text(&legend::write(problem, &fleets, &warnings));
    if stop.load(Ordering::Relaxed) {
        return Ok(Exported::default());
    }
    write_atomically(path, text.as_bytes())?;
    Ok(Exported { files: vec![path.into()], warnings })
}

fn refusal(problem: &Problem, fleets: &[Fleet]) -> Option<String> {
    if let Some(feature) = problem.unsupported(SUPPORTS).next() {
        let part = if feature == Feature::Operation { "its `operation`" } else { "that" };
        return Some(format!(
            "A model cannot hold {}. Export a copy of the scenario without {part}.",
            feature.words()
        ));
    }
    let variables = network::size(problem, fleets) + blockages::size(problem, fleets);
    (variables > MOST_VARIABLES).then(|| {
        let remedy = match problem.most_teams().iter().any(|&teams| teams > 1) {
            true => {
                "Export fewer spots, or set max_teams to 1 so that equal teams share variables."
            }
            false => "Export fewer spots.",
        };
        format!(
            "The model would have about {variables} variables, and Relight writes at most \
             {MOST_VARIABLES}. {remedy}"
        )
    })
}

/// A place's name in the model. Users' ids appear only in the legend.
fn place_name(problem: &Problem, place: usize) -> String {
    match place.checked_sub(problem.spots.len()) {
        None => format!("s{}", place + 1),
        Some(depot) => format!("d{}", depot + 1),
    }
}

/// A spot's or a section's name in the model.
fn item_name(problem: &Problem, item: usize) -> String {
    match item.checked_sub(problem.spots.len()) {
        None => place_name(problem, item),
        Some(section) => format!("z{}", section + 1),
    }
}
