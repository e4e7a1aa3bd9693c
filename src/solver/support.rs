//! Which problems each method takes, and what it says to the others.

use super::construct::largest_first;
use super::{Method, anneal, exact, published};
use crate::model::Diagnostic;
use crate::problem::{Feature, Problem};

/// Names what the problem holds that the method cannot handle.
pub fn refusal(method: Method, problem: &Problem) -> Option<Diagnostic> {
    let supported = match method {
        Method::Auto => anneal::SUPPORTS,
        Method::Exact => exact::SUPPORTS,
        Method::LargestFirst => largest_first::SUPPORTS,
        Method::Indirect => published::kira::SUPPORTS,
        Method::AntColony => published::chen::SUPPORTS,
        Method::Tabu | Method::Hybrid => published::pancholi::SUPPORTS,
        Method::MultiStart => published::gonzalez::SUPPORTS,
    };
    let mut found: Vec<String> =
        problem.unsupported(supported).map(Feature::words).map(String::from).collect();
    let most = published::pancholi::MOST_SPOTS_PER_TEAM;
    if method == Method::Hybrid && problem.spots.len() > most * problem.teams.len() {
        found.push(format!("more than {most} spots per team"));
    }
    if found.is_empty() || problem.spots.is_empty() {
        return None;
    }
    let remedy = match problem.is_within(anneal::SUPPORTS) {
        true => "Use the method auto, which handles every scenario.",
        false => "Take that out of the scenario.",
    };
    let cause = format!("The method {method} cannot handle {}.", found.join(", nor "));
    Some(Diagnostic::new(cause, remedy))
}
