use calamine::{Data, Reader, Xlsx};

use super::*;

const TIMES: [&str; 4] = ["depart", "arrive", "start", "finish"];

fn visits(desk: &Desk) -> Vec<(String, Value)> {
    let each =
        |(team, visits): (String, Vec<Value>)| visits.into_iter().map(move |it| (team.clone(), it));
    routes(desk).into_iter().flat_map(each).collect()
}

#[test]
fn the_visits_csv_holds_the_plan() {
    let desk = planned(&town());
    desk.succeeds("export town.json plan.json -o visits.csv");
    assert!(desk.read("visits.csv").starts_with('\u{FEFF}'));
    let (rows, visits) = (csv_rows(&desk, "visits.csv"), visits(&desk));
    assert_eq!(rows.len(), visits.len());
    for (row, (team, visit)) in rows.iter().zip(&visits) {
        assert_eq!((&row["team"], row["spot"].as_str()), (team, text(&visit["spot"])));
        for time in TIMES {
            assert!((row[time].parse::<f64>().unwrap() - number(&visit[time])).abs() < 0.0051);
            assert_eq!(
                row[&format!("{time}_time")].parse::<DateTime>().unwrap(),
                local(&visit[time])
            );
        }
        let is_shared = visits.iter().filter(|other| other.1["spot"] == visit["spot"]).count() > 1;
        assert_eq!(!row["shared_with"].is_empty(), is_shared);
        assert!(row.values().all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{row:?}");
    }
}

#[test]
fn the_spots_and_teams_csv_hold_the_scenario() {
    let desk = planned(&town());
    desk.succeeds("export town.json plan.json --table spots -o spots.csv");
    let rows = csv_rows(&desk, "spots.csv");
    let names = rows.iter().map(|row| row["name"].strip_prefix('\'').unwrap_or(&row["name"]));
    assert_eq!(names.collect::<Vec<_>>(), NAMES);
    assert_eq!([&rows[1]["after"], &rows[0]["work"], &rows[3]["due"]], ["S0; S2", "40.5", "5"]);
    desk.succeeds("export town.json plan.json --table teams -o teams.csv");
    let rows = csv_rows(&desk, "teams.csv");
    for (row, route) in rows.iter().zip(list(&desk.json("plan.json")["routes"])) {
        let stops: Vec<_> = list(&route["visits"]).iter().map(|it| text(&it["spot"])).collect();
        assert_eq!(row["route"], stops.join("; "));
        assert_eq!(
            row["finish"],
            route["home"].as_f64().map(|it| format!("{it:.2}")).unwrap_or_default()
        );
    }
    assert_eq!((rows.len(), rows[2]["stops"].as_str()), (3, "0"));
}

#[test]
fn the_workbook_holds_real_numbers_and_times_and_no_formula() {
    let desk = planned(&town());
    desk.succeeds("export town.json plan.json -o plan.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(desk.path("plan.xlsx")).unwrap();
    assert_eq!(
        book.sheet_names(),
        ["Summary", "Visits", "Spots", "Teams", "Curve", "Spells", "Days"]
    );
    for name in book.sheet_names() {
        assert!(book.worksheet_formula(&name).unwrap().is_empty());
    }
    let sheet = book.worksheet_range("Visits").unwrap();
    let headers = sheet.headers().unwrap();
    let column = |name: &str| headers.iter().position(|header| header == name).unwrap();
    assert_eq!(sheet.height(), visits(&desk).len() + 1);
    for (row, (_, visit)) in sheet.rows().skip(1).zip(visits(&desk)) {
        assert_eq!(row[column("spot_name")], Data::String(text(&spot_of(&visit)["name"]).into()));
        assert_eq!(row[column("finish")], Data::Float(number(&visit["finish"])));
        let Data::DateTime(finish) = &row[column("finish_time")] else { panic!("{row:?}") };
        let days =
            local(&visit["finish"]).duration_since(DateTime::constant(1899, 12, 30, 0, 0, 0, 0));
        assert!((finish.as_f64() * 86400.0 - days.as_secs_f64()).abs() < 0.01);
    }
}

#[test]
fn exported_spots_import_unchanged() {
    let mut scenario = town();
    scenario["teams"][0]["skills"] = json!(["crane"]);
    let extras = json!({
        "not_before": 12.25, "late_penalty": 3, "skill": "crane", "max_teams": 1,
        "blocks_road": true, "area": "South",
    });
    scenario["spots"][5].as_object_mut().unwrap().extend(extras.as_object().unwrap().clone());
    scenario["spots"][6]["on_hold"] = json!(true);
    let desk = planned(&scenario);
    desk.succeeds("convert town.json -o before.json");
    scenario["spots"] = json!([]);
    desk.write("bare.json", scenario.to_string());
    desk.succeeds("export town.json plan.json --table spots -o spots.csv");
    desk.succeeds("import spots.csv --into bare.json -o after.json");
    assert_eq!(desk.json("after.json")["spots"], desk.json("before.json")["spots"]);
}
