//! The menu of changes that makes variants.

use egui::{Button, ScrollArea, Ui};

use crate::model::what_if::{AddedTeams, Change, Portion};
use crate::model::{Scenario, ShiftPattern, WorkingHours};
use crate::ui::banner::{Picked, Picking};
use crate::ui::dialogs::{Dialog, Form};
use crate::ui::view::View;
use crate::ui::widgets::style_menu;
use crate::what_if::{check_travel, has_hours, title_of, usual_hours};
use crate::workspace::comparing::add_change;
use crate::workspace::{Goal, Listed};

const FACTORS: [f64; 5] = [1.1, 1.25, 1.5, 2.0, 0.75];

/// Every change that the scenario allows. A click adds it to this variant, or to a new one.
pub fn change_menu(ui: &mut Ui, view: &View, variant: Option<usize>) {
    let scenario = view.workspace.document.scenario();
    style_menu(ui);
    changes_with_terms(ui, view, variant);
    ui.menu_button("Staging base", |ui| staging_base(ui, view, variant));
    ui.separator();
    for (title, changes) in menus(scenario).into_iter().filter(|(_, changes)| !changes.is_empty()) {
        ui.menu_button(title, |ui| {
            style_menu(ui);
            ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
                for (text, change) in changes {
                    if ui.button(text).clicked() {
                        view.ask(add_change(variant, change));
                    }
                }
            });
        });
    }
    let cut = ui.add_enabled(scenario.travel.roads().is_some(), Button::new("Cut a road…"));
    if cut.on_disabled_hover_text("This needs a road map. Load one from the File menu.").clicked() {
        view.steer(move |app| Picking { what: Picked::Road, variant }.begin(app));
    }
}

/// Each begins with a likely guess, and opens the variant for the planner to set its terms.
fn changes_with_terms(ui: &mut Ui, view: &View, variant: Option<usize>) {
    let scenario = view.workspace.document.scenario();
    let add = |change: Change| {
        let number = variant.unwrap_or(scenario.what_if.variants.len());
        view.ask(add_change(variant, change));
        view.steer(move |app| app.dialog = Some(Dialog::form(Form::Variant(number))));
    };
    if ui.button("Borrow teams…").clicked() {
        let count = (scenario.present_teams().count() as u32 / 4).max(1);
        add(Change::AddTeams { count, added: AddedTeams::default() });
    }
    let shift = ui.add_enabled(scenario.start.is_some(), Button::new("Put teams on a shift…"));
    if shift.on_disabled_hover_text("This needs a start time. Set one in the settings.").clicked() {
        let night = ShiftPattern::night();
        let mut patterns = scenario.all_shift_patterns().into_iter();
        let own = patterns.find(|pattern| pattern.name.eq_ignore_ascii_case(&night.name));
        add(Change::OnShift { teams: Portion::Share(0.25), hours: own.unwrap_or(night).hours });
    }
}

fn staging_base(ui: &mut Ui, view: &View, variant: Option<usize>) {
    style_menu(ui);
    let (pick, suggest) = (ui.button("Pick its place on the map…"), ui.button("Suggest a place"));
    let suggest = suggest.on_hover_text("Estimates where one saves most driving, and compares it.");
    if !pick.clicked() && !suggest.clicked() {
        return;
    }
    match check_travel(view.workspace.document.scenario()) {
        Err(refusal) => view.fail(refusal),
        Ok(()) if suggest.clicked() => {
            view.change(move |workspace| workspace.suggest_base(variant))
        }
        Ok(()) => view.steer(move |app| Picking { what: Picked::StagingBase, variant }.begin(app)),
    }
}

fn menus(scenario: &Scenario) -> [(&'static str, Vec<(String, Change)>); 8] {
    let described = |change: Change| (title_of(scenario, std::slice::from_ref(&change)), change);
    let depots = |are_open: bool, change: fn(_) -> Change| {
        let depots = scenario.depots.iter().filter(|depot| depot.open == are_open);
        depots.map(|depot| described(change(depot.id.clone()))).collect()
    };
    let present = scenario.present_teams().count() as u32;
    let counts = [1, 2, 4, -1, -2].into_iter().filter_map(|more| present.checked_add_signed(more));
    let counts = counts.filter(|&count| count > 0);
    let counts = counts.map(|count| Change::Teams { count, added: AddedTeams::default() });
    let teams = scenario.present_teams();
    let teams = teams.map(|team| (team.title().to_owned(), Change::RemoveTeam(team.id.clone())));
    let goals = Goal::ALL.into_iter().filter(|&goal| Goal::of(scenario) != Some(goal));
    let goals = goals.map(|goal| (goal.name().to_owned(), Change::Goal(goal.weights())));
    let days = [("06:00", "22:00"), ("07:00", "19:00")].into_iter();
    let days = days.map(|(from, to)| WorkingHours::new(from, to));
    let is_new = |hours: &WorkingHours| usual_hours(scenario).is_none_or(|it| !it.is_same(hours));
    let days = days.filter(|hours| scenario.start.is_some() && is_new(hours));
    let rest = Change::RestAtDepot(!scenario.rules.rest_at_depot);
    let with_hours = [rest, Change::WorkAllDay].into_iter().filter(|_| has_hours(scenario));
    let hours = with_hours.chain(days.map(Change::WorkingHours));
    [
        ("Close a depot", depots(true, Change::CloseDepot)),
        ("Open a depot", depots(false, Change::OpenDepot)),
        ("Other repair times", FACTORS.map(Change::WorkFactor).map(described).into()),
        ("Other driving times", FACTORS.map(Change::DrivingFactor).map(described).into()),
        ("More or fewer teams", counts.map(described).collect()),
        ("Without a team", teams.collect()),
        ("Another goal", goals.collect()),
        ("Other hours and rest", hours.map(described).collect()),
    ]
}
