//! Chen et al., §5: cheapest insertion and then an ant colony system, while repairs open the roads.

mod ant;
mod insertion;
mod roads;
mod trails;

use ant::{Ant, AntBuffers};
use trails::Trails;

use super::run::Run;
use super::{NEVER, is_lower};
use crate::evaluate::Schedule;
use crate::problem::{Feature, Problem, Route};

pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        Operation,
        Orders,
        Blockages,
        MissingWays,
        Skills,
        UnequalRates,
        SharedRepairs,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

const ANTS: usize = 10;
/// The colony ends after so many iterations without a better plan.
const PATIENCE: usize = 30;
/// q₀: how often an ant takes the best link, and does not draw one.
const GREED: f64 = 0.9;

#[derive(Clone)]
struct Rated {
    routes: Vec<Route>,
    /// Infinite if the routes break a rule.
    objective: f64,
}

/// An iteration is one plan by each ant.
pub fn search(problem: &Problem, run: &mut Run) {
    let mut buffers = AntBuffers::new(problem);
    // The paper needs this plan for τ₀. It is also the first to be ready.
    let (mut scout, no_trails) = (Ant::new(problem), Trails::new(problem));
    while scout.step(&mut buffers, &no_trails, 1.0, &mut run.random).is_some() {}
    let mut nearest = rate(problem, &scout.routes, run);
    if let Some(routes) = run.rescue(problem) {
        nearest = rate(problem, &routes, run);
    }
    let inserted = insertion::routes(problem, run).map(|routes| rate(problem, &routes, run));
    let first = inserted.filter(|plan| plan.objective < NEVER).unwrap_or_else(|| nearest.clone());
    let scale = Some(nearest.objective).filter(|scale| scale.is_finite());
    while colony(problem, &mut buffers, first.clone(), scale, run).is_some() && run.restarts() {}
}

/// §5.3. `nearest` is the objective of going to the nearest spot. `None` if a limit ends it.
fn colony(
    problem: &Problem,
    buffers: &mut AntBuffers,
    mut best: Rated,
    nearest: Option<f64>,
    run: &mut Run,
) -> Option<Rated> {
    let mut trails = Trails::new(problem);
    let mut ants = vec![Ant::new(problem); ANTS];
    let mut in_vain = 0;
    while in_vain < PATIENCE {
        run.next_iteration().then_some(())?;
        march(&mut ants, buffers, &mut trails, run)?;
        in_vain += 1;
        for ant in &ants {
            let objective = objective_of(problem, &ant.routes, run);
            if is_lower(objective, best.objective) {
                (best, in_vain) = (Rated { routes: ant.routes.clone(), objective }, 0);
            }
        }
        if best.objective < NEVER {
            let gain = nearest.map_or(1.0, |nearest| nearest / best.objective.max(1e-9));
            trails.reward(problem, &best.routes, gain);
        }
    }
    Some(best)
}

/// Steps 2 to 5: the ants build their plans side by side. `None` if they had to stop.
fn march(
    ants: &mut [Ant],
    buffers: &mut AntBuffers,
    trails: &mut Trails,
    run: &mut Run,
) -> Option<()> {
    ants.iter_mut().for_each(Ant::reset);
    loop {
        let mut links = [None; ANTS];
        for (ant, link) in ants.iter_mut().zip(&mut links) {
            *link = ant.step(buffers, trails, GREED, &mut run.random);
        }
        if links == [None; ANTS] {
            return Some(());
        }
        links.into_iter().flatten().for_each(|link| trails.wear(link));
        if run.must_stop() {
            return None;
        }
    }
}

fn rate(problem: &Problem, routes: &[Route], run: &mut Run) -> Rated {
    Rated { objective: objective_of(problem, routes, run), routes: routes.to_vec() }
}

/// By the evaluator: a repair that an ant plans late may shorten a drive that it planned early.
fn objective_of(problem: &Problem, routes: &[Route], run: &mut Run) -> f64 {
    run.count(1);
    let schedule = Schedule::of(problem, routes);
    if !schedule.is_valid() {
        return NEVER;
    }
    run.offer(&schedule.score, || routes.to_vec());
    schedule.score.objective
}

/// The spots that no team's orders name already.
fn unordered_spots(problem: &Problem) -> Vec<usize> {
    let mut is_fixed = vec![false; problem.spots.len()];
    problem.teams.iter().flat_map(|crew| &crew.fixed).for_each(|&spot| is_fixed[spot] = true);
    problem.spots().filter(|&spot| !is_fixed[spot]).collect()
}

#[cfg(test)]
mod tests;
