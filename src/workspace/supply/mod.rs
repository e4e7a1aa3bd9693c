//! Who is out and behind which repairs, with or without a plan.

mod outage;
mod restoration;

use std::sync::Arc;

pub use outage::Outage;
pub use restoration::{AwaitedRepair, all_restored};

use super::{Listed, Workspace};
use crate::model::{Item, Section, Spot};
use crate::rules::Time;

#[derive(Default)]
pub struct SupplyState {
    pub(super) outage: Option<Arc<Outage>>,
}

impl Workspace {
    /// `None` for a scenario without feeds. It trails an edit by a moment.
    pub fn outage(&self) -> Option<&Arc<Outage>> {
        self.supply.outage.as_ref()
    }

    /// The scenario's own sections, and those that follow from its network.
    pub fn sections(&self) -> &[Section] {
        &self.shown().scenario().sections
    }

    pub fn section(&self, id: &str) -> Option<&Section> {
        self.shown().find(id).or_else(|| self.outage()?.find(id))
    }

    /// The spot or the section that a feed names, with its title.
    pub fn supply_item(&self, id: &str) -> Option<(Item, &str)> {
        let spot = self.shown().find::<Spot>(id).map(|spot| (spot.item(), spot.title()));
        spot.or_else(|| self.section(id).map(|section| (section.item(), section.title())))
    }

    /// The repairs that a spot or a section needs, the last to finish first. Without an up-to-date
    /// plan they have no times, and a ring shows only one way round.
    pub fn awaited_repairs(&self, item: &Item) -> Vec<AwaitedRepair<'_>> {
        let planned = self.shown().current_plan().and_then(|plan| plan.awaited_repairs(item));
        planned.or_else(|| self.outage()?.awaited_repairs(item)).unwrap_or_default()
    }

    /// The spots that are on hold, and the customers who stay out at them or behind them.
    pub fn on_hold(&self) -> (usize, f64) {
        let held = self.shown().scenario().spots.iter().filter(|spot| self.is_held(spot));
        let (spots, own) =
            held.fold((0, 0.0), |(spots, sum), spot| (spots + 1, sum + spot.own_customers()));
        let Some(outage) = self.outage().filter(|_| spots > 0) else { return (spots, own) };
        let finish = |spot: usize| match self.is_held(&outage.scenario.spots[spot]) {
            true => Time::NEVER,
            false => Time::START,
        };
        let mut restorations = Vec::new();
        outage.supply.restorations(finish, &mut restorations);
        let out = restorations.iter().filter(|restoration| !restoration.back.is_finite());
        (spots, out.fold(0.0, |sum, restoration| sum + restoration.customers))
    }
}
