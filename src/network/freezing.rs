//! A scenario with its network replaced by the sections and feeds that follow from it.

use std::sync::Arc;

use super::damage::Damage;
use super::geometry::middle_of;
use super::islands::Islands;
use super::outages::{LineState, Outages};
use super::sections::{Derived, derive};
use crate::model::{
    Diagnostic, Diagnostics, Element, Graph, Position, Scenario, Section, Subject, list_text,
};

#[derive(Clone, Debug)]
pub struct Frozen {
    /// Without `network` and `on`. Its own sections keep their places, and derived ones follow.
    pub scenario: Scenario,
    pub outages: Arc<Outages>,
}

/// `None` for a scenario without a network. It fails if the network could not be read, or lacks
/// something that the scenario names.
pub fn freeze(scenario: &Scenario) -> Result<Option<Frozen>, Diagnostics> {
    let Some(network) = &scenario.network else { return Ok(None) };
    let graph = network.graph()?;
    let mut damage = Damage::of(scenario, network, graph);
    Diagnostics::check(std::mem::take(&mut damage.errors))?;
    let islands = Islands::of(graph, &damage);
    let derived = derive(scenario, graph, &damage, &islands);
    let of_bus = |bus: usize| match islands.of_bus[bus] {
        Some(island) => derived.island_items[island].map_or(LineState::Live, LineState::Out),
        None => LineState::Dead,
    };
    let mut lines: Vec<_> = (graph.lines.iter().zip(&damage.is_open))
        .map(|(line, &is_open)| if is_open { LineState::Open } else { of_bus(line.ends[0]) })
        .collect();
    for (it, &item) in islands.breaks.iter().zip(&derived.break_items) {
        it.lines.iter().for_each(|&line| lines[line] = LineState::Out(item));
    }
    let mut warnings = [&graph.warnings[..], &damage.warnings].concat();
    warnings.extend(never_supplied(graph, &islands, &lines));
    warnings.extend(spots_without_effect(scenario, &damage, &lines));

    let (mut frozen, items) = with_sections(scenario, &derived, &damage, &lines);
    let is_shown = scenario.places().take(1).all(|(_, at)| graph.is_on_map_of(at));
    for (section, site) in frozen.sections.iter_mut().zip(&damage.sites) {
        section.on = None;
        let state = site.map(|site| match site {
            Element::Line(line) => lines[line],
            Element::Bus(bus) => of_bus(bus),
        });
        warnings.extend(state.and_then(|state| hang(section, state, &items)));
        section.at = section.at.or_else(|| position(graph, site.filter(|_| is_shown)?));
    }
    let on_lines = scenario.spots.iter().zip(&damage.spot_lines);
    let spot_lines =
        on_lines.filter_map(|(spot, line)| Some((spot.id.clone(), (*line)?))).collect();
    let buses = (0..graph.buses.len()).map(of_bus).collect();
    let outages = Outages { graph: graph.clone(), lines, buses, items, spot_lines, warnings };
    Ok(Some(Frozen { scenario: frozen, outages: Arc::new(outages) }))
}

fn position(graph: &Graph, site: Element) -> Option<Position> {
    match site {
        Element::Line(line) => middle_of(&graph.lines[line].path),
        Element::Bus(bus) => graph.buses[bus].at,
    }
}

/// The scenario with the derived sections and feeds, and the ids of its spots and sections.
fn with_sections(
    scenario: &Scenario,
    derived: &Derived,
    damage: &Damage,
    lines: &[LineState],
) -> (Scenario, Vec<String>) {
    let mut frozen = Scenario { network: None, ..scenario.clone() };
    frozen.sections.extend_from_slice(&derived.sections);
    let ids: Vec<String> = frozen.supply_items().map(|(id, _)| id.to_owned()).collect();
    for &(item, feed) in &derived.feeds {
        let fed_by = match item.checked_sub(scenario.spots.len()) {
            None => &mut frozen.spots[item].fed_by,
            Some(section) => &mut frozen.sections[section].fed_by,
        };
        fed_by.push(ids[feed].clone());
    }
    for (number, (spot, line)) in frozen.spots.iter_mut().zip(&damage.spot_lines).enumerate() {
        spot.on = None;
        let Some(line) = *line else { continue };
        spot.customers.get_or_insert(0.0);
        if let LineState::Out(item) = lines[line]
            && item != number
            && spot.fed_by.is_empty()
        {
            spot.fed_by.push(ids[item].clone());
        }
    }
    frozen.format = frozen.least_format();
    (frozen, ids)
}

/// Feeds one of the scenario's own sections from the network.
fn hang(section: &mut Section, state: LineState, ids: &[String]) -> Option<Diagnostic> {
    match state {
        LineState::Out(item) => section.fed_by.push(ids[item].clone()),
        LineState::Live => {
            section.fed_by.clear();
            if section.spots.is_empty() {
                section.customers = 0.0;
            }
        }
        LineState::Open | LineState::Dead if section.fed_by.is_empty() => {
            (section.customers, section.due) = (0.0, None);
            let problem = "had no supply before the damage, and counts in no score";
            return Some(section.diagnostic(problem, "Put it on a live line, or close a tie."));
        }
        LineState::Open | LineState::Dead => {}
    }
    None
}

fn never_supplied(graph: &Graph, islands: &Islands, lines: &[LineState]) -> Option<Diagnostic> {
    let buses = graph.buses.iter().zip(&islands.of_bus).filter(|(_, island)| island.is_none());
    let lines = graph.lines.iter().zip(lines);
    let lines = lines.filter(|(_, state)| matches!(state, LineState::Open | LineState::Dead));
    let all = buses.map(|(bus, _)| (&bus.name, bus.customers));
    let all = all.chain(lines.map(|(line, _)| (&line.name, line.customers)));
    let (names, counts): (Vec<_>, Vec<f64>) = all.filter(|it| it.1 > 0.0).unzip();
    let (count, places) = (counts.iter().sum::<f64>(), list_text(names));
    let (customers, counts) =
        if count == 1.0 { ("customer", "counts") } else { ("customers", "count") };
    let problem = format!(
        "{count} {customers} had no supply before the damage, and {counts} in no score: at {places}."
    );
    (count > 0.0).then(|| Diagnostic::new(problem, "Check the sources and the open lines."))
}

fn spots_without_effect(
    scenario: &Scenario,
    damage: &Damage,
    lines: &[LineState],
) -> Vec<Diagnostic> {
    let cases =
        [(LineState::Open, "is open"), (LineState::Dead, "had no supply before the damage")];
    let warning = |(state, words): (LineState, &str)| {
        let spots = scenario.spots.iter().zip(&damage.spot_lines);
        let spots = spots.filter(|(_, line)| line.is_some_and(|line| lines[line] == state));
        let (ids, items): (Vec<_>, Vec<_>) = spots.map(|(spot, _)| (&spot.id, spot.item())).unzip();
        let problem = format!("Nobody is cut off by {}: the line there {words}.", list_text(&ids));
        let remedy = "If another line is broken, name it with `on`.";
        (!ids.is_empty()).then(|| Diagnostic::new(problem, remedy).at(items))
    };
    cases.into_iter().filter_map(warning).collect()
}
