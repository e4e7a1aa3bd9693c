//! Every public item, used as a program written against a release may use it.

use std::fmt::{Debug, Display};
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use relight::{Error, Plan, Scenario, Score, Search, Visit};

const ONE_POLE: &str = r#"{
    "format": 1,
    "travel": {"straight_line": {"speed_kmh": 60}},
    "depots": [{"id": "Yard", "at": {"x": 0, "y": 0}}],
    "teams": [{"id": "T1"}],
    "spots": [{"id": "Pole", "at": {"x": 10, "y": 0}, "work": 45, "customers": 2, "due": 50}]
}"#;

/// Compiles only while the types keep their traits.
const _: () = {
    const fn value<T: Clone + Debug + Send + Sync + Unpin + std::panic::UnwindSafe>() {}
    const fn plain<T: Copy + PartialEq>() {}
    const fn with_default<T: Default>() {}
    const fn error<T: std::error::Error + Display + 'static>() {}
    const fn stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}
    value::<(Error, Plan, Scenario, Score, Search, Visit)>();
    plain::<(Score, Visit)>();
    with_default::<(Score, Search)>();
    error::<Error>();
    stored::<Score>();
    let _run: fn() -> ExitCode = relight::run;
};

#[test]
fn a_program_reads_solves_saves_checks_and_replans() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let [scenario_file, plan_file] = ["pole.json", "plan.ron"].map(|name| folder.path().join(name));
    std::fs::write(&scenario_file, ONE_POLE).unwrap();
    let scenario = Scenario::read(&scenario_file)?;
    let search =
        Search::new().time_limit(Duration::from_secs(600)).iterations(100).seed(7).threads(1);
    search.solve(&scenario)?.write(&plan_file)?;

    let plan = Plan::read(plan_file)?;
    scenario.check(&plan)?;
    let Score { objective, finish, customer_wait, restored_90, travel, lateness, .. } =
        plan.score();
    assert_eq!(
        [objective, finish, customer_wait, restored_90, travel, lateness, plan.lower_bound()],
        [65.0, 65.0, 110.0, 55.0, 20.0, 5.0, 65.0]
    );
    let Visit { team, spot, depart, arrive, start, finish, .. } = plan.visits().next().unwrap();
    assert_eq!((team, spot, [depart, arrive, start, finish]), ("T1", "Pole", [0., 10., 10., 55.]));

    let (under_way, mut streamed) = (scenario.under_way(&plan, 30.0), Vec::new());
    let again = search.watch(&under_way, &AtomicBool::new(false), |plan| streamed.push(plan))?;
    assert_eq!([again.score(), streamed[0].score()], [plan.score(); 2]);
    Ok(())
}

#[test]
fn an_error_names_its_cause() {
    let error: Error = ONE_POLE.replace("work", "wrok").parse::<Scenario>().unwrap_err();
    assert!(error.to_string().contains("wrok"), "{error}");
}
