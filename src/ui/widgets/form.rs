//! Labelled rows and editors. An editor hands in its value on Enter or when it loses the focus,
//! so that one change is one undo step.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Checkbox, ComboBox, Key, Label, Layout, Margin, Popup, TextEdit, Ui, vec2};

use super::{icon_button, style_menu, weak};
use crate::model::{Area, Depot, Diagnostic, Scenario, Team};
use crate::ui::icons;
use crate::ui::theme::{self, CONTROL_HEIGHT};
use crate::ui::view::{Action, View};
use crate::workspace::Listed;
use crate::workspace::fields::Field;
use crate::workspace::values::{Kind, Value, shift_text};

pub const LABEL_WIDTH: f32 = 104.0;
pub const SHIFT_PATTERNS: &str = "Shift patterns";
const MIXED: &str = "Mixed";

/// A label with its help, and a control beside it.
pub fn row<R>(ui: &mut Ui, label: &str, help: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal_top(|ui| {
        let (size, layout) =
            (vec2(LABEL_WIDTH, CONTROL_HEIGHT), Layout::left_to_right(Align::Center));
        ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_min_size(size);
            let response = ui.add(Label::new(weak(label)).truncate());
            if !help.is_empty() {
                response.on_hover_text(help);
            }
        });
        let size = vec2(ui.available_width(), CONTROL_HEIGHT);
        ui.allocate_ui_with_layout(size, layout, control).inner
    });
    row.inner
}

/// The rows of some of the scenario's own fields.
pub fn scenario_fields(ui: &mut Ui, view: &View, fields: &[Field<Scenario>]) {
    for field in fields {
        if let Some(value) = field_row(ui, view, field, Some((field.get)(view.scenario))) {
            view.edit(field.set_to(value));
        }
    }
}

/// One of the scenario's own fields, with words above it and after it.
pub fn in_a_sentence(ui: &mut Ui, view: &View, field: &Field<Scenario>, [lead, end]: [&str; 2]) {
    ui.label(weak(lead)).on_hover_text(field.help);
    ui.horizontal(|ui| {
        let (editor, value) = (Editor::of(field, field.name), (field.get)(view.scenario));
        let size = vec2(LABEL_WIDTH, CONTROL_HEIGHT);
        if let Some(value) = ui.allocate_ui(size, |ui| editor.show(ui, view, Some(value))).inner {
            view.edit(field.set_to(value));
        }
        ui.label(weak(end));
    });
}

/// `value` is `None` where several items differ.
pub fn field_row<T>(
    ui: &mut Ui,
    view: &View,
    field: &Field<T>,
    value: Option<Value>,
) -> Option<Value> {
    let editor = Editor::of(field, field.name);
    if matches!(field.kind, Kind::Notes) {
        ui.label(weak(field.name));
        return editor.show(ui, view, value);
    }
    row(ui, field.name, field.help, |ui| editor.show(ui, view, value))
}

/// The control for one value.
pub struct Editor<'a> {
    /// What a screen reader says. It must be unique in its `Ui`.
    pub name: &'a str,
    pub kind: Kind,
    /// What leaving it empty means, if that is allowed.
    pub blank: Option<&'a str>,
}

impl<'a> Editor<'a> {
    pub fn of<T>(field: &Field<T>, name: &'a str) -> Self {
        Self { name, kind: field.kind, blank: field.blank }
    }

    /// Returns the new value once there is one. What cannot be read is refused with a notice.
    pub fn show(&self, ui: &mut Ui, view: &View, value: Option<Value>) -> Option<Value> {
        match self.kind {
            Kind::Flag => {
                let mut flag = value == Some(Value::Flag(true));
                let checkbox = Checkbox::without_text(&mut flag).indeterminate(value.is_none());
                ui.add(checkbox).accessible_name(self.name).changed().then_some(Value::Flag(flag))
            }
            Kind::Area => self.reference::<Area>(ui, view, value),
            Kind::Depot => self.reference::<Depot>(ui, view, value),
            Kind::Team => self.reference::<Team>(ui, view, value),
            Kind::Shift => self.shift(ui, view, value),
            _ => self.typed(ui, view, value),
        }
    }

    fn typed(&self, ui: &mut Ui, view: &View, value: Option<Value>) -> Option<Value> {
        let hint = if value.is_some() { self.blank.unwrap_or_default() } else { MIXED };
        let shown = value.as_ref().map(|value| match value {
            Value::Hours(hours) => shift_text(view.scenario, hours),
            value => self.kind.text(value, view.document.clock()),
        });
        let entry = Entry { name: self.name, hint, multiline: matches!(self.kind, Kind::Notes) };
        let typed = entry.show(ui, &shown.unwrap_or_default())?;
        if self.blank.is_some() && typed.trim().is_empty() {
            return Some(Value::Blank);
        }
        let value = self.kind.parse(&typed, &value.unwrap_or(Value::Blank), view.document);
        value.map_err(|remedy| refuse(view, self.name, &typed, remedy)).ok()
    }

    /// A text box for hours, with the list of patterns beside it.
    fn shift(&self, ui: &mut Ui, view: &View, value: Option<Value>) -> Option<Value> {
        ui.spacing_mut().item_spacing.x = 0.0;
        let size = vec2(ui.available_width() - CONTROL_HEIGHT, CONTROL_HEIGHT);
        let typed = ui.allocate_ui(size, |ui| self.typed(ui, view, value.clone())).inner;
        let button = icon_button(ui, icons::DOWN, &format!("{}: choose a pattern", self.name));
        let list = Popup::menu(&button).align(egui::RectAlign::BOTTOM_END).show(|ui| {
            style_menu(ui);
            let patterns = view.scenario.all_shift_patterns().into_iter();
            let patterns =
                patterns.map(|it| (format!("{} {}", it.name, it.hours), Value::Hours(it.hours)));
            let blank = (self.blank.unwrap_or_default().to_owned(), Value::Blank);
            let mut picked = None;
            for (label, option) in [blank].into_iter().chain(patterns) {
                if ui.selectable_label(value.as_ref() == Some(&option), label).clicked() {
                    picked = Some(option);
                }
            }
            ui.separator();
            if ui.button("Edit the patterns…").clicked() {
                view.emit(Action::Select(Vec::new()));
                super::reveal_later(ui, SHIFT_PATTERNS);
            }
            picked
        });
        list.and_then(|list| list.inner).or(typed)
    }

    fn reference<T: Listed>(
        &self,
        ui: &mut Ui,
        view: &View,
        value: Option<Value>,
    ) -> Option<Value> {
        let blank = self.blank.unwrap_or_default();
        let shown = match &value {
            None => MIXED,
            Some(Value::Text(id)) => view.document.find::<T>(id).map_or(id.as_str(), T::title),
            Some(_) => blank,
        };
        let known = T::all(view.scenario).iter();
        let known = known.map(|entry| (Value::Text(entry.id().to_owned()), entry.title()));
        choice(ui, self.name, shown, [(Value::Blank, blank)].into_iter().chain(known))
    }
}

/// Tells the planner that what was typed into the field `name` cannot be read.
pub fn refuse(view: &View, name: &str, typed: &str, remedy: impl Into<String>) {
    view.fail(Diagnostic::new(format!("{name} cannot be “{}”.", typed.trim()), remedy));
}

pub fn drop_down(name: &str) -> ComboBox<'static> {
    ComboBox::from_id_salt(name).icon(|ui, rect, _, _| {
        let (font, colour) = (theme::regular(theme::BODY), ui.visuals().weak_text_color());
        ui.painter().text(rect.center(), egui::Align2::CENTER_CENTER, icons::DOWN, font, colour);
    })
}

/// A drop-down list as wide as the room. Returns what was picked.
pub fn choice<T>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    options: impl IntoIterator<Item = (T, impl AsRef<str>)>,
) -> Option<T> {
    let combo = drop_down(name).selected_text(shown).truncate();
    let list = combo.width(ui.available_width()).show_ui(ui, |ui| {
        let mut picked = None;
        for (option, label) in options {
            if ui.selectable_label(label.as_ref() == shown, label.as_ref()).clicked() {
                picked = Some(option);
            }
        }
        picked
    });
    list.response.accessible_name(name);
    list.inner.flatten()
}

/// A text box that keeps what is typed to itself until it is handed in. Escape drops it.
pub struct Entry<'a> {
    pub name: &'a str,
    pub hint: &'a str,
    pub multiline: bool,
}

impl<'a> Entry<'a> {
    pub fn new(name: &'a str, hint: &'a str) -> Self {
        Self { name, hint, multiline: false }
    }

    pub fn show(&self, ui: &mut Ui, shown: &str) -> Option<String> {
        let id = ui.scope_id().with(self.name);
        let draft = ui.data_mut(|data| data.remove_temp::<String>(id));
        let mut text = draft.clone().unwrap_or_else(|| shown.to_owned());
        let edit = match self.multiline {
            true => TextEdit::multiline(&mut text).desired_rows(2),
            false => TextEdit::singleline(&mut text),
        };
        let response = ui.add(styled(edit, self.hint).id(id)).accessible_name(self.name);
        if response.gained_focus() && !self.multiline {
            select_all(ui, id, &text);
        }
        if ui.memory(|memory| memory.has_focus(id)) {
            if draft.is_some() || response.changed() {
                ui.data_mut(|data| data.insert_temp(id, text));
            }
            return None;
        }
        // Notes can be long, and have no Enter to end them.
        let is_dropped = !self.multiline && ui.input(|input| input.key_pressed(Key::Escape));
        (text != shown && !is_dropped).then_some(text)
    }
}

/// A text box in the window's style, as wide as the room.
pub fn styled<'t>(edit: TextEdit<'t>, hint: &str) -> TextEdit<'t> {
    edit.hint_text(hint.to_owned()).margin(Margin::symmetric(6, 4)).desired_width(f32::INFINITY)
}

pub fn select_all(ui: &Ui, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    let everything = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(everything));
    state.store(ui.ctx(), id);
}
