//! `solve`, `check`, `convert`, `matrix` and `bench`.

mod replan;

use serde_json::{Value, json};

use crate::Desk;

fn with_case(name: &str) -> Desk {
    let desk = Desk::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
    desk.write("case.json", std::fs::read(format!("{folder}/{name}.json")).unwrap());
    desk
}

fn objective(desk: &Desk, scenario: &str) -> f64 {
    let plan = desk.succeeds(&format!("solve {scenario} --iterations 3000 --threads 1"));
    desk.write("plan.json", &plan);
    serde_json::from_str::<Value>(&plan).unwrap()["score"]["objective"].as_f64().unwrap()
}

#[test]
fn every_case_gets_its_optimum_or_an_error_that_names_the_cause() {
    for row in include_str!("../cases/expected.csv").lines().skip(1) {
        let [name, optimum, words] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let desk = with_case(name);
        if let Ok(optimum) = optimum.parse::<f64>() {
            assert!((objective(&desk, "case.json") - optimum).abs() < 1e-3, "{name}");
            desk.succeeds("check case.json plan.json");
        } else {
            let message = desk.refuses("check case.json");
            assert!(words.split(' ').all(|word| message.contains(word)), "{name}: {message}");
        }
    }
}

#[test]
fn ron_and_a_frozen_matrix_keep_the_scenario() {
    for name in ["clocks-go-forward", "one-way-ring", "own-area-first"] {
        let desk = with_case(name);
        for command in [
            "convert case.json -o a.json",
            "convert a.json -o b.ron",
            "convert b.ron -o c.json",
            "matrix b.ron -o frozen.ron",
        ] {
            desk.succeeds(command);
        }
        assert_eq!(desk.read("a.json"), desk.read("c.json"));
        assert_eq!(objective(&desk, "frozen.ron"), objective(&desk, "case.json"));
    }
}

#[test]
fn check_lists_each_wrong_figure_of_a_plan() {
    let desk = with_case("one-way-ring");
    objective(&desk, "case.json");
    let mut plan = desk.json("plan.json");
    plan["score"]["travel"] = json!(1);
    plan["routes"][0]["visits"][0]["arrive"] = json!(999);
    desk.write("plan.json", plan.to_string());
    let message = desk.refuses("check case.json plan.json");
    assert!(message.contains("claims travel 1") && message.contains("at minute 999"), "{message}");
    plan["routes"][0]["visits"][0]["spot"] = json!("S99");
    desk.write("plan.json", plan.to_string());
    let message = desk.refuses("check case.json plan.json");
    assert!(message.contains("S99") && message.contains("never repaired"), "{message}");
}

#[test]
fn all_misspelt_fields_are_named_with_their_place() {
    let desk = Desk::new();
    desk.write(
        "a.ron",
        "(format: 1, travel: straight_line(sped_kmh: 4),\n teams: [(id: \"T\", skils: [])])",
    );
    desk.write("a.json", "{\"format\": 1, \"travel\": {\"straight_line\": {\"sped_kmh\": 4}},\n \"teams\": [{\"id\": \"T\", \"skils\": []}]}");
    for file in ["a.ron", "a.json"] {
        let message = desk.refuses(&format!("check {file}"));
        assert!(
            ["line 1", "`speed_kmh`", "line 2", "`skills`"]
                .iter()
                .all(|words| message.contains(words)),
            "{message}"
        );
    }
}

#[test]
fn ways_that_admit_no_plan_are_reported() {
    let desk = Desk::new();
    let spot = |id| json!({"id": id, "at": {"x": 0, "y": 0}, "work": 5});
    let scenario = json!({
        "format": 1,
        "travel": {"matrix": {"places": ["D", "A", "B"], "minutes": [[0, 1, 1], [1, 0, null], [1, null, 0]]}},
        "depots": [{"id": "D", "at": {"x": 0, "y": 0}}], "teams": [{"id": "T"}], "spots": [spot("A"), spot("B")],
    });
    desk.write("fork.json", scenario.to_string());
    assert!(desk.refuses("solve fork.json --iterations 500").contains("No plan was found"));
}

#[test]
fn wrong_usage_exits_with_2() {
    let desk = with_case("late-helper");
    for arguments in [
        "solve",
        "solve case.json --seconds NaN",
        "solve case.json --threads 0",
        "convert case.json -o a.txt",
    ] {
        assert_eq!(desk.run(arguments).status, Some(2), "{arguments}");
    }
    assert!(desk.refuses("solve gone.json").contains("gone.json: There is no such file"));
}

#[test]
fn benchmark_files_become_scenarios() {
    let desk = Desk::new();
    let nodes = "DIMENSION : 3\r\nEDGE_WEIGHT_TYPE : EUC_2D\r\nNODE_COORD_SECTION\r\n1 0 0\r\n2 3e0 4\r\n3 3 0\r\n";
    let files = [
        (format!("NAME: tour\n{nodes}EOF"), "--teams 1", 12.0),
        (format!("NAME: a-k1\n{nodes}DEMAND_SECTION\n1 0\n2 10\n3 1\nDEPOT_SECTION\n 1\n -1\n"), "", 59.0),
        ("DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n5 3\n4".into(), "--teams 2", 10.0),
        ("md 2 2 9.9\n1 0 0 1\n2 10 0 1\n\n1 1 0 7\n2 8 0 7\n".into(), "", 4.0),
    ];
    for (text, flags, optimum) in files {
        desk.write("in.txt", &text);
        desk.succeeds(&format!("convert in.txt {flags} -o out.ron"));
        assert_eq!(objective(&desk, "out.ron"), optimum, "{text}");
    }
    desk.write("in.txt", nodes);
    assert!(desk.refuses("convert in.txt -o out.ron").contains("--teams"));
    desk.write("in.txt", nodes.replace("3 3 0", "3 3,5 0"));
    assert!(
        desk.refuses("convert in.txt --teams 1 -o out.ron")
            .contains("line 6: `3,5` is not a number")
    );
    desk.write("in.txt", nodes.replace("3 3 0", ""));
    assert!(desk.refuses("convert in.txt --teams 1 -o out.ron").contains("lacks node 3"));
}

#[test]
fn bench_prints_a_row_per_scenario() {
    let table = with_case("late-helper").succeeds("bench case.json --runs 2 --iterations 1000");
    assert!(
        table.lines().nth(2).unwrap().starts_with("| case | 170.00 | 170.00 | 170.00 |"),
        "{table}"
    );
}
