//! The lines that the teams drive.

use super::Report;
use crate::model::Position;

/// One line per leg of the team's route, the way home included.
pub fn of_team(report: &Report, team: usize) -> Vec<Vec<Position>> {
    let route = &report.schedule.routes[team];
    let depot = report.problem.depot_place(route.depot);
    let stops = || route.visits.iter().map(|visit| visit.spot);
    let ends = [depot].into_iter().chain(stops()).zip(stops().chain([depot]));
    let line = |(leg, (from, to)): (&crate::schedule::Leg, (usize, usize))| {
        let via = leg.via.iter().map(|passage| passage.spot);
        let places: Vec<usize> = [from].into_iter().chain(via).chain([to]).collect();
        places.iter().map(|&place| position(report, place)).collect()
    };
    report.legs(team).zip(ends).map(line).collect()
}

fn position(report: &Report, place: usize) -> Position {
    let spots = &report.scenario.spots;
    spots.get(place).map_or_else(|| report.scenario.depots[place - spots.len()].at, |spot| spot.at)
}
