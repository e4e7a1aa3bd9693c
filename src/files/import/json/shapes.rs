//! Shapes in JSON: GeoJSON's, Esri's, and the encoded points of outage maps.

use super::Json;
use crate::files::import::shape::{Parts, Point, Shape};

pub fn shape_from_json(text: &str) -> Option<Shape> {
    shape(&super::parse(text).ok()?)?.ok()?
}

/// `None` if the value is no geometry; no shape if it is an empty one.
pub fn shape(value: &Json) -> Option<Result<Option<Shape>, String>> {
    if let Some(encoded) = value.get("p").items().first().and_then(Json::text) {
        return encoded_point(encoded).map(|point| Ok(Some(point)));
    }
    let has = |key| value.get(key).is_list();
    let is_geojson =
        value.get("type").text().is_some() && (has("coordinates") || has("geometries"));
    (is_geojson || has("rings") || has("paths")).then(|| {
        let mut parts = Parts::default();
        add(value, &mut parts).ok_or("Its geometry is broken. Correct it in the source.")?;
        Ok(parts.finish())
    })
}

/// Esri's points, which count as shapes only under `geometry`.
pub fn esri_point(value: &Json) -> Option<Shape> {
    let listed = || value.get("points").items().first().and_then(point);
    let single = value.get("x").number().zip(value.get("y").number()).map(Point::from);
    single.or_else(listed).map(Shape::Point)
}

/// The coordinate system that a collection of features states.
pub fn crs(collection: &Json) -> Option<String> {
    let esri = collection.get("spatialReference");
    let geojson = collection.get("crs").get("properties");
    let stated = [esri.get("latestWkid"), esri.get("wkid"), esri.get("wkt")];
    let stated = stated.into_iter().chain([geojson.get("name"), geojson.get("code")]);
    stated.map(|value| value.cell().text).find(|text| !text.is_empty())
}

fn add(geometry: &Json, parts: &mut Parts) -> Option<()> {
    let coordinates = geometry.get("coordinates");
    parts.rings.extend(paths(geometry.get("rings"))?);
    parts.lines.extend(paths(geometry.get("paths"))?);
    match geometry.get("type").text().unwrap_or_default().to_ascii_lowercase().as_str() {
        "point" if coordinates.items().is_empty() => {}
        "point" => parts.points.push(point(coordinates)?),
        "multipoint" => parts.points.extend(path(coordinates)?),
        "linestring" => parts.lines.push(path(coordinates)?),
        "multilinestring" => parts.lines.extend(paths(coordinates)?),
        "polygon" => parts.rings.extend(paths(coordinates)?),
        "multipolygon" => {
            for polygon in coordinates.items() {
                parts.rings.extend(paths(polygon)?);
            }
        }
        _ => geometry.get("geometries").items().iter().try_for_each(|one| add(one, parts))?,
    }
    Some(())
}

fn point(value: &Json) -> Option<Point> {
    Some([value.items().first()?.number()?, value.items().get(1)?.number()?])
}

fn path(value: &Json) -> Option<Vec<Point>> {
    value.items().iter().map(point).collect()
}

fn paths(value: &Json) -> Option<Vec<Vec<Point>>> {
    value.items().iter().map(path).collect()
}

/// The first point of a line in Google's polyline encoding, which outage maps use for points.
pub fn encoded_point(text: &str) -> Option<Shape> {
    let mut bytes = text.bytes();
    let mut next = || {
        let mut bits = 0i64;
        for shift in (0..35).step_by(5) {
            let chunk = i64::from(bytes.next()?.checked_sub(63)?);
            bits |= (chunk & 31) << shift;
            if chunk < 32 {
                return Some(((bits >> 1) ^ -(bits & 1)) as f64 / 1e5);
            }
        }
        None
    };
    let (lat, lon) = (next()?, next()?);
    Some(Shape::Point([lon, lat]))
}
