//! The rows of one comparison as the tab shows them, and the table that all three questions share.

use egui::{CursorIcon, RichText, Ui};

use crate::model::what_if::{Question, Row, Variant};
use crate::model::{Clock, Scenario, Score, duration_text};
use crate::ui::map::Tool;
use crate::ui::timeline::chart::{Chart, Pen};
use crate::ui::timeline::table::{Column, Line, Table, side_by_side, time_width};
use crate::ui::view::View;
use crate::ui::widgets::{strong, weak};
use crate::ui::{icons, theme};
use crate::what_if::{name_of, row_of, with_unchanged};
use crate::workspace::Workspace;
use crate::workspace::has_deadlines;
use crate::workspace::values::number_text;

pub struct Case<'a> {
    pub name: String,
    /// `None` for a variant that has not been compared yet.
    pub row: Option<&'a Row>,
    pub is_out_of_date: bool,
    /// Whether the map shows it.
    pub is_open: bool,
}

impl Case<'_> {
    pub fn score(&self) -> Option<Score> {
        self.row?.score()
    }
}

pub struct Cases<'a> {
    pub view: &'a View<'a>,
    /// The planner's own, also while a what-if is on screen.
    pub scenario: &'a Scenario,
    pub clock: &'a Clock,
    pub question: Question,
    pub rows: &'a [Row],
    pub all: Vec<Case<'a>>,
}

/// What a question adds to the table.
pub struct Extras<'a> {
    pub first: &'a str,
    pub name_width: f32,
    pub column: Option<Column>,
    pub end: f32,
    /// How a case is named, and its line in the chart.
    pub label: &'a dyn Fn(usize) -> (String, Option<Pen>),
    /// Fills the column with this number, and the row's end.
    pub fill: &'a dyn Fn(&mut Line, usize, usize),
}

impl<'a> Cases<'a> {
    pub fn of(view: &'a View<'a>, question: Question) -> Self {
        let (workspace, document) = (view.workspace, &view.workspace.document);
        let (scenario, rows) = (&**document.scenario(), document.answers().rows(question));
        let preview = workspace.preview.as_ref().filter(|preview| preview.question == question);
        let case = |name: String, number: Option<usize>| {
            let row = number.map(|number| &rows[number]);
            let is_open = preview.zip(row).is_some_and(|(preview, row)| {
                // Plans of the trade-off may share their goal.
                preview.changes == row.changes
                    && (question != Question::TradeOff || preview.name == name)
            });
            let is_out_of_date =
                number.is_some_and(|row| workspace.is_row_out_of_date(question, row));
            Case { name, row, is_out_of_date, is_open }
        };
        let of_variant =
            |variant: Variant| case(name_of(scenario, &variant), row_of(rows, &variant));
        let all = match (question, &scenario.what_if.variants[..]) {
            (Question::Variants, []) => Vec::new(),
            (Question::Variants, variants) => with_unchanged(variants).map(of_variant).collect(),
            _ => (0..rows.len()).map(|row| case(rows[row].name.clone(), Some(row))).collect(),
        };
        Self { view, scenario, clock: document.clock(), question, rows, all }
    }

    /// Each case that has a plan, with its number.
    pub fn scores(&self) -> impl Iterator<Item = (usize, Score)> + Clone {
        self.all.iter().enumerate().filter_map(|(number, case)| Some((number, case.score()?)))
    }

    /// Shows the case in the map and the Gantt chart; or, if it is there already, the plan again.
    fn open(&self, number: usize) {
        let (case, question) = (&self.all[number], self.question);
        if case.is_open {
            return self.view.change(Workspace::close_preview);
        }
        if let Some(row) = case.row.filter(|row| row.plan.is_some()) {
            let row = Row { name: case.name.clone(), ..row.clone() };
            self.view.steer(move |app| {
                if app.map.tool() != Tool::Select {
                    app.map.use_tool(Tool::Select);
                }
                app.picking = None;
                app.workspace.open_preview(question, row);
            });
        }
    }

    /// Pointing at a chart's point describes its case, and a click opens the case.
    pub fn point_at(&self, chart: &Chart, points: impl IntoIterator<Item = (usize, [f64; 2])>) {
        let Some(number) = chart.pointed_at(points) else { return };
        if chart.response.clicked() {
            self.open(number);
        }
        let response = chart.response.clone().on_hover_cursor(CursorIcon::PointingHand);
        response.on_hover_ui_at_pointer(|ui| self.summary(ui, &self.all[number]));
    }

    fn summary(&self, ui: &mut Ui, case: &Case) {
        ui.set_max_width(300.0);
        ui.label(strong(&case.name, theme::BODY));
        let Some(row) = case.row else { return };
        if let Some(score) = row.score() {
            let time = |minutes: f64| self.clock.text(minutes);
            let (all, used) = (row.all_restored().unwrap_or(0.0), row.teams_used().unwrap_or(0));
            ui.label(format!(
                "{} {}, last team through {}",
                self.last_repair_name(),
                time(all),
                time(score.finish)
            ));
            ui.label(format!("{} customer-hours out", hours_text(score.customer_wait)));
            let driving = duration_text(score.travel);
            // In an operation, teams that have left count among the used.
            let used = used.min(row.teams as usize);
            ui.label(format!("{used} of {} teams used, driving {driving}", row.teams));
        }
        if !row.details.is_empty() {
            ui.label(&row.details);
        }
        if !row.note.is_empty() {
            ui.label(RichText::new(&row.note).color(self.view.palette.warning));
        }
        if row.plan.is_some() {
            let click = if case.is_open { "go back to your plan" } else { "see it on the map" };
            ui.label(weak(format!("Click to {click}.")));
        }
    }

    /// The name that the key figures use for the finish.
    pub fn finish_name(&self) -> &'static str {
        if self.scenario.rules.return_to_depot { "Last home" } else { self.last_repair_name() }
    }

    /// With feeds, everyone may be back before a repair that cuts nobody off.
    fn last_repair_name(&self) -> &'static str {
        if self.view.workspace.outage().is_some() { "Last repair" } else { "All restored" }
    }

    fn columns(&self, extra: Option<Column>) -> Vec<Column> {
        let latest = self.scores().map(|(_, score)| score.finish).fold(0.0, f64::max);
        let width = time_width(&self.clock.text(latest));
        let finish = match self.scenario.rules.return_to_depot {
            true => "When the last team is home.",
            false => "When the last repair is finished.",
        };
        let usual = [
            Column { title: self.finish_name(), help: finish, width: width.max(84.0) },
            Column { title: "90% back", help: "When 90% of the customers are restored.", width },
            Column { title: "Cust.-hours", help: "Customer-hours out.", width: 84.0 },
        ];
        let help =
            "The time past deadlines, summed over spots and sites, each times its late penalty.";
        let late = self.has_deadlines().then_some(Column { title: "Lateness", help, width: 80.0 });
        usual.into_iter().chain(late).chain(extra).collect()
    }

    fn has_deadlines(&self) -> bool {
        has_deadlines(self.scenario)
    }

    /// Returns the room for the chart, and the case that is pointed at or else open.
    pub fn table(&self, ui: &mut Ui, extras: Extras) -> (Ui, Option<usize>) {
        let Extras { first, name_width, column, end, label, fill } = extras;
        let (columns, has_deadlines) = (self.columns(column), self.has_deadlines());
        let needed = name_width + end + columns.iter().map(|column| column.width).sum::<f32>();
        let room = ui.available_width();
        let [mut left, right] = side_by_side(ui, needed.max(room * 0.45).min(room * 0.72));
        let mut focus = self.all.iter().position(|case| case.is_open);
        Table { first, columns: &columns, end }.show(&mut left, self.all.len(), |line, number| {
            let (case, palette) = (&self.all[number], self.view.palette);
            let ground = case.is_open.then_some(palette.warning_fill);
            let mut response = line.button(&format!("Open {}", case.name), ground);
            if case.score().is_some() {
                response = response.on_hover_cursor(CursorIcon::PointingHand);
            }
            focus = (response.hovered() && case.row.is_some()).then_some(number).or(focus);
            if response.on_hover_ui_at_pointer(|ui| self.summary(ui, case)).clicked() {
                self.open(number);
            }
            let (name, pen) = label(number);
            let has_note = case.row.is_some_and(|row| row.plan.is_some() && !row.note.is_empty());
            let marked =
                RichText::new(format!("{}  {name}", icons::WARNING)).color(palette.warning);
            line.name(pen, if case.is_out_of_date || has_note { marked } else { name.into() });
            if case.is_out_of_date {
                line.ui.multiply_opacity(0.55);
            }
            self.figures(line, case, has_deadlines);
            fill(line, columns.len() - 1, number);
        });
        (right, focus)
    }

    fn figures(&self, line: &mut Line, case: &Case, has_deadlines: bool) {
        let palette = self.view.palette;
        let Some(score) = case.score() else {
            return line.remark(match case.row.map(|row| row.note.as_str()) {
                None | Some("") => weak("Not compared yet"),
                Some(why) => RichText::new(format!("Cannot work: {why}")).color(palette.damaged),
            });
        };
        line.figure(0, self.clock.text(score.finish).into());
        line.figure(1, self.clock.text(score.restored_90).into());
        line.figure(2, hours_text(score.customer_wait).into());
        if has_deadlines {
            let late = match score.lateness {
                ..=1e-6 => weak("None"),
                ..1.0 => RichText::new("< 1 min").color(palette.damaged),
                ..600.0 => RichText::new(duration_text(score.lateness)).color(palette.damaged),
                _ => RichText::new(hours_text(score.lateness) + " h").color(palette.damaged),
            };
            line.figure(3, late);
        }
    }
}

pub fn hours_text(minutes: f64) -> String {
    number_text((minutes / 60.0).round())
}
