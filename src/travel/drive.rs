//! A line on the map with the time along it.

use crate::model::{Minutes, Position};

#[derive(Clone, Debug, PartialEq)]
pub struct Drive {
    /// Each point with the working minutes since departure. A wait is the same point twice.
    /// Never empty.
    pub points: Vec<(Position, Minutes)>,
    /// Known on roads only, and else 0.
    pub km: f64,
}

impl Drive {
    pub fn starting_at(at: Position) -> Self {
        Self { points: vec![(at, 0.0)], km: 0.0 }
    }

    fn last(&self) -> (Position, Minutes) {
        self.points[self.points.len() - 1]
    }

    pub fn minutes(&self) -> Minutes {
        self.last().1
    }

    pub fn go(&mut self, to: Position, minutes: Minutes, km: f64) {
        let next = (to, self.minutes() + minutes);
        if next != self.last() {
            self.points.push(next);
        }
        self.km += km;
    }

    pub fn wait(&mut self, minutes: Minutes) {
        self.go(self.last().0, minutes.max(0.0), 0.0);
    }

    pub fn append(&mut self, next: &Self) {
        let start = self.minutes();
        self.points.extend(next.points[1..].iter().map(|&(at, minutes)| (at, start + minutes)));
        self.km += next.km;
    }

    /// Scales the times to this total, from which rounding along the line has moved them.
    pub(super) fn fit_to(&mut self, minutes: Minutes) {
        let total = self.minutes();
        debug_assert!((total - minutes).abs() <= 0.01 + 1e-3 * minutes, "{total} for {minutes}");
        if total > 0.0 {
            self.points.iter_mut().for_each(|(_, time)| *time = *time / total * minutes);
        }
    }

    /// Where the team is this many working minutes after departure.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn position_at(&self, minutes: Minutes) -> Position {
        let next = self.points.partition_point(|&(_, time)| time < minutes);
        let (Some(&(to, end)), 1..) = (self.points.get(next), next) else {
            return self.points[next.saturating_sub(1)].0;
        };
        let (from, start) = self.points[next - 1];
        let share = (minutes - start) / (end - start);
        let [x, y] = [0, 1].map(|axis| from.xy()[axis] + (to.xy()[axis] - from.xy()[axis]) * share);
        if to.is_planar() { Position::Plane { x, y } } else { Position::Globe { lat: y, lon: x } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_team_moves_evenly_and_stands_still_while_it_waits() {
        let at = |x| Position::Plane { x, y: 0.0 };
        let mut drive = Drive::starting_at(at(0.0));
        drive.go(at(4.0), 2.0, 4.0);
        drive.wait(10.0);
        drive.go(at(5.0), 4.0, 1.0);
        let places = [-1.0, 1.0, 7.0, 14.0, 99.0].map(|minutes| drive.position_at(minutes));
        assert_eq!(places, [0.0, 2.0, 4.0, 4.5, 5.0].map(at));
    }
}
