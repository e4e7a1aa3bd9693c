//! The public face of a scenario.

use std::path::Path;
use std::str::FromStr;

use super::{Error, Plan};
use crate::evaluate::check_plan;
use crate::problem::Problem;
use crate::{files, model};

/// Depots, teams, damaged spots and rules. Its errors show when it is solved or checked.
///
/// Parse one from RON or JSON text, or [read](Self::read) a file.
#[derive(Clone, Debug)]
pub struct Scenario(pub(super) model::Scenario);

impl Scenario {
    /// Reads a RON or JSON file. A road file or a network that it names is sought relative to it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::read_scenario(path.as_ref()).map(Self).map_err(Error::of)
    }

    /// This scenario at minute `now`, with the teams having followed `plan` until then. Solving it
    /// gives a re-plan. It may hold spots and teams that `plan` does not know.
    #[must_use]
    pub fn under_way(&self, plan: &Plan, now: f64) -> Self {
        let mut scenario = self.0.clone();
        scenario.follow(plan.0.clone().into(), now);
        Self(scenario)
    }

    /// Fails with every way in which the plan breaks the rules or misstates its figures.
    pub fn check(&self, plan: &Plan) -> Result<(), Error> {
        let problem = Problem::new(self.0.clone().for_plan(&plan.0)).map_err(Error::of)?;
        check_plan(&problem, &plan.0).map(drop).map_err(Error::of)
    }
}

impl FromStr for Scenario {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut scenario = files::parse_scenario(text).map_err(Error::of)?;
        files::network::attach(&mut scenario);
        Ok(Self(scenario))
    }
}
