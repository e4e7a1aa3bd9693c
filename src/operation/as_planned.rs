//! Showing a saved plan while its road file is missing.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::model::{Diagnostics, Plan, Scenario};
use crate::problem::Problem;
use crate::rules::Calendar;
use crate::travel::TravelTimes;

impl Problem {
    /// A problem whose only ways are the legs of `plan`, each as long as the plan says.
    ///
    /// It times the plan as it was saved, without the roads. It is for looking, not for solving.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn as_planned(scenario: &Scenario, plan: &Plan) -> Result<Self, Diagnostics> {
        let (common, rests) = (Calendar::of(scenario), scenario.rules.rest_at_depot);
        let mut legs: HashMap<(&str, &str), f64> = HashMap::new();
        let mut visited = HashSet::new();
        for route in &plan.routes {
            let depot = route.depot.as_ref().map_or("", |depot| depot.as_str());
            let shifts = Calendar::listed_in(route).unwrap_or_else(|| common.clone());
            let calendar = if rests { Calendar::default() } else { shifts };
            let commutes = route.commutes.iter().map(|commute| {
                let left_open = route.visits.iter().rfind(|visit| visit.depart < commute.depart);
                let to =
                    left_open.filter(|_| !commute.to_depot).map_or(depot, |it| it.spot.as_str());
                (to, commute.depart, commute.arrive, commute.arrive)
            });
            let visits =
                route.visits.iter().map(|v| (v.spot.as_str(), v.depart, v.arrive, v.finish));
            let trips =
                route.other_trips.iter().map(|t| (t.to.as_str(), t.depart, t.arrive, t.finish));
            let mut out: Vec<_> = trips.chain(commutes).chain(visits).collect();
            out.sort_by(|a, b| a.1.total_cmp(&b.1));
            visited.extend(out.iter().map(|stop| stop.0));
            let free = out.iter().map(|stop| stop.3).reduce(f64::max).filter(|_| rests);
            let home = out
                .last()
                .zip(route.home)
                .map(|(last, home)| (depot, free.unwrap_or(last.3), home, home));
            if rests {
                // Only the ways home that are driven decide anything, but each spot needs one.
                route
                    .visits
                    .iter()
                    .for_each(|it| _ = legs.entry((it.spot.as_str(), depot)).or_insert(0.0));
            }
            let mut here = depot;
            for (to, depart, arrive, _) in out.into_iter().chain(home) {
                let minutes = calendar.span(depart, arrive);
                legs.insert((std::mem::replace(&mut here, to), to), minutes);
            }
        }

        let unplanned: Vec<bool> =
            scenario.spots.iter().map(|spot| !visited.contains(spot.id.as_str())).collect();
        let mut scenario = scenario.without(&unplanned).into_owned().for_plan(plan);
        scenario.teams.iter_mut().for_each(|team| team.locked = None);
        // The legs already hold the waits at blockages.
        let repaired: HashSet<_> =
            plan.routes.iter().flat_map(|r| &r.visits).map(|v| &v.spot).collect();
        for spot in &mut scenario.spots {
            (spot.blocks_road, spot.on_hold) = (false, !repaired.contains(&spot.id));
        }
        let ids: Vec<&str> = scenario.places().map(|(id, _)| id).collect();
        let leg = |from: usize, to: usize| legs.get(&(ids[from], ids[to])).copied();
        let travel =
            TravelTimes::from_fn(ids.len(), |from, to| leg(from, to).unwrap_or(f64::INFINITY));
        Self::with_travel(Arc::new(scenario), Arc::new(travel))
    }
}
