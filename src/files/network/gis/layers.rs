//! The features of a GIS file, with their shapes on the map and their columns.

use std::path::Path;

use crate::files::ending;
use crate::files::import::{self, Row, Shape, Table};
use crate::files::network::built_in;
use crate::files::network::placing::{Evidence, Placement, step};
use crate::files::network::source::{Sources, quoted, refused, unreadable};
use crate::model::{Diagnostic, Network, Position, Unit, list_text};

pub struct Layer<'a> {
    pub file: &'a Path,
    pub table: Table,
    pub placement: Placement,
}

/// The layers that have shapes of the wanted kind, each with only those rows.
pub fn read<'a>(
    file: &'a Path,
    network: &Network,
    is_wanted: fn(&Shape) -> bool,
    sources: &mut Sources,
) -> Result<Vec<Layer<'a>>, Diagnostic> {
    sources.note_file(file);
    if !built_in::exists(file) {
        return Err(unreadable(file.display(), "There is no such file", "Correct the path."));
    }
    let mut layers = Vec::new();
    for mut table in built_in::read_layers(file).map_err(refused)? {
        if table.is_nested {
            continue;
        }
        import::take_shapes_from_cells(&mut table);
        let unplaced = table.rows.iter().filter(|row| row.shape.is_none() || row.error.is_some());
        let unplaced = list_text(unplaced.map(|row| row.number));
        table.rows.retain(|row| row.error.is_none() && row.shape.as_ref().is_some_and(is_wanted));
        if table.rows.is_empty() {
            continue;
        }
        if !unplaced.is_empty() {
            let problem = format!("Row {unplaced} has no shape that can be read, and is left out");
            sources.warn(file.display(), problem, "Correct it in the source.");
        }
        if table.is_partial {
            let problem = "The server sent only a part of this layer";
            sources.warn(file.display(), problem, "Download all of it.");
        }
        let placement = Placement::new(network, &evidence(file, &table), sources)?;
        layers.push(Layer { file, table, placement });
    }
    Ok(layers)
}

fn evidence<'a>(file: &Path, table: &'a Table) -> Evidence<'a> {
    let mut evidence = Evidence { crs: table.crs.as_deref(), ..Evidence::default() };
    // These formats have degrees by their standards.
    let has_degrees = ["geojson", "json", "kml", "kmz", "gpx"].contains(&ending(file).as_str());
    evidence.unit = has_degrees.then_some(Unit::Degrees);
    for shape in table.rows.iter().flat_map(|row| &row.shape) {
        evidence.points.push(shape.point_on());
        if let Shape::Lines(paths) = shape {
            let steps = paths.iter().filter_map(|path| Some(step(*path.first()?, *path.last()?)));
            evidence.steps.extend(steps.map(|step| (step, None)));
        }
    }
    evidence
}

/// The setting's column in each layer. At least one must have it.
pub fn columns(
    layers: &[Layer],
    setting: &str,
    header: Option<&String>,
) -> Result<Vec<Option<usize>>, Diagnostic> {
    let columns: Vec<_> = layers.iter().map(|layer| layer.table.column(header?)).collect();
    match (header, layers.first()) {
        (Some(header), Some(first)) if columns.iter().all(Option::is_none) => {
            let remedy = format!("Set network.gis.{setting} to one of {}.", headers(layers));
            Err(unreadable(
                first.file.display(),
                format!("It has no column {}", quoted(header)),
                &remedy,
            ))
        }
        _ => Ok(columns),
    }
}

pub fn headers(layers: &[Layer]) -> String {
    match list_text(layers.iter().flat_map(|it| &it.table.headers).map(|it| quoted(it))) {
        none if none.is_empty() => "its columns, once it has some".into(),
        headers => headers,
    }
}

impl Layer<'_> {
    /// An empty cell usually means none, but one such as `n/a` means that nobody knows.
    pub fn warn_of_unknown_counts(&self, column: Option<usize>, sources: &mut Sources) {
        let is_unknown = |row: &&Row| {
            column.map(|it| row.cell(it)).is_some_and(|it| it.is_blank() && !it.text.is_empty())
        };
        let rows = list_text(self.table.rows.iter().filter(is_unknown).map(|row| row.number));
        if !rows.is_empty() {
            let problem = format!("The customers of row {rows} are unknown, and count as none");
            sources.warn(self.file.display(), problem, "Fill them in.");
        }
    }

    pub fn wrong(&self, row: &Row, problem: impl std::fmt::Display, remedy: &str) -> Diagnostic {
        unreadable(format!("{}, row {}", self.file.display(), row.number), problem, remedy)
    }

    pub fn position(&self, row: &Row, point: import::Point) -> Result<Position, Diagnostic> {
        let remedy = "Correct it, or give the network's crs or unit.";
        let off_map =
            || self.wrong(row, format!("{:?}, {:?} is off the map", point[0], point[1]), remedy);
        self.placement.position(point).ok_or_else(off_map)
    }

    /// `None` without a column, and 0 for an empty cell.
    pub fn customers(&self, row: &Row, column: Option<usize>) -> Result<Option<f64>, Diagnostic> {
        let Some(cell) = column.map(|column| row.cell(column)) else { return Ok(None) };
        let count = match import::read_number_both_ways(&cell.text) {
            _ if cell.is_blank() => Some(0.0),
            Some([point, _]) if cell.is_number => Some(point),
            // A count is whole, which settles what 1,200 and 1.200 are.
            Some([point, comma]) => Some(if point.fract() == 0.0 { point } else { comma }),
            None => None,
        };
        let problem = || format!("{} is not a number of customers", quoted(&cell.text));
        let count = count.filter(|count| (0.0..=1e7).contains(count));
        count
            .map(Some)
            .ok_or_else(|| self.wrong(row, problem(), "Correct it, or choose another column."))
    }
}
