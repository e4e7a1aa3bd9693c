//! The plan on screen, and what the views ask of it.

use std::sync::Arc;

use super::days::Days;
use super::supply::all_restored;
use super::world::Line;
use super::{Index, Revision};
use crate::evaluate::{Link, Schedule, WorkSpell};
use crate::model::{Clock, Minutes, Plan, Position, Scenario};
use crate::problem::{Leg, Problem, Stage};
use crate::rules::{TOLERANCE, Time};
use crate::travel::Drive;

/// A bound further off than this share of the objective says nothing about the plan.
const WEAKEST_TELLING_GAP: f64 = 0.25;

/// Its numbers are those of [`Self::scenario`], which may not be the document's: go through ids.
pub struct ShownPlan {
    pub problem: Arc<Problem>,
    pub schedule: Schedule,
    pub lower_bound: f64,
    /// The substance of the document that it was made for; `None` if that is gone.
    pub substance: Option<Revision>,
    pub revision: Revision,
    pub index: Index,
    pub clock: Clock,
    pub last_repair: Minutes,
    pub all_restored: Minutes,
    pub late_spots: usize,
    pub teams_used: usize,
    pub days: Days,
    /// For each spot, who works there when, in order of starting.
    pub spells: Vec<Vec<(usize, WorkSpell)>>,
    /// What sets the finish.
    pub chain: Vec<Link>,
    /// For each spot and section, the feed through which it is first back.
    pub(super) first_feeds: Vec<Option<usize>>,
    /// For each team, one per leg.
    drives: Vec<Vec<Drive>>,
    /// The same for the map, which has no time to work them out.
    pub lines: Vec<Vec<Line>>,
    /// The plan from the file, for as long as it is shown without its roads.
    as_saved: Option<Plan>,
}

impl ShownPlan {
    /// Works out the lines that are driven, so on roads it belongs in a task.
    pub fn new(
        problem: Arc<Problem>,
        schedule: Schedule,
        lower_bound: f64,
        substance: Option<Revision>,
    ) -> Self {
        let repairs = problem.spots.iter().zip(&schedule.repairs);
        let late = repairs.filter(|(spot, repair)| {
            repair.as_ref().is_some_and(|repair| repair.finish > spot.deadline.due.0 + TOLERANCE)
        });
        let drives = problem.drives(&schedule);
        let line = |drive: &Drive| Line::through(drive.points.iter().map(|&(at, _)| at));
        let clock = Clock::of(&problem.scenario).unwrap_or_default();
        Self {
            late_spots: late.count(),
            teams_used: schedule.routes.iter().filter(|route| !route.visits.is_empty()).count(),
            last_repair: schedule.last_repair(),
            all_restored: all_restored(&problem, &schedule),
            first_feeds: problem.supply.first_feeds(|spot| schedule.finish_of(spot)),
            index: Index::of(&problem.scenario),
            days: Days::of(&problem, &schedule, &clock),
            spells: spells_by_spot(&problem, &schedule),
            clock,
            revision: Revision::fresh(),
            lines: drives.iter().map(|legs| legs.iter().map(line).collect()).collect(),
            drives,
            chain: schedule.chain(&problem),
            as_saved: None,
            problem,
            schedule,
            lower_bound,
            substance,
        }
    }

    /// Shows a saved plan. One on roads keeps its saved times until the roads are loaded, which
    /// may take long or fail.
    pub fn restore(
        scenario: Arc<Scenario>,
        plan: &Plan,
        substance: Option<Revision>,
    ) -> Option<Self> {
        if scenario.travel.roads().is_none() {
            return Self::timed_on(Arc::new(Problem::new(scenario).ok()?), plan, substance);
        }

        let problem = Arc::new(Problem::as_planned(&scenario, plan).ok()?);
        let shown = Self::timed_on(problem, plan, substance)?;
        Some(Self { substance, as_saved: Some(plan.clone()), ..shown })
    }

    /// Times a saved plan anew. It is out of date unless it fits the problem as it now is.
    pub(super) fn timed_on(
        problem: Arc<Problem>,
        plan: &Plan,
        substance: Option<Revision>,
    ) -> Option<Self> {
        if problem.scenario.depots.is_empty() {
            return None;
        }
        let (routes, misfits) = problem.routes_of(plan);
        let schedule = Schedule::of(&problem, &routes);
        let fits = misfits.is_empty() && schedule.is_valid();
        let substance = substance.filter(|_| fits && schedule.score.rank(&plan.score).is_eq());
        let lower_bound = substance.and(plan.lower_bound).unwrap_or(0.0);
        Some(Self::new(problem, schedule, lower_bound, substance))
    }

    pub fn scenario(&self) -> &Scenario {
        &self.problem.scenario
    }

    pub fn to_plan(&self) -> Plan {
        let timed = || self.schedule.to_plan(&self.problem, self.lower_bound);
        self.as_saved.clone().unwrap_or_else(timed)
    }

    /// Whether it still has the times from its file, because its roads are not loaded.
    pub fn is_as_saved(&self) -> bool {
        self.as_saved.is_some()
    }

    /// When the last team is through.
    pub fn end(&self) -> Minutes {
        self.schedule.score.finish.max(self.last_repair)
    }

    /// "Within 4% of the best possible", if the bound is strong enough to say.
    pub fn quality(&self) -> Option<String> {
        quality_text(self.schedule.score.objective, self.lower_bound)
    }

    pub fn journey(&self, team: usize) -> impl Iterator<Item = Stage<'_>> {
        self.schedule.routes[team].journey(&self.problem)
    }

    /// Each drive of a team, the way home last.
    pub fn legs(&self, team: usize) -> impl Iterator<Item = &Leg> {
        self.journey(team).map(|stage| stage.leg)
    }

    /// Where a team is at a moment; `None` if it is not used, has not come yet or has left.
    pub fn position_at(&self, team: usize, now: Minutes) -> Option<Position> {
        let (data, route) = (&self.problem.teams[team], &self.schedule.routes[team]);
        let begun = self.legs(team).skip(1).take_while(|leg| leg.depart <= now).count();
        let leg = self.legs(team).nth(begun)?;
        // A forecast may keep a team out for longer than it can stay.
        let end = route.last_finish().unwrap_or(0.0).max(leg.arrive);
        if now < data.available_from.0.min(leg.depart) || now > data.available_until.0.max(end) {
            return None;
        }
        // The plan may end without a drive home, but the team still rests there.
        if self.problem.rests && now >= data.shifts.shift_after(Time(end - TOLERANCE)).closes.0 {
            return Some(self.scenario().depots[route.depot].at);
        }
        Some(self.drives[team][begun].position_at(data.calendar.span(leg.depart, now)))
    }
}

fn spells_by_spot(problem: &Problem, schedule: &Schedule) -> Vec<Vec<(usize, WorkSpell)>> {
    let mut spots = vec![Vec::new(); problem.spots.len()];
    for team in problem.teams() {
        for spell in schedule.spells(problem, team) {
            spots[spell.spot].push((team, spell));
        }
    }
    spots.iter_mut().for_each(|spells| spells.sort_by(|a, b| a.1.from.total_cmp(&b.1.from)));
    spots
}

fn quality_text(objective: f64, lower_bound: f64) -> Option<String> {
    if objective - lower_bound <= 1e-6 * objective.max(1.0) {
        return Some("Proven best".into());
    }
    let gap = (objective - lower_bound) / lower_bound;
    let percent = (gap * 100.0 - 1e-9).ceil();
    (gap <= WEAKEST_TELLING_GAP).then(|| format!("Within {percent}% of the best possible"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gap_is_rounded_up_and_a_weak_bound_is_not_mentioned() {
        assert_eq!(quality_text(100.0, 100.0).unwrap(), "Proven best");
        assert_eq!(quality_text(103.2, 100.0).unwrap(), "Within 4% of the best possible");
        assert_eq!(quality_text(100.0, 50.0), None);
        assert_eq!(quality_text(100.0, 0.0), None);
    }
}
