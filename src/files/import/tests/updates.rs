//! Importing a list again.

use super::*;
use crate::model::{Item, validate};

const FIRST: &str =
    "id,lat,lon,customers,after\nA,57.1,11,10,\nB,57.2,11,20,A\nC,57.3,11,30,\nD,57.4,11,40,\n";

fn spots<const N: usize>(ids: [&str; N]) -> [Item; N] {
    ids.map(|id| Item::Spot(id.into()))
}

#[test]
fn the_same_list_again_changes_nothing() {
    let before = import(FIRST);
    assert_eq!(
        import_into(&before, FIRST),
        (before, Changes { unchanged: 4, ..Changes::default() })
    );
}

#[test]
fn it_shows_what_is_new_changed_and_gone() {
    let next =
        "id,lat,lon,customers,after\nB,57.2,11,25,\nC,57.3,11,30,\nD,oops,11,40,\nE,57.5,11,5,\n";
    let (mut after, changes) = import_into(&import(FIRST), next);
    assert_eq!((changes.new, changes.gone), (spots(["E"]).into(), spots(["A"]).into()));
    assert_eq!(changes.changed, [(Item::Spot("B".into()), vec!["after", "customers"])]);
    assert_eq!(
        after.spots.iter().map(|it| it.id.as_str()).collect::<Vec<_>>(),
        ["B", "C", "D", "E"]
    );
    add_starters(&mut after, None);
    assert_eq!(validate(&after), []);
}

#[test]
fn the_planners_edits_arrows_and_deletions_stay() {
    let mut edited = import(FIRST);
    edited.spots[0].customers = Some(99.0);
    edited.spots[1].work = 300.0;
    edited.spots[1].after.push("C".into());
    edited.spots[3] = Spot::new("Own".into(), at(57.0, 11.0), 5.0);
    let next = FIRST.replace(",10,", ",11,").replace("20,A", "21,E") + "E,57.5,11,5,\n";
    let (after, changes) = import_into(&edited, &next);
    let [a, b, _, own, _] = &after.spots[..] else { panic!("{:?}", after.spots) };
    assert_eq!(
        (a.own_customers(), b.own_customers(), b.work, own),
        (99.0, 21.0, 300.0, &edited.spots[3])
    );
    assert_eq!(b.after, ["C".into(), "E".into()]);
    assert_eq!(changes.edits_kept, [(Item::Spot("A".into()), vec!["customers"])]);
    assert_eq!(changes.deleted_by_planner, spots(["D"]));
    assert_eq!(import_into(&after, next).0, after);
}

#[test]
fn gone_spots_stay_if_the_planner_has_worked_on_them() {
    let mut edited = import(FIRST);
    edited.spots[0].after.push("C".into());
    edited.spots[3].notes = "Check the gate".into();
    let next = "id,lat,lon,customers,after\nA,57.1,11,10,\n";
    let outcome = |gone| import_with(&edited, next, MergeOptions { gone, replace: false }, |_| {});
    assert_eq!(outcome(Gone::RemoveUnedited).1.gone_but_kept, spots(["C", "D"]));
    assert_eq!(outcome(Gone::Keep).0.spots, edited.spots);
    assert_eq!(outcome(Gone::Remove).0.spots, import(next).spots);
}

#[test]
fn another_list_makes_nothing_gone_unless_it_is_to_replace() {
    let (before, other) = (import(FIRST), "id,lat,lon,customers,after\nX,57.9,11,1,\n");
    let (after, changes) = import_into(&before, other);
    assert_eq!((after.spots.len(), changes.notes[0].flag), (5, Some("--replace")));
    let replace = MergeOptions { replace: true, ..MergeOptions::default() };
    assert_eq!(import_with(&before, other, replace, |_| {}).1.gone.len(), 4);
}

#[test]
fn another_list_with_the_same_ids_is_pointed_out_and_can_be_kept_apart() {
    let (before, other) = (import(FIRST), "no,breite,länge,nach\nA,57.9,12,\nB,57.8,12,A\n");
    assert_eq!(import_into(&before, other).1.notes[0].flag, Some("--id-prefix"));
    let (after, _) =
        import_with(&before, other, MergeOptions::default(), |it| it.id_prefix = "W-".into());
    assert_eq!(after.spots[5].after, ["W-A".into()]);
}

#[test]
fn rows_without_ids_are_known_by_position_and_name() {
    let before = import("name,lat,lon,customers\nMill,57.1,11,1\nOak,57.2,11,2\nPier,57.3,11,3\n");
    let next = "name,lat,lon,customers\nHill,57.9,11,9\nPier,57.301,11,3\nOld oak,57.2,11,2\n";
    let (_, changes) = import_into(&before, next);
    assert_eq!((changes.new, changes.gone), (spots(["S4"]).into(), spots(["S1"]).into()));
    assert_eq!(
        changes.changed,
        [(Item::Spot("S3".into()), vec!["at"]), (Item::Spot("S2".into()), vec!["name"])]
    );
}

#[test]
fn a_chosen_default_repair_time_outlasts_an_import_without_one() {
    let with_default = |scenario: &Scenario, work| {
        import_with(scenario, FIRST, MergeOptions::default(), |it| it.default_work = work).0
    };
    let first = with_default(&Scenario::default(), Some(90.0));
    assert_eq!(with_default(&first, None), first);
    assert_eq!(with_default(&first, Some(30.0)).spots[0].work, 30.0);
}

#[test]
fn a_column_that_was_empty_when_remembered_is_guessed_once_it_has_values() {
    let first = table("id,lat,lon,deadline,homes\nA,57.5,11.5,,4\n");
    let (mut memory, mut mapping) = (Memory::default(), guess(&first));
    mapping.assign("homes", None);
    memory.remember(&first, &mapping);
    let later = memory.recall(&table("id,lat,lon,Deadline,homes\nA,57.5,11.5,600,4\n")).unwrap();
    assert_eq!([later.field_of("Deadline"), later.field_of("homes")], [Some(Field::Due), None]);
}
