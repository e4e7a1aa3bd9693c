//! Files that are broken, foreign or too large.

use proptest::prelude::*;

use super::*;

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let nested =
        zipped(&[("a.zip", &zipped(&[("b.zip", &zipped(&[("c.csv", b"lat,lon\n1,2")]))]))]);
    let [shp, dbf] = gis::shapefile();
    let cases: [(&[u8], &str); 14] = [
        (b"", "no rows"),
        (b"id,lat,lon\n", "no rows"),
        (br#"{"outages": []}"#, "no rows"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\x03\x04\x05", "not a kind of file"),
        (b"<!DOCTYPE html><html><p>Sign in", "web page"),
        (b"[{\"lat\": 1},\n{\"lat\"", "cut short at line 2"),
        (br#"{"error": {"message": "Token required"}}"#, "Token required"),
        (b"<kml>\n<Placemark></kml>", "line 2"),
        (&b"[".repeat(100_000), "recursion limit"),
        (&b"<kml>".repeat(100_000), "nested too deeply"),
        (&nested, "within archives"),
        (&nested[..nested.len() / 2], "cut short"),
        (&zipped(&[("a.shp", &shp), ("a.dbf", &dbf[..100])]), ".dbf file is damaged"),
    ];
    for (bytes, cause) in cases {
        assert!(refusal(bytes).contains(cause), "{cause}: {}", refusal(bytes));
    }
}

#[test]
fn sizes_are_limited() {
    assert!(table::check_size(table::MOST_ROWS + 1, 1).unwrap_err().contains("rows"));
    assert!(refusal("a,".repeat(6_000)).contains("columns"));
    let mut bomb = zipped(&[("a.csv", b"lat,lon\n1,2")]);
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert!(refusal(bomb).contains("over 256 MB"));
}

fn samples() -> Vec<Vec<u8>> {
    let texts = [
        "id;name;lat;lon;work;due;after\n1;\"Å;\";57°30'N;11,25;1:30;3/14/2026 6:00;\n2;b;57.6;11.3;2 h;90;1\n",
        "id,wkt\nA,\"POLYGON((1 1,2 1,2 2,1 1))\"\nB,POINT(1 2)\n",
        ",A,B\nA,0,1\nB,2,0\n",
        r#"{"features":[{"properties":{"id":1},"geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}]}"#,
        "<kml><Placemark><description>a: 1&lt;br&gt;</description><Point><coordinates>1,2</coordinates></Point></Placemark></kml>",
    ];
    texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(gis::shapefile()).collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_row_of_a_damaged_file_comes_in_or_is_listed(
        mut bytes in prop::sample::select(samples()),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), 0x20..0x40u8]), 1..4),
    ) {
        let is_dbf = bytes[0] == 3;
        for (place, byte) in damage {
            *place.get_mut(&mut bytes) = byte;
        }
        if is_dbf {
            bytes = zipped(&[("a.shp", &gis::shapefile()[0]), ("a.dbf", &bytes)]);
        }
        for table in read_contents("list", &bytes, ReadOptions::default()).unwrap_or_default() {
            let read = interpret(&table, &guess(&table), &Scenario::default());
            if read.is_ready() && read.kind != Kind::Matrix {
                prop_assert_eq!(read.entries.len() + read.bad_rows.len(), table.rows.len());
                prop_assert!(merge(&Scenario::default(), &read, MergeOptions::default()).is_ok());
            }
        }
    }
}
