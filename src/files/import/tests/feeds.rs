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
        r#"{"type": "Feature", "id": "A7", "properties": {"ImpactedCustomers": 16},
            "geometry": {"type": "Point", "coordinates": [-120.2, 38.5, 12]}}"#.into(),
    ] {
        let spot = import(&text).spots.remove(0);
        assert_eq!((spot.id.as_str(), spot.at, spot.customers), ("A7", at(38.5, -120.2), 16.0), "{text}");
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
