//! The plan as GeoJSON: areas, routes, spots and depots, told apart by the property `kind`.

use serde_json::{Map, Value, json};

use super::Report;
use super::tables::{self, Cell, Sheet};
use crate::model::{Area, Position};

pub fn write(report: &Report, warnings: &mut Vec<String>) -> Result<Vec<u8>, String> {
    if report.is_planar() {
        let warning = "The positions are x and y in km, but a GIS will take them for degrees.";
        warnings.push(warning.into());
    }
    let scenario = report.scenario;
    let mut features: Vec<Value> = scenario.areas.iter().filter_map(area).collect();
    for (&team, properties) in report.teams.iter().zip(properties(&tables::teams(report))) {
        let mut line: Vec<_> = report.lines(team).concat();
        line.dedup();
        // A line needs two positions, even if the team never moves.
        line.extend(line.first().copied().filter(|_| line.len() == 1));
        if !line.is_empty() {
            let line: Vec<_> = line.into_iter().map(Position::xy).collect();
            features.push(feature("route", "LineString", json!(line), properties));
        }
    }
    for ((_, spot), properties) in
        report.listed_spots().into_iter().zip(properties(&tables::spots(report)))
    {
        features.push(feature("spot", "Point", json!(spot.at.xy()), properties));
    }
    for depot in &scenario.depots {
        let properties =
            json!({"id": depot.id, "name": depot.name, "notes": depot.notes, "open": depot.open});
        features.push(feature("depot", "Point", json!(depot.at.xy()), properties));
    }
    let mut collection = json!({"type": "FeatureCollection", "features": features});
    if !scenario.name.is_empty() {
        collection["name"] = json!(scenario.name);
    }
    if let Some(now) = report.now() {
        collection["now"] = json!(now);
        collection["revision"] = json!(report.revision.number);
    }
    if let Some(credit) = report.credit() {
        collection["attribution"] = json!(credit);
    }
    serde_json::to_vec(&collection).map_err(|error| error.to_string())
}

fn feature(kind: &str, shape: &str, coordinates: Value, mut properties: Value) -> Value {
    properties["kind"] = json!(kind);
    let geometry = json!({"type": shape, "coordinates": coordinates});
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}

/// RFC 7946 wants a closed ring that runs anticlockwise.
fn area(area: &Area) -> Option<Value> {
    let mut ring: Vec<_> = area.outline.iter().map(|corner| corner.xy()).collect();
    if ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    let turn: f64 = ring.windows(2).map(|at| at[0][0] * at[1][1] - at[1][0] * at[0][1]).sum();
    if turn < 0.0 {
        ring.reverse();
    }
    let properties = json!({"id": area.id, "name": area.name, "notes": area.notes});
    (ring.len() >= 4).then(|| feature("area", "Polygon", json!([ring]), properties))
}

/// One object per row. The position is left to the geometry.
fn properties(sheet: &Sheet) -> impl Iterator<Item = Value> {
    let value = |cell: &Cell| match cell {
        Cell::Empty => Value::Null,
        Cell::Text(text) => json!(text),
        Cell::Exact(number) | Cell::Rounded(number) => json!(number),
        Cell::Flag(flag) => json!(flag),
        Cell::Local(time) => json!(time.to_string()),
    };
    sheet.rows.iter().map(move |row| {
        let cells = sheet.columns.iter().zip(row);
        let cells = cells.filter(|(name, _)| !["lat", "lon", "x", "y"].contains(name));
        cells.map(|(name, cell)| (name.to_string(), value(cell))).collect::<Map<_, _>>().into()
    })
}
