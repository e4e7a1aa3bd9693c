//! The followed plan as it really went: reported times stand, and other visits give way to them.
//!
//! A visit without a report keeps its planned times unless a report makes that impossible. Then
//! it is put off; it is never brought forward.

mod hours;
mod routes;

use std::collections::HashMap;

use hours::{Hours, Roster, shared_finish};

use crate::model::{
    Estimate, Minutes, Operation, PlannedRoute, Report, Scenario, Spot, SpotId, TeamId, Visit,
};
use crate::rules::Time;
use crate::travel::TravelTimes;

/// A visit that had this share of its time before the team's next reported one was finished early.
/// With less, the team skipped it.
const MOSTLY_DONE: f64 = 0.5;

/// One team at one spot.
struct Stay<'a> {
    route: usize,
    /// Its place in the planned route; past the end if the plan sent another team.
    order: usize,
    rate: f64,
    hours: Hours<'a>,
    planned: Visit,
    actual: Visit,
    /// The first time that a report places the team here.
    seen: Option<Minutes>,
    is_start_reported: bool,
    /// When it arrives, if it is reported to be late on the road.
    late: Option<Minutes>,
}

struct Actuals<'a> {
    scenario: &'a Scenario,
    operation: &'a Operation,
    roster: &'a Roster<'a>,
    routes: Vec<PlannedRoute>,
    stays: Vec<Stay<'a>>,
    /// The stays at each spot, the first to start first.
    crews: HashMap<SpotId, Vec<usize>>,
    /// For each route, its reported stays by when the team was seen.
    reported: Vec<Vec<usize>>,
}

pub fn as_it_went(
    scenario: &Scenario,
    operation: &Operation,
    travel: &TravelTimes,
) -> Vec<PlannedRoute> {
    let routes = operation.followed.routes.clone();
    let taken: HashMap<_, _> =
        operation.followed.reports.iter().map(|report| (&report.spot, report)).collect();
    let news =
        operation.reports.iter().map(|report| news_in(report, taken.get(&report.spot).copied()));
    let news: Vec<Report> = news.collect();
    let roster = &Roster::of(scenario, travel);
    let is_news = |it: &Report| it.has_times() || it.estimate.is_some() || it.arrive.is_some();
    if !news.iter().any(is_news) && !roster.has_news(operation.now) {
        return routes;
    }
    let (stays, crews, reported) = Default::default();
    let mut actuals = Actuals { scenario, operation, roster, routes, stays, crews, reported };
    actuals.list_stays();
    let spots: HashMap<_, _> = scenario.spots.iter().map(|spot| (&spot.id, spot)).collect();
    for (news, report) in news.iter().zip(&operation.reports) {
        actuals.take_report(news, report, spots[&report.spot]);
    }
    actuals.list_reported();
    for (news, report) in news.iter().zip(&operation.reports) {
        actuals.finish_begun(news, report);
    }

    let estimates: HashMap<_, _> =
        news.iter().filter_map(|news| Some((&news.spot, news.estimate?))).collect();
    let is_unreported = |crew: &&Vec<usize>| actuals.stays[crew[0]].seen.is_none();
    let mut others: Vec<Vec<usize>> =
        actuals.crews.values().filter(is_unreported).cloned().collect();
    let key = |crew: &[usize]| (actuals.stays[crew[0]].planned.finish.to_bits(), crew[0]);
    others.sort_by_key(|crew| key(crew));
    let mut free = vec![0.0; actuals.routes.len()];
    for crew in others {
        let id = actuals.stays[crew[0]].planned.spot.clone();
        let ready = spots.get(&id).map_or(0.0, |spot| actuals.delayed_by_arrows(spot));
        actuals.give_way(&crew, ready, estimates.get(&id).copied(), &mut free);
    }
    actuals.into_routes()
}

/// The part of a report that the followed plan has not `taken` in.
fn news_in(report: &Report, taken: Option<&Report>) -> Report {
    let Some(taken) = taken.filter(|taken| taken.team == report.team) else {
        return report.clone();
    };
    Report {
        spot: report.spot.clone(),
        team: None,
        arrive: report.arrive.filter(|_| report.arrive != taken.arrive),
        start: report.start.filter(|_| report.start != taken.start),
        finish: report.finish.filter(|_| report.finish != taken.finish),
        estimate: report
            .estimate
            .filter(|_| (report.estimate, report.finish) != (taken.estimate, taken.finish)),
    }
}

impl Stay<'_> {
    fn planned_drive(&self) -> Minutes {
        self.hours.as_planned().driven(self.planned.depart, self.planned.arrive)
    }

    fn planned_length(&self) -> Minutes {
        self.hours.as_planned().worked(self.planned.start, self.planned.finish)
    }

    /// When it sets off, arrives and starts, if it is free at `depart` and may start at `ready`.
    fn put_off(&self, depart: Minutes, ready: Minutes, now: Minutes) -> [Minutes; 3] {
        let (planned, drive) = (&self.planned, self.planned_drive());
        let has_left =
            depart == planned.depart && !self.hours.has_time_off(depart, planned.start.min(now));
        let arrive = if has_left { planned.arrive } else { self.hours.arrival(depart, drive) };
        let (arrive, allowed) = (arrive.max(self.late.unwrap_or(0.0)), planned.start.max(ready));
        let start = arrive.max(allowed);
        // Whether a team that is on its way still has time is for the re-plan to say.
        let stands = self.late.is_some() || has_left && (start == planned.start || start >= now);
        let in_shift = || self.hours.approach((depart, drive), allowed, self.planned_length());
        (!stands).then(in_shift).flatten().unwrap_or([depart, arrive, start])
    }
}

impl Actuals<'_> {
    fn rate_of(&self, team: &TeamId) -> f64 {
        self.scenario.teams.iter().find(|known| &known.id == team).map_or(1.0, |team| team.rate)
    }

    fn add_stay(&mut self, (route, order): (usize, usize), rate: f64, planned: Visit) {
        self.crews.entry(planned.spot.clone()).or_default().push(self.stays.len());
        let (actual, hours) = (planned.clone(), self.roster.at(&self.routes[route], &planned.spot));
        let (seen, is_start_reported, late) = Default::default();
        self.stays.push(Stay {
            route,
            order,
            rate,
            hours,
            planned,
            actual,
            seen,
            is_start_reported,
            late,
        });
    }

    fn list_stays(&mut self) {
        for (number, route) in self.operation.followed.routes.iter().enumerate() {
            let rate = self.rate_of(&route.team);
            for (order, visit) in route.visits.iter().enumerate() {
                self.add_stay((number, order), rate, visit.clone());
            }
        }
        let start = |&stay: &usize| self.stays[stay].planned.start;
        self.crews.values_mut().for_each(|crew| crew.sort_by(|a, b| start(a).total_cmp(&start(b))));
    }

    fn list_reported(&mut self) {
        let mut seen: Vec<_> = self
            .crews
            .values()
            .flatten()
            .filter_map(|&stay| Some((self.stays[stay].seen?, stay)))
            .collect();
        seen.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        self.reported = vec![Vec::new(); self.routes.len()];
        seen.into_iter().for_each(|(_, stay)| self.reported[self.stays[stay].route].push(stay));
    }

    /// Gives the spot to the reported team, unless the plan had that team there.
    fn hand_over(&mut self, team: &TeamId, spot: &Spot) {
        let route = self.routes.iter().position(|route| &route.team == team).unwrap_or_else(|| {
            self.routes.push(PlannedRoute { team: team.clone(), ..PlannedRoute::default() });
            self.routes.len() - 1
        });
        let crew = self.crews.get(&spot.id).map_or(&[][..], Vec::as_slice);
        if crew.iter().all(|&stay| self.stays[stay].route != route) {
            let (rate, now) = (self.rate_of(team), self.operation.now);
            let finish = self.roster.at(&self.routes[route], &spot.id).after(now, spot.work / rate);
            self.crews.remove(&spot.id);
            let visit =
                Visit { spot: spot.id.clone(), depart: now, arrive: now, start: now, finish };
            self.add_stay((route, usize::MAX), rate, visit);
        }
    }

    fn take_report(&mut self, news: &Report, report: &Report, spot: &Spot) {
        if let Some(team) = news.team.as_ref().filter(|_| news.has_times()) {
            self.hand_over(team, spot);
        }
        let Some(crew) = self.crews.get(&spot.id) else { return };
        let is_named = |&&stay: &&usize| {
            report
                .team
                .as_ref()
                .is_none_or(|team| team == &self.routes[self.stays[stay].route].team)
        };
        if let Some(&stay) = crew.iter().find(is_named) {
            self.stays[stay].late = news.arrive;
        }
        let Stay { order, hours, planned: Visit { start: first, finish: last, .. }, .. } =
            self.stays[crew[0]];
        // An older start may be that of a team which has since given the spot up.
        let reported_start = news.start.or(report.start.filter(|&start| start == first));
        let start = match (reported_start, report.finish) {
            (Some(start), _) => start,
            (None, Some(finish)) if finish < first || order == usize::MAX => {
                let worked =
                    hours.shifts.worked(Time(finish)) - hours.as_planned().worked(first, last);
                hours.shifts.start(worked.max(0.0)).0.min(finish)
            }
            (None, Some(_)) => first,
            (None, None) => return,
        };
        for (rank, &stay) in crew.iter().enumerate() {
            let stay = &mut self.stays[stay];
            stay.actual.start = if rank == 0 { start } else { stay.planned.start.max(start) };
            stay.actual.finish = report.finish.unwrap_or(last);
            stay.is_start_reported = reported_start.is_some() && rank == 0;
            stay.seen = Some(
                report.finish.filter(|_| !stay.is_start_reported).unwrap_or(stay.actual.start),
            );
        }
    }

    /// For a repair of which only the start is reported. It is over once its team is seen elsewhere.
    fn finish_begun(&mut self, news: &Report, report: &Report) {
        let is_begun =
            |crew: &&Vec<usize>| report.finish.is_none() && self.stays[crew[0]].seen.is_some();
        let Some(crew) = self.crews.get(&report.spot).filter(is_begun) else { return };
        let (first, mut finish) = (&self.stays[crew[0]], self.finish_of(crew, news.estimate));
        let sightings = self.reported[first.route].iter().filter_map(|&stay| self.stays[stay].seen);
        let is_since = |&seen: &Minutes| {
            seen > first.actual.start && report.estimate.is_none_or(|estimate| seen > estimate.at)
        };
        finish = sightings.filter(is_since).fold(finish, f64::min);
        crew.iter().for_each(|&stay| self.stays[stay].actual.finish = finish);
    }

    /// When the crew is through, given its actual starts.
    fn finish_of(&self, crew: &[usize], estimate: Option<Estimate>) -> Minutes {
        let stays = || crew.iter().map(|&stay| &self.stays[stay]);
        let planned = self.stays[crew[0]].planned.finish;
        let is_as_planned = |stay: &Stay| {
            stay.actual.start == stay.planned.start
                && !stay.hours.has_time_off(stay.planned.start, planned.min(self.operation.now))
        };
        let share =
            |stay: &Stay| stay.rate * stay.hours.as_planned().worked(stay.planned.start, planned);
        let (work, from) = match estimate {
            Some(Estimate { at, work_left }) => (work_left, at),
            None if stays().all(is_as_planned) => return planned,
            None => (stays().map(share).sum(), 0.0),
        };
        let start = |stay: &Stay| stay.actual.start.max(from);
        let teams = stays().map(|stay| (stay.hours, start(stay), stay.rate)).collect();
        shared_finish(work, teams).max(stays().map(start).fold(f64::INFINITY, f64::min))
    }

    /// When the arrows let work start, if the plan waited for them and they are now later; else 0.
    fn delayed_by_arrows(&self, spot: &Spot) -> Minutes {
        let first = |id: &SpotId| Some(&self.stays[self.crews.get(id)?[0]]);
        let Some(own) = first(&spot.id) else { return 0.0 };
        let was_awaited = |stay: &&Stay| stay.planned.finish <= own.planned.start;
        let feeds = || spot.after_any.iter().filter_map(first);
        let fed = feeds().map(|stay| stay.actual.finish).reduce(f64::min);
        let fed = fed.filter(|_| feeds().any(|stay| was_awaited(&stay)));
        let awaited = spot.after.iter().filter_map(first).filter(was_awaited);
        awaited.map(|stay| stay.actual.finish).chain(fed).fold(0.0, f64::max)
    }

    /// Times a repair without a report. `free` is when each team is through those before it.
    fn give_way(
        &mut self,
        crew: &[usize],
        ready: Minutes,
        estimate: Option<Estimate>,
        free: &mut [Minutes],
    ) {
        let mut cut_short = f64::INFINITY;
        for &index in crew {
            let (hours, stay) = (self.stays[index].hours, &self.stays[index]);
            let reported = || self.reported[stay.route].iter().map(|&other| &self.stays[other]);
            let earlier = reported().filter(|other| other.order < stay.order);
            let least = free[stay.route].max(stay.planned.depart);
            let mut depart = earlier.map(|other| other.actual.finish).fold(least, f64::max);
            let Visit { start, finish, .. } = stay.planned;
            let times_from = |depart| stay.put_off(depart, ready, self.operation.now);
            for (other, seen) in reported()
                .filter(|other| other.order > stay.order)
                .filter_map(|other| Some((other, other.seen?)))
            {
                let ([.., begins], length) = (times_from(depart), stay.planned_length());
                let is_left_open = estimate.is_some_and(|estimate| estimate.at >= seen);
                let ends = if begins == start { finish } else { hours.after(begins, length) };
                if depart >= other.actual.finish || (ends <= seen && !is_left_open) {
                    continue;
                }
                if estimate.is_none()
                    && begins < seen
                    && hours.worked(begins, seen) >= MOSTLY_DONE * length
                {
                    cut_short = cut_short.min(seen);
                    break;
                }
                depart = other.actual.finish;
            }
            let (times, actual) = (times_from(depart), &mut self.stays[index].actual);
            [actual.depart, actual.arrive, actual.start] = times;
        }
        let finish = self.finish_of(crew, estimate).min(cut_short);
        for &index in crew {
            let stay = &mut self.stays[index];
            (stay.actual.finish, free[stay.route]) = (finish, finish.max(free[stay.route]));
        }
    }
}
