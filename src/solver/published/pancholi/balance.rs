//! The integer program (2.1) to (2.4). It is a transportation problem, so shortest augmenting
//! paths solve it exactly.
//!
//! Every cluster has the same number of seats. The spots that are left over sit in spare seats, of
//! which a cluster can borrow one from a pool.

use crate::solver::published::{NEVER, lowest};

/// The cluster of each spot, with the least sum of distances. `None` if it `must_stop`.
pub fn assign(
    spots: usize,
    clusters: usize,
    distance: impl Fn(usize, usize) -> f64,
    mut must_stop: impl FnMut() -> bool,
) -> Option<Vec<usize>> {
    let mut seating = Seating {
        distance,
        seats: spots / clusters,
        spares: spots % clusters,
        members: vec![Vec::new(); clusters],
        has_spare: vec![false; clusters],
        prices: vec![0.0; clusters + 1],
        labels: vec![Label::default(); clusters + 1],
    };
    for spot in 0..spots {
        if must_stop() {
            return None;
        }
        let end = seating.path_to_a_seat(spot)?;
        seating.shift_along(end);
    }
    let mut of_spot = vec![0; spots];
    for (cluster, members) in seating.members.iter().enumerate() {
        members.iter().for_each(|&spot| of_spot[spot] = cluster);
    }
    Some(of_spot)
}

/// The cheapest known way to push one more spot into a node.
#[derive(Clone, Copy, Default)]
struct Label {
    cost: f64,
    is_final: bool,
    from: Option<usize>,
    /// The spot that moves; none to or from the pool.
    spot: Option<usize>,
}

/// Its nodes are the clusters, and after them the pool.
struct Seating<D> {
    distance: D,
    seats: usize,
    spares: usize,
    members: Vec<Vec<usize>>,
    has_spare: Vec<bool>,
    /// With these added, no move has a negative cost, as Dijkstra's search needs.
    prices: Vec<f64>,
    labels: Vec<Label>,
}

impl<D: Fn(usize, usize) -> f64> Seating<D> {
    /// Returns the node with a free seat at which the cheapest path ends.
    fn path_to_a_seat(&mut self, spot: usize) -> Option<usize> {
        let pool = self.members.len();
        self.labels.fill(Label { cost: NEVER, ..Label::default() });
        self.push_spot(spot, None, 0.0);
        loop {
            let open = (0..=pool).filter(|&node| !self.labels[node].is_final);
            let node = lowest(open, |&node| self.labels[node].cost)?;
            let cost = self.labels[node].cost;
            if self.has_room(node) {
                for (price, label) in self.prices.iter_mut().zip(&self.labels) {
                    *price += if label.is_final { cost - label.cost } else { 0.0 };
                }
                return Some(node);
            }
            self.labels[node].is_final = true;
            self.push_on(node, cost - self.prices[node]);
        }
    }

    fn has_room(&self, node: usize) -> bool {
        self.members.get(node).map_or(self.spares > 0, |members| members.len() < self.seats)
    }

    fn push_on(&mut self, node: usize, cost: f64) {
        let pool = self.members.len();
        if node == pool {
            for cluster in 0..pool {
                if self.has_spare[cluster] {
                    self.relax(cluster, cost, Some(pool), None);
                }
            }
            return;
        }
        if !self.has_spare[node] {
            self.relax(pool, cost, Some(node), None);
        }
        for index in 0..self.members[node].len() {
            let spot = self.members[node][index];
            self.push_spot(spot, Some(node), cost - (self.distance)(spot, node));
        }
    }

    fn push_spot(&mut self, spot: usize, from: Option<usize>, cost: f64) {
        for cluster in 0..self.members.len() {
            self.relax(cluster, cost + (self.distance)(spot, cluster), from, Some(spot));
        }
    }

    #[inline]
    fn relax(&mut self, node: usize, cost: f64, from: Option<usize>, spot: Option<usize>) {
        let (label, cost) = (&mut self.labels[node], cost + self.prices[node]);
        if cost < label.cost && !label.is_final {
            *label = Label { cost, is_final: false, from, spot };
        }
    }

    fn shift_along(&mut self, end: usize) {
        let pool = self.members.len();
        self.spares -= usize::from(end == pool);
        let mut next = Some(end);
        while let Some(node) = next {
            let Label { from, spot, .. } = self.labels[node];
            match (spot, from) {
                (Some(spot), _) => {
                    self.members[node].push(spot);
                    from.into_iter().for_each(|from| self.members[from].retain(|&s| s != spot));
                }
                (None, Some(borrower)) if node == pool => self.has_spare[borrower] = true,
                (None, _) => self.has_spare[node] = false,
            }
            next = from;
        }
    }
}
