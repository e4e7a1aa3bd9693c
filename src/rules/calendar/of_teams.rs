//! Each team's shifts: its daily hours on the local clock, less its time off.

use std::collections::HashMap;

use super::{Calendar, Shift};
use crate::model::{
    Clock, Minutes, PlannedRoute, PlannedShift, Scenario, Team, TimeOff, Visit, WorkingHours,
};
use crate::rules::{TOLERANCE, Time};

/// Shifts follow the time zone this far ahead, and after that repeat every 24 hours.
const DAYS_KNOWN: usize = 1500;

/// A route lists no more. Later ones follow from its hours.
const MOST_LISTED: usize = 400;

/// When a shift opens and closes.
type Span = (Minutes, Minutes);

impl Calendar {
    /// The scenario's common hours. Work never pauses if they are missing or faulty.
    pub fn of(scenario: &Scenario) -> Self {
        Self::daily_in(scenario, scenario.rules.working_hours.as_ref())
    }

    /// A team's daily hours, with neither time off nor a past.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn daily_of(scenario: &Scenario, team: &Team) -> Self {
        Self::daily_in(scenario, scenario.hours_of(team))
    }

    /// One for each team. In an operation, new hours count from now on.
    pub fn of_teams(scenario: &Scenario) -> Vec<Self> {
        let own = |(team, calendar): (&Team, Self)| calendar.without(&team.time_off);
        scenario.teams.iter().zip(Self::before_time_off(scenario)).map(own).collect()
    }

    /// For each team, the shifts that the followed plan counted on up to now, then its hours.
    pub fn before_time_off(scenario: &Scenario) -> Vec<Self> {
        let (common, mut known) = (Self::of(scenario), HashMap::new());
        known.insert(scenario.rules.working_hours.as_ref(), common.clone());
        let operation = scenario.operation.as_ref();
        let routes = operation.iter().flat_map(|operation| &operation.followed.routes);
        let routes: HashMap<_, _> = routes.map(|route| (&route.team, route)).collect();
        let of_team = |team| {
            let hours = scenario.hours_of(team);
            let daily = known.entry(hours).or_insert_with(|| Self::daily_in(scenario, hours));
            match (operation, routes.get(&team.id)) {
                (Some(operation), Some(route)) => daily.following(route, &common, operation.now),
                _ => daily.clone(),
            }
        };
        scenario.teams.iter().map(of_team).collect()
    }

    /// For a route: up to the first shift that closes after `end`, so that every break is known.
    pub fn listed_until(&self, end: Minutes) -> Vec<PlannedShift> {
        let last = self.shift_after(Time(end - TOLERANCE));
        let used = self.shifts_after(Time::START).take_while(|shift| shift.opens <= last.opens);
        let planned = |Shift { opens, closes }| PlannedShift {
            from: opens.0,
            to: closes.is_finite().then_some(closes.0),
        };
        used.take(MOST_LISTED).map(planned).collect()
    }

    /// The shifts that a route lists, if it lists any.
    pub fn listed_in(route: &PlannedRoute) -> Option<Self> {
        let listed = route.shifts.iter().map(|it| (it.from, it.to.unwrap_or(f64::INFINITY)));
        (!route.shifts.is_empty()).then(|| Self::of_spans(listed.collect()))
    }

    fn daily_in(scenario: &Scenario, hours: Option<&WorkingHours>) -> Self {
        hours.and_then(|hours| daily_spans(scenario, hours)).map(Self::of_spans).unwrap_or_default()
    }

    /// The shifts of the route up to `now`, and these from then on. A route that lists none was
    /// planned with these if it fits them, and else with the `common` ones.
    fn following(&self, route: &PlannedRoute, common: &Self, now: Minutes) -> Self {
        let fits = |visit: &Visit| {
            let idle = self.next_working(Time(visit.start)).0 - visit.start;
            idle <= TOLERANCE || visit.start == visit.finish
        };
        let listed = Self::listed_in(route);
        if listed.is_none() && (self == common || route.visits.iter().all(fits)) {
            return self.clone();
        }
        let planned = listed.as_ref().unwrap_or(common).spans();
        let change = planned.last().map_or(now, |&(_, closes)| closes.min(now));
        let mut spans: Vec<Span> = planned.into_iter().filter(|span| span.0 < change).collect();
        let mut under_way = spans.pop_if(|span| span.1 > change).map(|span| span.0);
        for (opens, closes) in self.spans().into_iter().filter(|span| span.1 > change) {
            match under_way.take() {
                Some(opened) if opens < change => spans.push((opened, closes)),
                Some(opened) => spans.extend([(opened, change), (opens, closes)]),
                None => spans.push((opens.max(change), closes)),
            }
        }
        Some(Self::of_spans(spans)).filter(|joined| joined != self).unwrap_or_else(|| self.clone())
    }

    pub fn without(self, time_off: &[TimeOff]) -> Self {
        if time_off.is_empty() {
            return self;
        }
        let mut spans = self.spans();
        // The last shift stands for all that follow it.
        let last = spans.pop_if(|span| span.1.is_finite());
        for off in time_off.iter().filter(|off| off.from < off.to) {
            let parts = |(from, to): Span| [(from, to.min(off.from)), (from.max(off.to), to)];
            spans = spans.into_iter().flat_map(parts).filter(|span| span.0 < span.1).collect();
        }
        Self::of_spans(spans.into_iter().chain(last).collect())
    }
}

fn daily_spans(scenario: &Scenario, hours: &WorkingHours) -> Option<Vec<Span>> {
    let [from, to] = hours.times().ok()?;
    // Shifts of 24 hours have no breaks, but a team that rests at its depot is there between them.
    let clock = Clock::of(scenario).ok().filter(|_| from != to || scenario.rules.rest_at_depot)?;
    let mut day = clock.local(0.0)?.date().yesterday().ok()?;
    let mut spans = Vec::with_capacity(DAYS_KNOWN);
    while spans.len() < DAYS_KNOWN {
        let next_day = day.tomorrow().ok()?;
        let opens = clock.minutes_at(day.to_datetime(from))?.max(0.0);
        let closes = clock.minutes_at(if to <= from { next_day } else { day }.to_datetime(to))?;
        if closes > opens {
            spans.push((opens, closes));
        }
        day = next_day;
    }
    Some(spans)
}
