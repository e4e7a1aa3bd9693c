//! The Gantt chart: a row per team, to zoom, scroll and point at.

use egui::{
    Button, CursorIcon, Label, Layout, Rangef, Rect, Response, RichText, Role, ScrollArea, Sense,
    Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};

use super::as_planned::AsPlanned;
use super::axis::Axis;
use super::bars::Bars;
use super::dragging::Drag;
use super::legend::Legend;
use super::ruler::{self, Ruler};
use super::{TimelineCommand, day_strip, pointing};
use crate::model::{Minutes, Spot, Team};
use crate::ui::commands::Command;
use crate::ui::icons;
use crate::ui::view::View;
use crate::ui::widgets::name::{column_for, name_label};
use crate::ui::widgets::{command_button, icon_button, swatch};
use crate::workspace::{Listed, Revision, ShownPlan};

const NAME_WIDTH: f32 = 112.0;
const LEGEND_HEIGHT: f32 = 17.0;
const ROW_HEIGHTS: Rangef = Rangef { min: 22.0, max: 32.0 };
const SHORTEST_SPAN: Minutes = 15.0;

type Span = (Minutes, Minutes);

#[derive(Default)]
pub struct Gantt {
    /// The day that is shown, if it is only one.
    day: Option<usize>,
    /// The time of that day, or else of the plan.
    whole: Span,
    /// The time in sight; with none, all of that.
    span: Option<Span>,
    seen_selection: Option<Revision>,
    shows_chain: bool,
    drag: Option<Drag>,
    as_planned: AsPlanned,
    legend: Legend,
}

impl Gantt {
    /// Call it first in each frame.
    pub fn follow_day(&mut self, view: &View, plan: &ShownPlan) {
        let day = view.workspace.day();
        if std::mem::replace(&mut self.day, day) != day {
            self.span = None;
        }
        let end = plan.end().max(plan.problem.now().unwrap_or(0.0));
        let (from, to) = day.map_or((0.0, end), |day| plan.days.spans[day]);
        self.whole = (from, from + ((to - from) * 1.02).max(SHORTEST_SPAN));
    }

    /// A new plan may be shorter than the one that the planner zoomed in on.
    fn span(&self) -> Span {
        let inside = self.span.and_then(|(from, to)| span_within(self.whole, from, to - from));
        inside.unwrap_or(self.whole)
    }

    fn look_at(&mut self, from: Minutes, length: Minutes) {
        self.span = span_within(self.whole, from, length);
    }

    fn zoom(&mut self, factor: f64, about: Minutes) {
        let (from, to) = self.span();
        let factor = factor.min((to - from) / SHORTEST_SPAN);
        self.look_at(about - (about - from) / factor, (to - from) / factor);
    }

    /// Laid out from right to left.
    pub fn zoom_buttons(&mut self, ui: &mut Ui, view: &View) {
        let (from, to) = self.span();
        for (icon, name, factor) in [
            (icons::ZOOM_IN, "Zoom the timeline in (Ctrl+wheel)", 2.0),
            (icons::ZOOM_OUT, "Zoom the timeline out", 0.5),
        ] {
            if icon_button(ui, icon, name).clicked() {
                match factor < 1.0 && self.span.is_none() {
                    true => view.run(Command::Timeline(TimelineCommand::AllDays)),
                    false => self.zoom(factor, from.midpoint(to)),
                }
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View, plan: &ShownPlan) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut as_planned = std::mem::take(&mut self.as_planned);
        as_planned.refresh(view.document, plan);
        let revealed_row = self.follow_selection(view, plan).or(self.follow_chain(view, plan));
        let (room, (from, to)) = (ui.available_rect_before_wrap(), self.span());
        let names = plan.scenario().teams.iter().map(Team::label);
        let name_width = column_for(ui, names, [NAME_WIDTH, room.width() * 0.2]);
        let axis =
            Axis { from, to, pixels: Rangef::new(room.left() + name_width, room.right() - 10.0) };
        day_strip::show(ui, view, plan, axis);
        let (_, head) = ui.allocate_space(vec2(room.width(), ruler::HEIGHT));
        let body = room.with_min_y(head.bottom()).with_max_y(room.bottom() - LEGEND_HEIGHT - 2.0);
        let ruler = Ruler::new(view, plan, axis, body);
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
            let (top, as_planned) = (all.top(), &as_planned);
            let bars = Bars { view, plan, painter, axis, top, row_height, rows, as_planned };
            bars.draw(|| ruler.draw_lines(&ui.painter_at(chart)));
            self.interact(ui, &bars, chart);
        });
        ruler.show(ui);
        let (_, foot) = ui.allocate_space(ui.available_size());
        let foot = foot.with_min_x(axis.pixels.min);
        let room = chain_button(ui, view, foot);
        self.legend.show(ui, view, plan, room, as_planned.differs());
        self.as_planned = as_planned;
    }

    fn interact(&mut self, ui: &mut Ui, bars: &Bars, chart: Rect) {
        let response = ui.interact(chart, ui.scope_id().with("chart"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Gantt chart"));
        if response.drag_started() {
            self.drag = Drag::begin(ui, bars);
        }
        self.drag.take_if(|drag| !drag.follow(ui, &response, bars));
        self.navigate(ui, &response, bars.axis);
        if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
            pointing::point_at(response, bars, pointer);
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
        let (repair, (from, to)) = (plan.schedule.repairs[spot].as_ref()?, self.span());
        if repair.finish < from || repair.start > to {
            self.look_at(repair.start - (to - from) / 3.0, to - from);
        }
        repair.teams.first().copied()
    }

    fn navigate(&mut self, ui: &mut Ui, response: &Response, axis: Axis) {
        let before = self.span;
        let pan = if self.drag.is_some() { Vec2::ZERO } else { response.drag_delta() };
        let mut shift = pan.x;
        if let Some(pointer) = response.hover_pos() {
            let (zoom, wheel) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta.x));
            shift += wheel;
            if zoom != 1.0 {
                self.zoom(zoom.into(), axis.time(pointer.x));
            }
        }
        if shift != 0.0 && self.span.is_some() {
            let (from, to) = self.span();
            self.look_at(from - f64::from(shift) * axis.minutes_per_pixel(), to - from);
        }
        if pan.y != 0.0 {
            ui.scroll_with_delta(vec2(0.0, pan.y));
        }
        if self.span != before {
            ui.ctx().request_repaint();
        }
    }
}

/// Moves a span into the time from `start` to `end`. `None` if it covers all of that.
fn span_within((start, end): Span, from: Minutes, length: Minutes) -> Option<Span> {
    let length = length.max(SHORTEST_SPAN);
    let from = from.min(end - length).max(start);
    (length < end - start).then_some((from, from + length))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_past_the_end_of_a_shorter_plan_moves_back_into_it() {
        assert_eq!(span_within((0.0, 600.0), 900.0, 120.0), Some((480.0, 600.0)));
        assert_eq!(span_within((0.0, 100.0), 900.0, 120.0), None);
        assert_eq!(span_within((0.0, 600.0), -50.0, 1.0), Some((0.0, SHORTEST_SPAN)));
        assert_eq!(span_within((1440.0, 2400.0), 900.0, 120.0), Some((1440.0, 1560.0)));
    }
}
