//! Routes that do not depend on each other, with González and Rivera's summaries (§4.2), by which
//! a changed route is costed in constant time. Pancholi's moves are costed the same way.

use std::ops::Range;

use super::{NO_WAY, Run};
use crate::evaluate::{Latency, Segment};
use crate::model::{Minutes, Score};
use crate::problem::{Problem, Route};
use crate::rules::{Restoration, Time, restored_90};

/// Places visited one after another, timed from the arrival at the first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stretch {
    first: usize,
    last: usize,
    sums: Segment<Latency>,
}

/// What one route adds to the scores.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cost {
    pub end: Minutes,
    pub wait: f64,
    pub driving: Minutes,
}

#[derive(Clone)]
pub struct Tour<'a> {
    problem: &'a Problem,
    /// A lone spot's minutes are its work times this.
    pace: f64,
    route: Route,
    /// From the depot through the first 0, 1, 2, … spots.
    heads: Vec<Stretch>,
    cost: Cost,
}

impl<'a> Tour<'a> {
    pub fn new(problem: &'a Problem, team: usize, route: Route) -> Self {
        let (crew, depot) = (&problem.teams[team], problem.depot_place(route.depot));
        // A late start counts as work at the depot.
        let sums = Segment { work: crew.available_from_worked, ..Segment::default() };
        let heads = vec![Stretch { first: depot, last: depot, sums }];
        let mut tour = Self { problem, pace: 1.0 / crew.rate, route, heads, cost: Cost::default() };
        tour.edit(|_| {});
        tour
    }

    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Vec<usize>) -> T) -> T {
        let result = change(&mut self.route.spots);
        self.heads.truncate(1);
        for (stop, &spot) in self.route.spots.iter().enumerate() {
            self.heads.push(self.join(self.heads[stop], self.visit(spot)));
        }
        self.cost = self.ended(self.heads[self.len()], self.len());
        result
    }

    #[inline]
    pub fn spots(&self) -> &[usize] {
        &self.route.spots
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.route.spots.len()
    }

    #[inline]
    pub fn cost(&self) -> Cost {
        self.cost
    }

    #[inline]
    pub fn depot_place(&self) -> usize {
        self.heads[0].first
    }

    #[inline]
    pub fn drive(&self, from: usize, to: usize) -> Minutes {
        let minutes = self.problem.travel.direct(from, to);
        if minutes < NO_WAY { minutes } else { NO_WAY }
    }

    #[inline]
    pub fn work(&self, spot: usize) -> Minutes {
        self.problem.spots[spot].work * self.pace
    }

    #[inline]
    pub fn customers(&self, spot: usize) -> f64 {
        self.problem.spots[spot].customers
    }

    #[inline]
    pub fn visit(&self, spot: usize) -> Stretch {
        Stretch {
            first: spot,
            last: spot,
            sums: Segment::visit(self.work(spot), self.customers(spot)),
        }
    }

    /// From the depot up to, but without, this stop.
    #[inline]
    pub fn head(&self, stop: usize) -> Stretch {
        self.heads[stop]
    }

    /// Equations (11) to (13).
    #[inline(always)]
    pub fn join(&self, one: Stretch, other: Stretch) -> Stretch {
        let sums = one.sums.merge(self.drive(one.last, other.first), other.sums);
        Stretch { first: one.first, last: other.last, sums }
    }

    /// `stretch`, and then these stops, by equations (11) to (13) solved for their second part.
    #[inline(always)]
    pub fn along(&self, stretch: Stretch, stops: Range<usize>) -> Stretch {
        if stops.is_empty() {
            return stretch;
        }
        let [before, first, whole] =
            [&self.heads[stops.start], &self.heads[stops.start + 1], &self.heads[stops.end]];
        let sums = whole.sums.after(before.sums, first.sums.driving);
        self.join(stretch, Stretch { first: first.last, last: whole.last, sums })
    }

    /// The cost of a route that begins with `head` and ends as this one does from `stop` on.
    #[inline(always)]
    pub fn ended(&self, head: Stretch, stop: usize) -> Cost {
        let whole = self.along(head, stop..self.len());
        if whole.last == whole.first {
            return Cost::default();
        }
        let home = if self.problem.returns() { self.drive(whole.last, whole.first) } else { 0.0 };
        let sums = whole.sums;
        Cost {
            end: sums.duration(1.0) + home,
            wait: sums.latency.wait,
            driving: sums.driving + home,
        }
    }

    /// The cost with `spot` in place of these stops.
    #[inline(always)]
    pub fn with(&self, spot: usize, stops: Range<usize>) -> Cost {
        self.ended(self.join(self.head(stops.start), self.visit(spot)), stops.end)
    }

    /// When the customers of these spots would be back, were they this team's route.
    pub fn restorations(
        &self,
        spots: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = Restoration> {
        spots.scan(self.head(0), |head, spot| {
            *head = self.join(*head, self.visit(spot));
            Some(self.restoration(head))
        })
    }

    /// As `restorations`, for the route as it is.
    pub fn own_restorations(&self) -> impl Iterator<Item = Restoration> {
        self.heads[1..].iter().map(|head| self.restoration(head))
    }

    /// Of the last spot. Without breaks, working minutes are clock times.
    fn restoration(&self, head: &Stretch) -> Restoration {
        Restoration { back: Time(head.sums.duration(1.0)), customers: self.customers(head.last) }
    }
}

/// A whole plan.
#[derive(Clone)]
pub struct Tours<'a> {
    pub problem: &'a Problem,
    tours: Vec<Tour<'a>>,
    /// The three latest ends with their teams: a move changes two routes at most.
    latest: [(Minutes, usize); 3],
    wait: f64,
    driving: Minutes,
}

impl<'a> std::ops::Deref for Tours<'a> {
    type Target = [Tour<'a>];

    fn deref(&self) -> &Self::Target {
        &self.tours
    }
}

impl<'a> Tours<'a> {
    pub fn new(problem: &'a Problem, routes: Vec<Route>) -> Self {
        let tours = routes.into_iter().enumerate();
        let tours = tours.map(|(team, route)| Tour::new(problem, team, route)).collect();
        let mut plan = Self { problem, tours, latest: [(0.0, 0); 3], wait: 0.0, driving: 0.0 };
        plan.edit(|_| {});
        plan
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut [Tour<'a>])) {
        change(&mut self.tours);
        (self.latest, self.wait, self.driving) = ([(0.0, 0); 3], 0.0, 0.0);
        for (team, tour) in self.tours.iter().enumerate() {
            self.wait += tour.cost.wait;
            self.driving += tour.cost.driving;
            if let Some(rank) = self.latest.iter().position(|&(end, _)| end < tour.cost.end) {
                self.latest[rank..].rotate_right(1);
                self.latest[rank] = (tour.cost.end, team);
            }
        }
    }

    /// The team that ends last.
    pub fn last_team(&self) -> usize {
        self.latest[0].1
    }

    /// `restored_90` is worked out only if the objective counts it.
    pub fn score(&self) -> Score {
        let mut score = self.score_with([], 0.0);
        if self.problem.scenario.objective.restored_90 > 0.0 {
            let mut all: Vec<_> = self.iter().flat_map(Tour::own_restorations).collect();
            score = self.score_with([], restored_90(&mut all).0);
        }
        score
    }

    /// The score if one or two teams had other costs.
    #[inline(always)]
    pub fn score_with<const N: usize>(
        &self,
        changes: [(usize, Cost); N],
        restored_90: Minutes,
    ) -> Score {
        let is_kept = |&&(_, team): &&(Minutes, usize)| changes.iter().all(|c| c.0 != team);
        let mut finish = self.latest.iter().find(is_kept).map_or(0.0, |&(end, _)| end);
        let (mut customer_wait, mut travel) = (self.wait, self.driving);
        for (team, cost) in changes {
            finish = if cost.end > finish { cost.end } else { finish };
            customer_wait += cost.wait - self.tours[team].cost.wait;
            travel += cost.driving - self.tours[team].cost.driving;
        }
        let mut score = Score { finish, customer_wait, restored_90, travel, ..Score::default() }
            .weighted(&self.problem.scenario.objective);
        // The objective alone may not feel a missing way.
        if travel >= NO_WAY / 2.0 {
            score.objective += travel;
        }
        score
    }

    /// Hands the plan in, and returns its score.
    pub fn offer(&self, run: &mut Run) -> Score {
        let score = self.score();
        run.offer(&score, || self.iter().map(|tour| tour.route.clone()).collect());
        score
    }

    /// Hands in a method's first routes, and replaces them if the search is left without a plan.
    pub fn offer_as_start(&mut self, run: &mut Run) {
        self.offer(run);
        if let Some(routes) = run.rescue(self.problem) {
            let rescued = Self::new(self.problem, routes);
            rescued.offer(run);
            if run.has_plan() {
                *self = rescued;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::published::tests::problem;

    /// The sequences A = (1, 2, 3) and B = (4, 5) of §4.2, with numbers.
    #[test]
    fn the_papers_two_sequences_join_and_part_again() {
        let problem = problem(
            r#"travel: straight_line(speed_kmh: 60), teams: [(id: "T")], spots: [
            (id: "1", at: (x: 1, y: 0), work: 0, customers: 2),
            (id: "2", at: (x: 3, y: 0), work: 0, customers: 3),
            (id: "3", at: (x: 7, y: 0), work: 0, customers: 5),
            (id: "4", at: (x: 15, y: 0), work: 0, customers: 7),
            (id: "5", at: (x: 31, y: 0), work: 0, customers: 11)]"#,
        );
        let tour = Tour::new(&problem, 0, Route { depot: 0, spots: (0..5).collect() });
        let (a, b) = (tour.along(tour.visit(0), 1..3), tour.along(tour.visit(3), 4..5));
        let summary =
            |Stretch { sums, .. }| [sums.latency.customers, sums.duration(1.0), sums.latency.wait];
        assert_eq!(summary(a), [10.0, 6.0, 2.0 * (3.0 + 5.0) + 4.0 * 5.0]);
        assert_eq!(summary(b), [18.0, 16.0, 16.0 * 11.0]);
        assert_eq!(summary(tour.join(a, b)), [28.0, 30.0, 36.0 + 18.0 * (6.0 + 8.0) + 176.0]);
        assert_eq!(tour.along(a, 3..5), tour.join(a, b));
    }
}
