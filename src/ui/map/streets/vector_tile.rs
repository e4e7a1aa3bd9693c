//! Decodes a Mapbox vector tile (MVT) into the features that the basemap shows.

use geo::{Geometry, LineString};
use mvt_reader::Reader;
use mvt_reader::feature::Value;

use crate::travel::roads::basemap::Kind;

// The layers and classes of the Protomaps, OpenMapTiles and Shortbread schemas.
const WATER: &[&str] = &["water", "ocean", "water_polygons"];
const WATERWAYS: &[&str] = &["water", "waterway", "water_lines"];
const ROADS: &[&str] =
    &["roads", "transportation", "streets", "transportation_name", "street_labels"];
const PLACES: &[&str] = &["places", "place", "place_labels"];
const CLASSES: [(Kind, &[&str], &[&str]); 13] = [
    (Kind::Stream, WATERWAYS, &["stream"]),
    (Kind::River, WATERWAYS, &["river", "canal"]),
    (Kind::Track, ROADS, &["track"]),
    (Kind::Service, ROADS, &["service", "pedestrian"]),
    (Kind::Street, ROADS, &["minor", "minor_road", "residential", "unclassified", "living_street"]),
    (Kind::Tertiary, ROADS, &["tertiary", "tertiary_link"]),
    (Kind::Secondary, ROADS, &["secondary", "secondary_link"]),
    (Kind::Primary, ROADS, &["primary", "primary_link", "major_road"]),
    (Kind::Motorway, ROADS, &["motorway", "motorway_link", "trunk", "trunk_link", "highway"]),
    (Kind::Hamlet, PLACES, &["hamlet", "quarter", "neighbourhood"]),
    (Kind::Village, PLACES, &["village", "suburb"]),
    (Kind::Town, PLACES, &["town"]),
    (Kind::City, PLACES, &["city", "capital", "state_capital"]),
];
/// The properties that may hold a feature's class, the most exact first.
const CLASS_KEYS: [&str; 3] = ["kind_detail", "class", "kind"];

#[derive(Debug, PartialEq)]
pub struct Feature {
    pub kind: Kind,
    /// Empty if it has none.
    pub name: String,
    /// The rings of water, the points of a place, or else lines. The tile spans 0 to 1.
    pub paths: Vec<Vec<[f32; 2]>>,
}

/// Whether a file with these layers follows a known schema. One that lists none is taken to.
pub fn is_known_schema(layers: &[String]) -> bool {
    layers.is_empty() || layers.iter().any(|layer| ROADS.contains(&layer.as_str()))
}

/// `None` if the tile is damaged. In an unknown schema, every line is taken for a street.
pub fn decode(bytes: Vec<u8>, is_known_schema: bool) -> Option<Vec<Feature>> {
    let reader = Reader::new(bytes).ok()?;
    let mut features = Vec::new();
    for layer in reader.get_layer_metadata().ok()? {
        let is_in = |layers: &[&str]| layers.contains(&layer.name.as_str());
        let is_wanted =
            !is_known_schema || [WATER, WATERWAYS, ROADS, PLACES].into_iter().any(is_in);
        if !is_wanted || layer.extent == 0 {
            continue;
        }
        // One feature of an unknown type fails its layer, which must not hide the other layers.
        for feature in reader.get_features(layer.layer_index).unwrap_or_default() {
            let text = |key: &str| match feature.properties.as_ref()?.get(key)? {
                Value::String(text) => Some(text.as_str()),
                _ => None,
            };
            let class = CLASS_KEYS.into_iter().find_map(text).unwrap_or_default();
            let row = CLASSES.iter().find(|row| is_in(row.1) && row.2.contains(&class));
            let is_area =
                matches!(feature.geometry, Geometry::Polygon(_) | Geometry::MultiPolygon(_));
            let is_point = matches!(feature.geometry, Geometry::MultiPoint(_));
            let kind = match row {
                _ if is_area && is_in(WATER) => Kind::Water,
                _ if is_area => continue,
                Some(&(kind, ..)) if kind.is_place() == is_point => kind,
                _ if !is_known_schema && !is_point => Kind::Street,
                _ => continue,
            };
            let name = text("name").unwrap_or_default().to_owned();
            features.push(Feature { kind, name, paths: paths(&feature.geometry, layer.extent) });
        }
    }
    Some(features)
}

fn paths(geometry: &Geometry<f32>, extent: u32) -> Vec<Vec<[f32; 2]>> {
    let scaled = |at: &geo::Coord<f32>| [at.x, at.y].map(|part| part / extent as f32);
    let path = |line: &LineString<f32>| line.coords().map(scaled).collect::<Vec<_>>();
    let rings = |polygon: &geo::Polygon<f32>| {
        [polygon.exterior()].into_iter().chain(polygon.interiors()).map(path).collect::<Vec<_>>()
    };
    match geometry {
        Geometry::MultiPoint(points) => vec![points.iter().map(|point| scaled(&point.0)).collect()],
        Geometry::LineString(line) => vec![path(line)],
        Geometry::MultiLineString(lines) => lines.iter().map(path).collect(),
        Geometry::Polygon(polygon) => rings(polygon),
        Geometry::MultiPolygon(polygons) => polygons.iter().flat_map(rings).collect(),
        _ => Vec::new(),
    }
}
