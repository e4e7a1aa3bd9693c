//! What a team's sheet says in a re-plan: what has changed, and what lies behind the team.

use super::document::Document;
use super::style::{ACCENT, ALERT, BODY, NOTE};
use super::table::{Cell, Column, Table};
use super::words::id_and_name;
use crate::files::export::Report;
use crate::model::{SpotId, TeamChanges, VisitStatus, list_text};
use crate::problem::{Destination, TimedVisit, Trip};

/// The revision and its changes, at the top of the sheet.
pub fn add_headline(document: &mut Document, report: &Report, team: usize) {
    let Some(revision) = report.revision_text() else { return };
    let details = &report.scenario.teams[team];
    let headline = format!("{revision}. It replaces every earlier sheet.");
    document.paragraph(&headline, BODY.bold().coloured(ACCENT));
    if details.withdrawn {
        let text = "This team is withdrawn, and has no more work.";
        document.paragraph(text, BODY.bold().coloured(ALERT));
    } else if let Some((number, all)) = &report.revision.earlier {
        let own = all.iter().find(|changes| changes.team == details.id);
        let text = match own {
            Some(own) => format!("Changed since revision {number}. {}", changes_text(report, own)),
            None => format!("Nothing has changed for this team since revision {number}."),
        };
        document.paragraph(&text, BODY);
    }
    document.free.top += 8.0;
}

fn changes_text(report: &Report, changes: &TeamChanges) -> String {
    let names = |ids: &[SpotId]| {
        let spot = |id| report.whole.spots.iter().find(|spot| &spot.id == id);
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
pub fn state_text(report: &Report, visit: &TimedVisit) -> &'static str {
    match report.status(visit) {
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
pub fn done(report: &Report, team: usize) -> Table {
    let mut table = Table::new([
        ("No.", Column::Number),
        ("Stop", Column::Text(1.0)),
        ("State", Column::Text(0.6)),
        ("Start", Column::Number),
        ("Finish", Column::Number),
    ]);
    let ([behind, _], mut numbers) = (report.stages(team), 1..);
    for stage in behind {
        let Some(spot) = report.scenario.spots.get(stage.to) else { continue };
        let (number, state, times) = match stage.stop {
            Destination::Visit(visit) => {
                let is_sure = report.is_confirmed(visit.spot);
                let state = if is_sure { "Done, reported" } else { "Done, assumed" };
                (numbers.next(), state, [visit.start, visit.finish])
            }
            Destination::Trip(trip) => (None, "Left unfinished", [trip.start, trip.finish]),
            Destination::Rest | Destination::Resume(_) | Destination::Home => continue,
        };
        let number = number.map(|number: usize| number.to_string()).unwrap_or_default();
        let [start, finish] = times.map(|time| report.clock.text(time));
        let name = id_and_name(spot.id.as_str(), spot.label());
        table.row([number, name, state.into(), start, finish].map(|text| Cell::new(text, NOTE)));
    }
    table
}
