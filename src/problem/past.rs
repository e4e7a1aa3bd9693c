//! What has happened in an operation, and how it maps to the work that is left.

use super::{Problem, Rest, Route, TimedRoute, TimedVisit};
use crate::model::Minutes;

#[derive(Debug)]
pub struct Past {
    pub now: Minutes,
    /// The same teams and depots, but only the spots that are still to be finished.
    pub remaining: Problem,
    /// The orders that the teams have, in the numbers of `remaining`. They may lack spots.
    pub followed: Vec<Route>,
    /// For each remaining spot, its number in the whole problem; in rising order.
    pub spots: Vec<usize>,
    pub teams: Vec<TeamStatus>,
}

impl Past {
    /// Whether a spot of the whole problem is among the remaining ones.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn is_open(&self, spot: usize) -> bool {
        self.spots.binary_search(&spot).is_ok()
    }

    /// Routes of the whole problem as routes of the remaining one.
    pub fn rest_of(&self, routes: &[Route]) -> Vec<Route> {
        let rest = |(route, team): (&Route, &TeamStatus)| Route {
            depot: if team.is_out() { team.done.depot } else { route.depot },
            spots: route
                .spots
                .iter()
                .filter_map(|spot| self.spots.binary_search(spot).ok())
                .collect(),
        };
        routes.iter().zip(&self.teams).map(rest).collect()
    }
}

impl Problem {
    pub fn now(&self) -> Option<Minutes> {
        self.past.as_ref().map(|past| past.now)
    }

    /// In an operation, the orders that the teams have, as far as the news leaves them standing.
    /// Their schedule is the forecast if nothing is re-planned.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn followed_routes(&self) -> Option<Vec<Route>> {
        let past = self.past.as_ref()?;
        let whole = |(route, team): (&Route, &TeamStatus)| {
            let finished = team.done.visits.iter().map(|visit| visit.spot);
            let rest = route.spots.iter().map(|&spot| past.spots[spot]);
            Route { depot: route.depot, spots: finished.chain(rest).collect() }
        };
        Some(past.followed.iter().zip(&past.teams).map(whole).collect())
    }
}

/// In the numbers of the whole problem, and on the clock.
#[derive(Clone, Debug, Default)]
pub struct TeamStatus {
    /// The finished visits and the other trips. A drive home is among the trips.
    pub done: TimedRoute,
    pub begun: Option<Begun>,
    /// The spots that it was to visit after that.
    pub ahead: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Begun {
    /// Its start counts only if it `has_started`, and its finish never.
    pub visit: TimedVisit,
    pub has_started: bool,
    /// The drive is timed afresh, because it counted on a road that is not open.
    pub is_retimed: bool,
}

impl Begun {
    /// The rests that it is back from. Only what follows them is timed again.
    pub fn past_rests(&self, now: Minutes) -> &[Rest] {
        let is_over = |rest: &Rest| rest.back.as_ref().is_some_and(|back| back.arrive <= now);
        &self.visit.rests[..self.visit.rests.iter().take_while(|rest| is_over(rest)).count()]
    }

    /// When it last started work there.
    pub fn resumed(&self, now: Minutes) -> Minutes {
        let back = self.past_rests(now).last().and_then(|rest| rest.back.as_ref());
        back.map_or(self.visit.start, |leg| leg.arrive)
    }
}

impl TeamStatus {
    /// Whether it has ever left its depot.
    pub fn is_out(&self) -> bool {
        self.begun.is_some() || !self.done.visits.is_empty() || !self.done.trips.is_empty()
    }
}
