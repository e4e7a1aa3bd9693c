//! Solves a scenario and prints each visit: `cargo run --example plan -- sample_scenarios/tutorial.ron`

use std::time::Duration;

use relight::{Scenario, Search};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("Name a scenario file.")?;
    let scenario = Scenario::read(path)?;
    let plan = Search::new().time_limit(Duration::from_secs(2)).solve(&scenario)?;
    for visit in plan.visits() {
        println!(
            "{} repairs {} from minute {:.0} to {:.0}",
            visit.team, visit.spot, visit.start, visit.finish
        );
    }
    println!("Finished at minute {:.0}", plan.score().finish);
    Ok(())
}
