//! The plan on screen, timed for a scenario that has changed under it.

use std::collections::HashSet;
use std::sync::Arc;

use crate::evaluate::{BrokenRule, Schedule};
use crate::model::{OtherTrip, Plan, Spot, Team, Visit};
use crate::problem::{Problem, Route};
use crate::workspace::{Document, Listed, Revision, ShownPlan};

/// Gives a task the teams' present orders in an operation: those of the plan on screen if it is a
/// draft, and else those that they follow. `None` outside one.
pub fn orders(document: &Document) -> impl FnOnce(&Problem) -> Option<Vec<Route>> + Send + use<> {
    let (shown, by_ids) = (document.plan().cloned(), document.plan_by_ids());
    move |problem| {
        let followed = problem.followed_routes()?;
        let draft = match shown.filter(|shown| !shown.is_as_saved()) {
            Some(shown) => is_draft(&shown).then(|| under_new_ids(&shown, problem)),
            None => by_ids(),
        };
        match draft {
            Some(draft) => with_begun_visits_first(problem, &draft, followed),
            None => Some(followed),
        }
    }
}

/// Whether a re-plan or the planner has changed its routes. A route that gets stuck is only cut short.
pub(super) fn is_draft(shown: &ShownPlan) -> bool {
    let Some(followed) = shown.problem.followed_routes() else { return false };
    let differs = |(own, followed): (&Route, &Route)| match shown.gets_stuck() {
        true => !followed.spots.starts_with(&own.spots),
        false => own.spots != followed.spots || (!own.spots.is_empty() && own != followed),
    };
    shown.schedule.to_routes().iter().zip(&followed).any(differs)
}

fn under_new_ids(shown: &ShownPlan, problem: &Problem) -> Plan {
    let mut plan = shown.to_plan();
    follow_ids::<Spot>(&mut plan, shown, problem);
    follow_ids::<Team>(&mut plan, shown, problem);
    plan
}

/// A new id in the very place of one that has gone is the same item.
fn follow_ids<T: Listed>(plan: &mut Plan, shown: &ShownPlan, problem: &Problem) {
    let (old, new) = (T::all(shown.scenario()), T::all(&problem.scenario));
    let present: HashSet<&str> = new.iter().map(T::id).collect();
    for (old, new) in old.iter().zip(new).filter(|_| old.len() == new.len()) {
        if !present.contains(old.id()) && shown.index.number::<T>(new.id()).is_none() {
            plan.change_id(&old.item(), new.id());
        }
    }
}

/// The draft's routes, but with the visit that each team has begun first.
fn with_begun_visits_first(
    problem: &Problem,
    draft: &Plan,
    followed: Vec<Route>,
) -> Option<Vec<Route>> {
    let (past, mut routes) = (problem.past.as_ref()?, problem.routes_of(draft).0);
    for (team, (route, followed)) in routes.iter_mut().zip(followed).enumerate() {
        let crew = &past.remaining.teams[team];
        if problem.scenario.teams[team].withdrawn {
            route.spots.clear();
        } else if crew.has_begun {
            let begun = followed.spots[followed.spots.len() - past.followed[team].spots.len()];
            route.spots.retain(|&spot| spot != begun);
            route.spots.insert(0, begun);
        }
        if !crew.depots.contains(&route.depot) {
            route.depot = followed.depot;
        }
    }
    Some(routes)
}

/// What comes of these orders if nothing is re-planned. Spots may be left without a team.
pub fn of(problem: Arc<Problem>, routes: &[Route], bound: f64, substance: Revision) -> ShownPlan {
    let schedule = Schedule::of(&problem, routes);
    ShownPlan::new(problem, schedule, bound, Some(substance))
}

/// The plan as it can be followed: a helper that comes after the finish is recorded as a trip without work.
pub fn to_follow(shown: &ShownPlan) -> Plan {
    let mut plan = shown.to_plan();
    for rule in &shown.schedule.broken {
        let &BrokenRule::HelpsTooLittle { team, spot, saves: ..=0.0 } = rule else { continue };
        let (route, id) = (&mut plan.routes[team], &shown.scenario().spots[spot].id);
        for Visit { spot, depart, arrive, finish, .. } in
            route.visits.extract_if(.., |visit| &visit.spot == id)
        {
            route.other_trips.push(OtherTrip {
                to: spot.0,
                depart,
                arrive,
                start: finish,
                finish,
                work: 0.0,
            });
        }
    }
    plan
}

/// The plan as an up-to-date one, if it keeps every rule and all its times on this problem.
pub fn unchanged(
    problem: Arc<Problem>,
    plan: &Plan,
    bound: f64,
    substance: Revision,
) -> Option<ShownPlan> {
    let (routes, misfits) = problem.routes_of(plan);
    if !misfits.is_empty() || problem.scenario.depots.is_empty() {
        return None;
    }
    let schedule = Schedule::of(&problem, &routes);
    let is_same = schedule.is_valid()
        && schedule.score.rank(&plan.score).is_eq()
        && schedule.to_plan(&problem, 0.0).routes == plan.routes;
    is_same.then(|| ShownPlan::new(problem, schedule, bound, Some(substance)))
}

impl ShownPlan {
    /// Whether some team never gets to the end of its route.
    pub fn gets_stuck(&self) -> bool {
        let is_stuck = |rule: &_| {
            matches!(
                rule,
                BrokenRule::WaitsForever { .. }
                    | BrokenRule::NoWay { .. }
                    | BrokenRule::NoShift { .. }
            )
        };
        self.schedule.broken.iter().any(is_stuck)
    }

    /// The spots that no team is sent to.
    pub fn unassigned(&self) -> impl Iterator<Item = &Spot> {
        self.schedule.broken.iter().filter_map(|rule| match rule {
            BrokenRule::NotRepaired { spot } => Some(&self.scenario().spots[*spot]),
            _ => None,
        })
    }
}
