//! A GIS layer of lines, which the planner's settings make a network.

mod joining;
mod layers;
mod lines;

use super::source::{Sources, quoted, unreadable};
use crate::files::import::Shape;
use crate::model::{Diagnostic, Element, GisSettings, Graph, Network, Position, list_text};
use crate::network::{LineIndex, REACH_KM, km_between, line_named};

const LARGEST_TOLERANCE_M: f64 = 1000.0;

pub fn read(network: &Network, sources: &mut Sources) -> Result<Graph, Diagnostic> {
    let (settings, place) = (&network.gis, network.file.display());
    let metres = settings.tolerance_m.unwrap_or(GisSettings::TOLERANCE_M);
    let too_wide = || {
        let remedy = format!(
            "Set network.gis.tolerance_m from 0 to {LARGEST_TOLERANCE_M}, and below the length of most lines."
        );
        unreadable(&place, format!("A tolerance of {metres:?} m cannot be used"), &remedy)
    };
    if !(0.0..=LARGEST_TOLERANCE_M).contains(&metres) {
        return Err(too_wide());
    }
    let mut graph = lines::read(network, sources)?;
    joining::join(&mut graph, metres / 1000.0).ok_or_else(too_wide)?;
    for line in 0..graph.lines.len() {
        graph.add_name(&graph.lines[line].name.clone(), Element::Line(line));
    }
    graph.name_buses(&["bus"]);
    let index = LineIndex::new(&graph);
    mark_sources(&mut graph, network, sources)?;
    add_customer_points(&mut graph, &index, network, sources)?;
    warn_of_joints(&graph, &index, metres / 1000.0, network, sources);
    Ok(graph)
}

fn mark_sources(
    graph: &mut Graph,
    network: &Network,
    sources: &mut Sources,
) -> Result<(), Diagnostic> {
    let (settings, place) = (&network.gis, network.file.display());
    for name in &settings.source_lines {
        let problem = format!("The source {} is no line of it", quoted(name));
        let line =
            line_named(graph, name).map_err(|remedy| unreadable(&place, problem, &remedy))?;
        graph.buses[graph.lines[line].ends[0]].is_source = true;
    }
    for (&at, number) in settings.sources.iter().zip(1..) {
        let buses = graph.buses.iter().enumerate().filter(|_| graph.is_on_map_of(at));
        let distances = buses.filter_map(|(bus, it)| Some((km_between(at, it.at?), bus)));
        let nearest = distances.filter(|it| it.0.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0));
        let (km, bus) = nearest.ok_or_else(|| {
            let remedy = format!(
                "Give it as {}.",
                if at.is_planar() { "lat and lon" } else { "x and y in km" }
            );
            unreadable(&place, format!("Source {number} is not on its map"), &remedy)
        })?;
        graph.buses[bus].is_source = true;
        if km > REACH_KM {
            let problem = format!(
                "Source {number} is {km:.1} km from the nearest end of a line, {}",
                graph.buses[bus].name
            );
            sources.warn(&place, problem, "Move it to where the supply enters.");
        }
    }
    if settings.sources.is_empty() && settings.source_lines.is_empty() {
        let remedy = "Say where the supply enters, with network.gis.sources or source_lines.";
        sources.warn(place, "It has no source, so nobody is supplied", remedy);
    }
    Ok(())
}

fn add_customer_points(
    graph: &mut Graph,
    index: &LineIndex,
    network: &Network,
    sources: &mut Sources,
) -> Result<(), Diagnostic> {
    let Some(file) = &network.gis.customer_points else { return Ok(()) };
    let layers = layers::read(file, network, |shape| matches!(shape, Shape::Point(_)), sources)?;
    if layers.is_empty() {
        return Err(unreadable(file.display(), "It has no points", "Choose a layer of points."));
    }
    let columns =
        layers::columns(&layers, "customers_column", network.gis.customers_column.as_ref())?;
    let mut astray = Vec::new();
    for (layer, column) in layers.iter().zip(columns) {
        layer.warn_of_unknown_counts(column, sources);
        for (row, shape) in
            layer.table.rows.iter().filter_map(|row| Some((row, row.shape.as_ref()?)))
        {
            let customers = layer.customers(row, column)?.unwrap_or(1.0);
            match index.snap(layer.position(row, shape.point_on())?) {
                Some(snap) => add_customers(graph, snap.line, snap.at, customers),
                None => astray.push(row.number),
            }
        }
    }
    if !astray.is_empty() {
        let problem = format!(
            "No line is within 100 m of row {}, whose customers are left out",
            list_text(astray)
        );
        sources.warn(file.display(), problem, "Add their lines, or check the coordinate system.");
    }
    Ok(())
}

/// Those at an end of the line, or on an open one, belong to the nearer bus.
fn add_customers(graph: &mut Graph, line: usize, at: Position, customers: f64) {
    const AT_END_KM: f64 = 0.001;
    let line = &mut graph.lines[line];
    let km = [line.path[0], line.path[line.path.len() - 1]].map(|end| km_between(at, end));
    let nearer = usize::from(km[1] < km[0]);
    match line.is_open || km[nearer] <= AT_END_KM {
        true => graph.buses[line.ends[nearer]].customers += customers,
        false => line.customers += customers,
    }
}

/// Names the places that a reader of the map would take for joined, or for parted.
fn warn_of_joints(
    graph: &Graph,
    index: &LineIndex,
    tolerance_km: f64,
    network: &Network,
    sources: &mut Sources,
) {
    let mut degrees = vec![0; graph.buses.len()];
    graph.lines.iter().flat_map(|line| line.ends).for_each(|bus| degrees[bus] += 1);
    let is_on_another = |bus: usize| {
        let Some(at) = graph.buses[bus].at else { return false };
        let is_here = |&end: &usize| {
            end == bus || graph.buses[end].at.is_some_and(|end| km_between(end, at) <= tolerance_km)
        };
        index.lines_within(at, tolerance_km).any(|line| !graph.lines[line].ends.iter().any(is_here))
    };
    let loose = (0..graph.buses.len()).filter(|&bus| degrees[bus] == 1 && is_on_another(bus));
    let loose = list_text(loose.map(|bus| &graph.buses[bus].name));
    if !loose.is_empty() {
        let problem =
            format!("Only ends are joined, and these lie on the middle of another line: {loose}");
        sources.warn(network.file.display(), problem, "If they are joined, split that line there.");
    }
    let points = graph.lines.iter().filter(|line| line.is_open && line.ends[0] == line.ends[1]);
    let points = list_text(points.map(|line| &line.name));
    if !points.is_empty() {
        let problem =
            format!("These are open, but part nothing because they end where they start: {points}");
        sources.warn(network.file.display(), problem, "Draw each between the lines that it parts.");
    }
}
