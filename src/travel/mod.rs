//! Driving times between places. Places are numbered as `Scenario::places` lists them.

mod blockages;
mod drive;
mod on_roads;
pub mod roads;
mod straight_line;

use std::collections::HashMap;

pub use blockages::{Blockages, Passage, WayFinder};
pub use drive::Drive;
use on_roads::OnRoads;
use straight_line::Beeline;

use crate::model::{Diagnostics, Matrix, Minutes, Scenario, Travel, validate};

/// Up to this many places a table is faster than the formula; beyond, it outgrows the cache.
const MOST_PLACES_IN_TABLE: usize = 800;

/// Minutes on the direct way between every two places; infinite where there is none.
#[derive(Clone, Debug)]
pub struct TravelTimes {
    places: usize,
    /// Row to column. Empty if `beeline` is used in its place.
    table: Vec<Minutes>,
    beeline: Option<Beeline>,
    roads: Option<OnRoads>,
}

impl TravelTimes {
    /// Never panics on a scenario with errors: what a matrix lacks counts as no way, unless that is most of it.
    /// On roads it loads the file and starts afresh; `on_roads` does neither.
    pub fn of(scenario: &Scenario) -> Result<Self, Diagnostics> {
        let places = scenario.places().count();
        Ok(match &scenario.travel {
            Travel::StraightLine(line) => {
                let beeline = Beeline::new(line, scenario.places().map(|(_, at)| at));
                let tabled = if places <= MOST_PLACES_IN_TABLE { places } else { 0 };
                let table = Self::from_fn(tabled, |from, to| beeline.minutes(from, to)).table;
                Self { places, table, beeline: Some(beeline), roads: None }
            }
            Travel::Matrix(matrix) => {
                // A small file can name far more places than its matrix has, and their table is huge.
                if places > MOST_PLACES_IN_TABLE.max(2 * matrix.places.len()) {
                    Diagnostics::check(validate(scenario))?;
                }
                let rows: HashMap<&str, usize> =
                    matrix.places.iter().map(String::as_str).zip(0..).collect();
                let row_of: Vec<_> =
                    scenario.places().map(|(id, _)| rows.get(id).copied()).collect();
                let cell = |from: usize, to: usize| {
                    *matrix.minutes.get(row_of[from]?)?.get(row_of[to]?)?
                };
                Self::from_fn(places, |from, to| cell(from, to).unwrap_or(f64::INFINITY))
            }
            Travel::Roads(roads) => Self::load_roads(scenario, roads)?,
        })
    }

    pub fn from_fn(places: usize, minutes: impl Fn(usize, usize) -> Minutes) -> Self {
        let cell = |from, to| if from == to { 0.0 } else { minutes(from, to) };
        let mut table = Vec::with_capacity(places * places);
        (0..places).for_each(|from| table.extend((0..places).map(|to| cell(from, to))));
        Self { places, table, beeline: None, roads: None }
    }

    /// The times between just these places, in this order.
    pub fn only(&self, kept: Vec<usize>) -> Self {
        let tabled = if self.table.is_empty() { 0 } else { kept.len() };
        Self {
            places: kept.len(),
            table: Self::from_fn(tabled, |from, to| self.direct(kept[from], kept[to])).table,
            beeline: self.beeline.as_ref().map(|beeline| beeline.only(&kept)),
            roads: self.roads.as_ref().map(|OnRoads { times, places }| OnRoads {
                times: times.clone(),
                places: kept.iter().map(|&place| places[place]).collect(),
            }),
        }
    }

    #[inline(always)]
    pub fn direct(&self, from: usize, to: usize) -> Minutes {
        match (self.table.get(from * self.places + to), &self.beeline) {
            (Some(&minutes), _) => minutes,
            (None, Some(beeline)) => beeline.minutes(from, to),
            (None, None) => f64::INFINITY,
        }
    }

    pub fn places(&self) -> usize {
        self.places
    }

    /// Whether times are known to be finite, symmetric, and never beaten by a detour.
    pub fn is_metric(&self) -> bool {
        self.beeline.is_some()
    }

    /// These times in their saved form, depots first.
    pub fn freeze(&self, scenario: &Scenario) -> Matrix {
        let mut places: Vec<_> = scenario.places().map(|(id, _)| id.to_owned()).zip(0..).collect();
        places.rotate_left(scenario.spots.len());
        let cell = |from, to| Some(self.direct(from, to)).filter(|minutes| minutes.is_finite());
        let row =
            |&(_, from): &(String, usize)| places.iter().map(|&(_, to)| cell(from, to)).collect();
        let minutes = places.iter().map(row).collect();
        Matrix { places: places.into_iter().map(|(id, _)| id).collect(), minutes }
    }
}
