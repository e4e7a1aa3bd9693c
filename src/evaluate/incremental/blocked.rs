//! Drives whose length depends on when blocking spots are finished.

use super::{Costs, Incremental, NONE, Node};
use crate::model::Minutes;
use crate::rules::{TOLERANCE, sooner};

fn bit(spot: usize) -> u64 {
    1 << (spot % 64)
}

impl<C: Costs> Incremental<'_, C> {
    pub(super) fn find_ways_to(&mut self, spot: usize) {
        let mut visit = self.sites[spot].first_visit;
        while visit != NONE {
            self.find_way_to(visit);
            visit = self.nodes[visit].sibling;
        }
    }

    pub(super) fn find_way_to(&mut self, node: usize) {
        let Node { previous, place, leg: old_leg, via: old_via, .. } = self.nodes[node];
        let (from, depart) = (self.nodes[previous].place, self.finish_at(previous));
        if depart == f64::INFINITY {
            return;
        }
        let sites = &self.sites;
        let arrive = self
            .finder
            .arrival(self.problem.ways(), (from, place), depart, |spot| sites[spot].opens);
        let leg = sooner(arrive - depart, self.drives.no_way);
        let via = self.finder.passages_backwards().fold(0, |via, passage| via | bit(passage.spot));
        if leg != old_leg || via != old_via {
            self.edit_node(node).via = via;
            self.set_leg(node, leg);
        }
    }

    /// Marks the drives that may change now that a blocking spot opens at another time.
    pub(super) fn reroute_around(&mut self, spot: usize, opened: Minutes) {
        let (drives, opens) = (self.drives, self.sites[spot].opens);
        for team in 0..self.teams {
            let mut node = self.tail(team);
            while node != team {
                let Node { previous, place, site, leg, via, .. } = self.nodes[node];
                let arrive = self.finish_at(previous) + leg;
                if arrive < sooner(opens, opened) {
                    break;
                }
                let is_affected = if opens > opened {
                    via & bit(spot) != 0
                } else {
                    place != NONE && place != spot && {
                        let suffix = drives.between(spot, place) + TOLERANCE;
                        opens + suffix < arrive
                            && drives.between(self.nodes[previous].place, spot) + suffix < leg
                    }
                };
                if is_affected {
                    self.mark_stale(site);
                }
                node = previous;
            }
        }
    }
}
