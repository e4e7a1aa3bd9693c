//! The choices that an export offers.

use std::path::Path;

use crate::evaluate::Spread;
use crate::files::ending;
use crate::model::TeamId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub paper: Paper,
    /// The parts of a PDF. With none: all of them, or only the team sheets if teams or a day are
    /// picked.
    /// The restoration times are among all only if the scenario has feeds.
    pub parts: Vec<Part>,
    /// What a CSV holds. A table of restoration times is also added to a workbook, and is then the
    /// only layer of a GeoJSON.
    pub table: Table,
    /// With none, all teams.
    pub teams: Vec<TeamId>,
    /// Only the shifts that begin on this day, counted from 0.
    pub day: Option<usize>,
    /// One file for each team that has work, with the team's id added to the name.
    pub per_team: bool,
    /// Of the replays behind the restoration times that hold nine times in ten.
    pub spread: Spread,
}

impl Options {
    /// Whether a PDF holds only the team sheets, unless its parts are named.
    pub fn is_for_crews(&self) -> bool {
        self.per_team || !self.teams.is_empty() || self.day.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Pdf,
    Csv,
    Xlsx,
    GeoJson,
    Gpx,
}

impl Form {
    pub fn of(path: &Path) -> Option<Self> {
        match ending(path).as_str() {
            "pdf" => Some(Self::Pdf),
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            "geojson" => Some(Self::GeoJson),
            "gpx" => Some(Self::Gpx),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Part {
    /// One page for the commander
    Summary,
    /// The overview map
    Map,
    /// Estimated restoration times: a map, and tables by area and by section
    Restoration,
    /// The Gantt chart
    Timeline,
    /// Every repair with its time, and whatever the summary had to cut short
    Lists,
    /// One assignment sheet per team
    Teams,
    /// The what-if comparisons saved in the scenario
    Comparison,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Table {
    /// One row for each stop of each team
    #[default]
    Visits,
    /// One row per spot; `relight import` reads it back
    Spots,
    /// One row per team
    Teams,
    /// One row for each spell of work: one team at one repair within one shift
    Spells,
    /// One row per day, with its teams, repairs and customers
    Days,
    /// Estimated restoration times of each section, and each spot with customers
    Restoration,
    /// Estimated restoration times of each area
    Areas,
    /// The what-if comparisons saved in the scenario
    Comparison,
}

impl Table {
    pub fn holds_restoration_times(self) -> bool {
        matches!(self, Self::Restoration | Self::Areas)
    }
}
