//! Rule 3 as rows: each leg is a flow through the blockages, which open as they are finished.

use std::collections::BTreeMap;

use super::formulation::{Formulation, Leg};
use super::network::{Fleet, Hop};
use super::place_name;
use super::program::{Linear, Variable, sum};
use crate::problem::Problem;

/// A place on the way of one leg.
#[derive(Default)]
struct Waypoint {
    /// When the team drives on from here.
    passed: Linear,
    coming: Vec<Variable>,
    going: Vec<Variable>,
}

impl Formulation<'_> {
    /// Returns the minutes that the leg's wheels turn.
    pub fn add_passages(&mut self, leg: &Leg, arrive: Variable) -> Linear {
        let problem = self.problem;
        let is_direct = |hop: &&Hop| !depends_on_blockages(problem, hop.from, hop.to);
        let direct = |hop: &Hop| hop.taken * problem.travel.direct(hop.from, hop.to);
        let mut driving = sum(leg.hops.iter().filter(is_direct).map(direct));
        if leg.hops.iter().all(|hop| is_direct(&hop)) {
            return driving;
        }
        let mut points = self.add_waypoints(leg);
        let places: Vec<usize> = points.keys().copied().collect();
        let targets: Vec<usize> =
            blocking(problem).filter(|&it| it != leg.to).chain([leg.to]).collect();
        for (from, to) in ways(problem, &places, &targets) {
            let [from_name, to_name] = [from, to].map(|place| place_name(problem, place));
            let taken = self.program.binary(format!("via_{}_{from_name}_{to_name}", leg.name));
            let minutes = problem.travel.direct(from, to);
            let reached = points.get(&to).map_or(arrive.into(), |point| point.passed.clone());
            self.program.at_least_if(
                "pass",
                taken,
                reached,
                points[&from].passed.clone() + minutes,
            );
            points.entry(from).and_modify(|point| point.going.push(taken));
            points.entry(to).and_modify(|point| point.coming.push(taken));
            driving = driving + taken * minutes;
        }
        for (place, Waypoint { coming, going, .. }) in points {
            self.program.equal("way", sum(going.clone()), sum(coming));
            if place < problem.spots.len() {
                self.keep_order(sum(going), (place, leg.to), problem.least_travel(place, leg.to));
            }
        }
        driving
    }

    fn add_waypoints(&mut self, leg: &Leg) -> BTreeMap<usize, Waypoint> {
        let (problem, mut points) = (self.problem, BTreeMap::new());
        for spot in blocking(problem).filter(|&spot| spot != leg.to) {
            let name = format!("passed_{}_{}", leg.name, place_name(problem, spot));
            let passed = self.program.real(name, self.windows.finish[spot], self.windows.horizon);
            self.program.at_least("open", passed, self.done[spot]);
            points.insert(spot, Waypoint { passed: passed.into(), ..Waypoint::default() });
        }
        for (from, hops) in leg.by_origin() {
            if depends_on_blockages(problem, from, leg.to) {
                let origin = || Waypoint { passed: self.departure(&hops), ..Waypoint::default() };
                points
                    .entry(from)
                    .or_insert_with(origin)
                    .coming
                    .extend(hops.iter().map(|it| it.taken));
            }
        }
        points
    }
}

fn depends_on_blockages(problem: &Problem, from: usize, to: usize) -> bool {
    problem.blockages.as_ref().is_some_and(|blockages| blockages.matter(&problem.travel, from, to))
}

fn blocking(problem: &Problem) -> impl Iterator<Item = usize> {
    problem.spots().filter(|&spot| problem.spots[spot].blocks_road)
}

fn ways(
    problem: &Problem,
    origins: &[usize],
    targets: &[usize],
) -> impl Iterator<Item = (usize, usize)> {
    let pairs = origins.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to)));
    pairs.filter(|&(from, to)| from != to && problem.travel.direct(from, to).is_finite())
}

/// About how many variables the flows take.
pub fn size(problem: &Problem, fleets: &[Fleet]) -> usize {
    if problem.blockages.is_none() {
        return 0;
    }
    let visits =
        problem.most_teams().into_iter().map(|most| if most > 1 { fleets.len() } else { 1 });
    let bases: usize = fleets.iter().map(|fleet| fleet.bases(problem).len()).sum();
    let ways_home = if problem.returns() { bases * problem.spots.len() } else { 0 };
    let places: Vec<usize> = (0..problem.travel.places()).collect();
    let in_each = ways(problem, &places, &blocking(problem).collect::<Vec<_>>()).count();
    (visits.sum::<usize>() + ways_home) * (in_each + places.len())
}
