//! Teams that have something in common, for keeping the roster's proportions.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::model::{Scenario, Team};

/// Numbered as they first appear.
#[derive(Clone, Default)]
pub struct Groups {
    pub of_team: Vec<usize>,
    pub sizes: Vec<usize>,
    pub first: Vec<usize>,
}

impl Groups {
    pub fn of<'a, K: Hash + Eq>(
        teams: impl IntoIterator<Item = &'a Team>,
        key: impl Fn(&'a Team) -> K,
    ) -> Self {
        let (mut groups, mut numbers) = (Self::default(), HashMap::new());
        for (index, team) in teams.into_iter().enumerate() {
            let group = *numbers.entry(key(team)).or_insert_with(|| {
                groups.sizes.push(0);
                groups.first.push(index);
                groups.sizes.len() - 1
            });
            groups.sizes[group] += 1;
            groups.of_team.push(group);
        }
        groups
    }

    /// By their hours, however those are written.
    pub fn by_hours<'a>(scenario: &Scenario, teams: impl IntoIterator<Item = &'a Team>) -> Self {
        Self::of(teams, |team| scenario.hours_of(team).and_then(|hours| hours.times().ok()))
    }

    /// How many the team's group has.
    pub fn peers(&self, team: usize) -> usize {
        self.sizes[self.of_team[team]]
    }

    pub fn take_out(&mut self, team: usize) {
        self.sizes[self.of_team[team]] -= 1;
    }

    /// The first team of one group after another, in proportion to their sizes. By Sainte-Laguë,
    /// so that a larger count never takes one back.
    pub fn in_proportion(&self) -> impl Iterator<Item = usize> {
        let mut seats = vec![0; self.sizes.len()];
        std::iter::from_fn(move || {
            let claim = |group: usize| self.sizes[group] as f64 / f64::from(2 * seats[group] + 1);
            let group = (0..seats.len()).min_by(|&a, &b| claim(b).total_cmp(&claim(a)))?;
            seats[group] += 1;
            Some(self.first[group])
        })
    }
}

/// The skills that some spot needs.
pub fn needed_skills(scenario: &Scenario) -> HashSet<&String> {
    scenario.spots.iter().filter_map(|spot| spot.skill.as_ref()).collect()
}
