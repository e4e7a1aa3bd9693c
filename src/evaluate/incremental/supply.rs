//! Keeps up when each spot and section is back, as finishes change.
//!
//! Each item takes its time from its earliest feed, and those links form a forest. A change is
//! pushed down that forest. Then the items with a choice of feeds switch where another is strictly
//! earlier, which can close no loop: nothing below an item is back before it.

use super::{Costs, Incremental, NONE};
use crate::model::Minutes;
use crate::rules::{SupplyItem, Time, later};

#[derive(Clone, Copy, Debug)]
pub struct ItemState {
    back: Time,
    /// `NONE` for an item without feeds.
    feed: usize,
    /// The spot whose finish is `back`, or `NONE`.
    critical: usize,
}

#[derive(Default)]
pub struct SupplyState {
    /// Empty where every spot brings back only its own customers.
    items: Vec<ItemState>,
    /// For each spot, the customers who are back the moment that it is finished.
    critical_customers: Vec<f64>,
    pub(super) journal: Vec<(usize, ItemState)>,
    below: Vec<usize>,
    may_switch: Vec<usize>,
}

impl SupplyState {
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.items.is_empty()
    }

    pub(super) fn suspend(&mut self) {
        self.items.clear();
    }

    #[inline]
    fn replace(&mut self, item: usize, new: ItemState, customers: f64) -> ItemState {
        let old = std::mem::replace(&mut self.items[item], new);
        if old.critical != new.critical {
            for (spot, change) in [(old.critical, -customers), (new.critical, customers)] {
                self.critical_customers.get_mut(spot).into_iter().for_each(|sum| *sum += change);
            }
        }
        old
    }
}

impl<C: Costs> Incremental<'_, C> {
    /// Those whom a small delay to the spot would keep out for longer.
    #[inline(always)]
    pub fn critical_customers(&self, spot: usize) -> f64 {
        match self.supply.critical_customers.get(spot) {
            Some(&customers) => customers,
            None => self.problem.spots[spot].customers,
        }
    }

    /// A guess at the customer-minutes that a long delay of a team at a spot costs beyond its
    /// [`Self::critical_customers`]: those there and just below who now wait for other teams.
    #[inline]
    pub fn wait_beyond_slack(&self, spot: usize, team: usize, delay: Minutes) -> f64 {
        let (items, finish) = (&self.problem.supply.items, self.sites[spot].clock + delay);
        let wait = |number: usize| {
            let (back, is_counted) = (self.supply.items[number].back, self.waits_for(number, team));
            if finish > back && !is_counted {
                items[number].customers * (finish - back)
            } else {
                0.0
            }
        };
        let fed = items[spot].fed.iter().copied().filter(|&fed| items[fed].feeds.len() == 1);
        wait(spot) + fed.map(wait).sum::<f64>()
    }

    /// The same customers, and from when on they would wait for this spot, on average.
    #[inline]
    pub fn next_customers(&self, spot: usize, team: usize) -> (f64, Time) {
        let (items, mut customers, mut wait) = (&self.problem.supply.items, 0.0, 0.0);
        if self.supply.is_used() {
            let fed = items[spot].fed.iter().copied().filter(|&fed| items[fed].feeds.len() == 1);
            for number in fed.chain([spot]).filter(|&it| !self.waits_for(it, team)) {
                customers += items[number].customers;
                wait += items[number].customers * self.supply.items[number].back.0;
            }
        }
        (customers, Time(wait / customers.max(1e-9)))
    }

    /// Whether the item is back the moment that this team finishes a spot.
    #[inline(always)]
    fn waits_for(&self, item: usize, team: usize) -> bool {
        let site = self.sites.get(self.supply.items[item].critical);
        self.nodes.get(site.map_or(NONE, |it| it.first_visit)).is_some_and(|it| it.team == team)
    }

    /// Lists each item that a later finish of the spot can delay: its number, when it is back now,
    /// and when it is back at the latest. In between, it is back at that finish.
    pub fn items_at_stake(&mut self, spot: usize, into: &mut Vec<(usize, Time, Time)>) {
        let (from, totals) = (self.supply.journal.len(), self.totals);
        let beyond = self.problem.calendar.end(self.drives.no_way);
        let finish = self.sites[spot].clock;
        self.sites[spot].clock = later(beyond, finish);
        self.resupply(spot);
        let SupplyState { items, journal, .. } = &self.supply;
        into.clear();
        into.extend(journal[from..].iter().map(|&(item, old)| (item, old.back, items[item].back)));
        // An item's first entry has its time from before.
        into.sort_by_key(|entry| entry.0);
        into.dedup_by_key(|entry| entry.0);
        into.retain(|(_, now, latest)| now < latest);
        self.roll_back_supply(from);
        (self.sites[spot].clock, self.totals) = (finish, totals);
    }

    /// From the finishes as they are. It leaves the totals to `recount`.
    pub(super) fn load_supply(&mut self) {
        let supply = &self.problem.supply;
        if supply.is_plain() {
            return;
        }
        let state = |feed: Option<usize>| ItemState {
            back: Time::NEVER,
            feed: feed.unwrap_or(NONE),
            critical: NONE,
        };
        let feeds = supply.first_feeds(|spot| self.sites[spot].clock);
        self.supply.items = feeds.into_iter().map(state).collect();
        self.supply.critical_customers = vec![0.0; self.spots];
        for &item in supply.order.iter().filter(|&&item| supply.items[item].feeds.is_empty()) {
            self.push_down(item, NONE);
        }
        self.supply.may_switch.clear();
        self.supply.journal.clear();
    }

    /// Adds every item to totals that have none.
    pub(super) fn recount_supply(&mut self) {
        for &number in &self.problem.supply.order {
            let item = &self.problem.supply.items[number];
            self.totals.lateness += item.deadline.lateness(Time::START);
            self.count_item(item, Time::START, self.supply.items[number].back);
        }
    }

    pub(super) fn roll_back_supply(&mut self, length: usize) {
        while self.supply.journal.len() > length
            && let Some((item, old)) = self.supply.journal.pop()
        {
            self.supply.replace(item, old, self.problem.supply.items[item].customers);
        }
    }

    /// For after the spot's finish has changed.
    pub(super) fn resupply(&mut self, spot: usize) {
        let supply = &self.problem.supply;
        for &item in &supply.needed_by[spot] {
            self.push_down(item, self.supply.items[item].feed);
        }
        while let Some(item) = self.supply.may_switch.pop() {
            let (items, own) = (&self.supply.items, self.supply.items[item].feed);
            let earlier = |best: usize, &feed: &usize| {
                if items[feed].back < items[best].back { feed } else { best }
            };
            let feed = supply.items[item].feeds.iter().fold(own, earlier);
            if feed != own {
                self.push_down(item, feed);
            }
        }
    }

    /// Gives the item this feed, and re-times it and all that take their time from it.
    #[inline]
    fn push_down(&mut self, first: usize, feed: usize) {
        let mut next = Some((first, feed));
        while let Some((number, feed)) = next {
            let (item, old) = (&self.problem.supply.items[number], self.supply.items[number]);
            let new = self.timed(item, feed);
            let has_moved = new.back != old.back || new.critical != old.critical;
            if has_moved || feed != old.feed {
                self.supply.replace(number, new, item.customers);
                self.supply.journal.push((number, old));
            }
            if has_moved {
                self.count_item(item, old.back, new.back);
                self.note_fed(number, item, new.back > old.back);
            }
            next = self.supply.below.pop().map(|item| (item, self.supply.items[item].feed));
        }
    }

    #[inline(always)]
    fn timed(&self, item: &SupplyItem, feed: usize) -> ItemState {
        let finish = |spot: usize| self.sites[spot].clock;
        let (fed, upstream) =
            self.supply.items.get(feed).map_or((Time::START, NONE), |it| (it.back, it.critical));
        let back = SupplyItem::back(item.repaired(finish), fed);
        let own = item.spots.iter().copied().find(|&spot| finish(spot) == back);
        ItemState { back, feed, critical: own.unwrap_or(if back == fed { upstream } else { NONE }) }
    }

    #[inline(always)]
    fn note_fed(&mut self, number: usize, item: &SupplyItem, is_later: bool) {
        let SupplyState { items, below, may_switch, .. } = &mut self.supply;
        for &fed in &item.fed {
            let its_feed = items[fed].feed;
            if its_feed == number {
                below.push(fed);
                if is_later && self.problem.supply.items[fed].feeds.len() > 1 {
                    may_switch.push(fed);
                }
            } else if items[number].back < items[its_feed].back {
                may_switch.push(fed);
            }
        }
    }

    #[inline(always)]
    fn count_item(&mut self, item: &SupplyItem, old: Time, new: Time) {
        self.count_customers(item.customers, old, new);
        self.count_deadline(item.deadline, old, new);
    }
}
