//! Routes as linked visits, with a journal that can take back any edit.
//!
//! Nodes `0..teams` are the routes' heads, the next `teams` their tails, and the rest visits.
//! Sites carry the times: spots first, then the heads, the tails and the barriers.

use crate::model::Minutes;
use crate::problem::Route;
use crate::solver::auto::guide::Guide;
use crate::solver::auto::team_set::TeamSet;
use crate::solver::auto::terrain::Terrain;
use crate::solver::auto::territory::Territory;
use crate::travel::WayFinder;

pub const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub site: usize,
    /// `NONE` for the tail of a team that stays out.
    pub place: usize,
    pub team: usize,
    pub previous: usize,
    pub next: usize,
    /// The next visit to the same spot, or the next unused node.
    pub sibling: usize,
    /// The drive here.
    pub leg: Minutes,
    /// A bit for each blocking spot on that drive, by its number modulo 64.
    pub via: u64,
    /// In moves, how far the visit departs from an earlier plan.
    pub change: f32,
    /// The visit stays where it is, and nothing comes before it.
    pub is_fixed: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// In working minutes. At a tail, the team's end, or 0 if it is unused.
    pub finish: Minutes,
    pub clock: Minutes,
    /// When the arrows allow a start.
    pub ready: Minutes,
    /// When the first team starts.
    pub start: Minutes,
    /// When the road is taken to open. It stands still while the spot has vacancies.
    pub opens: Minutes,
    pub breach: Minutes,
    pub first_visit: usize,
    /// Teams that were taken off and not yet replaced. Stand-ins do their share from the first
    /// start on, so the spot still holds up its followers and filling a vacancy never gains.
    pub vacancies: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub busy: Minutes,
    pub overshoot: Minutes,
    pub travel: Minutes,
    pub wait: f64,
    pub lateness: f64,
    pub unrestored: Minutes,
    pub breach: Minutes,
    pub changes: f64,
}

/// A point in the journal to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    nodes: usize,
    sites: usize,
    totals: Totals,
    unused: usize,
}

pub struct State<'a> {
    pub terrain: &'a Terrain<'a>,
    pub territory: Territory,
    pub guide: Guide,
    pub spots: usize,
    pub teams: usize,
    pub nodes: Vec<Node>,
    pub sites: Vec<Site>,
    pub totals: Totals,
    pub evaluations: u64,
    /// Sites whose times are out of date, each with its old finish.
    pub(super) stale: Vec<(Minutes, usize)>,
    pub(super) is_stale: Vec<bool>,
    pub(super) finder: WayFinder,
    pub(super) teams_at_barrier: Vec<Vec<usize>>,
    unused: usize,
    old_nodes: Vec<(usize, Node)>,
    old_sites: Vec<(usize, Site)>,
    unsaved: TeamSet,
}

impl<'a> State<'a> {
    pub fn new(terrain: &'a Terrain<'a>) -> Self {
        let problem = terrain.problem;
        let (spots, teams) = (problem.spots.len(), problem.teams.len());
        let mut teams_at_barrier = vec![Vec::new(); problem.barriers.spots.len()];
        for (team, barrier) in problem.barriers.of_team.iter().enumerate() {
            barrier.iter().for_each(|&barrier| teams_at_barrier[barrier].push(team));
        }
        let sites = spots + 2 * teams + teams_at_barrier.len();
        Self {
            terrain,
            territory: Territory::whole(terrain),
            guide: Guide::for_teams(teams),
            spots,
            teams,
            nodes: Vec::new(),
            sites: vec![Site::default(); sites],
            totals: Totals::default(),
            evaluations: 0,
            stale: Vec::with_capacity(sites),
            is_stale: vec![false; sites],
            finder: WayFinder::new(problem.travel.places()),
            teams_at_barrier,
            unused: NONE,
            old_nodes: Vec::new(),
            old_sites: Vec::new(),
            unsaved: TeamSet::new(teams),
        }
    }

    /// Links the routes and marks every time as stale.
    pub(super) fn link(&mut self, routes: &[Route]) {
        let (problem, teams) = (self.terrain.problem, self.teams);
        let visits: usize = routes.iter().map(|route| route.spots.len()).sum();
        let helpers =
            self.terrain.most_teams.iter().sum::<usize>().min(4 * self.spots + 40 * teams);
        let nodes = 2 * teams + visits.max(helpers);
        self.nodes.clear();
        self.nodes.extend((1..=nodes).map(|sibling| Node { sibling, ..Node::default() }));
        self.nodes[nodes - 1].sibling = NONE;
        self.unused = 2 * teams;
        let never = f64::INFINITY;
        self.sites.fill(Site {
            finish: never,
            start: never,
            opens: never,
            first_visit: NONE,
            ..Site::default()
        });
        for (team, route) in routes.iter().enumerate() {
            let (tail, place) = (self.tail(team), problem.depot_place(route.depot));
            let home = if problem.returns() { place } else { NONE };
            let place = problem.start_place(team, route.depot);
            self.nodes[team] =
                Node { site: self.spots + team, place, team, next: tail, ..Node::default() };
            self.nodes[tail] = Node {
                site: self.spots + tail,
                place: home,
                team,
                previous: team,
                ..Node::default()
            };
            self.sites[self.spots + team].finish = problem.teams[team].available_from;
            self.connect(team, tail);
            for (index, &spot) in route.spots.iter().enumerate() {
                self.sites[spot].vacancies = 1;
                self.fill_vacancy(spot, self.nodes[tail].previous);
                let visit = self.nodes[tail].previous;
                self.nodes[visit].is_fixed = index < problem.teams[team].fixed.len();
            }
            self.unsaved.insert(team);
        }
    }

    #[inline]
    pub fn tail(&self, team: usize) -> usize {
        self.teams + team
    }

    #[inline]
    pub fn is_visit(&self, node: usize) -> bool {
        node >= 2 * self.teams
    }

    #[inline]
    pub fn end(&self, team: usize) -> Minutes {
        self.sites[self.spots + self.tail(team)].finish
    }

    #[inline]
    pub fn barrier_site(&self, barrier: usize) -> usize {
        self.spots + 2 * self.teams + barrier
    }

    /// When the team leaves this node.
    #[inline]
    pub fn finish_at(&self, node: usize) -> Minutes {
        self.sites[self.nodes[node].site].finish
    }

    #[inline]
    pub fn visits_to(&self, spot: usize) -> impl Iterator<Item = usize> {
        let some = |node: usize| (node != NONE).then_some(node);
        std::iter::successors(some(self.sites[spot].first_visit), move |&node| {
            some(self.nodes[node].sibling)
        })
    }

    pub fn route(&self, team: usize) -> impl Iterator<Item = usize> {
        let after = |node: usize| Some(self.nodes[node].next).filter(|&next| self.is_visit(next));
        std::iter::successors(after(team), move |&node| after(node))
    }

    /// Whether the team that the spot is pinned to, if any, is there.
    #[inline]
    pub fn keeps_pin(&self, spot: usize) -> bool {
        let pinned = self.terrain.problem.spots[spot].pinned;
        pinned.is_none_or(|team| self.visits_to(spot).any(|visit| self.nodes[visit].team == team))
    }

    /// Whether the team is ours to send, may work there and is not there already.
    #[inline]
    pub fn may_visit(&self, team: usize, spot: usize) -> bool {
        let problem = self.terrain.problem;
        self.territory.has_team(team)
            && problem.has_skill(team, spot)
            && !problem.teams[team].is_closed
            && (problem.spots[spot].pinned == Some(team) || self.keeps_pin(spot))
            && self.visits_to(spot).all(|visit| self.nodes[visit].team != team)
    }

    #[inline]
    pub fn chooses_depot(&self, team: usize) -> bool {
        self.terrain.problem.teams[team].depots.len() > 1
    }

    pub fn has_unused_node(&self) -> bool {
        self.unused != NONE
    }

    #[inline]
    pub fn cost(&self) -> f64 {
        let (guide, totals) = (&self.guide, &self.totals);
        (guide.busy * totals.busy + guide.overshoot * totals.overshoot)
            + (guide.travel * totals.travel + guide.wait * totals.wait)
            + (guide.lateness * totals.lateness + guide.unrestored * totals.unrestored)
            + (guide.breach * totals.breach + guide.change * totals.changes)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.old_nodes.len(),
            sites: self.old_sites.len(),
            totals: self.totals,
            unused: self.unused,
        }
    }

    pub fn go_back(&mut self, mark: &Mark) {
        self.stale.drain(..).for_each(|(_, site)| self.is_stale[site] = false);
        self.old_nodes.drain(mark.nodes..).rev().for_each(|(index, node)| self.nodes[index] = node);
        self.old_sites.drain(mark.sites..).rev().for_each(|(index, site)| self.sites[index] = site);
        (self.totals, self.unused) = (mark.totals, mark.unused);
    }

    /// Keeps the edits for good.
    pub fn commit(&mut self) {
        for (_, node) in self.old_nodes.drain(..) {
            self.unsaved.insert(node.team);
        }
        self.old_sites.clear();
    }

    /// Writes the routes that changed since the last call.
    pub fn save(&mut self, routes: &mut [Route]) {
        self.unsaved.members().iter().for_each(|&team| self.write_route(team, &mut routes[team]));
        self.unsaved.clear();
    }

    pub fn write_route(&self, team: usize, route: &mut Route) {
        route.depot = match self.terrain.problem.teams[team].depots[..] {
            [own] => own,
            _ => self.nodes[team].place - self.spots,
        };
        route.spots.clear();
        route.spots.extend(self.route(team).map(|node| self.nodes[node].site));
    }

    #[inline]
    pub(super) fn edit_node(&mut self, node: usize) -> &mut Node {
        self.old_nodes.push((node, self.nodes[node]));
        &mut self.nodes[node]
    }

    #[inline]
    pub(super) fn edit_site(&mut self, site: usize) -> &mut Site {
        self.old_sites.push((site, self.sites[site]));
        &mut self.sites[site]
    }

    #[inline]
    pub fn mark_stale(&mut self, site: usize) {
        if !std::mem::replace(&mut self.is_stale[site], true) {
            self.stale.push((self.sites[site].finish, site));
        }
    }

    /// Sets a leg on a node that is in the journal already.
    #[inline]
    pub(super) fn set_leg(&mut self, node: usize, leg: Minutes) {
        let old = std::mem::replace(&mut self.nodes[node].leg, leg);
        self.totals.travel += leg - old;
        if leg + old >= self.terrain.drives.no_way {
            self.totals.breach += self.missing(leg) - self.missing(old);
        }
    }

    pub(super) fn missing(&self, leg: Minutes) -> Minutes {
        if leg >= self.terrain.drives.no_way { leg } else { 0.0 }
    }

    /// Makes `to` follow `from`.
    #[inline]
    pub fn connect(&mut self, from: usize, to: usize) {
        self.edit_node(from).next = to;
        self.edit_node(to).previous = from;
        let Node { place, site, .. } = self.nodes[to];
        let leg = if place == NONE {
            0.0
        } else {
            self.terrain.drives.between(self.nodes[from].place, place)
        };
        self.set_leg(to, leg);
        self.mark_stale(site);
        self.note_change(to);
    }

    /// In moves, what it counts as that the team goes from one site to the other.
    #[inline]
    pub fn change(&self, team: usize, from: usize, to: usize) -> f64 {
        let stability = self.terrain.problem.stability.as_ref().filter(|_| to < self.spots);
        stability.map_or(0.0, |stability| {
            stability.change(team, (from < self.spots).then_some(from), to)
        })
    }

    /// For a node that is in the journal already, and whose team or place in the route is new.
    #[inline]
    pub fn note_change(&mut self, node: usize) {
        if self.terrain.problem.stability.is_some() {
            let Node { team, previous, site, .. } = self.nodes[node];
            let change = self.change(team, self.nodes[previous].site, site) as f32;
            self.totals.changes += f64::from(change)
                - f64::from(std::mem::replace(&mut self.nodes[node].change, change));
        }
    }

    pub fn set_vacancies(&mut self, spot: usize, vacancies: usize) {
        self.edit_site(spot).vacancies = vacancies;
        self.mark_stale(spot);
    }

    /// Takes a team off a spot, and leaves a vacancy.
    pub fn vacate(&mut self, visit: usize) {
        let Node { site: spot, previous, next, sibling, .. } = self.nodes[visit];
        self.set_vacancies(spot, self.sites[spot].vacancies + 1);
        let elder = self.visits_to(spot).find(|&other| self.nodes[other].sibling == visit);
        match elder {
            Some(elder) => self.edit_node(elder).sibling = sibling,
            None => self.sites[spot].first_visit = sibling,
        }
        self.edit_node(visit).sibling = self.unused;
        self.unused = visit;
        self.set_leg(visit, 0.0);
        self.totals.changes -= f64::from(std::mem::take(&mut self.nodes[visit].change));
        self.connect(previous, next);
    }

    /// Sends the team of the node `after` to the spot next. Needs an unused node.
    pub fn fill_vacancy(&mut self, spot: usize, after: usize) {
        let (visit, Node { team, next, .. }) = (self.unused, self.nodes[after]);
        self.unused = self.nodes[visit].sibling;
        let site = self.edit_site(spot);
        site.vacancies -= 1;
        let sibling = std::mem::replace(&mut site.first_visit, visit);
        *self.edit_node(visit) = Node { site: spot, place: spot, team, sibling, ..Node::default() };
        self.connect(after, visit);
        self.connect(visit, next);
    }

    pub fn set_depot(&mut self, team: usize, depot: usize) {
        let (tail, place) = (self.tail(team), self.terrain.problem.depot_place(depot));
        self.edit_node(team).place = place;
        if self.terrain.problem.returns() {
            self.edit_node(tail).place = place;
            self.connect(self.nodes[tail].previous, tail);
        }
        self.connect(team, self.nodes[team].next);
    }

    /// Moves a team that may choose to the depot that suits its route. Returns whether it moved.
    #[inline]
    pub fn choose_depot(&mut self, team: usize) -> bool {
        let (first, last) = (self.nodes[team].next, self.nodes[self.tail(team)].previous);
        if !self.chooses_depot(team) || !self.is_visit(first) {
            return false;
        }
        let depot = self.terrain.best_depot(self.nodes[first].site, self.nodes[last].site);
        let moves = self.terrain.problem.depot_place(depot) != self.nodes[team].place;
        if moves {
            self.set_depot(team, depot);
        }
        moves
    }
}
