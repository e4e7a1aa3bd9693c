use super::roads::Roads;
use super::*;
use crate::evaluate::generators::Generator;
use crate::solver::published::tests::{covered, problem, solved, stopped_at_once, with_run};
use crate::solver::{Method, construct};

/// The network of §3.2 as far as the text describes it, with 10 minutes on every link.
fn figure_2() -> Problem {
    let links = [(0, 1), (0, 2), (0, 5), (0, 8), (2, 3), (2, 4), (3, 4), (4, 7), (7, 6)];
    let cell = |from, to| {
        if links.contains(&(from, to)) || links.contains(&(to, from)) { "10" } else { "None" }
    };
    let row = |from| format!("[{}]", (0..9).map(|to| cell(from, to)).collect::<Vec<_>>().join(","));
    let spot = |id| format!(r#"(id: "{id}", at: (x: {id}, y: 0), work: 60, blocks_road: true)"#);
    let rows: Vec<String> = (0..9).map(row).collect();
    let mut scenario = crate::files::parse_scenario(&format!(
        r#"(format: 1, rules: (return_to_depot: false), objective: (travel: 1),
        travel: matrix(places: ["D", "1", "2", "3", "4", "5", "6", "7", "8"], minutes: [{}]),
        depots: [(id: "D", at: (x: 0, y: 0))], teams: [(id: "T")], spots: [{}])"#,
        rows.join(","),
        (1..9).map(spot).collect::<Vec<_>>().join(",")
    ))
    .unwrap();
    // In the paper a team may also drive through its depot.
    let crate::model::Travel::Matrix(matrix) = &mut scenario.travel else { unreachable!() };
    let minutes = &mut std::sync::Arc::make_mut(matrix).minutes;
    for from in [1, 2, 5, 8] {
        [1, 2, 5, 8].into_iter().for_each(|to| minutes[from][to] = Some(20.0));
    }
    Problem::new(scenario).unwrap()
}

#[test]
fn each_repair_opens_the_spots_that_the_paper_lists() {
    let problem = figure_2();
    let (mut ant, mut roads) = (Ant::new(&problem), Roads::new(&problem));
    let steps: [(&[usize], usize); 5] = [
        (&[1, 2, 5, 8], 2),
        (&[1, 3, 4, 5, 8], 1),
        (&[3, 4, 5, 8], 3),
        (&[4, 5, 8], 4),
        (&[5, 7, 8], 5),
    ];
    for (in_reach, next) in steps {
        let open = problem.spots().filter(|spot| !ant.routes[0].spots.contains(spot));
        let reached = open.filter(|&spot| ant.start(&mut roads, 0, spot) < NEVER);
        assert_eq!(reached.map(|spot| spot + 1).collect::<Vec<_>>(), in_reach);
        let start = ant.start(&mut roads, 0, next - 1);
        ant.send(&roads, 0, next - 1, start);
    }
    // Out and back to 1, 5 and 8, and then along 2, 3, 4, 7 and 6.
    assert_eq!(solved(Method::AntColony, &problem, 30).unwrap().schedule.score.travel, 110.0);
}

#[test]
fn insertion_counts_lateness_as_well_as_driving() {
    for (due, order) in [(1000, [0, 1]), (80, [1, 0])] {
        let problem = problem(&format!(
            r#"travel: straight_line(speed_kmh: 60), rules: (return_to_depot: false),
            objective: (travel: 1, lateness: 1), teams: [(id: "T")], spots: [
            (id: "near", at: (x: 10, y: 0), work: 60),
            (id: "far", at: (x: 20, y: 0), work: 60, due: {due}, late_penalty: 10)]"#
        ));
        let routes = with_run(&problem, |run| insertion::routes(&problem, run)).unwrap();
        assert_eq!(routes[0].spots, order);
    }
}

#[test]
fn pheromone_rises_on_the_best_plan_and_wears_back() {
    let problem = figure_2();
    let mut trails = Trails::new(&problem);
    trails.reward(&problem, &[Route { depot: 0, spots: vec![1, 2] }], 1.25);
    assert!((trails.on((1, 2)) - (0.1 + 0.9 * 8.0 * 1.25)).abs() < 1e-9);
    trails.wear((1, 2));
    assert!((trails.on((1, 2)) - (0.9 * 9.1 + 0.1)).abs() < 1e-9);
    assert_eq!(trails.on((2, 1)), 1.0);
}

#[test]
fn the_ants_alone_improve_on_going_to_the_nearest_spot() {
    let mut improved = 0;
    for (_, problem) in covered(Method::AntColony, 10, 2).take(10) {
        let nearest =
            stopped_at_once(Method::AntColony, &problem).unwrap().schedule.score.objective;
        let none = Rated { routes: Vec::new(), objective: NEVER };
        let mut buffers = AntBuffers::new(&problem);
        let best =
            with_run(&problem, |run| colony(&problem, &mut buffers, none, Some(nearest), run));
        improved += usize::from(best.unwrap().objective < nearest);
    }
    assert!(improved >= 7, "{improved} of 10");
}

#[test]
fn a_replan_goes_on_from_the_critical_nodes_and_keeps_all_orders() {
    let mut with_orders = 0;
    for seed in 0..60 {
        let mut problem = Generator::new(seed).remaining_problem(9, 1 + seed as usize % 4);
        problem.arrows.fill(Default::default());
        problem.barriers.spots.clear();
        problem.barriers.of_team.fill(None);
        problem.barriers.held_by.fill(Vec::new());
        let is_valid = |routes: &[Route]| Schedule::of(&problem, routes).is_valid();
        let is_easy = is_valid(&construct::first_routes(&problem, None));
        assert!(solved(Method::AntColony, &problem, 2).is_ok() || !is_easy, "seed {seed}");
        // Missing ways and locked helpers aside, it needs no help to keep the orders.
        if problem.travel.is_metric() && problem.teams.iter().all(|crew| crew.fixed.len() < 2) {
            let (mut ant, mut buffers) = (Ant::new(&problem), AntBuffers::new(&problem));
            let trails = Trails::new(&problem);
            let inserted = with_run(&problem, |run| {
                while ant.step(&mut buffers, &trails, 0.5, &mut run.random).is_some() {}
                insertion::routes(&problem, run)
            });
            assert!(!is_easy || is_valid(&ant.routes), "seed {seed}");
            assert!(!is_easy || inserted.is_none_or(|routes| is_valid(&routes)), "seed {seed}");
            with_orders += usize::from(problem.has_orders());
        }
    }
    assert!(with_orders >= 15, "{with_orders}");
}
