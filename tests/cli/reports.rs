//! `relight export` and `relight compare`. Each export is read back by a reader that had no part
//! in writing it, and held against the plan.

mod compare;
mod maps;
mod on_roads;
mod pdf;
mod replans;
mod restoration;
mod shifts;
mod tables;

use std::collections::HashMap;

use jiff::civil::DateTime;
use serde_json::{Value, json};

use crate::Desk;

const NAMES: [&str; 8] = [
    "=1+1",
    "<b>Mill & \"Sons\"</b>",
    "Подстанция Северная",
    "Väster, Łódź; İzmir",
    "'=guarded",
    "@home",
    "-5 Low Road",
    "007",
];

/// Eight awkwardly named spots with an arrow, a missed deadline and a shared repair, and a team
/// that comes too late to be used. The plan runs through a night in which the clocks go forward.
fn town() -> Value {
    let spot = |(index, name): (usize, &str)| {
        let at =
            json!({"lat": 57.69 + 0.004 * index as f64, "lon": 11.93 + 0.013 * (index % 3) as f64});
        let (work, customers) = (40.5 + 20.0 * index as f64, 10 + 70 * index);
        json!({"id": format!("S{index}"), "name": name, "at": at, "work": work, "customers": customers})
    };
    let mut spots: Vec<Value> = NAMES.into_iter().enumerate().map(spot).collect();
    spots[0]["notes"] = json!("Gate code 4711\nRing first");
    spots[1]["after"] = json!(["S0", "S2"]);
    spots[3]["due"] = json!(5);
    spots[4]["after_any"] = json!(["S2", "S3"]);
    spots[7]["work"] = json!(900);
    let corners = [(57.68, 11.9), (57.70, 11.9), (57.70, 12.0), (57.68, 12.0)];
    json!({
        "format": 1, "name": "Storm <Ingrid>", "start": "2027-03-27T16:00", "time_zone": "Europe/Stockholm",
        "travel": {"straight_line": {"speed_kmh": 30}},
        "rules": {"working_hours": {"from": "06:00", "to": "20:00"}},
        "areas": [{"id": "South", "outline": corners.map(|(lat, lon)| json!({"lat": lat, "lon": lon}))}],
        "depots": [{"id": "D1", "name": "Harbour yard", "at": {"lat": 57.7, "lon": 11.95}}],
        "teams": [
            {"id": "T1", "name": "Line crew", "depot": "D1"},
            {"id": "T/2", "name": "+Tree crew", "depot": "D1"},
            {"id": "T3", "name": "Latecomers", "depot": "D1", "available_from": 90000},
        ],
        "spots": spots,
    })
}

/// A desk with `town.json` and its `plan.json`.
fn planned(scenario: &Value) -> Desk {
    let desk = Desk::new();
    desk.write("town.json", scenario.to_string());
    desk.succeeds("solve town.json --iterations 20 --threads 1 -o plan.json");
    desk
}

/// Each team's id and visits, for the teams that have any.
fn routes(desk: &Desk) -> Vec<(String, Vec<Value>)> {
    let plan = desk.json("plan.json");
    let route = |route: &Value| (text(&route["team"]).to_owned(), list(&route["visits"]).to_vec());
    list(&plan["routes"]).iter().map(route).filter(|route| !route.1.is_empty()).collect()
}

fn spot_of(visit: &Value) -> Value {
    list(&town()["spots"]).iter().find(|spot| spot["id"] == visit["spot"]).unwrap().clone()
}

fn moment(minutes: f64) -> jiff::ZonedDateTime {
    let start: jiff::ZonedDateTime = "2027-03-27T16:00[Europe/Stockholm]".parse().unwrap();
    start + jiff::SignedDuration::from_secs((minutes * 60.0).round() as i64)
}

fn local(minutes: &Value) -> DateTime {
    moment(number(minutes)).datetime()
}

fn csv_rows(desk: &Desk, name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(desk.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn what_cannot_be_exported_is_refused_with_a_remedy_and_writes_nothing() {
    let desk = planned(&town());
    for (flags, hint) in [
        ("-o out.docx", ".geojson"),
        ("--team T11 -o out.pdf", "Did you mean T1?"),
        ("--table comparison -o out.csv", "no comparison"),
        ("--parts comparison -o out.pdf", "no comparison"),
        ("--team T3 --per-team -o out.gpx", "No team has work"),
    ] {
        let message = desk.refuses(&format!("export town.json plan.json {flags}"));
        assert!(message.contains(hint), "{message}");
        assert!(!desk.path(flags.rsplit(' ').next().unwrap()).exists());
    }
}

#[test]
fn a_plan_without_spots_exports_in_every_form() {
    let mut scenario = town();
    scenario["spots"] = json!([]);
    let desk = planned(&scenario);
    for ending in ["pdf", "csv", "xlsx", "geojson", "gpx"] {
        desk.succeeds(&format!("export town.json plan.json -o out.{ending}"));
    }
    assert!(csv_rows(&desk, "out.csv").is_empty());
    assert!(gpx::read(desk.read("out.gpx").as_bytes()).unwrap().routes.is_empty());
    let Some(pages) = pdf::pages(&desk, "out.pdf") else { return };
    assert!(pages[0].contains("nothing to repair"));
}
