//! What other programs may build on. Its types are opaque, so that all behind them can change.

mod plan;
mod scenario;
mod search;

pub use plan::{Plan, Visit};
pub use scenario::Scenario;
pub use search::Search;

/// Why a file, a scenario or a plan cannot be used. Its text names each cause and its remedy.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn of(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    fn scenario(teams: &str) -> Scenario {
        let spots = (1..=20).map(|x| format!(r#"(id: "S{x}", at: (x: {x}, y: 0), work: 10),"#));
        let text = format!(
            r#"(format: 1, travel: straight_line(speed_kmh: 60), teams: [{teams}],
            depots: [(id: "D", at: (x: 0, y: 0))], spots: [{}])"#,
            spots.collect::<String>()
        );
        text.parse().unwrap()
    }

    #[test]
    fn a_plan_is_saved_checked_and_replanned() {
        let (alone, search) = (scenario(r#"(id: "A")"#), Search::new().iterations(200).threads(1));
        let folder = tempfile::tempdir().unwrap();
        search.solve(&alone).unwrap().write(folder.path().join("plan.json")).unwrap();
        let plan = Plan::read(folder.path().join("plan.json")).unwrap();
        assert_eq!((plan.visits().count(), plan.score().finish), (20, 240.0));
        alone.check(&plan).unwrap();

        let helped = scenario(r#"(id: "A"), (id: "B")"#);
        let new = search.solve(&helped.under_way(&plan, 30.0)).unwrap();
        assert!(new.visits().any(|visit| visit.team == "B" && visit.depart == 30.0));
        helped.check(&new).unwrap();
        assert!(scenario(r#"(id: "C")"#).check(&plan).unwrap_err().to_string().contains("team A"));
    }

    #[test]
    fn a_watcher_can_stop_an_endless_search() {
        let (stop, mut seen) = (AtomicBool::new(false), 0);
        let endless = Search::new().iterations(u64::MAX);
        let plan = endless.watch(&scenario(r#"(id: "A"), (id: "B")"#), &stop, |_| {
            seen += 1;
            stop.store(true, Ordering::Relaxed);
        });
        assert_eq!((plan.unwrap().visits().count(), seen), (20, 1));
        assert!(endless.solve(&scenario("")).unwrap_err().to_string().contains("no teams"));
    }
}
