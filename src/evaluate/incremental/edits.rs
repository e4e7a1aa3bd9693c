//! Edits to the routes, and the journal that takes them back. They leave the times stale.

use super::{Costs, Incremental, Mark, NONE, Node, Site};
use crate::model::Minutes;
use crate::problem::Route;

impl<C: Costs> Incremental<'_, C> {
    /// Links the routes and marks every time as stale.
    pub(super) fn link(&mut self, routes: &[Route]) {
        let (problem, teams) = (self.problem, self.teams);
        let visits: usize = routes.iter().map(|route| route.spots.len()).sum();
        let nodes = 2 * teams + visits.max(self.capacity);
        self.nodes.clear();
        self.nodes.extend((1..=nodes).map(|sibling| Node { sibling, ..Node::default() }));
        self.nodes[nodes - 1].sibling = NONE;
        self.unused = 2 * teams;
        self.shifts.reset(problem, nodes);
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
            self.sites[self.spots + team].finish = problem.teams[team].available_from_worked;
            self.place_head(team, route.depot);
            self.connect(team, tail);
            for (index, &spot) in route.spots.iter().enumerate() {
                self.sites[spot].unassigned = 1;
                self.assign(spot, self.nodes[tail].previous);
                let visit = self.nodes[tail].previous;
                self.nodes[visit].is_fixed = index < problem.teams[team].fixed.len();
            }
            self.unsaved.insert(team);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.old_nodes.len(),
            sites: self.old_sites.len(),
            items: self.supply.journal.len(),
            whereabouts: self.shifts.journal.len(),
            totals: self.totals,
            unused: self.unused,
        }
    }

    pub fn roll_back(&mut self, mark: &Mark) {
        self.stale.drain(..).for_each(|(_, site)| self.is_stale[site] = false);
        self.old_nodes.drain(mark.nodes..).rev().for_each(|(index, node)| self.nodes[index] = node);
        self.old_sites.drain(mark.sites..).rev().for_each(|(index, site)| self.sites[index] = site);
        if self.supply.is_used() {
            self.roll_back_supply(mark.items);
        }
        if self.shifts.is_used() {
            self.shifts.roll_back(mark.whereabouts);
        }
        (self.totals, self.unused) = (mark.totals, mark.unused);
    }

    /// Keeps the edits for good.
    pub fn commit(&mut self) {
        for (_, node) in self.old_nodes.drain(..) {
            self.unsaved.insert(node.team);
        }
        self.old_sites.clear();
        self.supply.journal.clear();
        self.shifts.journal.clear();
    }

    #[inline]
    pub fn edit_node(&mut self, node: usize) -> &mut Node {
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
        if leg + old >= self.drives.no_way {
            self.totals.violation += self.missing(leg) - self.missing(old);
        }
    }

    pub(super) fn missing(&self, leg: Minutes) -> Minutes {
        if leg >= self.drives.no_way { leg } else { 0.0 }
    }

    /// Makes `to` follow `from`.
    #[inline]
    pub fn connect(&mut self, from: usize, to: usize) {
        self.edit_node(from).next = to;
        self.edit_node(to).previous = from;
        let Node { place, site, .. } = self.nodes[to];
        let leg =
            if place == NONE { 0.0 } else { self.drives.between(self.nodes[from].place, place) };
        self.set_leg(to, leg);
        self.mark_stale(site);
        self.note_change(to);
    }

    /// In moves, what it counts as that the team goes from one site to the other.
    #[inline]
    pub fn change(&self, team: usize, from: usize, to: usize) -> f64 {
        let stability = self.problem.stability.as_ref().filter(|_| to < self.spots);
        stability.map_or(0.0, |stability| {
            stability.change(team, (from < self.spots).then_some(from), to)
        })
    }

    /// For a node that is in the journal already, and whose team or place in the route is new.
    #[inline]
    pub fn note_change(&mut self, node: usize) {
        if self.problem.stability.is_some() {
            let Node { team, previous, site, .. } = self.nodes[node];
            let change = self.change(team, self.nodes[previous].site, site) as f32;
            self.totals.changes += f64::from(change)
                - f64::from(std::mem::replace(&mut self.nodes[node].change, change));
        }
    }

    pub fn add_unassigned(&mut self, spot: usize, by: isize) {
        self.edit_site(spot).unassigned = self.sites[spot].unassigned.saturating_add_signed(by);
        self.mark_stale(spot);
    }

    /// Takes a team off a spot, and leaves its visit unassigned.
    pub fn unassign(&mut self, visit: usize) {
        let Node { site: spot, previous, next, sibling, .. } = self.nodes[visit];
        self.add_unassigned(spot, 1);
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
    pub fn assign(&mut self, spot: usize, after: usize) {
        let (visit, Node { team, next, .. }) = (self.unused, self.nodes[after]);
        self.unused = self.nodes[visit].sibling;
        let site = self.edit_site(spot);
        site.unassigned -= 1;
        let sibling = std::mem::replace(&mut site.first_visit, visit);
        *self.edit_node(visit) = Node { site: spot, place: spot, team, sibling, ..Node::default() };
        self.place_visit(visit);
        self.connect(after, visit);
        self.connect(visit, next);
    }

    pub fn set_depot(&mut self, team: usize, depot: usize) {
        let (tail, place) = (self.tail(team), self.problem.depot_place(depot));
        self.edit_node(team).place = place;
        if self.shifts.is_used() {
            self.place_head(team, depot);
            self.mark_route_stale(team);
        }
        if self.problem.returns() {
            self.edit_node(tail).place = place;
            self.connect(self.nodes[tail].previous, tail);
        }
        self.connect(team, self.nodes[team].next);
    }
}
