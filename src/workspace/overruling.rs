//! Changing the plan by hand: a move is tried first, and made only if it breaks no rule.

use std::sync::Arc;

use super::{Notice, Revision, ShownPlan, TaskKind, Workspace};
use crate::evaluate::{BrokenRule, Schedule};
use crate::model::Minutes;
use crate::problem::{Problem, Route};
use crate::rules::TOLERANCE;
use crate::solver::drop_idle_helpers;

/// A team's best place for a spot is sought this many places either side of the spot's time.
const PLACES_TRIED: usize = 4;

/// In the numbers of one plan. With only `to` a helper is added, and with only `from` removed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub spot: usize,
    pub from: Option<usize>,
    /// A team, and how many of its other visits come first.
    pub to: Option<(usize, usize)>,
}

pub struct Trial {
    pub tried: Move,
    pub schedule: Schedule,
    /// Other helpers that would no longer be worth their drive, each with its spot.
    pub relieved: Vec<(usize, usize)>,
    /// The first rule that it breaks, of those that the plan keeps.
    pub objection: Option<BrokenRule>,
}

impl ShownPlan {
    /// Whether a visit is still to come, or under way.
    pub fn is_open(&self, spot: usize) -> bool {
        self.problem.past.as_ref().is_none_or(|past| past.is_open(spot))
    }

    /// How many of the team's visits to other spots would come before one at this time. The
    /// finished ones always do.
    pub fn place_at(&self, team: usize, spot: usize, time: Minutes) -> usize {
        let others = self.schedule.routes[team].visits.iter().filter(|visit| visit.spot != spot);
        others
            .take_while(|visit| {
                !self.is_open(visit.spot) || visit.start.midpoint(visit.finish) < time
            })
            .count()
    }

    pub fn try_move(&self, tried: Move) -> Trial {
        let (problem, mut routes) = (&*self.problem, self.schedule.to_routes());
        tried
            .from
            .into_iter()
            .for_each(|team| routes[team].spots.retain(|&spot| spot != tried.spot));
        if let Some((team, place)) = tried.to {
            let route = &mut routes[team];
            route.depot =
                if route.spots.is_empty() { self.depot_for(team, tried.spot) } else { route.depot };
            route.spots.insert(place.min(route.spots.len()), tried.spot);
        }
        let asked = routes.clone();
        drop_idle_helpers(problem, &mut routes, |spot| spot != tried.spot);
        let dropped = |(team, (asked, kept)): (usize, (&Route, &Route))| {
            let gone =
                asked.spots.iter().filter(|spot| asked != kept && !kept.spots.contains(spot));
            gone.map(|&spot| (team, spot)).collect::<Vec<_>>()
        };
        let relieved = asked.iter().zip(&routes).enumerate().flat_map(dropped).collect();
        let schedule = Schedule::of(problem, &routes);
        // A rule at the moved spot is the cause, and the others follow from it.
        let is_elsewhere = |rule: &&BrokenRule| rule.spot() != Some(tried.spot);
        let new = schedule.broken.iter().filter(|rule| !self.breaks_already(rule));
        let objection = new.min_by_key(is_elsewhere).cloned();
        Trial { tried, schedule, relieved, objection }
    }

    /// A team that already stays too long may be relieved step by step.
    fn breaks_already(&self, rule: &BrokenRule) -> bool {
        self.schedule.broken.iter().any(|known| match (known, rule) {
            (BrokenRule::Overstays { team, by }, BrokenRule::Overstays { team: same, by: new }) => {
                team == same && *new <= by + TOLERANCE
            }
            _ => known == rule,
        })
    }

    /// Sends a team to the spot at the place in its route where that does most good.
    pub fn try_sending(&self, team: usize, spot: usize, instead_of: Option<usize>) -> Trial {
        let time = self.schedule.repairs[spot].as_ref().map_or(self.end(), |repair| repair.start);
        let [first, usual, last] =
            [f64::NEG_INFINITY, time, f64::INFINITY].map(|time| self.place_at(team, spot, time));
        let at = |place| self.try_move(Move { spot, from: instead_of, to: Some((team, place)) });
        let places = usual.saturating_sub(PLACES_TRIED).max(first)..=last.min(usual + PLACES_TRIED);
        places.filter(|&place| place != usual).map(at).fold(at(usual), |best, next| {
            let is_better =
                best.objection.is_some() || next.schedule.score.beats(&best.schedule.score);
            if next.objection.is_none() && is_better { next } else { best }
        })
    }

    /// Swaps the spot with the one before or after it in the route of its first team.
    pub fn shift(&self, spot: usize, step: isize) -> Option<Move> {
        let &team =
            self.schedule.repairs[spot].as_ref().filter(|_| self.is_open(spot))?.teams.first()?;
        let visits = &self.schedule.routes[team].visits;
        let place = visits.iter().position(|visit| visit.spot == spot)?.checked_add_signed(step)?;
        self.is_open(visits.get(place)?.spot).then_some(Move {
            spot,
            from: Some(team),
            to: Some((team, place)),
        })
    }

    fn depot_for(&self, team: usize, spot: usize) -> usize {
        let problem = &self.problem;
        let drive = |&depot: &usize| problem.least_travel(problem.depot_place(depot), spot);
        let depots = problem.teams[team].depots.iter().copied();
        depots.min_by(|a, b| drive(a).total_cmp(&drive(b))).unwrap_or(0)
    }
}

impl Workspace {
    /// Whether the plan on screen can be changed by hand.
    pub fn may_overrule(&self) -> bool {
        self.preview.is_none()
            && self.document.current_plan().is_some_and(|plan| !plan.is_as_saved())
    }

    /// Makes the move on `plan` as one undo step, or says which rule forbids it.
    pub fn overrule(&mut self, plan: Arc<ShownPlan>, tried: Move) {
        let trial = plan.try_move(tried);
        if let Some(objection) = trial.objection {
            return self
                .fail(objection.diagnostic_by_name(&plan.problem, self.document.scenario()));
        }
        if !self.may_overrule() || trial.schedule == plan.schedule {
            return;
        }
        self.tasks.cancel(TaskKind::Solve);
        let (label, done) = match (tried.from, tried.to) {
            (None, _) => {
                ("Add a helper", "Added. Lock the route to keep it so when you solve again.")
            }
            (_, None) => {
                ("Remove a helper", "Removed. Lock the route to keep it so when you solve again.")
            }
            _ => (
                "Move a visit",
                "Moved. Pin the spot or lock the route to keep it so when you solve again.",
            ),
        };
        self.take_schedule(
            (plan.problem.clone(), plan.lower_bound, plan.substance),
            trial.schedule,
            label,
            done,
        );
    }

    /// Makes a schedule the plan, as one undo step, unless the document has left that substance.
    pub(super) fn take_schedule(
        &mut self,
        (problem, bound, substance): (Arc<Problem>, f64, Option<Revision>),
        schedule: Schedule,
        label: &'static str,
        done: &'static str,
    ) {
        self.tasks.start(TaskKind::Overrule, "Changing the plan", move |reporter| {
            let plan = ShownPlan::new(problem, schedule, bound, substance);
            reporter.send(move |workspace| {
                if substance == Some(workspace.document.substance()) {
                    workspace.document.replace_plan(label.into(), plan);
                    workspace.after_change();
                    workspace.notice = Some(Notice::Done(done.into()));
                }
            });
            Ok(())
        });
    }
}
