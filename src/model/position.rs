//! Points on the globe or on a plane.

use serde::{Deserialize, Serialize};

pub const EARTH_RADIUS_KM: f64 = 6371.0088;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Fields", into = "Fields")]
pub enum Position {
    /// WGS 84 degrees.
    Globe { lat: f64, lon: f64 },
    /// Kilometres.
    Plane { x: f64, y: f64 },
}

impl Position {
    /// East, then north, in the position's own unit.
    pub fn xy(self) -> [f64; 2] {
        match self {
            Self::Globe { lat, lon } => [lon, lat],
            Self::Plane { x, y } => [x, y],
        }
    }

    pub fn is_planar(self) -> bool {
        matches!(self, Self::Plane { .. })
    }

    /// Whether this is a latitude and a longitude within their ranges.
    pub fn is_on_globe(self) -> bool {
        matches!(self, Self::Globe { lat, lon } if lat.abs() <= 90.0 && lon.abs() <= 180.0)
    }

    /// Whether the polygon holds this point, by the even-odd rule on the raw coordinates.
    pub fn is_inside(self, outline: &[Position]) -> bool {
        let [x, y] = self.xy();
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let crossings = edges.filter(|(from, to)| {
            let ([x1, y1], [x2, y2]) = (from.xy(), to.xy());
            (y1 > y) != (y2 > y) && x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
        });
        crossings.count() % 2 == 1
    }
}

/// The written form. An untagged enum could not name a misspelt field.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a position: lat and lon, or x and y")]
struct Fields {
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
}

impl TryFrom<Fields> for Position {
    type Error = &'static str;

    fn try_from(fields: Fields) -> Result<Self, Self::Error> {
        match (fields.lat, fields.lon, fields.x, fields.y) {
            (Some(lat), Some(lon), None, None) => Ok(Self::Globe { lat, lon }),
            (None, None, Some(x), Some(y)) => Ok(Self::Plane { x, y }),
            _ => Err("a position needs either `lat` and `lon`, or `x` and `y`"),
        }
    }
}

impl From<Position> for Fields {
    fn from(position: Position) -> Self {
        let [east, north] = position.xy().map(Some);
        if position.is_planar() {
            Self { x: east, y: north, ..Self::default() }
        } else {
            Self { lat: north, lon: east, ..Self::default() }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notch_in_an_outline_is_outside() {
        let at = |x, y| Position::Plane { x, y };
        let outline = [at(0., 0.), at(4., 0.), at(4., 4.), at(2., 1.), at(0., 4.)];
        assert!(at(0.5, 2.).is_inside(&outline));
        assert!(!at(2., 2.).is_inside(&outline));
        assert!(!at(2., 2.).is_inside(&[]));
    }
}
