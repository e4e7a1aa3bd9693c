//! GeoJSON, KML, GPX and Shapefiles.

use super::*;

pub const UTM_33N: &str = r#"PROJCS["UTM_33N",GEOGCS["WGS_1984",DATUM["D_WGS_1984",
    SPHEROID["WGS_1984",6378137.0,298.257223563]],UNIT["Degree",0.0174532925199433]],
    PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],
    PARAMETER["Central_Meridian",15.0],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1.0]]"#;
const SQUARE: &str =
    r#"{"type": "Polygon", "coordinates": [[[11,57],[12,57],[12,58],[11,58],[11,57]]]}"#;

fn collection(features: &[(&str, &str)]) -> String {
    let feature = |(fields, shape): &(&str, &str)| {
        format!(r#"{{"type": "Feature", "properties": {{{fields}}}, "geometry": {shape}}}"#)
    };
    let features: Vec<String> = features.iter().map(feature).collect();
    format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","))
}

#[test]
fn large_polygons_are_areas_unless_they_have_customers() {
    let area = import(collection(&[(r#""name": "North""#, SQUARE)])).areas.remove(0);
    assert_eq!(area.id.as_str(), "North");
    assert_eq!(area.outline, [at(57., 11.), at(57., 12.), at(58., 12.), at(58., 11.)]);
    assert_eq!(import(collection(&[(r#""customers": 9"#, SQUARE)])).spots[0].at, at(57.5, 11.5));
}

#[test]
fn features_of_one_kind_come_in_whatever_their_shape() {
    let point = r#"{"type": "Point", "coordinates": [11.5, 57.5]}"#;
    let line = r#"{"type": "MultiLineString", "coordinates": [[[11, 57.5], [12, 57.5]]]}"#;
    let broken = r#"{"type": "Point", "coordinates": ["east"]}"#;
    let read =
        reading(collection(&[point, SQUARE, "null", line, broken].map(|it| (r#""a": 1"#, it))));
    assert_eq!(read.entries.iter().map(|it| it.at).collect::<Vec<_>>(), [Some(at(57.5, 11.5)); 3]);
    assert_eq!(rows(&read.bad_rows), [3, 5]);
}

#[test]
fn a_stated_projection_is_undone_and_a_missing_one_asked_for() {
    let bare = collection(&[("", r#"{"type": "Point", "coordinates": [500000, 0]}"#)]);
    assert!(reading(&bare).questions[0].flags.contains("--crs"));
    let named = bare.replacen('{', r#"{"crs": {"properties": {"name": "EPSG:32633"}},"#, 1);
    assert_eq!(import(named).spots[0].at, at(0.0, 15.0));
}

#[test]
fn kml_gives_its_data_and_leaves_out_a_backdrop() {
    let kml = r#"<kml><Document><Folder><name>Damage</name>
        <Placemark><name>Oak &amp; Mill</name><Point><coordinates> 11.25, 57.5,0 </coordinates></Point>
          <ExtendedData><Data name="customers"><value>12</value></Data></ExtendedData></Placemark>
        <Placemark><name>Pier</name><description><![CDATA[<table><tr><td>customers</td><td>7</td></tr>
          <tr><td>work</td><td>2 h</td></tr></table>]]></description>
          <MultiGeometry><Point><coordinates>11.3,57.6</coordinates></Point></MultiGeometry></Placemark>
        <Placemark><Point><coordinates>here</coordinates></Point></Placemark></Folder>
        <Folder><name>Flood</name><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>
          11,57 12,57 12,58 11,57</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>
        </Folder></Document></kml>"#;
    let kmz = zipped(&[("doc.kml", kml.as_bytes()), ("files/icon.png", b"\x89PNG")]);
    let spots = import(&kmz).spots;
    let seen: Vec<_> =
        spots.iter().map(|it| (&*it.name, it.at, it.own_customers(), it.work)).collect();
    assert_eq!(
        seen,
        [("Oak & Mill", at(57.5, 11.25), 12., 60.), ("Pier", at(57.6, 11.3), 7., 120.)]
    );
    assert_eq!(rows(&reading(kml).bad_rows), [3]);
    let all = import_with(&Scenario::default(), kml, MergeOptions::default(), |it| {
        it.skip_polygons = false
    });
    assert_eq!(all.0.spots.len(), 3);
}

#[test]
fn gpx_gives_its_waypoints_or_else_its_tracks() {
    let track =
        r#"<trk><trkseg><trkpt lat="57" lon="11"/><trkpt lat="58" lon="11"/></trkseg></trk>"#;
    let waypoint = r#"<wpt lat="57.5" lon="11.25"><name>Mill</name><desc>Leaning</desc></wpt>"#;
    let spots = import(format!("<gpx>{waypoint}{track}</gpx>")).spots;
    assert_eq!((spots.len(), &*spots[0].name, &*spots[0].notes), (1, "Mill", "Leaning"));
    assert_eq!(import(format!("<gpx>{track}</gpx>")).spots[0].at, at(57.5, 11.0));
}

/// Two buildings on the equator in UTM, of which the first is marked as deleted.
pub fn shapefile() -> [Vec<u8>; 2] {
    let mut shp = Cursor::new(Vec::new());
    let mut writer = shapefile::ShapeWriter::new(&mut shp);
    for east in [400e3, 500e3] {
        let corners = [(-5., -5.), (-5., 5.), (5., 5.), (5., -5.)];
        let ring = corners.map(|(x, y)| shapefile::Point::new(east + x, y)).to_vec();
        writer.write_shape(&shapefile::Polygon::new(shapefile::PolygonRing::Outer(ring))).unwrap();
    }
    drop(writer);
    let mut dbf = vec![0; 97];
    (dbf[0], dbf[4], dbf[8], dbf[10], dbf[96]) = (3, 2, 97, 15, 0x0D);
    for (start, name, kind, length) in [(32, "NAME", b'C', 8), (64, "CUST_OUT", b'N', 6)] {
        dbf[start..start + name.len()].copy_from_slice(name.as_bytes());
        (dbf[start + 11], dbf[start + 16]) = (kind, length);
    }
    dbf.extend(b"*Old      1.000 \xCC\xEE\xF1\xF2    12.000");
    [shp.into_inner(), dbf]
}

#[test]
fn a_zipped_shapefile_is_reprojected_and_decoded() {
    let [shp, dbf] = shapefile();
    let spots = import(zipped(&[
        ("layer/Houses.SHP", &shp),
        ("layer/Houses.dbf", &dbf),
        ("layer/Houses.prj", UTM_33N.as_bytes()),
        ("layer/Houses.cpg", b"ANSI 1251"),
        ("__MACOSX/layer/._Houses.shp", b"junk"),
    ]))
    .spots;
    let seen: Vec<_> = spots.iter().map(|it| (&*it.name, it.at, it.own_customers())).collect();
    assert_eq!(seen, [("Мост", at(0.0, 15.0), 12.0)]);
}

#[test]
fn several_layers_of_spots_are_for_the_planner_to_choose_from() {
    let [shp, _] = shapefile();
    let zip = zipped(&[("houses.shp", &shp), ("sheds.shp", &shp)]);
    let tables = read_contents("map", &zip, ReadOptions::default()).unwrap();
    assert_eq!(choose_tables(&tables).unwrap_err().len(), 2);
}

#[test]
fn any_part_of_a_shapefile_stands_for_the_whole() {
    let (folder, [shp, dbf]) = (tempfile::tempdir().unwrap(), shapefile());
    std::fs::write(folder.path().join("poles.shp"), shp).unwrap();
    std::fs::write(folder.path().join("poles.dbf"), dbf).unwrap();
    let read = |name| read_file(&folder.path().join(name), ReadOptions::default()).unwrap();
    assert_eq!(read("poles.dbf"), read("poles.shp"));
}
