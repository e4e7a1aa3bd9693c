//! What has to be settled before the rows can come in.

use egui::{Frame, Label, Margin, RichText, Ui};

use super::controls::remap;
use super::read_options;
use crate::files::import::{Answer, Question};
use crate::ui::theme;
use crate::ui::view::View;
use crate::workspace::Notice;
use crate::workspace::importing::Part;

/// One at a time, since an answer may settle the next question too.
pub fn show(ui: &mut Ui, view: &View, part: Option<&Part>) {
    if let Some(Notice::Failed(diagnostic)) = &view.workspace.notice {
        banner(ui, view, &diagnostic.to_string(), |ui| {
            if ui.button("OK").clicked() {
                view.change(|workspace| workspace.notice = None);
            }
        });
    } else if let Some(question) = part.and_then(|part| part.reading.questions.first()) {
        banner(ui, view, &question.text, |ui| answers(ui, view, question));
    }
}

fn answers(ui: &mut Ui, view: &View, question: &Question) {
    if question.choices.is_empty() {
        ui.label("Choose what each column means above the table, or change what the rows are.");
    }
    for (label, answer) in &question.choices {
        if ui.button(label).clicked() {
            let answer = answer.clone();
            remap(view, |mapping| mapping.answer(answer));
        }
    }
    if question.choices.iter().any(|(_, answer)| matches!(answer, Answer::Crs(_))) {
        read_options::coordinate_system(
            ui,
            view,
            "Another coordinate system",
            "EPSG code or .prj text",
            "",
        );
    }
}

fn banner(ui: &mut Ui, view: &View, text: &str, controls: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().fill(view.palette.warning_fill).corner_radius(theme::RADIUS);
    frame.inner_margin(Margin::symmetric(10, 8)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.add(Label::new(RichText::new(text).color(view.palette.warning)).wrap());
        ui.horizontal(controls);
    });
    ui.add_space(4.0);
}
