//! Rule 4's wait for the own area: what a team must see finished before it works elsewhere.

use std::collections::HashMap;

use super::{AreaId, Scenario};

/// A gate opens when all its spots are finished. Teams with the same area and skills share one.
#[derive(Clone, Debug, Default)]
pub struct Gates {
    /// The spots of each gate; never empty.
    pub spots: Vec<Vec<usize>>,
    pub of_team: Vec<Option<usize>>,
    /// The gates that each spot holds shut.
    pub held_by: Vec<Vec<usize>>,
    /// For each team, a spot at which it need not wait. Only re-plans fill it.
    pub excused_at: Vec<Option<usize>>,
}

impl Gates {
    pub fn of(scenario: &Scenario) -> Self {
        let mut spots_in: HashMap<&AreaId, Vec<usize>> = HashMap::new();
        for (index, spot) in scenario.spots.iter().enumerate() {
            if let Some(area) = scenario.area_of(spot) {
                spots_in.entry(area).or_default().push(index);
            }
        }
        let mut gates = Self { held_by: vec![Vec::new(); scenario.spots.len()], ..Self::default() };
        let mut known = HashMap::new();
        for team in &scenario.teams {
            let gate = *known.entry((&team.area, &team.skills)).or_insert_with(|| {
                let in_area = spots_in.get(team.area.as_ref()?)?.iter().copied();
                gates.add(
                    in_area.filter(|&spot| team.has_skill_for(&scenario.spots[spot])).collect(),
                )
            });
            gates.of_team.push(gate);
        }
        gates
    }

    fn add(&mut self, spots: Vec<usize>) -> Option<usize> {
        if spots.is_empty() {
            return None;
        }
        let gate = self.spots.len();
        spots.iter().for_each(|&spot| self.held_by[spot].push(gate));
        self.spots.push(spots);
        Some(gate)
    }

    /// The gate that a team waits for at a spot that it has the skill for.
    #[inline]
    pub fn before(&self, team: usize, spot: usize) -> Option<usize> {
        self.of_team[team].filter(|gate| {
            !self.held_by[spot].contains(gate) && self.excused_at.get(team) != Some(&Some(spot))
        })
    }
}
