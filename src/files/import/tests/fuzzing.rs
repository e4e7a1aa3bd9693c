//! Damaged files of every kind, through all four stages.

use super::sheets::{ods, ods_row, ods_text};
use super::*;
use crate::files::fuzz::fuzz;
use crate::files::import::crs::Crs;
use crate::files::import::geometry;
use crate::files::import::json::shapes;
use crate::files::import::values::{angle, date, duration, number};
use crate::model::validate;

/// Returns whether anything came in. No row may vanish unlisted.
fn take_in(bytes: &[u8]) -> bool {
    let mut has_entries = false;
    let tables = read_contents("list", bytes, ReadOptions::default()).unwrap_or_default();
    // A repeated row makes a table long, and the rest only slow.
    for table in tables.into_iter().filter(|table| table.rows.len() < 100) {
        let (mut mapping, empty) = (guess(&table), Scenario::default());
        let mut read = interpret(&table, &mapping, &empty);
        if !read.questions.is_empty() {
            let firsts = read.questions.iter().filter_map(|question| question.choices.first());
            firsts.for_each(|(_, answer)| mapping.answer(answer.clone()));
            read = interpret(&table, &mapping, &empty);
        }
        if read.is_ready() && read.kind != Kind::Matrix {
            assert_eq!(read.entries.len() + read.bad_rows.len(), table.rows.len(), "rows vanished");
            let (mut scenario, _) = merge(&empty, &read, MergeOptions::default()).unwrap();
            add_starters(&mut scenario, None);
            validate(&scenario);
        }
        has_entries |= !read.entries.is_empty() || read.kind == Kind::Matrix;
    }
    has_entries
}

#[test]
fn fuzz_cells() {
    let seeds = [
        "id;name;lat;lon;work;due;after\n1;\"Å;\";57°30'10\"N;11,25;1:30;3/14/2026 6:00 PM;\n2;b;57.6;11.3;2 h 5 min;90;1\n",
        "id,position,customers,not before,due,work\nA,\"57.5N, 11.2E\",<5,2026-09-14T06:00+02:00,46000.5,PT1H30M\nB,57 11,\"1,200\",14 Sep 2026 06:00,1789000000000,1.5\n",
        "id,wkt\nA,\"POLYGON((1 1,2 1,2 2,1 1))\"\nB,SRID=4326;POINT(1 2)\nC,\"LINESTRING(1 1,2 2)\"\nD,0101000000000000000000F03F0000000000000040\n",
        "team\trate\tskills\tavailable from\nT1\t1.5\tline; tree\t06:30\nT2\t1\t\t7:00\n",
        ",A,B\nA,0,1\nB,2,0\n",
    ];
    fuzz("cells", &seeds, take_in);
}

#[test]
fn fuzz_single_values() {
    let seeds = [
        "1 234,5",
        "2 h 5 min",
        "1:30",
        "57°30'10\"N",
        "57.5N, 11.2E",
        "3/14/2026 6:00 PM",
        "2026-09-14T06:00+02:00",
        "14 Sep 2026 06:00",
        "POINT(1 2)",
        "_p~iF~ps|U",
    ];
    fuzz("values", &seeds, |bytes| {
        let text = &*String::from_utf8_lossy(bytes);
        let number = number::parse_rough(text, DecimalMark::Comma);
        let understood = [
            number.and_then(date::from_serial).or(number.and_then(date::from_epoch)).is_some(),
            number.is_some(),
            duration::parse(text, Unit::Minutes, DecimalMark::Point).is_some(),
            angle::parse(text).is_some(),
            angle::parse_pair(text).is_some(),
            date::parse(text, DateOrder::MonthFirst).is_some(),
            date::parse_time_of_day(text).is_some(),
            geometry::parse(text).or(shapes::encoded_point(text)).is_some(),
        ];
        understood.contains(&true)
    });
}

#[test]
fn fuzz_feeds_and_xml() {
    let seeds = [
        r#"{"features":[{"properties":{"id":1},"geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}},{"geometry":{"type":"MultiPolygon","coordinates":[[[[1,1],[2,1],[2,2],[1,1]]]]}}]}"#,
        r#"show({"spatialReference":{"wkid":102100},"features":[{"attributes":{"etr":1789000000000},"geometry":{"x":-9528948,"y":4621892}},]});"#,
        r#"[{"id":"a","lat":38.1,"lng":-85.2,"desc":{"cust_a":{"val":5}},"geom":{"p":["_p~iF~ps|U"]}}]"#,
        "<kml><Folder><name>A</name><Placemark><description>work: 1&lt;br&gt;<![CDATA[<tr><td>a</td><td>7</td></tr>]]></description>\
         <ExtendedData><Data name=\"customers\"><value>12</value></Data></ExtendedData><Point><coordinates>1,2,0</coordinates></Point></Placemark>\
         <Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Folder></kml>",
        r#"<gpx><wpt lat="57.5" lon="11.25"><name>M&#105;ll</name></wpt></gpx>"#,
        r#"<gpx><trk><trkseg><trkpt lat="57" lon="11"/><trkpt lat="58" lon="11"/></trkseg></trk></gpx>"#,
    ];
    fuzz("feeds", &seeds, take_in);
}

#[test]
fn fuzz_shapefiles() {
    let ([shp, dbf], prj) = (gis::shapefile(), gis::UTM_33N.as_bytes());
    let layer = |shp: &[u8], dbf: &[u8]| {
        zipped_by(CompressionMethod::Stored, &[("a.shp", shp), ("a.dbf", dbf), ("a.prj", prj)])
    };
    fuzz("dbf", &[&dbf], |dbf| take_in(&layer(&shp, dbf)));
    fuzz("shp", &[&shp], |shp| take_in(&layer(shp, &dbf)));
    fuzz("zip", &[layer(&shp, &dbf)], take_in);
}

#[test]
fn fuzz_coordinate_systems() {
    let conic = gis::UTM_33N.replace("Transverse_Mercator", "Lambert_Conformal_Conic");
    let conic =
        conic.replacen("PARAMETER[", r#"PARAMETER["Standard_Parallel_1",41],PARAMETER["#, 1);
    let seeds =
        [gis::UTM_33N, &conic, "urn:ogc:def:crs:EPSG::32633", "+proj=utm +zone=33 +ellps=GRS80"];
    fuzz("prj", &seeds, |bytes| {
        let crs = Crs::parse(&String::from_utf8_lossy(bytes));
        crs.map(|crs| [[5e5, 4e6], [0.0, 0.0], [1e308, -1e19]].map(|at| crs.to_degrees(at))).is_ok()
    });
}

#[test]
fn fuzz_ods() {
    let number = r#"<table:table-cell office:value-type="float" office:value="57.5"/>"#;
    let head = [ods_text(1, "lat"), ods_text(1, "lon"), ods_text(1, "name")].concat();
    let row = [number, number, &ods_text(1, r#"a<text:s text:c="2"/>b"#)].concat();
    let seed = ods_row(1, &head) + &ods_row(2, &row);
    fuzz("ods", &[seed], |rows| take_in(&ods(&String::from_utf8_lossy(rows))));
}

#[test]
fn fuzz_xlsx() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let time = rust_xlsxwriter::Format::new().set_num_format("d/m/yyyy h:mm");
    let sheet = book.add_worksheet().write_row(0, 0, ["lat", "lon", "due"]).unwrap();
    sheet.write_row(1, 0, [57.5, 11.25]).unwrap().write_with_format(1, 2, 46000.5, &time).unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(book.save_to_buffer().unwrap())).unwrap();
    let names = [
        "xl/worksheets/sheet1.xml",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
        "_rels/.rels",
        "xl/styles.xml",
        "xl/sharedStrings.xml",
    ];
    let parts = names.map(|name| std::io::read_to_string(zip.by_name(name).unwrap()).unwrap());
    fuzz("xlsx", &parts[..1], |sheet| {
        let mut files: Vec<_> = names.into_iter().zip(parts.iter().map(String::as_bytes)).collect();
        files[0].1 = sheet;
        take_in(&zipped_by(CompressionMethod::Stored, &files))
    });
}
