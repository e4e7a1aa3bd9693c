//! Areas and closures in world coordinates, ready to draw and to pick.

use super::camera::{Point, bounds, point_of};
use crate::model::{Closure, Position};
use crate::travel::roads::RoadNetwork;

pub struct AreaShape {
    pub outline: Vec<Point>,
    /// `None` without an outline.
    pub bounds: Option<[Point; 2]>,
    /// Together they cover it. The corners run clockwise from the top left.
    pub trapezoids: Vec<[Point; 4]>,
}

impl AreaShape {
    pub fn of(outline: &[Position]) -> Self {
        let outline: Vec<Point> = outline.iter().copied().map(point_of).collect();
        Self { bounds: bounds(outline.iter().copied()), trapezoids: trapezoids(&outline), outline }
    }

    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        edges(&self.outline)
    }
}

fn edges(outline: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Cuts the outline horizontally at every corner, so that a concave one can be filled.
fn trapezoids(outline: &[Point]) -> Vec<[Point; 4]> {
    let is_finite = |edge: &[Point; 2]| edge.as_flattened().iter().all(|part| part.is_finite());
    let downward = |[a, b]: [Point; 2]| if a[1] <= b[1] { [a, b] } else { [b, a] };
    let mut edges: Vec<_> = edges(outline).filter(is_finite).map(downward).collect();
    edges.sort_by(|a, b| a[0][1].total_cmp(&b[0][1]));
    let mut levels: Vec<f64> = edges.as_flattened().iter().map(|corner| corner[1]).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    // A sweep from the top, since an imported boundary may have tens of thousands of corners.
    let (mut below, mut crossing) = (edges.into_iter().peekable(), Vec::new());
    let mut trapezoids = Vec::new();
    for band in levels.windows(2) {
        crossing.extend(std::iter::from_fn(|| below.next_if(|[top, _]| top[1] <= band[0])));
        crossing.retain(|[_, bottom]| bottom[1] > band[0]);
        let cut = |[a, b]: [Point; 2]| {
            [band[0], band[1]].map(|y| [a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]), y])
        };
        let mut sides: Vec<_> = crossing.iter().copied().map(cut).collect();
        sides.sort_by(|a, b| (a[0][0] + a[1][0]).total_cmp(&(b[0][0] + b[1][0])));
        trapezoids.extend(
            sides.chunks_exact(2).map(|pair| [pair[0][0], pair[1][0], pair[1][1], pair[0][1]]),
        );
    }
    trapezoids
}

pub struct ClosureShape {
    /// The road that a closure at a point hits.
    pub road: Vec<Point>,
    pub zone: AreaShape,
    /// Where its sign stands.
    pub sign: Option<Point>,
}

impl ClosureShape {
    pub fn of(closure: &Closure, network: Option<&RoadNetwork>) -> Self {
        let zone = AreaShape::of(&closure.zone);
        let lines = network.filter(|_| closure.at.is_some()).map(|on| on.closure_lines(closure));
        let road = lines.iter().flatten().flatten().map(|point| point.mercator()).collect();
        // The middle of the largest trapezoid lies inside even a concave zone.
        let size = |[a, b, c, d]: &&[Point; 4]| (b[0] - a[0] + c[0] - d[0]) * (c[1] - b[1]);
        let largest = zone.trapezoids.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        let middle = largest.map(|trapezoid| {
            [0, 1].map(|axis| trapezoid.iter().map(|corner| corner[axis]).sum::<f64>() / 4.0)
        });
        Self { sign: closure.at.map(point_of).or(middle), road, zone }
    }

    pub fn bounds(&self) -> Option<[Point; 2]> {
        bounds(self.zone.outline.iter().copied().chain(self.sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(outline: &[Point]) -> f64 {
        let area = |[a, b, c, d]: &[Point; 4]| (b[0] - a[0] + c[0] - d[0]) / 2.0 * (c[1] - b[1]);
        trapezoids(outline).iter().map(area).sum()
    }

    #[test]
    fn the_trapezoids_of_a_notched_outline_cover_just_its_area() {
        assert_eq!(area(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 1.0], [0.0, 4.0]]), 10.0);
    }

    #[test]
    fn a_boundary_of_a_hundred_thousand_corners_is_filled() {
        let corner = |step: u32| (f64::from(step) * std::f64::consts::TAU / 1e5).sin_cos().into();
        let circle: Vec<Point> = (0..100_000).map(corner).collect();
        assert!((area(&circle) - std::f64::consts::PI).abs() < 1e-6);
    }

    #[test]
    fn a_corner_that_is_not_finite_reaches_no_trapezoid() {
        for bad in [f64::NAN, f64::INFINITY] {
            assert_eq!(area(&[[0.0, 0.0], [bad, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]]), 16.0);
        }
    }
}
