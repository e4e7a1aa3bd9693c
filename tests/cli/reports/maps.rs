use geojson::{Feature, FeatureCollection};

use super::*;

fn features(desk: &Desk, kind: &str) -> Vec<Feature> {
    let all: FeatureCollection = desk.read("plan.geojson").parse().unwrap();
    all.features.into_iter().filter(|it| it.property("kind").unwrap() == kind).collect()
}

fn shape(feature: &Feature) -> geo::Geometry {
    feature.geometry.clone().unwrap().try_into().unwrap()
}

fn place(item: &Value) -> geo::Point {
    geo::Point::new(number(&item["at"]["lon"]), number(&item["at"]["lat"]))
}

#[test]
fn geojson_holds_the_routes_spots_depots_and_areas() {
    use geo::Winding;

    let desk = planned(&town());
    desk.succeeds("export town.json plan.json -o plan.geojson");
    let (lines, spots) = (features(&desk, "route"), features(&desk, "spot"));
    assert_eq!((lines.len(), spots.len(), features(&desk, "depot").len()), (2, 8, 1));
    let depot = place(&town()["depots"][0]);
    for (line, (team, visits)) in lines.iter().zip(routes(&desk)) {
        let stops = visits.iter().map(|visit| place(&spot_of(visit)));
        let expected: geo::LineString = [depot].into_iter().chain(stops).chain([depot]).collect();
        assert_eq!((text(line.property("id").unwrap()), shape(line)), (&*team, expected.into()));
        for visit in &visits {
            let spot = spots.iter().find(|it| it.property("id") == Some(&visit["spot"])).unwrap();
            assert_eq!(shape(spot), place(&spot_of(visit)).into());
            assert_eq!(spot.property("name"), Some(&spot_of(visit)["name"]));
            assert_eq!(spot.property("plan_finish"), Some(&visit["finish"]));
        }
    }
    let geo::Geometry::Polygon(area) = shape(&features(&desk, "area")[0]) else { panic!() };
    assert!(area.exterior().is_ccw());
}

#[test]
fn gpx_per_team_holds_its_stops_in_order_with_utc_times() {
    let mut scenario = town();
    scenario["spots"][5]["notes"] = json!("A bell \u{7} cannot be XML");
    let desk = planned(&scenario);
    let files = desk.succeeds("export town.json plan.json --per-team -o plan.gpx");
    assert_eq!(files, "plan-T1.gpx\nplan-T_2.gpx\n");
    for (file, (_, visits)) in files.lines().zip(routes(&desk)) {
        let gpx = gpx::read(desk.read(file).as_bytes()).unwrap();
        assert_eq!((gpx.routes.len(), gpx.waypoints.len()), (1, visits.len()));
        assert_eq!(gpx.routes[0].points.len(), visits.len() + 2);
        assert_eq!(gpx.tracks[0].segments.len(), visits.len() + 1);
        for (point, visit) in gpx.routes[0].points[1..].iter().zip(&visits) {
            let off = point.point() - place(&spot_of(visit));
            assert!(off.x().hypot(off.y()) < 1e-7);
            assert!(point.name.as_ref().unwrap().ends_with(text(&spot_of(visit)["name"])));
            let time: jiff::Timestamp = point.time.unwrap().format().unwrap().parse().unwrap();
            assert_eq!(time, moment(number(&visit["arrive"])).timestamp());
        }
    }
}

#[test]
fn kilometres_on_a_plane_are_not_passed_off_as_degrees() {
    let desk = planned(&json!({
        "format": 1, "travel": {"straight_line": {}},
        "depots": [{"id": "D", "at": {"x": 0, "y": 0}}], "teams": [{"id": "T"}],
        "spots": [{"id": "S", "at": {"x": 0, "y": 0}, "work": 0}],
    }));
    assert!(desk.refuses("export town.json plan.json -o plan.gpx").contains("plane"));
    assert!(
        desk.run("export town.json plan.json -o plan.geojson").stderr.contains("x and y in km")
    );
    assert_eq!(
        shape(&features(&desk, "route")[0]),
        geo::LineString::from(vec![(0.0, 0.0); 2]).into()
    );
}
