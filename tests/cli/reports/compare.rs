use super::*;

const QUICKLY: &str = "--iterations 20 --threads 1";

fn desk() -> Desk {
    let mut scenario = town();
    scenario["teams"].as_array_mut().unwrap().pop();
    scenario["what_if"] = json!({"variants": [
        {"name": "=Slow going", "changes": [{"work_factor": 1.25}]},
        {"name": "Yard flooded", "changes": [{"close_depot": "D1"}]},
    ]});
    planned(&scenario)
}

#[test]
fn team_counts_have_a_row_each_and_never_get_worse() {
    let desk = desk();
    let run =
        desk.run(&format!("compare town.json --teams 0..5 --done-by 12:00 {QUICKLY} -o out.csv"));
    assert!(run.status == Some(0) && run.stderr.contains("0 teams: There are no teams"));
    assert!(
        desk.read("out.csv")
            .starts_with("teams,objective,finish,customer_wait,restored_90,travel,lateness,")
    );
    let rows = csv_rows(&desk, "out.csv");
    assert_eq!(
        rows.iter().map(|row| &row["teams"]).collect::<Vec<_>>(),
        ["0", "1", "2", "3", "4", "5"]
    );
    assert!(rows[0]["finish"].is_empty() && !rows[0]["note"].is_empty());
    let finishes: Vec<f64> = rows[1..].iter().map(|row| row["finish"].parse().unwrap()).collect();
    assert!(finishes.is_sorted_by(|fewer, more| fewer >= more) && finishes[4] < finishes[0]);
    // Noon is 19 hours after the start, because the clocks go forward.
    let fewest = 1 + finishes.iter().position(|&finish| finish <= 19.0 * 60.0).unwrap();
    assert!(run.stdout.contains(&format!("done by Sun 12:00: {fewest} teams")), "{}", run.stdout);
}

#[test]
fn comparisons_are_saved_exported_and_marked_once_out_of_date() {
    let desk = desk();
    let added = "--added-depot D1 --added-from 2027-03-27T17:30 --added-skills crane";
    desk.succeeds(&format!(
        "compare town.json --teams 2..3 {added} --variants --trade-off {QUICKLY} -o saved.ron"
    ));
    desk.succeeds("convert saved.ron -o saved.json");
    let mut saved = desk.json("saved.json");
    assert_eq!(saved["what_if"]["team_counts"]["added"]["available_from"], 90.0);
    desk.succeeds("export saved.ron plan.json --table comparison -o out.csv");
    let rows = csv_rows(&desk, "out.csv");
    let names: Vec<_> = rows[..5].iter().map(|row| &row["name"]).collect();
    assert_eq!(names, ["2 teams", "3 teams", "As it stands", "'=Slow going", "Yard flooded"]);
    let finish = number(&saved["what_if"]["variant_rows"][1]["plan"]["score"]["finish"]);
    assert_eq!(
        (&rows[3]["finish"], rows[5]["comparison"].as_str()),
        (&format!("{finish:.2}"), "trade_off")
    );
    assert!(rows.iter().all(|row| row["out_of_date"] == "false"));

    saved["spots"][0]["late_penalty"] = json!(2);
    desk.write("saved.json", saved.to_string());
    let run = desk.run("export saved.json plan.json --parts comparison -o out.pdf");
    assert!(run.stderr.contains("out of date"), "{}", run.stderr);
    let Some(pages) = pdf::pages(&desk, "out.pdf") else { return };
    assert!(pages.len() == 3 && pages.iter().all(|page| page.contains("Out of date")));
    assert!(pages[0].contains("those added at Harbour yard from 17:30"), "{}", pages[0]);
    assert!(pages[1].contains("No plan. Every depot is closed."));
}

#[test]
fn compare_writes_a_pdf() {
    let desk = desk();
    let findings = desk.succeeds(&format!("compare town.json --teams 1..3 {QUICKLY} -o out.pdf"));
    let Some(pages) = pdf::pages(&desk, "out.pdf") else { return };
    assert!(pages.len() == 1 && pages[0].contains(findings.trim()) && pages[0].contains("3 teams"));
}

#[test]
fn a_question_that_cannot_be_answered_is_refused() {
    let desk = desk();
    for (flags, hint) in [
        ("--teams 2..3 -o out.gpx", ".csv"),
        ("--teams 2..3 --added-depot D9 -o out.csv", "Choose from D1"),
        ("--teams 2..3 --done-by noon -o out.csv", "--done-by"),
        ("--teams 2..3 --done-by 18:00+02:00 -o out.csv", "--done-by"),
        ("--teams 2..3 --added-from 2020-01-01T08:00 -o out.csv", "--added-from"),
        ("--teams 1..4000000000 -o out.csv", "at most"),
        ("--teams 0..0 -o out.csv", "no teams"),
        ("--more-teams 2 --added-from 600 --added-until 60 -o out.csv", "leave later"),
        ("--more-teams 2 --added-shift Dusk -o out.csv", "There are Day and Night"),
        ("--on-shift 9 -o out.csv", "--on-shift: 9 teams"),
        ("--base-at 157,11 -o out.csv", "latitude first"),
    ] {
        let message = desk.refuses(&format!("compare town.json {flags}"));
        assert!(message.contains(hint), "{message}");
    }
    for usage in [
        "--teams 5..2",
        "--teams many",
        "",
        "--variants --done-by 60",
        "--on-shift 0.25",
        "--variants --added-until 60",
        "--variants --base-teams 1",
    ] {
        assert_eq!(desk.run(&format!("compare town.json {usage} -o out.csv")).status, Some(2));
    }
}

#[test]
fn flags_make_variants_that_are_saved_beside_the_scenario_s_own() {
    let desk = desk();
    desk.succeeds(&format!("compare town.json --variants {QUICKLY} -o town.json"));
    let flags = "--more-teams 2 --added-from Sun --added-until Mon --on-shift 50% --suggest-base";
    let findings = desk.succeeds(&format!("compare town.json {flags} {QUICKLY} -o town.json"));
    let names: Vec<_> = findings.lines().map(|line| line.split(": ").next().unwrap()).collect();
    let borrowed = "2 more teams from Sun 00:00 until Mon 24:00";
    assert_eq!(names[..2], [borrowed, "50% of the teams on Night 18:00–06:00"]);
    assert!(names.len() == 3 && names[2].starts_with("Suggested staging base near"));
    let saved = desk.json("town.json");
    let lengths = ["variants", "variant_rows"].map(|key| list(&saved["what_if"][key]).len());
    assert_eq!((&saved["format"], lengths), (&json!(2), [5, 6]));

    desk.succeeds(&format!("compare town.json {flags} --together {QUICKLY} -o out.csv"));
    let rows = csv_rows(&desk, "out.csv");
    assert!(
        rows.len() == 2 && rows[1]["teams"] == "4" && rows[1]["details"].contains("an estimate")
    );
}
