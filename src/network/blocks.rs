//! In which directions supply can first cross a broken line.
//!
//! All supply enters a biconnected block through one island, its head, so no line of the block
//! ever feeds that island. Leaving those feeds out makes a tree of a radial network.

use super::islands::{Islands, LIVE};

/// For each break, the head of its block, after Hopcroft and Tarjan.
pub fn heads(islands: &Islands) -> Vec<usize> {
    let count = islands.buses.len();
    let mut breaks_at = vec![Vec::new(); count];
    let mut heads: Vec<usize> = islands.breaks.iter().map(|it| it.islands[0]).collect();
    for (number, &[from, to]) in islands.breaks.iter().map(|it| &it.islands).enumerate() {
        if from != to {
            breaks_at[from].push((number, to));
            breaks_at[to].push((number, from));
        }
    }
    let (mut depth, mut low) = (vec![None; count], vec![0; count]);
    let (mut is_crossed, mut crossed) = (vec![false; heads.len()], Vec::new());
    depth[LIVE] = Some(0);
    // With each island: its breaks still to try, and how many were crossed before it was entered.
    let mut path = vec![(LIVE, breaks_at[LIVE].iter(), 0)];
    while let Some((island, rest, before)) = path.last_mut() {
        let (island, before) = (*island, *before);
        let next = rest.find(|(number, _)| !std::mem::replace(&mut is_crossed[*number], true));
        if let Some(&(number, next)) = next {
            crossed.push(number);
            if let Some(above) = depth[next] {
                low[island] = low[island].min(above);
            } else {
                (depth[next], low[next]) = (Some(path.len()), path.len());
                path.push((next, breaks_at[next].iter(), crossed.len() - 1));
            }
            continue;
        }
        path.pop();
        if let Some(&(parent, ..)) = path.last() {
            low[parent] = low[parent].min(low[island]);
            if low[island] + 1 >= path.len() {
                crossed.drain(before..).for_each(|number| heads[number] = parent);
            }
        }
    }
    heads
}
