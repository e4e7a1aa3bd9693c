//! Adding, changing and deleting shift patterns.

use std::sync::Arc;

use super::Edit;
use crate::model::{Diagnostic, Scenario, ShiftPattern, WorkingHours};

/// With a free name and free hours, for the planner to type over.
pub fn add_shift_pattern() -> Edit {
    let edit = Edit::new("Add shift pattern", |scenario| {
        let mut hours = (7..31).map(|hour| {
            let [from, to] = [hour, hour + 12].map(|hour| format!("{:02}:00", hour % 24));
            WorkingHours { from, to }
        });
        // Changing the pattern would also change any team that happened to have its hours.
        let is_free = |hours: &WorkingHours| {
            let mut used = scenario.teams.iter().filter_map(|team| scenario.hours_of(team));
            check_hours(scenario, "", hours).is_ok() && !used.any(|it| it.is_same(hours))
        };
        let mut names = (1..).map(|number| format!("Shift {number}"));
        let name = names.find(|name| check_name(scenario, "", name).is_ok());
        let pattern = name.zip(hours.find(is_free));
        scenario.shift_patterns.extend(pattern.map(|(name, hours)| ShiftPattern { name, hours }));
    });
    edit.for_people()
}

pub fn rename_shift_pattern(old: String, new: String) -> Edit {
    let edit = Edit::with_outcome("Rename shift pattern", move |scenario| {
        check_name(scenario, &old, &new)?;
        if let Some(pattern) = scenario.shift_patterns.iter_mut().find(|it| it.name == old) {
            pattern.name = new;
        }
        Ok(None)
    });
    edit.for_people()
}

/// Whoever had the pattern's hours gets the new ones.
pub fn set_pattern_hours(scenario: &Scenario, pattern: ShiftPattern, hours: WorkingHours) -> Edit {
    let mut used = scenario.teams.iter().filter_map(|team| scenario.hours_of(team));
    let affects_plan = used.any(|it| it.is_same(&pattern.hours));
    let edit = Edit::with_outcome("Change shift pattern", move |scenario| {
        check_hours(scenario, &pattern.name, &hours)?;
        // The record of imports follows, or the next import would take this for an edit of teams.
        let lists = scenario.imported.lists.iter_mut().filter(|list| !list.teams.is_empty());
        let imported = lists.flat_map(|list| &mut Arc::make_mut(list).teams);
        let own = scenario.teams.iter_mut().chain(imported).map(|team| &mut team.working_hours);
        let all = own.chain([&mut scenario.rules.working_hours]).flatten();
        all.filter(|it| it.is_same(&pattern.hours)).for_each(|it| it.clone_from(&hours));
        let changed = ShiftPattern { hours, ..pattern };
        match scenario.shift_patterns.iter_mut().find(|it| it.name == changed.name) {
            Some(own) => *own = changed,
            None => scenario.shift_patterns.push(changed),
        }
        scenario.shift_patterns.retain(|it| !ShiftPattern::usual().contains(it));
        Ok(None)
    });
    Edit { affects_plan, ..edit }
}

/// Its teams keep their hours.
pub fn delete_shift_pattern(name: String) -> Edit {
    let edit = Edit::new("Delete shift pattern", move |scenario| {
        scenario.shift_patterns.retain(|pattern| pattern.name != name)
    });
    edit.for_people()
}

fn others(scenario: &Scenario, name: &str) -> impl Iterator<Item = ShiftPattern> {
    scenario.all_shift_patterns().into_iter().filter(move |pattern| pattern.name != name)
}

fn check_name(scenario: &Scenario, old: &str, new: &str) -> Result<(), Diagnostic> {
    let problem = if !new.contains(char::is_alphabetic) {
        "A shift pattern's name needs a letter.".to_owned()
    } else if others(scenario, old).any(|it| it.name.to_lowercase() == new.to_lowercase()) {
        format!("There is already a shift pattern called {new}.")
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(problem, "Choose another name."))
}

/// A team's pattern is known by its hours, so no two patterns may share them.
fn check_hours(scenario: &Scenario, name: &str, hours: &WorkingHours) -> Result<(), Diagnostic> {
    others(scenario, name).find(|other| other.hours.is_same(hours)).map_or(Ok(()), |other| {
        Err(Diagnostic::new(
            format!("{hours} are already the hours of {}.", other.name),
            format!("Choose other hours, or give the teams the shift {}.", other.name),
        ))
    })
}
