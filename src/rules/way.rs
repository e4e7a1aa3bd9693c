//! Rules 2 and 3 on the clock: a team sets off the moment that it is free, by the fastest way.

use super::{Calendar, Time, later};
use crate::travel::{Blockages, Passage, TravelTimes, WayFinder};

/// One team's drive between two places.
#[derive(Clone, Copy)]
pub struct Way<'a> {
    pub ways: (&'a TravelTimes, Option<&'a Blockages>),
    pub calendar: &'a Calendar,
    /// The one in whose working minutes `ways` has the blockages that were opened in the past.
    pub common: &'a Calendar,
    pub from: usize,
    pub to: usize,
    pub depart: Time,
    /// A factor on the driving time: 1, except in a replay.
    pub pace: f64,
}

impl Way<'_> {
    /// `opens` gives the finish of a blocking spot.
    #[inline]
    pub fn arrival(&self, finder: &mut WayFinder, opens: impl Fn(usize) -> Time) -> Time {
        let depart = self.calendar.worked(self.depart);
        let scaled = |minute: f64, factor: f64| {
            if self.pace == 1.0 { minute } else { depart + (minute - depart) * factor }
        };
        // To a slow team, blockages seem to open sooner.
        let opens = |spot| scaled(self.calendar.worked(opens(spot)), 1.0 / self.pace);
        let opened = |worked| match self.calendar == self.common {
            true => worked,
            false => self.calendar.worked(self.common.end(worked)),
        };
        let arrive = finder.arrival_in(self.ways, (self.from, self.to), depart, (opens, opened));
        later(self.calendar.end(scaled(arrive, self.pace)), self.depart)
    }

    /// The blocking spots on the way of the last [`Self::arrival`], in order and on the clock.
    pub fn passages(&self, finder: &WayFinder) -> Vec<Passage> {
        let clock = |worked| later(self.calendar.end(worked), self.depart).0;
        let on_the_clock = |Passage { spot, reached, passed }| Passage {
            spot,
            reached: clock(reached),
            passed: clock(passed),
        };
        let mut passages: Vec<_> = finder.passages_backwards().map(on_the_clock).collect();
        passages.reverse();
        passages
    }
}
