//! Reports on a scenario with feeds. All work lies at the depot, so times are sums of works.

use calamine::{Reader, Xlsx};

use super::*;

/// The team's route is locked: the lateral first (30), then the trunk (130), then the lane (150).
fn feeder() -> Value {
    let at = json!({"lat": 57.7, "lon": 11.95});
    let corners = [(57.6, 11.9), (57.8, 11.9), (57.8, 12.0), (57.6, 12.0)];
    json!({
        "format": 2, "name": "Feeder", "start": "2027-01-11T08:00", "time_zone": "Europe/Stockholm",
        "travel": {"straight_line": {}}, "objective": {"customer_wait": 1},
        "areas": [
            {"id": "Town", "outline": corners.map(|(lat, lon)| json!({"lat": lat, "lon": lon}))},
            {"id": "Farms"},
        ],
        "depots": [{"id": "D", "at": at}],
        "teams": [{"id": "T", "locked": {"depot": "D", "spots": ["Lateral", "Trunk", "Lane"]}}],
        "spots": [
            {"id": "Trunk", "at": at, "work": 100, "customers": 0, "notes": "Gate code 4711"},
            {"id": "Lateral", "at": at, "work": 30, "customers": 40, "fed_by": ["Trunk"]},
            {"id": "Lane", "at": at, "work": 20, "customers": 7, "fed_by": ["Trunk"]},
            {"id": "Bridge", "at": at, "work": 20, "customers": 0, "on_hold": true},
        ],
        "sections": [
            {"id": "H", "name": "=Hospital", "customers": 1, "fed_by": ["Lateral"], "due": 120},
            {"id": "Far", "customers": 12, "fed_by": ["Bridge"], "area": "Farms"},
        ],
    })
}

fn table(desk: &Desk, plan: &str, flags: &str, columns: &str) -> Vec<String> {
    desk.succeeds(&format!("export town.json {plan} {flags} -o out.csv"));
    let cells = |row: HashMap<String, String>| {
        columns.split(' ').map(|column| row[column].clone()).collect::<Vec<_>>().join("|")
    };
    csv_rows(desk, "out.csv").into_iter().map(cells).collect()
}

#[test]
fn the_tables_say_when_customers_are_back_and_what_they_wait_for() {
    let desk = planned(&feeder());
    let columns = "id name status back back_time late last_repair repairs position_guessed";
    assert_eq!(
        table(&desk, "plan.json", "--table restoration", columns),
        [
            "Lateral||out|130.00|2027-01-11 10:10:00||Trunk|Lateral; Trunk|false",
            "H|'=Hospital|out|130.00|2027-01-11 10:10:00|10.00|Trunk|Lateral; Trunk|true",
            "Lane||out|150.00|2027-01-11 10:30:00||Lane|Trunk; Lane|false",
            "Far||on_hold||||Bridge|Bridge|true",
        ]
    );
    let columns = "id customers customers_without_time back critical_sites_late";
    let areas = table(&desk, "plan.json", "--table areas", columns);
    assert_eq!(areas, ["Town|48|0|150.00|1", "Farms|12|12||0"]);
    let visits = table(&desk, "plan.json", "", "spot brings_back");
    assert_eq!(visits, ["Lateral|0", "Trunk|41", "Lane|7"]);
    let spots = table(&desk, "plan.json", "--table spots", "fed_by plan_finish plan_back");
    assert_eq!(spots[1], "Trunk|30.00|130.00");
}

#[test]
fn the_safe_time_follows_the_spread() {
    let desk = planned(&feeder());
    let safe = |spread: u32| -> f64 {
        let flags = format!("--table areas --repair-spread {spread}");
        table(&desk, "plan.json", &flags, "back_9_in_10")[0].parse().unwrap()
    };
    assert_eq!(safe(0), 150.0);
    // The trunk alone adds its spread, and the three repairs together less than all of theirs.
    assert!((178.0..195.0).contains(&safe(30)) && safe(100) > 245.0);
    let run = desk.run("export town.json plan.json --repair-spread 0.3 -o out.csv");
    assert!(run.status == Some(2) && run.stderr.contains("30 for 30%"), "{}", run.stderr);
}

#[test]
fn the_layers_to_publish_hold_times_and_no_notes() {
    let desk = planned(&feeder());
    let layer = |flags: &str| {
        desk.succeeds(&format!("export town.json plan.json {flags} -o out.geojson"));
        list(&desk.json("out.geojson")["features"]).to_vec()
    };
    let outages = layer("--table restoration");
    assert!(!desk.read("out.geojson").contains("Gate code"));
    assert!(text(&desk.json("out.geojson")["basis"]).contains("over 30% longer"));
    assert_eq!((outages.len(), &outages[1]["properties"]["name"]), (4, &json!("=Hospital")));
    assert_eq!(outages[1]["geometry"]["coordinates"], json!([11.95, 57.7]));
    let areas = layer("--table areas");
    assert!(areas[0]["geometry"]["type"] == "Polygon" && areas[1]["geometry"].is_null());
    let all = layer("");
    assert_eq!(all[0]["properties"]["back_time"], "2027-01-11T10:30:00");
    assert!(all.ends_with(&outages));
}

#[test]
fn the_workbook_and_the_sheets_count_from_when_customers_are_back() {
    let desk = planned(&feeder());
    desk.succeeds("export town.json plan.json -o plan.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(desk.path("plan.xlsx")).unwrap();
    assert_eq!(book.sheet_names()[5..], ["Restoration", "Areas"]);
    let summary = book.worksheet_range("Summary").unwrap();
    let figure = |name: &str| {
        let row = summary.rows().find(|row| row[0].to_string().starts_with(name));
        row.unwrap()[1].to_string()
    };
    assert_eq!(["Customer-hours saved", "Customers without"].map(figure), ["0", "12"]);
    desk.succeeds("export town.json plan.json -o plan.gpx");
    assert!(desk.read("plan.gpx").contains("Brings back 7 customers."));
    desk.succeeds("export town.json plan.json -o plan.pdf");
    let Some(pages) = pdf::pages(&desk, "plan.pdf") else { return };
    for (page, phrase) in [
        (0, "A hold leaves 12 customers without supply"),
        (0, "saves no customer-hours"),
        (0, "=Hospital Waits for Trunk T 10:00 10:10 10 min"),
        (1, "48 customers back by 10:30 as planned"),
        (2, "10 min late"),
        (pages.len() - 1, "Brings nobody back yet"),
        (pages.len() - 1, "Brings back 41 customers including =Hospital."),
    ] {
        assert!(pages[page].contains(phrase), "{phrase}: {}", pages[page]);
    }
}

#[test]
fn a_replan_counts_only_those_who_are_really_back() {
    let desk = planned(&feeder());
    for (now, back, status) in [(60, 0, "out"), (140, 41, "back_assumed")] {
        desk.succeeds(&format!("replan town.json plan.json --at {now} --iterations 5 -o new.json"));
        assert_eq!(table(&desk, "new.json", "--table restoration", "status")[0], status);
        desk.succeeds("export town.json new.json --parts summary -o new.pdf");
        let Some(pages) = pdf::pages(&desk, "new.pdf") else { continue };
        assert!(pages[0].contains(&format!("{back} of 60 customers")), "{}", pages[0]);
    }
}

#[test]
fn without_feeds_the_times_come_only_when_asked_for() {
    let desk = planned(&town());
    assert_eq!(table(&desk, "plan.json", "--table restoration", "id").len(), NAMES.len());
    desk.succeeds("export town.json plan.json -o all.pdf");
    desk.succeeds("export town.json plan.json --parts restoration -o times.pdf");
    let has_times = |name| Some(pdf::pages(&desk, name)?.concat().contains("9 in 10"));
    assert!(has_times("all.pdf") != Some(true) && has_times("times.pdf") != Some(false));
}

#[test]
fn a_comparison_has_all_restored_once_a_ring_has_one_feed() {
    let mut scenario = feeder();
    scenario["teams"] = json!([{"id": "T"}]);
    scenario["spots"][1] = json!({"id": "Lateral", "at": {"lat": 57.7, "lon": 11.95}, "work": 30});
    scenario["spots"][2]["fed_by"] = json!(["Trunk", "Lateral"]);
    let desk = planned(&scenario);
    desk.succeeds("compare town.json --teams 1..1 --iterations 50 --threads 1 -o out.csv");
    let row = &csv_rows(&desk, "out.csv")[0];
    assert_eq!([&row["all_restored"], &row["finish"]], ["50.00", "150.00"]);
}

#[test]
fn a_section_of_a_network_is_exported_as_its_lines() {
    let mut scenario = feeder();
    scenario["network"] = json!({"file": "feeder.dss"});
    scenario["teams"] = json!([{"id": "T"}]);
    scenario["sections"] = json!([]);
    let corners = [(57.703, 11.9), (57.8, 11.9), (57.8, 12.0), (57.703, 12.0)];
    let outline = corners.map(|(lat, lon)| json!({"lat": lat, "lon": lon}));
    scenario["areas"] = json!([{"id": "North", "outline": outline}, scenario["areas"][0]]);
    scenario["spots"] =
        json!([{"id": "Pole", "at": {"lat": 57.7, "lon": 11.95}, "work": 30, "on": "Middle"}]);
    let desk = Desk::new();
    desk.write("town.json", scenario.to_string());
    desk.write("buses.csv", "a,11.94,57.701\nb,11.945,57.7\nc,11.955,57.7\nd,11.96,57.705\n");
    desk.write(
        "feeder.dss",
        "New Circuit.Town bus1=a\nNew Line.Head bus1=a bus2=b\nNew Line.Middle bus1=b bus2=c\n\
         New Line.Tail bus1=c bus2=d\nNew Load.Near bus1=b NumCust=5\n\
         New Load.Mid bus1=c NumCust=7\nNew Load.Far bus1=d NumCust=2\nBuscoords buses.csv\n",
    );
    desk.succeeds("solve town.json --iterations 5 -o plan.json");
    desk.succeeds("export town.json plan.json --table restoration -o out.geojson");
    let layer = desk.json("out.geojson");
    let [outage] = list(&layer["features"]) else { panic!("{layer}") };
    assert_eq!(outage["properties"]["customers"], 9.0);
    let lines = list(&outage["geometry"]["coordinates"]);
    assert!(lines.contains(&json!([[11.955, 57.7], [11.96, 57.705]])), "{layer}");
    assert!(!outage["geometry"].to_string().contains("57.701"), "the head never lost supply");
    let areas = table(
        &desk,
        "plan.json",
        "--table areas --repair-spread 0",
        "id customers back back_9_in_10",
    );
    assert_eq!(areas, ["North|2|30.00|30.00", "Town|7|30.00|30.00"], "it straddles their border");
    assert_eq!(table(&desk, "plan.json", "--table spots", "customers on"), ["|Middle"]);
    desk.succeeds("export town.json plan.json --parts map -o map.pdf");
    assert!(pdf::pages(&desk, "map.pdf").is_none_or(|pages| pages[0].contains("Supply network")));
}
