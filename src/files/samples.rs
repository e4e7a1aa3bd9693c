//! The sample scenarios that are built into the program.

use super::{network, parse_scenario};
use crate::model::{Diagnostic, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Sample {
    Tutorial,
    Town,
    Storm,
    Earthquake,
    Feeder,
    Week,
}

impl Sample {
    pub const ALL: [Self; 6] =
        [Self::Tutorial, Self::Town, Self::Storm, Self::Earthquake, Self::Feeder, Self::Week];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tutorial => "Five-minute tutorial",
            Self::Town => "Town: arrows, areas and shared repairs",
            Self::Storm => "Storm: several depots and nights",
            Self::Earthquake => "Earthquake: blocked roads",
            Self::Feeder => "Feeder: faults behind each other, and a hospital",
            Self::Week => "Week: day and night shifts, and help that comes and goes",
        }
    }

    /// As RON.
    pub fn text(self) -> &'static str {
        match self {
            Self::Tutorial => include_str!("../../sample_scenarios/tutorial.ron"),
            Self::Town => include_str!("../../sample_scenarios/town.ron"),
            Self::Storm => include_str!("../../sample_scenarios/storm.ron"),
            Self::Earthquake => include_str!("../../sample_scenarios/earthquake.ron"),
            Self::Feeder => include_str!("../../sample_scenarios/feeder.ron"),
            Self::Week => include_str!("../../sample_scenarios/week.ron"),
        }
    }

    pub fn scenario(self) -> Result<Scenario, Diagnostic> {
        let mut scenario = parse_scenario(self.text())
            .map_err(|message| Diagnostic::new("Could not read the sample.", message))?;
        network::attach(&mut scenario);
        Ok(scenario)
    }
}
