//! Dialogs that only show or change settings. Each change takes effect at once.

use egui::{Label, ScrollArea, Ui};

use super::{Answer, buttons, log_files, shortcuts, show_failure, what_if};
use crate::model::Diagnostic;
use crate::solver::{Method, refusal};
use crate::ui::commands::Command;
use crate::ui::map::check_tile_address;
use crate::ui::timeline::TimelineCommand;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor, Entry};
use crate::ui::widgets::{command_button, primary_button, section, warning_box, weak};
use crate::workspace::fields;
use crate::workspace::values::{Kind, Value};

/// In seconds.
const LONGEST_RACE: f64 = 3600.0;
const MOST_THREADS: usize = 256;
/// The height of a dialog's title, buttons and margins.
const SURROUNDINGS: f32 = 140.0;

#[derive(Clone, Copy)]
pub enum Form {
    Weights,
    Advanced,
    TileAddress,
    AddedTeams,
    /// The one with this number in the scenario.
    Variant(usize),
    Shortcuts,
    LogFiles,
    About,
}

impl Form {
    pub fn title(self) -> &'static str {
        match self {
            Self::Weights => "Custom weights",
            Self::Advanced => "Advanced",
            Self::TileAddress => "Online map address",
            Self::AddedTeams => "Added teams",
            Self::Variant(_) => "Variant",
            Self::Shortcuts => "Keys and mouse",
            Self::LogFiles => "Log and crash report",
            Self::About => concat!("Relight ", env!("CARGO_PKG_VERSION")),
        }
    }

    pub fn show(self, ui: &mut Ui, view: &View) -> Option<Answer> {
        let height = ui.ctx().content_rect().height() - SURROUNDINGS;
        let scrolled = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        scrolled.show(ui, |ui| match self {
            Self::Weights => weights(ui, view),
            Self::Advanced => advanced(ui, view),
            Self::TileAddress => tile_address(ui, view),
            Self::AddedTeams => what_if::added_teams(ui, view),
            Self::Variant(number) => what_if::variant(ui, view, number),
            Self::Shortcuts => shortcuts::show(ui),
            Self::LogFiles => log_files::show(ui),
            Self::About => about(ui),
        });
        let done = buttons(ui, |ui| ui.add(primary_button(view.palette, "Done")));
        done.clicked().then_some(Answer::Cancel)
    }
}

pub fn explain(ui: &mut Ui, text: &str) {
    ui.add(Label::new(weak(text)).wrap());
    ui.add_space(4.0);
}

fn weights(ui: &mut Ui, view: &View) {
    explain(ui, "The solver makes the sum of these, each times its weight, as small as it can.");
    for field in fields::WEIGHTS {
        form::row(ui, field.name, "", |ui| {
            ui.scope(|ui| {
                ui.set_width(70.0);
                let value = Some((field.get)(view.scenario));
                if let Some(value) = Editor::of(field, field.name).show(ui, view, value) {
                    view.edit(field.set_to(value));
                }
            });
            ui.add(Label::new(weak(field.help).small()).wrap());
        });
    }
    show_failure(ui, view);
}

fn advanced(ui: &mut Ui, view: &View) {
    explain(ui, "How the next search runs. The usual settings suit nearly every scenario.");
    let settings = &view.workspace.search.settings;
    let methods = Method::ALL.iter().map(|&method| (method, method.to_string()));
    let shown = settings.method.to_string();
    if let Some(method) =
        form::row(ui, "Method", "", |ui| form::choice(ui, "Method", &shown, methods))
    {
        view.change(move |workspace| workspace.search.settings.method = method);
    }
    let (_, about) = settings.method.name_and_summary();
    form::row(ui, "", "", |ui| ui.add(Label::new(weak(about).small()).wrap()));
    if let Some(refusal) = method_refusal(ui, view) {
        warning_box(ui, &refusal);
    }
    let mut count = |name, help, count: f64| {
        let editor = Editor { name, kind: Kind::Count, blank: None };
        match form::row(ui, name, help, |ui| editor.show(ui, view, Some(Value::Number(count)))) {
            Some(Value::Number(count)) => Some(count),
            _ => None,
        }
    };
    if let Some(seed) =
        count("Seed", "Another seed makes other random choices.", settings.seed as f64)
    {
        view.change(move |workspace| workspace.search.settings.seed = seed as u64);
    }
    if let Some(threads) = count("Threads", "How many cores search.", settings.threads as f64) {
        let threads = (threads as usize).min(MOST_THREADS);
        view.change(move |workspace| workspace.search.settings.threads = threads);
    }
    race(ui, view);
    section(ui, "Model");
    form::row(ui, "LP file", "The scenario as a mixed-integer program.", |ui| {
        let command = Command::ExportModel;
        command_button(ui, view, egui::Button::new(command.name()), command)
    });
    show_failure(ui, view);
}

/// It is kept from frame to frame, because finding it looks at every pair of places.
fn method_refusal(ui: &Ui, view: &View) -> Option<String> {
    let (workspace, method) = (view.workspace, view.workspace.search.settings.method);
    let problem = workspace.checked_problem()?;
    let id = egui::Id::unique(("refusal", workspace.document.revision(), method.to_string()));
    let ahead = problem.past.as_ref().map_or(&**problem, |past| &past.remaining);
    let find = || refusal(method, ahead).map(|diagnostic| diagnostic.to_string());
    ui.ctx().data_mut(|data| data.get_temp_mut_or_insert_with(id, find).clone())
}

fn race(ui: &mut Ui, view: &View) {
    section(ui, "Race");
    explain(
        ui,
        "Each method takes its turn on this scenario, on one core. Your plan stays as it is.",
    );
    let editor = Editor { name: "Seconds each", kind: Kind::Number(0.1), blank: None };
    let seconds = Some(Value::Number(view.workspace.race.seconds));
    if let Some(Value::Number(seconds)) =
        form::row(ui, editor.name, "", |ui| editor.show(ui, view, seconds))
    {
        view.change(move |workspace| workspace.race.seconds = seconds.min(LONGEST_RACE));
    }
    let command = Command::Timeline(TimelineCommand::Race);
    form::row(ui, "", "", |ui| {
        command_button(ui, view, egui::Button::new(command.name()), command)
    });
}

fn tile_address(ui: &mut Ui, view: &View) {
    explain(
        ui,
        "The online map comes from OpenStreetMap, unless you give the address of other picture \
         tiles. Whoever serves them can see which places you look at.",
    );
    let preferences = &view.workspace.preferences;
    let address = Entry::new("Address", "https://tile.openstreetmap.org/{z}/{x}/{y}.png");
    if let Some(typed) =
        form::row(ui, "Address", "", |ui| address.show(ui, &preferences.tile_address))
    {
        match check_tile_address(typed.trim()) {
            Ok(()) => view.change(move |workspace| {
                workspace.notice = None;
                workspace.preferences.change(|own| own.tile_address = typed.trim().to_owned());
            }),
            Err(remedy) => view.fail(Diagnostic::new("That is no tile address.", remedy)),
        }
    }
    let credit = Entry::new("Credit", "© OpenStreetMap contributors");
    let help = "Shown on the map, as the tiles' licence asks.";
    if let Some(typed) =
        form::row(ui, "Credit", help, |ui| credit.show(ui, &preferences.tile_credit))
    {
        view.change(|workspace| workspace.preferences.change(|own| own.tile_credit = typed));
    }
    show_failure(ui, view);
}

fn about(ui: &mut Ui) {
    ui.add(Label::new(concat!(env!("CARGO_PKG_DESCRIPTION"), ". MIT licence.")).wrap());
    section(ui, "Credits");
    explain(
        ui,
        "Country outlines: Natural Earth, public domain.\n\
         City names: GeoNames, CC BY 4.0.\n\
         Streets and online map: © OpenStreetMap contributors, ODbL.\n\
         Inter typeface: the Inter Project Authors, SIL Open Font License.\n\
         Icons: Phosphor Icons, MIT licence.",
    );
}
