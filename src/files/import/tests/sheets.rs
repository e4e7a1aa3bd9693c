//! Workbooks.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::*;

#[test]
fn xlsx_cells_keep_their_types_and_row_numbers() {
    let mut workbook = Workbook::new();
    workbook
        .add_worksheet()
        .set_name("Cover")
        .unwrap()
        .write_column(0, 0, ["Storm", "Draft"])
        .unwrap();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 1, "Damage as of Monday").unwrap();
    sheet.write_row(2, 1, ["ID", "Lat", "Lon", "Customers", "Work", "Due"]).unwrap();
    sheet.write(3, 1, "007").unwrap().write_row(3, 2, [57.5, 11.25, 1.234]).unwrap();
    let format = |pattern| Format::new().set_num_format(pattern);
    sheet.write_with_format(3, 5, 0.0625, &format("h:mm")).unwrap();
    let due = ExcelDateTime::parse_from_str("2026-09-04T18:00:00").unwrap();
    sheet.write_with_format(3, 6, due, &format("d/m/yyyy h:mm")).unwrap();
    sheet.write_row(5, 1, ["008", "#REF!", "11.3"]).unwrap();
    let bytes = workbook.save_to_buffer().unwrap();
    let scenario = import(&bytes);
    let expected = Spot::new("007".into(), at(57.5, 11.25), 90.0);
    assert_eq!(scenario.spots, [Spot { customers: Some(1.234), due: Some(1080.0), ..expected }]);
    assert_eq!(scenario.start.unwrap(), "2026-09-04T00:00");
    assert_eq!(rows(&reading(&bytes).bad_rows), [6]);
}

pub fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"A\">\
         {rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    );
    zipped_by(
        CompressionMethod::Stored,
        &[
            ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", b"<manifest:manifest/>"),
            ("content.xml", content.as_bytes()),
        ],
    )
}

pub fn ods_row(repeats: usize, cells: &str) -> String {
    format!(r#"<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>"#)
}

pub fn ods_text(repeats: usize, text: &str) -> String {
    format!(
        r#"<table:table-cell table:number-columns-repeated="{repeats}" office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
    )
}

#[test]
fn ods_is_read_with_the_empty_cells_that_pad_its_sheet() {
    let float =
        |it| format!(r#"<table:table-cell office:value-type="float" office:value="{it}"/>"#);
    let time = r#"<table:table-cell office:value-type="time" office:time-value="PT01H30M00S"/>"#;
    let padding = r#"<table:table-cell table:number-columns-repeated="16000"/>"#;
    let rows = [
        ods_row(1, &(["lat", "lon", "work"].map(|it| ods_text(1, it)).concat() + padding)),
        ods_row(1, &([57.5, 11.25].map(float).concat() + time + padding)),
        ods_row(1_048_000, padding),
    ];
    assert_eq!(import(ods(&rows.concat())).spots, [Spot::new("S1".into(), at(57.5, 11.25), 90.0)]);
}

#[test]
fn ods_that_would_expand_beyond_the_limits_is_refused() {
    let far_corner =
        ods_row(1, &ods_text(4_000, "a")) + &ods_row(90_000, "") + &ods_row(1, &ods_text(1, "a"));
    for (rows, cause) in [
        (ods_row(1_000_000, &ods_text(90, "a")), "over 200000 rows"),
        (ods_row(20_000, &ods_text(4_000, "a")), "12000000 cells"),
        (far_corner, "12000000 cells"),
        (ods_row(1_000, &ods_text(1_000, &"a".repeat(5_000))), "over 256 MB"),
        (ods_row(1_000, &ods_text(1_000, r#"a<text:s text:c="30000"/>"#)), "over 256 MB"),
    ] {
        let refusal = refusal(ods(&rows));
        assert!(refusal.contains(cause), "{cause}: {refusal}");
    }
}

#[test]
fn headers_under_merged_cells_are_joined_with_them() {
    let (mut workbook, plain) = (Workbook::new(), Format::new());
    let sheet = workbook.add_worksheet();
    sheet.merge_range(0, 0, 0, 5, "Storm report", &plain).unwrap();
    sheet.merge_range(2, 0, 3, 0, "Ticket", &plain).unwrap();
    sheet.merge_range(2, 1, 2, 2, "Location", &plain).unwrap();
    sheet.merge_range(2, 3, 2, 4, "Customers", &plain).unwrap();
    sheet.write(2, 5, "Repair").unwrap();
    sheet.write_row(3, 1, ["Lat", "Long", "Total", "Out", "(h)"]).unwrap();
    sheet.write(4, 0, "T1").unwrap().write_row(4, 1, [57.5, 11.25, 900.0, 16.0, 2.0]).unwrap();
    sheet.write(5, 0, "T2").unwrap().write_row(5, 1, [57.6, 11.5, 800.0, 3.0, 1.0]).unwrap();
    let lower_leads = "Outage,,Position,,Customers,,\nId,Name,Lat,Lon,Total,Out,Work\nT1,,57.5,11.25,900,16,120\n";
    let expected = Spot { customers: Some(16.0), ..Spot::new("T1".into(), at(57.5, 11.25), 120.0) };
    assert_eq!(import(workbook.save_to_buffer().unwrap()).spots[0], expected);
    assert_eq!(import(lower_leads).spots[0], expected);
}

#[test]
fn a_hemisphere_in_a_header_gives_the_sign() {
    for (headers, expected) in [
        ("Latitude (S),Longitude (°W)", at(-33.5, -70.75)),
        ("Lat N,Long W", at(33.5, -70.75)),
        ("Latitude (N/S),Longitude (E/W)", at(33.5, 70.75)),
    ] {
        assert_eq!(import(format!("{headers}\n33.5,70.75\n")).spots[0].at, expected, "{headers}");
    }
}

#[test]
fn the_templates_examples_all_import() {
    let mut workbook = Workbook::new();
    for (name, columns) in template::SHEETS {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, columns.iter().map(|(field, ..)| field.key())).unwrap();
        sheet.write_row(1, 0, columns.iter().map(|(_, example, _)| *example)).unwrap();
    }
    let tables =
        read_contents("", &workbook.save_to_buffer().unwrap(), ReadOptions::default()).unwrap();
    let (chosen, _) = choose_tables(&tables).unwrap();
    assert_eq!(
        chosen.iter().map(|it| guess(it).kind).collect::<Vec<_>>(),
        [Kind::Depots, Kind::Teams, Kind::Spots]
    );
    for table in chosen {
        let mapping = guess(table);
        assert!(table.headers.iter().all(|it| mapping.field_of(it).unwrap().key() == it));
        assert!(interpret(table, &mapping, &Scenario::default()).is_ready());
    }
}
