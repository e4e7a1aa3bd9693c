//! A team's route by number, without times and with them. Times are minutes on the clock.

use crate::model::Minutes;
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
    /// The drive there.
    pub leg: Leg,
    pub start: Minutes,
    pub finish: Minutes,
    /// Why the team spends working minutes between arriving and starting.
    pub wait: Option<Wait>,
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
