//! When the plan on screen has each spot and section back.

use std::collections::HashMap;

use crate::evaluate::{self, Schedule, awaited_items};
use crate::model::{Item, Minutes, Plan, Spot};
use crate::problem::Problem;
use crate::rules::{Time, late_by};
use crate::workspace::ShownPlan;

pub struct AwaitedRepair<'a> {
    pub spot: &'a Spot,
    pub finish: Option<Minutes>,
}

pub fn all_restored(problem: &Problem, schedule: &Schedule) -> Minutes {
    evaluate::all_restored(&awaited_items(&problem.scenario), &schedule.restorations)
}

impl ShownPlan {
    /// A spot's or a section's place in the schedule's restorations.
    pub fn supply_number(&self, item: &Item) -> Option<usize> {
        self.index.in_supply(item, self.problem.spots.len())
    }

    /// When an earlier plan had all restored. Damage that it did not know delays nothing.
    pub fn all_restored_by(&self, earlier: &Plan) -> Minutes {
        let (visits, supply) =
            (earlier.routes.iter().flat_map(|it| &it.visits), &self.problem.supply);
        if supply.is_plain() {
            return visits.fold(0.0, |last, visit| visit.finish.max(last));
        }
        let finishes: HashMap<_, _> =
            visits.map(|visit| (&visit.spot, Time(visit.finish))).collect();
        let finish = |spot: usize| finishes.get(&self.scenario().spots[spot].id).copied();
        let mut restorations = Vec::new();
        supply.restorations(|spot| finish(spot).unwrap_or(Time::START), &mut restorations);
        evaluate::all_restored(&awaited_items(self.scenario()), &restorations)
    }

    /// `None` if that is never.
    pub fn back(&self, number: usize) -> Option<Minutes> {
        Some(self.schedule.restorations[number].back.0).filter(|back| back.is_finite())
    }

    /// By how much a section misses its deadline, if it does.
    pub fn lateness_of(&self, number: usize) -> Option<Minutes> {
        late_by(self.back(number)?, self.problem.supply.items[number].deadline.due.0)
    }

    /// The sections that miss their deadlines, and those with one that are never back.
    pub fn late_sections(&self) -> usize {
        let items = self.problem.supply.items.iter().zip(&self.schedule.restorations);
        items.filter(|(item, it)| late_by(it.back.0, item.deadline.due.0).is_some()).count()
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
