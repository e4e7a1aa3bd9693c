//! The plan on screen, and what the views ask of it.

use std::sync::Arc;

use super::supply::all_restored;
use super::world::Line;
use super::{Index, Revision};
use crate::evaluate::{Link, Schedule};
use crate::model::{Clock, Minutes, Plan, Position, Scenario};
use crate::problem::{Destination, Leg, Problem, Stage, Wait};
use crate::rules::TOLERANCE;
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    Driving,
    /// At this spot, which blocks the road.
    HeldUp(usize),
    Waiting(Wait),
    Working,
    /// Work at a spot that the team then gave up.
    Unfinished,
}

/// A stretch of a team's time with one activity. Breaks may fall inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stint {
    pub activity: Activity,
    pub from: Minutes,
    pub to: Minutes,
    /// The spot that the team is at or bound for; `None` on the way home.
    pub spot: Option<usize>,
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
        Self {
            late_spots: late.count(),
            teams_used: schedule.routes.iter().filter(|route| !route.visits.is_empty()).count(),
            last_repair: schedule.last_repair(),
            all_restored: all_restored(&problem, &schedule),
            first_feeds: problem.supply.first_feeds(|spot| schedule.finish_of(spot)),
            index: Index::of(&problem.scenario),
            clock: Clock::of(&problem.scenario).unwrap_or_default(),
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

    /// Where a team is at a moment; `None` if it is not used.
    pub fn position_at(&self, team: usize, now: Minutes) -> Option<Position> {
        let begun = self.legs(team).skip(1).take_while(|leg| leg.depart <= now).count();
        let (leg, calendar) = (self.legs(team).nth(begun)?, &self.problem.teams[team].calendar);
        let driven = calendar.span(leg.depart, now);
        Some(self.drives[team][begun].position_at(driven))
    }

    /// All that a team does, in order.
    pub fn stints(&self, team: usize) -> Vec<Stint> {
        let mut stints = Vec::with_capacity(self.schedule.routes[team].visits.len() * 2 + 1);
        for Stage { to, leg, stop, work, .. } in self.journey(team) {
            let spot = Some(to).filter(|&place| place < self.problem.spots.len());
            push_drive(&mut stints, leg, spot);
            let (wait, start, work) = match stop {
                Destination::Visit(visit) => {
                    (visit.wait, visit.start, work.map(|(_, to)| (Activity::Working, to)))
                }
                Destination::Resume(_) => {
                    (None, leg.arrive, work.map(|(_, to)| (Activity::Working, to)))
                }
                Destination::Trip(trip) => (
                    (trip.start > leg.arrive).then_some(Wait::AsItWent),
                    trip.start,
                    (trip.finish > trip.start).then_some((Activity::Unfinished, trip.finish)),
                ),
                Destination::Rest | Destination::Home => continue,
            };
            let stint = |activity, from, to| Stint { activity, from, to, spot };
            stints.extend(wait.map(|wait| stint(Activity::Waiting(wait), leg.arrive, start)));
            stints.extend(work.map(|(activity, finish)| stint(activity, start, finish)));
        }
        stints
    }
}

fn push_drive(stints: &mut Vec<Stint>, leg: &Leg, spot: Option<usize>) {
    let mut push = |activity, from, to| {
        if to > from {
            stints.push(Stint { activity, from, to, spot });
        }
    };
    let mut moving_since = leg.depart;
    for passage in &leg.via {
        if passage.passed > passage.reached {
            push(Activity::Driving, moving_since, passage.reached);
            push(Activity::HeldUp(passage.spot), passage.reached, passage.passed);
            moving_since = passage.passed;
        }
    }
    push(Activity::Driving, moving_since, leg.arrive);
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
