use rand::SeedableRng;

use super::*;
use crate::evaluate::Schedule;
use crate::solver::Method;
use crate::solver::published::run::Random;
use crate::solver::published::tests::{covered, problem};

/// Table 1. Its times are only drawn, so here all spots are 10 minutes out and take 30, but spot 8
/// takes 200.
fn table_1() -> Problem {
    let spot = |id: usize| {
        let (area, work) = (if id <= 2 { 1 } else { 2 }, if id == 8 { 200 } else { 30 });
        let after = [(6, r#""5""#), (9, r#""7""#)].iter().find(|arrow| arrow.0 == id);
        let after = after.map_or("", |arrow| arrow.1);
        format!(
            r#"(id: "{id}", at: (x: 10, y: 0), work: {work}, area: "A{area}", after: [{after}])"#
        )
    };
    problem(&format!(
        r#"travel: straight_line(speed_kmh: 60), areas: [(id: "A1"), (id: "A2")],
        teams: [(id: "T1", area: "A1"), (id: "T2", area: "A2")], spots: [{}]"#,
        (1..=9).map(spot).collect::<Vec<_>>().join(",")
    ))
}

/// Equation (3).
fn search_point(problem: &Problem) -> Lists<'_> {
    let mut lists = Lists::first(problem);
    let rows = [[1, 2, 3, 5, 7, 6, 8, 9, 4], [3, 7, 5, 6, 8, 4, 9, 1, 2]];
    lists.of_team = rows.map(|row| row.map(|id| id - 1).to_vec()).to_vec();
    lists
}

#[test]
fn the_papers_swap_is_feasible_and_those_against_an_arrow_or_an_area_are_not() {
    let problem = table_1();
    let lists = search_point(&problem);
    let allows = |i: usize, j: usize| lists.allow(Swap { team: 1, early: i - 1, late: j - 1 });
    assert!(allows(2, 6), "the swap of Fig. 5");
    assert!(!allows(3, 5), "5 would come after 6");
    assert!(!allows(1, 7), "9 would come before 7");
    assert!(!allows(7, 8), "1 lies in the other area");
}

#[test]
fn the_papers_search_point_decodes_with_skips_and_a_shared_repair() {
    let problem = table_1();
    let mut decoder = Decoder::new(&problem);
    let score = decoder.decode(&search_point(&problem)).unwrap();
    let ids = |route: &crate::problem::Route| route.spots.iter().map(|s| s + 1).collect();
    let routes: Vec<Vec<usize>> = decoder.routes().iter().map(ids).collect();
    assert_eq!(routes, [vec![1, 2, 5, 8, 9], vec![3, 7, 6, 8, 4]]);
    assert_eq!(score.finish, 255.0);
}

#[test]
fn a_team_joins_only_if_it_saves_twenty_minutes() {
    // The m-th team passes if w / (m - 1) - w / m is at least 20.
    for (work, teams) in [(39, 1), (40, 2), (119, 2), (120, 3)] {
        let problem = problem(&format!(
            r#"travel: straight_line(speed_kmh: 60), teams: [(id: "A"), (id: "B"), (id: "C")],
            spots: [(id: "S", at: (x: 5, y: 0), work: {work})]"#
        ));
        let mut decoder = Decoder::new(&problem);
        decoder.decode(&Lists::first(&problem)).unwrap();
        assert_eq!(decoder.routes().iter().filter(|route| route.spots == [0]).count(), teams);
    }
}

#[test]
fn a_round_holds_every_swap_once() {
    for (seed, problem) in covered(Method::Indirect, 4, 3).take(40) {
        let lists = Lists::first(&problem);
        let round = std::iter::successors(Some(Swap::default()), |&s| Some(lists.swap_after(s)));
        let round = round.skip(1).take(lists.swaps()).map(|s| (s.team, s.early, s.late));
        let round: std::collections::HashSet<_> = round.collect();
        assert_eq!(round.len(), lists.swaps(), "seed {seed}");
    }
}

#[test]
fn decoded_plans_are_valid_and_scored_as_the_evaluator_does() {
    for (seed, problem) in covered(Method::Indirect, 10, 4).take(150) {
        let (mut lists, mut decoder) = (Lists::first(&problem), Decoder::new(&problem));
        assert!(decoder.decode(&lists).is_some(), "seed {seed}: the first lists deadlock");
        // The evaluator may move a spot without work to the other side of a break.
        let is_exact = !problem.calendar.has_breaks() || problem.spots.iter().all(|j| j.work > 0.0);
        let mut random = Random::seed_from_u64(seed);
        for _ in 0..20 {
            if let Some(swap) = lists.random_swap(&mut random).filter(|&swap| lists.allow(swap)) {
                lists.swap(swap);
            }
            let Some(claimed) = decoder.decode(&lists) else { continue };
            let schedule = Schedule::of(&problem, &decoder.routes());
            assert_eq!(schedule.broken, [], "seed {seed}");
            assert!(!is_exact || claimed.rank(&schedule.score).is_eq(), "seed {seed}");
        }
    }
}

#[test]
fn going_on_from_a_swap_gives_what_decoding_afresh_does() {
    for (seed, problem) in covered(Method::Indirect, 8, 3).take(100) {
        let (mut lists, mut random) = (Lists::first(&problem), Random::seed_from_u64(seed));
        let (mut afresh, mut going_on) = (Decoder::new(&problem), Decoder::new(&problem));
        let mut swap = Swap::default();
        for step in 0..lists.swaps().min(120) {
            let jump = lists.random_swap(&mut random).filter(|_| step % 9 == 8);
            swap = jump.unwrap_or_else(|| lists.swap_after(swap));
            if lists.allow(swap) {
                lists.swap(swap);
                assert_eq!(
                    going_on.decode_after(swap, &lists),
                    afresh.decode(&lists),
                    "seed {seed}"
                );
                assert_eq!(going_on.routes(), afresh.routes(), "seed {seed}");
                if step % 3 > 0 {
                    lists.swap(swap);
                }
            }
        }
    }
}
