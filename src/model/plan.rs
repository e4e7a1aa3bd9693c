//! The plan as it is saved: who goes where and when, by id.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{DepotId, Minutes, Objective, Report, SpotId, TeamId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a plan")]
pub struct Plan {
    pub format: u32,
    /// In a re-plan: the visits that departed before then are facts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub now: Option<Minutes>,
    pub score: Score,
    /// No valid plan has a lower objective.
    #[serde(default)]
    pub lower_bound: Option<f64>,
    pub routes: Vec<PlannedRoute>,
    /// In a re-plan: those that its times already allow for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reports: Vec<Report>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a route")]
pub struct PlannedRoute {
    pub team: TeamId,
    /// Only an unused team may have none.
    #[serde(default)]
    pub depot: Option<DepotId>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub home: Option<Minutes>,
    pub visits: Vec<Visit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_trips: Vec<OtherTrip>,
    /// Where teams keep their own hours: those that the route was planned in. They keep the past
    /// as it was when a team's hours change.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<PlannedShift>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub commutes: Vec<PlannedCommute>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a shift")]
pub struct PlannedShift {
    pub from: Minutes,
    /// With none, it never ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Minutes>,
}

/// A drive to the depot to rest, or from there back to a repair that is not finished.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a commute")]
pub struct PlannedCommute {
    pub to_depot: bool,
    pub depart: Minutes,
    pub arrive: Minutes,
}

impl Plan {
    pub(crate) fn has_shifts(&self) -> bool {
        self.routes.iter().any(|route| !route.shifts.is_empty() || !route.commutes.is_empty())
    }
}

/// In a re-plan, a drive that led to no finished repair: back to the depot between two visits, or
/// to a spot that the team then gave up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a trip")]
pub struct OtherTrip {
    /// The id of a spot or a depot.
    pub to: String,
    pub depart: Minutes,
    pub arrive: Minutes,
    pub start: Minutes,
    /// When the team is free again.
    pub finish: Minutes,
    /// What it got done there, which the next team need not do again.
    #[serde(default)]
    pub work: Minutes,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a visit")]
pub struct Visit {
    pub spot: SpotId,
    /// When the team sets off toward the spot.
    pub depart: Minutes,
    pub arrive: Minutes,
    pub start: Minutes,
    pub finish: Minutes,
}

/// How good a plan is. Lower is better in every field; times are minutes since the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the scores")]
#[non_exhaustive]
pub struct Score {
    /// The other scores, weighted as the scenario says.
    pub objective: f64,
    /// When the last team is home or, if teams do not return, the last repair is finished.
    pub finish: f64,
    /// Customer-minutes without service.
    pub customer_wait: f64,
    /// The first moment at which 90% of the customers are restored.
    pub restored_90: f64,
    /// Working minutes on the road, waits at blockages included.
    pub travel: f64,
    /// Minutes past the deadlines, each times its penalty.
    pub lateness: f64,
}

impl Score {
    /// The same scores with `objective` worked out from the others.
    pub(crate) fn weighted(self, weights: &Objective) -> Self {
        let objective = weights.finish * self.finish
            + weights.customer_wait * self.customer_wait
            + weights.restored_90 * self.restored_90
            + weights.travel * self.travel
            + weights.lateness * self.lateness;
        Self { objective, ..self }
    }

    /// Each score under its name in files.
    pub(crate) fn named(&self) -> [(&'static str, f64); 6] {
        [
            ("objective", self.objective),
            ("finish", self.finish),
            ("customer_wait", self.customer_wait),
            ("restored_90", self.restored_90),
            ("travel", self.travel),
            ("lateness", self.lateness),
        ]
    }

    /// Orders by objective, then finish, customer wait and travel. Rounding noise is a tie.
    pub(crate) fn rank(&self, other: &Self) -> Ordering {
        let keys =
            |score: &Self| [score.objective, score.finish, score.customer_wait, score.travel];
        let mut pairs = keys(self).into_iter().zip(keys(other));
        pairs
            .find(|(ours, theirs)| (ours - theirs).abs() > 1e-7 + 1e-9 * ours.min(*theirs))
            .map_or(Ordering::Equal, |(ours, theirs)| ours.total_cmp(&theirs))
    }

    pub(crate) fn beats(&self, other: &Self) -> bool {
        self.rank(other).is_lt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_go_to_finish_then_wait_then_travel() {
        let score = |objective, finish, customer_wait, travel| Score {
            objective,
            finish,
            customer_wait,
            travel,
            ..Score::default()
        };
        let base = score(5.0, 5.0, 5.0, 5.0);
        assert!(score(4.0, 9.0, 9.0, 9.0).beats(&base));
        assert!(score(5.0 + 1e-12, 4.0, 9.0, 9.0).beats(&base));
        assert!(score(5.0, 5.0, 4.0, 9.0).beats(&base));
        assert!(score(5.0, 5.0, 5.0, 4.0).beats(&base));
        assert!(!base.beats(&base));
    }
}
