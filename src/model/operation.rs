//! An operation under way: the time, what has been reported, and the plans that were handed out.

mod changes;
mod progress;
mod upkeep;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use changes::TeamChanges;
pub use progress::VisitStatus;

use super::scenario::is_default;
use super::{Minutes, Plan, Scenario, SpotId, TeamId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an operation")]
pub struct Operation {
    pub now: Minutes,
    /// A job moves to another team only to gain what so many minutes of one team's time are worth.
    #[serde(default = "usual_min_gain")]
    pub min_gain: Minutes,
    /// At most one per spot.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reports: Vec<Report>,
    /// Up to `now`, visits went as this plan says unless a report says otherwise. Plans are
    /// shared, because scenarios are copied for undo.
    pub followed: Arc<Plan>,
    /// The plans that were handed out, oldest first. Each one's number is its place, from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub revisions: Vec<Arc<Plan>>,
}

/// What really happened at a spot. It outranks both the plan and the rules.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a report")]
pub struct Report {
    pub spot: SpotId,
    /// Who did the work or is late, if it is not the first team that the plan has there.
    #[serde(default, skip_serializing_if = "is_default")]
    pub team: Option<TeamId>,
    /// When the team gets there, if it is running late on the road. That may be after now.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arrive: Option<Minutes>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<Minutes>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub finish: Option<Minutes>,
    /// It takes the place of the spot's `work`, until there is a `finish`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub estimate: Option<Estimate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an estimate")]
pub struct Estimate {
    /// When it was made.
    pub at: Minutes,
    /// For one team of rate 1.
    pub work_left: Minutes,
}

impl Report {
    pub fn has_times(&self) -> bool {
        self.start.or(self.finish).is_some()
    }
}

fn usual_min_gain() -> Minutes {
    10.0
}

impl Operation {
    pub fn new(followed: Arc<Plan>, now: Minutes) -> Self {
        let reports = followed.reports.clone();
        Self { now, min_gain: usual_min_gain(), reports, followed, revisions: Vec::new() }
    }
}

impl Scenario {
    /// Takes the teams to have followed `plan` up to `now`. Reports and revisions stay.
    pub fn follow(&mut self, plan: Arc<Plan>, now: Minutes) -> &mut Operation {
        let operation = self.operation.get_or_insert_with(|| Operation::new(plan.clone(), now));
        (operation.followed, operation.now) = (plan, now);
        operation
    }

    /// The scenario as it stood for this plan: at the start, or at the re-plan's `now`.
    pub fn for_plan(mut self, plan: &Plan) -> Self {
        match plan.now {
            Some(now) => self.follow(Arc::new(plan.clone()), now).reports.clone_from(&plan.reports),
            None => self.operation = None,
        }
        self
    }
}
