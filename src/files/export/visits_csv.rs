//! One row per visit, for a spreadsheet.

use crate::model::{Clock, Minutes};
use crate::schedule::{Problem, Schedule};

const TIMES: [&str; 4] = ["depart", "arrive", "start", "finish"];

pub fn write(problem: &Problem, schedule: &Schedule) -> csv::Result<Vec<u8>> {
    let scenario = &problem.scenario;
    let clock = Clock::of(scenario).unwrap_or_default();
    let planar = scenario.places().any(|(_, at)| at.is_planar());
    // Without the mark, Excel reads UTF-8 as a legacy code page.
    let mut table = csv::Writer::from_writer("\u{FEFF}".as_bytes().to_vec());
    let mut header =
        ["team", "team_name", "depot", "stop", "spot", "spot_name"].map(String::from).to_vec();
    header.extend(if planar { ["x", "y"] } else { ["lat", "lon"] }.map(String::from));
    header.extend(TIMES.map(String::from));
    header.extend(TIMES.map(|time| format!("{time}_time")));
    header.extend(["customers", "shared_with", "notes"].map(String::from));
    table.write_record(header)?;
    let local = |time: Minutes| clock.local(time).map(|local| local.strftime("%F %T").to_string());
    for (number, (team, route)) in scenario.teams.iter().zip(&schedule.routes).enumerate() {
        for (stop, visit) in (1..).zip(&route.visits) {
            let spot = &scenario.spots[visit.spot];
            let [east, north] = spot.at.xy();
            let times = [visit.leg.depart, visit.leg.arrive, visit.start, visit.finish];
            let others: Vec<&str> = (schedule.repairs[visit.spot].iter())
                .flat_map(|repair| &repair.teams)
                .filter(|&&other| other != number)
                .map(|&other| scenario.teams[other].id.as_str())
                .collect();
            let depot = scenario.depots[route.depot].id.as_str();
            let mut row = [team.id.as_str(), &team.name, depot].map(as_text).to_vec();
            row.extend([stop.to_string(), as_text(spot.id.as_str()), as_text(&spot.name)]);
            row.extend(if planar { [east, north] } else { [north, east] }.map(|n| n.to_string()));
            row.extend(times.map(|time| format!("{time:.2}")));
            row.extend(times.map(|time| local(time).unwrap_or_default()));
            row.extend([
                spot.customers.to_string(),
                as_text(&others.join("; ")),
                as_text(&spot.notes),
            ]);
            table.write_record(row)?;
        }
    }
    table.into_inner().map_err(|error| error.into_error().into())
}

/// Keeps a spreadsheet from running a user's text as a formula.
fn as_text(text: &str) -> String {
    let is_risky =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_risky { format!("'{text}") } else { text.to_owned() }
}
