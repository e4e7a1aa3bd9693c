//! Numbers, times and places as the pages print them.

use jiff::tz::TimeZone;

use crate::files::export::Report;
use crate::files::export::numbers::NO_BREAK;
use crate::model::{Clock, Minutes, Position, Scenario, duration_text};

pub fn incident(scenario: &Scenario) -> String {
    if scenario.name.trim().is_empty() { "Restoration plan".into() } else { scenario.name.clone() }
}

/// The present time, in the scenario's zone or else the computer's.
pub fn now(scenario: &Scenario) -> String {
    let zone = scenario.time_zone.as_ref().and_then(|name| TimeZone::get(name.trim()).ok());
    let now =
        jiff::ZonedDateTime::new(jiff::Timestamp::now(), zone.unwrap_or_else(TimeZone::system));
    now.strftime("%-d %b %Y %H:%M %Z").to_string()
}

/// What the times on a page are counted from.
pub fn time_base(scenario: &Scenario, clock: &Clock) -> String {
    let Some(start) = clock.local(0.0) else {
        return "Times count from the start of the plan.".into();
    };
    let zone = scenario.time_zone.as_deref().unwrap_or("local");
    format!("The plan starts {}, {zone} time.", start.strftime("%a %-d %b %Y at %H:%M"))
}

/// `time_base`, led by which re-plan it is.
pub fn time_note(report: &Report) -> String {
    let revision = report.revision_text().map(|text| text + ". ").unwrap_or_default();
    revision + &time_base(report.scenario, &report.clock)
}

pub fn moment(clock: &Clock, time: Option<Minutes>) -> String {
    time.map_or("never".into(), |time| clock.text(time))
}

/// "20 min sooner", "1 h later", or nothing.
pub fn sooner(minutes: Minutes) -> Option<String> {
    let way = if minutes > 0.0 { "sooner" } else { "later" };
    (minutes.abs() >= 0.5).then(|| format!("{} {way}", duration_text(minutes.abs())))
}

pub fn coordinates(at: Position) -> String {
    match at {
        Position::Globe { lat, lon } => format!("{lat:.5},{NO_BREAK}{lon:.5}"),
        Position::Plane { x, y } => format!("x {x:.2}, y {y:.2} km").replace(' ', NO_BREAK),
    }
}

/// The parts that are not empty, between dots.
pub fn dotted(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// "S4 · Substation", or just the id.
pub fn id_and_name(id: &str, label: &str) -> String {
    dotted([id_beside(id, label), label.into()])
}

/// The id, unless it already serves as the name.
pub fn id_beside(id: &str, label: &str) -> String {
    if id == label { String::new() } else { id.into() }
}
