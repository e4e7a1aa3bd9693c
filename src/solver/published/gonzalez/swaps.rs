//! §4.3: the best swap of two spots, again and again.

use crate::problem::Problem;
use crate::solver::published::run::Run;
use crate::solver::published::tours::Tours;
use crate::solver::published::{is_lower, lowest};

#[derive(Clone, Copy)]
struct Swap {
    teams: [usize; 2],
    stops: [usize; 2],
    /// To the objective; negative.
    change: f64,
}

/// Remembers each route's best swap, so that a step looks only at the routes it concerns.
pub struct Descent {
    best: Vec<Option<Swap>>,
    is_stale: Vec<bool>,
}

impl Descent {
    pub fn new(problem: &Problem) -> Self {
        let teams = problem.teams.len();
        Self { best: vec![None; teams], is_stale: vec![true; teams] }
    }

    /// `changed` names the only routes in which `plan` differs from a local optimum.
    pub fn improve(&mut self, plan: &mut Tours, mut changed: Option<[usize; 2]>, run: &mut Run) {
        // The finish ties every route to every other.
        let is_sum = plan.problem.scenario.objective.finish == 0.0;
        let mut objective = plan.score().objective;
        self.best.fill(None);
        loop {
            self.forget(changed.filter(|_| is_sum));
            for team in 0..plan.len() {
                if self.is_stale[team] {
                    self.best[team] = self.best_swap(plan, team, objective, run);
                }
            }
            let Some(&swap) = lowest(self.best.iter().flatten(), |swap| swap.change) else {
                return;
            };
            apply(plan, swap);
            let reached = plan.offer(run).objective;
            // Beside the cost of a missing way, rounding can pass for a gain.
            if !is_lower(reached, objective) || run.must_stop() {
                return;
            }
            (objective, changed) = (reached, Some(swap.teams));
        }
    }

    fn forget(&mut self, changed: Option<[usize; 2]>) {
        let has_changed = |team| changed.is_none_or(|teams| teams.contains(&team));
        for (team, (is_stale, best)) in self.is_stale.iter_mut().zip(&self.best).enumerate() {
            *is_stale = has_changed(team) || best.is_some_and(|swap| has_changed(swap.teams[1]));
        }
    }

    fn best_swap(&self, plan: &Tours, team: usize, objective: f64, run: &mut Run) -> Option<Swap> {
        let (mut best, mut least) = (None, objective);
        for stop in 0..plan[team].len() {
            if run.must_stop() {
                break;
            }
            // Of two stale routes, the first looks at their swaps.
            for other in (0..plan.len()).filter(|&other| other >= team || !self.is_stale[other]) {
                let other_stops = if other == team { stop + 1 } else { 0 }..plan[other].len();
                run.count(other_stops.len());
                for other_stop in other_stops {
                    let (teams, stops) = ([team, other], [stop, other_stop]);
                    let reached = objective_after(plan, teams, stops);
                    if is_lower(reached, least) {
                        least = reached;
                        best = Some(Swap { teams, stops, change: reached - objective });
                    }
                }
            }
        }
        best
    }
}

/// Within one route, the first stop comes before the second.
#[inline]
fn objective_after(plan: &Tours, [one, other]: [usize; 2], [i, j]: [usize; 2]) -> f64 {
    let (ours, theirs) = (&plan[one], &plan[other]);
    let (given, taken) = (ours.spots()[i], theirs.spots()[j]);
    if one == other {
        let head = ours.along(ours.join(ours.head(i), ours.visit(taken)), i + 1..j);
        let cost = ours.ended(ours.join(head, ours.visit(given)), j + 1);
        return plan.score_with([(one, cost)], 0.0).objective;
    }
    let costs = [(one, ours.with(taken, i..i + 1)), (other, theirs.with(given, j..j + 1))];
    plan.score_with(costs, 0.0).objective
}

fn apply(plan: &mut Tours, Swap { teams: [one, other], stops: [i, j], .. }: Swap) {
    let (given, taken) = (plan[one].spots()[i], plan[other].spots()[j]);
    plan.edit(|tours| {
        tours[one].edit(|spots| spots[i] = taken);
        tours[other].edit(|spots| spots[j] = given);
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::Schedule;
    use crate::solver::Method;
    use crate::solver::published::depots::Depots;
    use crate::solver::published::gonzalez::{first_routes, perturb};
    use crate::solver::published::tests::{covered, with_run};

    #[test]
    fn swaps_are_costed_as_the_evaluator_does_and_none_is_left_that_gains() {
        let problems = covered(Method::MultiStart, 12, 3).filter(|(_, p)| p.travel.is_metric());
        for (seed, problem) in problems.take(25) {
            with_run(&problem, |run| {
                let routes = first_routes(&problem, &Depots::new(&problem), &mut run.random);
                let (mut plan, mut descent) =
                    (Tours::new(&problem, routes.clone()), Descent::new(&problem));
                descent.improve(&mut plan, None, run);
                let changed = perturb(&mut plan, &mut run.random);
                descent.improve(&mut plan, Some(changed), run);
                let stops = |team: usize| (0..plan[team].len()).map(move |stop| (team, stop));
                let all: Vec<_> = problem.teams().flat_map(stops).collect();
                for (index, &(one, i)) in all.iter().enumerate() {
                    for &(other, j) in &all[index + 1..] {
                        let mut swapped = routes.clone();
                        swapped
                            .iter_mut()
                            .zip(&*plan)
                            .for_each(|(r, t)| r.spots = t.spots().into());
                        swapped[one].spots[i] = plan[other].spots()[j];
                        swapped[other].spots[j] = plan[one].spots()[i];
                        let real = Schedule::of(&problem, &swapped).score.objective;
                        let claimed = objective_after(&plan, [one, other], [i, j]);
                        assert!((claimed - real).abs() < 1e-6, "seed {seed}");
                        assert!(real == 0.0 || real > plan.score().objective - 1e-3, "seed {seed}");
                    }
                }
            });
        }
    }
}
