//! How a scenario states its driving times.

use serde::{Deserialize, Serialize};

use super::{Minutes, Roads};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Travel {
    StraightLine(StraightLine),
    /// Shared, because a matrix is large and scenarios are copied for undo.
    Matrix(std::sync::Arc<Matrix>),
    Roads(Roads),
}

impl Travel {
    /// Makes every drive take `factor` times as long.
    pub fn slow_down(&mut self, factor: f64) {
        match self {
            Self::StraightLine(line) => line.speed_kmh /= factor,
            Self::Matrix(matrix) => {
                let cells = std::sync::Arc::make_mut(matrix).minutes.iter_mut().flatten().flatten();
                cells.for_each(|minutes| *minutes *= factor);
            }
            Self::Roads(roads) => roads.slowdown *= factor,
        }
    }

    pub fn roads(&self) -> Option<&Roads> {
        match self {
            Self::Roads(roads) => Some(roads),
            _ => None,
        }
    }
}

impl Default for Travel {
    fn default() -> Self {
        Self::StraightLine(StraightLine::default())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StraightLine {
    pub speed_kmh: f64,
    /// How much longer the real way is than the straight line.
    pub detour: f64,
}

impl Default for StraightLine {
    fn default() -> Self {
        Self { speed_kmh: 40.0, detour: 1.0 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Matrix {
    /// Ids of depots and spots. Places that the scenario no longer has are ignored.
    pub places: Vec<String>,
    /// Row to column; `None` where there is no direct way.
    pub minutes: Vec<Vec<Option<Minutes>>>,
}
