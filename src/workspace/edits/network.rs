//! The supply network, its switching, and the lines that spots are on.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Edit;
use crate::model::{Diagnostic, Item, Network, Position, Scenario, SectionId, SpotId};
use crate::network::line_named;
use crate::workspace::Listed;
use crate::workspace::supply::SupplyMap;
use crate::workspace::values::rounded;

/// By how much a change of unit stretches a network on a plane, if it does.
pub fn stretch(old: &Network, new: &Network) -> Option<f64> {
    let km = |network: &Network| network.graph().ok()?.unit?.km();
    Some(km(new)? / km(old)?).filter(|&factor| factor != 1.0 && old.file == new.file)
}

/// The network has been read. With `moves_places`, they follow it to another unit.
pub fn set_network(network: Network, moves_places: bool) -> Edit {
    Edit::new("Load supply network", move |scenario| {
        let factor = scenario.network.as_ref().and_then(|old| stretch(old, &network));
        scenario.network = Some(network);
        let Some(factor) = factor.filter(|_| moves_places) else { return };
        let Scenario { spots, depots, sections, areas, .. } = scenario;
        let places =
            spots.iter_mut().map(|it| &mut it.at).chain(depots.iter_mut().map(|it| &mut it.at));
        let sites = sections.iter_mut().flat_map(|section| &mut section.at);
        for at in places.chain(sites).chain(areas.iter_mut().flat_map(|area| &mut area.outline)) {
            if let Position::Plane { x, y } = at {
                (*x, *y) = (rounded(*x * factor, 6), rounded(*y * factor, 6));
            }
        }
    })
}

pub fn remove_network() -> Edit {
    Edit::new("Remove supply network", |scenario| {
        scenario.network = None;
        scenario.spots.iter_mut().for_each(|spot| spot.on = None);
        scenario.sections.iter_mut().for_each(|section| section.on = None);
    })
}

/// Only what differs from the network's file is recorded.
pub fn switch_line(name: String, is_open: bool) -> Edit {
    Edit::with_outcome(if is_open { "Open line" } else { "Close tie" }, move |scenario| {
        let Some(network) = &mut scenario.network else { return Ok(None) };
        let graph = network.graph()?.clone();
        let line = graph.find_line(&name);
        for list in [&mut network.close, &mut network.open] {
            list.retain(|other| {
                *other != name && (line.is_none() || graph.find_line(other) != line)
            });
        }
        if line.is_some_and(|line| graph.lines[line].is_open != is_open) {
            if is_open { &mut network.open } else { &mut network.close }.push(name);
        }
        Ok(None)
    })
}

/// `line` is as in `Spot::on`. A name that the network lacks is refused.
pub fn set_line(spot: SpotId, line: Option<String>) -> Edit {
    Edit::with_outcome("Change a spot's line", move |scenario| {
        let graph = scenario.network.as_ref().and_then(|network| network.graph().ok());
        if let Some((graph, name)) = graph.zip(line.as_ref().filter(|name| !name.is_empty())) {
            let problem = format!("The network has no line called “{name}”.");
            line_named(graph, name).map_err(|remedy| Diagnostic::new(problem, remedy))?;
        }
        scenario.spots.iter_mut().filter(|it| it.id == spot).for_each(|it| it.on = line.clone());
        Ok(None)
    })
}

/// `name` is that of a line, a bus or a load.
pub fn set_supply_point(section: SectionId, name: Option<String>) -> Edit {
    Edit::with_outcome("Change a site's supply", move |scenario| {
        let graph = scenario.network.as_ref().and_then(|network| network.graph().ok());
        if let Some((graph, name)) = graph.zip(name.as_ref()) {
            let problem = format!("The network has nothing called “{name}”.");
            let refusal = Diagnostic::new(problem, "Name one of its lines, buses or loads.");
            graph.find(name).ok_or(refusal)?;
        }
        scenario
            .sections
            .iter_mut()
            .filter(|it| it.id == section)
            .for_each(|it| it.on = name.clone());
        Ok(None)
    })
}

impl Edit {
    /// Afterwards puts the `moved` spots, and any that the edit has added, on the lines in reach.
    pub fn snapping(self, moved: BTreeSet<Item>, map: Arc<SupplyMap>, reach_km: f64) -> Self {
        let change = self.change;
        Self::with_outcome(self.label, move |scenario| {
            let added = change(scenario)?;
            let is_placed =
                |item| moved.contains(&item) || added.iter().flatten().any(|it| *it == item);
            let placed = scenario.spots.iter_mut().filter(|spot| is_placed(spot.item()));
            placed.for_each(|spot| map.attach(spot, reach_km));
            Ok(added)
        })
    }
}
