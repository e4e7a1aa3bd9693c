//! Driving on an OpenStreetMap extract, and what the disaster has done to its roads.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Position;
use super::scenario::{is_default, is_one, one};

/// As a `file`, this names the roads of Gothenburg that are built into the program.
pub const GOTHENBURG: &str = "builtin:gothenburg";

const MAX_GAP_KM: f64 = 0.5;
const OFF_ROAD_KMH: f64 = 15.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the road settings")]
pub struct Roads {
    /// Saved relative to the scenario file, and absolute once that is read.
    pub file: PathBuf,
    /// Every drive takes this many times as long as on an ordinary day.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub slowdown: f64,
    /// A place that is farther than this from an open road is an error, unless it is `off_road`.
    #[serde(default = "max_gap_km", skip_serializing_if = "is_max_gap_km")]
    pub max_gap_km: f64,
    /// The speed on the straight line to an `off_road` place.
    #[serde(default = "off_road_kmh", skip_serializing_if = "is_off_road_kmh")]
    pub off_road_kmh: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub closures: Vec<Closure>,
}

impl Roads {
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            slowdown: 1.0,
            max_gap_km: MAX_GAP_KM,
            off_road_kmh: OFF_ROAD_KMH,
            closures: Vec::new(),
        }
    }

    /// Whether `file` names roads inside the program, and so no place on a disk.
    pub fn is_built_in(file: &Path) -> bool {
        file.to_str().is_some_and(|name| name.starts_with("builtin:"))
    }
}

/// Roads that are closed or slow for the whole plan. It has either `at` or `zone`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a closure")]
pub struct Closure {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// It hits the road nearest to this point, from junction to junction.
    #[serde(skip_serializing_if = "is_default")]
    pub at: Option<Position>,
    /// It hits every road as far as that runs inside this outline.
    #[serde(skip_serializing_if = "is_default")]
    pub zone: Vec<Position>,
    /// Driving there takes this many times as long. With none, the road is closed.
    #[serde(skip_serializing_if = "is_default")]
    pub slowdown: Option<f64>,
}

impl Closure {
    /// "Closure 2 (River bank)", for the closure with index 1.
    pub fn title(&self, index: usize) -> String {
        match self.name.as_str() {
            "" => format!("Closure {}", index + 1),
            name => format!("Closure {} ({name})", index + 1),
        }
    }
}

fn max_gap_km() -> f64 {
    MAX_GAP_KM
}

fn is_max_gap_km(value: &f64) -> bool {
    *value == MAX_GAP_KM
}

fn off_road_kmh() -> f64 {
    OFF_ROAD_KMH
}

fn is_off_road_kmh(value: &f64) -> bool {
    *value == OFF_ROAD_KMH
}
