//! From a utility's model to a plan.

use serde_json::json;

use crate::Desk;

/// A scenario `storm.json` with the trunk and a lateral of a feeder broken.
fn storm() -> Desk {
    let desk = Desk::new();
    desk.write(
        "feeder.dss",
        "New Circuit.c bus1=s\nRedirect lines.dss\nSplice a b\nBusCoords xy.csv",
    );
    desk.write("lines.dss", "New Line.trunk s a\nNew Line.lateral a b\nNew Load.1 bus1=a numcust=10\nNew Load.2 bus1=b numcust=90");
    desk.write("xy.csv", "s,0,1\na,2,1\nb,4,1");
    desk.write("outages.csv", "id,line,work\nS1,trunk,200\nS2,lateral,30\n");
    let report = desk.succeeds("convert feeder.dss --unit km --teams 2 -o storm.json");
    assert!(report.starts_with("Read 2 lines with 100 customers."), "{report}");
    desk.succeeds("import outages.csv --into storm.json -o storm.json");
    desk
}

#[test]
fn a_network_and_its_frozen_sections_score_a_plan_alike() {
    let desk = storm();
    desk.succeeds("sections storm.json -o frozen.json");
    let frozen = desk.json("frozen.json");
    assert_eq!((&frozen["format"], &frozen["network"]), (&json!(2), &json!(null)));
    assert_eq!(frozen["objective"], json!({"customer_wait": 1.0}));
    assert_eq!(frozen["spots"][1]["fed_by"], json!(["beyond-trunk"]));
    desk.succeeds("solve storm.json --iterations 50 --threads 1 -o plan.json");
    assert_eq!(
        desk.succeeds("check storm.json plan.json"),
        desk.succeeds("check frozen.json plan.json")
    );
}

#[test]
fn commands_keep_the_network_and_repeat_its_warnings() {
    let desk = storm();
    std::fs::create_dir(desk.path("copies")).unwrap();
    for command in ["convert", "matrix"] {
        desk.succeeds(&format!("{command} storm.json -o copies/a.json"));
        assert_eq!(
            desk.json("copies/a.json")["network"],
            json!({"file": "../feeder.dss", "unit": "km"})
        );
    }
    for command in
        ["check storm.json", "solve storm.json --iterations 1", "sections storm.json -o a.ron"]
    {
        let run = desk.run(command);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        assert!(run.stderr.contains("feeder.dss, line 3: The command \"Splice\""), "{command}");
    }
}

#[test]
fn no_output_replaces_a_file_of_the_model() {
    let desk = storm();
    let message = desk.refuses("solve storm.json --iterations 1 -o lines.dss");
    assert!(message.contains("a file of the scenario's network"), "{message}");
}

#[test]
fn a_scenario_whose_network_is_gone_still_converts_but_has_no_plan() {
    let desk = storm();
    std::fs::remove_file(desk.path("feeder.dss")).unwrap();
    desk.succeeds("convert storm.json -o a.ron");
    assert!(desk.refuses("solve a.ron").contains("feeder.dss does not exist"));
}
