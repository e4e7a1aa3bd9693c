//! `relight compare`.

use super::Failure;

#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        Err("This command is not built yet.".into())
    }
}
