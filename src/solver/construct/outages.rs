//! What each repair is worth where customers are fed through other spots.
//!
//! A meshed network is cut to the tree whose longest repairs are shortest.

use std::collections::BinaryHeap;

use crate::problem::Problem;
use crate::rules::Time;

fn tree(problem: &Problem) -> Vec<Option<usize>> {
    problem.supply.first_feeds(|spot| Time(problem.spots[spot].work))
}

/// The highest of the values of the items that need each spot.
fn by_spot(problem: &Problem, value: impl Fn(usize) -> f64) -> impl Iterator<Item = f64> {
    let needed_by = problem.supply.needed_by.iter();
    needed_by.map(move |items| items.iter().map(|&item| value(item)).fold(0.0, f64::max))
}

/// For each spot, the customers at it and below it: the size of its outage.
pub fn sizes(problem: &Problem) -> Vec<f64> {
    let (items, parents) = (&problem.supply.items, tree(problem));
    let mut below: Vec<f64> = items.iter().map(|item| item.customers).collect();
    let mut children = vec![0; items.len()];
    parents.iter().flatten().for_each(|&parent| children[parent] += 1);
    let mut summed: Vec<usize> = (0..items.len()).filter(|&item| children[item] == 0).collect();
    while let Some(item) = summed.pop() {
        if let Some(parent) = parents[item] {
            below[parent] += below[item];
            children[parent] -= 1;
            summed.extend((children[parent] == 0).then_some(parent));
        }
    }
    by_spot(problem, |item| below[item]).collect()
}

/// For each spot, its share of the customers of the best group of repairs that it belongs to. In
/// order of this per minute, one team that need not drive restores a tree best: Horn, "Single-
/// Machine Job Sequencing with Treelike Precedence Ordering and Linear Delay Penalties".
pub fn weights(problem: &Problem) -> Vec<f64> {
    if problem.supply.is_plain() {
        return problem.spots.iter().map(|spot| spot.customers).collect();
    }
    let (items, parents) = (&problem.supply.items, tree(problem));
    let work: f64 = problem.spots.iter().map(|spot| spot.work).sum();
    // A guess at the drive to a spot, so that short repairs are not taken for free.
    let drive = 1.0 + 0.2 * work / problem.spots.len().max(1) as f64;
    let minutes = |&spot: &usize| problem.spots[spot].work + drive;
    let sums = |item: &crate::rules::SupplyItem| {
        (item.customers, item.spots.iter().map(minutes).sum::<f64>())
    };
    let mut groups: Vec<(f64, f64)> = items.iter().map(sums).collect();
    let ratio = |(customers, minutes): (f64, f64)| customers / (minutes + 1e-9);
    let mut queue: BinaryHeap<_> =
        (0..items.len()).map(|item| (ratio(groups[item]).to_bits(), item)).collect();
    let (mut leader, mut is_done): (Vec<usize>, _) =
        ((0..items.len()).collect(), vec![false; items.len()]);
    // The best group comes next if all above it is done, and else right after the group above it.
    while let Some((bits, item)) = queue.pop() {
        if leader[item] != item || is_done[item] || bits != ratio(groups[item]).to_bits() {
            continue;
        }
        match parents[item].map(|parent| find(&mut leader, parent)).filter(|&it| !is_done[it]) {
            None => is_done[item] = true,
            Some(above) => {
                groups[above] =
                    (groups[above].0 + groups[item].0, groups[above].1 + groups[item].1);
                leader[item] = above;
                queue.push((ratio(groups[above]).to_bits(), above));
            }
        }
    }
    let ratios: Vec<f64> =
        (0..items.len()).map(|item| ratio(groups[find(&mut leader, item)])).collect();
    let per_minute = by_spot(problem, |item| ratios[item]);
    per_minute.zip(problem.spots()).map(|(ratio, spot)| ratio * minutes(&spot)).collect()
}

fn find(leader: &mut [usize], mut item: usize) -> usize {
    while leader[item] != item {
        leader[item] = leader[leader[item]];
        item = leader[item];
    }
    item
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trunk_without_customers_is_worth_its_best_branch() {
        let spot = |id: &str, customers: u32, fed_by: &str| {
            format!(
                r#"(id: "{id}", at: (x: 0, y: 0), work: 20, customers: {customers}, fed_by: [{fed_by}]),"#
            )
        };
        let spots = [
            spot("Trunk", 0, ""),
            spot("Town", 90, "\"Trunk\""),
            spot("Farm", 2, "\"Trunk\""),
            spot("Other", 30, ""),
        ];
        let text = format!(
            r#"(format: 2, travel: straight_line(speed_kmh: 60), depots: [(id: "D", at: (x: 0, y: 0))],
            teams: [(id: "T")], spots: [{}])"#,
            spots.concat()
        );
        let problem = Problem::new(crate::files::parse_scenario(&text).unwrap()).unwrap();
        assert_eq!(sizes(&problem), [92.0, 90.0, 2.0, 30.0]);
        assert!(weights(&problem).iter().map(|weight| weight.round()).eq([45.0, 45.0, 2.0, 30.0]));
    }
}
