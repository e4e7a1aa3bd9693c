//! Offers back the work that an earlier window left unsaved.

use std::path::PathBuf;
use std::time::SystemTime;

use egui::{Frame, Label, RichText, ScrollArea, Ui};
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Answer, buttons, show_failure};
use crate::process::DataFolder;
use crate::ui::theme;
use crate::ui::view::{Action, View};
use crate::ui::widgets::{primary_button, row_with_end, strong, weak};
use crate::workspace::Source;
use crate::workspace::recovery::LeftWork;
use crate::workspace::values::count_text;

pub const TITLE: &str = "Restore unsaved work?";
const TALLEST_LIST: f32 = 320.0;

/// Closing it in any way keeps the work. Only a confirmed Delete does not.
#[derive(Default)]
pub struct Offer {
    to_delete: Option<PathBuf>,
}

/// The report is written last, so it is newer than the work.
fn ended_in_a_crash(work: &LeftWork) -> bool {
    let reported = || DataFolder::of_user()?.crash_report().metadata().ok()?.modified().ok();
    reported().is_some_and(|reported| reported >= work.written)
}

impl Offer {
    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        let left = &view.workspace.recovery.left;
        ui.add(Label::new("Relight ended before this work was saved, and kept a copy.").wrap());
        if left.first().is_some_and(ended_in_a_crash) {
            ui.add(
                Label::new(weak("It crashed. Help › Log and crash report has the details.")).wrap(),
            );
        }
        ui.add_space(theme::GAP);
        let mut answer = left.is_empty().then_some(Answer::Cancel);
        let list = ScrollArea::vertical().max_height(TALLEST_LIST);
        list.min_scrolled_height(TALLEST_LIST).show(ui, |ui| {
            for work in left {
                let card = Frame::new().stroke((1.0, view.palette.border)).inner_margin(10);
                let card = card.corner_radius(theme::RADIUS);
                if card.show(ui, |ui| self.card(ui, view, work)).inner {
                    let open = Action::Open(Source::LeftWork(work.folder.clone()));
                    answer = Some(Answer::Then(Box::new(|app, ctx| app.perform(ctx, open))));
                }
            }
        });
        show_failure(ui, view);
        let is_put_off = buttons(ui, |ui| {
            let later = ui.button("Not now");
            ui.label(weak("It stays under File › Restore unsaved work."));
            later.clicked()
        });
        answer.or(is_put_off.then_some(Answer::Cancel))
    }

    /// Returns whether the planner wants it back.
    fn card(&mut self, ui: &mut Ui, view: &View, work: &LeftWork) -> bool {
        ui.set_width(ui.available_width());
        describe(ui, view, work);
        if self.to_delete.as_ref() == Some(&work.folder) {
            self.confirm_deleting(ui, view, work);
            return false;
        }
        let restore_or_delete = |ui: &mut Ui| {
            let restore = ui.add(primary_button(view.palette, "Restore"));
            if ui.memory(|memory| memory.focused().is_none()) {
                restore.request_focus();
            }
            if ui.button("Delete…").clicked() {
                self.to_delete = Some(work.folder.clone());
            }
            restore.clicked()
        };
        ui.horizontal(restore_or_delete).inner
    }

    /// Its buttons are at the other end, out of reach of a double click on the first Delete.
    fn confirm_deleting(&mut self, ui: &mut Ui, view: &View, work: &LeftWork) {
        let warn = |ui: &mut Ui| {
            ui.label(RichText::new("This cannot be undone.").color(view.palette.warning));
        };
        row_with_end(ui, warn, |ui| {
            let (keep, delete) = (ui.button("Keep it"), ui.button("Delete for good"));
            if delete.clicked() {
                let folder = work.folder.clone();
                view.change(|workspace| workspace.delete_left_work(folder));
            }
            if keep.clicked() || delete.clicked() {
                self.to_delete = None;
            }
        });
    }
}

fn describe(ui: &mut Ui, view: &View, work: &LeftWork) {
    let label = &work.label;
    ui.add(Label::new(strong(&label.title, theme::BODY)).truncate());
    let (spots, teams) = (count_text(label.spots, "spot"), count_text(label.teams, "team"));
    let plan = if label.has_plan { ", with a plan" } else { "" };
    let when = moment_text(work.written);
    ui.add(Label::new(format!("Last changed {when} · {spots}, {teams}{plan}")).wrap());
    let file = label.file.as_ref().map(|file| format!("Changes to {}", file.display()));
    ui.add(Label::new(weak(file.unwrap_or("Never saved to a file".into()))).truncate());
    if work.is_superseded {
        let text = RichText::new("That file has been saved since. Restoring leaves it as it is.");
        ui.add(Label::new(text.color(view.palette.warning)).wrap());
    }
}

/// "today at 14:05" or "on 3 Mar 2027 at 14:05", by this computer's clock.
pub fn moment_text(time: SystemTime) -> String {
    let zone = TimeZone::system();
    let local = zone.to_datetime(Timestamp::try_from(time).unwrap_or_default());
    let is_today = local.date() == zone.to_datetime(Timestamp::now()).date();
    local.strftime(if is_today { "today at %H:%M" } else { "on %-d %b %Y at %H:%M" }).to_string()
}
