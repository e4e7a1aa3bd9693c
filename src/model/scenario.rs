//! The scenario as it is saved and edited. It may hold errors; `validate` lists them.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::imported::Imported;
use super::what_if::WhatIf;
use super::{
    AreaId, DepotId, Minutes, Network, Operation, Plan, Position, Section, ShiftPattern, SpotId,
    TeamId, TimeOff, Travel, WorkingHours,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario")]
pub struct Scenario {
    pub format: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    /// Local clock time of minute 0, such as `2026-09-14T06:00`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub time_zone: Option<String>,
    pub travel: Travel,
    /// A local PMTiles file to draw under the plan. Like the road file, it is saved relative to
    /// the scenario file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub basemap: Option<PathBuf>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub network: Option<Network>,
    #[serde(default)]
    pub rules: Rules,
    #[serde(default = "Objective::finish_only")]
    pub objective: Objective,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift_patterns: Vec<ShiftPattern>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub areas: Vec<Area>,
    #[serde(default)]
    pub depots: Vec<Depot>,
    #[serde(default)]
    pub teams: Vec<Team>,
    #[serde(default)]
    pub spots: Vec<Spot>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub sections: Vec<Section>,
    /// The plan that was on screen when the scenario was saved.
    #[serde(default, skip_serializing_if = "is_default")]
    pub plan: Option<Plan>,
    /// Whether the scenario was edited after `plan` was made.
    #[serde(default, skip_serializing_if = "is_default")]
    pub plan_out_of_date: bool,
    /// Present once the work is under way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub operation: Option<Operation>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub what_if: WhatIf,
    #[serde(default, skip_serializing_if = "is_default")]
    pub imported: Imported,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            format: 1,
            name: String::new(),
            notes: String::new(),
            start: None,
            time_zone: None,
            travel: Travel::default(),
            basemap: None,
            network: None,
            rules: Rules::default(),
            objective: Objective::finish_only(),
            shift_patterns: Vec::new(),
            areas: Vec::new(),
            depots: Vec::new(),
            teams: Vec::new(),
            spots: Vec::new(),
            sections: Vec::new(),
            plan: None,
            plan_out_of_date: false,
            operation: None,
            what_if: WhatIf::default(),
            imported: Imported::default(),
        }
    }
}

impl Scenario {
    /// The id and position of every place, numbered as travel times number them: spots, then depots.
    pub fn places(&self) -> impl Iterator<Item = (&str, Position)> {
        let spots = self.spots.iter().map(|spot| (spot.id.as_str(), spot.at));
        spots.chain(self.depots.iter().map(|depot| (depot.id.as_str(), depot.at)))
    }

    /// The area that the spot names, or else the first whose outline holds it.
    pub fn area_of<'a>(&'a self, spot: &'a Spot) -> Option<&'a AreaId> {
        spot.area.as_ref().or_else(|| self.area_at(spot.at))
    }

    /// The first area whose outline holds the position.
    pub fn area_at(&self, at: Position) -> Option<&AreaId> {
        self.areas.iter().find(|area| at.is_inside(&area.outline)).map(|area| &area.id)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    pub return_to_depot: bool,
    /// The least by which each team on a shared repair must shorten it.
    pub min_help: Minutes,
    #[serde(skip_serializing_if = "is_default")]
    pub max_teams: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub working_hours: Option<WorkingHours>,
    /// Between its shifts a team is at its depot, instead of pausing where it is.
    #[serde(skip_serializing_if = "is_default")]
    pub rest_at_depot: bool,
    /// With `rest_at_depot`: a team sets off for a spot only if it can work there for so long.
    #[serde(skip_serializing_if = "is_usual_stint")]
    pub min_stint: Minutes,
}

fn is_usual_stint(minutes: &Minutes) -> bool {
    *minutes == Rules::default().min_stint
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            return_to_depot: true,
            min_help: 20.0,
            max_teams: None,
            working_hours: None,
            rest_at_depot: false,
            min_stint: 30.0,
        }
    }
}

/// The weight of each score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Objective {
    #[serde(skip_serializing_if = "is_default")]
    pub finish: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub customer_wait: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub restored_90: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub travel: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub lateness: f64,
}

impl Objective {
    pub fn finish_only() -> Self {
        Self { finish: 1.0, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an area")]
pub struct Area {
    pub id: AreaId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outline: Vec<Position>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a depot")]
pub struct Depot {
    pub id: DepotId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    pub at: Position,
    #[serde(default = "yes", skip_serializing_if = "is_yes")]
    pub open: bool,
    /// On roads: it is reached in a straight line from the nearest open road, however far that is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_road: bool,
}

impl Depot {
    pub fn new(id: DepotId, at: Position) -> Self {
        Self { id, name: String::new(), notes: String::new(), at, open: true, off_road: false }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a team")]
pub struct Team {
    pub id: TeamId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    /// With none, or a closed one, the solver chooses an open depot.
    #[serde(default, skip_serializing_if = "is_default")]
    pub depot: Option<DepotId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub area: Option<AreaId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub available_from: Minutes,
    /// When its last repair must be finished and, if teams return, it must be home.
    #[serde(default, skip_serializing_if = "is_default")]
    pub available_until: Option<Minutes>,
    /// In place of those of the rules.
    #[serde(default, skip_serializing_if = "is_default")]
    pub working_hours: Option<WorkingHours>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub time_off: Vec<TimeOff>,
    /// Work done per minute.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub rate: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skills: Vec<String>,
    /// It gets no more work, and gives up what it has begun.
    #[serde(default, skip_serializing_if = "is_default")]
    pub withdrawn: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub locked: Option<Lock>,
}

/// A route that the solver leaves as it is. Spots that are finished or on hold are passed over.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a locked route")]
pub struct Lock {
    /// It counts only while it is open and the team has no depot of its own.
    #[serde(skip_serializing_if = "is_default")]
    pub depot: Option<DepotId>,
    pub spots: Vec<SpotId>,
}

impl Team {
    pub fn new(id: TeamId, depot: Option<DepotId>) -> Self {
        Self {
            id,
            name: String::new(),
            notes: String::new(),
            depot,
            area: None,
            available_from: 0.0,
            available_until: None,
            working_hours: None,
            time_off: Vec::new(),
            rate: 1.0,
            skills: Vec::new(),
            withdrawn: false,
            locked: None,
        }
    }

    pub fn has_skill_for(&self, spot: &Spot) -> bool {
        spot.skill.as_ref().is_none_or(|skill| self.skills.contains(skill))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a spot")]
pub struct Spot {
    pub id: SpotId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    pub at: Position,
    /// For one team of rate 1.
    pub work: Minutes,
    /// As given. [`Self::own_customers`] has the default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub customers: Option<f64>,
    /// All of these must be finished before work starts here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub after: Vec<SpotId>,
    /// At least one of these must be finished before work starts here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub after_any: Vec<SpotId>,
    /// The spots or sections that supply it. They delay its customers, and never its repair.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fed_by: Vec<String>,
    /// The line of the network that it breaks. With none, the nearest; if empty, no line at all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub not_before: Minutes,
    /// A soft deadline for the finish.
    #[serde(default, skip_serializing_if = "is_default")]
    pub due: Option<Minutes>,
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub late_penalty: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skill: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub max_teams: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub blocks_road: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub area: Option<AreaId>,
    /// On roads: it is reached in a straight line from the nearest open road, however far that is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_road: bool,
    /// It is left out of the plan, and so is whatever cannot start without it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_hold: bool,
    /// A team that must work here, unless it is withdrawn. Others may help it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned_to: Option<TeamId>,
}

impl Spot {
    pub fn new(id: SpotId, at: Position, work: Minutes) -> Self {
        Self {
            id,
            name: String::new(),
            notes: String::new(),
            at,
            work,
            customers: None,
            after: Vec::new(),
            after_any: Vec::new(),
            fed_by: Vec::new(),
            on: None,
            not_before: 0.0,
            due: None,
            late_penalty: 1.0,
            skill: None,
            max_teams: None,
            blocks_road: false,
            area: None,
            off_road: false,
            on_hold: false,
            pinned_to: None,
        }
    }

    /// One unless it gives them. Freezing a network gives a spot on a line none.
    pub fn own_customers(&self) -> f64 {
        self.customers.unwrap_or(1.0)
    }
}

macro_rules! labelled {
    ($($item:ty),*) => {$(
        impl $item {
            /// What a planner calls it: its name, or its id if it has none.
            pub fn label(&self) -> &str {
                if self.name.is_empty() { self.id.as_str() } else { &self.name }
            }
        }
    )*};
}

labelled!(Area, Depot, Team, Section, Spot);

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(super) fn one() -> f64 {
    1.0
}

pub(super) fn is_one(value: &f64) -> bool {
    *value == 1.0
}

fn yes() -> bool {
    true
}

fn is_yes(value: &bool) -> bool {
    *value
}
