use super::*;
use crate::model::validate;
use crate::workspace::Document;
use crate::workspace::samples::Sample;

fn open(sample: Sample) -> Document {
    Document::new(sample.scenario().unwrap(), None)
}

fn everything(scenario: &Scenario) -> Vec<Item> {
    let places =
        scenario.spots.iter().map(Listed::item).chain(scenario.depots.iter().map(Listed::item));
    places.chain(scenario.areas.iter().map(Listed::item)).collect()
}

#[test]
fn a_refused_cycle_is_named_and_leaves_no_trace() {
    let mut document = open(Sample::Tutorial);
    document.apply(add_arrow("S2".into(), "S4".into(), ArrowKind::All)).unwrap();
    let before = document.revision();
    for kind in [ArrowKind::All, ArrowKind::Any] {
        let refusal = document.apply(add_arrow("S4".into(), "S1".into(), kind)).unwrap_err();
        let cycle = "Substation → High Street → Farm line → Substation";
        assert!(refusal.problem.contains(cycle), "{refusal}");
    }
    assert!(document.apply(add_arrow("S3".into(), "S3".into(), ArrowKind::Any)).is_err());
    assert_eq!(document.revision(), before);
}

#[test]
fn a_ring_that_is_fed_from_outside_is_allowed() {
    let mut document = open(Sample::Tutorial);
    for (from, to) in [("S3", "S4"), ("S4", "S5"), ("S5", "S4")] {
        document.apply(add_arrow(from.into(), to.into(), ArrowKind::Any)).unwrap();
    }
    assert_eq!(validate(document.scenario()), []);
}

#[test]
fn deleting_or_renaming_anything_leaves_no_dangling_reference_and_can_be_undone() {
    for sample in [Sample::Town, Sample::Earthquake] {
        let mut document = open(sample);
        let original = document.scenario().clone();
        for item in everything(&original) {
            for edit in [delete([item.clone()].into()), change_id(item.clone(), "new".into())] {
                document.apply(edit).unwrap();
                assert_eq!(document.index().of_item(&item), None);
                assert_eq!(validate(document.scenario()), [], "{item:?}");
                document.undo();
                assert_eq!(document.scenario(), &original);
                assert!(!document.has_unsaved_work());
            }
        }
    }
}

#[test]
fn a_new_spot_does_not_inherit_a_deleted_spots_driving_times() {
    let mut document = open(Sample::Earthquake);
    document.apply(delete([Item::Spot("S11".into())].into())).unwrap();
    let added = document.apply(add_spot(Position::Plane { x: 1.0, y: 1.0 })).unwrap();
    assert_eq!(added, Some(vec![Item::Spot("S12".into())]));
    assert_eq!(validate(document.scenario()).len(), 1);
    document.apply(set_driving_time("D1".into(), "S12".into(), Some(4.0))).unwrap();
    assert_eq!(validate(document.scenario()), []);
}
