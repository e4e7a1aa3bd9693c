//! The map's tools, the goal, the number of teams and Solve.

use egui::{Button, Ui, vec2};

use crate::ui::commands::Command;
use crate::ui::icons;
use crate::ui::map::Tool;
use crate::ui::view::View;
use crate::ui::widgets::form::{Entry, drop_down};
use crate::ui::widgets::{at_the_end, command_button, command_icon, primary_button, weak};
use crate::workspace::{Goal, edits};

const HEIGHT: f32 = 28.0;
/// In a narrower window, the road tools show only their icons.
const WIDTH_FOR_ALL_NAMES: f32 = 1220.0;

/// What must be left beside the tools for "Set now…" to show as more than an icon.
const WIDTH_FOR_NOW_BY_NAME: f32 = 640.0;

pub fn toolbar(ui: &mut Ui, view: &View) {
    ui.spacing_mut().interact_size.y = HEIGHT;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let (is_narrow, is_planar) =
            (ui.available_width() < WIDTH_FOR_ALL_NAMES, view.document.is_planar());
        let is_shown = |tool: &Tool| tool.is_in_toolbar() && !(tool.needs_roads() && is_planar);
        for tool in Tool::ALL.into_iter().filter(is_shown) {
            let text = match tool.needs_roads() && is_narrow {
                true => tool.icon().to_owned(),
                false => format!("{}  {}", tool.icon(), tool.name()),
            };
            let is_chosen = tool == view.tool || (tool.draws_arrows() && view.tool.draws_arrows());
            let button = Button::selectable(is_chosen, text);
            command_button(ui, view, button, Command::UseTool(tool)).accessible_name(tool.name());
        }
        ui.add(egui::Separator::default().spacing(16.0).shrink(4.0));
        command_icon(ui, view, icons::UNDO, Command::Undo);
        command_icon(ui, view, icons::REDO, Command::Redo);
        let has_room = ui.available_width() > WIDTH_FOR_NOW_BY_NAME;
        at_the_end(ui, |ui| {
            let gap = if is_narrow { 8.0 } else { 20.0 };
            goal(ui, view, if is_narrow { 160.0 } else { 210.0 });
            ui.add_space(gap);
            team_count(ui, view);
            ui.add_space(gap);
            if view.document.operation().is_none() {
                now_button(ui, view, has_room);
                ui.add_space(4.0);
            }
            solve_button(ui, view);
        });
    });
}

fn now_button(ui: &mut Ui, view: &View, has_room: bool) {
    let name = Command::SetNow.name();
    let text = if has_room { format!("{}  {name}", icons::CLOCK) } else { icons::CLOCK.into() };
    command_button(ui, view, Button::new(text), Command::SetNow).accessible_name(name);
}

fn solve_button(ui: &mut Ui, view: &View) {
    let (icon, command) = match view.workspace.is_solving() {
        true => (icons::STOP, Command::Stop),
        false if view.document.operation().is_some() => (icons::REPLAN, Command::Solve),
        false => (icons::PLAY, Command::Solve),
    };
    let name = command.label(view.workspace);
    let button = primary_button(view.palette, &format!("{icon}  {name}"));
    command_button(ui, view, button.min_size(vec2(104.0, HEIGHT)), command).accessible_name(name);
}

fn team_count(ui: &mut Ui, view: &View) {
    ui.label(weak("Teams"));
    ui.add_space(4.0);
    command_icon(ui, view, icons::MINUS, Command::RemoveTeam);
    let count = view.scenario.present_teams().count().to_string();
    let field = ui.allocate_ui(vec2(48.0, HEIGHT), |ui| {
        // As tall as the toolbar, the box would hold its text at the top.
        ui.spacing_mut().interact_size.y = 0.0;
        Entry::new("Number of teams", "").show(ui, &count)
    });
    match field.inner.as_deref().map(edits::set_team_count) {
        Some(Ok(edit)) => view.edit(edit),
        Some(Err(diagnostic)) => view.fail(diagnostic),
        None => {}
    }
    command_icon(ui, view, icons::PLUS, Command::AddTeam);
}

fn goal(ui: &mut Ui, view: &View, width: f32) {
    ui.label(weak("Goal"));
    ui.add_space(6.0);
    let current = Goal::of(view.scenario);
    let combo = drop_down("Goal").width(width).truncate();
    let list =
        combo.selected_text(current.map_or("Custom weights", Goal::name)).show_ui(ui, |ui| {
            for goal in Goal::ALL {
                let option = ui.selectable_label(current == Some(goal), goal.name());
                let help = format!("{} Deadlines come first.", goal.help());
                if option.on_hover_text(help).clicked() && current != Some(goal) {
                    view.edit(edits::set_goal(goal));
                }
            }
            if ui.selectable_label(current.is_none(), Command::Weights.name()).clicked() {
                view.run(Command::Weights);
            }
        });
    list.response.accessible_name("Goal");
}
