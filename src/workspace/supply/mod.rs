//! Who is out and behind which repairs, with or without a plan.

mod map;
mod outage;
mod reading;
mod restoration;

use std::sync::Arc;

pub use map::SupplyMap;
pub use outage::Outage;
pub use reading::{NetworkDraft, is_gis, is_model};
pub use restoration::{AwaitedRepair, all_restored};

use super::task::Update;
use super::{Listed, Workspace};
use crate::model::{Diagnostic, DiagnosticKind, Item, Scenario, Section, Spot};
use crate::rules::Time;

#[derive(Default)]
pub struct SupplyState {
    pub(super) outage: Option<Arc<Outage>>,
    map: Option<Arc<SupplyMap>>,
    draft: Option<NetworkDraft>,
}

impl Workspace {
    /// Gives a task the work of finding who is out, which returns the update to send.
    pub(super) fn outage_finder(&self) -> impl FnOnce(&Arc<Scenario>) -> Update + Send + use<> {
        let known = self.supply.map.clone();
        move |scenario| {
            let graph = scenario.network.as_ref().and_then(|network| network.graph().ok());
            let map = graph.map(|graph| {
                let known = known.filter(|map| Arc::ptr_eq(&map.graph, graph));
                known.unwrap_or_else(|| Arc::new(SupplyMap::of(graph.clone())))
            });
            let outage = Outage::of(scenario).map(Arc::new);
            Box::new(|workspace| {
                (workspace.supply.map, workspace.supply.outage) = (map, outage);
                workspace.drop_unknown_from_selection();
            })
        }
    }

    /// The scenario's network, once it is read. It is there even if it lies on another map.
    pub fn supply_network(&self) -> Option<&Arc<SupplyMap>> {
        self.supply.map.as_ref()
    }

    /// The scenario's network, if it lies on the same map as its places.
    pub fn supply_map(&self) -> Option<&Arc<SupplyMap>> {
        self.supply_network().filter(|map| map.is_planar() == Some(self.shown().is_planar()))
    }

    /// The number of the network's line that is selected.
    pub fn selected_line(&self) -> Option<usize> {
        self.supply_network()?.graph.find_line(self.selection.line()?)
    }

    /// What is in doubt about the network. None of it keeps a plan from being made.
    pub fn warnings(&self) -> &[Diagnostic] {
        let network = self.outage().and_then(|outage| outage.network.as_ref());
        network.map_or(&[], |network| &network.warnings)
    }

    /// Why the scenario's network file gave no network.
    pub fn network_file_diagnostic(&self) -> Option<&Diagnostic> {
        use DiagnosticKind::{NetworkMissing, NetworkUnreadable};
        self.diagnostics().iter().find(|it| matches!(it.kind, NetworkMissing | NetworkUnreadable))
    }

    /// Those in force: a spot that gives none has one, or none on a line of the network.
    pub fn own_customers(&self, spot: &Spot) -> f64 {
        let frozen = self.outage().and_then(|outage| outage.find::<Spot>(spot.id()));
        frozen.filter(|_| spot.customers.is_none()).unwrap_or(spot).own_customers()
    }

    /// `None` for a scenario without feeds. It trails an edit by a moment.
    pub fn outage(&self) -> Option<&Arc<Outage>> {
        self.supply.outage.as_ref()
    }

    /// The scenario's own sections, and those that follow from its network.
    pub fn sections(&self) -> &[Section] {
        let with_network = self.outage().filter(|outage| outage.network.is_some());
        with_network.map_or(&self.shown().scenario().sections, |outage| &outage.sections)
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
