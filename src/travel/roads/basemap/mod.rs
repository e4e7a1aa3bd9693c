//! The map that is drawn under a plan: roads by class, water and names.

mod build;
mod fill;

use std::ops::Range;
use std::sync::OnceLock;

use rstar::AABB;
use serde::{Deserialize, Serialize};

pub use super::feature_kind::Kind;

use super::Point;
use super::geometry::{self, Index, WORLD};
use crate::model::Position;

/// Whatever shows the basemap must show this too.
pub const ATTRIBUTION: &str = "© OpenStreetMap contributors";

/// Detail below this many pixels is left out.
const TOLERANCE: f64 = 0.4;
const SMALLEST_WATER: f64 = 3.0;

#[derive(Default, Serialize, Deserialize)]
pub struct Basemap {
    shapes: Vec<Shape>,
    points: Vec<Point>,
    names: Vec<String>,
    /// One per kind, built when first needed: the command line rarely draws.
    #[serde(skip)]
    indexes: [OnceLock<Index>; Kind::ALL.len()],
}

#[derive(Serialize, Deserialize)]
struct Shape {
    kind: Kind,
    name: u32,
    /// Of water, the rings follow one another, and each ends on its first point.
    points: Range<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Feature<'a> {
    pub kind: Kind,
    /// Empty if it has none.
    pub name: &'a str,
    /// One line; for a place one point; for water its closed rings, to fill by the even-odd rule.
    pub lines: Vec<Vec<Point>>,
}

impl Basemap {
    /// What reaches into the box between two corners, in drawing order, whole and simplified.
    ///
    /// At `zoom` the world is 256 × 2^zoom pixels wide. Query once per view or tile, and not for
    /// every frame.
    pub fn features(&self, corners: [Position; 2], zoom: f64) -> Vec<Feature<'_>> {
        let [a, b] = corners.map(|corner| {
            let [lon, lat] = corner.xy();
            Point::of(Position::Globe {
                lat: lat.clamp(-90.0, 90.0),
                lon: lon.clamp(-180.0, 180.0),
            })
        });
        let Some(view) = a.zip(b).map(|(a, b)| AABB::from_corners(a.xy(), b.xy())) else {
            return Vec::new();
        };
        let pixel = WORLD / 256.0 / zoom.exp2();
        let mut features = Vec::new();
        for kind in Kind::ALL.into_iter().filter(|kind| kind.first_zoom() <= zoom.max(0.0)) {
            for entry in self.index(kind).locate_in_envelope_intersecting(view) {
                let [low, high] = [entry.geom().lower(), entry.geom().upper()].map(Point::from_xy);
                if kind != Kind::Water || low.units_to(high) >= SMALLEST_WATER * pixel {
                    features.extend(self.feature(&self.shapes[entry.data as usize], pixel));
                }
            }
        }
        features
    }

    pub(super) fn name(&self, number: u32) -> &str {
        &self.names[number as usize]
    }

    fn line(&self, shape: &Shape) -> &[Point] {
        &self.points[shape.points.start as usize..shape.points.end as usize]
    }

    fn index(&self, kind: Kind) -> &Index {
        self.indexes[kind as usize].get_or_init(|| {
            let shapes = (0..).zip(&self.shapes).filter(|(_, shape)| shape.kind == kind);
            geometry::index(shapes.map(|(number, shape)| (number, self.line(shape))))
        })
    }

    fn feature(&self, shape: &Shape, pixel: f64) -> Option<Feature<'_>> {
        let simple = |line| simplified(line, TOLERANCE * pixel);
        let lines: Vec<_> = match shape.kind {
            Kind::Water => {
                rings(self.line(shape)).map(simple).filter(|ring| ring.len() > 3).collect()
            }
            _ => vec![simple(self.line(shape))],
        };
        (!lines.is_empty()).then(|| Feature {
            kind: shape.kind,
            name: self.name(shape.name),
            lines,
        })
    }
}

fn rings(mut points: &[Point]) -> impl Iterator<Item = &[Point]> {
    std::iter::from_fn(move || {
        let (first, rest) = points.split_first()?;
        points.split_off(..rest.iter().position(|point| point == first)? + 2)
    })
}

/// By Douglas and Peucker. The ends stay, so roads still meet.
fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    if line.len() < 3 {
        return line.to_vec();
    }
    let (mut kept, mut from, mut goals) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&to) = goals.last() {
        let (a, b) = (line[from], line[to]);
        let offset = |point: Point| point.units_to(a.toward(b, point.share_along(a, b)));
        let offsets = (from + 1..to).map(|index| (offset(line[index]), index));
        match offsets.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((farthest, index)) if farthest > tolerance => goals.push(index),
            _ => {
                kept.push(b);
                from = to;
                goals.pop();
            }
        }
    }
    kept
}
