//! The Gantt chart: a row per team, to zoom, scroll and point at.

use egui::{
    Align2, Button, Color32, CursorIcon, Label, Layout, Pos2, Rangef, Rect, Response, RichText,
    Role, ScrollArea, Sense, Ui, UiBuilder, Vec2, WidgetInfo, pos2, vec2,
};

use super::as_planned::AsPlanned;
use super::axis::Axis;
use super::bars::Bars;
use super::dragging::Drag;
use super::words::{against_the_plan, stint_summary};
use super::{TimelineCommand, legend, set_cursor};
use crate::model::{Minutes, Spot, Team};
use crate::ui::commands::Command;
use crate::ui::view::{Action, View};
use crate::ui::widgets::name::{column_for, name_label};
use crate::ui::widgets::{command_button, icon_button, swatch, weak};
use crate::ui::{icons, theme};
use crate::workspace::{Activity, Listed, Revision, ShownPlan};

const NAME_WIDTH: f32 = 112.0;
const AXIS_HEIGHT: f32 = 20.0;
const LEGEND_HEIGHT: f32 = 17.0;
const ROW_HEIGHTS: Rangef = Rangef { min: 22.0, max: 32.0 };
const SHORTEST_SPAN: Minutes = 15.0;
/// Nights are too thin to draw when this many are in sight.
const MOST_BREAKS: usize = 400;

#[derive(Default)]
pub struct Gantt {
    /// The time in sight; with none, the whole plan.
    span: Option<(Minutes, Minutes)>,
    seen_selection: Option<Revision>,
    shows_chain: bool,
    drag: Option<Drag>,
    as_planned: AsPlanned,
}

impl Gantt {
    fn whole(plan: &ShownPlan) -> Minutes {
        (plan.end().max(plan.problem.now().unwrap_or(0.0)) * 1.02).max(SHORTEST_SPAN)
    }

    /// A new plan may be shorter than the one that the planner zoomed in on.
    fn span(&self, plan: &ShownPlan) -> (Minutes, Minutes) {
        let whole = Self::whole(plan);
        self.span.and_then(|(from, to)| span_within(whole, from, to - from)).unwrap_or((0.0, whole))
    }

    fn look_at(&mut self, plan: &ShownPlan, from: Minutes, length: Minutes) {
        self.span = span_within(Self::whole(plan), from, length);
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
        let mut as_planned = std::mem::take(&mut self.as_planned);
        as_planned.refresh(view.document, plan);
        let revealed_row = self.follow_selection(view, plan).or(self.follow_chain(view, plan));
        let (room, (from, to)) = (ui.available_rect_before_wrap(), self.span(plan));
        let names = plan.scenario().teams.iter().map(Team::label);
        let name_width = column_for(ui, names, [NAME_WIDTH, room.width() * 0.2]);
        let axis =
            Axis { from, to, pixels: Rangef::new(room.left() + name_width, room.right() - 10.0) };
        let calendar = &plan.problem.calendar;
        let mut breaks: Vec<_> = calendar.breaks(from, to).take(MOST_BREAKS).collect();
        if breaks.len() == MOST_BREAKS {
            breaks.clear();
        }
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
            rows.clone()
                .for_each(|team| team_name(ui, view, plan, team, row_rect(team), name_width));
            let chart = Rect::from_x_y_ranges(axis.pixels, body.y_range());
            let mut painter = ui.painter_at(chart);
            if view.fresh_plan().is_none() {
                painter.multiply_opacity(0.45);
            }
            let (top, breaks, as_planned) = (all.top(), &breaks[..], &as_planned);
            let bars =
                Bars { view, plan, painter, axis, top, row_height, rows, breaks, as_planned };
            bars.draw();
            self.interact(ui, &bars, chart);
        });
        draw_now(ui, view, plan, axis, body);
        time_cursor(ui, view, plan, axis, ruler.with_min_x(axis.pixels.min), body);
        let (_, foot) = ui.allocate_space(ui.available_size());
        let foot = foot.with_min_x(axis.pixels.min);
        let room = chain_button(ui, view, foot);
        legend::show(ui, view, plan, room, as_planned.differs());
        self.as_planned = as_planned;
    }

    fn interact(&mut self, ui: &mut Ui, bars: &Bars, chart: Rect) {
        let response = ui.interact(chart, ui.scope_id().with("chart"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Gantt chart"));
        if response.drag_started() {
            self.drag = Drag::begin(ui, bars);
        }
        self.drag.take_if(|drag| !drag.follow(ui, &response, bars));
        self.navigate(ui, &response, bars.plan, bars.axis);
        if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
            point_at_stint(response, bars, pointer);
        }
    }

    /// The row in which the chain ends, when it is first shown.
    fn follow_chain(&mut self, view: &View, plan: &ShownPlan) -> Option<usize> {
        let was_shown = std::mem::replace(&mut self.shows_chain, view.workspace.shows_chain);
        plan.chain.last().filter(|_| self.shows_chain && !was_shown).map(|link| link.team)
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
        let pan = if self.drag.is_some() { Vec2::ZERO } else { response.drag_delta() };
        let mut shift = pan.x;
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
        if pan.y != 0.0 {
            ui.scroll_with_delta(vec2(0.0, pan.y));
        }
        if self.span != before {
            ui.ctx().request_repaint();
        }
    }
}

/// Moves a span into the time from 0 to `whole`. `None` if it covers all of that.
fn span_within(whole: Minutes, from: Minutes, length: Minutes) -> Option<(Minutes, Minutes)> {
    let length = length.max(SHORTEST_SPAN);
    let from = from.min(whole - length).max(0.0);
    (length < whole).then_some((from, from + length))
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
        let is_under_cursor = [view.workspace.cursor, plan.problem.now()]
            .into_iter()
            .flatten()
            .any(|moment| (axis.x(moment) - x).abs() < 58.0);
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

fn team_name(ui: &mut Ui, view: &View, plan: &ShownPlan, team: usize, row: Rect, width: f32) {
    let (team, workspace) = (&plan.scenario().teams[team], view.workspace);
    let item = team.item();
    if workspace.selection.contains(&item) || workspace.hover.as_ref() == Some(&item) {
        ui.painter().rect_filled(row, 3, view.palette.accent.gamma_multiply(0.12));
    }
    let cell = row.with_max_x(row.left() + width - 6.0);
    let layout = Layout::left_to_right(egui::Align::Center);
    let mut inside =
        ui.new_child(UiBuilder::new().max_rect(cell).layout(layout).id_salt(team.id()));
    inside.add_space(2.0);
    swatch(&mut inside, view.team_colour(team));
    let name = view.document.title_of(team);
    name_label(&mut inside, name, |text| {
        Label::new(if team.withdrawn { text.weak().strikethrough() } else { text })
    });
    let response = ui.interact(cell, inside.scope_id().with("row"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Row of {name}")));
    view.point_at(&response.on_hover_cursor(CursorIcon::PointingHand), item);
}

/// Pointing at work or a wait picks its spot. Pointing at a drive picks the team.
fn point_at_stint(response: Response, bars: &Bars, pointer: Pos2) {
    let Bars { view, plan, axis, .. } = *bars;
    let team = Some(bars.team_at(pointer.y)).filter(|&team| team < plan.schedule.routes.len());
    let (time, slack) = (axis.time(pointer.x), axis.minutes_per_pixel());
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
    let work = stint.spot.filter(|_| stint.activity == Activity::Working);
    let may_drag = work.is_some()
        && plan.problem.now().is_none_or(|now| stint.from >= now)
        && view.workspace.may_overrule();
    let response = if may_drag { response.on_hover_cursor(CursorIcon::Grab) } else { response };
    response.on_hover_ui_at_pointer(|ui| {
        stint_summary(ui, view, plan, stint);
        work.into_iter()
            .for_each(|spot| against_the_plan(ui, plan, spot, bars.as_planned.of(spot)));
        if may_drag {
            ui.label(weak("Drag it to another place or team.").small());
        }
    });
}

/// At the right end of the foot. Returns the room that is left.
fn chain_button(ui: &mut Ui, view: &View, foot: Rect) -> Rect {
    let place = UiBuilder::new()
        .max_rect(foot.translate(vec2(0.0, 2.0)))
        .layout(Layout::right_to_left(egui::Align::Center));
    let mut ui = ui.new_child(place);
    ui.spacing_mut().interact_size.y = LEGEND_HEIGHT;
    ui.spacing_mut().button_padding.y = 1.0;
    let command = Command::Timeline(TimelineCommand::Chain);
    let button =
        Button::new(RichText::new(command.name()).small()).selected(view.workspace.shows_chain);
    foot.with_max_x(command_button(&mut ui, view, button, command).rect.left() - 4.0)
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
    let colours = [view.palette.accent, view.palette.on_accent];
    mark_moment(ui, (axis.x(now), body), &plan.clock.text(now), colours, axis);
}

/// Fades the past, and marks now with a line.
fn draw_now(ui: &Ui, view: &View, plan: &ShownPlan, axis: Axis, body: Rect) {
    let Some(now) = plan.problem.now().filter(|now| *now >= axis.from) else { return };
    let (painter, palette, x) = (ui.painter(), view.palette, axis.x(now).min(axis.pixels.max));
    painter.rect_filled(
        Rect::from_x_y_ranges(axis.pixels.min..=x, body.y_range()),
        0,
        palette.panel.gamma_multiply(0.3),
    );
    if now <= axis.to {
        mark_moment(
            ui,
            (x, body),
            &format!("Now {}", plan.clock.text(now)),
            [palette.text, palette.panel],
            axis,
        );
    }
}

/// A line down the chart, with a tag on the ruler.
fn mark_moment(ui: &Ui, (x, body): (f32, Rect), text: &str, [fill, ink]: [Color32; 2], axis: Axis) {
    let (painter, top) = (ui.painter(), body.top() - AXIS_HEIGHT / 2.0);
    painter.vline(x, top..=body.bottom(), (1.5, fill));
    let galley = painter.layout_no_wrap(text.to_owned(), theme::strong(theme::SMALL), ink);
    let middle = pos2(x.min(axis.pixels.max - galley.size().x / 2.0), top - 1.0);
    let text = Align2::CENTER_CENTER.anchor_size(middle, galley.size());
    painter.rect_filled(text.expand2(vec2(5.0, 1.5)), 4, fill);
    painter.galley(text.min, galley, ink);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_past_the_end_of_a_shorter_plan_moves_back_into_it() {
        assert_eq!(span_within(600.0, 900.0, 120.0), Some((480.0, 600.0)));
        assert_eq!(span_within(100.0, 900.0, 120.0), None);
        assert_eq!(span_within(600.0, -50.0, 1.0), Some((0.0, SHORTEST_SPAN)));
    }
}
