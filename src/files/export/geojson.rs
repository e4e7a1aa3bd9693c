//! The plan as GeoJSON: areas, routes, spots, depots, outages, spells and commutes, told apart by
//! the property `kind`.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::report::{Outage, Step};
use super::tables::{self, Cell, Sheet};
use super::{Report, Table};
use crate::model::{Area, Position};

/// A table of restoration times gives that layer alone, which is the file to publish.
pub fn write(report: &Report, table: Table, warnings: &mut Vec<String>) -> Result<Vec<u8>, String> {
    if report.is_planar() {
        let warning = "The positions are x and y in km, but a GIS will take them for degrees.";
        warnings.push(warning.into());
    }
    let has_times = table.holds_restoration_times() || report.has_restoration_times();
    let features = match table {
        Table::Restoration => outages(report),
        Table::Areas => area_times(report),
        _ if has_times => {
            [plan(report, &area_times(report)), outages(report), shifts(report)].concat()
        }
        _ => [plan(report, &[]), shifts(report)].concat(),
    };
    let mut collection = json!({"type": "FeatureCollection", "features": features});
    if !report.scenario.name.is_empty() {
        collection["name"] = json!(report.scenario.name);
    }
    if let Some(now) = report.now() {
        collection["now"] = json!(now);
        collection["revision"] = json!(report.revision.number);
    }
    if has_times {
        collection["basis"] = json!(report.basis_text());
        collection["time_zone"] = json!(report.scenario.time_zone);
    }
    if let Some(credit) = report.credit() {
        collection["attribution"] = json!(credit);
    }
    serde_json::to_vec(&collection).map_err(|error| error.to_string())
}

/// Each area's outline takes the properties that it has in `area_times`.
fn plan(report: &Report, area_times: &[Value]) -> Vec<Value> {
    let scenario = report.scenario;
    let area = |area: &Area| {
        let mut all = area_times.iter().map(|feature| &feature["properties"]);
        let mut properties =
            all.find(|it| it["id"] == area.id.as_str()).cloned().unwrap_or_default();
        for (name, text) in [("id", area.id.as_str()), ("name", &area.name), ("notes", &area.notes)]
        {
            properties[name] = json!(text);
        }
        Some(feature("area", outline(area)?, properties))
    };
    let mut features: Vec<Value> = scenario.areas.iter().filter_map(area).collect();
    for (&team, properties) in report.teams.iter().zip(properties(&tables::teams(report))) {
        let line = line_string(report.lines(team).concat());
        features.extend(line.map(|line| feature("route", line, properties)));
    }
    for ((_, spot), properties) in
        report.listed_spots().into_iter().zip(properties(&tables::spots(report)))
    {
        features.push(feature("spot", point(spot.at), properties));
    }
    for depot in &scenario.depots {
        let properties =
            json!({"id": depot.id, "name": depot.name, "notes": depot.notes, "open": depot.open});
        features.push(feature("depot", point(depot.at), properties));
    }
    features
}

/// Each spell of work, and where teams rest at their depots, each drive from there and back.
fn shifts(report: &Report) -> Vec<Value> {
    if !report.has_hours() {
        return Vec::new();
    }
    let sheet = tables::spells(report);
    let places = tables::spell_rows(report).into_iter().map(|row| report.place(row.2.spot).1);
    let spell = |(at, properties)| feature("spell", point(at), properties);
    let mut features: Vec<_> = places.zip(properties(&sheet)).map(spell).collect();
    let teams = report.teams.iter().filter(|_| report.problem.rests);
    for shift in teams.flat_map(|&team| report.picked_shifts(team)) {
        features.extend(shift.steps.iter().filter_map(|step| commute(report, shift.day, step)));
    }
    features
}

fn commute(report: &Report, day: usize, step: &Step) -> Option<Value> {
    let (spots, stage) = (&report.scenario.spots, step.stage);
    let (direction, spot) = match (spots.get(stage.from), spots.get(stage.to)) {
        _ if step.from > stage.leg.depart => return None,
        (None, Some(spot)) => ("out", spot),
        (Some(spot), None) => ("home", spot),
        _ => return None,
    };
    let local = |time| report.clock.local(time).map(|local| local.to_string());
    let properties = json!({
        "team": report.scenario.teams[step.team].id, "day": day + 1, "direction": direction,
        "depot": report.depot_of(step.team)?.id, "spot": spot.id,
        "depart": stage.leg.depart, "depart_time": local(stage.leg.depart),
        "arrive": stage.leg.arrive, "arrive_time": local(stage.leg.arrive),
    });
    Some(feature("commute", line_string(report.line(step))?, properties))
}

fn outages(report: &Report) -> Vec<Value> {
    let sheet = tables::restoration(report);
    let mut lines: HashMap<&str, Vec<Vec<[f64; 2]>>> = HashMap::new();
    for line in report.network_lines() {
        if let Some(outage) = line.outage {
            lines.entry(outage.id).or_default().push(line.path.iter().map(|at| at.xy()).collect());
        }
    }
    let outage = |(outage, properties): (&Outage, Value)| {
        let lines = lines.get(outage.id).map(|lines| geometry("MultiLineString", lines));
        feature("outage", lines.or(outage.at.map(point)).unwrap_or_default(), properties)
    };
    report.outages.listed().zip(properties(&sheet)).map(outage).collect()
}

/// An area without an outline has no geometry, but keeps its times.
fn area_times(report: &Report) -> Vec<Value> {
    let sheet = tables::areas(report);
    let outlines = report.area_estimates().into_iter().map(|it| it.area.and_then(outline));
    let area = |(outline, properties): (Option<Value>, Value)| {
        feature("area", outline.unwrap_or_default(), properties)
    };
    outlines.zip(properties(&sheet)).map(area).collect()
}

fn feature(kind: &str, geometry: Value, mut properties: Value) -> Value {
    properties["kind"] = json!(kind);
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}

fn geometry(shape: &str, coordinates: impl serde::Serialize) -> Value {
    json!({"type": shape, "coordinates": coordinates})
}

fn point(at: Position) -> Value {
    geometry("Point", at.xy())
}

fn line_string(mut line: Vec<Position>) -> Option<Value> {
    line.dedup();
    // A line needs two positions, even if the team never moves.
    line.extend(line.first().copied().filter(|_| line.len() == 1));
    let line: Vec<_> = line.into_iter().map(Position::xy).collect();
    (!line.is_empty()).then(|| geometry("LineString", line))
}

/// RFC 7946 wants a closed ring that runs anticlockwise.
fn outline(area: &Area) -> Option<Value> {
    let mut ring: Vec<_> = area.outline.iter().map(|corner| corner.xy()).collect();
    if ring.first() != ring.last() {
        ring.push(ring[0]);
    }
    let turn: f64 = ring.windows(2).map(|at| at[0][0] * at[1][1] - at[1][0] * at[0][1]).sum();
    if turn < 0.0 {
        ring.reverse();
    }
    (ring.len() >= 4).then(|| geometry("Polygon", [ring]))
}

/// One object per row. The position is left to the geometry.
fn properties(sheet: &Sheet) -> impl Iterator<Item = Value> {
    let value = |cell: &Cell| match cell {
        Cell::Empty => Value::Null,
        Cell::Text(text) => json!(text),
        Cell::Exact(number) | Cell::Rounded(number) => json!(number),
        Cell::Flag(flag) => json!(flag),
        Cell::Date(date) => json!(date.to_string()),
        Cell::Local(time) => json!(time.to_string()),
    };
    sheet.rows.iter().map(move |row| {
        let cells = sheet.columns.iter().zip(row);
        let cells = cells.filter(|(name, _)| !["lat", "lon", "x", "y"].contains(name));
        cells.map(|(name, cell)| (name.to_string(), value(cell))).collect::<Map<_, _>>().into()
    })
}
