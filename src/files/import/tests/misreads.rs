//! Cells that have a plausible wrong reading beside the right one.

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
