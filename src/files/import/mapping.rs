//! How a table is to be read: everything that is guessed, and that the planner can change.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::field::{Field, Kind};
use super::notation::{DateOrder, DecimalMark, Unit};
use super::question::Answer;
use super::table::Table;
use crate::model::Minutes;

/// The repair time of a spot for which neither the file nor the planner gives one.
pub const USUAL_WORK: Minutes = 60.0;
/// In place of a coordinate system: x and y are kilometres on a plane.
pub const PLANE: &str = "plane";
/// In place of a coordinate system: WGS 84 degrees.
pub const DEGREES: &str = "degrees";

/// A setting that is `None` is worked out from the table, or asked for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Mapping {
    pub kind: Kind,
    /// The header of the column that gives each field. With no column for the position,
    /// it comes from the rows' shapes.
    pub columns: BTreeMap<Field, String>,
    /// For rows without a repair time; [`USUAL_WORK`] if `None`.
    pub default_work: Option<Minutes>,
    /// The header of the column whose values `work_for` lists.
    pub work_by: Option<String>,
    /// Outranks `default_work`. Letter case does not matter.
    pub work_for: BTreeMap<String, Minutes>,
    /// Of repair and travel times that are bare numbers.
    pub work_unit: Option<Unit>,
    pub decimal: Option<DecimalMark>,
    pub dates: Option<DateOrder>,
    /// Whether numbers such as 46279.75 in a column of times are spreadsheet dates.
    pub serial_dates: Option<bool>,
    /// Whether the two coordinates have changed places.
    pub swap: Option<bool>,
    /// The coordinates were found by their values, so either may be the latitude.
    pub order_is_unsure: bool,
    /// An EPSG code, a PROJ string, the text of a `.prj` file, [`DEGREES`] or [`PLANE`].
    pub crs: Option<String>,
    /// Leaves out the polygons of a file that also has points.
    pub skip_polygons: bool,
    /// Put before each id, to keep apart two lists that number their rows alike.
    pub id_prefix: String,
    /// The customers of a spot on a line are not among those that the network has.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub own_customers: bool,
}

impl Mapping {
    /// What the column with this header means.
    pub fn field_of(&self, header: &str) -> Option<Field> {
        self.columns.iter().find(|(_, known)| *known == header).map(|(&field, _)| field)
    }

    /// Gives the column this meaning and no other, or none.
    pub fn assign(&mut self, header: &str, field: Option<Field>) {
        self.columns.retain(|_, known| known != header);
        let Some(field) = field else { return };
        if field.is_positional() {
            self.columns.retain(|&other, _| !other.is_positional() || field.pairs_with(other));
            self.order_is_unsure = false;
        }
        self.columns.insert(field, header.to_owned());
    }

    pub fn answer(&mut self, answer: Answer) {
        match answer {
            Answer::Decimal(mark) => self.decimal = Some(mark),
            Answer::Dates(order) => self.dates = Some(order),
            Answer::SerialDates(serial) => self.serial_dates = Some(serial),
            Answer::WorkUnit(unit) => self.work_unit = Some(unit),
            Answer::Swap(swap) => self.swap = Some(swap),
            Answer::Crs(crs) => self.crs = Some(crs),
        }
    }

    pub(super) fn column(&self, table: &Table, field: Field) -> Option<usize> {
        table.column(self.columns.get(&field).filter(|_| self.kind.fields().contains(&field))?)
    }
}
