//! Beginning and ending an operation.

use egui::{Key, Label, TextEdit, Ui};

use super::forms::explain;
use super::{Answer, buttons};
use crate::model::Minutes;
use crate::ui::view::View;
use crate::ui::widgets::{form, primary_button, warning_box};
use crate::workspace::Workspace;
use crate::workspace::values::{Kind, Value, count_text};

pub struct SetNow {
    text: String,
    is_new: bool,
    /// The remedy for text that is no time.
    refusal: Option<String>,
}

impl SetNow {
    pub fn new(workspace: &Workspace) -> Self {
        let offered = offers(workspace).next().map(|(_, time)| time);
        let text = workspace.document.clock().text(offered.or(workspace.now()).unwrap_or(0.0));
        Self { text, is_new: true, refusal: None }
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        let is_running = view.workspace.now().is_some();
        let purpose = match is_running {
            true => "Until then the teams are taken to follow the plan on screen.",
            false => {
                "This starts the operation, with the plan on screen as revision 1. Up to now, \
                 work counts as having gone to plan unless you report otherwise. A re-plan \
                 changes only what lies ahead."
            }
        };
        explain(ui, purpose);
        let is_entered = form::row(ui, "Now", "", |ui| self.entry(ui));
        for (name, time) in offers(view.workspace) {
            let text = view.document.clock().text(time);
            if form::row(ui, "", "", |ui| ui.button(format!("{name}: {text}"))).clicked() {
                self.text = text;
            }
        }
        self.refusal.as_ref().inspect(|refusal| warning_box(ui, refusal));
        buttons(ui, |ui| {
            let name = if is_running { "Move now" } else { "Start the operation" };
            let is_confirmed = ui.add(primary_button(view.palette, name)).clicked() || is_entered;
            let cancel = ui.button("Cancel").clicked().then_some(Answer::Cancel);
            is_confirmed.then(|| self.answer(view)).flatten().or(cancel)
        })
    }

    /// Returns whether Enter was pressed.
    fn entry(&mut self, ui: &mut Ui) -> bool {
        let edit = form::styled(TextEdit::singleline(&mut self.text), "");
        let response = ui.add(edit).accessible_name("Time now");
        if self.is_new && !ui.is_sizing_pass() {
            response.request_focus();
            form::select_all(ui, response.id, &self.text);
            self.is_new = false;
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn answer(&mut self, view: &View) -> Option<Answer> {
        // An offered time keeps its day, which its text may not name.
        let is_typed = |&(_, time): &(_, Minutes)| view.document.clock().text(time) == self.text;
        let offered = offers(view.workspace).find(is_typed);
        let old = offered.map_or(Value::Blank, |(_, time)| Value::Number(time));
        let parsed = Kind::Moment.parse(&self.text, &old, view.document);
        (self.refusal, self.is_new) = (parsed.clone().err(), true);
        let Ok(Value::Number(now)) = parsed else { return None };
        Some(Answer::Then(Box::new(move |app, _| {
            app.workspace.cursor = None;
            app.timeline.leave_what_if();
            app.workspace.set_now(now);
        })))
    }
}

fn offers(workspace: &Workspace) -> impl Iterator<Item = (&'static str, Minutes)> {
    let offers = [("Time cursor", workspace.cursor), ("Real time", workspace.document.real_time())];
    offers.into_iter().filter_map(|(name, time)| Some((name, time?)))
}

pub fn ask_to_end(ui: &mut Ui, view: &View) -> Option<Answer> {
    let Some(operation) = view.document.operation() else { return Some(Answer::Cancel) };
    let text = format!(
        "Now, {} and {} are dropped, and Solve plans everything from the start again.",
        count_text(operation.reports.len(), "report"),
        count_text(operation.revisions.len(), "revision")
    );
    ui.add(Label::new(text).wrap());
    explain(ui, "To keep a record, first save a copy or export the plan. Undo brings it all back.");
    buttons(ui, |ui| {
        let end = ui.add(primary_button(view.palette, "End it")).clicked();
        let cancel = ui.button("Cancel").clicked().then_some(Answer::Cancel);
        end.then(|| Answer::Then(Box::new(|app, _| app.workspace.end_operation()))).or(cancel)
    })
}
