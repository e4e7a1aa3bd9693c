//! What the damage cuts off. It needs no teams and no driving times, so it is known before a plan.

use std::sync::Arc;

use super::AwaitedRepair;
use crate::model::{Item, Scenario, Spot};
use crate::rules::{Supply, Time};
use crate::workspace::{Index, Listed, Revision};

pub struct Outage {
    /// With the sections that follow from its network.
    pub scenario: Arc<Scenario>,
    pub index: Index,
    pub supply: Supply,
    pub revision: Revision,
    cut_off: Vec<f64>,
    first_feeds: Vec<Option<usize>>,
}

impl Outage {
    pub fn of(scenario: Arc<Scenario>) -> Self {
        let supply = Supply::of(&scenario);
        Self {
            index: Index::of(&scenario),
            revision: Revision::fresh(),
            cut_off: supply.customers_cut_off(),
            first_feeds: supply.first_feeds(|_| Time::START),
            scenario,
            supply,
        }
    }

    pub fn find<T: Listed>(&self, id: &str) -> Option<&T> {
        T::all(&self.scenario).get(self.index.number::<T>(id)?)
    }

    /// Whether it is a section that follows from the network.
    pub fn is_derived(&self, item: &Item) -> bool {
        self.index.of_item(item).is_some()
    }

    /// The customers who are out for as long as this spot is unfinished.
    pub fn cut_off_by(&self, spot: &Spot) -> Option<f64> {
        Some(self.cut_off[self.index.number::<Spot>(spot.id())?])
    }

    pub(super) fn awaited_repairs(&self, item: &Item) -> Option<Vec<AwaitedRepair<'_>>> {
        let number = self.index.in_supply(item, self.scenario.spots.len())?;
        let spots = self.supply.repairs_for(number, &self.first_feeds).into_iter();
        Some(
            spots
                .map(|spot| AwaitedRepair { spot: &self.scenario.spots[spot], finish: None })
                .collect(),
        )
    }
}
