//! Each search state's running figures, held against the evaluator after every step that it keeps.

use super::cost::CostEvaluator;
use super::goal::Goal;
use super::linked::Linked;
use super::neighbourhood::Neighbourhood;
use super::replica::NO_SCORE;
use super::rng::Rng;
use super::search_state::SearchState;
use super::tours::{self, Tours};
use crate::evaluate::Schedule;
use crate::evaluate::generators::Generator;
use crate::problem::Problem;
use crate::solver::construct::first_routes;

/// Returns how many plans were compared.
fn follow(neighbourhood: &Neighbourhood, state: &mut dyn SearchState, seed: u64) -> usize {
    let problem = neighbourhood.problem;
    let (mut routes, mut rng, mut compared) =
        (first_routes(problem, None), Rng::new(seed, 0, 0), 0);
    state.load(&routes);
    let costs = CostEvaluator::new(
        neighbourhood,
        &Goal::main(problem),
        &Schedule::of(problem, &routes).score,
        &[],
        1.0,
    );
    state.set_costs(&costs, &vec![2.0; routes.len()]);
    for _ in 0..200 {
        let Some(claimed) =
            state.step(&mut rng, costs.unit).then(|| state.score(&NO_SCORE)).flatten()
        else {
            continue;
        };
        state.save(&mut routes);
        let schedule = Schedule::of(problem, &routes);
        assert_eq!(schedule.broken, [], "seed {seed}");
        // The search puts a spot without work that falls in a break at the break's start.
        if !problem.calendar.has_breaks() || problem.spots.iter().all(|job| job.work > 0.0) {
            let actual = schedule.score;
            let pairs = [
                (claimed.objective, actual.objective),
                (claimed.finish, actual.finish),
                (claimed.travel, actual.travel),
                // Tours do not know it.
                (
                    claimed.customer_wait,
                    if claimed.customer_wait == f64::MAX { f64::MAX } else { actual.customer_wait },
                ),
            ];
            assert!(
                pairs.iter().all(|(a, b)| (a - b).abs() < 1e-3),
                "seed {seed}: {claimed:?}, not {actual:?}"
            );
            compared += 1;
        }
    }
    compared
}

fn follow_linked(problem: &Problem, seed: u64) -> usize {
    let neighbourhood = Neighbourhood::of(problem, &|| false).unwrap();
    follow(&neighbourhood, &mut Linked::new(&neighbourhood), seed)
}

fn sometimes_under_way(
    mut generator: Generator,
    (spots, teams): (usize, usize),
    seed: u64,
) -> Problem {
    match seed % 4 {
        0 => generator.remaining_problem(spots, teams),
        _ => generator.problem(spots, teams),
    }
}

#[test]
fn retiming_only_what_changes_agrees_with_the_evaluator() {
    let compared = (0..200).map(|seed| {
        let problem = Generator::new(seed).problem(5 + seed as usize % 10, 1 + seed as usize % 13);
        follow_linked(&problem, seed)
    });
    assert!(compared.sum::<usize>() > 3000);
}

#[test]
fn retiming_agrees_with_the_evaluator_under_orders_and_with_a_past() {
    let compared = (0..250).map(|seed| {
        let mut generator = Generator::new(seed);
        let problem = generator.remaining_problem(6 + seed as usize % 10, 2 + seed as usize % 12);
        follow_linked(&problem, seed)
    });
    assert!(compared.sum::<usize>() > 3000);
}

#[test]
fn retiming_agrees_with_the_evaluator_on_when_customers_are_back() {
    let compared = (0..400).map(|seed| {
        let (spots, teams) = (5 + seed as usize % 10, 1 + seed as usize % 5);
        let generator = Generator::new(seed).with_feeds();
        follow_linked(&sometimes_under_way(generator, (spots, teams), seed), seed)
    });
    assert!(compared.sum::<usize>() > 6000);
}

#[test]
fn retiming_agrees_with_the_evaluator_in_shifts() {
    let compared = (0..600).map(|seed| {
        let (spots, teams) = (4 + seed as usize % 9, 1 + seed as usize % 5);
        let generator = Generator::new(seed).with_shifts().with_feeds();
        follow_linked(&sometimes_under_way(generator, (spots, teams), seed), seed)
    });
    assert!(compared.sum::<usize>() > 6000);
}

#[test]
fn running_sums_agree_with_the_evaluator() {
    let compared = (0..1500).map(|seed| {
        let problem = Generator::new(seed).problem(1 + seed as usize % 16, 1 + seed as usize % 13);
        let neighbourhood = Neighbourhood::of(&problem, &|| false).unwrap();
        if problem.is_within(tours::SUPPORTS) {
            follow(&neighbourhood, &mut Tours::new(&neighbourhood), seed)
        } else {
            0
        }
    });
    assert!(compared.sum::<usize>() > 3000);
}
