//! A scenario without errors, numbered and in working minutes: what evaluator and solver read.

pub mod holds;
mod journey;
pub mod liveness;
mod orders;
mod past;
pub mod reachability;
mod routes;
mod stability;
mod sunk;

use std::collections::HashMap;
use std::sync::Arc;

pub use journey::{Destination, Stage};
pub use past::{Begun, Past, TeamStatus};
pub use routes::{Leg, Route, TimedRoute, TimedVisit, Trip, Wait};
pub use stability::StabilityPenalty;
pub use sunk::SunkCost;

use crate::model::{AreaBarriers, Arrows, Minutes, Scenario};
use crate::rules::Calendar;
use crate::travel::{Blockages, TravelTimes};

#[derive(Clone, Debug)]
pub struct Problem {
    /// Without the spots that are on hold, and those that can then never start, unless a team has
    /// been to them. With the teams that have a past and were since deleted, as withdrawn.
    pub scenario: Arc<Scenario>,
    pub spots: Vec<SpotData>,
    pub teams: Vec<TeamData>,
    pub arrows: Vec<Arrows>,
    pub barriers: AreaBarriers,
    pub calendar: Calendar,
    pub travel: Arc<TravelTimes>,
    /// With the spots that are left out: what another problem on the same places can start from.
    pub all_travel: Arc<TravelTimes>,
    /// `None` where blocking spots change no drive.
    pub blockages: Option<Arc<Blockages>>,
    /// In an operation. It holds the remaining work as a problem of its own, which is what a
    /// search sees; only that one has `sunk` and `stability`.
    pub past: Option<Arc<Past>>,
    pub sunk: SunkCost,
    pub stability: Option<StabilityPenalty>,
}

/// A spot's numbers.
#[derive(Clone, Debug)]
pub struct SpotData {
    pub work: Minutes,
    pub customers: f64,
    /// In working minutes.
    pub not_before: Minutes,
    /// On the clock; infinite without a deadline.
    pub due: Minutes,
    pub late_penalty: f64,
    pub max_teams: usize,
    pub blocks_road: bool,
    skill: Option<usize>,
    /// A team that must be among those that work here.
    pub pinned: Option<usize>,
}

/// A team's numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct TeamData {
    /// The depots that it may start from: its own, or every open one.
    pub depots: Vec<usize>,
    /// In working minutes.
    pub available_from: Minutes,
    pub rate: f64,
    skills: Vec<usize>,
    /// The place that it sets off from, if it is already out. It then has one depot, and drives
    /// home to it even without another visit.
    pub origin: Option<usize>,
    /// The spots that its route must begin with.
    pub fixed: Vec<usize>,
    /// Whether it set off for the first of them before now.
    pub has_begun: bool,
    /// Whether its route must end with them.
    pub is_closed: bool,
}

impl Problem {
    /// Checks nothing. `opened` is for [`Blockages::with_opened`].
    pub fn numbered(
        scenario: Arc<Scenario>,
        travel: Arc<TravelTimes>,
        opened: Vec<Option<Minutes>>,
    ) -> Self {
        let calendar = Calendar::of(&scenario);
        let (spots, teams) = spots_and_teams(&scenario, &calendar);
        let (arrows, barriers) = (Arrows::of(&scenario), AreaBarriers::of(&scenario));
        let blocks = |&place: &usize| {
            spots.get(place).is_some_and(|job| job.blocks_road)
                || opened.get(place).is_some_and(Option::is_some)
        };
        let blocking: Vec<_> = (0..travel.places()).filter(blocks).collect();
        let blockages =
            Blockages::new(&travel, &blocking).map(|all| Arc::new(all.with_opened(opened)));
        let (past, sunk, stability) = Default::default();
        let mut problem = Self {
            scenario,
            spots,
            teams,
            arrows,
            barriers,
            calendar,
            all_travel: travel.clone(),
            travel,
            blockages,
            past,
            sunk,
            stability,
        };
        problem.take_orders();
        problem
    }

    pub fn spots(&self) -> std::ops::Range<usize> {
        0..self.spots.len()
    }

    pub fn teams(&self) -> std::ops::Range<usize> {
        0..self.teams.len()
    }

    /// A depot's number among the places. A spot's is its own.
    #[inline]
    pub fn depot_place(&self, depot: usize) -> usize {
        self.spots.len() + depot
    }

    #[inline]
    pub fn has_skill(&self, team: usize, spot: usize) -> bool {
        self.spots[spot].skill.is_none_or(|skill| self.teams[team].skills.contains(&skill))
    }

    #[inline]
    pub fn returns(&self) -> bool {
        self.scenario.rules.return_to_depot
    }

    /// What a `WayFinder` searches.
    #[inline]
    pub fn ways(&self) -> (&TravelTimes, Option<&Blockages>) {
        (&self.travel, self.blockages.as_deref())
    }

    /// The least that a drive can take, whatever is open.
    #[inline]
    pub fn least_travel(&self, from: usize, to: usize) -> Minutes {
        match &self.blockages {
            Some(blockages) => blockages.all_open(from, to),
            None => self.travel.direct(from, to),
        }
    }
}

fn spots_and_teams(scenario: &Scenario, calendar: &Calendar) -> (Vec<SpotData>, Vec<TeamData>) {
    let mut skills = HashMap::new();
    for skill in scenario.spots.iter().filter_map(|spot| spot.skill.as_ref()) {
        let next = skills.len();
        skills.entry(skill).or_insert(next);
    }
    let spots = scenario.spots.iter().map(|spot| SpotData {
        work: spot.work,
        customers: spot.customers,
        not_before: calendar.worked(spot.not_before.max(0.0)),
        due: spot.due.unwrap_or(f64::INFINITY),
        late_penalty: spot.late_penalty,
        max_teams: spot.max_teams.or(scenario.rules.max_teams).map_or(usize::MAX, |n| n as usize),
        blocks_road: spot.blocks_road,
        skill: spot.skill.as_ref().map(|skill| skills[skill]),
        pinned: None,
    });
    let open: Vec<usize> =
        (0..scenario.depots.len()).filter(|&d| scenario.depots[d].open).collect();
    let teams = scenario.teams.iter().map(|team| {
        let own =
            open.iter().find(|&&depot| Some(&scenario.depots[depot].id) == team.depot.as_ref());
        TeamData {
            depots: own.map_or_else(|| open.clone(), |&depot| vec![depot]),
            available_from: calendar.worked(team.available_from),
            rate: team.rate,
            skills: team.skills.iter().filter_map(|skill| skills.get(skill).copied()).collect(),
            origin: None,
            fixed: Vec::new(),
            has_begun: false,
            is_closed: false,
        }
    });
    (spots.collect(), teams.collect())
}
