//! What the damage cuts off. It needs no teams and no driving times, so it is known before a plan.

use std::sync::Arc;

use super::AwaitedRepair;
use crate::model::{Item, Scenario, Section, Spot};
use crate::network::{LineState, Outages, freeze};
use crate::rules::{Supply, Time};
use crate::workspace::{Index, Listed, Revision};

pub struct Outage {
    /// With the sections that follow from its network.
    pub scenario: Arc<Scenario>,
    pub index: Index,
    pub supply: Supply,
    pub revision: Revision,
    /// The scenario's own as they were written, and then those that follow from its network,
    /// the largest first.
    pub sections: Vec<Section>,
    pub network: Option<Arc<Outages>>,
    /// How many of the sections are the scenario's own.
    own_sections: usize,
    cut_off: Vec<f64>,
    first_feeds: Vec<Option<usize>>,
}

impl Outage {
    /// `None` without feeds or a network, and if the network has errors.
    pub fn of(written: &Arc<Scenario>) -> Option<Self> {
        let (scenario, network) = match freeze(written).ok()? {
            Some(frozen) => (Arc::new(frozen.scenario), Some(frozen.outages)),
            None if written.has_feeds() => (written.clone(), None),
            None => return None,
        };
        let (supply, own_sections) = (Supply::of(&scenario), written.sections.len());
        let mut sections = [&written.sections, &scenario.sections[own_sections..]].concat();
        sections[own_sections..].sort_by(|a, b| b.customers.total_cmp(&a.customers));
        Some(Self {
            sections,
            network,
            own_sections,
            index: Index::of(&scenario),
            revision: Revision::fresh(),
            cut_off: supply.customers_cut_off(),
            first_feeds: supply.first_feeds(|_| Time::START),
            scenario,
            supply,
        })
    }

    pub fn find<T: Listed>(&self, id: &str) -> Option<&T> {
        T::all(&self.scenario).get(self.index.number::<T>(id)?)
    }

    /// Whether it is a section that follows from the network.
    pub fn is_derived(&self, item: &Item) -> bool {
        matches!(item, Item::Section(_)) && self.index.of_item(item) >= Some(self.own_sections)
    }

    /// The customers who are out for as long as this spot is unfinished.
    pub fn cut_off_by(&self, spot: &Spot) -> Option<f64> {
        Some(self.cut_off[self.index.number::<Spot>(spot.id())?])
    }

    /// The number of the line that the spot breaks.
    pub fn line_of(&self, spot: &Spot) -> Option<usize> {
        self.network.as_ref()?.spot_lines.get(&spot.id).copied()
    }

    /// The spot or the section that is back when the line is live again. `None` unless it is out.
    pub fn item_of_line(&self, line: usize) -> Option<Item> {
        let LineState::Out(number) = self.network.as_ref()?.lines[line] else { return None };
        Some(self.item(number))
    }

    /// Items are numbered as in [`Self::supply`], and in the states of the network's lines.
    pub fn item(&self, number: usize) -> Item {
        let spots = &self.scenario.spots;
        spots
            .get(number)
            .map_or_else(|| self.scenario.sections[number - spots.len()].item(), Listed::item)
    }

    /// For each item, whether it is this section or is cut off by this spot.
    pub fn part_of(&self, item: &Item) -> Option<Vec<bool>> {
        let number = self.index.in_supply(item, self.scenario.spots.len())?;
        if let Item::Section(_) = item {
            return Some((0..self.supply.items.len()).map(|other| other == number).collect());
        }
        let mut restorations = Vec::new();
        let finish = |spot| if spot == number { Time::NEVER } else { Time::START };
        self.supply.restorations(finish, &mut restorations);
        Some(restorations.iter().map(|restoration| !restoration.back.is_finite()).collect())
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
