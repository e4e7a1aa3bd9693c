//! Named variants side by side.

use egui::text::LayoutJob;
use egui::{Label, Popup, RichText, Ui, UiBuilder};

use super::cases::{Case, Cases, Extras, hours_text};
use super::change_menu;
use crate::evaluate::Curve;
use crate::model::{Score, duration_text};
use crate::ui::dialogs::{Dialog, Form};
use crate::ui::timeline::chart::{Chart, Pen, Scale};
use crate::ui::timeline::table::Line;
use crate::ui::view::View;
use crate::ui::widgets::{icon_button, strong, weak};
use crate::ui::{icons, theme};
use crate::what_if::variant_text;
use crate::workspace::comparing::delete_variant;
use crate::workspace::values::number_text;
use crate::workspace::{Goal, Revision};

/// Two lines of text.
const ANSWER_HEIGHT: f32 = 38.0;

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
    let is_about_hours = Goal::of(cases.scenario) == Some(Goal::FewestCustomerHours);
    let measure = |score: Score| if is_about_hours { score.customer_wait } else { score.finish };
    let base = cases.all.first().and_then(Case::score).map(measure);
    let changes = cases.scores().filter_map(|(number, it)| Some((number, measure(it) - base?)));
    let largest = changes.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
    let least = if is_about_hours { 30.0 } else { 0.5 };
    let Some((number, change)) = largest.filter(|(_, change)| change.abs() >= least) else {
        return weak("Click a row to see its plan on the map.");
    };
    let (name, size) = (&cases.all[number].name, change.abs());
    let effect = match (is_about_hours, change > 0.0) {
        (true, true) => format!("adds most customer-hours out: {}", hours_text(size)),
        (true, false) => format!("saves most customer-hours out: {}", hours_text(size)),
        (false, true) => format!("moves the finish most: {} later", duration_text(size)),
        (false, false) => format!("moves the finish most: {} sooner", duration_text(size)),
    };
    strong(format!("“{name}” {effect}."), theme::BODY)
}

/// In words, what the variant in focus changes, or else the last that was compared.
fn answer(ui: &mut Ui, cases: &Cases, focus: Option<usize>) {
    let is_answered = |&number: &usize| {
        let row = cases.all[number].row.filter(|row| row.plan.is_some() || !row.note.is_empty());
        number > 0 && row.is_some()
    };
    let number = focus.filter(is_answered).or((0..cases.all.len()).rfind(is_answered));
    let Some((case, row)) = number.and_then(|it| Some((&cases.all[it], cases.all[it].row?))) else {
        return;
    };
    let text = format!("{}: {}", case.name, variant_text(cases.all[0].score(), row, number_text));
    let colour =
        if case.is_out_of_date { cases.view.palette.weak_text } else { cases.view.palette.text };
    let mut text =
        LayoutJob::simple(text, theme::regular(theme::BODY), colour, ui.available_width());
    text.wrap.max_rows = 2;
    ui.add(Label::new(ui.painter().layout_job(text)));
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
            name_width: 320.0,
            column: None,
            end: 56.0,
            label: &label,
            fill: &fill,
        };
        let (_, room) = ui.allocate_space(ui.available_size());
        let (above, below) =
            room.split_top_bottom_at_y((room.bottom() - ANSWER_HEIGHT).max(room.top()));
        let (mut right, focus) =
            cases.table(&mut ui.new_child(UiBuilder::new().max_rect(above)), extras);
        answer(
            &mut ui.new_child(UiBuilder::new().max_rect(below.with_min_y(below.top() + 4.0))),
            cases,
            focus,
        );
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
