//! The days above the Gantt chart. A click on one shows it by itself.

use egui::{Align2, CursorIcon, Rangef, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::TimelineCommand;
use super::axis::Axis;
use crate::ui::commands::Command;
use crate::ui::theme;
use crate::ui::view::View;
use crate::workspace::ShownPlan;

pub const HEIGHT: f32 = 19.0;

pub fn show(ui: &mut Ui, view: &View, plan: &ShownPlan, axis: Axis) {
    if plan.days.count() == 0 {
        return;
    }
    let (_, strip) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    let strip = strip.with_min_y(strip.top() + 2.0);
    let all = TimelineCommand::AllDays;
    cell(ui, view, strip.with_max_x(axis.pixels.min - 6.0), &[all.name().into()], Some(all));
    for (day, ends) in plan.days.midnights.windows(2).enumerate() {
        let across = Rangef::new(axis.x(ends[0]), axis.x(ends[1]) - 1.0).intersection(axis.pixels);
        if across.span() < 2.0 {
            continue;
        }
        let number = day + 1;
        let weekday = plan.clock.local(ends[0]).map(|date| date.strftime("%a").to_string());
        let names: Vec<_> = [plan.clock.day_text(day)]
            .into_iter()
            .chain(weekday.iter().map(|weekday| format!("Day {number}, {weekday}")))
            .chain(weekday.iter().map(|weekday| format!("{number} {weekday}")))
            .chain([number.to_string()])
            .collect();
        // The last may hold only the end of a night shift.
        let command = (day < plan.days.count()).then_some(TimelineCommand::Day(day));
        cell(ui, view, Rect::from_x_y_ranges(across, strip.y_range()), &names, command);
    }
}

/// Of the names, the first that fits is written.
fn cell(ui: &Ui, view: &View, rect: Rect, names: &[String], command: Option<TimelineCommand>) {
    let (painter, palette) = (ui.painter(), view.palette);
    let (mut fill, mut ink) = (palette.stripe, palette.weak_text);
    if let Some(command) = command {
        let is_on = command.is_on(view.workspace);
        let response = ui.interact(rect, ui.scope_id().with(&names[0]), Sense::click());
        let name = format!("Show {}", names[0]);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        (fill, ink) = match response.hovered() || response.has_focus() {
            _ if is_on => (palette.selected, palette.accent),
            true => (palette.control_hovered, palette.text),
            false => (palette.control, palette.text),
        };
        let command = if is_on { TimelineCommand::AllDays } else { command };
        let help = match command {
            TimelineCommand::AllDays => "Show all days.".into(),
            _ => {
                format!("{name} by itself, here and on the map, with the night that begins on it.")
            }
        };
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(help).clicked() {
            view.run(Command::Timeline(command));
        }
    }
    painter.rect_filled(rect, 3, fill);
    let layout =
        |name: &String| painter.layout_no_wrap(name.clone(), theme::strong(theme::SMALL), ink);
    if let Some(galley) = names.iter().map(layout).find(|it| it.size().x + 4.0 <= rect.width()) {
        painter.galley(
            Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min,
            galley,
            ink,
        );
    }
}
