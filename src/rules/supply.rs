//! Rule 9: when customers are back. Scores, curves, risk and exports all ask here.

mod structure;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::{Deadline, Restoration, Time, later, sooner};
use crate::model::Scenario;

/// A spot or a section.
#[derive(Clone, Debug)]
pub struct SupplyItem {
    pub customers: f64,
    /// For being back. Only a section has one: a spot's is for its finish.
    pub deadline: Deadline,
    /// The spots that must be finished: a spot itself, or those inside a section.
    pub spots: Vec<usize>,
    /// It is not back before this, for a reason that lies in the past.
    pub not_before: Time,
    /// The items that supply it, and those that it supplies. Neither has any that are cut off.
    pub feeds: Vec<usize>,
    pub fed: Vec<usize>,
    /// No plan brings it back, because it needs a spot that is on hold.
    pub is_cut_off: bool,
}

/// Whom the repairs of a scenario bring back. Items are numbered spots first, then sections.
#[derive(Clone, Debug)]
pub struct Supply {
    pub items: Vec<SupplyItem>,
    /// For each spot, the items that have it in their `spots` and are not cut off.
    pub needed_by: Vec<Vec<usize>>,
    /// The items that are not cut off, each after one of its feeds, and without loops after all.
    pub order: Vec<usize>,
    pub has_loops: bool,
    is_plain: bool,
}

impl SupplyItem {
    /// When its own repairs are finished.
    #[inline(always)]
    pub fn repaired(&self, finish: impl Fn(usize) -> Time) -> Time {
        self.spots.iter().map(|&spot| finish(spot)).fold(self.not_before, later)
    }

    /// The rule itself. `fed` is when the first of its feeds is back, or the start if it has none.
    #[inline(always)]
    pub fn back(repaired: Time, fed: Time) -> Time {
        later(repaired, fed)
    }
}

impl Supply {
    /// An id that the scenario lacks is taken for a spot that is left out, and never finished.
    pub fn of(scenario: &Scenario) -> Self {
        let ids = scenario.supply_items().map(|(id, _)| id);
        let numbers: HashMap<&str, usize> =
            if scenario.has_feeds() { ids.zip(0..).collect() } else { HashMap::new() };
        let known = |ids: &mut dyn Iterator<Item = &str>| {
            let mut items: Vec<usize> = ids.filter_map(|id| numbers.get(id).copied()).collect();
            items.sort_unstable();
            items.dedup();
            items
        };
        let item = |customers, deadline, spots, fed_by: &[String], lacks_a_spot: bool| {
            let feeds = known(&mut fed_by.iter().map(String::as_str));
            let is_cut_off = lacks_a_spot || feeds.is_empty() && !fed_by.is_empty();
            let (not_before, fed) = (Time::START, Vec::new());
            SupplyItem { customers, deadline, spots, not_before, feeds, fed, is_cut_off }
        };
        let spots = scenario.spots.iter().enumerate().map(|(number, spot)| {
            item(spot.own_customers(), Deadline::NONE, vec![number], &spot.fed_by, false)
        });
        let sections = scenario.sections.iter().map(|section| {
            let is_spot = |id: &str| numbers.get(id).is_some_and(|&it| it < scenario.spots.len());
            let ids = || section.spots.iter().map(|id| id.as_str());
            let inside = known(&mut ids().filter(|id| is_spot(id)));
            let deadline = Deadline::new(section.due, section.late_penalty);
            item(section.customers, deadline, inside, &section.fed_by, !ids().all(is_spot))
        });
        Self::linked(spots.chain(sections).collect(), scenario.spots.len())
    }

    /// What is left of it in an operation. The `open` spots, in rising order, become its spots.
    /// `finish` gives the others', and is never for the open ones.
    pub fn remaining(&self, open: &[usize], finish: impl Fn(usize) -> Time) -> Self {
        let mut past = Vec::new();
        self.restorations(&finish, &mut past);
        let number = |spot: &usize| open.binary_search(spot).ok();
        let mut at_best = Vec::new();
        let finished = |spot| if number(&spot).is_some() { Time::START } else { finish(spot) };
        self.restorations(finished, &mut at_best);
        let is_waiting = |item: &usize| {
            !past[*item].back.is_finite()
                && at_best[*item].back.is_finite()
                && number(item).is_none()
        };
        let kept: Vec<usize> =
            open.iter().copied().chain(self.order.iter().copied().filter(is_waiting)).collect();
        let numbers: HashMap<usize, usize> = kept.iter().copied().zip(0..).collect();
        let item = |&whole: &usize| {
            let item = &self.items[whole];
            let fed = item.feeds.iter().map(|&feed| past[feed].back).fold(Time::NEVER, sooner);
            let (fed, feeds) = match fed.is_finite() {
                true => (fed, Vec::new()),
                false => (
                    Time::START,
                    item.feeds.iter().filter_map(|feed| numbers.get(feed).copied()).collect(),
                ),
            };
            let not_before = SupplyItem::back(item.repaired(finished), fed);
            SupplyItem {
                spots: item.spots.iter().filter_map(number).collect(),
                not_before,
                feeds,
                fed: Vec::new(),
                is_cut_off: !at_best[whole].back.is_finite(),
                ..*item
            }
        };
        Self::linked(kept.iter().map(item).collect(), open.len())
    }

    /// Whether every spot brings back its own customers at its finish, and there are no others.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Those that a plan can bring back.
    pub fn customers(&self) -> f64 {
        self.items.iter().filter(|item| !item.is_cut_off).map(|item| item.customers).sum()
    }

    /// Writes one restoration for each item.
    #[inline]
    pub fn restorations(&self, finish: impl Fn(usize) -> Time, into: &mut Vec<Restoration>) {
        if self.is_plain {
            let own = |(spot, item): (usize, &SupplyItem)| Restoration {
                back: finish(spot),
                customers: item.customers,
            };
            into.clear();
            return into.extend(self.items.iter().enumerate().map(own));
        }
        let never =
            |item: &SupplyItem| Restoration { back: Time::NEVER, customers: item.customers };
        into.clear();
        into.extend(self.items.iter().map(never));
        if self.has_loops {
            return self.spread(finish, |item, _, back| into[item].back = back);
        }
        for &number in &self.order {
            let item = &self.items[number];
            let fed = item.feeds.iter().map(|&feed| into[feed].back).reduce(sooner);
            into[number].back = SupplyItem::back(item.repaired(&finish), fed.unwrap_or_default());
        }
    }

    /// For each item, the feed through which it is first back.
    pub fn first_feeds(&self, finish: impl Fn(usize) -> Time) -> Vec<Option<usize>> {
        let mut feeds = vec![None; self.items.len()];
        self.spread(finish, |item, feed, _| feeds[item] = feed);
        feeds
    }

    /// The repairs that an item waits for, from its own to the one nearest the source.
    pub fn repairs_for(&self, item: usize, first_feeds: &[Option<usize>]) -> Vec<usize> {
        let path = std::iter::successors(Some(item), |&item| first_feeds[item]);
        let mut is_listed = vec![false; self.needed_by.len()];
        let spots = path.flat_map(|item| self.items[item].spots.iter().copied());
        spots.filter(|&spot| !std::mem::replace(&mut is_listed[spot], true)).collect()
    }

    /// Dijkstra's method with the later of two times in place of their sum. It calls `reach` with
    /// each item that is not cut off, its feed, and when it is back.
    fn spread(
        &self,
        finish: impl Fn(usize) -> Time,
        mut reach: impl FnMut(usize, Option<usize>, Time),
    ) {
        let entry = |item: usize, feed: Option<usize>, fed: Time| {
            Reverse((SupplyItem::back(self.items[item].repaired(&finish), fed).key(), item, feed))
        };
        let sources = self.order.iter().filter(|&&item| self.items[item].feeds.is_empty());
        let mut queue: BinaryHeap<_> =
            sources.map(|&item| entry(item, None, Time::START)).collect();
        // Feeds are reached in the order of time, so an item's first offer is its best.
        let mut is_offered = vec![false; self.items.len()];
        while let Some(Reverse((key, item, feed))) = queue.pop() {
            let back = Time::from_key(key);
            reach(item, feed, back);
            for &fed in &self.items[item].fed {
                if !std::mem::replace(&mut is_offered[fed], true) {
                    queue.push(entry(fed, Some(item), back));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests;
