use rand::{RngExt, SeedableRng};

use super::*;
use crate::problem::Route;
use crate::solver::Method;
use crate::solver::published::lowest;
use crate::solver::published::run::Random;
use crate::solver::published::tests::{case, covered, problem, solved, with_run};

#[test]
fn the_example_of_section_1_1_takes_nine_and_a_half_hours_and_285_of_waiting() {
    for method in [Method::Tabu, Method::Hybrid] {
        let score = solved(method, &case("two-crews-five-outages"), 20).unwrap().schedule.score;
        assert_eq!([score.finish, score.customer_wait], [9.5 * 60.0, 285.0 * 60.0]);
    }
}

#[test]
fn each_cluster_starts_from_the_depot_nearest_to_it() {
    let mut scenario = crate::model::Scenario::clone(
        &problem(
            r#"travel: straight_line(speed_kmh: 60), teams: [(id: "A"), (id: "B")], spots: [
            (id: "1", at: (x: 1, y: 0), work: 5), (id: "2", at: (x: 2, y: 0), work: 5),
            (id: "3", at: (x: 4, y: 0), work: 5), (id: "4", at: (x: 90, y: 0), work: 5)]"#,
        )
        .scenario,
    );
    let far = crate::model::Position::Plane { x: 60.0, y: 0.0 };
    scenario.depots.push(crate::model::Depot::new("far".into(), far));
    let problem = Problem::new(scenario).unwrap();
    let by_depot = |clusters: &Clusters| {
        let mut routes = clusters.routes(&problem);
        routes.sort_by_key(|route| route.depot);
        routes.into_iter().map(|route| (route.depot, route.spots)).collect::<Vec<_>>()
    };
    with_run(&problem, |run| {
        let mut clusters = Clusters::by_k_means(&problem, run);
        assert_eq!(by_depot(&clusters), [(0, vec![0, 1, 2]), (1, vec![3])]);
        clusters.balance(run);
        assert_eq!(by_depot(&clusters), [(0, vec![0, 1]), (1, vec![2, 3])]);
    });
}

#[test]
fn balanced_clusters_are_the_best_of_all_balanced_ones() {
    let mut random = Random::seed_from_u64(1);
    for (spots, clusters) in [(7, 3), (6, 3), (6, 4), (5, 4), (4, 4), (3, 1_usize)].repeat(8) {
        let table: Vec<f64> =
            (0..spots * clusters).map(|_| random.random_range(0..20).into()).collect();
        let distance = |spot: usize, cluster: usize| table[spot * clusters + cluster];
        let cost = |of_spot: &[usize]| {
            let size = |cluster| of_spot.iter().filter(|&&c| c == cluster).count();
            let sizes = spots / clusters..=spots.div_ceil(clusters);
            let total = of_spot.iter().enumerate().map(|(s, &c)| distance(s, c)).sum::<f64>();
            (0..clusters).all(|cluster| sizes.contains(&size(cluster))).then_some(total)
        };
        let digits = |n: usize| (0..spots as u32).map(move |d| n / clusters.pow(d) % clusters);
        let all = (0..clusters.pow(spots as u32)).filter_map(|n| cost(&Vec::from_iter(digits(n))));
        let found = balance::assign(spots, clusters, distance, || false).unwrap();
        assert_eq!(cost(&found), all.reduce(f64::min));
    }
}

fn single_routes() -> impl Iterator<Item = (u64, Problem)> {
    covered(Method::Hybrid, 6, 1).filter(|(_, problem)| problem.travel.is_metric()).take(20)
}

fn tour_of(problem: &Problem, spots: Vec<usize>) -> Tour<'_> {
    Tour::new(problem, 0, Route { depot: problem.teams[0].depots[0], spots })
}

#[test]
fn the_first_route_follows_algorithm_1() {
    for (seed, problem) in single_routes() {
        let mut tour = tour_of(&problem, problem.spots().collect());
        routing::order_by_loss(&mut tour);
        let mut q = tour.depot_place();
        for (stop, &chosen) in tour.spots().iter().enumerate() {
            let (left, d) = (&tour.spots()[stop..], |from, to| tour.drive(from, to));
            let increase = |j: usize| -> f64 {
                let delay = |n| d(q, j) + tour.work(j) + d(j, n) - d(q, n);
                left.iter().filter(|&&n| n != j).map(|&n| tour.customers(n) * delay(n)).sum()
            };
            assert!(left.iter().all(|&j| increase(chosen) <= increase(j) + 1e-3), "seed {seed}");
            q = chosen;
        }
    }
}

#[test]
fn the_hybrids_routes_are_optimal_and_reversals_mostly_find_them_too() {
    let mut missed_by_reversals = 0;
    for (seed, problem) in single_routes() {
        let permutation = |number: usize| {
            let mut spots: Vec<usize> = problem.spots().collect();
            (1..=spots.len()).fold(number, |rest, count| {
                spots.swap(count - 1, rest % count);
                rest / count
            });
            spots
        };
        let waits = (0..720).map(|number| tour_of(&problem, permutation(number)).cost().wait);
        let least = lowest(waits, |&wait| wait).unwrap();
        let [mut exact, mut reversed] = [(); 2].map(|()| tour_of(&problem, permutation(0)));
        Subsets::default().order(&mut exact);
        assert!((exact.cost().wait - least).abs() < 1e-3, "seed {seed}");
        let tuning = Tuning::of(Variant::Tabu, 6);
        with_run(&problem, |run| routing::reverse_by_tabu(&mut reversed, tuning, run));
        missed_by_reversals += usize::from(reversed.cost().wait > least + 1e-3);
    }
    assert!(missed_by_reversals <= 2, "{missed_by_reversals} of 20");
}
