//! A spreadsheet to fill in, with the headers that import without a guess.

use std::path::Path;

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::field::Field;
use crate::files::{FileError, ending, write_atomically};

/// A field, an example, and what to put in it.
type Column = (Field, &'static str, &'static str);

const ID: Column = (Field::Id, "007", "Any text, different in each row. Rows are updated by it.");
const NAME: Column = (Field::Name, "Harbour", "What people call it.");
const LAT: Column = (Field::Lat, "57.7012", "Required. Degrees north, or such as 57°42'04\"N.");
const LON: Column = (Field::Lon, "11.9701", "Required. Degrees east; negative in the west.");
const AREA: Column = (Field::Area, "North", "Its area of responsibility.");
const NOTES: Column = (Field::Notes, "Gate code at the office", "Free text.");
const SPOTS: &[Column] = &[
    ID,
    NAME,
    LAT,
    LON,
    (Field::Work, "90", "Repair time for one team: minutes, 1:30 or 1.5 h."),
    (Field::Customers, "400", "Customers without service until it is repaired."),
    (Field::After, "003; 005", "Spots that must all be finished first."),
    (Field::AfterAny, "001; 002", "Spots of which one must be finished first."),
    (Field::NotBefore, "2026-09-14 08:00", "Earliest start."),
    (Field::Due, "2026-09-14 18:00", "When it should be finished."),
    (Field::Skill, "cable", "What a team must be able to do to work here."),
    (Field::MaxTeams, "2", "The most teams that fit."),
    (Field::BlocksRoad, "yes", "Whether nobody can drive past until it is finished."),
    AREA,
    NOTES,
];
const DEPOTS: &[Column] =
    &[ID, NAME, LAT, LON, (Field::Open, "no", "Whether teams can start here."), NOTES];
const TEAMS: &[Column] = &[
    ID,
    NAME,
    (Field::Depot, "Harbour", "The id or name of its depot. If empty, Relight chooses."),
    AREA,
    (Field::WorkingHours, "Night", "Day, Night, or hours such as 07-19. If empty, everyone's."),
    (Field::AvailableFrom, "2026-09-14 10:00", "When it can leave the depot."),
    (Field::AvailableUntil, "2026-09-18 15:00", "When it must be finished and back."),
    (Field::Rate, "1.5", "How fast it works; 1 is usual."),
    (Field::Skills, "cable; overhead", "What it is able to do."),
    NOTES,
];
pub(super) const SHEETS: [(&str, &[Column]); 3] =
    [("Spots", SPOTS), ("Depots", DEPOTS), ("Teams", TEAMS)];

pub(super) const HELP: [&str; 4] = ["Sheet", "Column", "Example", "What to put in it"];

/// A workbook with a sheet each for spots, depots and teams; as CSV, the spots alone.
/// The examples stand on a sheet of their own, so that none is imported by mistake.
pub fn write_template(path: &Path) -> Result<(), FileError> {
    let bytes = match ending(path).as_str() {
        "xlsx" => workbook().map_err(|error| FileError::new(path, error.to_string()))?,
        "csv" => {
            let headers: Vec<&str> = SPOTS.iter().map(|(field, ..)| field.key()).collect();
            format!("\u{FEFF}{}\r\n", headers.join(",")).into_bytes()
        }
        _ => return Err(FileError::new(path, "End the template's name in .xlsx or .csv.")),
    };
    write_atomically(path, &bytes)
}

fn workbook() -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let bold = Format::new().set_bold().set_background_color(0xE8_EEF4);
    // A spreadsheet keeps leading zeros in cells that are formatted as text.
    let text = Format::new().set_num_format("@");
    for (name, columns) in SHEETS {
        let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        for (column, &(field, example, help)) in (0..).zip(columns) {
            if matches!(
                field,
                Field::Id | Field::After | Field::AfterAny | Field::Depot | Field::WorkingHours
            ) {
                sheet.set_column_format(column, &text)?;
            }
            sheet.set_column_width(column, 17)?.write_with_format(0, column, field.key(), &bold)?;
            let hint = rust_xlsxwriter::DataValidation::new()
                .set_input_title(field.label())?
                .set_input_message(format!("{help} Example: {example}"))?;
            sheet.add_data_validation(1, column, 100_000, column, &hint)?;
        }
    }
    let help = workbook.add_worksheet().set_name("Help")?;
    help.write_row_with_format(0, 0, HELP, &bold)?;
    let lines = SHEETS.iter().flat_map(|(name, columns)| columns.iter().map(move |it| (*name, it)));
    for (row, (name, &(field, example, text))) in (1..).zip(lines) {
        help.write_row(row, 0, [name, field.key(), example, text])?;
    }
    help.autofit();
    workbook.save_to_buffer()
}
