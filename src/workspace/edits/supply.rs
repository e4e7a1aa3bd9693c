//! Feeds, sections and critical sites.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Edit, add, free_place_id};
use crate::model::{
    Diagnostic, Item, Position, Scenario, Section, SectionId, SpotId, feeds_without,
};
use crate::rules::Supply;
use crate::workspace::Listed;

/// A section that stands for one customer at one place.
pub fn add_site(at: Position) -> Edit {
    let site = add(move |scenario| {
        let id = SectionId(free_place_id(scenario, "C"));
        Section { at: Some(at), customers: 1.0, ..Section::new(id) }
    });
    Edit { label: "Add critical site".into(), ..site }
}

/// It holds the spots among the items.
pub fn add_section(items: BTreeSet<Item>) -> Edit {
    add(move |scenario| {
        let inside = scenario.spots.iter().filter(|spot| items.contains(&spot.item()));
        let spots = inside.map(|spot| spot.id.clone()).collect();
        Section { spots, ..Section::new(SectionId(free_place_id(scenario, "N"))) }
    })
}

/// Puts the spot into the section, or takes it out.
pub fn set_inside(section: SectionId, spot: SpotId, is_inside: bool) -> Edit {
    Edit::new("Change a section's spots", move |scenario| {
        for section in scenario.sections.iter_mut().filter(|it| it.id == section) {
            section.spots.retain(|other| *other != spot);
            section.spots.extend(is_inside.then(|| spot.clone()));
        }
    })
}

/// Both ids are those of a spot or a section.
pub fn add_feed(from: String, to: String) -> Edit {
    Edit::with_outcome("Add feed", move |scenario| {
        let Some(number) = scenario.supply_items().position(|(id, _)| id == to) else {
            return Ok(None);
        };
        let has_source = |scenario: &Scenario| !Supply::of(scenario).items[number].is_cut_off;
        let had_source = has_source(scenario);
        for (_, feeds) in feeds_mut(scenario).filter(|(id, _)| *id == to) {
            feeds.retain(|feed| *feed != from);
            feeds.push(from.clone());
        }
        if from == to || (had_source && !has_source(scenario)) {
            return Err(Diagnostic::new(
                "That feed would close a loop that has no source.",
                "For a ring, first add the feed that comes from outside it.",
            ));
        }
        let section = || scenario.sections[number - scenario.spots.len()].item();
        Ok(Some(vec![scenario.spots.get(number).map_or_else(section, Listed::item)]))
    })
}

pub fn remove_feed(from: String, to: String) -> Edit {
    Edit::new("Remove feed", move |scenario| {
        for (_, feeds) in feeds_mut(scenario).filter(|(id, _)| *id == to) {
            feeds.retain(|feed| *feed != from);
        }
    })
}

fn feeds_mut(scenario: &mut Scenario) -> impl Iterator<Item = (&str, &mut Vec<String>)> {
    let spots = scenario.spots.iter_mut().map(|spot| (spot.id.as_str(), &mut spot.fed_by));
    spots.chain(scenario.sections.iter_mut().map(|it| (it.id.as_str(), &mut it.fed_by)))
}

/// Prepares the deletion of the items: whatever they feed takes over their feeds.
pub(super) fn bypass(scenario: &mut Scenario, items: &BTreeSet<Item>) -> Result<(), Diagnostic> {
    let spots = scenario.spots.iter().map(|spot| (spot.item(), spot.id(), &spot.fed_by));
    let sections = scenario.sections.iter().map(|it| (it.item(), it.id(), &it.fed_by));
    let deleted = spots.chain(sections).filter(|(item, ..)| items.contains(item));
    let gone: HashMap<String, Vec<String>> =
        deleted.map(|(_, id, feeds)| (id.to_owned(), feeds.clone())).collect();
    for section in &mut scenario.sections {
        section.spots.retain(|spot| !items.contains(&Item::Spot(spot.clone())));
    }
    let mut bypassed = HashSet::new();
    for (id, feeds) in feeds_mut(scenario).filter(|(id, _)| !gone.contains_key(*id)) {
        if feeds.iter().any(|feed| gone.contains_key(feed)) {
            *feeds = feeds_without(id, feeds, &gone, |item| _ = bypassed.insert(item));
        }
    }
    // Feeds cannot say "all of these spots", so nothing can take such a section's place.
    match scenario.sections.iter().find(|it| !it.spots.is_empty() && bypassed.contains(it.id())) {
        Some(section) => Err(Diagnostic::new(
            format!("What {} feeds would no longer wait for the spots inside it.", section.label()),
            "Take those spots out of it or remove its outgoing feeds, then delete it.",
        )),
        None => Ok(()),
    }
}

/// Follows a spot or a section to its new id.
pub(super) fn rename(scenario: &mut Scenario, item: &Item, new_id: &str) {
    let old_id = match item {
        Item::Spot(id) => id.as_str(),
        Item::Section(id) => id.as_str(),
        _ => return,
    };
    let feeds = feeds_mut(scenario).flat_map(|(_, feeds)| feeds);
    feeds.filter(|feed| *feed == old_id).for_each(|feed| *feed = new_id.to_owned());
    let inside = scenario.sections.iter_mut().flat_map(|section| &mut section.spots);
    inside.filter(|spot| spot.as_str() == old_id).for_each(|spot| *spot = new_id.into());
}

#[cfg(test)]
mod tests {
    use super::super::{change_id, delete};
    use super::*;
    use crate::workspace::Document;

    /// A feeds B, B and the ring's R feed C, and the section N holds C and feeds R.
    fn chain() -> Document {
        let text = r#"(format: 2, travel: straight_line(), spots: [
            (id: "A", at: (x: 0, y: 0), work: 1), (id: "B", at: (x: 0, y: 0), work: 1, fed_by: ["A"]),
            (id: "C", at: (x: 0, y: 0), work: 1, fed_by: ["B", "R"]),
            (id: "R", at: (x: 0, y: 0), work: 1, fed_by: ["N"])],
            sections: [(id: "N", spots: ["C"], fed_by: ["C"])])"#;
        Document::new(crate::files::parse_scenario(text).unwrap(), None)
    }

    fn feeds(document: &Document) -> String {
        let items = document.scenario().supply_items();
        items.map(|(id, feeds)| format!("{id}<{} ", feeds.concat())).collect()
    }

    fn without(ids: &[&str]) -> Document {
        let mut document = chain();
        document.apply(delete(ids.iter().map(|&id| Item::Spot(id.into())).collect())).unwrap();
        document
    }

    #[test]
    fn what_a_deleted_spot_fed_takes_over_its_feeds() {
        assert_eq!(feeds(&without(&["B"])), "A< C<AR R<N N<C ");
        assert_eq!(feeds(&without(&["A", "B"])), "C< R<N N<C ");
        let document = without(&["C", "R"]);
        assert_eq!(feeds(&document), "A< B<A N<B ");
        assert_eq!(document.scenario().sections[0].spots, []);
    }

    #[test]
    fn a_section_that_passes_on_its_spots_is_kept() {
        let (mut document, section) = (chain(), || delete([Item::Section("N".into())].into()));
        assert!(document.apply(section()).unwrap_err().problem.contains("no longer wait"));
        document.apply(set_inside("N".into(), "C".into(), false)).unwrap();
        document.apply(section()).unwrap();
        assert_eq!(feeds(&document), "A< B<A C<BR R<C ");
    }

    #[test]
    fn feeds_and_sections_follow_a_new_id() {
        let mut document = chain();
        assert!(document.apply(change_id(Item::Spot("C".into()), "N".into())).is_err());
        document.apply(change_id(Item::Spot("C".into()), "X".into())).unwrap();
        document.apply(change_id(Item::Section("N".into()), "Y".into())).unwrap();
        assert_eq!(feeds(&document), "A< B<A X<BR R<Y Y<X ");
        assert_eq!(document.scenario().sections[0].spots, ["X".into()]);
    }

    #[test]
    fn a_loop_needs_a_source() {
        let mut document = chain();
        assert!(document.apply(add_feed("C".into(), "A".into())).is_err());
        document.apply(add_feed("C".into(), "B".into())).unwrap();
        assert_eq!(feeds(&document), "A< B<AC C<BR R<N N<C ");
    }
}
