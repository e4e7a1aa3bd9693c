//! What a planner describes and what they get back: the scenario, the plan, and their errors.

mod arrows;
mod barriers;
mod clock;
mod diagnostic;
mod format;
mod graph;
mod holds;
mod ids;
pub mod imported;
mod network;
mod operation;
mod plan;
mod position;
mod roads;
mod scenario;
mod shifts;
mod supply;
mod travel;
mod validation;
pub mod what_if;

pub use arrows::Arrows;
pub use barriers::AreaBarriers;
pub use clock::{Clock, Minutes, duration_text, has_offset};
pub use diagnostic::{Diagnostic, DiagnosticKind, Diagnostics, Item, list_text};
pub use format::FORMAT;
pub use graph::{Bus, Element, Graph, Line, Unit};
pub use ids::{AreaId, DepotId, SectionId, SpotId, TeamId};
pub use network::{GisSettings, Network};
pub use operation::{Estimate, Operation, Report, TeamChanges, VisitStatus};
pub use plan::{OtherTrip, Plan, PlannedCommute, PlannedRoute, PlannedShift, Score, Visit};
pub use position::{EARTH_RADIUS_KM, Position};
pub use roads::{Closure, GOTHENBURG, Roads};
#[cfg(any(feature = "gui", test))]
pub use scenario::Lock;
pub use scenario::{Area, Depot, Objective, Rules, Scenario, Spot, Team};
pub use shifts::{ShiftPattern, TimeOff, WorkingHours};
pub use supply::{Section, feeds_without};
pub use travel::{Matrix, StraightLine, Travel};
pub use validation::{Subject, nearest_name, validate, validate_work};
