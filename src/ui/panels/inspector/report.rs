//! In an operation: how a repair stands, and what is reported about it.

use egui::{Button, Label, RichText, Ui};

use crate::evaluate::Repair;
use crate::model::{Minutes, Operation, Report, Spot, Team, VisitStatus, duration_text};
use crate::ui::commands::Command;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor};
use crate::ui::widgets::{command_button, icon_button, link, row_with_end, section, strong, weak};
use crate::ui::{icons, theme};
use crate::workspace::operation::{self, Call, News};
use crate::workspace::values::{Kind, Value};
use crate::workspace::{Listed, ShownPlan};

struct Form<'a> {
    view: &'a View<'a>,
    spot: &'a Spot,
    operation: &'a Operation,
    report: Report,
    /// The plan on screen with the spot's number, if it repairs the spot.
    planned: Option<(&'a ShownPlan, usize)>,
}

pub fn show(ui: &mut Ui, view: &View, spot: &Spot) {
    let Some(form) = Form::of(view, spot) else { return };
    form.summary(ui);
    form.start(ui);
    form.finish(ui);
    form.work_left(ui);
    form.team(ui);
}

/// Crews report by team name, so a team's inspector has the form for its current or next spot.
pub fn for_team(ui: &mut Ui, view: &View, team: &Team) {
    let spot = view.document.spot_of_news(&team.item());
    if let Some(form) = spot.and_then(|spot| Form::of(view, spot)) {
        section(ui, "Present stop");
        view.point_at(&link(ui, form.spot.title()), form.spot.item());
        form.summary(ui);
        form.finish(ui);
    }
    super::today::show(ui, view, team);
}

/// Parts the reports from the spot's own fields.
pub fn end(ui: &mut Ui, view: &View) {
    if view.document.operation().is_some() {
        section(ui, "Spot");
    }
}

impl<'a> Form<'a> {
    fn of(view: &'a View<'a>, spot: &'a Spot) -> Option<Self> {
        let operation = view.document.operation()?;
        let planned = view.document.planned(spot);
        let report = operation.report_on(&spot.id).cloned().unwrap_or_default();
        Some(Self { view, spot, operation, report, planned })
    }

    fn summary(&self, ui: &mut Ui) {
        row_with_end(ui, |ui| self.state(ui), |ui| self.take_back(ui));
        self.quick_buttons(ui);
    }

    fn send(&self, news: News) {
        self.view.edit(self.view.document.report(self.spot, news));
    }

    fn state(&self, ui: &mut Ui) {
        let (palette, report) = (self.view.palette, &self.report);
        let progress = self.planned.and_then(|(plan, spot)| plan.progress_at(spot));
        let (icon, colour, is_reported) = match progress {
            Some(VisitStatus::Done) => {
                (icons::DONE, palette.restored, Some(report.finish.is_some()))
            }
            Some(VisitStatus::UnderWay) => {
                let is_reported = report.start.is_some() || report.estimate.is_some();
                (icons::REPAIR, palette.text, Some(is_reported))
            }
            Some(VisitStatus::OnTheWay | VisitStatus::Waiting) => {
                (icons::TEAM, palette.text, Some(false))
            }
            Some(VisitStatus::NotBegun) => (icons::CLOCK, palette.text, None),
            None => (icons::WARNING, palette.warning, None),
        };
        let name = match progress {
            Some(VisitStatus::OnTheWay) => "Team on its way",
            Some(VisitStatus::Waiting) => "Team waiting there",
            Some(progress) => progress.name(),
            None => "Not in the plan",
        };
        ui.label(RichText::new(icon).color(colour));
        ui.label(strong(name, theme::BODY).color(colour));
        if let Some(is_reported) = is_reported {
            ui.add(Label::new(weak(if is_reported { "reported" } else { "assumed" })).truncate());
        }
    }

    fn take_back(&self, ui: &mut Ui) {
        if self.operation.report_on(&self.spot.id).is_none() {
            return;
        }
        let mut button = icon_button(ui, icons::UNDO, "Take the report back");
        if self.operation.followed.reports.contains(&self.report) {
            button = button.on_hover_text(
                "Its times are part of the past by now, and stay until you report others.",
            );
        }
        if button.clicked() {
            self.view.edit(operation::take_back(self.spot.id.clone()));
        }
    }

    fn left(&self) -> Option<Minutes> {
        self.planned.and_then(|(plan, spot)| plan.work_left(spot))
    }

    fn quick_buttons(&self, ui: &mut Ui) {
        let buttons = [
            ("Started now", Call::Started),
            ("Finished now", Call::Finished),
            ("+30 min", Call::Delayed),
        ];
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.spacing_mut().button_padding.x = 4.0;
            for (name, call) in buttons {
                let button =
                    command_button(ui, self.view, Button::new(name), Command::Report(call));
                if call == Call::Delayed {
                    button.on_hover_text("It will be finished 30 minutes later.");
                }
            }
        });
    }

    /// `Some(None)` if the planner clears it.
    fn row(
        &self,
        ui: &mut Ui,
        editor: Editor,
        help: &str,
        value: Option<f64>,
    ) -> Option<Option<f64>> {
        let value = Some(value.map_or(Value::Blank, Value::Number));
        let typed = form::row(ui, editor.name, help, |ui| editor.show(ui, self.view, value))?;
        Some(if let Value::Number(number) = typed { Some(number) } else { None })
    }

    fn time(
        &self,
        ui: &mut Ui,
        [name, help]: [&str; 2],
        reported: Option<Minutes>,
        planned: fn(&Repair) -> Minutes,
    ) -> Option<Option<Minutes>> {
        let repair = self.planned.and_then(|(plan, spot)| plan.schedule.repairs[spot].as_ref());
        let hint = repair.map(planned).map_or(String::new(), |time| {
            let word = if time < self.operation.now { "assumed" } else { "expected" };
            format!("{}, {word}", self.view.document.clock().text(time))
        });
        let kind = repair.map(planned).map_or(Kind::Moment, Kind::MomentNear);
        self.row(ui, Editor { name, kind, blank: Some(&hint) }, help, reported)
    }

    fn start(&self, ui: &mut Ui) {
        let words = ["Started", "When work really began."];
        if let Some(start) = self.time(ui, words, self.report.start, |it| it.start) {
            self.send(News::Started(start));
        }
    }

    fn finish(&self, ui: &mut Ui) {
        let words = ["Finished", "When the repair was finished, or when its crew expects to be."];
        if let Some(finish) = self.time(ui, words, self.report.finish, |it| it.finish) {
            self.send(self.view.document.news_of_finish(self.spot, finish));
        }
    }

    fn work_left(&self, ui: &mut Ui) {
        // An estimate from before now is out of date, since work has gone on.
        let estimate = self.report.estimate.filter(|estimate| estimate.at == self.operation.now);
        let hint = self.left().map_or(String::new(), |left| match left > 0.0 {
            true => format!("{}, expected", duration_text(left)),
            false => "None".into(),
        });
        let editor = Editor { name: "Work left", kind: Kind::Duration, blank: Some(&hint) };
        let help = "From now on, for one team of normal pace. Teams that share it need less.";
        if let Some(left) = self.row(ui, editor, help, estimate.map(|it| it.work_left)) {
            self.send(News::WorkLeft(left));
        }
    }

    fn team(&self, ui: &mut Ui) {
        let blank = Some(if self.planned.is_some() { "As planned" } else { "Choose a team" });
        let editor = Editor { name: "By team", kind: Kind::Team, blank };
        let value =
            self.report.team.as_ref().map_or(Value::Blank, |id| Value::Text(id.to_string()));
        let help = "Who did the work. It counts once a start or a finish is reported.";
        match form::row(ui, editor.name, help, |ui| editor.show(ui, self.view, Some(value))) {
            Some(Value::Text(id)) => self.send(News::ByTeam(Some(id.as_str().into()))),
            Some(_) => self.send(News::ByTeam(None)),
            None => {}
        }
    }
}
