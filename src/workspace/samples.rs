//! The sample scenarios that are built into the program.

use crate::files::parse_scenario;
use crate::model::{Fault, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sample {
    Tutorial,
    Town,
    Storm,
    Earthquake,
}

impl Sample {
    pub const ALL: [Self; 4] = [Self::Tutorial, Self::Town, Self::Storm, Self::Earthquake];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tutorial => "Five-minute tutorial",
            Self::Town => "Town: arrows, areas and shared repairs",
            Self::Storm => "Storm: several depots and nights",
            Self::Earthquake => "Earthquake: blocked roads",
        }
    }

    pub fn scenario(self) -> Result<Scenario, Fault> {
        let text = match self {
            Self::Tutorial => include_str!("../../sample_scenarios/tutorial.ron"),
            Self::Town => include_str!("../../sample_scenarios/town.ron"),
            Self::Storm => include_str!("../../sample_scenarios/storm.ron"),
            Self::Earthquake => include_str!("../../sample_scenarios/earthquake.ron"),
        };
        parse_scenario(text).map_err(|message| Fault::new("Could not read the sample.", message))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::schedule::Problem;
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
