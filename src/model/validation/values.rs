//! Numbers, positions and times that are out of range.

mod limits;

use super::Subject;
use crate::model::{Clock, Diagnostic, EARTH_RADIUS_KM, Matrix, Position, Scenario, Travel};

/// Far above real use, and small enough that sums and products stay exact to the second.
const LARGEST: f64 = 1e9;
/// Divisors: a rate or a speed.
const SMALLEST_DIVISOR: f64 = 1e-3;

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut diagnostics = settings(scenario);
    for spot in &scenario.spots {
        let numbers = [
            ("work", spot.work, 0.0),
            ("customers", spot.own_customers(), 0.0),
            ("not_before", spot.not_before, -LARGEST),
            ("due", spot.due.unwrap_or(0.0), -LARGEST),
            ("late_penalty", spot.late_penalty, 0.0),
            ("max_teams", spot.max_teams.map_or(1.0, f64::from), 1.0),
        ];
        diagnostics.extend(
            out_of_range(numbers).map(|(problem, remedy)| spot.diagnostic(problem, remedy)),
        );
    }
    for section in &scenario.sections {
        let numbers = [
            ("customers", section.customers, 0.0),
            ("due", section.due.unwrap_or(0.0), -LARGEST),
            ("late_penalty", section.late_penalty, 0.0),
        ];
        diagnostics.extend(
            out_of_range(numbers).map(|(problem, remedy)| section.diagnostic(problem, remedy)),
        );
    }
    for team in &scenario.teams {
        let numbers = [
            ("rate", team.rate, SMALLEST_DIVISOR),
            ("available_from", team.available_from, 0.0),
            ("available_until", team.available_until.unwrap_or(0.0), 0.0),
        ];
        let time_off = team.time_off.iter().flat_map(|off| [off.from, off.to]);
        let numbers = numbers.into_iter().chain(time_off.map(|time| ("time_off", time, 0.0)));
        diagnostics.extend(
            out_of_range(numbers).map(|(problem, remedy)| team.diagnostic(problem, remedy)),
        );
    }
    diagnostics.extend(positions(scenario));
    if diagnostics.is_empty() {
        diagnostics.extend(endless_drive(scenario));
    }
    diagnostics
}

/// Distance, detour and speed may each be in range, and the time that they give far out of it.
fn endless_drive(scenario: &Scenario) -> Option<Diagnostic> {
    let Travel::StraightLine(line) = &scenario.travel else { return None };
    let span = |axis: usize| {
        let values = || scenario.places().map(|(_, at)| at.xy()[axis]);
        Some(values().reduce(f64::max)? - values().reduce(f64::min)?)
    };
    let is_planar = scenario.places().all(|(_, at)| at.is_planar());
    let km_per_unit = if is_planar { 1.0 } else { EARTH_RADIUS_KM.to_radians() };
    let km = span(0)?.hypot(span(1)?) * km_per_unit;
    // A drive across the whole plane at walking pace still passes.
    (km * line.detour / line.speed_kmh > LARGEST).then(|| {
        Diagnostic::new(
            format!("A drive across the scenario would take over {LARGEST} hours."),
            "Check speed_kmh, detour and the positions.",
        )
    })
}

/// A problem and a remedy for each (field, value, least value) that is out of range.
fn out_of_range<'a>(
    numbers: impl IntoIterator<Item = (&'a str, f64, f64)>,
) -> impl Iterator<Item = (String, String)> {
    let bad = numbers.into_iter().filter(|(_, value, least)| !(*least..=LARGEST).contains(value));
    bad.map(|(field, value, least)| {
        (
            format!("has {field} {}", short(value)),
            format!("Set {field} to a number from {least} to {LARGEST}."),
        )
    })
}

/// Written out, 1e308 and 1e-308 would each fill several lines.
fn short(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-9..1e15).contains(&value.abs());
    if is_plain { format!("{value}") } else { format!("{value:e}") }
}

fn settings(scenario: &Scenario) -> Vec<Diagnostic> {
    let (rules, weights) = (&scenario.rules, &scenario.objective);
    let mut numbers = vec![
        ("rules.min_help", rules.min_help, 0.0),
        ("rules.min_stint", rules.min_stint, 0.0),
        ("rules.max_teams", rules.max_teams.map_or(1.0, f64::from), 1.0),
        ("objective.finish", weights.finish, 0.0),
        ("objective.customer_wait", weights.customer_wait, 0.0),
        ("objective.restored_90", weights.restored_90, 0.0),
        ("objective.travel", weights.travel, 0.0),
        ("objective.lateness", weights.lateness, 0.0),
    ];
    let mut diagnostics = Clock::of(scenario).err().unwrap_or_default();
    match &scenario.travel {
        Travel::StraightLine(line) => numbers.extend([
            ("speed_kmh", line.speed_kmh, SMALLEST_DIVISOR),
            ("detour", line.detour, SMALLEST_DIVISOR),
        ]),
        Travel::Matrix(matrix) => diagnostics.extend(matrix_cells(matrix)),
        Travel::Roads(roads) => numbers.extend([
            ("slowdown", roads.slowdown, SMALLEST_DIVISOR),
            ("max_gap_km", roads.max_gap_km, 0.0),
            ("off_road_kmh", roads.off_road_kmh, SMALLEST_DIVISOR),
        ]),
    }
    let as_diagnostic =
        |(problem, remedy)| Diagnostic::new(format!("The scenario {problem}."), remedy);
    diagnostics.extend(out_of_range(numbers).map(as_diagnostic));
    diagnostics
}

/// At most one error per row, so that a broken table stays readable.
fn matrix_cells(matrix: &Matrix) -> Vec<Diagnostic> {
    let size = matrix.places.len();
    let square = "Give it one row per place, and one number per place in each row.";
    if matrix.minutes.len() != size {
        let rows = matrix.minutes.len();
        let problem = format!("The travel matrix has {size} places but {rows} rows of minutes.");
        return vec![Diagnostic::new(problem, square)];
    }
    let row_diagnostic = |(from, row): (&String, &Vec<Option<f64>>)| {
        if row.len() != size {
            let length = row.len();
            let problem =
                format!("The travel matrix has {length} numbers in the row of {from}, not {size}.");
            return Some(Diagnostic::new(problem, square));
        }
        let mut cells = matrix.places.iter().zip(row).filter_map(|(to, cell)| Some((to, (*cell)?)));
        let (to, minutes) = cells.find(|(_, minutes)| !(0.0..=LARGEST).contains(minutes))?;
        Some(Diagnostic::new(
            format!("The travel matrix gives {} minutes from {from} to {to}.", short(minutes)),
            format!("Use a number from 0 to {LARGEST}, or null where there is no direct way."),
        ))
    };
    matrix.places.iter().zip(&matrix.minutes).filter_map(row_diagnostic).collect()
}

fn positions(scenario: &Scenario) -> Vec<Diagnostic> {
    let planar_places = scenario.places().filter(|(_, at)| at.is_planar()).count();
    let planar = match scenario.places().count() {
        0 => None,
        places => Some(2 * planar_places > places),
    };
    let mut diagnostics = Vec::new();
    for depot in &scenario.depots {
        diagnostics.extend(position_diagnostic(depot, depot.at, planar));
    }
    for spot in &scenario.spots {
        diagnostics.extend(position_diagnostic(spot, spot.at, planar));
    }
    for section in &scenario.sections {
        diagnostics.extend(section.at.and_then(|at| position_diagnostic(section, at, planar)));
    }
    for area in &scenario.areas {
        diagnostics
            .extend(area.outline.iter().find_map(|&at| position_diagnostic(area, at, planar)));
        if matches!(area.outline.len(), 1 | 2) {
            let remedy = "Give it at least three corners, or no outline.";
            diagnostics.push(area.diagnostic("has an outline that encloses nothing", remedy));
        }
    }
    diagnostics
}

fn position_diagnostic(
    subject: &impl Subject,
    at: Position,
    planar: Option<bool>,
) -> Option<Diagnostic> {
    let within = |value: f64, limit: f64| value.abs() <= limit;
    let kind = |planar| if planar { "x and y" } else { "lat and lon" };
    match at {
        _ if planar.is_some_and(|planar| planar != at.is_planar()) => Some(subject.diagnostic(
            format!("is placed by {}, unlike the other places", kind(at.is_planar())),
            format!("Give its position as {}.", kind(!at.is_planar())),
        )),
        Position::Globe { lat, lon } if !(within(lat, 90.0) && within(lon, 180.0)) => {
            let [lat, lon] = [lat, lon].map(short);
            Some(subject.diagnostic(
                format!("is at lat {lat}, lon {lon}, which is not on the globe"),
                "Keep lat within ±90 and lon within ±180; they may be swapped.",
            ))
        }
        Position::Plane { x, y } if !(within(x, LARGEST) && within(y, LARGEST)) => {
            Some(subject.diagnostic(
                "is too far out on the plane",
                format!("Keep x and y within ±{LARGEST}."),
            ))
        }
        _ => None,
    }
}
