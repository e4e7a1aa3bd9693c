//! The small parts that the views are built from.

pub mod focus;
pub mod form;
pub mod name;

use egui::{
    Align, Button, Color32, Frame, Label, Layout, Margin, Response, RichText, Sense, Stroke, Ui,
    vec2,
};

use super::commands::Command;
use super::theme::{self, CONTROL_HEIGHT, Palette};
use super::view::View;

pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(theme::strong(size))
}

pub fn weak(text: impl Into<String>) -> RichText {
    RichText::new(text).weak()
}

/// A heading that parts a panel.
pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(theme::GAP);
    ui.label(strong(title.to_uppercase(), theme::SMALL).extra_letter_spacing(0.5).weak());
}

/// Has [`reveal_if_asked`] scroll to the part of a panel with this name, once it is shown.
pub fn reveal_later(ui: &Ui, name: &str) {
    ui.data_mut(|data| data.insert_temp(egui::Id::unique(name), true));
}

pub fn reveal_if_asked(ui: &Ui, name: &str, part: &Response) {
    if ui.data_mut(|data| data.remove_temp(egui::Id::unique(name))) == Some(true) {
        part.scroll_to_me(Some(Align::Center));
    }
}

/// A button that shows only an icon. `name` is its tooltip and what a screen reader says.
pub fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    let button = Button::new(RichText::new(icon).size(theme::TITLE)).frame_when_inactive(false);
    let response = ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 4.0;
        ui.add(button.min_size(vec2(CONTROL_HEIGHT, CONTROL_HEIGHT)))
    });
    response.inner.on_hover_text(name).accessible_name(name)
}

/// The one button that a view leads to.
pub fn primary_button(palette: &Palette, text: &str) -> Button<'static> {
    let text = strong(text, theme::BODY).color(palette.on_accent);
    Button::new(text).fill(palette.accent).stroke(Stroke::NONE).min_size(vec2(72.0, CONTROL_HEIGHT))
}

pub fn command_icon(ui: &mut Ui, view: &View, icon: &str, command: Command) {
    ui.add_enabled_ui(command.is_enabled(view.workspace), |ui| {
        if icon_button(ui, icon, &command.label(view.workspace)).clicked() {
            view.run(command);
        }
    });
}

/// Shows any button as a command's, with its shortcut as the tooltip.
pub fn command_button(ui: &mut Ui, view: &View, button: Button<'_>, command: Command) -> Response {
    let mut response = ui.add_enabled(command.is_enabled(view.workspace), button);
    if let Some(keys) = command.shortcut() {
        let keys = ui.ctx().format_shortcut(&keys);
        response = response.on_hover_text(format!("{} ({keys})", command.label(view.workspace)));
    }
    if let Some(remedy) = command.remedy() {
        response = response.on_disabled_hover_text(remedy);
    }
    if response.clicked() {
        view.run(command);
    }
    response
}

/// One of a row of tabs. The chosen one is underlined.
pub fn tab(ui: &mut Ui, title: &str, is_chosen: bool) -> Response {
    let palette = Palette::of(ui.ctx());
    let colour = if is_chosen { palette.text } else { palette.weak_text };
    let response = ui.add(Button::new(strong(title, theme::BODY).color(colour)).frame(false));
    if is_chosen || response.hovered() || response.has_focus() {
        let colour = if is_chosen { palette.accent } else { palette.border };
        ui.painter().hline(response.rect.x_range(), response.rect.bottom(), (2.0, colour));
    }
    ui.add_space(6.0);
    response
}

/// A row of buttons of which one is chosen. Returns whether the planner chose another.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, options: &[(T, &str)]) -> bool {
    let before = *chosen;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(option, name) in options {
            if ui.add(Button::selectable(option == before, name)).clicked() {
                *chosen = option;
            }
        }
    });
    *chosen != before
}

pub fn style_menu(ui: &mut Ui) {
    ui.set_min_width(220.0);
    ui.spacing_mut().button_padding.x = 8.0;
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
}

pub fn swatch(ui: &mut Ui, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
    ui.painter().circle_filled(rect.center(), 4.5, colour);
}

/// Text that stands for an item: cut short if need be, and clickable.
pub fn link(ui: &mut Ui, text: &str) -> Response {
    let accent = Palette::of(ui.ctx()).accent;
    let response =
        name::name_label(ui, text, |text| Label::new(text.color(accent)).sense(Sense::click()));
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// A row whose right end is laid out first, so that the left part gets what room remains.
pub fn row_with_end(ui: &mut Ui, start: impl FnOnce(&mut Ui), end: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            end(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), start);
        });
    });
}

/// Puts controls at the right end of a row, in the order in which Tab should go through them.
pub fn at_the_end(ui: &mut Ui, controls: impl FnOnce(&mut Ui)) {
    let id = ui.scope_id().with("width at the end");
    let known: f32 = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    ui.add_space((ui.available_width() - known).max(0.0));
    let width = ui.scope(controls).response.rect.width();
    if (width - known).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, width));
        ui.ctx().request_repaint();
    }
}

pub fn warning_box(ui: &mut Ui, text: &str) {
    let palette = Palette::of(ui.ctx());
    let frame = Frame::new().fill(palette.warning_fill).corner_radius(theme::RADIUS);
    frame.inner_margin(Margin::symmetric(8, 5)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.add(Label::new(RichText::new(text).color(palette.warning)).wrap());
    });
}

/// Fills a view that has nothing to show yet.
pub fn placeholder(ui: &mut Ui, text: &str) {
    ui.centered_and_justified(|ui| ui.label(weak(text)));
}

/// Shows only the first few of a list's rows until the planner asks for all. `show` gets how many.
pub fn folded(
    ui: &mut Ui,
    name: &str,
    [first, all]: [usize; 2],
    show: impl FnOnce(&mut Ui, usize),
) {
    let id = ui.scope_id().with(name);
    let is_unfolded = all <= first + 1 || ui.data(|data| data.get_temp(id)).unwrap_or(false);
    ui.scope(|ui| show(ui, if is_unfolded { all } else { first }));
    if !is_unfolded && ui.link(format!("Show all {all} {name}")).clicked() {
        ui.data_mut(|data| data.insert_temp(id, true));
    }
}

/// A [`long_list`] with one row of controls for each entry. `name` must be unique in its `Ui`.
pub fn rows_of<T>(ui: &mut Ui, name: &str, entries: &[T], mut show: impl FnMut(&mut Ui, &T)) {
    if !entries.is_empty() {
        ui.push_id(name, |ui| {
            long_list(ui, entries.len(), theme::ROW_HEIGHT, |ui, row| show(ui, &entries[row]));
        });
    }
}

/// Shows rows of one height. Of a long list, only those in sight are laid out.
pub fn long_list(ui: &mut Ui, rows: usize, height: f32, mut show_row: impl FnMut(&mut Ui, usize)) {
    /// Tab reaches only what is laid out, so this many rows beyond each edge are too.
    const MARGIN: usize = 2;
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), rows as f32 * height));
    let row_at = |y: f32| (((y - rect.top()) / height).max(0.0) as usize).min(rows);
    let first = row_at(ui.clip_rect().top()).saturating_sub(MARGIN);
    for row in first..(row_at(ui.clip_rect().bottom()) + 1 + MARGIN).min(rows) {
        let corner = rect.min + vec2(0.0, row as f32 * height);
        let place = egui::Rect::from_min_size(corner, vec2(rect.width(), height));
        show_row(
            &mut ui.new_child(egui::UiBuilder::new().max_rect(place).id_salt(("row", row))),
            row,
        );
    }
}
