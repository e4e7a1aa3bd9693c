//! `route`, and planning on roads.

use serde_json::{Value, json};

use super::Desk;

/// A road of 30 km/h that runs 4.45 km east from 0,0.
const VALLEY: &str = r#"<osm version="0.6">
  <node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.04"/>
  <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
</osm>"#;

/// A slide blocks the way to the pump, and the mast is far from the road.
fn valley_desk(mast: Value) -> Desk {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("plans")).unwrap();
    let at = |lat: f64, lon: f64| json!({"lat": lat, "lon": lon});
    let mut far = json!({"id": "mast", "at": at(0.1, 0.0), "work": 5});
    far.as_object_mut().unwrap().extend(mast.as_object().unwrap().clone());
    let scenario = json!({
        "format": 1,
        "travel": {"roads": {"file": "../valley.osm"}},
        "depots": [{"id": "D", "at": at(0.0, 0.0)}],
        "teams": [{"id": "T"}],
        "spots": [
            {"id": "pump", "at": at(0.0, 0.03), "work": 10},
            {"id": "slide", "at": at(0.0, 0.02), "work": 60, "blocks_road": true},
            far,
        ],
    });
    desk.write("plans/valley.json", scenario.to_string());
    desk.write("valley.osm", VALLEY);
    desk
}

#[test]
fn route_prints_minutes_and_km_and_takes_negative_degrees() {
    let desk = valley_desk(json!({}));
    let printed = desk.succeeds("route valley.osm --from -0.001,0.01 --to=0,0.03 --line");
    let answer: Value = serde_json::from_str(&printed).unwrap();
    assert!((answer["km"].as_f64().unwrap() - 2.224).abs() < 1e-3, "{answer}");
    assert!((answer["minutes"].as_f64().unwrap() - 4.448).abs() < 1e-3, "{answer}");
    assert_eq!(answer["line"][1], json!([0.01, 0.0]));
}

#[test]
fn route_names_the_point_or_the_file_at_fault() {
    let desk = valley_desk(json!({}));
    let far = desk.refuses("route valley.osm --from=0,0 --to=1,0");
    assert!(far.contains("--to is outside the road map, 111.2 km"), "{far}");
    desk.write("half.osm", &VALLEY[..VALLEY.len() / 2]);
    let cut = desk.refuses("route half.osm --from=0,0 --to=0,0");
    assert!(cut.contains("half.osm is cut short or damaged"), "{cut}");
    assert_eq!(desk.run("route valley.osm --from=0,0").status, Some(2));
    assert_eq!(desk.run("route valley.osm --from=91,0 --to=0,0").status, Some(2));
}

#[test]
fn a_plan_on_roads_holds_against_the_frozen_matrix_which_keeps_held_spots() {
    let desk = valley_desk(json!({"on_hold": true}));
    desk.succeeds("solve plans/valley.json --iterations 20 --threads 1 -o plan.json");
    desk.succeeds("matrix plans/valley.json -o frozen.json");
    desk.succeeds("check frozen.json plan.json");
    let (frozen, plan) = (desk.json("frozen.json"), desk.json("plan.json"));
    assert_eq!(frozen["spots"][2]["on_hold"], true);
    assert_eq!(frozen["travel"]["matrix"]["places"], json!(["D", "pump", "slide", "mast"]));
    assert_eq!(frozen["travel"]["matrix"]["minutes"][0][1], Value::Null);
    assert!((plan["score"]["finish"].as_f64().unwrap() - 83.34).abs() < 0.01, "{plan}");
}

#[test]
fn a_far_spot_is_refused_with_its_remedies() {
    let message = valley_desk(json!({})).refuses("check plans/valley.json");
    for words in ["Spot mast is outside the road map", "on_hold", "off_road"] {
        assert!(message.contains(words), "{message}");
    }
    valley_desk(json!({"off_road": true})).succeeds("check plans/valley.json");
}

#[test]
fn a_scenario_outlives_its_road_file() {
    let desk = valley_desk(json!({"on_hold": true}));
    std::fs::remove_file(desk.path("valley.osm")).unwrap();
    assert!(desk.refuses("check plans/valley.json").contains("valley.osm is not there"));
    desk.succeeds("convert plans/valley.json -o moved.json");
    assert_eq!(desk.json("moved.json")["travel"]["roads"]["file"], "valley.osm");
}

#[test]
fn the_benchmark_measures_both_networks() {
    let report = valley_desk(json!({})).succeeds("route valley.osm --benchmark");
    assert_eq!(report.matches("one moved spot").count(), 2, "{report}");
}
