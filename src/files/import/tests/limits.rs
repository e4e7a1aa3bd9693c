//! Files that are broken, foreign or too large.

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
    let wide = format!("lat,lon\n1,2\n{}\n3,4\n", ",".repeat(200_000));
    assert!(refusal(wide).contains("columns"));
    let mut bomb = zipped(&[("a.csv", b"lat,lon\n1,2")]);
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert!(refusal(bomb).contains("over 256 MB"));
}

#[test]
fn the_limit_on_cells_holds_for_all_sheets_together() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for rows in [50, 2_380] {
        let sheet = workbook.add_worksheet();
        sheet.write(0, 4_999, "stray").unwrap().write_column(0, 0, vec![1; rows]).unwrap();
    }
    assert!(refusal(workbook.save_to_buffer().unwrap()).contains("cells in all"));
}
