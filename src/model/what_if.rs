//! The comparisons that are saved with a scenario: what was asked, and the rows that answer it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::scenario::is_default;
use super::{Closure, DepotId, Minutes, Objective, Plan, Position, Score, TeamId, WorkingHours};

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

    /// The first thing in the questions or the rows that format 1 lacks.
    pub(super) fn format_2_field(&self) -> Option<&'static str> {
        let rows = || Question::ALL.into_iter().flat_map(|question| self.rows(question));
        let asked = self.variants.iter().flat_map(|variant| &variant.changes);
        let mut changes = asked.chain(rows().flat_map(|row| &row.changes));
        let is_late = |plan: &Plan| plan.reports.iter().any(|report| report.arrive.is_some());
        let in_row = |row: &Row| match row.plan.as_deref() {
            _ if !row.details.is_empty() => Some("a row's details"),
            Some(plan) if plan.has_shifts() || is_late(plan) => Some("a plan's shifts"),
            _ => None,
        };
        (changes.find_map(Change::format_2_field))
            .or_else(|| self.team_counts.as_ref()?.added.format_2_field())
            .or_else(|| rows().find_map(in_row))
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
    /// With none, they stay as long as any of the scenario's teams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub available_until: Option<Minutes>,
    /// With none, they repeat the mix of the scenario's teams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub working_hours: Option<WorkingHours>,
    /// Likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skills: Option<Vec<String>>,
}

impl AddedTeams {
    fn format_2_field(&self) -> Option<&'static str> {
        let hours = self.working_hours.as_ref().map(|_| "added teams' working_hours");
        self.available_until.map(|_| "available_until").or(hours)
    }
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
    /// So many more, however many there are.
    AddTeams {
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
    /// In place of the usual hours. Teams on other shifts keep theirs.
    WorkingHours(WorkingHours),
    /// No team has hours.
    WorkAllDay,
    /// Teams change their hours until so many keep these.
    OnShift {
        teams: Portion,
        hours: WorkingHours,
    },
    RestAtDepot(bool),
    StagingBase(StagingBase),
}

impl Change {
    fn format_2_field(&self) -> Option<&'static str> {
        match self {
            Self::Teams { added, .. } => added.format_2_field(),
            Self::AddTeams { .. } => Some("add_teams"),
            Self::OnShift { .. } => Some("on_shift"),
            Self::RestAtDepot(_) => Some("rest_at_depot"),
            Self::StagingBase(_) => Some("staging_base"),
            _ => None,
        }
    }

    pub fn staging_base(&self) -> Option<&StagingBase> {
        if let Self::StagingBase(base) = self { Some(base) } else { None }
    }
}

/// Some of the teams.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Portion {
    /// From 0 to 1.
    Share(f64),
    Count(u32),
}

/// A new depot. Each team either moves there or stays where it is based.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a staging base")]
pub struct StagingBase {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub at: Position,
    /// How many move there. With none, as many as are found to help.
    #[serde(default, skip_serializing_if = "is_default")]
    pub teams: Option<u32>,
    /// The place is an estimate of the program's, and nobody has checked the site.
    #[serde(default, skip_serializing_if = "is_default")]
    pub suggested: bool,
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
    /// What the changes leave open and the comparison decided, such as which teams move.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub details: String,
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
