//! Cells that have a plausible wrong reading beside the right one.

use super::sheets::{ods, ods_row, ods_text};
use super::*;

#[test]
fn an_empty_list_of_predecessors_does_not_name_spot_0() {
    let text = "id,lat,lon,after\n0,57.5,11.25,[]\n1,57.6,11.25,[]\n2,57.7,11.25,1;\n\
                3,57.8,11.25,\"[0.0, 2]\"\n";
    let spots = import(text).spots;
    let after: Vec<Vec<&str>> =
        spots.iter().map(|spot| spot.after.iter().map(|id| id.as_str()).collect()).collect();
    assert_eq!(after, [vec![], vec![], vec!["1"], vec!["0", "2"]]);
    assert_eq!(reading(text).adjusted_rows, []);
}

#[test]
fn ids_in_an_exported_table_stay_as_written() {
    let ids = |more_headers: &str| {
        let text = format!("id,lat,lon{more_headers}\n1.0,57.5,11.25\nNaN,57.6,11.25\n7,57,11\n");
        import(text).spots.into_iter().map(|spot| spot.id.0).collect::<Vec<_>>()
    };
    assert_eq!(ids(",after_any,late_penalty"), ["1.0", "NaN", "7"]);
    assert_eq!(ids(""), ["1", "S1", "7"]);
}

#[test]
fn grid_metres_may_have_their_thousands_grouped() {
    let in_grid = |code: &str, east: &str, north: &str| {
        let table = table(format!("id;easting;northing\nA;{east};{north}\n"));
        let mapping = Mapping { crs: Some(code.into()), ..guess(&table) };
        interpret(&table, &mapping, &Scenario::default())
    };
    let plain = in_grid("EPSG:3006", "319500", "6400000").entries[0].at;
    for (east, north) in [("319,500", "6,400,000"), ("319.500", "6.400.000"), ("319500,0", "64e5")]
    {
        let reading = in_grid("EPSG:3006", east, north);
        assert_eq!((reading.entries[0].at, reading.questions), (plain, vec![]), "{east}");
    }
    assert!(in_grid("EPSG:27700", "530,000", "180,000").questions[0].flags.contains("--decimal"));
}

#[test]
fn a_link_to_a_map_gives_its_pin_and_not_the_centre_of_its_view() {
    let text = "id;position\n\
        A;https://maps.example/place/Mill/@57.4,11.1,14z/data=!4m6!8m2!3d57.5!4d11.25!16s\n\
        B;https://maps.example/?q=57.75%2c11.5\n\
        C;https://maps.example/dir/Mill/Harbour/@57.4,11.1,14z\n";
    let places: Vec<_> = import(text).spots.iter().map(|spot| spot.at).collect();
    assert_eq!(places, [at(57.5, 11.25), at(57.75, 11.5)]);
    assert_eq!(rows(&reading(text).bad_rows), [4]);
}

/// New York at 06:00 on the day before the clocks go back.
fn in_new_york() -> Scenario {
    let (start, time_zone) = (Some("2026-10-31T06:00".into()), Some("America/New_York".into()));
    Scenario { start, time_zone, ..Scenario::default() }
}

#[test]
fn deadlines_count_from_the_start_however_they_are_written() {
    for (text, minutes) in [
        ("20261031180000", 720.0),
        ("202610311800", 720.0),
        ("20261031T220000Z", 720.0),
        ("1793484000", 720.0),
        ("24:00", 1080.0),
        ("36:00", 2160.0),
        ("2026-11-01T01:30-04:00", 1170.0),
        ("2026-11-01T01:30-05:00", 1230.0),
    ] {
        let list = format!("id,lat,lon,due\nA,40.5,-74.25,{text}\n");
        assert_eq!(import_into(&in_new_york(), list).0.spots[0].due, Some(minutes), "{text}");
    }
}

#[test]
fn a_time_of_day_in_an_ods_is_on_the_clock() {
    let texts = |texts: &[&str]| texts.iter().map(|text| ods_text(1, text)).collect::<String>();
    let time = |iso: &str| {
        format!(r#"<table:table-cell office:value-type="time" office:time-value="{iso}"/>"#)
    };
    let row = texts(&["A", "40.5", "-74.25"]) + &time("PT01H30M00S") + &time("PT18H00M00S");
    let file = ods(&(ods_row(1, &texts(&["id", "lat", "lon", "work", "due"])) + &ods_row(1, &row)));
    let spot = &import_into(&in_new_york(), file).0.spots[0];
    assert_eq!((spot.work, spot.due), (90.0, Some(720.0)));
}

#[test]
fn a_web_page_in_a_description_leaves_a_kml_readable() {
    let kml = "<kml><Placemark><description><![CDATA[<html>Pole & wire &lt; 5 m</html>]]>\
               </description><Point><coordinates>11.25,57.5</coordinates></Point></Placemark></kml>";
    assert_eq!(import(kml).spots[0].notes, "Pole & wire < 5 m");
    assert!(refusal("<?xml version='1.0'?>\n<HTML><p>Sign in<br></HTML>").contains("web page"));
}

#[test]
fn a_part_of_a_shapefile_that_cannot_be_read_is_not_taken_for_missing() {
    let folder = tempfile::tempdir().unwrap();
    let [shp, dbf] = ["a.shp", "a.dbf"].map(|name| folder.path().join(name));
    std::fs::write(&shp, &gis::shapefile()[0]).unwrap();
    assert!(read_file(&shp, ReadOptions::default()).is_ok());
    std::fs::create_dir(&dbf).unwrap();
    assert_eq!(read_file(&shp, ReadOptions::default()).unwrap_err().path, dbf);
}
