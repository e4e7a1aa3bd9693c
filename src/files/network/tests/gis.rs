use super::*;
use crate::model::{GisSettings, Unit};

/// In metres. `gap` starts half a metre from the end of `trunk`, and `switch` is as short.
const LINES: &str = "id,homes,state,wkt
trunk,0,closed,\"LINESTRING(0 0,1000 0)\"
gap,\"1,200\",,\"MULTILINESTRING((1000.5 0,1500 0),(1500 0,2000 0))\"
switch,0,open,\"LINESTRING(2000 0,2000.5 0)\"
far,5,closed,\"LINESTRING(2000.5 0,3000 0)\"
";

fn layer(lines: &str, change: impl Fn(&mut GisSettings)) -> Network {
    let mut gis = GisSettings {
        source_lines: vec!["trunk".into()],
        open_column: Some("State".into()),
        customers_column: Some("homes".into()),
        ..GisSettings::default()
    };
    change(&mut gis);
    let points = "homes,wkt\n3,POINT(1700 40)\n4,POINT(1000 -5)\n9,POINT(500 101)";
    let network = Network { gis, unit: Some(Unit::Metres), ..Network::default() };
    read_with(&[("lines.csv", lines), ("points.csv", points)], network)
}

#[test]
fn ends_touch_within_the_tolerance_but_not_around_a_short_switch() {
    assert_eq!(warnings(&layer(LINES, |_| {})), "");
    assert_eq!(out(&layer(LINES, |_| {}), &["trunk"]), 1200.0);
    assert_eq!(out(&layer(LINES, |_| {}), &["gap"]), 1200.0);
    assert_eq!(out(&layer(LINES, |it| it.open_values = vec!["shut".into()]), &["trunk"]), 1205.0);
    assert_eq!(out(&layer(LINES, |it| it.tolerance_m = Some(0.4)), &["trunk"]), 0.0);
}

#[test]
fn a_source_may_be_a_position_and_customers_may_be_points() {
    let network = layer(LINES, |gis| {
        (gis.source_lines, gis.sources) = (Vec::new(), vec![Position::Plane { x: 0.01, y: 0.0 }]);
        gis.customer_points = Some("points.csv".into());
    });
    assert_eq!([out(&network, &["trunk"]), out(&network, &["gap"])], [7.0, 3.0]);
    assert_has(&warnings(&network), "No line is within 100 m of row 4");
}

#[test]
fn doubts_are_warnings_and_wrong_settings_are_refused() {
    assert_has(&warnings(&layer(&LINES.replace("closed", "Open"), |_| {})), "Most of its lines");
    assert_has(&warnings(&layer(&LINES.replace(",5,", ",n/a,"), |_| {})), "of row 5 are unknown");
    let bad_shape = LINES.replace("(0 0,", "(0,");
    assert_has(&refusal(&layer(&bad_shape, |_| {})), "Row 2 has no shape that can be read");
    let tee = format!("{LINES}tee,1,,\"LINESTRING(500 0,500 300)\"\n");
    assert_has(&warnings(&layer(&tee, |_| {})), "on the middle of another line: tee-start");
    assert_has(&warnings(&layer(LINES, |it| it.open_column = None)), "column \"state\" may say");
    assert_has(&warnings(&layer(LINES, |it| it.source_lines.clear())), "It has no source");
    assert_has(
        &refusal(&layer(LINES, |it| it.name_column = Some("no".into()))),
        "no column \"no\"",
    );
    assert_has(&refusal(&layer(LINES, |it| it.tolerance_m = Some(f64::NAN))), "A tolerance of NaN");
    assert_has(
        &refusal(&layer(&LINES.replace("open", "N.O."), |_| {})),
        "row 4: \"N.O.\" says neither",
    );
}

#[test]
fn a_projected_layer_is_put_on_the_globe() {
    let text = r#"{"crs": {"properties": {"name": "EPSG:32632"}}, "features": [{"properties": {},
        "geometry": {"type": "LineString", "coordinates": [[500000, 0], [500000, 1000]]}}]}"#;
    let network = network(&[("a.geojson", text)]);
    let line = &graph(&network).lines[0];
    assert_eq!((&*line.name, line.path[0]), ("row1", Position::Globe { lat: 0.0, lon: 9.0 }));
}
