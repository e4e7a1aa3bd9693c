//! Models with feeds and sections, which CBC must solve to the optimum that enumeration finds.

use std::process::Command;

use super::*;
use crate::evaluate::generators::{Generator, best_by_enumeration};
use crate::files::parse_scenario;

/// The model's optimum, and whether the export warns that it may be too low. `None` without CBC.
fn solved(problem: &Problem) -> Option<(f64, bool)> {
    let folder = tempfile::tempdir().unwrap();
    let exported = export_model(&folder.path().join("model.lp"), problem, &false.into()).unwrap();
    let mut cbc = Command::new("cbc");
    cbc.args(["model.lp", "solve", "solution", "model.txt"]).current_dir(&folder);
    let Ok(output) = cbc.output() else {
        assert!(std::env::var_os("RELIGHT_REQUIRE_CBC").is_none(), "cbc is required but missing");
        return None;
    };
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(!log.contains("###"), "CBC objects to the file: {log}");
    let solution = std::fs::read_to_string(folder.path().join("model.txt")).unwrap();
    let value = solution.lines().next().and_then(|it| it.strip_prefix("Optimal - objective value"));
    let value = value.unwrap_or_else(|| panic!("{log}\n{:?}", problem.scenario));
    Some((value.trim().parse().unwrap(), !exported.warnings.is_empty()))
}

#[test]
fn models_with_feeds_have_the_optimum_of_all_plans() {
    let (mut equal, mut with_loops) = (0, 0);
    for seed in 0..80 {
        let problem = Generator::new(seed).with_feeds().problem(3, 2);
        let Some(best) = best_by_enumeration(&problem) else { continue };
        let Some((value, may_be_lower)) = solved(&problem) else { return };
        let excess = value - best.score.objective;
        assert!(excess < 1e-3 && (may_be_lower || excess > -1e-3), "seed {seed}: {excess}");
        equal += usize::from(excess > -1e-3);
        with_loops += usize::from(problem.supply.has_loops);
    }
    assert!(equal >= 65 && with_loops >= 8, "{equal} are equal, {with_loops} have loops");
}

/// One team at the place of all the work, so that every time is a sum of works.
fn ring(objective: &str, on_hold: bool) -> Problem {
    let text = format!(
        r#"(format: 2, travel: straight_line(), objective: ({objective}), teams: [(id: "T")],
        depots: [(id: "D", at: (x: 0, y: 0))],
        spots: [
            (id: "Trunk", at: (x: 0, y: 0), work: 100, customers: 0),
            (id: "Tie", at: (x: 0, y: 0), work: 10, customers: 0, fed_by: ["East", "West"]),
            (id: "Lane", at: (x: 0, y: 0), work: 20, customers: 2, on_hold: {on_hold}),
        ],
        sections: [
            (id: "East", customers: 50, fed_by: ["Trunk", "Tie"]),
            (id: "West", customers: 30, fed_by: ["Tie"], due: 60, late_penalty: 3),
            (id: "Farm", customers: 1, fed_by: ["Lane"]),
        ])"#
    );
    Problem::new(parse_scenario(&text).unwrap()).unwrap()
}

#[test]
fn a_loop_does_not_supply_itself_and_a_hold_leaves_its_customers_out() {
    for (objective, on_hold, optimum) in [
        ("customer_wait: 1", false, 50.0 * 100.0 + 30.0 * 110.0 + 3.0 * 130.0),
        ("customer_wait: 1", true, 50.0 * 100.0 + 30.0 * 110.0),
        ("restored_90: 1", false, 110.0),
        ("lateness: 1", false, 3.0 * 50.0),
    ] {
        let Some((value, _)) = solved(&ring(objective, on_hold)) else { return };
        assert!((value - optimum).abs() < 1e-3, "{objective}: {value}, not {optimum}");
    }
}

#[test]
fn own_hours_rest_at_the_depot_and_leaving_times_are_refused_by_name() {
    for (team, rules, name) in [
        (r#"working_hours: (from: "18:00", to: "06:00")"#, "", "different working hours"),
        ("", "rest_at_depot: true", "rest_at_depot"),
        ("available_until: 900", "", "available_until"),
    ] {
        let text = format!(
            r#"(format: 2, start: "2027-01-11T06:00", travel: straight_line(),
            rules: (working_hours: (from: "06:00", to: "22:00"), {rules}),
            depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T1"), (id: "T2", {team})],
            spots: [(id: "S", at: (x: 1, y: 0), work: 60)])"#
        );
        let problem = Problem::new(parse_scenario(&text).unwrap()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.lp");
        let message = export_model(&path, &problem, &false.into()).unwrap_err().message;
        assert!(message.contains(name) && !path.exists(), "{message}");
    }
}
