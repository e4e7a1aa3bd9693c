//! Rule 4's wait for the own area: what a team must see finished before it works elsewhere.

use std::collections::HashMap;

use super::{AreaId, Scenario};

/// A barrier opens when all its spots are finished. Teams with the same area and skills share one.
#[derive(Clone, Debug, Default)]
pub struct AreaBarriers {
    /// The spots of each barrier; never empty.
    pub spots: Vec<Vec<usize>>,
    pub of_team: Vec<Option<usize>>,
    /// The barriers that each spot holds shut.
    pub held_by: Vec<Vec<usize>>,
    /// For each team, a spot at which it need not wait. Only re-plans fill it.
    pub excused_at: Vec<Option<usize>>,
}

impl AreaBarriers {
    pub fn of(scenario: &Scenario) -> Self {
        let mut spots_in: HashMap<&AreaId, Vec<usize>> = HashMap::new();
        for (index, spot) in scenario.spots.iter().enumerate() {
            if let Some(area) = scenario.area_of(spot) {
                spots_in.entry(area).or_default().push(index);
            }
        }
        let mut barriers =
            Self { held_by: vec![Vec::new(); scenario.spots.len()], ..Self::default() };
        let mut known = HashMap::new();
        for team in &scenario.teams {
            let barrier = *known.entry((&team.area, &team.skills)).or_insert_with(|| {
                let in_area = spots_in.get(team.area.as_ref()?)?.iter().copied();
                barriers.add(
                    in_area.filter(|&spot| team.has_skill_for(&scenario.spots[spot])).collect(),
                )
            });
            barriers.of_team.push(barrier);
        }
        barriers
    }

    fn add(&mut self, spots: Vec<usize>) -> Option<usize> {
        if spots.is_empty() {
            return None;
        }
        let barrier = self.spots.len();
        spots.iter().for_each(|&spot| self.held_by[spot].push(barrier));
        self.spots.push(spots);
        Some(barrier)
    }

    /// The barrier that a team waits for at a spot that it has the skill for.
    #[inline]
    pub fn before(&self, team: usize, spot: usize) -> Option<usize> {
        self.of_team[team].filter(|barrier| {
            !self.held_by[spot].contains(barrier) && self.excused_at.get(team) != Some(&Some(spot))
        })
    }
}
