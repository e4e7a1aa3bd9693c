//! Spots that can never start, because they wait on each other through arrows or areas.

use std::collections::HashMap;

use super::Subject;
use crate::model::{Arrows, Fault, Gates, Scenario, list_text};

pub fn faults(scenario: &Scenario) -> Vec<Fault> {
    let mut progress = Progress::new(scenario);
    let mut faults = Vec::new();
    progress.finish_all_possible((0..scenario.spots.len()).collect());
    for spot in 0..scenario.spots.len() {
        while !progress.finished[spot] {
            let circle = progress.circle_behind(spot);
            faults.push(progress.describe(&circle));
            // Treating the circle as mended uncovers the next one.
            let mut freed = Vec::new();
            circle.iter().for_each(|&spot| progress.finish(spot, &mut freed));
            progress.finish_all_possible(freed);
        }
    }
    faults
}

/// Finishes spots in any order that the rules allow, without times.
struct Progress<'a> {
    scenario: &'a Scenario,
    arrows: Vec<Arrows>,
    gates: Gates,
    /// For each spot, the gates of which one must open; empty if some team needs none.
    ways_in: Vec<Vec<usize>>,
    unfinished_in_gate: Vec<usize>,
    finished: Vec<bool>,
}

impl<'a> Progress<'a> {
    fn new(scenario: &'a Scenario) -> Self {
        let gates = Gates::of(scenario);
        let kinds: HashMap<_, _> = (scenario.teams.iter().enumerate())
            .map(|(index, team)| ((&team.area, &team.skills), index))
            .collect();
        let mut typical_teams: Vec<usize> = kinds.into_values().collect();
        typical_teams.sort_unstable();
        let ways_in = (scenario.spots.iter().enumerate())
            .map(|(index, spot)| {
                let able =
                    typical_teams.iter().filter(|&&team| scenario.teams[team].has_skill_for(spot));
                able.map(|&team| gates.before(team, index))
                    .collect::<Option<_>>()
                    .unwrap_or_default()
            })
            .collect();
        Self {
            scenario,
            arrows: Arrows::of(scenario),
            ways_in,
            unfinished_in_gate: gates.spots.iter().map(Vec::len).collect(),
            gates,
            finished: vec![false; scenario.spots.len()],
        }
    }

    fn finish_all_possible(&mut self, mut candidates: Vec<usize>) {
        while let Some(spot) = candidates.pop() {
            if !self.finished[spot] && self.blocker(spot).is_none() {
                self.finish(spot, &mut candidates);
            }
        }
    }

    fn finish(&mut self, spot: usize, freed: &mut Vec<usize>) {
        self.finished[spot] = true;
        freed.extend(self.arrows[spot].followers());
        for &gate in &self.gates.held_by[spot] {
            self.unfinished_in_gate[gate] -= 1;
            if self.unfinished_in_gate[gate] == 0 {
                freed.extend((0..self.ways_in.len()).filter(|&s| self.ways_in[s].contains(&gate)));
            }
        }
    }

    /// An unfinished spot that keeps this one from starting.
    fn blocker(&self, spot: usize) -> Option<usize> {
        let unfinished = |spots: &[usize]| spots.iter().copied().find(|&s| !self.finished[s]);
        let (arrows, ways_in) = (&self.arrows[spot], &self.ways_in[spot]);
        if !arrows.allow(|earlier| self.finished[earlier]) {
            return unfinished(&arrows.after).or_else(|| unfinished(&arrows.after_any));
        }
        if ways_in.iter().any(|&gate| self.unfinished_in_gate[gate] == 0) {
            return None;
        }
        unfinished(&self.gates.spots[*ways_in.first()?])
    }

    /// Follows the blockers of a stuck spot until they repeat.
    fn circle_behind(&self, stuck: usize) -> Vec<usize> {
        let (mut trail, mut step_of) = (Vec::new(), HashMap::new());
        let mut spot = stuck;
        while !step_of.contains_key(&spot) {
            step_of.insert(spot, trail.len());
            trail.push(spot);
            spot = self.blocker(spot).unwrap_or(spot);
        }
        trail.split_off(step_of[&spot])
    }

    fn describe(&self, circle: &[usize]) -> Fault {
        let spot = |&index: &usize| &self.scenario.spots[index];
        if let [only] = circle {
            return spot(only).fault("comes after itself", "Remove that arrow.");
        }
        let names = list_text(circle.iter().rev().map(|index| &spot(index).id));
        let held_by_area = circle.iter().find(|&&s| self.arrows[s].allow(|e| self.finished[e]));
        let fault = match held_by_area {
            None => Fault::new(
                format!("Spots {names} wait on each other: their arrows form a circle."),
                "Remove one of those arrows.",
            ),
            Some(outside) => Fault::new(
                format!(
                    "Spots {names} wait on each other: every team that could repair {} must \
                     finish its own area first, and that area waits for it.",
                    spot(outside).id
                ),
                "Move that spot into the area, free a team from its area, or remove an arrow.",
            ),
        };
        fault.at(circle.iter().map(|index| spot(index).item()))
    }
}
