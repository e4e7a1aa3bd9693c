//! Showing a saved plan while its road file is missing.

use std::collections::HashMap;
use std::sync::Arc;

use super::Problem;
use crate::model::{Faults, Plan, Scenario};
use crate::schedule::Calendar;
use crate::travel::TravelTimes;

impl Problem {
    /// A problem whose only ways are the legs of `plan`, each as long as the plan says.
    ///
    /// It times the plan as it was saved, without the roads. It is for looking, not for solving.
    pub fn as_planned(scenario: &Scenario, plan: &Plan) -> Result<Self, Faults> {
        let calendar = Calendar::of(scenario);
        let mut legs: HashMap<(&str, &str), f64> = HashMap::new();
        for route in &plan.routes {
            let depot = route.depot.as_ref().map_or("", |depot| depot.as_str());
            let out = route.visits.iter().map(|v| (v.spot.as_str(), v.depart, v.arrive));
            let home = route.visits.last().zip(route.home).map(|(v, home)| (depot, v.finish, home));
            let mut here = depot;
            for (to, depart, arrive) in out.chain(home) {
                let minutes = (calendar.worked(arrive) - calendar.worked(depart)).max(0.0);
                legs.insert((std::mem::replace(&mut here, to), to), minutes);
            }
        }
        let visited = |id: &str| plan.routes.iter().flat_map(|r| &r.visits).any(|v| v.spot.0 == id);
        let unplanned: Vec<bool> = scenario.spots.iter().map(|spot| !visited(&spot.id.0)).collect();
        let mut scenario = scenario.without(&unplanned).into_owned();
        // The legs already hold the waits at blockages.
        scenario
            .spots
            .iter_mut()
            .for_each(|spot| (spot.blocks_road, spot.on_hold) = (false, false));
        let ids: Vec<&str> = scenario.places().map(|(id, _)| id).collect();
        let leg = |from: usize, to: usize| legs.get(&(ids[from], ids[to])).copied();
        let travel =
            TravelTimes::from_fn(ids.len(), |from, to| leg(from, to).unwrap_or(f64::INFINITY));
        Self::with_travel(Arc::new(scenario), Arc::new(travel))
    }
}
