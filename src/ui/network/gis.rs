//! What a GIS layer of lines does not say by itself.

use egui::{Label, Ui};

use super::{GIS_ENDINGS, confirm};
use crate::model::{GisSettings, Network};
use crate::ui::dialogs::{Answer, FileRequest};
use crate::ui::icons;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Editor, Entry};
use crate::ui::widgets::{icon_button, row_with_end, section, weak};
use crate::workspace::roads::file_name;
use crate::workspace::supply::NetworkDraft;
use crate::workspace::values::{Kind, Value, count_text};

/// It has an answer if the planner is to choose a file first.
pub fn show(
    ui: &mut Ui,
    view: &View,
    network: &mut Network,
    draft: &NetworkDraft,
) -> Option<Answer> {
    section(ui, "The layer");
    let gis = &mut network.gis;
    if draft.layers.len() > 1 {
        pick(ui, ["Layer", "The one that holds the lines."], &mut gis.layer, &draft.layers);
    }
    let columns = &draft.line_columns;
    pick(
        ui,
        ["Line names", "The column by which spots name their line."],
        &mut gis.name_column,
        columns,
    );
    pick(
        ui,
        ["Open lines", "The column that marks open switches and ties."],
        &mut gis.open_column,
        columns,
    );
    if gis.open_column.is_some() {
        let (entry, shown) =
            (Entry::new("Open means", "open, yes, true…"), gis.open_values.join(", "));
        let help = "The values of that column that let nothing pass, with commas between them.";
        if let Some(typed) = form::row(ui, entry.name, help, |ui| entry.show(ui, &shown)) {
            let values = typed.split(',').map(str::trim).filter(|value| !value.is_empty());
            gis.open_values = values.map(String::from).collect();
        }
    }
    let columns = if gis.customer_points.is_some() { &draft.point_columns } else { columns };
    let help = "The column that counts them, along each line or at each point.";
    pick(ui, ["Customers", help], &mut gis.customers_column, columns);
    let wants_points = points(ui, gis);
    let editor = Editor { name: "Ends touch, m", kind: Kind::Number(0.0), blank: None };
    let tolerance = Some(Value::Number(gis.tolerance_m.unwrap_or(GisSettings::TOLERANCE_M)));
    let help = "Ends of lines that are this near to each other are joined.";
    if let Some(Value::Number(metres)) =
        form::row(ui, editor.name, help, |ui| editor.show(ui, view, tolerance))
    {
        gis.tolerance_m = Some(metres);
    }
    sources(ui, gis);
    let mut network = wants_points.then(|| network.clone())?;
    Some(Answer::Then(Box::new(|app, ctx| {
        let request =
            FileRequest::to_read("Open the customers' points", &[("GIS layer", GIS_ENDINGS)]);
        app.choose_file(ctx, request, |app, _, file| {
            (network.gis.customer_points, network.gis.customers_column) = (Some(file), None);
            confirm(app, network);
        });
    })))
}

fn pick(ui: &mut Ui, [name, help]: [&str; 2], chosen: &mut Option<String>, known: &[String]) {
    const NOT_CHOSEN: &str = "Not chosen";
    let options = known.iter().map(|it| (Some(it.clone()), it.as_str()));
    let options = [(None, NOT_CHOSEN)].into_iter().chain(options);
    let shown = chosen.as_deref().unwrap_or(NOT_CHOSEN);
    if let Some(picked) = form::row(ui, name, help, |ui| form::choice(ui, name, shown, options)) {
        *chosen = picked;
    }
}

/// Returns whether the planner wants to choose the file.
fn points(ui: &mut Ui, gis: &mut GisSettings) -> bool {
    form::row(
        ui,
        "Their points",
        "A layer of meters or addresses, in place of a count on each line.",
        |ui| {
            let Some(name) = gis.customer_points.as_deref().map(file_name) else {
                return ui.button("Choose a layer of points…").clicked();
            };
            row_with_end(
                ui,
                |ui| drop(ui.add(Label::new(name).truncate())),
                |ui| {
                    if icon_button(ui, icons::CLOSE, "Use no points").clicked() {
                        (gis.customer_points, gis.customers_column) = (None, None);
                    }
                },
            );
            false
        },
    )
}

fn sources(ui: &mut Ui, gis: &mut GisSettings) {
    form::row(ui, "Sources", "Where supply enters, such as a substation.", |ui| {
        match gis.sources.len() + gis.source_lines.len() {
            0 => drop(ui.label(weak("Click them on the map afterwards"))),
            count => {
                ui.label(count_text(count, "source"));
                if ui.button("Remove them").clicked() {
                    (gis.sources, gis.source_lines) = Default::default();
                }
            }
        }
    });
}
