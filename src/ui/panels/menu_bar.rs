//! The menus.

use egui::{Button, Label, MenuBar, ScrollArea, Ui};

use crate::ui::commands::{Command, MENUS, MenuEntry};
use crate::ui::icons;
use crate::ui::timeline::TimelineCommand;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{style_menu, weak};
use crate::workspace::Source;

pub fn menu_bar(ui: &mut Ui, view: &View) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.spacing_mut().item_spacing.x = 0.0;
        for (title, entries) in MENUS {
            ui.menu_button(*title, |ui| {
                style_menu(ui);
                entries.iter().for_each(|entry| show_entry(ui, view, entry));
            });
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let state = if view.document.has_unsaved_work() { " · not saved" } else { "" };
            ui.add(Label::new(weak(format!("{}{state}", view.document.title()))).truncate());
        });
    });
}

fn show_entry(ui: &mut Ui, view: &View, entry: &MenuEntry) {
    match entry {
        MenuEntry::Command(command) => show_command(ui, view, *command),
        MenuEntry::Submenu(title, commands) => {
            ui.menu_button(*title, |ui| {
                style_menu(ui);
                commands.iter().for_each(|command| show_command(ui, view, *command));
            });
        }
        MenuEntry::Days(commands) => {
            ui.menu_button("Day", |ui| {
                style_menu(ui);
                let all = commands.iter().copied().chain(TimelineCommand::days(view.workspace));
                ScrollArea::vertical().show(ui, |ui| all.for_each(|it| show_command(ui, view, it)));
            });
        }
        MenuEntry::RecentFiles => {
            ui.menu_button("Open recent", |ui| recent_files(ui, view));
        }
        MenuEntry::Separator => {
            ui.separator();
        }
    }
}

fn show_command(ui: &mut Ui, view: &View, command: Command) {
    let label = command.label(view.workspace);
    let keys = command.shortcut().map(|keys| ui.ctx().format_shortcut(&keys));
    let tick = command.is_on(view.workspace, view.tool).then(|| icons::CHECK.to_owned());
    let button = Button::new(&label).shortcut_text(keys.or(tick).unwrap_or_default());
    let mut entry = ui.add_enabled(command.is_enabled(view.workspace), button);
    if let Some(remedy) = command.remedy() {
        entry = entry.on_disabled_hover_text(remedy);
    }
    if entry.accessible_name(label).clicked() {
        view.run(command);
    }
}

fn recent_files(ui: &mut Ui, view: &View) {
    style_menu(ui);
    let files = &view.workspace.preferences.recent_files;
    if files.is_empty() {
        ui.label(weak("No files yet"));
    }
    for path in files {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(&*name).on_hover_text(path.display().to_string()).clicked() {
            view.emit(Action::Open(Source::File(path.clone())));
        }
    }
}
