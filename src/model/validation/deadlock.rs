//! Spots that can never start, because they wait on each other through arrows or areas.

use std::collections::HashMap;

use super::Subject;
use crate::model::{Arrows, Diagnostic, Gates, Scenario, list_text};

/// Each may take a walk through the whole scenario to find.
const MOST_CIRCLES: usize = 200;

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut progress = Progress::new(scenario);
    let mut diagnostics = Vec::new();
    progress.finish_all_possible((0..scenario.spots.len()).collect());
    for spot in 0..scenario.spots.len() {
        while !progress.finished[spot] {
            if diagnostics.len() == MOST_CIRCLES {
                let problem =
                    format!("There are more than these {MOST_CIRCLES} circles of waiting spots.");
                diagnostics.push(Diagnostic::new(problem, "Mend these to see the others."));
                return diagnostics;
            }
            let circle = progress.circle_behind(spot);
            diagnostics.push(progress.describe(&circle));
            // Treating the circle as mended uncovers the next one.
            let mut freed = Vec::new();
            circle.iter().for_each(|&spot| progress.finish(spot, &mut freed));
            progress.finish_all_possible(freed);
        }
    }
    diagnostics
}

/// Finishes spots in any order that the rules allow, without times.
struct Progress<'a> {
    scenario: &'a Scenario,
    arrows: Vec<Arrows>,
    gates: Gates,
    /// For each spot that no team can get to yet, one of the gates that would let one.
    behind_gate: Vec<Option<usize>>,
    /// For each gate, one of the teams that wait for it. They all have the same skills.
    team_at: Vec<usize>,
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
        let mut team_at = vec![0; gates.spots.len()];
        for &team in &typical_teams {
            gates.of_team[team].inspect(|&gate| team_at[gate] = team);
        }
        let behind_gate = (scenario.spots.iter().enumerate())
            .map(|(index, spot)| {
                let able =
                    typical_teams.iter().filter(|&&team| scenario.teams[team].has_skill_for(spot));
                let mut ways_in = able.map(|&team| gates.before(team, index));
                ways_in.next()?.filter(|_| ways_in.all(|gate| gate.is_some()))
            })
            .collect();
        Self {
            scenario,
            arrows: Arrows::of(scenario),
            behind_gate,
            team_at,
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
                let team = &self.scenario.teams[self.team_at[gate]];
                for (index, behind) in self.behind_gate.iter_mut().enumerate() {
                    let opened =
                        behind.take_if(|_| team.has_skill_for(&self.scenario.spots[index]));
                    freed.extend(opened.map(|_| index));
                }
            }
        }
    }

    /// An unfinished spot that keeps this one from starting.
    fn blocker(&self, spot: usize) -> Option<usize> {
        let unfinished = |spots: &[usize]| spots.iter().copied().find(|&s| !self.finished[s]);
        let arrows = &self.arrows[spot];
        if !arrows.allow(|earlier| self.finished[earlier]) {
            return unfinished(&arrows.after).or_else(|| unfinished(&arrows.after_any));
        }
        unfinished(&self.gates.spots[self.behind_gate[spot]?])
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

    fn describe(&self, circle: &[usize]) -> Diagnostic {
        let spot = |&index: &usize| &self.scenario.spots[index];
        if let [only] = circle {
            return spot(only).diagnostic("comes after itself", "Remove that arrow.");
        }
        let names = list_text(circle.iter().rev().map(|index| &spot(index).id));
        let held_by_area = circle.iter().find(|&&s| self.arrows[s].allow(|e| self.finished[e]));
        let diagnostic = match held_by_area {
            None => Diagnostic::new(
                format!("Spots {names} wait on each other: their arrows form a circle."),
                "Remove one of those arrows.",
            ),
            Some(outside) => Diagnostic::new(
                format!(
                    "Spots {names} wait on each other: every team that could repair {} must \
                     finish its own area first, and that area waits for it.",
                    spot(outside).id
                ),
                "Move that spot into the area, free a team from its area, or remove an arrow.",
            ),
        };
        diagnostic.at(circle.iter().map(|index| spot(index).item()))
    }
}
