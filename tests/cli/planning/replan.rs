//! `relight replan`, and `check` and `export` on what it writes.

use serde_json::{Value, json};

use crate::Desk;

fn scenario() -> Value {
    let spot = |id, x, work| json!({"id": id, "at": {"x": x, "y": 0}, "work": work});
    json!({
        "format": 1, "travel": {"straight_line": {"speed_kmh": 60}}, "rules": {"max_teams": 1},
        "depots": [{"id": "D", "at": {"x": 0, "y": 0}}], "teams": [{"id": "T1"}],
        "spots": [spot("A", 10, 60), spot("B", 20, 60), spot("C", 30, 60)],
        "objective": {"customer_wait": 1},
    })
}

/// With the plan A (10 to 70), B (80 to 140), C (150 to 210).
fn planned() -> Desk {
    let desk = Desk::new();
    desk.write("before.json", scenario().to_string());
    desk.succeeds("solve before.json -o plan.json");
    desk
}

fn spots_of(route: &Value) -> String {
    route["visits"]
        .as_array()
        .unwrap()
        .iter()
        .map(|visit| visit["spot"].as_str().unwrap())
        .collect()
}

#[test]
fn a_replan_keeps_the_past_and_uses_a_new_team() {
    let (desk, mut news) = (planned(), scenario());
    news["teams"] = json!([{"id": "T1"}, {"id": "T2"}]);
    desk.write("news.json", news.to_string());
    desk.succeeds("replan news.json plan.json --at 75 -o new.json");
    let (old, new) = (desk.json("plan.json"), desk.json("new.json"));
    assert_eq!(
        (&new["now"], &new["routes"][1]["visits"][0]["depart"]),
        (&json!(75.0), &json!(75.0))
    );
    assert_eq!(
        new["routes"][0]["visits"].as_array().unwrap()[..],
        old["routes"][0]["visits"].as_array().unwrap()[..2]
    );
    assert_eq!(spots_of(&new["routes"][1]), "C");
    desk.succeeds("check news.json new.json");
    assert_eq!(
        desk.succeeds("export news.json new.json --changed-since plan.json --per-team -o new.csv")
            .lines()
            .count(),
        2
    );
    assert!(
        desk.run("export news.json new.json --changed-since new.json -o none.csv")
            .stderr
            .contains("nothing was written")
    );

    desk.succeeds("replan news.json plan.json --at 75 --min-gain 500 -o calm.json");
    assert_eq!(spots_of(&desk.json("calm.json")["routes"][0]), "ABC");
    assert!(desk.refuses("replan news.json new.json --at 60").contains("made at minute 75"));
    assert_eq!(desk.run("replan news.json new.json --at NaN").status, Some(2));
}

#[test]
fn a_team_that_is_taken_out_keeps_its_past_and_loses_its_work() {
    let (desk, mut news) = (planned(), scenario());
    news["teams"] = json!([{"id": "T2"}]);
    desk.write("news.json", news.to_string());
    desk.succeeds("replan news.json plan.json --at 100 -o new.json");
    let routes = &desk.json("new.json")["routes"];
    assert_eq!([spots_of(&routes[0]), spots_of(&routes[1])], ["BC", "A"]);
    assert_eq!(routes[1]["other_trips"][0]["work"], 20.0);
    desk.succeeds("check news.json new.json");
}

#[test]
fn check_holds_the_future_of_a_replan_to_the_rules_and_not_its_past() {
    let desk = planned();
    desk.succeeds("replan before.json plan.json --at 75 -o new.json");
    let changed = |visit: usize, time: &str, value: f64| {
        let mut plan = desk.json("new.json");
        plan["routes"][0]["visits"][visit][time] = json!(value);
        desk.write("changed.json", plan.to_string());
        desk.run("check before.json changed.json")
    };
    assert_eq!(changed(0, "start", 25.0).status, Some(0));
    assert!(
        changed(2, "start", 155.0).stderr.contains("starts C at minute 155; the rules give 150")
    );
    assert!(changed(0, "start", 5.0).stderr.contains("run backwards"));
}
