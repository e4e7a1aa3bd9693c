//! The line under the Gantt chart that says what its marks mean.

use egui::{Align2, Rect, StrokeKind, Ui, pos2, vec2};

use super::bars::draw_activity;
use crate::model::duration_text;
use crate::problem::Wait;
use crate::ui::theme;
use crate::ui::view::View;
use crate::workspace::values::count_text;
use crate::workspace::{Activity, ShownPlan};

pub fn show(ui: &Ui, view: &View, plan: &ShownPlan, foot: Rect, shows_planned: bool) {
    let (painter, palette) =
        (ui.painter().with_clip_rect(foot.expand2(vec2(2.0, 6.0))), view.palette);
    let mut left = foot.left();
    let mut entry = |name: &str, draw: &dyn Fn(Rect)| {
        let sample = Rect::from_min_size(pos2(left, foot.bottom() - 10.0), vec2(18.0, 11.0));
        draw(sample);
        let (at, font) = (sample.right_center() + vec2(5.0, 0.0), theme::regular(theme::SMALL));
        left = painter.text(at, Align2::LEFT_CENTER, name, font, palette.weak_text).right() + 16.0;
    };
    if view.workspace.shows_chain {
        let outline = |sample: Rect| {
            _ = painter.rect_stroke(sample, 3, (2.0, palette.text), StrokeKind::Inside)
        };
        return entry(&chain_text(plan), &outline);
    }
    let gave_up = plan
        .schedule
        .routes
        .iter()
        .flat_map(|route| &route.trips)
        .any(|trip| trip.start < trip.finish);
    let activities = [
        ("Driving", Activity::Driving),
        ("Waiting", Activity::Waiting(Wait::NotBefore)),
        ("Working", Activity::Working),
    ];
    for (name, activity) in
        activities.into_iter().chain(gave_up.then_some(("Left unfinished", Activity::Unfinished)))
    {
        entry(name, &|sample| draw_activity(&painter, sample, activity, palette.weak_text));
    }
    entry("Shared repair", &|sample| {
        let ends =
            [sample.center_top(), sample.center_bottom()].map(|end| end.lerp(sample.center(), 0.3));
        painter.line_segment(ends, (1.0, palette.weak_text));
        ends.into_iter().for_each(|end| _ = painter.circle_filled(end, 2.2, palette.weak_text));
    });
    if plan.problem.calendar.has_breaks() {
        entry("Rest", &|sample| _ = painter.rect_filled(sample, 0, palette.rest));
    }
    for (name, is_shown, colour) in [
        ("Late", plan.late_spots > 0, palette.damaged),
        ("As planned", shows_planned, palette.weak_text),
    ] {
        if is_shown {
            entry(name, &|sample| {
                _ = painter.hline(
                    sample.x_range(),
                    sample.center().y,
                    (if name == "Late" { 2.0 } else { 3.0 }, colour),
                )
            });
        }
    }
}

fn chain_text(plan: &ShownPlan) -> String {
    let (calendar, now) = (&plan.problem.calendar, plan.problem.now().unwrap_or(0.0));
    let total = |is_work: bool| {
        let links = plan.chain.iter().filter(|link| link.repair.is_some() == is_work);
        duration_text(links.map(|link| calendar.span(link.from.max(now), link.to)).sum())
    };
    let repairs =
        count_text(plan.chain.iter().filter(|link| link.repair.is_some()).count(), "repair");
    format!(
        "Any delay here delays the finish: {} on {repairs}, and {} of driving.",
        total(true),
        total(false)
    )
}
