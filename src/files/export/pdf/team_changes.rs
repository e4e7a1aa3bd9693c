//! What a team's sheet says in a re-plan: what has changed, and what lies behind the team.

use super::document::Document;
use super::style::{ACCENT, ALERT, BODY, NOTE};
use super::table::{Cell, Column, Table};
use super::words::id_and_name;
use crate::evaluate::SpellEnd;
use crate::files::export::report::{Report, Step};
use crate::model::{SpotId, TeamChanges, VisitStatus, list_text};
use crate::problem::{Destination, Trip};

/// The revision at the top of the sheet, and on a team's first sheet also what has changed.
pub fn add_headline(document: &mut Document, report: &Report, team: usize, is_first: bool) {
    let Some(now) = report.now() else { return };
    let (name, now) = (report.revision_name(), report.time_text(now));
    let headline = format!("{name}, as of {now}. It replaces every earlier sheet.");
    document.paragraph(&headline, BODY.bold().coloured(ACCENT));
    if report.scenario.teams[team].withdrawn {
        let text = "This team is withdrawn, and has no more work.";
        document.paragraph(text, BODY.bold().coloured(ALERT));
    } else if let Some((number, _)) = report.revision.earlier.as_ref().filter(|_| is_first) {
        let unchanged = || format!("Nothing has changed for this team since revision {number}.");
        document.paragraph(&changes_of(report, team).unwrap_or_else(unchanged), BODY);
    }
    document.free.top += 8.0;
}

pub fn changes_of(report: &Report, team: usize) -> Option<String> {
    let (number, all) = report.revision.earlier.as_ref()?;
    let own = all.iter().find(|changes| changes.team == report.scenario.teams[team].id)?;
    let scope = if report.is_by_shift() { " That covers all your shifts." } else { "" };
    Some(format!("Changed since revision {number}. {}{scope}", changes_text(report, own)))
}

fn changes_text(report: &Report, changes: &TeamChanges) -> String {
    let names = |ids: &[SpotId]| {
        // The changes of a whole week, by name, would crowd out the stops of the shift.
        let named = if report.is_by_shift() { &[] } else { &report.whole.spots[..] };
        let spot = |id| named.iter().find(|spot| &spot.id == id);
        list_text(ids.iter().map(|id| spot(id).map_or(id.as_str(), |spot| spot.label())))
    };
    let sentences = [
        (!changes.gained.is_empty()).then(|| format!("Added: {}.", names(&changes.gained))),
        (!changes.lost.is_empty()).then(|| format!("Taken off: {}.", names(&changes.lost))),
        (!changes.reordered.is_empty()).then(|| "The order has changed.".into()),
        changes.has_other_depot.then(|| "The depot has changed.".into()),
        (!changes.slipped.is_empty()).then(|| "The times have changed.".into()),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// For a visit that the team has begun.
pub fn state_text(status: VisitStatus) -> &'static str {
    match status {
        VisitStatus::OnTheWay => "You are on your way here.",
        VisitStatus::Waiting => "You are here, waiting to start.",
        VisitStatus::UnderWay => "You are working here.",
        VisitStatus::NotBegun | VisitStatus::Done => "",
    }
}

/// For a trip that is not over.
pub fn trip_text(report: &Report, trip: &Trip) -> String {
    match report.scenario.spots.get(trip.place) {
        Some(spot) => format!("Drive on to {}, but do no work there", spot.label()),
        None => format!("Drive on to {}", report.place(trip.place).0),
    }
}

/// The stops that are over, in grey so that they are not taken for orders.
pub fn done(report: &Report, behind: &[&Step]) -> Table {
    let mut table = Table::new([
        ("No.", Column::Number),
        ("Stop", Column::Text(1.0)),
        ("State", Column::Text(0.6)),
        ("Start", Column::Number),
        ("Finish", Column::Number),
    ]);
    for step in behind {
        let Some(spot) = report.scenario.spots.get(step.stage.to) else { continue };
        let (state, times) = match (step.spell, step.stage.stop) {
            (Some(spell), _) => {
                let state = match spell.end {
                    SpellEnd::Finished if report.is_confirmed(spell.spot) => "Done, reported",
                    SpellEnd::Finished => "Done, assumed",
                    SpellEnd::LeftOpen => "Left open",
                    SpellEnd::HandedOver(_) => "Handed over",
                };
                (state, [spell.from, spell.to])
            }
            (None, Destination::Trip(trip)) => ("Left unfinished", [trip.start, trip.finish]),
            (None, _) => continue,
        };
        let number = step.stop.map(|(number, _)| number.to_string()).unwrap_or_default();
        let [start, finish] = times.map(|time| report.short_time_text(time));
        let name = id_and_name(spot.id.as_str(), spot.label());
        table.row([number, name, state.into(), start, finish].map(|text| Cell::new(text, NOTE)));
    }
    table
}
