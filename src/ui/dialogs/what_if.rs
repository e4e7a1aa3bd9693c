//! The details of the what-if questions: what added teams are like, and one variant's changes.

use egui::{Label, Popup, ScrollArea, Ui};

use super::forms::explain;
use super::show_failure;
use crate::model::what_if::{AddedTeams, Change, TeamCounts};
use crate::model::{Closure, WorkingHours};
use crate::ui::timeline::change_menu;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor, Entry};
use crate::ui::widgets::{icon_button, row_with_end, section, strong};
use crate::ui::{icons, theme};
use crate::what_if::{HOW_TEAMS_CHANGE, title_of};
use crate::workspace::comparing::{change_variant, question, team_counts};
use crate::workspace::values::{Kind, Value, rounded};

const NO_SKILLS: &str = "none";

pub fn added_teams(ui: &mut Ui, view: &View) {
    explain(ui, HOW_TEAMS_CHANGE);
    let counts = team_counts(&view.workspace.document);
    if let Some(added) = edit_added(ui, view, &counts.added) {
        let counts = Some(TeamCounts { added, ..counts });
        view.ask(question("Change added teams", |what_if| what_if.team_counts = counts));
    }
    show_failure(ui, view);
}

pub fn variant(ui: &mut Ui, view: &View, number: usize) {
    let scenario = view.workspace.document.scenario();
    let Some(variant) = scenario.what_if.variants.get(number) else { return };
    let entry = Entry::new("Variant name", "Named after its changes");
    if let Some(name) = form::row(ui, "Name", "", |ui| entry.show(ui, &variant.name)) {
        view.ask(change_variant(number, move |variant| variant.name = name.trim().to_owned()));
    }
    section(ui, "Changes");
    ScrollArea::vertical().max_height(320.0).min_scrolled_height(320.0).show(ui, |ui| {
        for (index, change) in variant.changes.iter().enumerate() {
            let text = title_of(scenario, std::slice::from_ref(change));
            let title = |ui: &mut Ui| {
                ui.add(Label::new(strong(&text, theme::BODY)).truncate());
            };
            let mut replacement = None;
            row_with_end(ui, title, |ui| {
                if icon_button(ui, icons::CLOSE, &format!("Take out: {text}")).clicked() {
                    replacement = Some(None);
                }
            });
            let edited = ui.push_id(index, |ui| edit_change(ui, view, change)).inner;
            if let Some(replacement) = replacement.or(edited.map(Some)) {
                view.ask(change_variant(number, move |variant| {
                    if index < variant.changes.len() {
                        variant.changes.splice(index..=index, replacement);
                    }
                }));
            }
        }
    });
    ui.add_space(theme::GAP);
    let add = ui.button(format!("{}  Add a change", icons::PLUS)).accessible_name("Add a change");
    Popup::menu(&add).show(|ui| change_menu(ui, view, Some(number)));
    show_failure(ui, view);
}

/// One labelled editor. Returns the new value once there is one.
fn field(
    ui: &mut Ui,
    view: &View,
    (name, kind, blank): (&str, Kind, Option<&str>),
    value: Value,
) -> Option<Value> {
    form::row(ui, name, "", |ui| Editor { name, kind, blank }.show(ui, view, Some(value)))
}

fn number(value: Value) -> Option<f64> {
    if let Value::Number(number) = value { Some(number) } else { None }
}

fn text(value: Value) -> Option<String> {
    if let Value::Text(text) = value { Some(text) } else { None }
}

fn edit_change(ui: &mut Ui, view: &View, change: &Change) -> Option<Change> {
    let mut factor = |factor: f64| {
        let percent = Value::Number(rounded(factor * 100.0, 2));
        let typed = field(ui, view, ("% of usual time", Kind::Number(1.0), None), percent);
        typed.and_then(number).map(|percent| percent / 100.0)
    };
    match change {
        Change::WorkFactor(known) => factor(*known).map(Change::WorkFactor),
        Change::DrivingFactor(known) => factor(*known).map(Change::DrivingFactor),
        Change::Teams { count, added } => {
            let known = Value::Number((*count).into());
            let typed = field(ui, view, ("Teams in all", Kind::Count, None), known);
            let counted = typed.and_then(number).map(|count| (count as u32, added.clone()));
            let (count, added) = counted.or(edit_added(ui, view, added).map(|new| (*count, new)))?;
            Some(Change::Teams { count, added })
        }
        Change::CloseRoad(closure) => edit_closure(ui, view, closure).map(Change::CloseRoad),
        Change::WorkingHours(hours) => edit_hours(ui, view, hours).map(Change::WorkingHours),
        _ => None,
    }
}

fn edit_added(ui: &mut Ui, view: &View, added: &AddedTeams) -> Option<AddedTeams> {
    let mut edited = added.clone();
    let depot = added.depot.as_ref().map_or(Value::Blank, |id| Value::Text(id.as_str().into()));
    if let Some(depot) = field(ui, view, ("Based at", Kind::Depot, Some("Any depot")), depot) {
        edited.depot = text(depot).as_deref().map(Into::into);
    }
    let from = added.available_from.map_or(Value::Blank, Value::Number);
    let arrival = ("Arrive at", Kind::Moment, Some("With the first team"));
    if let Some(from) = field(ui, view, arrival, from) {
        edited.available_from = number(from);
    }
    let skills = added.skills.as_ref().map_or(Value::Blank, |skills| match &skills[..] {
        [] => Value::Text(NO_SKILLS.into()),
        skills => Value::Text(skills.join(", ")),
    });
    let mix = ("Their skills", Kind::Text, Some("The present mix; or list them, or type none"));
    if let Some(skills) = field(ui, view, mix, skills) {
        let is_skill = |skill: &&str| !skill.is_empty() && !skill.eq_ignore_ascii_case(NO_SKILLS);
        let listed = |list: String| {
            list.split(',').map(str::trim).filter(is_skill).map(Into::into).collect()
        };
        edited.skills = text(skills).map(listed);
    }
    (edited != *added).then_some(edited)
}

fn edit_closure(ui: &mut Ui, view: &View, closure: &Closure) -> Option<Closure> {
    let mut edited = closure.clone();
    let name = Value::Text(closure.name.clone());
    if let Some(name) = field(ui, view, ("Road", Kind::Text, Some("Its name")), name) {
        edited.name = text(name).unwrap_or_default();
    }
    let slowdown = closure.slowdown.map_or(Value::Blank, Value::Number);
    let slower = ("Times slower", Kind::Number(1.0), Some("Closed"));
    if let Some(slowdown) = field(ui, view, slower, slowdown) {
        edited.slowdown = number(slowdown);
    }
    (edited != *closure).then_some(edited)
}

fn edit_hours(ui: &mut Ui, view: &View, hours: &WorkingHours) -> Option<WorkingHours> {
    let mut edited = hours.clone();
    for (name, time) in [("Day begins", &mut edited.from), ("Day ends", &mut edited.to)] {
        let typed = field(ui, view, (name, Kind::Text, None), Value::Text(time.clone()));
        if let Some(typed) = typed.and_then(text) {
            *time = typed;
        }
    }
    (edited != *hours && edited.times().map_err(|diagnostic| view.fail(diagnostic)).is_ok())
        .then_some(edited)
}
