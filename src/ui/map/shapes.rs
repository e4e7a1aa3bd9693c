//! Areas and closures in world coordinates, ready to draw and to pick.

use super::camera::{Point, bounds, point_of};
use crate::model::{Closure, Position};
use crate::travel::roads::RoadNetwork;

pub struct AreaShape {
    pub outline: Vec<Point>,
    /// Together they cover it. The corners run clockwise from the top left.
    pub trapezoids: Vec<[Point; 4]>,
}

impl AreaShape {
    pub fn of(outline: &[Position]) -> Self {
        let outline: Vec<Point> = outline.iter().copied().map(point_of).collect();
        Self { trapezoids: trapezoids(&outline), outline }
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
    let mut levels: Vec<f64> = outline.iter().map(|corner| corner[1]).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let mut trapezoids = Vec::new();
    for band in levels.windows(2) {
        let middle = band[0].midpoint(band[1]);
        let crossing = edges(outline).filter(|[a, b]| (a[1] > middle) != (b[1] > middle));
        let cut = |[a, b]: [Point; 2]| {
            [band[0], band[1]].map(|y| [a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]), y])
        };
        let mut sides: Vec<_> = crossing.map(cut).collect();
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

    #[test]
    fn the_trapezoids_of_a_notched_outline_cover_just_its_area() {
        let trapezoids = trapezoids(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 1.0], [0.0, 4.0]]);
        let area = |[a, b, c, d]: &[Point; 4]| (b[0] - a[0] + c[0] - d[0]) / 2.0 * (c[1] - b[1]);
        assert_eq!(trapezoids.iter().map(area).sum::<f64>(), 10.0);
    }
}
