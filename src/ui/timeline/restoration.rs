//! The restoration curve: customers out over time, in total and by area.

use egui::{Align2, Button, CursorIcon, RichText, Ui, vec2};

use super::chart::{Chart, Pen, Scale};
use super::table::{Column, Table, side_by_side, time_width};
use super::{TimelineCommand, risk, set_cursor};
use crate::evaluate::Curve;
use crate::model::{Area, Minutes};
use crate::ui::commands::Command;
use crate::ui::theme;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{command_button, strong, weak};
use crate::workspace::values::number_text;
use crate::workspace::{Listed, Revision, ShownPlan};

/// More lines could not be told apart. The other areas are drawn when they are pointed at.
const MOST_AREA_LINES: usize = 9;

#[derive(Default)]
pub struct Restoration {
    made_from: Option<Revision>,
    total: Curve,
    areas: Vec<(Option<usize>, Curve)>,
}

/// One curve as the table and the chart show it.
struct Series<'a> {
    name: &'a str,
    area: Option<&'a Area>,
    curve: &'a Curve,
    pen: Pen,
    is_in_focus: bool,
}

impl Restoration {
    pub fn show(&mut self, ui: &mut Ui, view: &View, plan: &ShownPlan) {
        if self.made_from.replace(plan.revision) != Some(plan.revision) {
            self.total = Curve::total(plan.scenario(), &plan.schedule);
            self.areas = Curve::by_area(&plan.problem, &plan.schedule);
        }
        if view.fresh_plan().is_none() {
            ui.multiply_opacity(0.5);
        }
        let series = self.series(view, plan);
        let width = time_width(&plan.clock.text(plan.end())).max(84.0);
        let table_width =
            (210.0 + 2.0 * width + if view.workspace.risk.is_wanted { 0.0 } else { 20.0 })
                .max(140.0 + 3.0 * (width - 12.0))
                .min(ui.available_width() * 0.55);
        let [mut left, mut right] = side_by_side(ui, ui.available_width() - table_width);
        chart(&mut left, view, plan, &series);
        let command = Command::Timeline(TimelineCommand::HowSure);
        let is_asked = view.workspace.risk.is_wanted;
        command_button(&mut right, view, Button::new(command.name()).selected(is_asked), command);
        match is_asked {
            true => risk::show(&mut right, view, plan, width),
            false => table(&mut right, view, plan, &series, width),
        }
    }

    fn series<'a>(&'a self, view: &View<'a>, plan: &'a ShownPlan) -> Vec<Series<'a>> {
        let (workspace, pen) = (view.workspace, Pen::solid(view.palette.text));
        let total =
            Series { name: "Everywhere", area: None, curve: &self.total, pen, is_in_focus: false };
        let areas = self.areas.iter().enumerate().map(|(number, (area, curve))| {
            let area = area.map(|area| &plan.scenario().areas[area]);
            let is_in_focus = area.map(Listed::item).is_some_and(|item| {
                workspace.selection.contains(&item) || workspace.hover == Some(item)
            });
            let name = area.map_or("In no area", |area| view.document.title_of(area));
            Series { name, area, curve, pen: Pen::series(view.palette, number), is_in_focus }
        });
        [total].into_iter().chain(areas).collect()
    }
}

fn out_text(curve: &Curve, time: Minutes) -> String {
    number_text(curve.out_at(time).round())
}

fn chart(ui: &mut Ui, view: &View, plan: &ShownPlan, series: &[Series]) {
    let (total, palette) = (series[0].curve, view.palette);
    let risk = view.workspace.risk();
    let end = risk.map_or(0.0, |risk| risk.last_repair.nine_tenths).max(plan.end());
    let scales = [Scale::up_to(end).of_time(&plan.clock), Scale::up_to(total.customers)];
    let chart = Chart::new(ui, "Customers out", scales);
    risk.into_iter().for_each(|risk| risk::draw_band(&chart, view, risk, total.customers));
    if let Some(now) = plan.problem.now().filter(|&now| now <= end) {
        chart.upright_on_row(now, "Now", palette.weak_text, 1);
    }
    if let Some(time) = total.restored_90.filter(|_| total.customers > 0.0) {
        chart.upright(time, &format!("90% restored {}", plan.clock.text(time)), palette.restored);
    }
    let has_focus = series.iter().any(|series| series.is_in_focus);
    for (number, series) in series.iter().enumerate().rev() {
        if number <= if risk.is_some() { 0 } else { MOST_AREA_LINES } || series.is_in_focus {
            let pen = series.pen.in_focus(has_focus.then_some(series.is_in_focus));
            chart.line(series.curve.corners(), pen);
        }
    }
    if let Some(now) = view.workspace.cursor.map(|now| now.min(plan.end())) {
        let point = [now, total.out_at(now)];
        chart.painter.vline(chart.at(point).x, chart.plot.y_range(), (1.5, palette.accent));
        chart.dot(point, palette.accent, false);
        let text = format!("{} out at {}", out_text(total, now), plan.clock.text(now));
        let top = egui::pos2(chart.at(point).x, chart.plot.top()) - vec2(0.0, 2.0);
        let clear_of_title = top.max(chart.response.rect.min + vec2(150.0, 0.0));
        chart.note(clear_of_title, Align2::CENTER_BOTTOM, &text, palette.accent);
    }
    let time_at = |pointer: egui::Pos2| chart.value_across(pointer.x).min(plan.end());
    if let Some(pointer) = chart.response.interact_pointer_pos() {
        set_cursor(view, Some(time_at(pointer)));
    } else if let Some(time) = chart.response.hover_pos().map(time_at) {
        let response = chart.response.on_hover_cursor(CursorIcon::ResizeHorizontal);
        response.on_hover_ui_at_pointer(|ui| {
            let text = format!("{}: {} out", plan.clock.text(time), out_text(total, time));
            ui.label(strong(text, theme::BODY));
            ui.label(weak("Click or drag to see the map at that moment."));
        });
    }
}

fn table(ui: &mut Ui, view: &View, plan: &ShownPlan, series: &[Series], width: f32) {
    let cursor = view.workspace.cursor;
    let (title, help) = match cursor {
        Some(_) => ("Still out", "Customers out at the time cursor."),
        None => ("Customers", "Customers out at the start."),
    };
    let columns = [
        Column { title, help, width: 74.0 },
        Column { title: "90% back", help: "", width: width - 16.0 },
        Column { title: "All back", help: "", width: width - 16.0 },
    ];
    Table { first: "Area", columns: &columns, end: 0.0 }.show(ui, series.len(), |line, row| {
        let Series { name, area, curve, pen, is_in_focus } = series[row];
        let fill = is_in_focus.then_some(view.palette.selected);
        let response = line.button(&format!("Curve of {name}"), fill);
        match area {
            Some(area) => view.point_at(&response, area.item()),
            None if response.clicked() => view.emit(Action::Select(Vec::new())),
            None => {}
        }
        line.name(Some(pen), RichText::new(name));
        let out = cursor.map_or(curve.customers, |now| curve.out_at(now));
        line.figure(0, number_text(out.round()).into());
        for (column, time) in [(1, curve.restored_90), (2, curve.all_restored)] {
            line.figure(column, time.map_or("–".into(), |time| plan.clock.text(time)).into());
        }
    });
}
