//! The samples that the window offers.

pub use crate::files::samples::Sample;

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::problem::Problem;
    use crate::solver::{Settings, solve};
    use crate::workspace::Goal;

    #[test]
    fn every_sample_has_a_plain_goal_and_a_valid_plan() {
        let settings = Settings { threads: 1, iterations: Some(20), ..Settings::default() };
        for sample in Sample::ALL {
            let problem = Problem::new(sample.scenario().unwrap()).unwrap();
            assert!(Goal::of(&problem.scenario).is_some(), "{sample:?}");
            let solution = solve(&problem, None, &settings, &AtomicBool::new(false), &mut |_| {});
            assert!(solution.unwrap().schedule.is_valid(), "{sample:?}");
        }
    }
}
