//! `import`.

use serde_json::json;

use super::Desk;

const FEED: &str =
    "id,lat,lon,cause,custAffected\nA,57.70,11.97,Pole,40\nB,57.71,11.95,Tree,2\nC,0,0,Tree,5\n";

#[test]
fn a_bare_list_can_be_solved_at_once() {
    let desk = Desk::new();
    desk.write("feed.csv", FEED);
    let run = desk.run("import feed.csv --work-for pole=4h -o storm.json");
    assert_eq!(run.status, Some(0));
    for said in
        ["2 spots with 42 customers", "custAffected", "default is 1 h", "one depot", "3 teams"]
    {
        assert!(run.stdout.contains(said), "{said}: {}", run.stdout);
    }
    assert!(run.stderr.contains("row 4: It is at 0, 0"), "{}", run.stderr);
    assert_eq!(desk.json("storm.json")["spots"][0]["work"], 240.0);
    desk.succeeds("solve storm.json --iterations 10 -o plan.json");
    desk.succeeds("check storm.json plan.json");
}

#[test]
fn an_ambiguity_names_its_flag_and_writes_nothing() {
    let desk = Desk::new();
    desk.write("list.csv", "lat,lon,due\n57.7,11.9,03/04/2026 08:00\n");
    let message = desk.refuses("import list.csv -o storm.json");
    assert!(message.contains("03/04/2026") && message.contains("--dates day-first"), "{message}");
    assert!(!desk.path("storm.json").exists());
    desk.succeeds("import list.csv --dates month-first --start 2026-03-04T06:00 -o storm.json");
    assert_eq!(desk.json("storm.json")["spots"][0]["due"], 120.0);
    assert!(
        desk.refuses("import list.csv --column due=dew -o storm.json")
            .contains("nearest is \"due\"")
    );
}

#[test]
fn a_saved_scenario_is_updated_and_keeps_its_edits() {
    let desk = Desk::new();
    desk.write("feed.csv", FEED);
    desk.succeeds("import feed.csv -o storm.json");
    let mut scenario = desk.json("storm.json");
    scenario["spots"][0]["work"] = json!(300);
    desk.write("storm.json", scenario.to_string());
    desk.succeeds("convert storm.json -o storm.ron");
    desk.write("feed.csv", FEED.replace(",40", ",35").replace("B,", "E,"));
    let report = desk.succeeds("import feed.csv --into storm.ron -o storm.json");
    assert!(report.contains("1 new, 1 changed, 0 unchanged, 1 gone"), "{report}");
    let spot = &desk.json("storm.json")["spots"][0];
    assert_eq!((&spot["work"], &spot["customers"]), (&json!(300.0), &json!(35.0)));
}

#[test]
fn a_mapping_is_remembered_on_request() {
    let desk = Desk::new();
    desk.write("list.csv", "lat,lon,n\n57.7,11.9,12\n");
    let customers = |flags: &str| {
        desk.succeeds(&format!("import list.csv {flags} -o storm.json"));
        desk.json("storm.json")["spots"][0]["customers"].as_f64()
    };
    let runs = ["--column customers=n", "", "--column customers=3 --remember", "", "--guess"];
    assert_eq!(runs.map(customers), [Some(12.0), None, Some(12.0), Some(12.0), None]);
}

#[test]
fn the_template_is_empty_until_it_is_filled_in() {
    let desk = Desk::new();
    desk.succeeds("import --template list.xlsx");
    assert!(desk.refuses("import list.xlsx -o storm.json").contains("no rows"));
    desk.succeeds("import --template list.csv");
    desk.write("list.csv", desk.read("list.csv") + "007,Mill,57.7,11.9,1:30\n");
    desk.succeeds("import list.csv -o storm.json");
    assert_eq!(desk.json("storm.json")["spots"][0]["work"], 90.0);
}

#[test]
fn exported_spots_import_back_unchanged() {
    for [first, second] in [["lat", "lon"], ["x", "y"]] {
        let at = |a: f64, b: f64| json!({first: a, second: b});
        let desk = Desk::new();
        let scenario = json!({
            "format": 1, "travel": {"straight_line": {}}, "areas": [{"id": "North"}],
            "depots": [{"id": "D1", "at": at(57.7, 11.9)}],
            "teams": [{"id": "T1", "depot": "D1", "skills": ["cable"]}],
            "spots": [
                {"id": "007", "name": "=SUM(A1)", "notes": "Two\nlines, \"quoted\"; Göta",
                 "at": at(57.712345678901, 11.934), "work": 1.125, "customers": 2.375},
                {"id": "-2, east", "name": "'+x", "at": at(57.723, 11.945), "work": 0, "customers": 0,
                 "after": ["007"], "skill": "cable", "area": "North", "max_teams": 2,
                 "blocks_road": true, "off_road": true},
                {"id": "7", "name": "None", "at": at(57.734, 11.956), "work": 4, "not_before": 12.5,
                 "after_any": ["-2, east", "007"], "due": 600, "late_penalty": 0.125}
            ]
        });
        desk.write("typed.json", scenario.to_string());
        desk.succeeds("convert typed.json -o storm.json");
        desk.succeeds("solve storm.json --iterations 10 -o plan.json");
        for (flags, name) in [("--table spots", "spots.csv"), ("", "plan.xlsx")] {
            desk.succeeds(&format!("export storm.json plan.json {flags} -o {name}"));
            for into in ["", "--into storm.json"] {
                desk.succeeds(&format!("import {name} {into} -o back.json"));
                assert_eq!(
                    desk.json("back.json")["spots"],
                    desk.json("storm.json")["spots"],
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_team_list_brings_shifts_and_a_time_zone_is_suggested() {
    let desk = Desk::new();
    desk.write("damage.csv", "id,lat,lon\nA,44.32,-69.79\nB,44.35,-69.75\n");
    desk.write("list.csv", "id;shift;leaves\nT1;Night;\nM1;6am-10pm;Thu 15:00\n");
    desk.succeeds("import damage.csv -o storm.json");
    let import = "import list.csv --into storm.json -o storm.json";
    let report = desk.succeeds(&format!("{import} --start 2027-01-11T06:00"));
    assert!(report.contains("1 new, 1 changed") && report.contains("America/New_York"), "{report}");
    let teams = &desk.json("storm.json")["teams"];
    assert_eq!(teams[0]["working_hours"]["from"], "18:00");
    assert_eq!(teams[3]["available_until"], 4860.0);

    let check = desk.run("check storm.json");
    assert_eq!((check.status, &*check.stdout), (Some(0), "The scenario has no faults.\n"));
    assert!(check.stderr.contains("America/New_York"), "{}", check.stderr);
    assert_eq!(desk.run("solve storm.json --iterations 10 --threads 1").stderr, "");
    desk.succeeds(&format!("{import} --time-zone America/New_York"));
    assert_eq!(desk.run("check storm.json").stderr, "");
    assert!(desk.refuses(&format!("{import} --start 2027-02-01T06:00")).contains("already has"));
}
