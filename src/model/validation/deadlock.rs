//! Spots that can never start, because they wait on each other through arrows or areas.

use std::collections::HashMap;

use super::Subject;
use crate::model::{AreaBarriers, Arrows, Diagnostic, Scenario, list_text};

/// Each may take a walk through the whole scenario to find.
const MOST_CIRCLES: usize = 200;

pub fn diagnostics(scenario: &Scenario) -> Vec<Diagnostic> {
    let mut progress = Unlocking::new(scenario);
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
struct Unlocking<'a> {
    scenario: &'a Scenario,
    arrows: Vec<Arrows>,
    barriers: AreaBarriers,
    /// For each spot that no team can get to yet, one of the barriers that would let one.
    behind_barrier: Vec<Option<usize>>,
    /// For each barrier, one of the teams that wait for it. They all have the same skills.
    team_at: Vec<usize>,
    unfinished_in_barrier: Vec<usize>,
    finished: Vec<bool>,
}

impl<'a> Unlocking<'a> {
    fn new(scenario: &'a Scenario) -> Self {
        let barriers = AreaBarriers::of(scenario);
        let kinds: HashMap<_, _> = (scenario.teams.iter().enumerate())
            .map(|(index, team)| ((&team.area, &team.skills), index))
            .collect();
        let mut typical_teams: Vec<usize> = kinds.into_values().collect();
        typical_teams.sort_unstable();
        let mut team_at = vec![0; barriers.spots.len()];
        for &team in &typical_teams {
            barriers.of_team[team].inspect(|&barrier| team_at[barrier] = team);
        }
        let behind_barrier = (scenario.spots.iter().enumerate())
            .map(|(index, spot)| {
                let able =
                    typical_teams.iter().filter(|&&team| scenario.teams[team].has_skill_for(spot));
                let mut ways_in = able.map(|&team| barriers.before(team, index));
                ways_in.next()?.filter(|_| ways_in.all(|barrier| barrier.is_some()))
            })
            .collect();
        Self {
            scenario,
            arrows: Arrows::of(scenario),
            behind_barrier,
            team_at,
            unfinished_in_barrier: barriers.spots.iter().map(Vec::len).collect(),
            barriers,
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
        for &barrier in &self.barriers.held_by[spot] {
            self.unfinished_in_barrier[barrier] -= 1;
            if self.unfinished_in_barrier[barrier] == 0 {
                let team = &self.scenario.teams[self.team_at[barrier]];
                for (index, behind) in self.behind_barrier.iter_mut().enumerate() {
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
        unfinished(&self.barriers.spots[self.behind_barrier[spot]?])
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
