//! Rule 9 on random feeds, held against the rule applied until nothing changes.

use super::*;
use crate::evaluate::generators::Generator;

/// When each item is back.
fn by_repetition(scenario: &Scenario, finish: &[f64]) -> Vec<f64> {
    let number = |id: &str| scenario.supply_items().position(|(own, _)| own == id).unwrap();
    let repaired = finish.iter().copied().chain(scenario.sections.iter().map(|section| {
        section.spots.iter().map(|id| finish[number(id.as_str())]).fold(0.0, f64::max)
    }));
    let repaired: Vec<f64> = repaired.collect();
    let mut back = vec![f64::INFINITY; repaired.len()];
    for _ in 0..back.len() {
        for (item, (_, fed_by)) in scenario.supply_items().enumerate() {
            let fed = fed_by.iter().map(|id| back[number(id)]).reduce(f64::min);
            back[item] = repaired[item].max(fed.unwrap_or(0.0));
        }
    }
    back
}

fn cases() -> impl Iterator<Item = (Scenario, Vec<f64>)> {
    (0..400).map(|seed| {
        let problem = Generator::new(seed).with_feeds().problem(7, 2);
        let finish = (0..7).map(|spot| ((seed + 3) * (spot + 1) * 7 % 11) as f64).collect();
        (Scenario::clone(&problem.scenario), finish)
    })
}

fn backs(supply: &Supply, finish: impl Fn(usize) -> f64) -> Vec<Restoration> {
    let mut restorations = Vec::new();
    supply.restorations(|spot| Time(finish(spot)), &mut restorations);
    restorations
}

#[test]
fn customers_are_back_by_the_best_chain_of_feeds() {
    let mut with_loops = 0;
    for (scenario, finish) in cases() {
        let supply = Supply::of(&scenario);
        let back: Vec<f64> =
            backs(&supply, |spot| finish[spot]).iter().map(|it| it.back.0).collect();
        assert_eq!(back, by_repetition(&scenario, &finish));
        let feeds = supply.first_feeds(|spot| Time(finish[spot]));
        for (item, back) in back.into_iter().enumerate() {
            let awaited = supply.repairs_for(item, &feeds).into_iter().map(|spot| finish[spot]);
            assert_eq!(awaited.fold(0.0, f64::max), back);
        }
        with_loops += usize::from(supply.has_loops);
    }
    assert!((40..360).contains(&with_loops), "{with_loops}");
}

#[test]
fn a_spot_cuts_off_those_who_have_no_other_way() {
    for (scenario, _) in cases() {
        let supply = Supply::of(&scenario);
        for (spot, cut_off) in supply.customers_cut_off().into_iter().enumerate() {
            let alone = backs(&supply, |other| f64::from(other == spot));
            let out: f64 = alone.iter().map(Restoration::wait).sum();
            // A spot inside a section also breaks the section, and the two can be each other's backup.
            assert!(cut_off == out || cut_off < out && supply.needed_by[spot].len() > 1);
            for (item, required) in supply.required_spots().into_iter().enumerate() {
                assert!(required != Some(spot) || alone[item].back == Time(1.0));
            }
        }
    }
}

#[test]
fn what_is_left_and_what_is_past_add_up_to_the_whole() {
    for (scenario, finish) in cases() {
        let supply = Supply::of(&scenario);
        let open: Vec<usize> = (0..7).filter(|&spot| finish[spot] > 4.0).collect();
        let so_far = |spot: usize| if finish[spot] > 4.0 { f64::INFINITY } else { finish[spot] };
        let rest = supply.remaining(&open, |spot| Time(so_far(spot)));
        let parts = [backs(&supply, so_far), backs(&rest, |spot| finish[open[spot]])].concat();
        let wait = |all: &[Restoration]| -> f64 {
            all.iter().filter(|it| it.back.is_finite()).map(Restoration::wait).sum()
        };
        assert_eq!(wait(&parts), wait(&backs(&supply, |spot| finish[spot])));
    }
}

#[test]
fn a_spot_that_is_left_out_cuts_off_what_it_alone_feeds() {
    for (scenario, mut finish) in cases() {
        let kept = scenario.without(&[true, false, false, false, false, false, false]);
        let back = backs(&Supply::of(&kept), |spot| finish[spot + 1]);
        finish[0] = f64::INFINITY;
        assert!(back.iter().map(|it| it.back.0).eq(by_repetition(&scenario, &finish).drain(1..)));
    }
}

#[test]
fn a_spot_that_stays_unfinished_leaves_the_rest_without_feeds() {
    let supply = Generator::new(1).problem(3, 1).supply;
    assert!(supply.remaining(&[0, 2], |_| Time::NEVER).is_plain());
}
