//! What to export, and in which form.

use std::path::PathBuf;

use egui::{Button, Checkbox, Grid, Ui};

use super::forms::explain;
use super::{Answer, FileRequest, buttons};
use crate::evaluate::Spread;
use crate::files::export::{Form, Options, Paper, Part, Table, days_ahead};
use crate::model::{TeamId, list_text};
use crate::ui::view::View;
use crate::ui::widgets::{form, primary_button, segments, warning_box};
use crate::workspace::values::count_text;
use crate::workspace::{Listed, Revision, Workspace};

/// Enough for the longest set of options, so that the buttons stay under the pointer.
const OPTIONS_HEIGHT: f32 = 270.0;

const FORMS: [(Form, &str); 5] = [
    (Form::Pdf, "PDF"),
    (Form::Xlsx, "Excel"),
    (Form::Csv, "CSV"),
    (Form::GeoJson, "GeoJSON"),
    (Form::Gpx, "GPX"),
];
const PARTS: [(Part, &str); 7] = [
    (Part::Summary, "Summary"),
    (Part::Map, "Overview map"),
    (Part::Timeline, "Timeline chart"),
    (Part::Comparison, "What-if pages"),
    (Part::Lists, "List of repairs"),
    (Part::Teams, "Team sheets"),
    (Part::Restoration, "Times back on"),
];
const TABLES: [(Table, &str); 5] = [
    (Table::Visits, "Visits"),
    (Table::Spots, "Spots"),
    (Table::Teams, "Teams"),
    (Table::Spells, "Spells"),
    (Table::Days, "Days"),
];

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Plan,
    /// The estimated restoration times alone, to publish.
    Restoration,
    Comparison,
}

#[derive(Clone)]
pub struct ExportChoice {
    subject: Subject,
    form: Form,
    options: Options,
    /// The table of restoration times.
    times: Table,
    /// The days to choose from, with the revision of the plan that has them.
    days: Option<(Revision, Vec<usize>)>,
}

impl Default for ExportChoice {
    fn default() -> Self {
        let options = Options { parts: usual_parts(false), ..Options::default() };
        Self {
            subject: Subject::Plan,
            form: Form::Pdf,
            options,
            times: Table::Restoration,
            days: None,
        }
    }
}

fn usual_parts(is_for_crews: bool) -> Vec<Part> {
    if is_for_crews { vec![Part::Teams] } else { PARTS.map(|(part, _)| part).into() }
}

/// Without feeds, the list of repairs already says when everyone is back.
fn is_offered(view: &View, part: Part) -> bool {
    part != Part::Restoration || view.workspace.outage().is_some()
}

impl ExportChoice {
    pub fn of_comparison(self) -> Self {
        Self { subject: Subject::Comparison, ..self }
    }

    /// The sheets of these teams, to print.
    pub fn of_sheets(self, teams: Vec<TeamId>) -> Self {
        let options = Options { teams, parts: usual_parts(true), ..self.options };
        Self { subject: Subject::Plan, form: Form::Pdf, options, ..self }
    }

    /// Keeps the form, table and paper. A remembered choice of teams or parts could go unnoticed.
    pub fn for_next_time(&self) -> Self {
        let (usual, Options { paper, table, .. }) = (Self::default(), &self.options);
        Self {
            form: self.form,
            options: Options { paper: *paper, table: *table, ..usual.options },
            ..usual
        }
    }

    pub fn request(&self, workspace: &Workspace) -> FileRequest {
        let title = match self.subject {
            Subject::Plan => "Export the plan",
            Subject::Restoration => "Export the restoration times",
            Subject::Comparison => "Export the comparison",
        };
        let kinds: &[(&str, &[&str])] = match self.form {
            Form::Pdf => &[("PDF document", &["pdf"])],
            Form::Xlsx => &[("Excel workbook", &["xlsx"])],
            Form::Csv => &[("CSV table", &["csv"])],
            Form::GeoJson => &[("GeoJSON", &["geojson"])],
            Form::Gpx => &[("GPX routes", &["gpx"])],
        };
        // So that comparisons, tables, sheets and revisions do not offer to replace each other.
        let suffix = match (self.subject, self.form, self.options.table) {
            (Subject::Comparison, ..) => "-comparison",
            (Subject::Restoration, Form::Csv | Form::GeoJson, _) if self.times == Table::Areas => {
                "-restoration-by-area"
            }
            (Subject::Restoration, ..) => "-restoration",
            (_, Form::Csv, Table::Spots) => "-spots",
            (_, Form::Csv, Table::Teams) => "-teams",
            (_, Form::Csv, Table::Spells) => "-spells",
            (_, Form::Csv, Table::Days) => "-days",
            (_, Form::Csv, _) => "-visits",
            (_, Form::Pdf, _)
                if self.options.parts == usual_parts(true) && !self.options.per_team =>
            {
                "-sheets"
            }
            _ => "",
        };
        let operation =
            workspace.document.operation().filter(|_| self.subject != Subject::Comparison);
        let number = operation.map(|it| it.revisions.len() + usize::from(workspace.can_hand_out()));
        let revision = number.map_or(String::new(), |number| format!("-revision-{number}"));
        let day = self.options.day.filter(|_| self.subject == Subject::Plan);
        let day = day.map_or(String::new(), |day| format!("-day-{}", day + 1));
        FileRequest::to_write(title, kinds).with_suffix(revision + &day + suffix)
    }

    pub fn export(mut self, workspace: &mut Workspace, path: PathBuf) {
        self.options.per_team &= self.can_be_split();
        let (paper, spread) = (self.options.paper, workspace.risk.spread);
        match self.subject {
            Subject::Plan => {
                let has_feeds = workspace.outage().is_some();
                self.options.parts.retain(|&part| has_feeds || part != Part::Restoration);
                workspace.export(path, Options { spread, ..self.options })
            }
            Subject::Restoration => {
                let (parts, table) = (vec![Part::Restoration], self.times);
                workspace
                    .export(path, Options { paper, parts, table, spread, ..Options::default() })
            }
            Subject::Comparison => workspace.export_comparison(path, paper),
        }
    }

    fn can_be_split(&self) -> bool {
        matches!(self.form, Form::Pdf | Form::Gpx) && self.options.teams.len() != 1
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        let subjects = [
            (Subject::Plan, "The plan"),
            (Subject::Restoration, "Restoration times"),
            (Subject::Comparison, "The what-ifs"),
        ];
        form::row(ui, "What", "", |ui| segments(ui, &mut self.subject, &subjects));
        let forms = match self.subject {
            Subject::Plan => &FORMS[..],
            Subject::Restoration => &FORMS[..4],
            Subject::Comparison => &FORMS[..3],
        };
        if forms.iter().all(|(form, _)| *form != self.form) {
            self.form = Form::Pdf;
        }
        form::row(ui, "As", "", |ui| segments(ui, &mut self.form, forms));
        ui.separator();
        let obstacle = self.obstacle(view);
        ui.vertical(|ui| {
            ui.set_min_height(OPTIONS_HEIGHT);
            explain(ui, self.purpose());
            let was_for_crews = self.options.is_for_crews();
            self.show_options(ui, view);
            if self.options.is_for_crews() != was_for_crews
                && self.options.parts == usual_parts(was_for_crews)
            {
                self.options.parts = usual_parts(!was_for_crews);
            }
            match (obstacle, view.document.operation()) {
                (Some(obstacle), _) => warning_box(ui, obstacle),
                (None, Some(operation))
                    if self.subject != Subject::Comparison && view.workspace.can_hand_out() =>
                {
                    let number = operation.revisions.len() + 1;
                    explain(ui, &format!("Exporting hands this plan out as revision {number}."));
                }
                (None, _) => {}
            }
        });
        buttons(ui, |ui| {
            let export = primary_button(view.palette, "Export…");
            let export =
                ui.add_enabled(obstacle.is_none(), export).accessible_name("Choose the file");
            if ui.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(ui.ctx())
            {
                export.request_focus();
            }
            let cancel = ui.add(Button::new("Cancel")).clicked().then_some(Answer::Cancel);
            export.clicked().then(|| Answer::Export(self.clone())).or(cancel)
        })
    }

    fn purpose(&self) -> &'static str {
        match (self.subject, self.form) {
            (Subject::Comparison, Form::Pdf) => {
                "The findings, charts and table of each comparison."
            }
            (Subject::Comparison, _) => "One row for each team count, variant and trade-off plan.",
            (Subject::Restoration, Form::Pdf) => {
                "A map and tables of when each section and area is back on."
            }
            (Subject::Restoration, Form::GeoJson) => {
                "When each section or area is back on, as a layer to publish."
            }
            (Subject::Restoration, Form::Xlsx) => {
                "The plan's workbook, with when each section and area is back on."
            }
            (Subject::Restoration, _) => "When each section or area is back on.",
            (_, Form::Pdf) => "A report to print, with an assignment sheet for each team.",
            (_, Form::Xlsx) => "One workbook with the summary and all the tables.",
            (_, Form::Csv) if self.options.table == Table::Spells => {
                "One row for each team at each repair in each shift."
            }
            (_, Form::Csv) if self.options.table == Table::Days => {
                "Each day's teams, repairs finished and customers back."
            }
            (_, Form::Csv) => "One table, for a spreadsheet or another program.",
            (_, Form::GeoJson) => "Spots, depots, areas and routes, for a GIS.",
            (_, Form::Gpx) => "Each team's stops and route, for a navigation device.",
        }
    }

    fn obstacle(&self, view: &View) -> Option<&'static str> {
        let document = view.document;
        if self.subject == Subject::Comparison {
            let text = "There is no comparison yet. Make one in the What-if tab.";
            return document.answers().is_empty().then_some(text);
        }
        match self.form {
            _ if document.plan().is_none() => Some("There is no plan yet. Solve first."),
            _ if document.operation().is_some()
                && view.fresh_plan().is_none_or(|plan| !plan.schedule.is_valid()) =>
            {
                Some("The plan does not cover the latest news. Re-plan first.")
            }
            _ if view.fresh_plan().is_none() => Some("The plan is out of date. Solve first."),
            Form::Gpx if document.is_planar() => {
                Some("GPX needs latitude and longitude, and this scenario is on a plain grid.")
            }
            Form::Pdf
                if self.subject == Subject::Plan
                    && !self.options.parts.iter().any(|&it| is_offered(view, it)) =>
            {
                Some("Tick at least one part.")
            }
            _ => None,
        }
    }

    fn show_options(&mut self, ui: &mut Ui, view: &View) {
        if matches!(self.form, Form::Pdf | Form::Xlsx) {
            let papers = [(Paper::A4, "A4"), (Paper::Letter, "Letter")];
            form::row(ui, "Paper", "", |ui| segments(ui, &mut self.options.paper, &papers));
        }
        match self.subject {
            Subject::Comparison => return,
            Subject::Restoration => return self.choose_times(ui, view),
            Subject::Plan => {}
        }
        match self.form {
            Form::Pdf => form::row(ui, "Parts", "", |ui| self.choose_parts(ui, view)),
            Form::Csv => {
                form::row(ui, "Table", "", |ui| segments(ui, &mut self.options.table, &TABLES));
            }
            _ => {}
        }
        form::row(ui, "For", "Totals always cover the whole plan.", |ui| {
            self.choose_teams(ui, view)
        });
        self.choose_day(ui, view);
        if self.can_be_split() {
            let help = "Adds each team's id to the name and replaces files of those names. \
                        The earlier file of a team that no longer has work is removed.";
            form::row(ui, "", "", |ui| {
                ui.checkbox(&mut self.options.per_team, "One file per team").on_hover_text(help)
            });
        }
    }

    fn choose_times(&mut self, ui: &mut Ui, view: &View) {
        if matches!(self.form, Form::Csv | Form::GeoJson) {
            let tables = [(Table::Restoration, "By section"), (Table::Areas, "By area")];
            form::row(ui, "Rows", "", |ui| segments(ui, &mut self.times, &tables));
        }
        let Spread { repairs, drives } = view.workspace.risk.spread;
        let text = format!(
            "Beside each planned time stands the one that 9 in 10 replays meet, if repairs vary \
             by {:.0}% and drives by {:.0}%. Plan › How sure is this? changes those.",
            100.0 * repairs,
            100.0 * drives
        );
        explain(ui, &text);
    }

    fn choose_parts(&mut self, ui: &mut Ui, view: &View) {
        let parts = &mut self.options.parts;
        let offered: Vec<_> = PARTS.into_iter().filter(|it| is_offered(view, it.0)).collect();
        Grid::new("parts").spacing([20.0, 0.0]).show(ui, |ui| {
            for pair in offered.chunks(2) {
                for &(part, name) in pair {
                    let exists = part != Part::Comparison || !view.document.answers().is_empty();
                    let mut is_ticked = exists && parts.contains(&part);
                    if ui.add_enabled(exists, Checkbox::new(&mut is_ticked, name)).changed() {
                        parts.retain(|other| *other != part);
                        parts.extend(is_ticked.then_some(part));
                    }
                }
                ui.end_row();
            }
        });
    }

    fn choose_day(&mut self, ui: &mut Ui, view: &View) {
        let Some(plan) = view.fresh_plan() else { return };
        self.days.take_if(|(revision, _)| *revision != plan.revision);
        let find = || (plan.revision, days_ahead(&plan.problem, &plan.schedule));
        let days = &self.days.get_or_insert_with(find).1;
        let is_offered =
            days.len() > 1 && (self.form, self.options.table) != (Form::Csv, Table::Days);
        self.options.day.take_if(|day| !is_offered || !days.contains(day));
        if !is_offered {
            return;
        }
        let text =
            |day: Option<usize>| day.map_or("All days".into(), |day| plan.clock.day_text(day));
        let options = [None].into_iter().chain(days.iter().copied().map(Some));
        form::row(ui, "Day", "A night shift belongs to the day on which it begins.", |ui| {
            let options = options.map(|day| (day, text(day)));
            if let Some(day) = form::choice(ui, "Day to export", &text(self.options.day), options) {
                self.options.day = day;
            }
        });
    }

    fn choose_teams(&mut self, ui: &mut Ui, view: &View) {
        let (teams, picked) = (&view.scenario.teams, &mut self.options.teams);

        let selected = teams.iter().filter(|team| view.workspace.selection.contains(&team.item()));
        let selected: Vec<_> = selected.map(|team| team.id.clone()).collect();
        let text = |ids: &[TeamId]| match ids {
            [] => "All teams".to_owned(),
            [id] => teams.iter().filter(|team| team.id == *id).map(Listed::title).take(1).collect(),
            ids if ids == selected => format!("The {} selected", count_text(ids.len(), "team")),
            ids => format!("{}: {}", count_text(ids.len(), "team"), list_text(ids)),
        };
        let groups = [Vec::new()].into_iter().chain((selected.len() > 1).then(|| selected.clone()));
        let groups = groups.map(|ids| (text(&ids), ids));
        let singles = teams.iter().map(|team| (team.title().to_owned(), vec![team.id.clone()]));
        let options = groups.chain(singles).map(|(text, ids)| (ids, text));
        if let Some(ids) = form::choice(ui, "Teams to export", &text(picked), options) {
            *picked = ids;
        }
    }
}
