//! What an earlier release saved must open whole. Never edit a file in `tests/formats`.

use serde_json::Value;

use crate::Desk;

/// Whether `now` holds every value of `saved` in the same place.
fn keeps(now: &Value, saved: &Value) -> bool {
    match (now, saved) {
        (Value::Object(now), Value::Object(saved)) => {
            saved.iter().all(|(key, value)| now.get(key).is_some_and(|kept| keeps(kept, value)))
        }
        (Value::Array(now), Value::Array(saved)) => {
            now.len() == saved.len() && now.iter().zip(saved).all(|(now, saved)| keeps(now, saved))
        }
        _ => now == saved,
    }
}

#[test]
fn format_1_opens_whole() {
    opens_whole(include_str!("../formats/1.ron"), include_str!("../formats/1.json"));
}

#[test]
fn format_1_opens_whole_in_the_middle_of_an_operation() {
    opens_whole(
        include_str!("../formats/1-operation.ron"),
        include_str!("../formats/1-operation.json"),
    );
}

#[test]
fn format_2_opens_whole() {
    opens_whole(include_str!("../formats/2.ron"), include_str!("../formats/2.json"));
}

#[test]
fn format_2_opens_whole_with_shifts_in_the_middle_of_an_operation() {
    opens_whole(include_str!("../formats/2-shifts.ron"), include_str!("../formats/2-shifts.json"));
}

#[test]
fn a_scenario_is_saved_in_the_oldest_format_that_holds_it() {
    let desk = Desk::new();
    desk.write("a.ron", include_str!("../formats/1.ron").replacen("format: 1", "format: 2", 1));
    assert!(desk.read("a.ron").contains("format: 2"));
    desk.succeeds("convert a.ron -o a.json");
    assert_eq!(desk.json("a.json")["format"], 1);
}

#[test]
fn format_1_with_a_newer_field_is_refused_with_the_remedy() {
    let spot = |field: &str| format!("spots: [(id: \"S\", at: (x: 0, y: 0), work: 1, {field})]");
    let desk = Desk::new();
    for (field, text) in [
        ("network", "network: (file: \"a.dss\")".to_owned()),
        ("sections", "sections: [(id: \"A\")]".to_owned()),
        ("rest_at_depot", "rules: (rest_at_depot: true)".to_owned()),
        ("min_stint", "rules: (min_stint: 10)".to_owned()),
        ("available_until", "teams: [(id: \"T\", available_until: 9)]".to_owned()),
        ("time_off", "teams: [(id: \"T\", time_off: [(from: 1, to: 9)])]".to_owned()),
        ("fed_by", spot("fed_by: [\"A\"]")),
        ("on", spot("on: \"a\"")),
        ("on", format!("imported: (lists: [({})])", spot("on: \"a\""))),
    ] {
        desk.write("a.ron", format!("(format: 1, travel: straight_line(speed_kmh: 40), {text})"));
        let message = desk.refuses("check a.ron");
        assert!(
            message.contains(&format!("`{field}`, which format 1 lacks. Set format to 2.")),
            "{message}"
        );
    }
}

/// Both are the same scenario.
fn opens_whole(ron: &str, json: &str) {
    let desk = Desk::new();
    desk.write("saved.ron", ron);
    desk.write("saved.json", json);
    desk.write("2-lines.geojson", include_str!("../formats/2-lines.geojson"));
    for file in ["saved.ron", "saved.json"] {
        desk.succeeds(&format!("convert {file} -o now.json"));
        assert!(keeps(&desk.json("now.json"), &desk.json("saved.json")), "{file}");
        desk.succeeds(&format!("check {file}"));
    }
}
