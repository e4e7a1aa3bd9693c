//! The lines of the layers, with their names, their customers, and whether they are open.

use std::collections::HashSet;

use super::layers::{self, Layer};
use crate::files::import::{Field, Kind, Row, Shape, guess_as, yes_or_no};
use crate::files::network::source::{Sources, quoted, unreadable};
use crate::model::{Diagnostic, GisSettings, Graph, Line, Network, list_text};

/// A graph without buses. Each line has a path of two points or more.
pub fn read(network: &Network, sources: &mut Sources) -> Result<Graph, Diagnostic> {
    let (layers, settings) = (chosen_layers(network, sources)?, &network.gis);
    let on_lines =
        settings.customers_column.as_ref().filter(|_| settings.customer_points.is_none());
    let names = layers::columns(&layers, "name_column", settings.name_column.as_ref())?;
    let states = layers::columns(&layers, "open_column", settings.open_column.as_ref())?;
    let counts = layers::columns(&layers, "customers_column", on_lines)?;
    let (mut graph, mut taken, mut renamed) = (Graph::default(), HashSet::new(), Vec::new());
    for (number, layer) in layers.iter().enumerate() {
        let name_column = names[number].or_else(|| guess_name_column(layer));
        layer.warn_of_unknown_counts(counts[number], sources);
        for row in &layer.table.rows {
            let Some(Shape::Lines(paths)) = &row.shape else { continue };
            let given =
                name_column.map(|column| &row.cell(column).text).filter(|it| !it.is_empty());
            let mut name = given.cloned().unwrap_or_else(|| format!("row{}", row.number));
            while !taken.insert(name.to_lowercase()) {
                name = format!("{name}#{}", row.number);
                renamed.push(name.clone());
            }
            let is_open =
                states[number].map_or(Ok(false), |it| is_open(layer, row, it, settings))?;
            let customers = layer.customers(row, counts[number])?.unwrap_or(0.0);
            for (part, path) in paths.iter().enumerate() {
                let path = path.iter().map(|&point| layer.position(row, point));
                let mut path = path.collect::<Result<Vec<_>, _>>()?;
                path.extend(path.first().copied().filter(|_| path.len() == 1));
                let (name, customers) = (name.clone(), if part == 0 { customers } else { 0.0 });
                graph.lines.push(Line { name, is_open, customers, path, ..Line::default() });
            }
        }
        graph.unit = Some(layer.placement.unit);
        graph.unit_is_guess |= layer.placement.is_guess;
    }
    let place = network.file.display();
    if graph.lines.iter().filter(|line| line.is_open).count() * 2 > graph.lines.len() {
        let remedy =
            "If \"open\" means that water flows, set network.gis.open_values to \"closed\".";
        sources.warn(&place, "Most of its lines are open, so that nothing passes them", remedy);
    }
    if !renamed.is_empty() {
        let problem =
            format!("Some lines share a name, and have their row added: {}", list_text(renamed));
        sources.warn(&place, problem, "Set network.gis.name_column to a column of ids.");
    }
    if settings.customers_column.is_none() && settings.customer_points.is_none() {
        let remedy = format!(
            "Give network.gis.customer_points, or set customers_column to one of {}.",
            layers::headers(&layers)
        );
        sources.warn(&place, "Its lines have no customers", &remedy);
    }
    if let Some(header) =
        layers.iter().find_map(column_of_states).filter(|_| settings.open_column.is_none())
    {
        let problem = format!(
            "Every line counts as closed, though column {} may say otherwise",
            quoted(header)
        );
        sources.warn(&place, problem, "If it does, set network.gis.open_column to it.");
    }
    Ok(graph)
}

/// Every layer of lines, unless the planner has named one.
fn chosen_layers<'a>(
    network: &'a Network,
    sources: &mut Sources,
) -> Result<Vec<Layer<'a>>, Diagnostic> {
    let is_line = |shape: &Shape| matches!(shape, Shape::Lines(_));
    let (mut layers, place) =
        (layers::read(&network.file, network, is_line, sources)?, network.file.display());
    let Some(unit) = layers.first().map(|layer| layer.placement.unit) else {
        let remedy = "Choose a layer of lines, an OpenDSS model (.dss) or an EPANET model (.inp).";
        return Err(unreadable(place, "It has no lines", remedy));
    };
    let remedy = format!(
        "Set network.gis.layer to one of {}.",
        list_text(layers.iter().map(|it| quoted(&it.table.name)))
    );
    if let Some(name) = &network.gis.layer {
        layers.retain(|layer| layer.table.name.to_lowercase() == name.to_lowercase());
        if layers.is_empty() {
            return Err(unreadable(
                place,
                format!("It has no layer of lines {}", quoted(name)),
                &remedy,
            ));
        }
    } else if layers.iter().any(|layer| layer.placement.unit != unit) {
        return Err(unreadable(place, "Its layers are not on one map", &remedy));
    }
    Ok(layers)
}

fn guess_name_column(layer: &Layer) -> Option<usize> {
    let columns = guess_as(&layer.table, Kind::Areas).columns;
    layer.table.column(columns.get(&Field::Id).or(columns.get(&Field::Name))?)
}

fn column_of_states<'a>(layer: &'a Layer) -> Option<&'a String> {
    let says_so = |&(column, header): &(usize, &String)| {
        let is_state =
            |text: &str| ["open", "closed"].iter().any(|it| it.eq_ignore_ascii_case(text));
        header.to_lowercase().contains("open")
            || layer.table.values(column).any(|it| is_state(&it.text))
    };
    layer.table.headers.iter().enumerate().find(says_so).map(|it| it.1)
}

/// In the electrical sense: nothing passes.
fn is_open(
    layer: &Layer,
    row: &Row,
    column: usize,
    settings: &GisSettings,
) -> Result<bool, Diagnostic> {
    let cell = row.cell(column);
    let text = cell.text.to_lowercase();
    if !settings.open_values.is_empty() {
        return Ok(settings.open_values.iter().any(|value| value.to_lowercase() == text));
    }
    let known = match text.trim_start_matches("normally ") {
        "open" => Some(true),
        "closed" | "close" => Some(false),
        _ if cell.is_blank() => Some(false),
        other => yes_or_no(other),
    };
    let remedy = "List the values that let nothing pass in network.gis.open_values.";
    known.ok_or_else(|| {
        layer.wrong(row, format!("{} says neither open nor closed", quoted(&cell.text)), remedy)
    })
}
