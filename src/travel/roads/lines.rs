//! The line that is really driven between two places.

use std::sync::PoisonError;

use super::dijkstra::{Dijkstra, LaneSegment};
use super::geometry::km_between;
use super::graph::END;
use super::progress::{cores, map_on_threads};
use super::{Point, RoadTimes};
use crate::travel::Drive;

impl RoadTimes {
    /// For each pair of places; `None` where there is no way.
    pub fn drives(&self, pairs: &[(usize, usize)]) -> Vec<Option<Drive>> {
        let mut lines = self.latest_lines.lock().unwrap_or_else(PoisonError::into_inner);
        let new: Vec<_> = pairs.iter().copied().filter(|pair| !lines.contains_key(pair)).collect();
        if !new.is_empty() {
            let scratch = || Dijkstra::new(self.weighted());
            // If there are earlier lines, a window is showing them, so one core is left to it.
            let threads = if lines.is_empty() { cores() } else { cores() - 1 };
            let found = map_on_threads(threads, &new, scratch, |search, _, &(from, to)| {
                self.drive(search, from, to)
            });
            lines.extend(new.into_iter().zip(found));
        }
        let drives: Vec<_> = pairs.iter().map(|pair| lines[pair].clone()).collect();
        *lines = pairs.iter().copied().zip(drives.iter().cloned()).collect();
        drives
    }

    fn drive(&self, search: &mut Dijkstra, from: usize, to: usize) -> Option<Drive> {
        let (a, b) = (self.snapped(from)?, self.snapped(to)?);
        let (by_road, across) = (self.by_road(from, to), self.cross_country(from, to));
        let mut drive = Drive::starting_at(a.at.position());
        if across < by_road {
            drive.go(b.at.position(), across, km_between(a.at, b.at));
            return Some(drive);
        }
        by_road.is_finite().then_some(())?;
        let go_straight = |drive: &mut Drive, to: Point, km: f64| {
            drive.go(to.position(), self.off_road(km), km);
        };
        go_straight(&mut drive, a.on_road, self.gap_km(a));
        for piece in search.way(&a.anchors, &b.anchors)? {
            self.follow(&mut drive, piece);
        }
        go_straight(&mut drive, b.at, self.gap_km(b));
        drive.fit_to(by_road);
        Some(drive)
    }

    fn follow(
        &self,
        drive: &mut Drive,
        LaneSegment { lane, marks: [from, to], turn }: LaneSegment,
    ) {
        drive.wait(self.on_road(turn.into()));
        if from.abs_diff(to) <= 1 {
            return;
        }
        let (graph, edge) = (&self.network.graph, lane / 2);
        let millis_per_mark = f64::from(graph.millis(lane)) / f64::from(END);
        for pair in graph.part(edge, from, to).windows(2) {
            let ((start, a), (end, b)) = (pair[0], pair[1]);
            let marks =
                self.placement.conditions.slowed_length(edge, start.min(end), start.max(end));
            drive.go(b.position(), self.on_road(marks * millis_per_mark), a.metres_to(b) / 1000.0);
        }
    }
}
