//! Why a road file gave no roads.

use std::io::{self, ErrorKind};
use std::path::Path;

use super::Cancelled;
use crate::model::{Diagnostic, DiagnosticKind};

/// Tells a planner how to get the roads of their own region.
const WHERE_TO_GET_ROADS: &str = "Extracts of most countries and states are free at \
    download.geofabrik.de, and extract.bbbike.org cuts out any area. Choose the .osm.pbf format.";

#[derive(Clone, Debug, PartialEq)]
pub enum LoadError {
    Cancelled,
    Missing,
    /// Holds what follows "The road file X", without a full stop.
    Unreadable(String),
    /// Holds where or how it breaks off.
    Damaged(String),
    /// Holds what follows "The road file X", without a full stop.
    Unfit(String),
}

impl LoadError {
    pub fn diagnostic(&self, file: &Path) -> Diagnostic {
        let (problem, remedy) = match self {
            Self::Cancelled => ("was not read to its end".into(), "Load it again.".into()),
            Self::Missing => ("is not there".into(), "Point to where it is now.".into()),
            Self::Unreadable(cause) => (cause.clone(), "Choose another file.".into()),
            Self::Damaged(how) => {
                (format!("is cut short or damaged ({how})"), "Download or copy it again.".into())
            }
            Self::Unfit(cause) => {
                let endings = "Choose an OpenStreetMap file: .osm.pbf, .osm or .osm.gz.";
                (cause.clone(), format!("{endings} {WHERE_TO_GET_ROADS}"))
            }
        };
        let kind = match self {
            Self::Missing => DiagnosticKind::RoadFileMissing,
            _ => DiagnosticKind::RoadFileUnreadable,
        };
        Diagnostic::new(format!("The road file {} {problem}.", file.display()), remedy)
            .of_kind(kind)
    }
}

impl From<Cancelled> for LoadError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::Missing,
            ErrorKind::PermissionDenied => Self::Unreadable("may not be read by you".into()),
            ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                Self::Damaged(error.to_string())
            }
            _ => Self::Unreadable(format!("could not be read: {error}")),
        }
    }
}
