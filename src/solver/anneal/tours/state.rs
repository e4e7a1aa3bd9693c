//! Routes that do not depend on each other, where only each one's total length counts.
//!
//! They are kept twice: as rings of links, which a ruin edits, and as rows with running sums, from
//! which any stretch is measured at once. Node `spots + team` is the team's depot.

use crate::evaluate::Segment;
use crate::evaluate::incremental::TeamSet;
use crate::model::Minutes;
use crate::problem::Route;
use crate::solver::anneal::cost::CostEvaluator;
use crate::solver::anneal::neighbourhood::Neighbourhood;
use crate::solver::anneal::subproblem::Subproblem;

pub const OUT: usize = usize::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub previous: usize,
    pub next: usize,
    /// `OUT` while the spot is in no route.
    pub team: usize,
    /// The drive to `next`.
    pub leg: Minutes,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Stop {
    pub spot: usize,
    /// Driving from the route's first spot to here, and from here back to it.
    pub forward: Minutes,
    pub backward: Minutes,
    pub work_before: Minutes,
}

pub struct State<'a> {
    pub neighbourhood: &'a Neighbourhood<'a>,
    pub subproblem: Subproblem,
    pub costs: CostEvaluator,
    pub spots: usize,
    pub links: Vec<Link>,
    pub loads: Vec<Segment>,
    pub rows: Vec<Vec<Stop>>,
    /// Each spot's place in its row.
    pub position: Vec<usize>,
    /// Each team's cost as of its last `refresh`.
    pub team_costs: Vec<f64>,
    pub evaluations: u64,
    unsaved: TeamSet,
}

impl<'a> State<'a> {
    pub fn new(neighbourhood: &'a Neighbourhood<'a>) -> Self {
        let (spots, teams) = (neighbourhood.problem.spots.len(), neighbourhood.problem.teams.len());
        Self {
            neighbourhood,
            subproblem: Subproblem::whole(neighbourhood),
            costs: CostEvaluator::for_teams(teams),
            spots,
            links: vec![Link::default(); spots + teams],
            loads: vec![Segment::default(); teams],
            rows: vec![Vec::new(); teams],
            position: vec![0; spots],
            team_costs: vec![0.0; teams],
            evaluations: 0,
            unsaved: TeamSet::new(teams),
        }
    }

    pub fn teams(&self) -> usize {
        self.rows.len()
    }

    /// The drive between two nodes. A team that may choose starts from the nearest depot.
    #[inline(always)]
    pub fn leg(&self, from: usize, to: usize) -> Minutes {
        if from < self.spots && to < self.spots {
            self.neighbourhood.drives.between(from, to)
        } else {
            self.depot_leg(from, to)
        }
    }

    #[inline]
    fn depot_leg(&self, from: usize, to: usize) -> Minutes {
        let problem = self.neighbourhood.problem;
        if to < self.spots {
            self.neighbourhood
                .drives
                .between(problem.depot_place(self.depot(from - self.spots, to)), to)
        } else if from < self.spots && problem.returns() {
            self.neighbourhood
                .drives
                .between(from, problem.depot_place(self.depot(to - self.spots, from)))
        } else {
            0.0
        }
    }

    #[inline]
    fn depot(&self, team: usize, first: usize) -> usize {
        match self.neighbourhood.problem.teams[team].depots[..] {
            [own] => own,
            _ => self.neighbourhood.nearest_depot[first],
        }
    }

    /// 0 for an unused team.
    #[inline]
    pub fn end(&self, team: usize, load: &Segment) -> Minutes {
        let crew = &self.neighbourhood.problem.teams[team];
        if load.visits == 0 { 0.0 } else { crew.available_from_worked + load.duration(crew.rate) }
    }

    #[inline]
    pub fn cost_of(&self, team: usize, load: &Segment) -> f64 {
        if load.visits == 0 {
            return 0.0;
        }
        let crew = &self.neighbourhood.problem.teams[team];
        let busy = load.duration(crew.rate);
        self.costs.of_team(team, busy, crew.available_from_worked + busy)
            + self.costs.travel * load.driving
    }

    pub fn set_route(&mut self, team: usize, spots: impl Iterator<Item = usize>) {
        let head = self.spots + team;
        let mut previous = head;
        for node in spots.chain([head]) {
            (self.links[previous].next, self.links[previous].leg) =
                (node, self.leg(previous, node));
            (self.links[node].previous, self.links[node].team) = (previous, team);
            previous = node;
        }
        self.refresh(team);
    }

    /// Rebuilds a team's row, load and cost from its links.
    pub fn refresh(&mut self, team: usize) {
        let (problem, head) = (self.neighbourhood.problem, self.spots + team);
        let (row, is_symmetric) = (&mut self.rows[team], problem.travel.is_metric());
        row.clear();
        let mut stop = Stop { spot: self.links[head].next, ..Stop::default() };
        while stop.spot != head {
            self.position[stop.spot] = row.len();
            row.push(stop);
            let Link { next, leg, .. } = self.links[stop.spot];
            stop.forward += leg;
            stop.backward += if is_symmetric || next == head {
                leg
            } else {
                self.neighbourhood.drives.between(next, stop.spot)
            };
            stop.work_before += problem.spots[stop.spot].work;
            stop.spot = next;
        }
        let load = Segment {
            driving: self.links[head].leg + stop.forward,
            work: stop.work_before,
            visits: row.len(),
            latency: (),
        };
        // The depot closes the row, so that the work up to any position can be read off.
        row.push(stop);
        (self.loads[team], self.team_costs[team]) = (load, self.cost_of(team, &load));
        self.unsaved.insert(team);
    }

    pub fn spots_of(&self, team: usize) -> impl Iterator<Item = usize> {
        self.rows[team][..self.loads[team].visits].iter().map(|stop| stop.spot)
    }

    /// Writes the routes that changed since the last call.
    pub fn save(&mut self, routes: &mut [Route]) {
        self.unsaved.members().iter().for_each(|&team| self.write_route(team, &mut routes[team]));
        self.unsaved.clear();
    }

    pub fn write_route(&self, team: usize, route: &mut Route) {
        route.spots.clear();
        route.spots.extend(self.spots_of(team));
        route.depot = self.depot(team, route.spots.first().copied().unwrap_or(0));
    }
}
