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
    assert_eq!(scenario.spots, [Spot { customers: 1.234, due: Some(1080.0), ..expected }]);
    assert_eq!(scenario.start.unwrap(), "2026-09-04T00:00");
    assert_eq!(rows(&reading(&bytes).bad_rows), [6]);
}

#[test]
fn ods_is_read() {
    let text = |it| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{it}</text:p></table:table-cell>"#
        )
    };
    let float =
        |it| format!(r#"<table:table-cell office:value-type="float" office:value="{it}"/>"#);
    let time = r#"<table:table-cell office:value-type="time" office:time-value="PT01H30M00S"/>"#;
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"A\">\
         <table:table-row>{}</table:table-row><table:table-row>{}{time}</table:table-row>\
         </table:table></office:spreadsheet></office:body></office:document-content>",
        ["lat", "lon", "work"].map(text).concat(),
        [57.5, 11.25].map(float).concat()
    );
    let ods = zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ]);
    assert_eq!(import(ods).spots, [Spot::new("S1".into(), at(57.5, 11.25), 90.0)]);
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
