//! What only the window can ask for, the saved form of variants, and random plans with shifts.

use super::*;
use crate::evaluate::generators::Generator;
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

/// Every minute and every spell is in exactly one shift, and each form can be written.
fn check_shifts(problem: &Problem, schedule: &Schedule, seed: u64) -> usize {
    let (scenario, options, stop) = (&*problem.scenario, Options::default(), false.into());
    let report = Report::new([scenario; 2], problem, schedule, &options, &stop).unwrap();
    for team in problem.teams() {
        let steps = || report.picked_steps(team);
        let spells: Vec<_> = steps().filter_map(|step| step.spell).collect();
        assert_eq!(spells, schedule.spells(problem, team), "seed {seed}");
        let parts: report::Workload = steps().map(|step| report.load_of(step)).sum();
        let whole = report.workload(team);
        let lost = [whole.working - parts.working, whole.driving - parts.driving];
        let lacks_a_way = whole.driving.is_infinite();
        assert!(
            lacks_a_way || lost.iter().all(|minutes| minutes.abs() < 1e-3),
            "seed {seed}: {lost:?}"
        );
        assert_eq!(report.is_busy(team), steps().next().is_some(), "seed {seed}");
    }
    if seed.is_multiple_of(10) {
        let options = Options { parts: vec![Part::Timeline, Part::Teams], ..options };
        for form in [Form::Pdf, Form::Csv, Form::GeoJson] {
            render(form, &report, &options, &stop, &mut Vec::new()).unwrap();
        }
    }
    usize::from(report.is_by_shift())
}

#[test]
fn shifts_hold_all_of_a_plan_and_of_a_re_plan() {
    let (mut plans, mut re_plans) = (0, 0);
    for seed in 0..400 {
        let mut generator = Generator::new(seed).with_shifts();
        let problem = generator.problem(5, 3);
        let schedule = Schedule::of(&problem, &generator.routes(&problem));
        plans += check_shifts(&problem, &schedule, seed);
        if !schedule.is_valid() {
            continue;
        }
        let (plan, mut scenario) = (schedule.to_plan(&problem, 0.0), (*problem.scenario).clone());
        let now = generator.moment_in(&plan);
        scenario.follow(plan.into(), now);
        generator.news(&mut scenario);
        generator.report(&mut scenario);
        if let Ok(problem) = Problem::new(scenario) {
            let forecast = Schedule::of(&problem, &problem.followed_routes().unwrap());
            re_plans += check_shifts(&problem, &forecast, seed);
        }
    }
    assert!(plans > 100 && re_plans > 20, "{plans} plans and {re_plans} re-plans go by shift");
}
