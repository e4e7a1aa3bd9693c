//! Named variants side by side, and the menu that makes them.

use egui::{Button, Label, Popup, RichText, ScrollArea, Ui};

use super::cases::{Case, Cases, Extras};
use crate::evaluate::Curve;
use crate::model::what_if::{AddedTeams, Change};
use crate::model::{Scenario, WorkingHours, duration_text};
use crate::ui::banner::RoadToCut;
use crate::ui::dialogs::{Dialog, Form};
use crate::ui::timeline::chart::{Chart, Pen, Scale};
use crate::ui::timeline::table::Line;
use crate::ui::view::View;
use crate::ui::widgets::{icon_button, strong, style_menu, weak};
use crate::ui::{icons, theme};
use crate::what_if::title_of;
use crate::workspace::comparing::{add_change, delete_variant};
use crate::workspace::{Goal, Listed, Revision};

const FACTORS: [f64; 5] = [1.1, 1.25, 1.5, 2.0, 0.75];

#[derive(Default)]
pub struct VariantsView {
    /// The revisions of the document and of its answers.
    made_from: Option<([Revision; 2], Option<Revision>)>,
    /// One for each case.
    curves: Vec<Option<Curve>>,
}

pub fn controls(ui: &mut Ui, view: &View) {
    let add = ui.button(format!("{}  Add a variant", icons::PLUS)).accessible_name("Add a variant");
    Popup::menu(&add).show(|ui| change_menu(ui, view, None));
    let text = "A variant is the scenario with a few changes, planned on its own.";
    ui.add(Label::new(weak(text)).truncate());
}

pub fn findings(cases: &Cases) -> RichText {
    if cases.all.iter().any(|case| case.row.is_none()) {
        return weak("Press Compare to plan the new variants.");
    }
    let base = cases.all.first().and_then(Case::score).map(|score| score.finish);
    let shifts = cases.scores().filter_map(|(number, score)| Some((number, score.finish - base?)));
    let largest = shifts.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
    match largest.filter(|(_, shift)| shift.abs() >= 0.5) {
        Some((number, shift)) => {
            let (name, time) = (&cases.all[number].name, duration_text(shift.abs()));
            let way = if shift > 0.0 { "later" } else { "sooner" };
            strong(format!("“{name}” moves the finish most: {time} {way}."), theme::BODY)
        }
        None => weak("Click a row to see its plan on the map."),
    }
}

impl VariantsView {
    pub fn show(&mut self, ui: &mut Ui, cases: &Cases) {
        let (view, document) = (cases.view, &cases.view.workspace.document);
        let outage = view.workspace.outage();
        let source = [document.revision(), document.answers().revision()];
        let source = (source, outage.map(|outage| outage.revision));
        if self.made_from.replace(source) != Some(source) {
            let plans = cases.all.iter().map(|case| case.row?.plan.as_deref());
            let scenario = outage.map_or(cases.scenario, |outage| &outage.scenario);
            self.curves = plans.map(|plan| Some(Curve::of_plan(scenario, plan?))).collect();
        }
        let pen = |number: usize| match number.checked_sub(1) {
            Some(variant) => Pen::series(view.palette, variant),
            None => Pen::solid(view.palette.text),
        };
        let label = |number: usize| (cases.all[number].name.clone(), Some(pen(number)));
        let fill = |line: &mut Line, _, number: usize| {
            if let Some(variant) = number.checked_sub(1) {
                row_buttons(&mut line.end(), view, variant, &cases.all[number].name);
            }
        };
        let extras = Extras {
            first: "Variant",
            name_width: 236.0,
            column: None,
            end: 56.0,
            label: &label,
            fill: &fill,
        };
        let (mut right, focus) = cases.table(ui, extras);
        let curves = || self.curves.iter().zip(0..).filter_map(|(it, n)| Some((it.as_ref()?, n)));
        if curves().next().is_none() {
            return;
        }
        let most = |of: fn(&Curve) -> f64| curves().map(|(curve, _)| of(curve)).fold(0.0, f64::max);
        let times = Scale::up_to(most(|curve| curve.all_restored.unwrap_or(0.0)));
        let scales = [times.of_time(cases.clock), Scale::up_to(most(|curve| curve.customers))];
        let chart = Chart::new(&mut right, "Customers out in each variant", scales);
        for (curve, number) in curves() {
            chart.line(curve.corners(), pen(number).in_focus(focus.map(|focus| focus == number)));
        }
        let corners = |(curve, number): (&Curve, usize)| {
            curve.corners().into_iter().map(move |corner| (number, corner))
        };
        cases.point_at(&chart, curves().flat_map(corners));
    }
}

/// Laid out from right to left.
fn row_buttons(ui: &mut Ui, view: &View, variant: usize, name: &str) {
    ui.spacing_mut().item_spacing.x = 0.0;
    if icon_button(ui, icons::DELETE, &format!("Delete {name}")).clicked() {
        view.ask(delete_variant(variant));
    }
    if icon_button(ui, icons::SETTINGS, &format!("Rename or change {name}")).clicked() {
        view.steer(move |app| app.dialog = Some(Dialog::form(Form::Variant(variant))));
    }
}

/// Every change that the scenario allows. A click adds it to this variant, or to a new one.
pub fn change_menu(ui: &mut Ui, view: &View, variant: Option<usize>) {
    let scenario = view.workspace.document.scenario();
    style_menu(ui);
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
        view.steer(move |app| RoadToCut(variant).begin(app));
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
    let days = days.map(|(from, to)| WorkingHours { from: from.into(), to: to.into() });
    let days = days.filter(|_| scenario.start.is_some()).map(Change::WorkingHours);
    let all_day = scenario.rules.working_hours.as_ref().map(|_| Change::WorkAllDay);
    [
        ("Close a depot", depots(true, Change::CloseDepot)),
        ("Open a depot", depots(false, Change::OpenDepot)),
        ("Other repair times", FACTORS.map(Change::WorkFactor).map(described).into()),
        ("Other driving times", FACTORS.map(Change::DrivingFactor).map(described).into()),
        ("More or fewer teams", counts.map(described).collect()),
        ("Without a team", teams.collect()),
        ("Another goal", goals.collect()),
        ("Other working hours", all_day.into_iter().chain(days).map(described).collect()),
    ]
}
