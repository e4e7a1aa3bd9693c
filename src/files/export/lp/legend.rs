//! The comments at the head of a model: what its names stand for.

use super::network::Fleet;
use super::{item_name, place_name};
use crate::problem::{Feature, Problem};

const VARIABLES: &str = "\
go_t1_s2_s3   1 if team t1 drives from s2 to s3; go_t1d2_s2_s3 if it is also based at d2
start_s3      when work starts at s3; start_s3_t1 for team t1, if s3 can be shared
done_s3       when s3 is finished
These times are in working minutes. The scores have the names that they have in a plan.";

const BACK: &str = "back_z1       when the customers of z1 are back, in minutes on the clock";

/// Some readers cut long lines, and read the rest as part of the model.
const LONGEST_TEXT: usize = 80;

pub fn write(problem: &Problem, fleets: &[Fleet], warnings: &[String]) -> String {
    let scenario = &problem.scenario;
    let mut lines = vec![format!("Relight's model of the scenario {}", quoted(&scenario.name))];
    lines.extend(warnings.iter().cloned());
    lines.extend(VARIABLES.lines().map(str::to_owned));
    lines.extend(problem.has(Feature::Supply).then(|| BACK.into()));
    for (place, (id, _)) in scenario.places().enumerate() {
        lines.push(format!("{} is {}", place_name(problem, place), quoted(id)));
    }
    for (item, (id, _)) in scenario.supply_items().enumerate().skip(problem.spots.len()) {
        lines.push(format!("{} is {}", item_name(problem, item), quoted(id)));
    }
    for fleet in fleets {
        for (number, &team) in fleet.teams.iter().enumerate() {
            let verb = if number == 0 { "is" } else { "is also" };
            let id = quoted(scenario.teams[team].id.as_str());
            lines.push(format!("t{} {verb} {id}", fleet.first() + 1));
        }
    }
    lines.iter().map(|line| format!("\\ {line}\n")).collect()
}

/// On one line, and in ASCII, which is all that the format allows.
fn quoted(text: &str) -> String {
    let mut escaped: String = text.escape_default().take(LONGEST_TEXT + 1).collect();
    if escaped.len() > LONGEST_TEXT {
        escaped.replace_range(LONGEST_TEXT - 3.., "...");
    }
    format!("\"{escaped}\"")
}
