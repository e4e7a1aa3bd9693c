//! What a crew is told about a repair that lasts beyond one shift.

use super::{Report, Step};
use crate::evaluate::{SpellEnd, WorkSpell};
use crate::model::{Minutes, duration_text, list_text};
use crate::rules::TOLERANCE;

impl Report<'_> {
    pub fn spells_at(&self, team: usize, spot: usize) -> impl Iterator<Item = &WorkSpell> {
        let steps = self.shifts[team].iter().flat_map(|shift| &shift.steps);
        steps.filter_map(move |step| step.spell.as_ref().filter(|spell| spell.spot == spot))
    }

    /// Whom the team finds at the repair or is joined by: "Work with Team 2 until Mon 21:30."
    pub fn company_text(&self, step: &Step) -> Option<String> {
        let names = match step.spell {
            _ if !self.is_by_shift() => self.team_names(self.partners(step.team, step.stage.to)),
            Some(own) => list_text(self.company(step.team, &own)),
            None => return None,
        };
        (!names.is_empty()).then(|| format!("Work with {names}."))
    }

    fn company(&self, team: usize, own: &WorkSpell) -> Vec<String> {
        let overlaps = |it: &&WorkSpell| it.from.max(own.from) < it.to.min(own.to) - TOLERANCE;
        let mut company = Vec::new();
        for mate in self.partners(team, own.spot) {
            for spell in self.spells_at(mate, own.spot).filter(overlaps) {
                let mut text = self.team_names([mate]);
                if spell.from >= own.from + 0.5 {
                    text += &format!(" from {}", self.short_time_text(spell.from));
                }
                if spell.to <= own.to - 0.5 {
                    text += &format!(" until {}", self.short_time_text(spell.to));
                }
                company.push(text);
            }
        }
        company
    }

    /// Whether the team resumes the repair or takes it over, and from whom.
    pub fn opening_text(&self, step: &Step) -> Option<String> {
        let ((_, visit), team) = (step.stop?, step.team);
        let Some(own) = step.spell else {
            let is_too_late = step.gets_there() && visit.finish <= step.stage.leg.arrive;
            return is_too_late.then(|| "Others are due to finish it before you arrive.".into());
        };
        if self.now().is_some_and(|now| own.from < now) {
            return self.relief_text(team, &own);
        }
        let left_by = |team: usize| {
            let ends = self.spells_at(team, own.spot).map(|spell| spell.to);
            self.in_prose(ends.filter(|&to| to <= own.from + TOLERANCE).fold(0.0, f64::max))
        };
        let begins = match own.taken_over_from {
            Some(mate) => {
                let verb = if own.is_resumed { "Resume, taking" } else { "Take" };
                let name = self.team_names([mate]);
                format!("{verb} over from {name}, who left it at {}.", left_by(mate))
            }
            None if own.is_resumed => format!("Resume: you left it at {}.", left_by(team)),
            None => return self.relief_text(team, &own),
        };
        let left = format!("{begins} {} left.", work_text(self.work_before(&own)));
        Some(self.relief_text(team, &own).map_or(left.clone(), |it| format!("{left} {it}")))
    }

    /// For a team that is there when another goes off shift.
    fn relief_text(&self, team: usize, own: &WorkSpell) -> Option<String> {
        let is_relieved = |spell: &&WorkSpell| {
            spell.end == SpellEnd::HandedOver(team)
                && own.from + TOLERANCE < spell.to
                && spell.to < own.to
        };
        self.partners(team, own.spot).find_map(|mate| {
            let spell = self.spells_at(mate, own.spot).find(is_relieved)?;
            let (name, time) = (self.team_names([mate]), self.in_prose(spell.to));
            Some(format!(
                "Take over from {name} at {time}, with {} left.",
                work_text(spell.work_left)
            ))
        })
    }

    /// What is left of the repair when a spell begins.
    fn work_before(&self, own: &WorkSpell) -> Minutes {
        let meanwhile = |&team: &usize| {
            let overlap = |it: &WorkSpell| (it.to.min(own.to) - it.from.max(own.from)).max(0.0);
            self.problem.teams[team].rate * self.spells_at(team, own.spot).map(overlap).sum::<f64>()
        };
        own.work_left + self.teams_at(own.spot).iter().map(meanwhile).sum::<f64>()
    }

    /// For a repair that the team leaves unfinished: how much is left, and who goes on with it.
    pub fn closing_text(&self, step: &Step) -> Option<String> {
        let own = step.spell.filter(|spell| spell.end != SpellEnd::Finished)?;
        let next = |team: usize| {
            let mut spells = self.spells_at(team, own.spot);
            spells.find(|spell| spell.to > own.to + TOLERANCE).map(|spell| spell.from)
        };
        let back = next(step.team).map(|time| self.in_prose(time));
        let sequel = match (own.end, back) {
            (SpellEnd::HandedOver(mate), back) => {
                let name = self.team_names([mate]);
                let goes_on = match next(mate).filter(|&time| time > own.to) {
                    Some(time) => format!("{name} takes it over at {}.", self.in_prose(time)),
                    None => format!("Hand it over to {name}, who is there and goes on with it."),
                };
                match back {
                    Some(back) => format!("{goes_on} You resume it at {back}."),
                    None => format!("{goes_on} You do no more work on it."),
                }
            }
            (_, Some(back)) => format!("Nobody works on it until you resume it at {back}."),
            (_, None) => "Nobody goes on with it in this plan.".into(),
        };
        Some(format!("{} left. {sequel}", work_text(own.work_left)))
    }
}

fn work_text(work: Minutes) -> String {
    format!("{} of work", duration_text(work.max(1.0)))
}
