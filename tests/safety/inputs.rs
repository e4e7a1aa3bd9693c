//! No command replaces a file that it reads.

use super::*;

const ENDLESS: &str = "--iterations 1000000000000";

/// The command must fail, name the input's role and change no file.
#[track_caller]
fn assert_refused(shell: &Shell, arguments: &str, role: &str) {
    let checksums = || shell.expect(0, "find . -type f | sort | xargs cksum");
    let before = checksums();
    let message = shell.expect(1, &format!("timeout 100 relight {arguments}"));
    assert!(message.contains(role) && message.contains("destroy"), "{arguments}: {message}");
    assert_eq!(checksums(), before, "{arguments}");
}

#[test]
fn an_input_is_refused_as_the_output_under_any_name_and_before_the_search() {
    let shell = Shell::with(&storm(60, 4));
    let script = "relight solve in.json --iterations 1 -o plan.json; cp plan.json old.json
        mkdir sub; ln -s . here; ln -s in.json soft.json; ln in.json hard.json
        ln -s in.json in.csv; ln -s in.json in.lp; ln -s plan.json plan.pdf; ln old.json old.gpx
        ln -s in.json sheet-T2.csv";
    shell.expect(0, script);
    for name in ["in.json", "sub/../in.json", "$PWD/here/in.json", "soft.json", "hard.json"] {
        for (command, role) in [
            (format!("solve in.json {ENDLESS}"), "the scenario"),
            (format!("replan in.json plan.json --at 9 {ENDLESS}"), "the scenario"),
            ("matrix in.json".into(), "the scenario"),
            ("convert in.json".into(), "the input"),
            ("import in.json".into(), "the imported file"),
            ("import in.json --into in.json".into(), "the imported file"),
            ("import - < in.json".into(), "the imported file"),
        ] {
            assert_refused(&shell, &format!("{command} -o {name}"), role);
        }
    }
    for (arguments, role) in [
        (format!("solve in.json {ENDLESS} >> in.json"), "the scenario"),
        (format!("replan in.json plan.json --at 9 {ENDLESS} -o plan.json"), "the plan"),
        (format!("compare in.json --teams 3..4 {ENDLESS} -o in.csv"), "the scenario"),
        ("export in.json -o in.lp".into(), "the scenario"),
        ("export in.json plan.json -o plan.pdf".into(), "the plan"),
        ("export in.json plan.json --changed-since old.json -o old.gpx".into(), "the earlier plan"),
        ("export in.json plan.json --per-team -o sheet.csv".into(), "the scenario"),
    ] {
        assert_refused(&shell, &arguments, role);
    }
}

#[test]
fn files_that_are_only_referred_to_are_inputs_too() {
    let mut scenario = storm(3, 1);
    scenario["travel"] = json!({"roads": {"file": "town.osm"}});
    scenario["basemap"] = json!("town.pmtiles");
    let shell = Shell::with(&scenario);
    let script = "for name in town.osm town.pmtiles poles.shp poles.DBF grid.prj list.csv; do
        echo $name > $name; ln -s $name $name.json; done";
    shell.expect(0, script);
    for (arguments, role) in [
        ("solve in.json -o town.osm", "road file"),
        ("solve in.json -o town.pmtiles", "basemap"),
        ("convert in.json -o town.osm.json", "road file"),
        ("compare in.json --teams 1..2 -o town.osm.json", "road file"),
        ("import list.csv --into in.json -o town.osm.json", "road file"),
        ("import poles.shp -o poles.DBF.json", "Shapefile"),
        ("import list.csv --crs grid.prj -o grid.prj.json", "--crs"),
    ] {
        assert_refused(&shell, arguments, role);
    }
}

#[test]
fn a_scenario_can_still_be_added_to_in_place() {
    let shell = Shell::with(&storm(3, 1));
    let script = "printf 'id,x,y,work\\nNew,1,2,30\\n' > list.csv
        relight import list.csv --crs plane --into in.json -o in.json
        relight compare in.json --teams 1..2 --iterations 1 -o in.json
        cat in.json";
    let text = shell.expect(0, script);
    assert!(["\"S2\"", "\"New\"", "team_rows"].iter().all(|part| text.contains(part)), "{text}");
}
