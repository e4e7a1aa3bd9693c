//! Finishing soonest against fewest customer-hours out.

use egui::{Align2, Label, RichText, Ui, vec2};

use super::cases::{Cases, Extras, hours_text};
use crate::model::{Score, duration_text};
use crate::ui::theme;
use crate::ui::timeline::chart::{Chart, Pen, Scale};
use crate::ui::timeline::table::Line;
use crate::ui::view::View;
use crate::ui::widgets::{strong, weak};
use crate::what_if::keeps_deadlines;

pub fn controls(ui: &mut Ui, view: &View) {
    let mut text = "Plans between the soonest finish and the fewest customer-hours out.".to_owned();
    if keeps_deadlines(view.workspace.document.scenario()) {
        text += " Deadlines come first.";
    }
    ui.add(Label::new(weak(text)).truncate());
}

pub fn findings(cases: &Cases) -> RichText {
    let text = match (cases.scores().next(), cases.scores().last()) {
        (Some((first, soonest)), Some((last, fewest))) if first != last => format!(
            "Finishing {} later saves {} customer-hours. Click a plan to see it on the map.",
            duration_text(fewest.finish - soonest.finish),
            hours_text(soonest.customer_wait - fewest.customer_wait),
        ),
        (None, _) => "No plan was found.".into(),
        _ => "One plan was found best in both, so there is nothing to trade.".into(),
    };
    strong(text, theme::BODY)
}

pub fn show(ui: &mut Ui, cases: &Cases) {
    let label = |number: usize| (cases.all[number].name.clone(), None);
    let (first, fill) = ("Plan", &|_: &mut Line, _, _| {});
    let extras = Extras { first, name_width: 200.0, column: None, end: 0.0, label: &label, fill };
    let (mut right, focus) = cases.table(ui, extras);
    let at = |score: Score| [score.finish, score.customer_wait / 60.0];
    let points: Vec<_> = cases.scores().map(|(number, score)| (number, at(score))).collect();
    let own = cases.view.workspace.document.current_plan().map(|plan| at(plan.schedule.score));
    let scale = |axis: usize| {
        Scale::around(points.iter().map(|(_, at)| *at).chain(own).map(|at| at[axis]), 0.12)
    };
    let scales = [scale(0).of_time(cases.clock), scale(1)];
    let chart = Chart::new(&mut right, "Customer-hours out, by time of finish", scales);
    let palette = cases.view.palette;
    chart.line(points.iter().map(|(_, at)| *at), Pen::solid(palette.accent));
    if let Some(own) = own {
        chart.painter.circle_stroke(chart.at(own), 5.0, (2.0, palette.restored));
        let beside = chart.at(own) + vec2(8.0, -3.0);
        chart.note(beside, Align2::LEFT_BOTTOM, "Your plan", palette.restored);
    }
    for &(number, point) in &points {
        chart.dot(point, palette.accent, focus == Some(number));
        if let Some(letter) = cases.all[number].name.strip_prefix("Compromise ") {
            chart.note(chart.at(point) + vec2(-4.0, 3.0), Align2::RIGHT_TOP, letter, palette.text);
        }
    }
    cases.point_at(&chart, points);
}
