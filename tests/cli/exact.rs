//! `--method exact`, and exported models, which CBC must solve to the same optimum.

use std::process::Command;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::Desk;

/// The names of the cases that have a plan, with their optima.
fn cases() -> impl Iterator<Item = (&'static str, f64)> {
    include_str!("../cases/expected.csv").lines().filter_map(|row| {
        let mut cells = row.split(',');
        Some((cells.next()?, cells.next()?.parse().ok()?))
    })
}

fn case(name: &str) -> Value {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn desk_with(scenario: &Value) -> Desk {
    let desk = Desk::new();
    desk.write("case.json", scenario.to_string());
    desk
}

fn proven_optimum(desk: &Desk) -> f64 {
    desk.succeeds("solve case.json --method exact --threads 1 -o plan.json");
    desk.succeeds("check case.json plan.json");
    let plan = desk.json("plan.json");
    assert_eq!(plan["lower_bound"], plan["score"]["objective"], "{}", desk.read("case.json"));
    plan["lower_bound"].as_f64().unwrap()
}

fn has_cbc() -> bool {
    let is_there = Command::new("cbc").arg("quit").output().is_ok();
    if !is_there {
        assert!(std::env::var_os("RELIGHT_REQUIRE_CBC").is_none(), "cbc is required but missing");
        // The test harness would swallow `eprintln!`.
        let message = b"skipped: no exported model is solved, as cbc (coinor-cbc) is missing\n";
        std::io::Write::write_all(&mut std::io::stderr(), message).unwrap();
    }
    is_there
}

/// Returns whether the model has the very optimum. Only with a warning may its own be lower.
#[track_caller]
fn model_agrees(desk: &Desk, optimum: f64) -> bool {
    let export = desk.run("export case.json -o model.lp");
    assert_eq!(export.status, Some(0), "{}", export.stderr);
    let mut cbc = Command::new("cbc");
    cbc.args(["model.lp", "solve", "solution", "model.txt"]).current_dir(desk.path(""));
    let log = String::from_utf8_lossy(&cbc.output().unwrap().stdout).into_owned();
    assert!(!log.contains("###"), "CBC objects to the file: {log}");
    let (solution, scenario) = (desk.read("model.txt"), desk.read("case.json"));
    let value = solution.lines().next().and_then(|it| it.strip_prefix("Optimal - objective value"));
    let value: f64 = value.unwrap_or_else(|| panic!("{log}\n{scenario}")).trim().parse().unwrap();
    let is_equal = (value - optimum).abs() < 1e-3;
    let may_be_lower = export.stderr.contains("may be lower");
    assert!(is_equal || may_be_lower && value < optimum, "{value}, not {optimum}: {scenario}");
    is_equal
}

#[test]
fn every_case_is_proven() {
    for (name, optimum) in cases() {
        assert!((proven_optimum(&desk_with(&case(name))) - optimum).abs() < 1e-3, "{name}");
    }
}

#[test]
fn the_models_of_the_cases_have_their_optima() {
    if has_cbc() {
        let is_lower =
            |&(name, optimum): &(&str, f64)| !model_agrees(&desk_with(&case(name)), optimum);
        let lower: Vec<_> = cases().filter(is_lower).map(|(name, _)| name).collect();
        assert_eq!(lower, ["helper-too-late"], "only there does idling let a helper in");
    }
}

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn roll(&mut self, range: std::ops::Range<usize>) -> usize {
        self.0.random_range(range)
    }

    /// Teams without a depot, which repair alone and do not return.
    fn scenario(&mut self, [spots, teams, depots]: [usize; 3], objective: Value) -> Value {
        let mut place = |kind: char, number: usize| {
            let at = json!({"x": self.roll(0..30), "y": self.roll(0..30)});
            json!({"id": format!("{kind}{number}"), "at": at})
        };
        let depots: Vec<_> = (0..depots).map(|number| place('D', number)).collect();
        let mut spots: Vec<_> = (0..spots).map(|number| place('S', number)).collect();
        for spot in &mut spots {
            (spot["work"], spot["customers"]) = (json!(self.roll(5..90)), json!(self.roll(1..40)));
        }
        let teams: Vec<_> = (0..teams).map(|number| json!({"id": format!("T{number}")})).collect();
        json!({
            "format": 1, "travel": {"straight_line": {"speed_kmh": 60}}, "objective": objective,
            "rules": {"return_to_depot": false, "max_teams": 1},
            "depots": depots, "teams": teams, "spots": spots,
        })
    }

    fn kira(&mut self) -> Value {
        let mut scenario = self.scenario([4, 2, 1], json!({"finish": 1}));
        scenario["rules"] = json!({"min_help": 20});
        scenario["areas"] = json!([{"id": "A"}]);
        scenario["teams"][0]["area"] = json!("A");
        scenario["spots"][0]["area"] = json!("A");
        scenario["spots"][3]["after"] = json!([format!("S{}", self.roll(1..3))]);
        scenario
    }

    /// A ring road on which every spot blocks, and one long way across it.
    fn chen(&mut self) -> Value {
        let mut scenario = self.scenario([4, 2, 2], json!({"travel": 1, "lateness": 1}));
        let places = ["D0", "S0", "S1", "D1", "S2", "S3"];
        let mut minutes = vec![vec![None; 6]; 6];
        let ring = (0..6).map(|from| (from, (from + 1) % 6, 5..30));
        for (from, to, range) in ring.chain([(self.roll(0..3), self.roll(3..6), 60..120)]) {
            (minutes[from][to], minutes[to][from]) =
                (Some(self.roll(range.clone())), Some(self.roll(range)));
        }
        scenario["travel"] = json!({"matrix": {"places": places, "minutes": minutes}});
        for spot in scenario["spots"].as_array_mut().unwrap() {
            (spot["blocks_road"], spot["due"]) = (json!(true), json!(self.roll(30..150)));
        }
        for team in scenario["teams"].as_array_mut().unwrap() {
            team["depot"] = json!(format!("D{}", self.roll(0..2)));
        }
        scenario
    }

    fn pancholi(&mut self) -> Value {
        self.scenario([5, 2, 3], json!({"finish": 0.9, "customer_wait": 0.1}))
    }

    fn gonzalez(&mut self) -> Value {
        self.scenario([5, 2, 1], json!({"customer_wait": 1}))
    }

    fn with_orders(&mut self) -> Value {
        let mut scenario = self.scenario([5, 3, 2], json!({"finish": 1, "travel": 1}));
        scenario["teams"][0]["locked"] = json!({"depot": "D1", "spots": ["S3", "S1"]});
        scenario["spots"][0]["pinned_to"] = json!("T1");
        scenario["spots"][2]["pinned_to"] = json!("T2");
        scenario
    }

    /// What the papers lack.
    fn the_other_rules(&mut self) -> Value {
        let objective = json!({"finish": 1, "restored_90": 1, "travel": 0.5, "lateness": 2});
        let mut scenario = self.scenario([4, 2, 2], objective);
        scenario["start"] = json!("2027-01-11T07:30");
        scenario["rules"] =
            json!({"max_teams": 1, "working_hours": {"from": "08:00", "to": "10:00"}});
        scenario["teams"][1] =
            json!({"id": "T1", "rate": 2, "available_from": 50, "skills": ["dive"]});
        scenario["spots"][0]["skill"] = json!("dive");
        scenario["spots"][1]["not_before"] = json!(self.roll(40..120));
        scenario["spots"][2]["due"] = json!(self.roll(40..200));
        scenario["spots"][3]["after_any"] = json!(["S0", "S1"]);
        scenario
    }
}

#[test]
fn the_models_of_each_papers_problem_have_the_proven_optimum() {
    let kinds = [
        Dice::kira,
        Dice::chen,
        Dice::pancholi,
        Dice::gonzalez,
        Dice::with_orders,
        Dice::the_other_rules,
    ];
    for kind in kinds.into_iter().filter(|_| has_cbc()) {
        let agrees = |&seed: &u64| {
            let desk = desk_with(&kind(&mut Dice(Xoshiro256PlusPlus::seed_from_u64(seed))));
            model_agrees(&desk, proven_optimum(&desk))
        };
        assert!((0..4).filter(agrees).count() >= 3, "even a lower bound is seldom lower");
    }
}

#[test]
fn spots_that_take_no_time_form_no_ring_of_their_own() {
    let spot = |id: &str| json!({"id": id, "at": {"x": 30, "y": 40}, "work": 0});
    let desk = desk_with(&json!({
        "format": 1, "travel": {"straight_line": {"speed_kmh": 60}}, "objective": {"travel": 1},
        "depots": [{"id": "D", "at": {"x": 0, "y": 0}}], "teams": [{"id": "T"}],
        "spots": [spot("A"), spot("B"), spot("C")],
    }));
    assert!(!has_cbc() || model_agrees(&desk, 100.0));
}

#[test]
fn names_stay_in_the_legend() {
    let odd = format!("Ström\nEnd\r\\ x >= 3 {}", "e1 ".repeat(200));
    let desk = desk_with(&json!({
        "format": 1, "name": odd, "travel": {"straight_line": {"speed_kmh": 60}},
        "depots": [{"id": "Minimize", "at": {"x": 0, "y": 0}}], "teams": [{"id": odd}],
        "spots": [{"id": odd, "at": {"x": 3, "y": 4}, "work": 10}],
    }));
    desk.succeeds("export case.json -o model.lp");
    let model = desk.read("model.lp");
    assert!(model.is_ascii() && model.lines().all(|line| line.len() < 255));
    assert!(model.contains(r#"\ s1 is "Str\u{f6}m\nEnd"#), "{model}");
    assert!(!has_cbc() || model_agrees(&desk, 20.0));
}

#[test]
fn a_replan_exports_as_a_table_but_an_operation_not_as_a_model() {
    let mut scenario = case("two-crews-five-outages");
    let desk = desk_with(&scenario);
    proven_optimum(&desk);
    desk.succeeds("replan case.json plan.json --at 50 --method exact -o new.json");
    desk.succeeds("export case.json new.json -o new.csv");
    assert_eq!(desk.read("new.csv").lines().count(), 1 + 5);
    scenario["operation"] = json!({"now": 50, "followed": desk.json("plan.json")});
    let message = desk_with(&scenario).refuses("export case.json -o model.lp");
    assert!(message.contains("operation that is under way"), "{message}");
}

#[test]
fn a_model_that_is_too_large_is_refused_with_a_remedy() {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(1));
    let mut scenario = dice.scenario([300, 40, 1], json!({"finish": 1}));
    scenario["rules"] = json!({});
    let desk = desk_with(&scenario);
    let message = desk.refuses("export case.json -o model.lp");
    assert!(message.contains("3612000 variables") && message.contains("max_teams"), "{message}");
    assert!(!desk.path("model.lp").exists());
}
