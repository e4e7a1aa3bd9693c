//! The race of the methods: one plot of objective over time, and how each ended.

use egui::{RichText, Ui};

use super::chart::{Chart, Pen, Scale};
use super::search_progress::{Measure, steps};
use super::table::{Column, Line, Table, side_by_side};
use crate::ui::view::View;
use crate::ui::widgets::weak;
use crate::workspace::TaskKind;
use crate::workspace::race::Lane;
use crate::workspace::values::{number_text, rounded};

const TABLE_WIDTH: f32 = 400.0;
/// The plot reaches this far above the worst result, in spreads of the results.
const HEADROOM: f64 = 0.6;

pub fn show(ui: &mut Ui, view: &View, Measure { title, unit }: Measure) {
    let lanes = &view.workspace.race.lanes;
    let results = || lanes.iter().filter_map(|lane| Some(lane.points.last()?.objective / unit));
    let (best, worst) = (results().fold(f64::INFINITY, f64::min), results().fold(0.0, f64::max));
    let [mut left, mut right] =
        side_by_side(ui, (ui.available_width() - TABLE_WIDTH).max(ui.available_width() * 0.45));
    let spread = (worst - best).max(0.05 * worst);
    let until = lanes
        .iter()
        .filter_map(|lane| Some(lane.points.last()?.seconds))
        .fold(view.workspace.race.seconds, f64::max);
    let scales = [
        Scale::between(0.0, until),
        Scale::between(best - 0.15 * spread, worst + HEADROOM * spread),
    ];
    let chart = Chart::new(&mut left, &format!("{title}, over seconds of search"), scales);
    for (number, lane) in lanes.iter().enumerate().rev() {
        let Some(last) = lane.points.last() else { continue };
        let pen = Pen::series(view.palette, number);
        chart.clipped_line(steps(&lane.points, last.seconds, |point| point.objective / unit), pen);
        chart.dot([last.seconds, last.objective / unit], pen.stroke.color, false);
    }
    let columns = [
        Column { title: "Result", help: title, width: 78.0 },
        Column { title: "Behind", help: "By how much the best method beats it.", width: 62.0 },
        Column { title: "Found at", help: "When it last improved.", width: 64.0 },
    ];
    Table { first: "Method", columns: &columns, end: 44.0 }.show(
        &mut right,
        lanes.len(),
        |line, number| {
            row(line, view, &lanes[number], number, [best, unit]);
        },
    );
}

pub fn close_button(ui: &mut Ui, view: &View) {
    if ui.button("Close the race").clicked() {
        view.change(|workspace| workspace.close_race());
    }
}

fn row(line: &mut Line, view: &View, lane: &Lane, number: usize, [best, unit]: [f64; 2]) {
    line.name(Some(Pen::series(view.palette, number)), RichText::new(lane.method.to_string()));
    let Some(last) = lane.points.last() else {
        let waits = if view.workspace.tasks.is_running(TaskKind::Race) {
            "Waiting for its turn"
        } else {
            "Not run"
        };
        // The row names the method already, and has little room for the reason.
        let text = lane.failure.as_deref().unwrap_or(waits);
        return line.remark(weak(
            text.replace(&format!("The method {} cannot handle", lane.method), "Not for"),
        ));
    };
    let result = last.objective / unit;
    let found = lane
        .points
        .iter()
        .find(|point| point.objective <= last.objective)
        .map_or(0.0, |point| point.seconds);
    line.figure(
        0,
        if best < 1000.0 { format!("{result:.2}") } else { number_text(result.round()) }.into(),
    );
    line.figure(
        1,
        match rounded(100.0 * (result - best) / best.max(f64::MIN_POSITIVE), 1) {
            _ if last.objective <= last.lower_bound => {
                RichText::new("proven").color(view.palette.restored)
            }
            0.0 => RichText::new("best").color(view.palette.restored),
            _ if best <= 0.0 => "–".into(),
            behind => format!("{behind}%").into(),
        },
    );
    line.figure(2, format!("{found:.2} s").into());
    if view.workspace.race_is_current() {
        let mut end = line.end();
        let name = format!("Use the plan of {}", lane.method);
        if end.small_button("Use").on_hover_text(&name).accessible_name(name).clicked() {
            view.change(move |workspace| workspace.use_plan_of_lane(number));
        }
    }
}
