//! "How sure is this?" beside the restoration curve, and its band on the chart.

use egui::text::LayoutJob;
use egui::{Label, Mesh, RichText, Ui};

use super::chart::{Chart, Pen};
use super::table::{Column, Table};
use crate::evaluate::{Percentiles, RiskSummary, Spread};
use crate::model::list_text;
use crate::ui::view::View;
use crate::ui::widgets::form::Editor;
use crate::ui::widgets::weak;
use crate::ui::{icons, theme};
use crate::workspace::ShownPlan;
use crate::workspace::values::{Kind, Value, count_text, number_text, rounded};

const WIDEST_SPREAD: f64 = 10.0;
const MOST_TEAMS_LISTED: usize = 12;

pub fn draw_band(chart: &Chart, view: &View, risk: &RiskSummary, total: f64) {
    let (colour, mut mesh, mut above) = (view.palette.accent, Mesh::default(), total);
    let mut middle = Vec::new();
    for &(out, Percentiles { at_best, half, nine_tenths }) in &risk.band {
        let corners = [chart.at([at_best, above]), chart.at([nine_tenths, out])];
        mesh.add_colored_rect(
            egui::Rect::from_two_pos(corners[0], corners[1]),
            colour.gamma_multiply(0.22),
        );
        middle.push([half, above.midpoint(out)]);
        above = out;
    }
    chart.painter.add(mesh);
    let pen = Pen::solid(colour).thin();
    chart.line(middle, pen);
    let band = Pen::band(colour.gamma_multiply(0.22));
    chart.legend(&[
        ("Planned", Pen::solid(view.palette.text)),
        ("Half the runs", pen),
        ("8 in 10 runs", band),
    ]);
}

pub fn show(ui: &mut Ui, view: &View, plan: &ShownPlan, width: f32) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        percent(ui, view, "Repairs vary by", |spread| &mut spread.repairs);
        ui.add_space(8.0);
        percent(ui, view, "Drives vary by", |spread| &mut spread.drives);
    });
    let Some(risk) = view.workspace.risk() else {
        let text = match view.document.current_plan().filter(|plan| plan.schedule.is_valid()) {
            None => "Solve first: this needs a complete, up-to-date plan.",
            Some(_) if view.workspace.is_solving() => "The plan is replayed once the search stops.",
            Some(_) => "Replaying the plan…",
        };
        ui.add(Label::new(weak(text)).wrap());
        return;
    };
    overstays(ui, view, plan, risk);
    let width = width - 12.0;
    let columns = [
        Column { title: "Planned", help: "", width },
        Column { title: "Half", help: "Half the runs were through by then.", width },
        Column {
            title: "9 in 10",
            help: "Nine runs in ten were through by then. Promise this one.",
            width,
        },
    ];
    let score = &plan.schedule.score;
    let rows = [
        ("90% restored", score.restored_90, risk.restored_90),
        ("All restored", plan.all_restored, risk.all_restored),
        ("Last team home", score.finish, risk.finish),
    ];
    let first = format!("{} runs", number_text(risk.runs as f64));
    let shown = if plan.problem.returns() { 3 } else { 2 };
    Table { first: &first, columns: &columns, end: 0.0 }.show(ui, shown, |line, row| {
        let (name, planned, likely) = rows[row];
        line.name(None, RichText::new(name));
        for (column, time) in [planned, likely.half, likely.nine_tenths].into_iter().enumerate() {
            line.figure(column, plan.clock.text(time).into());
        }
    });
}

/// Two lines at most, the likeliest first. Pointing at it lists them all.
fn overstays(ui: &mut Ui, view: &View, plan: &ShownPlan, risk: &RiskSummary) {
    if risk.overstays.is_empty() {
        return;
    }
    let mut teams = risk.overstays.clone();
    teams.sort_by(|a, b| b.1.total_cmp(&a.1));
    let name = |team: usize| view.document.title_of(&plan.scenario().teams[team]);
    let percent = |share: f64| (share * 100.0).ceil();
    let named = teams.iter().map(|&(team, share)| format!("{} ({}%)", name(team), percent(share)));
    let trouble = if plan.problem.returns() { "be home" } else { "be through" };
    let text = format!("{}  May not {trouble} in time: {}", icons::WARNING, list_text(named));
    let (font, colour) = (theme::regular(theme::SMALL), view.palette.warning);
    let mut text = LayoutJob::simple(text, font, colour, ui.available_width());
    text.wrap.max_rows = 2;
    ui.add(Label::new(text).wrap().show_tooltip_when_elided(false)).on_hover_ui(|ui| {
        for &(team, share) in teams.iter().take(MOST_TEAMS_LISTED) {
            let until = plan.clock.text(plan.problem.teams[team].available_until.0);
            ui.label(format!(
                "{} is out past {until} in {}% of the runs.",
                name(team),
                percent(share)
            ));
        }
        if teams.len() > MOST_TEAMS_LISTED {
            ui.label(format!("And {}.", count_text(teams.len() - MOST_TEAMS_LISTED, "other")));
        }
        ui.label(weak("For a margin, give a team an earlier time to leave and solve again."));
    });
}

fn percent(ui: &mut Ui, view: &View, name: &str, part: fn(&mut Spread) -> &mut f64) {
    let share = *part(&mut view.workspace.risk.spread.clone());
    ui.label(weak(name)).on_hover_text(
        "One in ten takes this much longer than planned, or more. As many are quicker.",
    );
    let editor = Editor { name, kind: Kind::Number(0.0), blank: None };
    let typed = ui.allocate_ui(egui::vec2(42.0, ui.available_height()), |ui| {
        editor.show(ui, view, Some(Value::Number(rounded(share * 100.0, 1))))
    });
    ui.label(weak("%"));
    if let Some(Value::Number(typed)) = typed.inner {
        view.change(move |workspace| {
            *part(&mut workspace.risk.spread) = (typed / 100.0).min(WIDEST_SPREAD)
        });
    }
}
