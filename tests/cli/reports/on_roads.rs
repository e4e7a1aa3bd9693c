use super::*;

/// From the depot at node 1 to the spot at node 4: a short way that bends at 2, and a long one at 3.
const ROADS: &str = r#"<osm version="0.6">
 <node id="1" lat="57.700" lon="11.900"/><node id="2" lat="57.702" lon="11.910"/>
 <node id="3" lat="57.690" lon="11.910"/><node id="4" lat="57.700" lon="11.920"/>
 <node id="5" lat="57.700" lon="11.899"/><node id="6" lat="57.700" lon="11.921"/>
 <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="4"/><tag k="highway" v="residential"/><tag k="name" v="Bridge Street"/></way>
 <way id="2"><nd ref="1"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/></way>
 <way id="3"><nd ref="5"/><nd ref="1"/><tag k="highway" v="residential"/></way>
 <way id="4"><nd ref="4"/><nd ref="6"/><tag k="highway" v="residential"/><tag k="name" v="Mill Lane"/></way>
</osm>"#;

/// Also holds a spot that is on hold, and a variant in which the short way is cut.
fn desk() -> Desk {
    let desk = Desk::new();
    let at = |lat: f64, lon: f64| json!({"lat": lat, "lon": lon});
    let cut = json!({"close_road": {"name": "the bridge", "at": at(57.702, 11.91)}});
    let scenario = json!({
        "format": 1, "travel": {"roads": {"file": "roads.osm"}},
        "depots": [{"id": "D", "at": at(57.7, 11.899)}], "teams": [{"id": "T"}],
        "spots": [
            {"id": "Island", "at": at(57.69, 11.91), "work": 5, "customers": 70, "on_hold": true},
            {"id": "Mill", "at": at(57.7, 11.921), "work": 30},
        ],
        "what_if": {"variants": [{"name": "", "changes": [cut]}]},
    });
    desk.write("roads.osm", ROADS);
    desk.write("town.json", scenario.to_string());
    desk.succeeds("solve town.json --iterations 5 -o plan.json");
    desk
}

#[test]
fn lines_follow_the_roads_and_carry_their_credit() {
    let desk = desk();
    for ending in ["geojson", "gpx", "pdf"] {
        desk.succeeds(&format!("export town.json plan.json -o plan.{ending}"));
    }
    let is_the_bend = |lon: f64, lat: f64| (lon - 11.91).hypot(lat - 57.702) < 1e-5;
    let layer = desk.json("plan.geojson");
    let line = list(&layer["features"][0]["geometry"]["coordinates"]);
    assert!(line.iter().any(|at| is_the_bend(number(&at[0]), number(&at[1]))), "{line:?}");
    assert!(text(&layer["attribution"]).contains("OpenStreetMap"));
    let gpx = gpx::read(desk.read("plan.gpx").as_bytes()).unwrap();
    assert!(gpx.tracks[0].segments[0].linestring().coords().any(|at| is_the_bend(at.x, at.y)));
    let Some(pages) = pdf::pages(&desk, "plan.pdf") else { return };
    let sheet = &pages[pages.len() - 1];
    assert!([&pages[1], sheet].iter().all(|page| page.contains("© OpenStreetMap contributors")));
    assert!(sheet.contains("Mill Lane · 57.70000"), "{sheet}");
    assert!(pages[0].contains("1 spot with 70 customers (Island)"), "{}", pages[0]);
}

#[test]
fn a_road_cut_is_compared_and_a_hold_is_not_lost() {
    let desk = desk();
    desk.succeeds("compare town.json --variants --iterations 5 -o town.json");
    desk.succeeds("export town.json plan.json --table comparison -o out.csv");
    let rows = csv_rows(&desk, "out.csv");
    let [open, cut] = [0, 1].map(|row| rows[row]["travel"].parse::<f64>().unwrap());
    assert!(cut > 1.5 * open, "{rows:?}");
    assert_eq!([&rows[1]["name"], &rows[1]["out_of_date"]], ["The bridge closed", "false"]);
    desk.succeeds("export town.json plan.json --table spots -o spots.csv");
    let rows = csv_rows(&desk, "spots.csv");
    assert_eq!(
        [&rows[0]["on_hold"], &rows[0]["plan_teams"], &rows[1]["plan_teams"]],
        ["true", "", "T"]
    );
}

#[test]
fn a_staging_base_is_suggested_on_a_road_and_one_far_from_any_says_so() {
    let desk = desk();
    desk.succeeds("compare town.json --suggest-base --base-at 57.9,11.9 --iterations 5 -o out.csv");
    let rows = csv_rows(&desk, "out.csv");
    assert!(rows[1]["note"].contains("from its nearest road"), "{rows:?}");
    let [own, staged] = [0, 2].map(|row| rows[row]["travel"].parse::<f64>().unwrap());
    assert!(rows[2]["name"].ends_with("near Mill") && staged < own, "{rows:?}");
}
