//! A row's position, as the file gives it and as the scenario gets it.

use std::borrow::Cow;

use crate::files::import::shape::{Point, Shape};
use crate::files::import::values::angle::{Angle, Axis};
use crate::model::Position;

#[derive(Clone)]
pub enum Place {
    Nowhere,
    At(Position),
    /// For want of a position of its own, that of the outage that feeds it.
    AtUpstream(Position),
    Outline(Vec<Position>),
}

/// A row's shape in the file's own coordinates.
pub struct RawPosition<'a> {
    pub shape: Cow<'a, Shape>,
    pub point: Point,
    /// The text names hemispheres, which tell the latitude from the longitude.
    pub is_labelled: bool,
}

impl<'a> RawPosition<'a> {
    pub fn new(shape: Cow<'a, Shape>) -> Result<Self, String> {
        if !shape.corners().flatten().all(f64::is_finite) {
            return Err("Its coordinates are not numbers.".into());
        }
        Ok(Self { point: shape.point_on(), shape, is_labelled: false })
    }

    pub fn from_angles(east: Angle, north: Angle) -> Result<Self, String> {
        if east.axis.is_some() && east.axis == north.axis {
            return Err("Its hemispheres do not make one latitude and one longitude.".into());
        }
        let is_reversed = east.axis == Some(Axis::Lat) || north.axis == Some(Axis::Lon);
        let point = if is_reversed { [north, east] } else { [east, north] }.map(|it| it.degrees);
        let is_labelled = east.axis.or(north.axis).is_some();
        Ok(Self { shape: Cow::Owned(Shape::Point(point)), point, is_labelled })
    }
}
