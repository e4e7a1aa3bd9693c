//! The supply network that a scenario names, and how it is to be read.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::scenario::is_default;
use super::{Diagnostic, DiagnosticKind, Graph, Position, Unit};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a network")]
pub struct Network {
    /// An OpenDSS model, an EPANET model or a GIS layer of lines. Like the road file, it is saved
    /// relative to the scenario file.
    pub file: PathBuf,
    /// Of the file's coordinates. With neither this nor a coordinate system, it is guessed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: Option<Unit>,
    /// The coordinate system that puts it on the globe, such as `EPSG:3007`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub crs: Option<String>,
    /// Ties that the planner has closed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub close: Vec<String>,
    /// Lines that the planner has opened.
    #[serde(default, skip_serializing_if = "is_default")]
    pub open: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub gis: GisSettings,
    #[serde(skip)]
    pub contents: Contents,
}

/// What a GIS layer of lines does not say by itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "the settings of a GIS layer")]
pub struct GisSettings {
    /// In a file with several layers.
    #[serde(skip_serializing_if = "is_default")]
    pub layer: Option<String>,
    /// The line end nearest to each is a source.
    #[serde(skip_serializing_if = "is_default")]
    pub sources: Vec<Position>,
    /// The first point of each of these lines is a source.
    #[serde(skip_serializing_if = "is_default")]
    pub source_lines: Vec<String>,
    /// Ends this close touch. [`Self::TOLERANCE_M`] if none is given.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance_m: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub name_column: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub open_column: Option<String>,
    /// The values of that column that let nothing pass. With none: open, yes, true and the like.
    #[serde(skip_serializing_if = "is_default")]
    pub open_values: Vec<String>,
    /// Of `customer_points` if there are any, and else of the lines.
    #[serde(skip_serializing_if = "is_default")]
    pub customers_column: Option<String>,
    /// A GIS file of points. It may be the network's own file.
    #[serde(skip_serializing_if = "is_default")]
    pub customer_points: Option<PathBuf>,
}

impl GisSettings {
    pub const TOLERANCE_M: f64 = 1.0;
}

/// What came of reading the file. Copies of a scenario share it; it is neither saved nor compared.
#[derive(Clone, Default)]
pub struct Contents(Option<Arc<Reading>>);

struct Reading {
    settings: Network,
    /// Every file that was opened, includes among them.
    files: Vec<PathBuf>,
    graph: Result<Arc<Graph>, Diagnostic>,
}

impl PartialEq for Contents {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Contents {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.0.is_some() { "read" } else { "unread" })
    }
}

impl Network {
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// Whether the file was read with the present settings, even if in vain.
    pub fn is_read(&self) -> bool {
        self.reading().is_some()
    }

    pub fn graph(&self) -> Result<&Arc<Graph>, Diagnostic> {
        let unread = || {
            let problem = format!("The network {} has not been read.", self.file.display());
            Diagnostic::new(problem, "Save the scenario and open it again.")
                .of_kind(DiagnosticKind::NetworkUnreadable)
        };
        self.reading().ok_or_else(unread)?.graph.as_ref().map_err(Clone::clone)
    }

    /// The files that it names, and those that reading them opened.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let opened = self.reading().into_iter().flat_map(|reading| &reading.files);
        std::iter::once(&self.file).chain(&self.gis.customer_points).chain(opened)
    }

    pub fn set_read(&mut self, graph: Result<Graph, Diagnostic>, files: Vec<PathBuf>) {
        let settings = Self { contents: Contents::default(), ..self.clone() };
        let reading = Reading { settings, files, graph: graph.map(Arc::new) };
        self.contents = Contents(Some(Arc::new(reading)));
    }

    /// Switching needs no new reading.
    fn reading(&self) -> Option<&Reading> {
        self.contents.0.as_deref().filter(|Reading { settings: then, .. }| {
            // A setting may be NaN, which equals nothing.
            (&then.file, then.unit, &then.crs) == (&self.file, self.unit, &self.crs)
                && (then.gis == self.gis || format!("{:?}", then.gis) == format!("{:?}", self.gis))
        })
    }
}
