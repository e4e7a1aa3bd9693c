//! The least time of every drive, laid out for the inner loops. None is infinite.

use crate::model::Minutes;
use crate::problem::{Problem, TeamData};
use crate::travel::TravelTimes;

/// Beyond this, straight lines are worked out each time: a table would only miss the cache.
const MOST_PLACES_IN_TABLE: usize = 800;

pub struct DriveTable<'a> {
    travel: &'a TravelTimes,
    places: usize,
    /// Row to column; empty for many places in straight lines.
    outward: Vec<Minutes>,
    /// Column to row, so that all drives to one place lie together; empty if symmetric.
    inward: Vec<Minutes>,
    /// Stands in for a missing way, so that the search can start from routes that lack one. No
    /// valid plan has a drive this long.
    pub no_way: Minutes,
}

/// The drives between one place and all others.
#[derive(Clone, Copy)]
pub struct Around<'a> {
    travel: &'a TravelTimes,
    place: usize,
    outward: &'a [Minutes],
    inward: &'a [Minutes],
}

impl<'a> DriveTable<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let (travel, no_way) = (&*problem.travel, longer_than_any_plan(problem));
        let places = travel.places();
        let table = |is_needed: bool, minutes: &dyn Fn(usize, usize) -> Minutes| {
            let rows = if is_needed { 0..places } else { 0..0 };
            rows.flat_map(|row| (0..places).map(move |column| minutes(row, column).min(no_way)))
                .collect()
        };
        Self {
            travel,
            places,
            outward: table(!travel.is_metric() || places <= MOST_PLACES_IN_TABLE, &|from, to| {
                problem.least_travel(from, to)
            }),
            inward: table(!travel.is_metric(), &|to, from| problem.least_travel(from, to)),
            no_way,
        }
    }

    #[inline(always)]
    pub fn between(&self, from: usize, to: usize) -> Minutes {
        match self.outward.get(from * self.places + to) {
            Some(&minutes) => minutes,
            None => self.travel.direct(from, to),
        }
    }

    #[inline]
    pub fn around(&self, place: usize) -> Around<'_> {
        let row = place * self.places..(place + 1) * self.places;
        let outward = self.outward.get(row.clone()).unwrap_or_default();
        Around {
            travel: self.travel,
            place,
            outward,
            inward: self.inward.get(row).unwrap_or(outward),
        }
    }
}

impl Around<'_> {
    #[inline(always)]
    pub fn to(&self, other: usize) -> Minutes {
        self.outward.get(other).copied().unwrap_or_else(|| self.travel.direct(self.place, other))
    }

    #[inline(always)]
    pub fn from(&self, other: usize) -> Minutes {
        self.inward.get(other).copied().unwrap_or_else(|| self.travel.direct(self.place, other))
    }
}

fn longer_than_any_plan(problem: &Problem) -> Minutes {
    let places = 0..problem.travel.places();
    // In straight lines, no drive is longer than the two by way of any one place.
    let rows = if problem.travel.is_metric() { 0..1 } else { places.clone() };
    let drives =
        rows.flat_map(|from| places.clone().map(move |to| problem.travel.direct(from, to)));
    let longest_drive = 2.0 * drives.filter(|minutes| minutes.is_finite()).fold(0.0, f64::max);
    let slowest = problem.teams.iter().map(|crew| crew.rate).fold(f64::MAX, f64::min);
    let releases = problem.spots.iter().map(|job| job.not_before_worked);
    let last_release = releases
        .chain(problem.teams.iter().map(|crew| crew.available_from_worked))
        .fold(0.0, f64::max);
    let opened = problem.blockages.as_ref().map_or(0, |blockages| blockages.opened());
    let minutes = 1.0
        + last_release
        + opened as f64 * longest_drive
        + problem.spots.iter().map(|job| job.work / slowest + 2.0 * longest_drive).sum::<f64>();
    // On the clock, each spot may cost a night and each shift a day.
    let longest_shift = |team: &TeamData| team.shifts.longest_shift().min(1440.0);
    match problem.teams.iter().map(longest_shift).reduce(f64::min) {
        Some(shift) if problem.is_on_the_clock() => {
            1440.0 * (4.0 * minutes / shift + 2.0 * problem.spots.len() as f64)
        }
        _ => minutes,
    }
}
