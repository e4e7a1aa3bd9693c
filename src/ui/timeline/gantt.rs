//! The Gantt chart: a row per team, to zoom, scroll and point at.

use egui::{
    Align2, CursorIcon, Label, Layout, Rangef, Rect, Response, Role, ScrollArea, Sense, Ui,
    UiBuilder, WidgetInfo, pos2, vec2,
};

use super::axis::Axis;
use super::bars::{Bars, draw_activity};
use super::set_cursor;
use super::words::stint_summary;
use crate::model::{Minutes, Spot, Team};
use crate::schedule::Wait;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{icon_button, swatch};
use crate::ui::{icons, theme};
use crate::workspace::{Activity, Listed, Revision, ShownPlan};

const NAME_WIDTH: f32 = 112.0;
const AXIS_HEIGHT: f32 = 20.0;
const LEGEND_HEIGHT: f32 = 14.0;
const ROW_HEIGHTS: Rangef = Rangef { min: 22.0, max: 32.0 };
const SHORTEST_SPAN: Minutes = 15.0;
/// Nights are too thin to draw when this many are in sight.
const MOST_BREAKS: usize = 400;

#[derive(Default)]
pub struct Gantt {
    /// The time in sight; with none, the whole plan.
    span: Option<(Minutes, Minutes)>,
    seen_selection: Option<Revision>,
}

impl Gantt {
    fn whole(plan: &ShownPlan) -> Minutes {
        (plan.end() * 1.02).max(SHORTEST_SPAN)
    }

    fn span(&self, plan: &ShownPlan) -> (Minutes, Minutes) {
        self.span.unwrap_or((0.0, Self::whole(plan)))
    }

    fn look_at(&mut self, plan: &ShownPlan, from: Minutes, length: Minutes) {
        let (whole, length) = (Self::whole(plan), length.max(SHORTEST_SPAN));
        let from = from.min(whole - length).max(0.0);
        self.span = (length < whole).then_some((from, from + length));
    }

    fn zoom(&mut self, plan: &ShownPlan, factor: f64, about: Minutes) {
        let (from, to) = self.span(plan);
        let factor = factor.min((to - from) / SHORTEST_SPAN);
        self.look_at(plan, about - (about - from) / factor, (to - from) / factor);
    }

    /// Laid out from right to left.
    pub fn zoom_buttons(&mut self, ui: &mut Ui, plan: &ShownPlan) {
        let (from, to) = self.span(plan);
        for (icon, name, factor) in [
            (icons::ZOOM_IN, "Zoom the timeline in (Ctrl+wheel)", 2.0),
            (icons::ZOOM_OUT, "Zoom the timeline out", 0.5),
        ] {
            if icon_button(ui, icon, name).clicked() {
                self.zoom(plan, factor, from.midpoint(to));
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View, plan: &ShownPlan) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let revealed_row = self.follow_selection(view, plan);
        let (room, (from, to)) = (ui.available_rect_before_wrap(), self.span(plan));
        let axis =
            Axis { from, to, pixels: Rangef::new(room.left() + NAME_WIDTH, room.right() - 10.0) };
        let calendar = &plan.problem.calendar;
        let mut breaks: Vec<_> = calendar.breaks(from, to).take(MOST_BREAKS).collect();
        breaks.truncate(breaks.len() % MOST_BREAKS);
        let (_, ruler) = ui.allocate_space(vec2(room.width(), AXIS_HEIGHT));
        let body = room.with_min_y(ruler.bottom()).with_max_y(room.bottom() - LEGEND_HEIGHT - 2.0);
        draw_backdrop(ui, view, plan, axis, body, &breaks);
        let teams = plan.schedule.routes.len();
        let row_height = ROW_HEIGHTS.clamp((body.height() / teams as f32).floor());
        let scroll =
            ScrollArea::vertical().auto_shrink(false).animated(false).min_scrolled_height(0.0);
        scroll.max_height(body.height()).show(ui, |ui| {
            let (_, all) = ui.allocate_space(vec2(ui.available_width(), teams as f32 * row_height));
            let row_at = |y: f32| (((y - all.top()) / row_height).max(0.0) as usize).min(teams);
            let row_rect = |team: usize| {
                let top = all.top() + team as f32 * row_height;
                Rect::from_x_y_ranges(all.x_range(), top..=top + row_height)
            };
            revealed_row.into_iter().for_each(|team| ui.scroll_to_rect(row_rect(team), None));
            let rows = row_at(body.top())..row_at(body.bottom() + row_height);
            rows.clone().for_each(|team| team_name(ui, view, plan, team, row_rect(team)));
            let chart = Rect::from_x_y_ranges(axis.pixels, body.y_range());
            let mut painter = ui.painter_at(chart);
            if view.document.plan_is_out_of_date() {
                painter.multiply_opacity(0.45);
            }
            Bars { view, plan, painter, axis, top: all.top(), row_height, rows, breaks: &breaks }
                .draw();
            let response = ui.interact(chart, ui.scope_id().with("chart"), Sense::click_and_drag());
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Gantt chart"));
            self.navigate(ui, &response, plan, axis);
            if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
                let team = Some(row_at(pointer.y)).filter(|&team| team < teams);
                point_at_stint(response, view, plan, team, axis, pointer.x);
            }
        });
        time_cursor(ui, view, plan, axis, ruler.with_min_x(axis.pixels.min), body);
        let (_, foot) = ui.allocate_space(ui.available_size());
        legend(ui, view, plan, foot);
    }

    /// Brings a newly selected spot's time into sight, and returns the row to scroll to.
    fn follow_selection(&mut self, view: &View, plan: &ShownPlan) -> Option<usize> {
        let selection = &view.workspace.selection;
        let is_new =
            self.seen_selection.replace(selection.revision()) != Some(selection.revision());
        let item = selection.only().filter(|_| is_new);
        let Some(spot) = plan.index.among::<Spot>(item).next() else {
            return plan.index.among::<Team>(item).next();
        };
        let (repair, (from, to)) = (plan.schedule.repairs[spot].as_ref()?, self.span(plan));
        if repair.finish < from || repair.start > to {
            self.look_at(plan, repair.start - (to - from) / 3.0, to - from);
        }
        repair.teams.first().copied()
    }

    fn navigate(&mut self, ui: &mut Ui, response: &Response, plan: &ShownPlan, axis: Axis) {
        let before = self.span;
        let mut shift = response.drag_delta().x;
        if let Some(pointer) = response.hover_pos() {
            let (zoom, wheel) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta.x));
            shift += wheel;
            if zoom != 1.0 {
                self.zoom(plan, zoom.into(), axis.time(pointer.x));
            }
        }
        if shift != 0.0 && self.span.is_some() {
            let (from, to) = self.span(plan);
            self.look_at(plan, from - f64::from(shift) * axis.minutes_per_pixel(), to - from);
        }
        if response.dragged() {
            ui.scroll_with_delta(vec2(0.0, response.drag_delta().y));
        }
        if self.span != before {
            ui.ctx().request_repaint();
        }
    }
}

fn draw_backdrop(
    ui: &Ui,
    view: &View,
    plan: &ShownPlan,
    axis: Axis,
    body: Rect,
    breaks: &[(Minutes, Minutes)],
) {
    let (painter, palette) = (ui.painter(), view.palette);
    for &(begins, ends) in breaks {
        painter.rect_filled(
            Rect::from_x_y_ranges(axis.x(begins)..=axis.x(ends), body.y_range()),
            0,
            palette.rest,
        );
    }
    for (time, text) in axis.ticks(&plan.clock) {
        let x = axis.x(time);
        painter.vline(x, body.y_range(), (1.0, palette.border.gamma_multiply(0.6)));
        let is_under_cursor =
            view.workspace.cursor.is_some_and(|now| (axis.x(now) - x).abs() < 46.0);
        if x < axis.pixels.max - 18.0 && !is_under_cursor {
            let at = pos2(x, body.top() - 4.0);
            painter.text(
                at,
                Align2::CENTER_BOTTOM,
                text,
                theme::regular(theme::SMALL),
                palette.weak_text,
            );
        }
    }
    painter.hline(body.x_range(), body.top(), palette.hairline());
}

fn team_name(ui: &mut Ui, view: &View, plan: &ShownPlan, team: usize, row: Rect) {
    let (team, workspace) = (&plan.scenario().teams[team], view.workspace);
    let item = team.item();
    if workspace.selection.contains(&item) || workspace.hover.as_ref() == Some(&item) {
        ui.painter().rect_filled(row, 3, view.palette.accent.gamma_multiply(0.12));
    }
    let cell = row.with_max_x(row.left() + NAME_WIDTH - 6.0);
    let layout = Layout::left_to_right(egui::Align::Center);
    let mut inside =
        ui.new_child(UiBuilder::new().max_rect(cell).layout(layout).id_salt(team.id()));
    inside.add_space(2.0);
    swatch(&mut inside, view.team_colour(team));
    let name = view.document.title_of(team);
    inside.add(Label::new(name).truncate());
    let response = ui.interact(cell, inside.scope_id().with("row"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Row of {name}")));
    view.point_at(&response.on_hover_cursor(CursorIcon::PointingHand), item);
}

/// Work stands for its spot, and the rest of a row for its team.
fn point_at_stint(
    response: Response,
    view: &View,
    plan: &ShownPlan,
    team: Option<usize>,
    axis: Axis,
    x: f32,
) {
    let (time, slack) = (axis.time(x), axis.minutes_per_pixel());
    let stints = team.map_or_else(Vec::new, |team| plan.stints(team));
    let near =
        stints.iter().filter(|stint| (stint.from - slack..=stint.to + slack).contains(&time));
    let Some((team, stint)) =
        team.zip(near.min_by_key(|stint| stint.activity != Activity::Working))
    else {
        if response.clicked() {
            view.emit(Action::Select(Vec::new()));
        }
        return;
    };
    let spot = stint.spot.filter(|_| stint.activity != Activity::Driving);
    let scenario = plan.scenario();
    view.point_at(
        &response,
        spot.map_or_else(|| scenario.teams[team].item(), |spot| scenario.spots[spot].item()),
    );
    response.on_hover_ui_at_pointer(|ui| stint_summary(ui, view, plan, stint));
}

fn time_cursor(ui: &Ui, view: &View, plan: &ShownPlan, axis: Axis, ruler: Rect, body: Rect) {
    let response = ui.interact(ruler, ui.scope_id().with("ruler"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Time axis"));
    if let Some(pointer) = response.interact_pointer_pos() {
        set_cursor(view, Some(axis.time(axis.pixels.clamp(pointer.x)).clamp(0.0, plan.end())));
    }
    response
        .on_hover_cursor(CursorIcon::ResizeHorizontal)
        .on_hover_text("Drag to see the map at any moment.");
    let Some(now) = view.workspace.cursor.filter(|now| (axis.from..=axis.to).contains(now)) else {
        return;
    };
    let (painter, palette, x) = (ui.painter(), view.palette, axis.x(now));
    painter.vline(x, ruler.center().y..=body.bottom(), (1.5, palette.accent));
    let galley = painter.layout_no_wrap(
        plan.clock.text(now),
        theme::strong(theme::SMALL),
        palette.on_accent,
    );
    let middle = pos2(x.min(ruler.right() - galley.size().x / 2.0), ruler.center().y - 1.0);
    let text = Align2::CENTER_CENTER.anchor_size(middle, galley.size());
    painter.rect_filled(text.expand2(vec2(5.0, 1.5)), 4, palette.accent);
    painter.galley(text.min, galley, palette.on_accent);
}

fn legend(ui: &Ui, view: &View, plan: &ShownPlan, foot: Rect) {
    let (painter, palette) = (ui.painter(), view.palette);
    let mut left = foot.left() + NAME_WIDTH;
    let mut entry = |name: &str, draw: &dyn Fn(Rect)| {
        let sample = Rect::from_min_size(pos2(left, foot.bottom() - 10.0), vec2(18.0, 11.0));
        draw(sample);
        let (at, font) = (sample.right_center() + vec2(5.0, 0.0), theme::regular(theme::SMALL));
        left = painter.text(at, Align2::LEFT_CENTER, name, font, palette.weak_text).right() + 16.0;
    };
    let activities = [
        ("Driving", Activity::Driving),
        ("Waiting", Activity::Waiting(Wait::NotBefore)),
        ("Working", Activity::Working),
    ];
    for (name, activity) in activities {
        entry(name, &|sample| draw_activity(painter, sample, activity, palette.weak_text));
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
    if plan.late_spots > 0 {
        entry("Late", &|sample| {
            _ = painter.hline(sample.x_range(), sample.center().y, (2.0, palette.damaged))
        });
    }
}
