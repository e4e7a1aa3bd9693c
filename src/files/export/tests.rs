//! What only the window can ask for, and the saved form of variants.

use super::*;
use crate::files::{Syntax, parse_scenario};

const SCENARIO: &str = r#"(
    format: 1,
    travel: straight_line(),
    depots: [(id: "D1", at: (lat: 57.7, lon: 11.9))],
    teams: [(id: "a/b"), (id: "A_B")],
    spots: [
        (id: "S1", at: (lat: 57.71, lon: 11.9), work: 30),
        (id: "S2", at: (lat: 57.72, lon: 11.9), work: 30),
        (id: "S3", at: (lat: 57.73, lon: 11.9), work: 30, after: ["S2"]),
    ],
    what_if: (variants: [(name: "Every change", changes: [
        close_depot("D2"), open_depot("D2"), remove_team("T3"), goal(customer_wait: 1),
        close_road(name: "Old bridge", at: (lat: 57.71, lon: 11.97)),
        work_factor(1.25), driving_factor(1.5),
        teams(count: 10, added: (depot: "D1", available_from: 240)),
        working_hours(from: "05:00", to: "23:00"), work_all_day,
    ])]),
)"#;

fn export_routes(routes: [&[usize]; 2], path: &Path, options: &Options, stop: bool) -> Exported {
    let problem = Problem::new(parse_scenario(SCENARIO).unwrap()).unwrap();
    let routes = routes.map(|spots| crate::problem::Route { depot: 0, spots: spots.into() });
    let schedule = Schedule::of(&problem, &routes);
    export_with(path, &problem.scenario, &problem, &schedule, options, &stop.into()).unwrap()
}

#[test]
fn a_plan_that_breaks_rules_exports_with_a_warning_and_stopping_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for ending in ["pdf", "csv", "xlsx", "geojson", "gpx"] {
        let path = folder.path().join("plan").with_extension(ending);
        let stuck: [&[usize]; 2] = [&[0, 2], &[2]];
        assert!(export_routes(stuck, &path, &Options::default(), true).files.is_empty());
        assert!(!path.exists());
        let exported = export_routes(stuck, &path, &Options::default(), false);
        assert!(exported.warnings[0].contains("breaks rules") && path.exists());
    }
}

#[test]
fn files_per_team_stay_in_their_folder_and_never_share_a_name() {
    let folder = tempfile::tempdir().unwrap();
    let options = Options { per_team: true, ..Options::default() };
    let exported = export_routes([&[0], &[1, 2]], &folder.path().join("go.gpx"), &options, false);
    assert_eq!(exported.files, ["go-a_b.gpx", "go-A_B-2.gpx"].map(|name| folder.path().join(name)));
}

#[test]
fn every_kind_of_change_survives_saving() {
    let scenario = parse_scenario(SCENARIO).unwrap();
    for syntax in [Syntax::Ron, Syntax::Json] {
        assert_eq!(parse_scenario(&syntax.print(&scenario).unwrap()).unwrap(), scenario);
    }
}
