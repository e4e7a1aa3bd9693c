//! The days above the Gantt chart. A click on one shows it by itself.

use std::sync::Arc;

use egui::{Align2, Color32, CursorIcon, Galley, Rangef, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::TimelineCommand;
use super::axis::Axis;
use crate::ui::commands::Command;
use crate::ui::theme;
use crate::ui::view::View;
use crate::workspace::ShownPlan;

pub const HEIGHT: f32 = 19.0;
const PADDING: f32 = 3.0;

pub fn show(ui: &mut Ui, view: &View, plan: &ShownPlan, axis: Axis) {
    if plan.days.count() == 0 {
        return;
    }
    let (_, strip) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    let strip = strip.with_min_y(strip.top() + 2.0);
    let all = TimelineCommand::AllDays;
    cell(ui, view, strip.with_max_x(axis.pixels.min - 6.0), &[all.name().into()], Some(all));
    // Whole days are all named in the same way.
    let (last, room) = (names(plan, plan.days.count()), 1440.0 / axis.minutes_per_pixel());
    let is_too_long = |name: &&String| f64::from(layout(ui, name).size().x + 2.0 * PADDING) > room;
    let longest = last[..last.len() - 1].iter().take_while(is_too_long).count();
    for (day, ends) in plan.days.midnights.windows(2).enumerate() {
        let across = Rangef::new(axis.x(ends[0]), axis.x(ends[1]) - 1.0).intersection(axis.pixels);
        if across.span() < 2.0 {
            continue;
        }
        // The last may hold only the end of a night shift.
        let command = (day < plan.days.count()).then_some(TimelineCommand::Day(day));
        cell(
            ui,
            view,
            Rect::from_x_y_ranges(across, strip.y_range()),
            &names(plan, day)[longest..],
            command,
        );
    }
}

/// From the longest to the shortest.
fn names(plan: &ShownPlan, day: usize) -> [String; 4] {
    let (full, plain) = (plan.clock.day_text(day), format!("Day {}", day + 1));
    let date = plan.clock.local(plan.days.midnights[day]);
    let weekday = date.map_or(String::new(), |date| date.strftime(", %a").to_string());
    [full, format!("{plain}{weekday}"), plain, (day + 1).to_string()]
}

fn layout(ui: &Ui, name: &str) -> Arc<Galley> {
    ui.painter().layout_no_wrap(name.into(), theme::strong(theme::SMALL), Color32::PLACEHOLDER)
}

/// Of the names, the first that fits is written.
fn cell(ui: &Ui, view: &View, rect: Rect, names: &[String], command: Option<TimelineCommand>) {
    let (painter, palette) = (ui.painter(), view.palette);
    let (mut fill, mut ink) = (palette.stripe, palette.weak_text);
    if let Some(command) = command {
        let is_on = command.is_on(view.workspace);
        let name = Command::Timeline(command).label(view.workspace);
        let response = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        (fill, ink) = match response.hovered() || response.has_focus() {
            _ if is_on => (palette.selected, palette.accent),
            true => (palette.control_hovered, palette.text),
            false => (palette.control, palette.text),
        };
        let command = if is_on { TimelineCommand::AllDays } else { command };
        let help = match command {
            TimelineCommand::AllDays => "Show all days.".into(),
            _ => format!("Show only {name}. A night shift counts to the day on which it opens."),
        };
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(help).clicked() {
            view.run(Command::Timeline(command));
        }
    }
    painter.rect_filled(rect, 3, fill);
    let mut galleys = names.iter().map(|name| layout(ui, name));
    if let Some(galley) = galleys.find(|it| it.size().x + PADDING <= rect.width()) {
        painter.galley(
            Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min,
            galley,
            ink,
        );
    }
}
