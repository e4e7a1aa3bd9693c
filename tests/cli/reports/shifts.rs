//! The exports of a plan that lasts several shifts.

use calamine::{Reader, Xlsx};

use super::*;

/// Skills leave the solver no choice. Days and Nights share the substation, 30 minutes from the
/// yard: Days from 06:30 to 21:30, Nights from 18:30 to 05:30 less the hour that the clocks skip,
/// and Days again until 11:30. Guests work at the mast, an hour away, from 11:00 to 21:00 and from
/// 07:00 to 12:00.
fn relay() -> Value {
    json!({
        "format": 2, "start": "2027-03-27T06:00", "time_zone": "Europe/Stockholm",
        "travel": {"matrix": {"places": ["D", "A", "B"], "minutes": [[0, 30, 60], [30, 0, 60], [60, 60, 0]]}},
        "rules": {"working_hours": {"from": "06:00", "to": "22:00"}, "rest_at_depot": true},
        "objective": {"customer_wait": 1},
        "depots": [{"id": "D", "name": "Yard", "at": {"lat": 57.7, "lon": 11.9}}],
        "teams": [
            {"id": "T1", "name": "Days", "skills": ["line"]},
            {"id": "T2", "name": "Nights", "skills": ["line"], "working_hours": {"from": "18:00", "to": "06:00"}},
            {"id": "T3", "name": "Guests", "skills": ["crane"], "available_from": 240, "available_until": 1920},
        ],
        "spots": [
            {"id": "A", "name": "Substation", "at": {"lat": 57.8, "lon": 11.9}, "work": 1800, "customers": 500, "skill": "line"},
            {"id": "B", "name": "Mast", "at": {"lat": 57.7, "lon": 12.3}, "work": 900, "customers": 20, "skill": "crane"},
        ],
    })
}

fn pdf_with(desk: &Desk, flags: &str) -> Option<Vec<String>> {
    desk.succeeds(&format!("export town.json plan.json {flags} -o out.pdf"));
    pdf::pages(desk, "out.pdf")
}

#[track_caller]
fn says(page: &str, facts: &[&str]) {
    facts.iter().for_each(|fact| assert!(page.contains(fact), "{fact} is not in {page}"));
}

/// Each row's cells in these columns, between spaces.
fn table(desk: &Desk, flags: &str, columns: &str) -> Vec<String> {
    desk.succeeds(&format!("export town.json plan.json {flags} -o out.csv"));
    let cells = |row: &HashMap<String, String>| {
        columns.split(' ').map(|name| row[name].as_str()).collect::<Vec<_>>().join(" ")
    };
    csv_rows(desk, "out.csv").iter().map(cells).collect()
}

#[test]
fn each_shift_has_a_page_that_says_when_to_turn_home_and_who_goes_on() {
    let desk = planned(&relay());
    let Some(pages) = pdf_with(&desk, "--parts teams") else { return };
    assert_eq!(pdf::rendered_pages(&desk, "out.pdf"), Some(5));
    let expected: [&[&str]; 5] = [
        &[
            "Day 1: Sat 27 Mar, 06:00 to 22:00",
            "Work with Nights from Sat 18:30.",
            "06:30 06:30 21:30 unfinished",
            "Leave stop 1 (Substation) by Sat 27 Mar 21:30 at the latest",
            "12 h of work left. Hand it over to Nights",
            "You resume it at Sun 28 Mar 06:30.",
        ],
        &[
            "Day 2: Sun 28 Mar, 06:00 to 22:00",
            "Resume, taking over from Nights, who left it at Sun 28 Mar 05:30. 5 h of work left.",
            "Left open Nothing. Next shift None.",
        ],
        &[
            "Day 1: Sat 27 Mar 18:00 to Sun 28 Mar 06:00",
            "The clocks go forward 1 h",
            "Working 10 h",
            "Take over from Days at Sat 27 Mar 21:30, with 12 h of work left.",
            "Sat 18:30 Sat 18:30 Sun 05:30 unfinished",
            "5 h of work left. Days takes it over at Sun 28 Mar 06:30.",
        ],
        &[
            "Day 1: Sat 27 Mar, 10:00 to 22:00",
            "you are expected from Sat 27 Mar 10:00",
            "Nobody works on it until you resume it at Sun 28 Mar 07:00.",
        ],
        &[
            "Day 2: Sun 28 Mar, 06:00 to 15:00",
            "You are released at Sun 28 Mar 15:00",
            "Leave stop 1 (Mast) by Sun 28 Mar 14:00 at the latest",
        ],
    ];
    pages.iter().zip(expected).for_each(|(page, facts)| says(page, facts));
}

#[test]
fn the_summary_and_the_chart_tell_the_days_apart_and_state_the_shift_rules() {
    let Some(pages) = pdf_with(&planned(&relay()), "--parts summary,timeline") else { return };
    let rules = ["Day 06:00–22:00 (2 teams)", "Night 18:00–06:00 (T2)", "rest at their depots"];
    says(&pages[0], &rules);
    says(&pages[0], &["Day 1, Sat 27 Mar 3 0 0 520 Day 2, Sun 28 Mar 3 2 520 0", "15:00 (T3)"]);
    says(&pages[1], &["Day 2, Sun 28 Mar", "Driving home", "Resumed", "Rest at the depot"]);
}

#[test]
fn one_day_holds_the_shifts_that_begin_on_it() {
    let desk = planned(&relay());
    assert_eq!(table(&desk, "--day 2", "team spot"), ["T1 A", "T3 B"]);
    says(&desk.refuses("export town.json plan.json --day 3 -o x.pdf"), &["last on Day 2, Sun"]);
    assert_eq!(desk.run("export town.json plan.json --day 0 -o x.pdf").status, Some(2));
    desk.succeeds("export town.json plan.json --day 1 --per-team -o go.gpx");
    let run = desk.run("export town.json plan.json --day 2 --per-team -o go.gpx");
    assert!(run.stderr.contains("T2 has no work on day 2"), "{}", run.stderr);
    let Some(pages) = pdf_with(&desk, "--day 2") else { return };
    assert!(pages.len() == 3 && pages[..2].iter().all(|page| page.contains("Day 2: Sun")));
    says(&pages[2], &["Teams without a shift", "Nights T2 No more work"]);
}

#[test]
fn tables_keep_one_row_per_visit_and_gain_the_spells() {
    let desk = planned(&relay());
    let visits = table(&desk, "", "team start finish day last_day working spells");
    let expected = [
        "T1 30.00 1710.00 1 2 1200.00 2",
        "T2 750.00 1710.00 1 1 600.00 1",
        "T3 300.00 1740.00 1 2 900.00 2",
    ];
    assert_eq!(visits, expected);
    says(
        &desk.read("out.csv"),
        &["notes,waits_for,day,", "2027-03-27T18:30:00/2027-03-28T05:30:00"],
    );
    let spells =
        table(&desk, "--table spells", "team day to_time taken_over_from end handed_to work_left");
    let expected = [
        "T1 1 2027-03-27 21:30:00  handed_over T2 720.00",
        "T1 2 2027-03-28 11:30:00 T2 finished  0.00",
        "T2 1 2027-03-28 05:30:00  handed_over T1 300.00",
        "T3 1 2027-03-27 21:00:00  left_open  300.00",
        "T3 2 2027-03-28 12:00:00  finished  0.00",
    ];
    assert_eq!(spells, expected);
    let teams = table(&desk, "--table teams", "driving waiting working days");
    assert_eq!(
        teams,
        ["120.00 0.00 1200.00 1; 2", "60.00 0.00 600.00 1", "240.00 0.00 900.00 1; 2"]
    );
    let days = table(&desk, "--table days", "date teams repairs_finished customers_out");
    assert_eq!(days, ["2027-03-27 3 0 520", "2027-03-28 3 2 0"]);
    desk.succeeds("export town.json plan.json -o out.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(desk.path("out.xlsx")).unwrap();
    assert_eq!(["Spells", "Days"].map(|name| book.worksheet_range(name).unwrap().height()), [6, 3]);
}

#[test]
fn maps_gain_spells_commutes_and_a_route_for_each_shift() {
    let desk = planned(&relay());
    desk.succeeds("export town.json plan.json -o out.geojson");
    let all: geojson::FeatureCollection = desk.read("out.geojson").parse().unwrap();
    let count =
        |kind| all.features.iter().filter(|it| it.property("kind").unwrap() == kind).count();
    assert_eq!(["route", "spot", "spell", "commute"].map(count), [3, 2, 5, 10]);
    desk.succeeds("export town.json plan.json --team T1 -o out.gpx");
    let file = gpx::read(desk.read("out.gpx").as_bytes()).unwrap();
    let routes = file.routes.iter().map(|it| (it.name.as_deref().unwrap(), it.points.len()));
    let expected = [("Days", 5), ("Days: Day 1, Sat 27 Mar", 3), ("Days: Day 2, Sun 28 Mar", 3)];
    assert_eq!(routes.collect::<Vec<_>>(), expected);
    assert_eq!((file.waypoints.len(), file.tracks.len()), (1, 1));
    assert_eq!(file.routes[2].points[1].name.as_deref(), Some("T1-01 Substation"));
    assert!(
        file.routes[2].points[1].time.unwrap().format().unwrap().starts_with("2027-03-28T04:30")
    );
}

#[test]
fn a_team_that_pauses_where_it_is_starts_there_again() {
    let mut scenario = relay();
    scenario["rules"]["rest_at_depot"] = json!(false);
    scenario["spots"][1]["work"] = json!(640);
    let desk = planned(&scenario);
    let teams = table(&desk, "--table teams", "driving waiting working");
    assert_eq!(teams, ["60.00 0.00 1170.00", "60.00 0.00 630.00", "120.00 0.00 640.00"]);
    let Some(pages) = pdf_with(&desk, "--team T1 --team T3") else { return };
    says(&pages[0], &["At Sat 27 Mar 22:00, stop and rest where you are: at stop 1"]);
    says(&pages[1], &["Start at Sun 28 Mar 06:00 where you stopped, at Substation"]);
    says(&pages[2], &["on the way to Yard.", "Driving 1 h 20 min"]);
    says(&pages[3], &["where you stopped, on the way from Mast to Yard", "Driving 40 min"]);
}

#[test]
fn an_hour_that_comes_twice_names_its_zone() {
    let mut scenario = relay();
    scenario["start"] = json!("2027-10-30T18:00");
    scenario["teams"] = json!([scenario["teams"][1]]);
    scenario["spots"] = json!([scenario["spots"][0]]);
    scenario["spots"][0]["work"] = json!(540);
    scenario["travel"]["matrix"] = json!({"places": ["D", "A"], "minutes": [[0, 30], [30, 0]]});
    let desk = planned(&scenario);
    let Some(pages) = pdf_with(&desk, "--day 1") else { return };
    says(&pages[0], &["The clocks go back 1 h", "Sun 02:30 CET"]);
    let Some(pages) = pdf_with(&desk, "--team T2") else { return };
    assert!(pages.len() == 1 && !pages[0].contains("End of shift"), "it fits one shift");
}

#[test]
fn a_re_plan_leaves_out_the_shifts_that_are_over_but_not_the_night_under_way() {
    let mut scenario = relay();
    let desk = planned(&scenario);
    let first = desk.json("plan.json");
    scenario["operation"] = json!({"now": 1140, "followed": first, "revisions": [first]});
    let desk = planned(&scenario);
    for flags in ["--parts teams", "--day 2"] {
        let Some(pages) = pdf_with(&desk, flags) else { return };
        assert_eq!(pages.len(), 3);
        says(&pages[0], &["Day 2: Sun", "as of Sun 28 Mar 01:00", "Resume, taking over"]);
        says(&pages[1], &["Day 1: Sat 27 Mar 18:00", "You are working here."]);
    }
    scenario["operation"]["now"] = json!(1500);
    let desk = planned(&scenario);
    says(&desk.refuses("export town.json plan.json --day 1 -o x.pdf"), &["day 1 are over"]);
}
