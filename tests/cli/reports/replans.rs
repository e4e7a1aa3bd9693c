//! The exports of a re-plan.

use super::*;

const NOW: f64 = 150.0;

/// The town at 18:30. The tree crew is withdrawn, the latecomers are in, and the plan that the
/// re-plan gives is handed out as revision 2.
fn replanned(more_news: impl FnOnce(&mut Value, &Value)) -> Desk {
    let mut scenario = town();
    let desk = planned(&scenario);
    let first = desk.json("plan.json");
    scenario["operation"] = json!({"now": NOW, "followed": first, "revisions": [first]});
    scenario["teams"][1]["withdrawn"] = json!(true);
    scenario["teams"][2]["available_from"] = json!(0);
    more_news(&mut scenario, &first);
    desk.write("town.json", scenario.to_string());
    desk.succeeds("solve town.json --iterations 20 --threads 1 -o plan.json");
    scenario["operation"]["revisions"] = json!([first, desk.json("plan.json")]);
    desk.write("town.json", scenario.to_string());
    desk
}

fn is_done(visit: &Value) -> bool {
    number(&visit["finish"]) <= NOW
}

#[test]
fn tables_tell_what_is_done_in_columns_after_the_usual_ones() {
    let (first, desk) = (planned(&town()), replanned(|_, _| {}));
    for table in ["teams", "spots", "visits"] {
        let [usual, own] = [&first, &desk].map(|desk| {
            desk.succeeds(&format!("export town.json plan.json --table {table} -o out.csv"));
            desk.read("out.csv").lines().next().unwrap().to_owned()
        });
        let of_hours = [",day,", ",plan_finish_day", ",working_hours,"];
        let (usual, last) = usual.split_at(of_hours.iter().find_map(|it| usual.find(it)).unwrap());
        assert!(own.starts_with(&format!("{usual},")) && own.ends_with(last), "{own}");
        assert!(own.len() > usual.len() + last.len());
    }
    let visits: Vec<_> = routes(&desk).into_iter().flat_map(|route| route.1).collect();
    let rows = csv_rows(&desk, "out.csv");
    assert!(rows.len() == visits.len() && visits.iter().any(is_done));
    for (row, visit) in rows.iter().zip(&visits) {
        assert_eq!(row["status"] == "done", is_done(visit));
        assert_eq!(row["status"] == "not_begun", number(&visit["depart"]) >= NOW);
        assert_eq!(row["revision"], "2");
    }
}

#[test]
fn a_navigation_device_gets_only_what_lies_ahead() {
    let desk = replanned(|_, _| {});
    desk.succeeds("export town.json plan.json -o out.gpx");
    let file = gpx::read(desk.read("out.gpx").as_bytes()).unwrap();
    let mut expected = Vec::new();
    for (team, visits) in routes(&desk) {
        let ahead = (1..).zip(&visits).filter(|(_, visit)| !is_done(visit));
        let name = |visit| text(&spot_of(visit)["name"]).to_owned();
        expected.extend(ahead.map(|(stop, visit)| format!("{team}-{stop:02} {}", name(visit))));
    }
    let names: Vec<_> = file.waypoints.iter().flat_map(|point| point.name.clone()).collect();
    assert_eq!(names, expected);
    assert_eq!(file.routes.len(), 2, "the withdrawn team has none");
    for (route, track) in file.routes.iter().zip(&file.tracks) {
        let starts = track.segments.iter().map(|segment| segment.points[0].point());
        let stops = route.points.iter().map(|point| point.point());
        assert!(starts.eq(stops.take(route.points.len() - 1)));
    }
}

#[test]
fn every_page_has_the_revision_and_sheets_set_the_past_apart() {
    let desk = replanned(|_, _| {});
    desk.succeeds("export town.json plan.json -o out.pdf");
    let Some(pages) = pdf::pages(&desk, "out.pdf") else { return };
    assert!(pages.iter().all(|page| page.contains("Revision 2, as of 18:30")));
    let sheet = |team: &str| pages.iter().find(|page| page.starts_with(team)).unwrap();
    assert!(
        sheet("+Tree crew").contains("is withdrawn") && !sheet("+Tree crew").contains("Arrive")
    );
    assert!(sheet("Latecomers").contains("since revision 1. Added:"));
    assert!(sheet("Latecomers").contains("Leave Harbour yard at Sat 27 Mar 18:30"));
    let done = routes(&desk).into_iter().flat_map(|route| route.1).filter(is_done).count();
    assert_eq!(pages.concat().matches("Done, assumed").count(), done);
}

#[test]
fn a_spot_put_on_hold_while_under_way_is_left_out_and_the_rest_is_restored() {
    let desk = replanned(|scenario, first| {
        let visits = list(&first["routes"][0]["visits"]);
        let id = &visits.iter().find(|visit| !is_done(visit)).unwrap()["spot"];
        let mut spots = scenario["spots"].as_array_mut().unwrap().iter_mut();
        spots.find(|spot| &spot["id"] == id).unwrap()["on_hold"] = json!(true);
    });
    for ending in ["pdf", "csv", "xlsx", "geojson", "gpx"] {
        desk.succeeds(&format!("export town.json plan.json -o out.{ending}"));
    }
    assert_eq!(desk.json("out.geojson")["revision"], 2);
    let Some(pages) = pdf::pages(&desk, "out.pdf") else { return };
    assert!(pages[0].contains("because of a hold") && !pages.concat().contains("never"));
}
