//! When the plan on screen has each spot and section back.

use crate::evaluate::Schedule;
use crate::model::{Item, Minutes, Spot};
use crate::problem::Problem;
use crate::rules::TOLERANCE;
use crate::workspace::ShownPlan;

pub struct AwaitedRepair<'a> {
    pub spot: &'a Spot,
    pub finish: Option<Minutes>,
}

/// With feeds, a repair that cuts nobody off may come after the last customer is back.
pub fn all_restored(problem: &Problem, schedule: &Schedule) -> Minutes {
    let supply = &problem.supply;
    let is_last_repair = supply.is_plain() || supply.customers() == 0.0;
    if is_last_repair { schedule.last_repair() } else { schedule.all_back() }
}

impl ShownPlan {
    /// A spot's or a section's place in the schedule's restorations.
    pub fn supply_number(&self, item: &Item) -> Option<usize> {
        self.index.in_supply(item, self.problem.spots.len())
    }

    /// `None` if that is never.
    pub fn back(&self, number: usize) -> Option<Minutes> {
        Some(self.schedule.restorations[number].back.0).filter(|back| back.is_finite())
    }

    /// By how much a section misses its deadline, if it does.
    pub fn lateness_of(&self, number: usize) -> Option<Minutes> {
        let late = self.back(number)? - self.problem.supply.items[number].deadline.due.0;
        (late > TOLERANCE).then_some(late)
    }

    /// The sections that miss their deadlines, and those with one that are never back.
    pub fn late_sections(&self) -> usize {
        let items = self.problem.supply.items.iter().zip(&self.schedule.restorations);
        items.filter(|(item, it)| it.back.0 > item.deadline.due.0 + TOLERANCE).count()
    }

    pub(super) fn awaited_repairs(&self, item: &Item) -> Option<Vec<AwaitedRepair<'_>>> {
        let number = self.supply_number(item).filter(|&number| self.back(number).is_some())?;
        let mut spots = self.problem.supply.repairs_for(number, &self.first_feeds);
        let finish = |spot: usize| self.schedule.finish_of(spot).0;
        spots.sort_by(|&a, &b| finish(b).total_cmp(&finish(a)));
        let repair =
            |spot| AwaitedRepair { spot: &self.scenario().spots[spot], finish: Some(finish(spot)) };
        Some(spots.into_iter().map(repair).collect())
    }
}
