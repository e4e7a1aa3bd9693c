//! Edits to a table of driving times.

use std::sync::Arc;

use super::Edit;
use crate::model::{Diagnostic, Matrix, Minutes, Scenario, Travel};
use crate::workspace::roads::watched;
use crate::workspace::{TaskKind, Workspace};

/// Beyond this a table is too large to keep in a scenario file and to copy for undo.
const MOST_PLACES_IN_TABLE: usize = 1500;

pub(super) fn matrix_places(scenario: &Scenario) -> &[String] {
    if let Travel::Matrix(matrix) = &scenario.travel { &matrix.places } else { &[] }
}

/// `None` means no direct way. A place that the table lacks gets a row and a column.
pub fn set_driving_time(from: String, to: String, minutes: Option<Minutes>) -> Edit {
    Edit::new("Change driving time", move |scenario| {
        if let Travel::Matrix(matrix) = &mut scenario.travel {
            let matrix = Arc::make_mut(matrix);
            let (row, column) = (listed(matrix, from), listed(matrix, to));
            let size = matrix.places.len();
            matrix.minutes.resize(size, Vec::new());
            matrix.minutes.iter_mut().for_each(|row| row.resize(size, None));
            matrix.minutes[row][column] = minutes;
        }
    })
}

fn listed(matrix: &mut Matrix, id: String) -> usize {
    matrix.places.iter().position(|place| *place == id).unwrap_or_else(|| {
        matrix.places.push(id);
        matrix.places.len() - 1
    })
}

impl Workspace {
    /// Turns the present driving times into a table that can be edited.
    pub fn freeze_travel(&mut self) {
        let (scenario, revision) = (self.document.scenario().clone(), self.document.revision());
        if scenario.places().count() > MOST_PLACES_IN_TABLE {
            let problem = format!("A table holds at most {MOST_PLACES_IN_TABLE} places here.");
            return self.fail(Diagnostic::new(problem, "Use `relight matrix` for a larger one."));
        }
        let router = self.roads.router.clone();
        self.tasks.start(TaskKind::FreezeTravel, "Making the table", move |reporter| {
            let times = watched(reporter, |watch| router.times(&scenario, watch)).map_err(
                |diagnostics| Diagnostic::new("Could not make the table.", diagnostics.to_string()),
            )?;
            let travel = Travel::Matrix(Arc::new(times.freeze(&scenario)));
            reporter.send(move |workspace| {
                if workspace.document.revision() == revision {
                    workspace.apply(Edit::new("Use a table", |scenario| scenario.travel = travel));
                }
            });
            Ok(())
        });
    }
}
