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

/// Both are the same scenario.
fn opens_whole(ron: &str, json: &str) {
    let desk = Desk::new();
    desk.write("saved.ron", ron);
    desk.write("saved.json", json);
    for file in ["saved.ron", "saved.json"] {
        desk.succeeds(&format!("convert {file} -o now.json"));
        assert!(keeps(&desk.json("now.json"), &desk.json("saved.json")), "{file}");
        desk.succeeds(&format!("check {file}"));
    }
}
