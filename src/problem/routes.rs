//! A team's route by number, without times and with them. Times are minutes on the clock.

use crate::model::Minutes;
use crate::rules::{Absence, Calendar};
use crate::travel::Passage;

/// What decides a team's times: its depot and its order of spots.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub depot: usize,
    pub spots: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TimedRoute {
    /// Means nothing for an unused team.
    pub depot: usize,
    pub visits: Vec<TimedVisit>,
    /// It takes no time if others finish the last repair while the team is at its depot.
    pub home: Option<Leg>,
    /// Only re-plans have any.
    pub trips: Vec<Trip>,
}

/// A drive that led to no finished repair: back to the depot between two visits, or to a spot
/// that the team then gave up.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    /// How many of the team's visits come before it.
    pub after_visits: usize,
    pub place: usize,
    pub leg: Leg,
    pub start: Minutes,
    /// When the team is free again.
    pub finish: Minutes,
    pub work: Minutes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TimedVisit {
    pub spot: usize,
    /// The drive to the depot before it, if the shift had no more time for it.
    pub home_first: Option<Leg>,
    /// The first drive there.
    pub leg: Leg,
    pub start: Minutes,
    pub finish: Minutes,
    /// Why the team spends working minutes between arriving and starting.
    pub wait: Option<Wait>,
    /// Each time that the team leaves the repair for its depot.
    pub rests: Vec<Rest>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rest {
    pub home: Leg,
    /// `None` if others finish the repair before its next shift. It may still come too late.
    pub back: Option<Leg>,
}

impl TimedVisit {
    /// One that nothing interrupts, and whose waiting is not explained yet.
    pub fn new(spot: usize, leg: Leg, start: Minutes, finish: Minutes) -> Self {
        Self { spot, home_first: None, leg, start, finish, wait: None, rests: Vec::new() }
    }

    /// From when to when the team is at the repair, once for each time that it comes. A span may
    /// be empty, and holds the breaks of a team that pauses where it is.
    pub fn attendance(&self) -> impl Iterator<Item = (Minutes, Minutes)> {
        let returns = self.rests.iter().filter_map(|rest| Some(rest.back.as_ref()?.arrive));
        let ends = self.rests.iter().map(|rest| rest.home.depart).chain([self.finish]);
        [self.start].into_iter().chain(returns).zip(ends).map(|(from, to)| (from, to.max(from)))
    }

    /// Its minutes of work between two times, given the `calendar` of its team.
    pub fn worked(&self, calendar: &Calendar, since: Minutes, until: Minutes) -> Minutes {
        self.attendance().map(|(from, to)| calendar.span(from.max(since), to.min(until))).sum()
    }

    /// When the team can go on: at the finish, or at the end of the drive that it is on then.
    pub fn free(&self) -> Minutes {
        let last_drive = self.rests.last().map(|rest| rest.back.as_ref().unwrap_or(&rest.home));
        last_drive.map_or(self.finish, |leg| leg.arrive.max(self.finish))
    }
}

impl From<Absence> for Rest {
    fn from(Absence { leave, home, back }: Absence) -> Self {
        Self {
            home: Leg::new(leave.0, home.0),
            back: back.map(|(again, back)| Leg::new(again.0, back.0)),
        }
    }
}

impl Leg {
    pub fn new(depart: Minutes, arrive: Minutes) -> Self {
        Self { depart, arrive, via: Vec::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Leg {
    pub depart: Minutes,
    pub arrive: Minutes,
    /// The blocking spots that it drives through, in order.
    pub via: Vec<Passage>,
}

/// The last thing to allow a start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    NotBefore,
    /// For this spot, by an arrow of either kind.
    Arrow(usize),
    /// For this spot, the last of the team's own area.
    OwnArea(usize),
    /// No rule's doing: it is how things went before now.
    AsItWent,
}
