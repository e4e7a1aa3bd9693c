//! The details of the what-if questions: what added teams are like, and one variant's changes.

use egui::{Label, Popup, ScrollArea, Ui};

use super::forms::explain;
use super::show_failure;
use crate::model::what_if::{AddedTeams, Change, Portion, StagingBase, TeamCounts};
use crate::model::{Closure, WorkingHours};
use crate::ui::timeline::change_menu;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor, Entry};
use crate::ui::widgets::{icon_button, row_with_end, section, strong};
use crate::ui::{icons, theme};
use crate::what_if::{HOW_SHIFTS_CHANGE, HOW_TEAMS_CHANGE, parse_portion, portion_text, title_of};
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
    ScrollArea::vertical().max_height(400.0).min_scrolled_height(400.0).show(ui, |ui| {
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
        Change::Teams { count, added } => edit_teams(ui, view, "Teams in all", (*count, added))
            .map(|(count, added)| Change::Teams { count, added }),
        Change::AddTeams { count, added } => edit_teams(ui, view, "More teams", (*count, added))
            .map(|(count, added)| Change::AddTeams { count, added }),
        Change::OnShift { teams, hours } => edit_shift(ui, view, *teams, hours),
        Change::StagingBase(base) => edit_base(ui, view, base).map(Change::StagingBase),
        Change::CloseRoad(closure) => edit_closure(ui, view, closure).map(Change::CloseRoad),
        Change::WorkingHours(hours) => edit_hours(ui, view, hours).map(Change::WorkingHours),
        _ => None,
    }
}

fn edit_teams(
    ui: &mut Ui,
    view: &View,
    name: &str,
    (count, added): (u32, &AddedTeams),
) -> Option<(u32, AddedTeams)> {
    let typed = field(ui, view, (name, Kind::Count, None), Value::Number(count.into()));
    let counted = typed.and_then(number).map(|count| (count as u32, added.clone()));
    counted.or(edit_added(ui, view, added).map(|added| (count, added)))
}

fn edit_added(ui: &mut Ui, view: &View, added: &AddedTeams) -> Option<AddedTeams> {
    let mut edited = added.clone();
    let depot = added.depot.as_ref().map_or(Value::Blank, |id| Value::Text(id.as_str().into()));
    if let Some(depot) = field(ui, view, ("Based at", Kind::Depot, Some("Any depot")), depot) {
        edited.depot = text(depot).as_deref().map(Into::into);
    }
    let from = added.available_from.map_or(Value::Blank, Value::Number);
    let has_clock = view.workspace.document.scenario().start.is_some();
    let (first, last) = match has_clock {
        true => ("With the first team; or like Wed 06:00", "With the last team; or like Sat 18:00"),
        false => ("With the first team", "With the last team"),
    };
    let arrival = ("Arrive at", Kind::Moment, Some(first));
    if let Some(from) = field(ui, view, arrival, from) {
        edited.available_from = number(from);
    }
    let until = added.available_until.map_or(Value::Blank, Value::Number);
    if let Some(until) = field(ui, view, ("Leave at", Kind::Moment, Some(last)), until) {
        edited.available_until = number(until);
    }
    if has_clock || added.working_hours.is_some() {
        let hours = added.working_hours.as_ref();
        if let Some(hours) = choose_shift(ui, view, ("Their shift", Some("The present mix")), hours)
        {
            edited.working_hours = hours;
        }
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

/// One of the scenario's shift patterns, or none if that has a `blank` text.
fn choose_shift(
    ui: &mut Ui,
    view: &View,
    (name, blank): (&str, Option<&str>),
    hours: Option<&WorkingHours>,
) -> Option<Option<WorkingHours>> {
    let scenario = view.workspace.document.scenario();
    let shown = hours.map_or(blank.unwrap_or_default().into(), |hours| scenario.hours_text(hours));
    let patterns = scenario.all_shift_patterns().into_iter();
    let patterns = patterns.map(|it| (Some(it.hours.clone()), scenario.hours_text(&it.hours)));
    let options = blank.map(|blank| (None, blank.to_owned())).into_iter().chain(patterns);
    form::row(ui, name, "", |ui| form::choice(ui, name, &shown, options))
}

fn edit_shift(ui: &mut Ui, view: &View, teams: Portion, hours: &WorkingHours) -> Option<Change> {
    let (name, help) = ("Teams on it", "A share such as 25%, or a number such as 3.");
    let typed =
        form::row(ui, name, help, |ui| Entry::new(name, help).show(ui, &portion_text(teams)));
    let portion = typed.and_then(|typed| {
        parse_portion(&typed).map_err(|remedy| form::refuse(view, name, &typed, remedy)).ok()
    });
    let chosen = choose_shift(ui, view, ("Shift", None), Some(hours)).flatten();
    let edited = chosen.or(edit_hours(ui, view, hours));
    explain(ui, HOW_SHIFTS_CHANGE);
    (portion.is_some() || edited.is_some()).then(|| Change::OnShift {
        teams: portion.unwrap_or(teams),
        hours: edited.unwrap_or_else(|| hours.clone()),
    })
}

fn edit_base(ui: &mut Ui, view: &View, base: &StagingBase) -> Option<StagingBase> {
    let mut edited = base.clone();
    let name = Value::Text(base.name.clone());
    if let Some(name) = field(ui, view, ("Base name", Kind::Text, Some("Staging base")), name) {
        edited.name = text(name).unwrap_or_default();
    }
    let place = Value::Position(base.at);
    if let Some(Value::Position(at)) =
        field(ui, view, ("Base position", Kind::Position, None), place)
    {
        (edited.at, edited.suggested) = (at, false);
    }
    let teams = base.teams.map_or(Value::Blank, |teams| Value::Number(teams.into()));
    if let Some(teams) =
        field(ui, view, ("Teams to move", Kind::Count, Some("As many as help")), teams)
    {
        edited.teams = number(teams).map(|teams| teams as u32);
    }
    let who = match view.workspace.document.operation() {
        Some(_) => {
            "A team that has been out keeps its depot. The base serves only teams that have not, \
             and those that you add to this variant."
        }
        None => "The teams whose work lies nearest move there, and the others stay where they are.",
    };
    explain(ui, who);
    (edited != *base).then_some(edited)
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
    for (name, time) in [("Shift begins", &mut edited.from), ("Shift ends", &mut edited.to)] {
        let typed = field(ui, view, (name, Kind::Text, None), Value::Text(time.clone()));
        if let Some(typed) = typed.and_then(text) {
            *time = typed;
        }
    }
    (edited != *hours && edited.times().map_err(|diagnostic| view.fail(diagnostic)).is_ok())
        .then_some(edited)
}
