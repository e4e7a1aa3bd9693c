//! JSON in the forms that outage maps and data portals serve.

use super::*;

#[test]
fn records_are_found_however_they_are_wrapped() {
    let record =
        r#"{"id": "A7", "lat": 38.5, "lng": "-120.2", "numberOut": 1, "custAffected": 16}"#;
    for text in [
        format!("[{record}]"),
        format!("// saved by hand\n[{},]", record.replace(": 1,", ": NaN,")),
        format!("{record}\n{}\n", record.replace("A7", "A8")),
        format!(r#"{{"links": [{{"rel": "a"}}, {{"rel": "b"}}], "result": {{"rows": [{record}]}}}}"#),
        format!(r#"{{"regions": [{{"id": 1, "lat": 38, "lon": -120, "outages": [{record}]}}]}}"#),
        r#"{"A7": {"lat": 38.5, "lon": -120.2, "affected": 16}, "A8": {"lat": 38.6, "lon": -120}}"#.into(),
        r#"[{"ticketNum": "A7", "place": {"latitude": 38.5, "longitude": -120.2}, "numPeople": 16}]"#.into(),
        r#"[{"id": "A7", "coordinates": [-120.2, 38.5], "customers": 16}]"#.into(),
        r#"[["id", "lat", "lon", "customers"], ["A7", 38.5, -120.2, 16]]"#.into(),
        r#"{"meta": {"view": {"columns": [{"name": "id"}, {"name": "location"}, {"name": "homes"}]}},
            "data": [["A7", "POINT (-120.2 38.5)", "16"]]}"#.into(),
        r#"{"file_data": [{"id": "A7", "desc": {"n_out": 1, "cust_a": {"val": 16}},
            "geom": {"p": ["_p~iF~ps|U"]}}]}"#.into(),
        r#"{"fields": [{"name": "OUTAGE_ID"}], "spatialReference": {"wkid": 4326}, "features": [
            {"attributes": {"OBJECTID": 1, "OUTAGE_ID": "A7", "EST_CUSTOMERS": 16},
             "geometry": {"x": -120.2, "y": 38.5}}]}"#.into(),
        r#"[{"id": "A7", "customers": 16, "places": [{"lat": 38.5, "lon": -120.2}]}]"#.into(),
        format!("show([{record}]);"),
        format!("var outages = [{record}];\n"),
        serde_json::json!({"d": format!("[{record}]")}).to_string(),
        format!(r#"{{"regions": [{{"name": "N", "districts": [{{"outages": [{record}]}}]}}]}}"#),
        format!(r#"{{"layers": [{{"name": "N", "featureSet": {{"features": [{record}]}}}}]}}"#),
        r#"{"id": ["A7", "A8"], "lat": [38.5, 38.6], "lon": [-120.2, -120], "homes": [16, 2]}"#.into(),
        r#"{"id": {"0": "A7"}, "lat": {"0": 38.5}, "lon": {"0": -120.2}, "homes": {"0": 16}}"#.into(),
        r#"[{"incidentreference": "A7", "lat": 38.5, "lon": -120.2, "customersOutInitially": 90,
            "customersOutNow": 16}]"#.into(),
        r#"{"fields": [{"name": "F1", "alias": "Outage ID"}, {"name": "F2", "alias": "Customers"}],
            "features": [{"attributes": {"F1": "A7", "F2": 16}, "geometry": {"x": -120.2, "y": 38.5}}]}"#.into(),
        r#"{"type": "Feature", "id": "A7", "properties": {"ImpactedCustomers": 16},
            "geometry": {"type": "Point", "coordinates": [-120.2, 38.5, 12]}}"#.into(),
    ] {
        let spot = import(&text).spots.remove(0);
        assert_eq!((spot.id.as_str(), spot.at, spot.own_customers()), ("A7", at(38.5, -120.2), 16.0), "{text}");
    }
}

#[test]
fn json_numbers_are_never_ambiguous_and_long_ids_keep_their_digits() {
    let text = r#"[{"id": 9007199254740993, "lat": 57.5, "lon": 11.25, "work": 1.234,
        "name": "a: NaN, // \"b\",]", "spare": NaN}]"#;
    let spot = import(text).spots.remove(0);
    assert_eq!((spot.id.as_str(), spot.work), ("9007199254740993", 1.234));
    assert_eq!(spot.name, "a: NaN, // \"b\",]");
}

#[test]
fn a_gzipped_feed_is_unpacked() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(br#"[{"lat": 57.5, "lon": 11.25}]"#).unwrap();
    assert_eq!(import(packed.finish().unwrap()).spots[0].at, at(57.5, 11.25));
}

#[test]
fn every_row_of_a_data_frame_and_of_every_district_comes_in() {
    let frame = r#"{"lat": {"0": 57.5, "1": 57.6}, "lon": {"0": 11.25, "1": 11.5}}"#;
    let districts = r#"{"regions": [{"name": "N", "districts": [
        {"sites": [{"lat": 57.5, "lon": 11.25}]}, {"sites": [{"lat": 57.6, "lon": 11.5}]}]}]}"#;
    for text in [frame, districts] {
        let places: Vec<_> = import(text).spots.iter().map(|spot| spot.at).collect();
        assert_eq!(places, [at(57.5, 11.25), at(57.6, 11.5)], "{text}");
    }
}

#[test]
fn a_layer_within_a_service_keeps_its_coordinate_system() {
    let text = r#"{"layers": [{"spatialReference": {"wkid": 102100},
        "features": [{"attributes": {"ID": 1}, "geometry": {"x": 1113194.9079, "y": 1118889.9749}}]}]}"#;
    let [lon, lat] = import(text).spots[0].at.xy();
    assert!((lon - 10.0).hypot(lat - 10.0) < 1e-6, "{lat}, {lon}");
}

#[test]
fn degrees_under_the_name_of_a_projection_are_questioned() {
    let text = r#"{"crs": {"properties": {"name": "EPSG:3857"}}, "features": [
        {"properties": {"id": 1}, "geometry": {"type": "Point", "coordinates": [11.25, 57.5]}}]}"#;
    assert_eq!(answered(text, 2)[0].at, at(57.5, 11.25));
}

#[test]
fn one_page_of_a_longer_list_makes_nothing_gone() {
    let feed = |head: &str, ids: &[u8]| {
        let record = |id| format!(r#"{{"id": {id}, "lat": 57.{id}, "lon": 11.5}}"#);
        format!(
            r#"{{{head}, "features": [{}]}}"#,
            ids.iter().map(record).collect::<Vec<_>>().join(",")
        )
    };
    let before = import(feed(r#""total_count": 2"#, &[1, 2]));
    for head in [r#""exceededTransferLimit": true"#, r#""total_count": 2"#] {
        let (after, changes) = import_into(&before, feed(head, &[1]));
        assert_eq!(after.spots.len(), 2);
        assert!(changes.notes[0].text.contains("only a part"));
    }
    assert_eq!(import_into(&before, feed(r#""total_count": 1"#, &[1])).0.spots.len(), 1);
}
