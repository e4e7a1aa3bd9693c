//! Rule 9 as rows: when the customers of each spot and section are back, on the clock.

use super::formulation::Formulation;
use super::item_name;
use super::program::{Linear, Variable, sum};
use crate::rules::{SupplyItem, Time};

impl Formulation<'_> {
    /// One variable for each item, but none for those that are cut off by a hold.
    pub fn add_supply(&mut self, finishes: &[Variable]) -> Vec<Option<Variable>> {
        let (problem, supply) = (self.problem, &self.problem.supply);
        // No later finish brings anyone back sooner, so the finishes' bounds give those of the items.
        let (mut soonest, mut latest) = (Vec::new(), Vec::new());
        supply.restorations(|spot| Time(self.program.range(finishes[spot]).0), &mut soonest);
        supply.restorations(|spot| Time(self.program.range(finishes[spot]).1), &mut latest);
        let mut backs = Vec::new();
        for (number, item) in supply.items.iter().enumerate() {
            backs.push(match item.spots[..] {
                _ if item.is_cut_off => None,
                [spot] if item.feeds.is_empty() => Some(finishes[spot]),
                _ => {
                    let name = format!("back_{}", item_name(problem, number));
                    let back =
                        self.program.real(name, soonest[number].back.0, latest[number].back.0);
                    for &spot in &item.spots {
                        self.program.at_least("whole", back, finishes[spot]);
                    }
                    Some(back)
                }
            });
        }
        self.add_feeds(&backs);
        backs
    }

    /// Times alone would let the items of a loop supply each other. So where there are loops,
    /// each item also lies deeper than the feed that it uses.
    fn add_feeds(&mut self, backs: &[Option<Variable>]) {
        let (problem, supply) = (self.problem, &self.problem.supply);
        let depth = |item: usize| {
            let name = format!("depth_{}", item_name(problem, item));
            self.program.real(name, 0.0, supply.order.len() as f64)
        };
        let depths: Vec<_> = (0..backs.len()).map(depth).collect();
        for (item, SupplyItem { feeds, .. }) in supply.items.iter().enumerate() {
            for (&feed, is_used) in feeds.iter().zip(self.choose_feed(item, feeds)) {
                if let Some((back, fed)) = backs[item].zip(backs[feed]) {
                    self.program.at_least_if("supply", is_used.clone(), back, fed);
                }
                if supply.has_loops {
                    self.program.at_least_if("depth", is_used, depths[item], depths[feed] + 1.0);
                }
            }
        }
    }

    /// For each feed, 1 if the item is back through it.
    fn choose_feed(&mut self, item: usize, feeds: &[usize]) -> Vec<Linear> {
        if feeds.len() <= 1 {
            return vec![1.0.into(); feeds.len()];
        }
        let is_used = |&feed: &usize| {
            let [name, from] = [item, feed].map(|item| item_name(self.problem, item));
            self.program.binary(format!("supplied_{name}_{from}")).into()
        };
        let choices: Vec<Linear> = feeds.iter().map(is_used).collect();
        self.program.equal("supplied", sum(choices.clone()), 1.0);
        choices
    }
}
