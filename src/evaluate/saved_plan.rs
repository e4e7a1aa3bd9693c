//! Between numbered routes and the plan in a file, which goes by id.

use std::collections::HashMap;

use super::Schedule;
use crate::model::{
    Diagnostic, Minutes, OtherTrip, Plan, PlannedCommute, PlannedRoute, PlannedShift, Visit,
};
use crate::problem::{Problem, Route, TimedRoute, TimedVisit, Trip};
use crate::rules::Calendar;

impl Schedule {
    pub fn to_plan(&self, problem: &Problem, lower_bound: f64) -> Plan {
        let scenario = &problem.scenario;
        let lists_shifts = problem.is_on_the_clock()
            || scenario
                .teams
                .iter()
                .any(|it| it.working_hours.is_some() || !it.time_off.is_empty())
            || scenario.operation.as_ref().is_some_and(|it| it.followed.has_shifts());
        let visit = |visit: &TimedVisit| Visit {
            spot: scenario.spots[visit.spot].id.clone(),
            depart: visit.leg.depart,
            arrive: visit.leg.arrive,
            start: visit.start,
            finish: visit.finish,
        };
        let trip = |trip: &Trip| OtherTrip {
            to: problem.place_id(trip.place).to_owned(),
            depart: trip.leg.depart,
            arrive: trip.leg.arrive,
            start: trip.start,
            finish: trip.finish,
            work: trip.work,
        };
        let route = |(team, route): (usize, &TimedRoute)| PlannedRoute {
            team: scenario.teams[team].id.clone(),
            depot: scenario.depots.get(route.depot).map(|depot| depot.id.clone()),
            home: route.home.as_ref().map(|leg| leg.arrive),
            visits: route.visits.iter().map(visit).collect(),
            other_trips: route.trips.iter().map(trip).collect(),
            shifts: if lists_shifts {
                shifts(&problem.teams[team].shifts, route, problem.now().unwrap_or(0.0))
            } else {
                Vec::new()
            },
            commutes: route.visits.iter().flat_map(commutes).collect(),
        };
        Plan {
            format: 1,
            now: problem.now(),
            score: self.score,
            lower_bound: Some(lower_bound),
            routes: self.routes.iter().enumerate().map(route).collect(),
            reports: scenario
                .operation
                .iter()
                .flat_map(|operation| operation.reports.clone())
                .collect(),
        }
    }
}

fn shifts(calendar: &Calendar, route: &TimedRoute, now: Minutes) -> Vec<PlannedShift> {
    let home = route.home.as_ref().map_or(0.0, |leg| leg.arrive);
    route.last_finish().map_or_else(Vec::new, |it| calendar.listed_until(it.max(home).max(now)))
}

fn commutes(visit: &TimedVisit) -> impl Iterator<Item = PlannedCommute> {
    let rests =
        visit.rests.iter().flat_map(|it| [(true, Some(&it.home)), (false, it.back.as_ref())]);
    [(true, visit.home_first.as_ref())].into_iter().chain(rests).filter_map(|(to_depot, leg)| {
        leg.map(|leg| PlannedCommute { to_depot, depart: leg.depart, arrive: leg.arrive })
    })
}

impl Problem {
    fn place_id(&self, place: usize) -> &str {
        match self.scenario.spots.get(place) {
            Some(spot) => spot.id.as_str(),
            None => self.scenario.depots[place - self.spots.len()].id.as_str(),
        }
    }

    /// One empty route per team, each at a depot that it may use.
    pub fn idle_routes(&self) -> Vec<Route> {
        let depots = self.teams.iter().map(|crew| crew.depots.first().copied().unwrap_or(0));
        depots.map(|depot| Route { depot, spots: Vec::new() }).collect()
    }

    /// The plan's routes as far as they fit this scenario, and an error for each part that does not.
    pub fn routes_of(&self, plan: &Plan) -> (Vec<Route>, Vec<Diagnostic>) {
        let scenario = &self.scenario;
        let teams: HashMap<_, usize> =
            scenario.teams.iter().map(|team| &team.id).zip(0..).collect();
        let spots: HashMap<_, usize> =
            scenario.spots.iter().map(|spot| &spot.id).zip(0..).collect();
        let (mut routes, mut diagnostics) = (self.idle_routes(), Vec::new());
        let mut misfit = |problem: String| {
            let remedy = "Use the scenario that the plan was made for, or solve again.";
            diagnostics.push(Diagnostic::new(format!("The plan {problem}."), remedy));
        };
        let mut seen = vec![false; routes.len()];
        for planned in &plan.routes {
            let name = &planned.team;
            let Some(&team) = teams.get(name) else {
                misfit(format!("has a route for team {name}, which is not in the scenario"));
                continue;
            };
            if std::mem::replace(&mut seen[team], true) {
                misfit(format!("has two routes for team {name}"));
                continue;
            }
            match scenario.depots.iter().position(|depot| Some(&depot.id) == planned.depot.as_ref())
            {
                Some(depot) => routes[team].depot = depot,
                None if planned.visits.is_empty() => {}
                None => misfit(format!("starts team {name} at no depot of the scenario")),
            }
            for Visit { spot, .. } in &planned.visits {
                match spots.get(spot) {
                    Some(&spot) => routes[team].spots.push(spot),
                    None => {
                        misfit(format!("sends team {name} to {spot}, which is not in the scenario"))
                    }
                }
            }
        }
        (routes, diagnostics)
    }
}
