//! In which areas the customers of each spot and section live.

use std::collections::{BTreeMap, HashMap};

use crate::model::{AreaId, Scenario};
use crate::network::LineState;
use crate::problem::Problem;
use crate::rules::Supply;

/// The customers of one spot or section who are in one area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AreaShare {
    pub item: usize,
    pub area: Option<usize>,
    pub customers: f64,
}

/// At least one for each item, in the order of the items. A section of a network is split by where
/// its customers are: an area must not be called restored while a line from the next one is out.
pub fn area_shares(problem: &Problem) -> Vec<AreaShare> {
    let mut shares = located_customers(problem);
    let items = problem.supply.items.iter().zip(area_numbers_of_items(&problem.scenario));
    for (item, (details, area)) in items.enumerate() {
        let own = shares.range((item, None)..(item + 1, None));
        let located: f64 = own.map(|(_, customers)| customers).sum();
        // Fractions of customers may add up differently here.
        if located == 0.0 || details.customers > located * (1.0 + 1e-9) {
            *shares.entry((item, area)).or_default() += details.customers - located;
        }
    }
    shares
        .into_iter()
        .map(|((item, area), customers)| AreaShare { item, area, customers })
        .collect()
}

/// By item and area: those who are out and have a position on the network.
fn located_customers(problem: &Problem) -> BTreeMap<(usize, Option<usize>), f64> {
    let (scenario, mut located) = (&problem.scenario, BTreeMap::new());
    let corner = scenario.areas.iter().find_map(|area| area.outline.first());
    let network = problem.outages.as_deref();
    let Some(network) = network.filter(|it| corner.is_some_and(|&at| it.graph.is_on_map_of(at)))
    else {
        return located;
    };
    let (graph, items, numbers) =
        (&network.graph, network.item_numbers(scenario), numbers(scenario));
    let buses = graph.buses.iter().map(|bus| (bus.at, bus.customers)).zip(&network.buses);
    let lines =
        graph.lines.iter().map(|it| (it.path.get(it.path.len() / 2).copied(), it.customers));
    for ((at, customers), state) in buses.chain(lines.zip(&network.lines)) {
        if let (Some(at), &LineState::Out(item)) = (at, state)
            && let Some(item) = items[item].filter(|_| customers > 0.0)
        {
            let area = scenario.area_at(at).map(|area| numbers[area]);
            *located.entry((item, area)).or_default() += customers;
        }
    }
    located
}

fn numbers(scenario: &Scenario) -> HashMap<&AreaId, usize> {
    scenario.areas.iter().map(|area| &area.id).zip(0..).collect()
}

/// As [`areas_of_items`], by the areas' numbers.
pub fn area_numbers_of_items(scenario: &Scenario) -> Vec<Option<usize>> {
    let numbers = numbers(scenario);
    areas_of_items(scenario).into_iter().map(|area| numbers.get(area?).copied()).collect()
}

/// The area of each spot, and then of each section. A section that gives neither an area nor a
/// position is in that of a spot which it needs.
fn areas_of_items(scenario: &Scenario) -> Vec<Option<&AreaId>> {
    let mut areas: Vec<_> = scenario.spots.iter().map(|spot| scenario.area_of(spot)).collect();
    if scenario.sections.is_empty() {
        return areas;
    }
    let required = Supply::of(scenario).required_spots();
    for (section, spot) in scenario.sections.iter().zip(&required[scenario.spots.len()..]) {
        areas.push(section.area.as_ref().or_else(|| match section.at {
            Some(at) => scenario.area_at(at),
            None => areas[(*spot)?],
        }));
    }
    areas
}
