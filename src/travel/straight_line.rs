//! Driving times as the crow flies.

use crate::model::{EARTH_RADIUS_KM, Minutes, Position, StraightLine};

#[derive(Clone, Debug)]
pub struct Beeline {
    /// Kilometres on a plane, or unit vectors on the globe: their chord gives the haversine
    /// distance with one arcsine.
    points: Vec<[f64; 3]>,
    on_globe: bool,
    minutes_per_km: f64,
}

impl Beeline {
    pub fn new(line: &StraightLine, positions: impl Iterator<Item = Position>) -> Self {
        let mut on_globe = false;
        let points = positions
            .map(|position| match position {
                Position::Plane { x, y } => [x, y, 0.0],
                Position::Globe { lat, lon } => {
                    on_globe = true;
                    let (lat, lon) = (lat.to_radians(), lon.to_radians());
                    [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
                }
            })
            .collect();
        Self { points, on_globe, minutes_per_km: line.detour * 60.0 / line.speed_kmh }
    }

    pub fn only(&self, places: &[usize]) -> Self {
        Self { points: places.iter().map(|&place| self.points[place]).collect(), ..*self }
    }

    #[inline]
    pub fn minutes(&self, from: usize, to: usize) -> Minutes {
        let (a, b) = (self.points[from], self.points[to]);
        let chord = ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)).sqrt();
        let km = if self.on_globe { 2.0 * EARTH_RADIUS_KM * arcsine(chord / 2.0) } else { chord };
        km * self.minutes_per_km
    }
}

#[inline]
fn arcsine(x: f64) -> f64 {
    // Up to some 250 km the series is exact to rounding, and several times faster.
    let square = x * x;
    if x < 0.02 {
        x * (1.0 + square * (1.0 / 6.0 + square * (3.0 / 40.0 + square * (5.0 / 112.0))))
    } else {
        x.min(1.0).asin()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_of_the_equator_is_a_360th_of_it() {
        let positions =
            [0.0, 1.0, 90.0, 179.5, -179.5].map(|lon| Position::Globe { lat: 0.0, lon });
        let line = StraightLine { speed_kmh: 120.0, detour: 2.0 };
        let beeline = Beeline::new(&line, positions.into_iter());
        let degree = EARTH_RADIUS_KM.to_radians();
        assert!((beeline.minutes(0, 1) - degree).abs() < 1e-9);
        assert!((beeline.minutes(0, 2) - 90.0 * degree).abs() < 1e-8);
        assert!((beeline.minutes(3, 4) - degree).abs() < 1e-9);
    }
}
