//! `relight route`.

use std::path::PathBuf;

use super::loading::on_roads;
use super::{Failure, print};
use crate::model::{Diagnostics, Position, Roads, Scenario, Spot, Travel};
use crate::travel::roads::benchmark;

#[derive(clap::Args)]
pub struct Arguments {
    /// An OpenStreetMap extract: .osm.pbf, .osm or .osm.gz
    roads: PathBuf,
    /// Where the drive begins
    #[arg(long, value_name = "LAT,LON", value_parser = parse_position, allow_hyphen_values = true)]
    #[arg(required = true)]
    from: Option<Position>,
    /// Where it ends
    #[arg(long, value_name = "LAT,LON", value_parser = parse_position, allow_hyphen_values = true)]
    #[arg(required = true)]
    to: Option<Position>,
    /// Also print the way itself, as `line`: a list of [lon, lat]
    #[arg(long)]
    line: bool,
    /// Time loading and routing on this file, and on a generated network ten times its size
    #[arg(long, hide = true, conflicts_with_all = ["from", "to", "line"])]
    benchmark: bool,
}

fn parse_position(text: &str) -> Result<Position, &'static str> {
    let position = text.split_once(',').and_then(|(lat, lon)| {
        Some(Position::Globe { lat: lat.trim().parse().ok()?, lon: lon.trim().parse().ok()? })
    });
    (position.filter(|position| position.is_on_globe()))
        .ok_or("give a latitude within ±90 and a longitude within ±180, such as 57.7,11.97")
}

impl Arguments {
    pub fn run(self) -> Result<(), Failure> {
        if self.benchmark {
            return benchmark::run(&self.roads, &print);
        }
        let ends = [("--from", self.from), ("--to", self.to)].into_iter();
        let spots = ends.filter_map(|(flag, at)| Some(Spot::new(flag.into(), at?, 0.0))).collect();
        let travel = Travel::Roads(Roads::new(&self.roads));
        let scenario = Scenario { travel, spots, ..Scenario::default() };
        let times = on_roads(&scenario, &self.roads).map_err(Diagnostics::from)?;
        for (place, (flag, _)) in scenario.places().enumerate() {
            if let Some(problem) = times.snap_error(place) {
                let remedy = "Check that the latitude comes first, or use a map that covers it.";
                return Err(format!("The point of {flag} {problem}. {remedy}").into());
            }
        }
        let drive = times.drives(&[(0, 1)]).pop().flatten().ok_or(
            "No way leads from --from to --to on this map. Use one that holds the roads between.",
        )?;
        let mut answer = serde_json::json!({ "minutes": drive.minutes(), "km": drive.km });
        if self.line {
            let rounded = |at: Position| at.xy().map(|degrees| (degrees * 1e7).round() / 1e7);
            answer["line"] = drive.points.iter().map(|&(at, _)| rounded(at).to_vec()).collect();
        }
        print(&format!("{answer}\n"))
    }
}
