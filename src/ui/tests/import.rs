//! Importing through the window.

use std::path::PathBuf;
use std::sync::Arc;

use tempfile::TempDir;

use super::*;
use crate::model::Travel;

const STORM: &str = "id,name,lat,lon,cause,customers,meters\n\
    A,Mill,57.70,11.90,Tree,10,1\n\
    B,Dairy,57.71,11.95,Pole,20,2\n\
    C,School,57.72,11.97,tree,30,3\n";

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn blank() -> Window {
    Window::open(Source::Blank { planar: false })
}

fn paste(window: &mut Window, text: &str) {
    window.0.event(Event::Paste(text.into()));
    window.settle();
}

fn with_storm() -> Window {
    let mut window = blank();
    paste(&mut window, STORM);
    window.click("Import");
    window
}

fn file(folder: &TempDir, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    path
}

pub(super) fn drop_file(window: &mut Window, path: PathBuf) {
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    window.settle();
}

fn pick(window: &mut Window, list: &str, option: &str) {
    window.click(list);
    window.click(option);
}

fn spots<T>(window: &Window, part: impl Fn(&crate::model::Spot) -> T) -> Vec<T> {
    window.scenario().spots.iter().map(part).collect()
}

fn ids(window: &Window) -> String {
    spots(window, |spot| spot.id.as_str().to_owned()).concat()
}

#[test]
fn a_good_file_takes_one_click_is_in_sight_can_be_solved_and_is_one_step_to_undo() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), blank());
    window.press(Modifiers::COMMAND, Key::I);
    window.give_path(&file(&folder, "gale.csv", STORM));
    assert!(window.shows("3 spots with 60 customers") && window.shows("Dairy"));
    assert_eq!(ids(&window), "");
    window.click("Import");
    assert_eq!((ids(&window), window.document().title()), ("ABC".into(), "gale".into()));
    let pixels = spots(&window, |spot| window.app().map.pixel_of(spot.at));
    assert!(pixels.iter().all(|pixel| (310.0..990.0).contains(&pixel.x)), "{pixels:?}");
    assert!(pixels[0].distance(pixels[2]) > 200.0, "{pixels:?}");
    window.press(Modifiers::NONE, Key::F5);
    assert!(window.document().current_plan().is_some());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.scenario().places().next().is_none() && window.scenario().teams.is_empty());
}

#[test]
fn what_is_typed_just_before_the_click_comes_in() {
    let mut window = blank();
    paste(&mut window, STORM);
    window.fill("Teams to add", "150");
    window.fill("Default repair time", "soon");
    assert!(window.failure().contains("1:30"));
    window.click("Import");
    assert_eq!(ids(&window), "");
    window.fill("Default repair time", "1,5 h");
    window.type_in("Repair time for Tree", "4h");
    window.click("Import");
    assert_eq!(spots(&window, |spot| spot.work), [240.0, 90.0, 240.0]);
    assert_eq!(window.scenario().teams.len(), 150);
}

#[test]
fn a_changed_meaning_is_remembered_for_the_same_headers() {
    let folder = tempfile::tempdir().unwrap();
    let begin = || {
        let mut window = blank();
        window.0.state_mut().workspace.import.memory = Some(folder.path().join("mappings.json"));
        paste(&mut window, "lat\tlon\tcustomers\tmeters\n57.7\t11.9\t10\t7\n");
        window
    };
    let mut first = begin();
    pick(&mut first, "Meaning of meters", "Customers");
    first.click("Import");
    let mut second = begin();
    assert!(second.shows("as the last time") && second.shows("1 spot with 7 customers"));
    second.click("How the file is read");
    second.click("Guess the columns again");
    second.click("Import");
    assert_eq!(
        [first, second].map(|window| window.scenario().spots[0].own_customers()),
        [7.0, 10.0]
    );
}

#[test]
fn questions_hold_the_import_back_and_bad_rows_are_listed() {
    let mut window = blank();
    paste(&mut window, "id,easting,northing\nA,500000,6400000\nB,,\n");
    window.click("Import");
    assert!(window.shows("Which coordinate system is it?") && ids(&window).is_empty());
    window.fill("Another coordinate system", "32633");
    assert!(window.shows("Row 3") && window.shows("It has no position."));
    window.click("Import");
    assert_eq!(spots(&window, |spot| spot.at.xy()[0]), [15.0]);
    paste(&mut window, "id,lat,lon,repair time\nC,57.7,15.1,2\nD,57.8,15.1,1.5\nE,57.9,15.1,3\n");
    window.click("Hours");
    window.click("Import");
    assert_eq!(spots(&window, |spot| spot.work), [60.0, 120.0, 90.0, 180.0]);
}

#[test]
fn a_second_import_shows_what_is_new_changed_and_gone() {
    let later = STORM.replace("Pole,20", "Pole,25").replace("A,Mill,57.70", "D,Farm,57.73");
    let mut window = with_storm();
    paste(&mut window, &later);
    for text in ["1 new, 1 changed, 1 gone", "Mill is removed", "Dairy: customers from 20 to 25"] {
        assert!(window.shows(text), "{text}");
    }
    window.click("Import");
    assert_eq!(ids(&window), "BCD");
    window.press(Modifiers::COMMAND, Key::Z);
    paste(&mut window, &later);
    pick(&mut window, "Gone from list", "Keep");
    window.click("Import");
    assert_eq!(spots(&window, |spot| spot.own_customers()), [10.0, 25.0, 30.0, 10.0]);
}

#[test]
fn an_unchanged_list_leaves_the_plan_up_to_date() {
    let mut window = with_storm();
    window.press(Modifiers::NONE, Key::F5);
    paste(&mut window, STORM);
    window.click("Import");
    assert!(window.shows("0 new, 0 changed, 0 gone") && window.document().current_plan().is_some());
}

#[test]
fn a_list_from_elsewhere_starts_a_new_scenario_without_losing_work() {
    let mut window = with_storm();
    paste(&mut window, "id,lat,lon\nK,38.3,-85.6\n");
    window.click("Import");
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.app().importer.is_open() && ids(&window) == "ABC");
    window.click("Import");
    window.click("Don't save");
    assert!(!window.app().importer.is_open());
    assert_eq!((ids(&window), window.scenario().depots.len()), ("K".into(), 1));
}

#[test]
fn a_dropped_json_is_imported_if_it_is_a_feed_and_opened_if_it_is_a_scenario() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), blank());
    let scenario = r#"{"format": 1, "name": "Night", "travel": {"straight_line": {}}}"#;
    drop_file(&mut window, file(&folder, "night.json", scenario));
    assert_eq!(window.document().title(), "Night");
    drop_file(&mut window, file(&folder, "cut.json", r#"[{"lat": 57.7"#));
    assert!(window.failure().starts_with("Could not import cut.json. This JSON is cut short"));
    drop_file(&mut window, file(&folder, "feed.json", r#"[{"id": "F", "lat": 57.7, "lon": 12}]"#));
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!((ids(&window), window.document().title()), ("F".into(), "Night".into()));
}

#[test]
fn a_paste_into_a_field_or_a_cancelled_one_imports_nothing() {
    let mut window = with_storm();
    window.click("Filter");
    paste(&mut window, "Mill");
    assert!(!window.app().importer.is_open());
    window.press(Modifiers::NONE, Key::Escape);
    paste(&mut window, "id,lat,lon\nE,57.7,11.8\n");
    assert!(window.app().importer.is_open());
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.app().importer.is_open() && ids(&window) == "ABC");
    pick(&mut window, "File", "Paste rows from a spreadsheet");
    window.0.run_steps(4);
    assert!(window.failure().starts_with("There is no text to paste."));
}

#[test]
fn rows_can_be_taken_for_depots_or_travel_times() {
    let mut window = with_storm();
    paste(&mut window, "id,lat,lon\nY,57.7,11.8\n");
    pick(&mut window, "Rows are", "Depots");
    window.click("Import");
    assert_eq!((ids(&window), window.scenario().depots.len()), ("ABC".into(), 2));
    paste(&mut window, ",A,B\nA,0,7\nB,9,0\n");
    assert!(window.shows("travel times for 2 places"));
    window.click("Import");
    assert!(matches!(window.scenario().travel, Travel::Matrix(_)));
}

#[test]
fn the_planner_chooses_among_sheets_that_could_all_be_the_spots() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), blank());
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, id) in [("Monday", "M"), ("Tuesday", "T")] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_row_matrix(0, 0, [["id", "lat", "lon"], [id, "57.7", "11.9"]]).unwrap();
    }
    drop_file(&mut window, file(&folder, "week.xlsx", workbook.save_to_buffer().unwrap()));
    assert!(window.shows("Tick the sheets"));
    window.click("Import Tuesday");
    window.click("Import");
    assert_eq!(ids(&window), "T");
}

#[test]
fn a_doubtful_row_comes_in_and_is_pointed_out() {
    let mut window = with_storm();
    paste(&mut window, "team,depot\nNorth,Nowhere\n");
    assert!(window.shows("1 row to check") && window.shows("To check (1)"));
    window.click("Import");
    assert_eq!(window.scenario().teams.len(), 4);
}

#[test]
fn the_template_is_saved_from_the_menu() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), blank());
    pick(&mut window, "File", "Save a template spreadsheet…");
    window.give_path(&folder.path().join("damage"));
    let saved = calamine::open_workbook_auto(folder.path().join("damage.xlsx")).unwrap();
    assert_eq!(calamine::Reader::sheet_names(&saved)[0], "Spots");
}
