//! Names in little room. They lose their middle, since long ones often differ only at the end.

use egui::{FontId, Label, Painter, Response, RichText, TextStyle, Ui};

/// No name gets more room than so many characters take.
const MOST_CHARACTERS: usize = 120;

pub fn shortened(painter: &Painter, name: &str, font: &FontId, room: f32) -> String {
    let count = name.chars().count();
    let mut kept = count.min(MOST_CHARACTERS);
    loop {
        let text: String = match kept == count {
            true => name.into(),
            false => {
                let (head, tail) =
                    (name.chars().take(kept - kept / 2), name.chars().skip(count - kept / 2));
                head.chain(['…']).chain(tail).collect()
            }
        };
        let width = width_of(painter, &text, font);
        if width <= room || kept == 0 {
            return text;
        }
        kept = ((kept as f32 * room / width) as usize).min(kept - 1);
    }
}

pub fn width_of(painter: &Painter, text: &str, font: &FontId) -> f32 {
    painter.layout_no_wrap(text.to_owned(), font.clone(), egui::Color32::PLACEHOLDER).size().x
}

/// Takes what room there is, and shows the whole name to the pointer.
pub fn name_label(ui: &mut Ui, name: &str, to_label: impl FnOnce(RichText) -> Label) -> Response {
    let font = TextStyle::Body.resolve(ui.style());
    let text = shortened(ui.painter(), name, &font, ui.available_width());
    let is_whole = text == name;
    let response = ui.add(to_label(text.into()).truncate().show_tooltip_when_elided(false));
    if is_whole { response } else { response.on_hover_text(name).accessible_name(name) }
}

/// The width of a column for the longest of these names, from `usual` up to `most`.
pub fn column_for<'a>(
    ui: &Ui,
    names: impl Iterator<Item = &'a str>,
    [usual, most]: [f32; 2],
) -> f32 {
    const BESIDE: f32 = 30.0;
    let longest = names.max_by_key(|name| name.len()).unwrap_or_default();
    let font = TextStyle::Body.resolve(ui.style());
    let text = shortened(ui.painter(), longest, &font, most - BESIDE);
    (width_of(ui.painter(), &text, &font) + BESIDE).ceil().max(usual)
}
