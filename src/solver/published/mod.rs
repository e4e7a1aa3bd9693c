//! The methods of the four papers, as published. `docs/methods.md` lists where they had to choose.

pub mod chen;
mod depots;
pub mod gonzalez;
pub mod kira;
pub mod pancholi;
mod run;
#[cfg(test)]
mod tests;
mod tours;

use pancholi::Variant;
use run::Run;

use super::incumbent::Incumbent;
use super::{Method, Settings};
use crate::model::Minutes;
use crate::problem::Problem;

const NEVER: Minutes = f64::INFINITY;
/// What a missing way costs a search, so that it prefers any plan without one.
const NO_WAY: Minutes = 1e9;

/// For a problem with at least one spot, which the method does not refuse.
pub fn search(problem: &Problem, settings: &Settings, incumbent: &mut Incumbent) {
    let run = &mut Run::new(settings, incumbent);
    match settings.method {
        Method::Indirect => kira::search(problem, run),
        Method::AntColony => chen::search(problem, run),
        Method::Tabu => pancholi::search(problem, Variant::Tabu, run),
        Method::Hybrid => pancholi::search(problem, Variant::Hybrid, run),
        Method::MultiStart => gonzalez::search(problem, run),
        Method::Auto | Method::Exact | Method::LargestFirst => {
            unreachable!("not a published method")
        }
    }
}

/// Whether a cost is lower than another by more than rounding.
#[inline]
fn is_lower(cost: f64, other: f64) -> bool {
    cost + 1e-7 + 1e-9 * cost.abs() < other
}

/// The first of the items with the lowest key.
#[inline]
fn lowest<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    let keyed = items.into_iter().map(|item| (key(&item), item));
    keyed.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|(_, item)| item)
}
