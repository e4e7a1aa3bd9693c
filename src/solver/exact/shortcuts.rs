//! The least time between two places for a team that may stop at spots on the way.
//! Without the triangle inequality, that can be less than the drive.

use super::least;
use crate::model::Minutes;
use crate::problem::Problem;

pub struct Shortcuts<'a> {
    problem: &'a Problem,
    /// For each place, the time to each spot.
    out: Vec<Minutes>,
    /// For each place, the time from each spot.
    back: Vec<Minutes>,
    stays: Vec<Minutes>,
}

impl<'a> Shortcuts<'a> {
    /// `stays` holds the least that a stop at each spot takes.
    pub fn new(problem: &'a Problem, stays: Vec<Minutes>) -> Self {
        let spots = problem.spots.len();
        let shortest = |drive: &dyn Fn(usize, usize) -> Minutes| {
            let cells = 0..problem.travel.places() * spots;
            let mut table: Vec<_> = cells.map(|cell| drive(cell / spots, cell % spots)).collect();
            for via in 0..spots {
                for cell in 0..table.len() {
                    let (row, spot) = (cell - cell % spots, cell % spots);
                    let through = table[row + via] + stays[via] + table[via * spots + spot];
                    table[cell] = table[cell].min(through);
                }
            }
            table
        };
        let out = shortest(&|place, spot| problem.least_travel(place, spot));
        let back = shortest(&|place, spot| problem.least_travel(spot, place));
        Self { problem, out, back, stays }
    }

    #[inline(always)]
    pub fn between(&self, from: usize, to: usize) -> Minutes {
        let spots = self.stays.len();
        if to < spots {
            return self.out[from * spots + to];
        }
        if from < spots {
            return self.back[to * spots + from];
        }
        self.between_depots(from, to)
    }

    fn between_depots(&self, from: usize, to: usize) -> Minutes {
        let spots = self.stays.len();
        let through = |via| self.between(from, via) + self.stays[via] + self.between(via, to);
        least((0..spots).map(through)).min(self.problem.least_travel(from, to))
    }
}
