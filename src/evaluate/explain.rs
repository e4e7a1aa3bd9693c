//! Why teams wait, and which blockages they drive through. Both are read from the times, so that
//! a past of which only the times are saved is explained like the rest.

use super::Schedule;
use crate::problem::{Problem, TimedRoute, TimedVisit, Wait};
use crate::rules::{TOLERANCE, Time};
use crate::travel::WayFinder;

impl Schedule {
    pub(super) fn explained(mut self, problem: &Problem) -> Self {
        let mut routes = std::mem::take(&mut self.routes);
        let finish = |spot: usize| self.finish_of(spot);
        let mut finder =
            problem.blockages.as_ref().map(|_| WayFinder::new(problem.travel.places()));
        for (team, route) in routes.iter_mut().enumerate() {
            for visit in &mut route.visits {
                visit.wait = reason(problem, team, visit, finish);
            }
            if let Some(finder) = &mut finder {
                trace_ways(problem, team, route, finder, finish);
            }
        }
        Self { routes, ..self }
    }
}

fn reason(
    problem: &Problem,
    team: usize,
    visit: &TimedVisit,
    finish: impl Fn(usize) -> Time,
) -> Option<Wait> {
    let calendar = &problem.teams[team].calendar;
    let (arrows, start) = (&problem.arrows[visit.spot], calendar.worked(Time(visit.start)));
    if start <= calendar.worked(Time(visit.leg.arrive)) + TOLERANCE {
        return None;
    }
    let is_start = |time: Time| (calendar.worked(time) - start).abs() <= TOLERANCE;
    let ends_then = |&&spot: &&usize| is_start(finish(spot));
    let barriers = &problem.barriers;
    let own_area = barriers.before(team, visit.spot).map_or(&[][..], |own| &barriers.spots[own]);
    (arrows.after.iter().chain(&arrows.after_any).find(ends_then).map(|&spot| Wait::Arrow(spot)))
        .or_else(|| own_area.iter().find(ends_then).map(|&spot| Wait::OwnArea(spot)))
        .or_else(|| is_start(problem.spots[visit.spot].not_before).then_some(Wait::NotBefore))
        .or(Some(Wait::AsItWent))
}

/// A leg whose times are not those of the fastest way, as reported ones may be, gets no passages.
fn trace_ways(
    problem: &Problem,
    team: usize,
    route: &mut TimedRoute,
    finder: &mut WayFinder,
    finish: impl Fn(usize) -> Time,
) {
    let ends: Vec<_> = route.journey(problem).map(|stage| (stage.from, stage.to)).collect();
    for (leg, ends) in route.legs_mut().into_iter().zip(ends) {
        let way = problem.way(team, ends, Time(leg.depart));
        let [fastest, taken] =
            [way.arrival(finder, &finish), Time(leg.arrive)].map(|time| way.calendar.worked(time));
        if (fastest - taken).abs() <= TOLERANCE {
            leg.via = way.passages(finder);
        }
    }
}
