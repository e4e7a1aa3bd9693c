//! What follows from the feeds alone, whatever the plan.

use super::{Supply, SupplyItem};

impl Supply {
    /// Completes items of which only `feeds` and their own reasons to be cut off are known.
    pub(super) fn linked(mut items: Vec<SupplyItem>, spots: usize) -> Self {
        let mut fed = vec![Vec::new(); items.len()];
        for (number, item) in items.iter().enumerate().filter(|(_, item)| !item.is_cut_off) {
            item.feeds
                .iter()
                .filter(|&&feed| feed != number)
                .for_each(|&feed| fed[feed].push(number));
        }
        let is_source = |&item: &usize| items[item].feeds.is_empty() && !items[item].is_cut_off;
        let order = reverse_postorder((0..items.len()).filter(is_source), &fed);
        let mut rank = vec![None; items.len()];
        order.iter().enumerate().for_each(|(place, &item)| rank[item] = Some(place));
        let (mut needed_by, mut has_loops) = (vec![Vec::new(); spots], false);
        for ((number, item), fed) in items.iter_mut().enumerate().zip(fed) {
            item.is_cut_off = rank[number].is_none();
            item.feeds.retain(|&feed| !item.is_cut_off && rank[feed].is_some() && feed != number);
            has_loops |= item.feeds.iter().any(|&feed| rank[feed] > rank[number]);
            if !item.is_cut_off {
                item.fed = fed;
                item.spots.iter().for_each(|&spot| needed_by[spot].push(number));
            }
        }
        let is_alone = |item: &SupplyItem| item.feeds.is_empty() && !item.is_cut_off;
        let is_plain = items.len() == spots && items.iter().all(is_alone);
        Self { items, needed_by, order, has_loops, is_plain }
    }

    /// For each item, the nearest other one that every chain of feeds to it passes: its immediate
    /// dominator, after Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
    pub fn dominators(&self) -> Vec<Option<usize>> {
        // By rank, counted from 1. Rank 0 supplies the items without a feed.
        let mut rank = vec![0; self.items.len()];
        self.order.iter().zip(1..).for_each(|(&item, place)| rank[item] = place);
        let mut above: Vec<Option<usize>> = vec![None; self.order.len() + 1];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &item in &self.order {
                let common = |mut one: usize, mut other: usize| {
                    while one != other {
                        (one, other) = (above[one.max(other)].unwrap_or(0), one.min(other));
                    }
                    one
                };
                let feeds = self.items[item].feeds.iter().map(|&feed| rank[feed]);
                let found = feeds.filter(|&feed| above[feed].is_some()).reduce(common).or(Some(0));
                has_changed |= std::mem::replace(&mut above[rank[item]], found) != found;
            }
        }
        rank.iter().map(|&own| Some(self.order[above[own]?.checked_sub(1)?])).collect()
    }

    /// For each item, a spot before whose finish no plan has it back, if there is one.
    pub fn required_spots(&self) -> Vec<Option<usize>> {
        let (dominators, mut required) = (self.dominators(), vec![None; self.items.len()]);
        for &item in &self.order {
            let own = self.items[item].spots.first().copied();
            required[item] = own.or_else(|| required[dominators[item]?]);
        }
        required
    }

    /// For each spot, the customers who are out for as long as it alone is unfinished.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn customers_cut_off(&self) -> Vec<f64> {
        let dominators = self.dominators();
        let mut below: Vec<f64> = self.items.iter().map(|item| item.customers).collect();
        for &item in self.order.iter().rev() {
            dominators[item].into_iter().for_each(|above| below[above] += below[item]);
        }
        let of_spot = |items: &Vec<usize>| {
            let chain =
                |&item: &usize| std::iter::successors(dominators[item], |&it| dominators[it]);
            let is_highest =
                |item: &&usize| items.len() == 1 || !chain(item).any(|it| items.contains(&it));
            items.iter().filter(is_highest).fold(0.0, |sum, &item| sum + below[item])
        };
        self.needed_by.iter().map(of_spot).collect()
    }
}

/// The items that a depth-first search reaches, each before all that it leads to, loops apart.
fn reverse_postorder(
    sources: impl DoubleEndedIterator<Item = usize>,
    fed: &[Vec<usize>],
) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; fed.len()]);
    for source in sources.rev() {
        let mut path = vec![(source, fed[source].iter())];
        while let Some((item, rest)) = path.last_mut() {
            match rest.find(|&&next| !std::mem::replace(&mut is_seen[next], true)) {
                Some(&next) => path.push((next, fed[next].iter())),
                None => {
                    order.push(*item);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}
