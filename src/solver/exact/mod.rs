//! Proofs of optimality.

mod enumeration;

use super::Settings;
use super::incumbent::Incumbent;
use crate::schedule::Problem;

/// Runs until the optimum is proven or a limit is reached.
pub fn search(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    auto_with_proof(problem, settings, incumbent);
}

/// `auto`, with a proof where that is quick.
pub fn auto_with_proof(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    if !enumeration::try_all(problem, incumbent) {
        super::auto::search(problem, settings, incumbent);
    }
}
