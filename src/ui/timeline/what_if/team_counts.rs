//! "How many teams do we need?"

use egui::{Align, Button, Label, Layout, RichText, Ui, UiBuilder};

use super::cases::{Cases, Extras, hours_text};
use crate::model::what_if::{AddedTeams, Change, TeamCounts};
use crate::model::{Scenario, Score, duration_text};
use crate::ui::dialogs::{Dialog, Form};
use crate::ui::timeline::chart::{Chart, Pen, Scale};
use crate::ui::timeline::table::{Column, Line};
use crate::ui::view::View;
use crate::ui::widgets::form::Editor;
use crate::ui::widgets::{segments, strong, weak};
use crate::ui::{icons, theme};
use crate::what_if::{
    HOW_TEAMS_CHANGE, enough_teams, fewest_teams_done_by, findings_text, gain, terms_text,
};
use crate::workspace::Goal;
use crate::workspace::comparing::{question, team_counts};
use crate::workspace::values::{Kind, Value, rounded};

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Times,
    CustomerHours,
}

#[derive(Default)]
pub struct TeamCountsView {
    /// With none, the one that the goal is about.
    measure: Option<Measure>,
}

pub fn controls(ui: &mut Ui, view: &View) {
    let document = &view.workspace.document;
    let counts = team_counts(document);
    let mut edit = |label: &str, width: f32, editor: Editor, value: Option<f64>| {
        ui.label(weak(label));
        let typed = ui.scope(|ui| {
            ui.set_width(width);
            editor.show(ui, view, Some(value.map_or(Value::Blank, Value::Number)))
        });
        typed.inner.map(|value| if let Value::Number(number) = value { Some(number) } else { None })
    };
    let count = |name| Editor { name, kind: Kind::Count, blank: None };
    let from = edit("Teams from", 46.0, count("Fewest teams"), Some(counts.from.into())).flatten();
    let to = edit("to", 46.0, count("Most teams compared"), Some(counts.to.into())).flatten();
    // The other end of the range moves if need be, so that either may be typed first.
    let range = (from.map(|from| (from as u32, counts.to.max(from as u32))))
        .or(to.map(|to| (counts.from.min(to as u32), to as u32)));
    if let Some((from, to)) = range {
        let counts = Some(TeamCounts { from, to, ..counts.clone() });
        view.ask(question("Change team counts", |what_if| what_if.team_counts = counts));
    }
    let deadline = Editor { name: "Done by", kind: Kind::Moment, blank: Some("Any time") };
    if let Some(time) = edit("   Done by", 92.0, deadline, document.scenario().what_if.done_by) {
        view.ask(question("Change done by", move |what_if| what_if.done_by = time));
    }
    ui.add_space(theme::GAP);
    if ui.add(Button::new("Added teams…")).on_hover_text(HOW_TEAMS_CHANGE).clicked() {
        view.steer(|app| app.dialog = Some(Dialog::form(Form::AddedTeams)));
    }
    if ui.available_width() > 40.0 {
        ui.add(Label::new(weak(added_text(document.scenario(), &counts.added))).truncate());
    }
}

fn added_text(scenario: &Scenario, added: &AddedTeams) -> String {
    let anywhere = if added.depot.is_none() { " at the best depot" } else { "" };
    format!("Added{anywhere}{}", terms_text(scenario, added))
}

pub fn findings(cases: &Cases) -> RichText {
    let asked = team_counts(&cases.view.workspace.document);
    let is_as_asked = cases
        .rows
        .iter()
        .flat_map(|row| &row.changes)
        .all(|change| matches!(change, Change::Teams { added, .. } if *added == asked.added));
    match is_as_asked {
        true => strong(findings_text(cases.scenario, cases.rows).join(" "), theme::BODY),
        false => {
            let text = "These rows are for added teams on other terms. Compare again.";
            RichText::new(format!("{}  {text}", icons::WARNING)).color(cases.view.palette.warning)
        }
    }
}

impl TeamCountsView {
    pub fn show(&mut self, ui: &mut Ui, cases: &Cases) {
        let (goal, palette) = (Goal::of(cases.scenario), cases.view.palette);
        let label = |number: usize| {
            let is_present = cases.rows[number].teams as usize
                == cases.scenario.present_teams().count()
                && cases.all[number].score().is_some();
            (cases.all[number].name.clone() + if is_present { " (now)" } else { "" }, None)
        };
        let fill = |line: &mut Line, column: usize, number: usize| {
            if let Some((gain, own)) = gain(cases.rows, number).zip(cases.rows[number].score()) {
                line.figure(
                    column,
                    match gain_text(goal, &gain, &own) {
                        Some(text) => RichText::new(text).color(palette.restored),
                        None => weak("None"),
                    },
                );
            }
        };
        let help = "What the added teams gain toward the goal, over the row above.";
        let column = Some(Column { title: "Gain", help, width: 138.0 });
        let extras = Extras {
            first: "Count",
            name_width: 124.0,
            column,
            end: 0.0,
            label: &label,
            fill: &fill,
        };
        let (mut right, focus) = cases.table(ui, extras);
        let is_about_hours = goal == Some(Goal::FewestCustomerHours);
        let usual = if is_about_hours { Measure::CustomerHours } else { Measure::Times };
        let mut measure = self.measure.unwrap_or(usual);
        let foot = right.max_rect().with_min_y(right.max_rect().bottom() - 20.0);
        let mut above = right
            .new_child(UiBuilder::new().max_rect(right.max_rect().with_max_y(foot.top() - 2.0)));
        chart(&mut above, cases, measure, focus);
        let layout = Layout::left_to_right(Align::Center);
        let mut below = right.new_child(UiBuilder::new().max_rect(foot).layout(layout));
        below.spacing_mut().interact_size.y = 20.0;
        below.spacing_mut().button_padding.y = 1.0;
        let measures = [(Measure::Times, "Times"), (Measure::CustomerHours, "Customer-hours")];
        if segments(&mut below, &mut measure, &measures) {
            self.measure = Some(measure);
        }
        if below.available_width() > 100.0 {
            below.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.label(strong("Number of teams", theme::SMALL).weak());
            });
        }
    }
}

/// In the goal's own terms. `None` if it is too little to show.
fn gain_text(goal: Option<Goal>, gain: &Score, own: &Score) -> Option<String> {
    let time = |minutes: f64, words| {
        (minutes >= 0.5).then(|| format!("{} {words}", duration_text(minutes)))
    };
    let text = match goal {
        Some(Goal::FinishSoonest) => time(gain.finish, "sooner"),
        Some(Goal::MostBackSoonest) => time(gain.restored_90, "sooner"),
        Some(Goal::LeastDriving) => time(gain.travel, "less"),
        Some(Goal::FewestCustomerHours) => (gain.customer_wait >= 30.0)
            .then(|| format!("{} h fewer", hours_text(gain.customer_wait))),
        None => {
            let percent = rounded(100.0 * gain.objective / (own.objective + gain.objective), 1);
            (percent > 0.0).then(|| format!("{percent}% better"))
        }
    };
    text.or_else(|| time(gain.lateness, "less late"))
}

fn chart(ui: &mut Ui, cases: &Cases, measure: Measure, focus: Option<usize>) {
    let palette = cases.view.palette;
    let points = |value: fn(&Score) -> f64| -> Vec<_> {
        let at = |(number, score): (usize, Score)| {
            (number, [f64::from(cases.rows[number].teams), value(&score)])
        };
        cases.scores().map(at).collect()
    };
    let (title, lines) = match measure {
        Measure::Times => (
            "When",
            vec![
                (cases.finish_name(), Pen::solid(palette.accent), points(|score| score.finish)),
                ("90% back", Pen::series(palette, 1), points(|score| score.restored_90)),
            ],
        ),
        Measure::CustomerHours => (
            "Customer-hours out",
            vec![("", Pen::solid(palette.accent), points(|score| score.customer_wait / 60.0))],
        ),
    };
    let all = || lines.iter().flat_map(|(.., points)| points).copied();
    let done_by = cases.scenario.what_if.done_by.filter(|_| measure == Measure::Times);
    let workspace = cases.view.workspace;
    let is_running = workspace.question_under_way() == Some(cases.question);
    // The scale covers all counts from the start, so that it does not jump as results arrive.
    let last = is_running.then(|| team_counts(&workspace.document).to);
    let counts =
        Scale::around(cases.rows.iter().map(|row| row.teams).chain(last).map(f64::from), 0.05);
    let values = Scale::around(all().map(|(_, [_, value])| value).chain(done_by), 0.12);
    let values = if measure == Measure::Times { values.of_time(cases.clock) } else { values };
    let chart = Chart::new(ui, title, [counts, values]);
    for (_, pen, points) in lines.iter().rev() {
        chart.line(points.iter().map(|(_, point)| *point), *pen);
        for &(number, point) in points {
            chart.dot(point, pen.stroke.color, focus == Some(number));
        }
    }
    if let Some(row) = enough_teams(cases.rows).filter(|_| !is_running) {
        chart.upright(row.teams.into(), "More teams stop helping", palette.weak_text);
    }
    if let Some(time) = done_by {
        let fewest = fewest_teams_done_by(cases.rows, time).map(|row| format!(": {}", row.name));
        let name = format!("Done by {}{}", cases.clock.text(time), fewest.unwrap_or_default());
        chart.level(time, &name, palette.restored);
    }
    if lines.len() > 1 {
        chart.legend(&lines.iter().map(|&(name, pen, _)| (name, pen)).collect::<Vec<_>>());
    }
    cases.point_at(&chart, all());
}
