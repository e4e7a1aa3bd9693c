//! Keeping the past, the pins and the locks whole while items come, go and change their ids.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Operation, Report};
use crate::model::{Item, Plan, Scenario, Subject, Team};

impl Operation {
    fn plans(&self) -> impl Iterator<Item = &Plan> {
        self.revisions.iter().chain([&self.followed]).map(|plan| &**plan)
    }

    /// The ids that a new spot or depot must not take, or it would inherit a history.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn place_ids(&self) -> impl Iterator<Item = &str> {
        self.plans().flat_map(|plan| &plan.routes).flat_map(|route| {
            let spots = route.visits.iter().map(|visit| visit.spot.as_str());
            spots.chain(route.depot.iter().map(|depot| depot.as_str()))
        })
    }

    /// Likewise for a new team.
    pub fn team_ids(&self) -> impl Iterator<Item = &str> {
        self.plans().flat_map(|plan| &plan.routes).map(|route| route.team.as_str())
    }

    /// The teams that have set off, their depots, and the spots that they have set off for.
    pub fn items_with_a_past(&self) -> HashSet<Item> {
        let mut items = HashSet::new();
        for route in &self.followed.routes {
            let visits = route.visits.iter().filter(|visit| visit.depart < self.now);
            let trips = route.other_trips.iter().filter(|trip| trip.depart < self.now);
            let places = visits.map(|it| it.spot.as_str()).chain(trips.map(|it| it.to.as_str()));
            let mut places = places.peekable();
            let is_reported = route.visits.iter().any(|visit| {
                self.report_on(&visit.spot).is_some_and(|it| it.has_times() && it.team.is_none())
            });
            if places.peek().is_some() || is_reported {
                items.insert(Item::Team(route.team.clone()));
                items.extend(route.depot.clone().map(Item::Depot));
            }
            items.extend(places.map(|place| Item::Spot(place.into())));
        }
        for report in self.reports.iter().filter(|report| report.has_times()) {
            items.insert(Item::Spot(report.spot.clone()));
            items.extend(report.team.clone().map(Item::Team));
        }
        items
    }

    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn change_id(&mut self, item: &Item, new_id: &str) {
        change_id_in(&mut self.reports, item, new_id);
        for plan in self.revisions.iter_mut().chain([&mut self.followed]) {
            Arc::make_mut(plan).change_id(item, new_id);
        }
    }
}

impl Plan {
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn change_id(&mut self, item: &Item, new_id: &str) {
        change_id_in(&mut self.reports, item, new_id);
        for route in &mut self.routes {
            let trips = route.other_trips.iter_mut().map(|trip| &mut trip.to);
            let spots = route.visits.iter_mut().map(|visit| &mut visit.spot.0);
            let depot = route.depot.iter_mut().map(|depot| &mut depot.0);
            match item {
                Item::Spot(old) => replace(trips.chain(spots), old.as_str(), new_id),
                Item::Depot(old) => replace(trips.chain(depot), old.as_str(), new_id),
                Item::Team(old) => replace([&mut route.team.0], old.as_str(), new_id),
                Item::Area(_) | Item::Section(_) => {}
            }
        }
    }
}

fn change_id_in(reports: &mut [Report], item: &Item, new_id: &str) {
    for Report { spot, team, .. } in reports {
        match item {
            Item::Spot(old) => replace([&mut spot.0], old.as_str(), new_id),
            Item::Team(old) => replace(team.iter_mut().map(|it| &mut it.0), old.as_str(), new_id),
            Item::Depot(_) | Item::Area(_) | Item::Section(_) => {}
        }
    }
}

fn replace<'a>(ids: impl IntoIterator<Item = &'a mut String>, old: &str, new: &str) {
    ids.into_iter().filter(|id| *id == old).for_each(|id| *id = new.to_owned());
}

impl Scenario {
    /// The teams that are not withdrawn.
    pub fn present_teams(&self) -> impl DoubleEndedIterator<Item = &Team> {
        self.teams.iter().filter(|team| !team.withdrawn)
    }

    /// For after items were taken out of `before`. Those with a past come back, a team as
    /// withdrawn, and are returned. The others leave the pins, locks and reports too.
    pub fn mend_removals(&mut self, before: &Self) -> Vec<Item> {
        let mut gone: HashSet<Item> = [
            missing(&before.spots, &self.spots),
            missing(&before.depots, &self.depots),
            missing(&before.teams, &self.teams),
        ]
        .into_iter()
        .flatten()
        .collect();
        if gone.is_empty() {
            return Vec::new();
        }
        let past = self.operation.as_ref().map(Operation::items_with_a_past).unwrap_or_default();
        let mut kept: Vec<Item> = gone.extract_if(|item| past.contains(item)).collect();
        kept.sort();
        put_back(&before.spots, &mut self.spots, &kept, |_| {});
        put_back(&before.depots, &mut self.depots, &kept, |_| {});
        put_back(&before.teams, &mut self.teams, &kept, |team| team.withdrawn = true);
        self.forget(&gone);
        kept
    }

    fn forget(&mut self, gone: &HashSet<Item>) {
        let is_gone = |item: Item| gone.contains(&item);
        // What was put back may still name what has gone.
        for spot in &mut self.spots {
            spot.pinned_to.take_if(|team| is_gone(Item::Team(team.clone())));
            for earlier in [&mut spot.after, &mut spot.after_any] {
                earlier.retain(|spot| !is_gone(Item::Spot(spot.clone())));
            }
        }
        for lock in self.teams.iter_mut().flat_map(|team| &mut team.locked) {
            lock.depot.take_if(|depot| is_gone(Item::Depot(depot.clone())));
            lock.spots.retain(|spot| !is_gone(Item::Spot(spot.clone())));
        }
        if let Some(Operation { reports, .. }) = &mut self.operation {
            reports.retain(|report| !is_gone(Item::Spot(report.spot.clone())));
            for report in reports {
                report.team.take_if(|team| is_gone(Item::Team(team.clone())));
            }
        }
    }
}

fn missing<T: Subject>(before: &[T], after: &[T]) -> Vec<Item> {
    let present: HashSet<Item> = after.iter().map(T::item).collect();
    before.iter().map(T::item).filter(|item| !present.contains(item)).collect()
}

/// `wanted` is sorted.
fn put_back<T: Subject + Clone>(
    before: &[T],
    after: &mut Vec<T>,
    wanted: &[Item],
    mark: fn(&mut T),
) {
    let is_wanted = |(_, entry): &(usize, &T)| wanted.binary_search(&entry.item()).is_ok();
    for (place, entry) in before.iter().enumerate().filter(is_wanted) {
        let mut entry = entry.clone();
        mark(&mut entry);
        after.insert(place.min(after.len()), entry);
    }
}
