//! The grid coordinates here were computed with PROJ.

use super::*;

fn assert_near(crs: &str, grid: Point, [lon, lat]: Point) {
    let [x, y] = Crs::parse(crs).unwrap().to_degrees(grid).unwrap();
    assert!((x - lon).hypot(y - lat) < 1e-4, "{crs}: {x}, {y}");
}

#[test]
fn epsg_codes_lead_to_wgs84() {
    assert_near("102100", [-9528948.4, 4621892.9], [-85.6, 38.3]);
    assert_near("urn:ogc:def:crs:EPSG::32633", [337533.1, 4751631.1], [13.01, 42.9]);
    assert_near("epsg:32755", [323920.6, 5814491.0], [145.0, -37.8]);
    assert_near("EPSG:27700", [366930.3, 400483.4], [-2.5, 53.5]);
    assert_near("EPSG:2154", [652301.6, 6861302.7], [2.35, 48.85]);
    assert_near("EPSG:28992", [121819.4, 487013.8], [4.9, 52.37]);
    assert_near("EPSG:2056", [2683186.3, 1247156.7], [8.54, 47.37]);
    assert_near("EPSG:6677", [-12066.0, -33275.3], [139.7, 35.7]);
}

#[test]
fn a_prj_file_may_be_in_feet_or_leave_out_its_datum_shift() {
    let long_island = r#"PROJCS["Long_Island",GEOGCS["NAD83",DATUM["D_North_American_1983",
        SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],
        UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],
        PARAMETER["False_Easting",984250.0],PARAMETER["Central_Meridian",-74.0],
        PARAMETER["Standard_Parallel_1",41.0333333333],PARAMETER["Standard_Parallel_2",40.6666666667],
        PARAMETER["Latitude_Of_Origin",40.1666666667],UNIT["Foot_US",0.304800609601219]]"#;
    assert_near(long_island, [1011978.1, 194321.2], [-73.9, 40.7]);
    let tokyo =
        r#"GEOGCS["GCS_Tokyo",DATUM["D_Tokyo",SPHEROID["Bessel",6377397.155,299.1528128]]]"#;
    assert_near(tokyo, [139.70323, 35.69676], [139.7, 35.7]);
    assert!(Crs::parse(&tokyo.replace("D_Tokyo", "D_Local")).unwrap().has_unknown_datum);
}

#[test]
fn an_unknown_system_is_named() {
    assert!(Crs::parse("EPSG:99999").err().unwrap().contains("99999"));
    assert!(Crs::parse(&"A[".repeat(100_000)).err().unwrap().contains("cannot be read"));
}
