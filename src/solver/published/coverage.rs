//! Which problems each method takes, and what it says to the others.

use clap::ValueEnum;

use super::pancholi::MOST_SPOTS_PER_TEAM;
use crate::model::Diagnostic;
use crate::problem::Problem;
use crate::solver::Method;

#[derive(Clone, Copy)]
enum Feature {
    Orders,
    Arrows,
    Areas,
    Blockages,
    MissingWays,
    Skills,
    UnequalRates,
    EarliestStarts,
    WorkingHours,
    LatenessGoal,
    TravelGoal,
    Restored90Goal,
    LongRoutes,
}

/// What makes a route's cost depend on more than its own order of spots and drives.
const BEYOND_PLAIN_ROUTES: &[Feature] = &[
    Feature::Orders,
    Feature::Arrows,
    Feature::Areas,
    Feature::Blockages,
    Feature::Skills,
    Feature::UnequalRates,
    Feature::EarliestStarts,
    Feature::WorkingHours,
    Feature::LatenessGoal,
];

/// Names what the problem holds that the method cannot handle.
pub fn refusal(method: Method, problem: &Problem) -> Option<Diagnostic> {
    let lacks: [&[Feature]; 2] = match method {
        Method::Auto | Method::Exact => return None,
        Method::Indirect => [&[Feature::Orders, Feature::Blockages, Feature::MissingWays], &[]],
        Method::AntColony => [&[Feature::Arrows, Feature::Areas], &[]],
        Method::Tabu => [BEYOND_PLAIN_ROUTES, &[Feature::TravelGoal]],
        Method::Hybrid => [BEYOND_PLAIN_ROUTES, &[Feature::TravelGoal, Feature::LongRoutes]],
        Method::MultiStart => [BEYOND_PLAIN_ROUTES, &[Feature::Restored90Goal]],
    };
    let found = lacks.into_iter().flatten().filter_map(|feature| feature.found_in(problem));
    let found: Vec<String> = found.collect();
    let name = method.to_possible_value()?;
    (!found.is_empty() && !problem.spots.is_empty()).then(|| {
        Diagnostic::new(
            format!("The method {} cannot handle {}.", name.get_name(), found.join(", nor ")),
            "Use the method auto, which handles every scenario.",
        )
    })
}

impl Feature {
    /// The feature in a planner's words, if the problem has it.
    fn found_in(self, problem: &Problem) -> Option<String> {
        let (jobs, crews, goal) = (&problem.spots, &problem.teams, &problem.scenario.objective);
        let (is_found, words) = match self {
            Self::Orders => (
                problem.has_orders(),
                "pinned spots, or teams that are under way, locked or withdrawn",
            ),
            Self::Arrows => (
                problem.arrows.iter().any(|arrows| !arrows.allow(|_| false)),
                "spots that wait for other spots (arrows)",
            ),
            Self::Areas => (
                problem.barriers.spots.iter().any(|own| own.len() < jobs.len()),
                "teams that must finish their own area first",
            ),
            Self::Blockages => (problem.blockages.is_some(), "spots that block a road"),
            Self::MissingWays => (lacks_a_way(problem), "places with no direct way between them"),
            Self::Skills => (
                problem.spots().any(|spot| problem.teams().any(|t| !problem.has_skill(t, spot))),
                "skills that only some teams have",
            ),
            Self::UnequalRates => (
                crews.iter().any(|crew| crew.rate != crews[0].rate),
                "teams that work at different rates",
            ),
            Self::EarliestStarts => {
                (jobs.iter().any(|job| job.not_before > 0.0), "spots with an earliest start")
            }
            Self::WorkingHours => (problem.calendar.has_breaks(), "working hours"),
            Self::LatenessGoal => (
                goal.lateness > 0.0 && jobs.iter().any(|job| job.due.is_finite()),
                "a goal that counts missed deadlines",
            ),
            Self::TravelGoal => (goal.travel > 0.0, "a goal that counts driving"),
            Self::Restored90Goal => {
                (goal.restored_90 > 0.0, "a goal that counts when 90% are restored")
            }
            Self::LongRoutes => {
                return (jobs.len() > MOST_SPOTS_PER_TEAM * crews.len())
                    .then(|| format!("more than {MOST_SPOTS_PER_TEAM} spots per team"));
            }
        };
        is_found.then(|| words.to_owned())
    }
}

/// Looks only at drives that a plan could hold, and leaves those through blockages to them.
fn lacks_a_way(problem: &Problem) -> bool {
    let is_missing = |from, to| problem.least_travel(from, to).is_infinite();
    let is_cut_off = |from| problem.spots().any(|to| is_missing(from, to));
    let is_used = |depot: &usize| problem.teams.iter().any(|crew| crew.depots.contains(depot));
    let mut depots =
        (0..problem.scenario.depots.len()).filter(is_used).map(|d| problem.depot_place(d));
    let lacks_way_home = |depot| problem.returns() && problem.spots().any(|s| is_missing(s, depot));
    !problem.travel.is_metric()
        && (problem.spots().any(is_cut_off) || depots.any(|d| is_cut_off(d) || lacks_way_home(d)))
}
