//! Columns that several tables of a plan have.

use super::{Cell, Columns};
use crate::files::export::report::Report;
use crate::model::{Position, VisitStatus};
use crate::problem::TimedVisit;

/// A team, the number of its stop, and the visit.
pub type VisitRow<'a> = (usize, usize, &'a TimedVisit);

pub fn status(status: VisitStatus) -> Cell {
    Cell::text(match status {
        VisitStatus::NotBegun => "not_begun",
        VisitStatus::OnTheWay => "on_the_way",
        VisitStatus::Waiting => "waiting",
        VisitStatus::UnderWay => "under_way",
        VisitStatus::Done => "done",
    })
}

pub fn revision(report: &Report) -> Cell {
    report.revision.number.map_or(Cell::Empty, Cell::count)
}

pub fn depot(report: &Report, team: usize) -> Cell {
    report.depot_of(team).map_or(Cell::Empty, |depot| Cell::text(&depot.id))
}

/// The header of each coordinate, and its place in [`Position::xy`].
pub fn axes(report: &Report) -> [(&'static str, usize); 2] {
    if report.is_planar() { [("x", 0), ("y", 1)] } else { [("lat", 1), ("lon", 0)] }
}

pub fn add_team<T>(table: &mut Columns<T>, report: &Report, team: impl Fn(&T) -> usize) {
    table.add("team", |item| Cell::text(&report.scenario.teams[team(item)].id));
    table.add("team_name", |item| Cell::text(&report.scenario.teams[team(item)].name));
    table.add("depot", |item| depot(report, team(item)));
}

pub fn add_position<T>(table: &mut Columns<T>, report: &Report, at: impl Fn(&T) -> Position) {
    for (header, axis) in axes(report) {
        table.add(header, |item| Cell::Exact(at(item).xy()[axis]));
    }
}
