//! Coordinate systems, and the way from each to WGS 84.

mod datums;
mod epsg;
mod prj;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::question::quoted;
use super::shape::Point;

pub struct Crs {
    /// For people.
    pub name: String,
    /// Its datum is not known, so positions may be some hundred metres off.
    pub has_unknown_datum: bool,
    /// This system and WGS 84. `None` where they are as good as the same.
    ends: Option<(Proj, Proj)>,
}

/// A system as a PROJ string.
struct Definition {
    name: String,
    proj: String,
    has_unknown_datum: bool,
}

impl Crs {
    /// From an EPSG code in any of its spellings, a PROJ string, or the text of a `.prj` file.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let Definition { name, proj, has_unknown_datum } = if text.contains('[') {
            prj::definition(text)?
        } else if text.starts_with('+') {
            Definition { name: text.into(), proj: text.into(), has_unknown_datum: false }
        } else {
            epsg::definition(text)?
        };
        if proj.starts_with("+proj=longlat") && proj.ends_with(datums::NO_SHIFT) {
            return Ok(Self { name, has_unknown_datum, ends: None });
        }
        let load = |proj: &str| {
            Proj::from_proj_string(proj).map_err(|error| {
                format!("The coordinate system {} cannot be used: {error}.", quoted(&name))
            })
        };
        let ends = Some((load(&proj)?, load("+proj=longlat +datum=WGS84")?));
        Ok(Self { name, has_unknown_datum, ends })
    }

    pub fn is_wgs84(&self) -> bool {
        self.ends.is_none()
    }

    pub fn is_projected(&self) -> bool {
        self.ends.as_ref().is_some_and(|(from, _)| !from.is_latlong())
    }

    /// Longitude and latitude.
    pub fn to_degrees(&self, point: Point) -> Option<Point> {
        let Some((from, to)) = &self.ends else { return Some(point) };
        let [x, y] = if from.is_latlong() { point.map(f64::to_radians) } else { point };
        let degrees = Point::from(transform_xy(from, to, x, y).ok()?).map(f64::to_degrees);
        // A tenth of a millimetre: more digits would only be noise in the file.
        Some(degrees.map(|angle| (angle * 1e9).round() / 1e9))
    }
}

#[cfg(test)]
mod tests;
