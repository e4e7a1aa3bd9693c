//! §3.1 and §3.3: the search space, and the swaps that stay within it.

use std::collections::VecDeque;

use rand::RngExt;

use crate::problem::Problem;
use crate::solver::published::run::Random;

/// Of two places in one team's list, with `early` before `late`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Swap {
    pub team: usize,
    pub early: usize,
    pub late: usize,
}

pub struct Lists<'a> {
    problem: &'a Problem,
    /// For each team, the spots that it has the skill for. Narrow numbers halve the memory.
    pub of_team: Vec<Vec<u32>>,
    /// How many spots at the front of each list are in the team's own area.
    pub own: Vec<usize>,
}

impl<'a> Lists<'a> {
    /// One topological order for all, with each team's own area moved to the front.
    pub fn first(problem: &'a Problem) -> Self {
        let (order, barriers) = (workable_order(problem), &problem.barriers);
        let list = |team: usize| {
            let able = order.iter().filter(|&&spot| problem.has_skill(team, spot));
            let mut list: Vec<u32> = able.map(|&spot| spot as u32).collect();
            list.sort_by_key(|&spot| barriers.before(team, spot as usize).is_some());
            list
        };
        let own = barriers
            .of_team
            .iter()
            .map(|barrier| barrier.map_or(0, |barrier| barriers.spots[barrier].len()));
        Self { problem, of_team: problem.teams().map(list).collect(), own: own.collect() }
    }

    /// Lemma 3.1.
    pub fn allow(&self, Swap { team, early, late }: Swap) -> bool {
        let (list, arrows) = (&self.of_team[team], &self.problem.arrows);
        let passes =
            |spots: &[usize]| spots.iter().any(|&spot| list[early..=late].contains(&(spot as u32)));
        (early < self.own[team]) == (late < self.own[team])
            && !passes(&arrows[list[early] as usize].before)
            && !passes(&arrows[list[late] as usize].after)
    }

    pub fn swap(&mut self, Swap { team, early, late }: Swap) {
        self.of_team[team].swap(early, late);
    }

    /// How many there are, feasible or not.
    pub fn swaps(&self) -> usize {
        self.of_team.iter().map(|list| list.len() * list.len().saturating_sub(1) / 2).sum()
    }

    /// The next in an endless round of all swaps, of which there must be one.
    pub fn swap_after(&self, Swap { mut team, mut early, mut late }: Swap) -> Swap {
        late += 1;
        while late >= self.of_team[team].len() {
            early += 1;
            if early >= self.of_team[team].len() {
                (team, early) = ((team + 1) % self.of_team.len(), 0);
            }
            late = early + 1;
        }
        Swap { team, early, late }
    }

    pub fn random_swap(&self, random: &mut Random) -> Option<Swap> {
        let team = random.random_range(0..self.of_team.len());
        let length = Some(self.of_team[team].len()).filter(|&length| length > 1)?;
        let one = random.random_range(0..length);
        let other = (one + random.random_range(1..length)) % length;
        Some(Swap { team, early: one.min(other), late: one.max(other) })
    }
}

/// An order in which the arrows allow each spot, and some team's area does too. Lists that follow
/// it cannot deadlock, even where arrows cross areas.
fn workable_order(problem: &Problem) -> Vec<usize> {
    let barriers = &problem.barriers;
    let mut left_in_barrier: Vec<usize> = barriers.spots.iter().map(Vec::len).collect();
    let mut is_placed = vec![false; problem.spots.len()];
    let mut candidates: VecDeque<usize> = problem.spots().collect();
    let (mut order, mut shut_out) = (Vec::new(), Vec::new());
    while let Some(spot) = candidates.pop_front() {
        if is_placed[spot] || !problem.arrows[spot].allow(|earlier| is_placed[earlier]) {
            continue;
        }
        let is_free =
            |team| barriers.before(team, spot).is_none_or(|barrier| left_in_barrier[barrier] == 0);
        if !problem.teams().any(|team| problem.has_skill(team, spot) && is_free(team)) {
            shut_out.push(spot);
            continue;
        }
        is_placed[spot] = true;
        order.push(spot);
        candidates.extend(problem.arrows[spot].followers());
        for &barrier in &barriers.held_by[spot] {
            left_in_barrier[barrier] -= 1;
            if left_in_barrier[barrier] == 0 {
                candidates.extend(shut_out.drain(..));
            }
        }
    }
    order
}
