//! Feeds that name nothing, and items that no chain of feeds supplies.

use std::collections::{HashMap, HashSet};

use super::Subject;
use crate::model::{Diagnostic, Scenario, list_text};

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::from_iter(without_network(scenario));
    if !scenario.has_feeds() {
        return diagnostics;
    }
    let numbers: HashMap<&str, usize> = scenario.supply_items().map(|it| it.0).zip(0..).collect();
    let about = |item: usize, problem: String, remedy: &str| match scenario.spots.get(item) {
        Some(spot) => spot.diagnostic(problem, remedy),
        None => scenario.sections[item - scenario.spots.len()].diagnostic(problem, remedy),
    };
    for (item, (_, fed_by)) in scenario.supply_items().enumerate() {
        for feed in fed_by.iter().filter(|id| !numbers.contains_key(id.as_str())) {
            let problem = format!("is fed by {feed}, but there is no such spot or section");
            diagnostics.push(about(item, problem, "Correct the id, or remove the feed."));
        }
    }
    let spots: HashSet<_> = scenario.spots.iter().map(|spot| &spot.id).collect();
    for section in &scenario.sections {
        for spot in section.spots.iter().filter(|id| !spots.contains(id)) {
            let problem = format!("holds {spot}, but there is no such spot");
            diagnostics.push(section.diagnostic(problem, "Correct the id, or take it out."));
        }
    }
    diagnostics.extend(without_source(scenario, &numbers));
    diagnostics
}

fn without_network(scenario: &Scenario) -> Option<Diagnostic> {
    let is_named = |on: &Option<String>| on.as_ref().is_some_and(|name| !name.is_empty());
    let spots = scenario.spots.iter().filter(|spot| is_named(&spot.on));
    let sections = scenario.sections.iter().filter(|section| is_named(&section.on));
    let (ids, items): (Vec<_>, Vec<_>) = (spots.map(|it| (it.id.as_str(), it.item())))
        .chain(sections.map(|it| (it.id.as_str(), it.item())))
        .unzip();
    let problem = format!("The scenario has no network, but `on` is set for {}.", list_text(&ids));
    let remedy = "Add the network, or remove `on`.";
    (scenario.network.is_none() && !ids.is_empty())
        .then(|| Diagnostic::new(problem, remedy).at(items))
}

/// An item with an unknown feed counts as supplied, since that error is named already.
fn without_source(scenario: &Scenario, numbers: &HashMap<&str, usize>) -> Option<Diagnostic> {
    let count = scenario.spots.len() + scenario.sections.len();
    let (mut fed, mut frontier) = (vec![Vec::new(); count], Vec::new());
    for (item, (_, fed_by)) in scenario.supply_items().enumerate() {
        let feeds: Option<Vec<_>> = fed_by.iter().map(|id| numbers.get(id.as_str())).collect();
        let section = item.checked_sub(scenario.spots.len()).map(|it| &scenario.sections[it]);
        let is_on_network = section.is_some_and(|section| section.on.is_some());
        match feeds.filter(|feeds| !feeds.is_empty() && !is_on_network) {
            Some(feeds) => feeds.into_iter().for_each(|&feed| fed[feed].push(item)),
            None => frontier.push(item),
        }
    }
    let mut is_supplied = vec![false; count];
    while let Some(item) = frontier.pop() {
        if !std::mem::replace(&mut is_supplied[item], true) {
            frontier.extend(&fed[item]);
        }
    }
    let items = scenario.spots.iter().map(Subject::item);
    let items = items.chain(scenario.sections.iter().map(Subject::item));
    let all = scenario.supply_items().map(|(id, _)| id).zip(items).zip(is_supplied);
    let (ids, items): (Vec<_>, Vec<_>) = all.filter(|it| !it.1).map(|it| it.0).unzip();
    let problem = format!("No chain of feeds leads from a source to {}.", list_text(&ids));
    let remedy = "Remove the feeds of the one that is nearest the source, or add its true feed.";
    (!ids.is_empty()).then(|| Diagnostic::new(problem, remedy).at(items))
}
