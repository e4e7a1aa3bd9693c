//! Input at the limits and past them, with half a gigabyte of memory.

use super::*;

const CAPPED: &str = "ulimit -v 500000; relight";

#[test]
fn what_is_past_a_limit_is_refused_by_name() {
    let mut tabled = storm(15_000, 1);
    tabled["travel"] = json!({"matrix": {"places": ["D"], "minutes": [[0]]}});
    let shell = Shell::with(&tabled);
    std::fs::write(shell.file("deep.ron"), "(format: 1, name: ".repeat(100_000)).unwrap();
    std::fs::write(
        shell.file("teams.ron"),
        format!("(teams: [{}", "(id: \"\"),".repeat(3_000_000)),
    )
    .unwrap();
    std::fs::write(shell.file("wide.json"), storm(15_000, 1).to_string()).unwrap();
    shell.expect(0, "truncate -s 2G huge.json; truncate -s 900M large.csv");
    for (arguments, cause) in [
        ("check in.json", "15001 places on roads or in a matrix: the limit is 15000"),
        ("matrix wide.json -o out.json", "the limit is 15000"),
        ("check deep.ron", "nested more than 64 deep"),
        ("check teams.ron", "more than 20000 teams"),
        ("check huge.json", "over the limit of 1 GB"),
        ("check /dev/zero", "too large for the free memory"),
        ("import large.csv -o out.json", "over 256 MB"),
    ] {
        let message = shell.expect(1, &format!("{CAPPED} {arguments}"));
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn two_thousand_teams_and_a_chain_of_ten_thousand_arrows_are_planned() {
    let mut chain = storm(10_001, 20);
    for spot in 1..=10_000 {
        chain["spots"][spot]["after"] = json!([format!("S{}", spot - 1)]);
    }
    for scenario in [chain, storm(10_001, 2_000)] {
        let script = format!(
            "{CAPPED} solve in.json --seconds 0 --threads 1 -o plan.json
             relight check in.json plan.json
             relight export in.json plan.json -o a.csv
             cat a.csv"
        );
        assert!(Shell::with(&scenario).expect(0, &script).lines().count() > 10_001);
    }
}

#[test]
fn a_long_chain_full_of_circles_is_reported_in_part() {
    let mut chain = storm(3_000, 1);
    for spot in 0..2_999 {
        chain["spots"][spot]["after"] = json!([format!("S{}", spot + 1), format!("S{spot}")]);
    }
    let message = Shell::with(&chain).expect(1, "relight check in.json");
    assert!(message.contains("201 problems") && message.contains("more than these 200 circles"));
}

#[test]
fn numbers_in_range_that_make_an_endless_drive_are_a_fault() {
    let mut far = storm(2, 1);
    far["travel"]["straight_line"] = json!({"speed_kmh": 0.001, "detour": 1e9});
    assert!(Shell::with(&far).expect(1, "relight check in.json").contains("A drive across"));
}

#[test]
fn the_largest_numbers_are_solved_compared_and_printed() {
    let mut slow = storm(3, 1);
    slow["start"] = json!("8999-12-31T23:59");
    slow["rules"] = json!({"working_hours": {"from": "06:00", "to": "06:01"}});
    slow["teams"][0]["rate"] = json!(0.001);
    slow["spots"][0] =
        json!({"id": "Far", "at": {"x": 1e9, "y": -1e9}, "work": 1e9, "customers": 1e9});
    let script = "relight solve in.json --iterations 5 -o plan.json
        relight export in.json plan.json -o plan.pdf
        relight compare in.json --teams 1..2 --iterations 5 -o teams.xlsx
        relight check in.json plan.json";
    assert!(Shell::with(&slow).expect(0, script).contains("keeps every rule"));
}
