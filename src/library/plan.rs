//! The public face of a plan.

use std::path::Path;

use super::Error;
use crate::files;
use crate::model::{self, Score};

/// Who repairs what, and when.
#[derive(Clone, Debug)]
pub struct Plan(pub(super) model::Plan);

/// One team at one spot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit<'a> {
    /// The team's id.
    pub team: &'a str,
    /// The spot's id.
    pub spot: &'a str,
    /// When the team sets off toward the spot.
    pub depart: f64,
    /// When it gets there.
    pub arrive: f64,
    /// When it starts work.
    pub start: f64,
    /// When the repair is finished.
    pub finish: f64,
}

impl Plan {
    /// Reads a RON or JSON file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::read_plan(path.as_ref()).map(Self).map_err(Error::of)
    }

    /// Writes RON if the name ends in `.ron`, and else JSON. The file is never left half written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write_plan(path.as_ref(), &self.0).map_err(Error::of)
    }

    /// How good it is.
    pub fn score(&self) -> Score {
        self.0.score
    }

    /// No valid plan has a lower objective. It equals the objective of a plan that is proven best.
    pub fn lower_bound(&self) -> f64 {
        self.0.lower_bound.unwrap_or(0.0)
    }

    /// Team by team, each in the order of its route.
    pub fn visits(&self) -> impl Iterator<Item = Visit<'_>> {
        self.0.routes.iter().flat_map(|route| {
            route.visits.iter().map(|&model::Visit { ref spot, depart, arrive, start, finish }| {
                Visit {
                    team: route.team.as_str(),
                    spot: spot.as_str(),
                    depart,
                    arrive,
                    start,
                    finish,
                }
            })
        })
    }
}
