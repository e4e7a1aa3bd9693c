//! The comparisons that are saved with a scenario: what was asked, and the rows that answer it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Closure, DepotId, Minutes, Objective, Plan, Score, TeamId, WorkingHours};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WhatIf {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub team_counts: Option<TeamCounts>,
    /// The time by which the planner wants to be finished.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub done_by: Option<Minutes>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub variants: Vec<Variant>,
    /// By rising count.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub team_rows: Vec<Row>,
    /// The unchanged scenario, then each variant.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub variant_rows: Vec<Row>,
    /// From the soonest finish to the fewest customer-hours out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trade_off_rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Question {
    #[default]
    Teams,
    Variants,
    TradeOff,
}

impl Question {
    pub const ALL: [Self; 3] = [Self::Teams, Self::Variants, Self::TradeOff];
}

impl WhatIf {
    pub fn rows(&self, question: Question) -> &[Row] {
        match question {
            Question::Teams => &self.team_rows,
            Question::Variants => &self.variant_rows,
            Question::TradeOff => &self.trade_off_rows,
        }
    }

    pub fn rows_mut(&mut self, question: Question) -> &mut Vec<Row> {
        match question {
            Question::Teams => &mut self.team_rows,
            Question::Variants => &mut self.variant_rows,
            Question::TradeOff => &mut self.trade_off_rows,
        }
    }

    pub fn has_rows(&self) -> bool {
        Question::ALL.iter().any(|&question| !self.rows(question).is_empty())
    }
}

/// "How many teams do we need?" Both ends are included.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a range of team counts")]
pub struct TeamCounts {
    pub from: u32,
    pub to: u32,
    #[serde(default)]
    pub added: AddedTeams,
    /// So many counts are skipped after each. Only the window thins out a wide range.
    #[serde(skip)]
    pub skipped: u32,
}

impl TeamCounts {
    pub fn all(&self) -> impl Iterator<Item = u32> + use<> {
        (self.from..self.to).step_by(self.skipped as usize + 1).chain([self.to])
    }
}

/// What the teams beyond the scenario's own are like.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AddedTeams {
    /// With none, the solver chooses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depot: Option<DepotId>,
    /// With none, as early as the earliest of the scenario's teams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub available_from: Option<Minutes>,
    /// With none, they repeat the mix of the scenario's teams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skills: Option<Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a variant")]
pub struct Variant {
    pub name: String,
    pub changes: Vec<Change>,
}

/// One way in which a compared case differs from the scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Change {
    /// Teams are added or removed until there are so many.
    Teams {
        count: u32,
        #[serde(default)]
        added: AddedTeams,
    },
    RemoveTeam(TeamId),
    CloseDepot(DepotId),
    OpenDepot(DepotId),
    /// Closes or slows a road, or the roads in a zone. It needs a road map.
    CloseRoad(Closure),
    Goal(Objective),
    /// 1.25 makes every repair 25% longer.
    WorkFactor(f64),
    /// 1.25 makes every drive 25% longer.
    DrivingFactor(f64),
    WorkingHours(WorkingHours),
    WorkAllDay,
}

/// One compared case and the best plan found for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a row of a comparison")]
pub struct Row {
    pub name: String,
    pub teams: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<Change>,
    /// A digest of the changed scenario, which tells when the row is out of date.
    pub basis: String,
    /// `None` if the case cannot work. Shared, because scenarios are copied for undo.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan: Option<Arc<Plan>>,
    /// Why there is no plan, or why the plan says little.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub note: String,
}

impl Row {
    pub fn score(&self) -> Option<Score> {
        self.plan.as_ref().map(|plan| plan.score)
    }

    /// When the last repair is finished.
    pub fn all_restored(&self) -> Option<Minutes> {
        let visits = self.plan.as_ref()?.routes.iter().flat_map(|route| &route.visits);
        Some(visits.fold(0.0, |last, visit| visit.finish.max(last)))
    }

    pub fn teams_used(&self) -> Option<usize> {
        Some(self.plan.as_ref()?.routes.iter().filter(|route| !route.visits.is_empty()).count())
    }
}
