//! A valid scenario by number: what the evaluators and the solver read.
//!
//! Spots, teams and depots are numbered as in the scenario's lists.

mod features;
pub mod holds;
mod journey;
pub mod liveness;
mod orders;
mod past;
pub mod reachability;
mod routes;
mod score;
mod shifts;
mod stability;
pub mod within_a_shift;

use std::collections::HashMap;
use std::sync::Arc;

pub use features::Feature;
pub use journey::{Destination, Stage};
pub use past::{Begun, Past, TeamStatus};
pub use routes::{Leg, Rest, Route, TimedRoute, TimedVisit, Trip, Wait};
pub use score::SunkCost;
pub use stability::StabilityPenalty;

use crate::model::{AreaBarriers, Arrows, Minutes, Scenario};
use crate::network::Outages;
use crate::rules::{self, Calendar, Deadline, Supply, Time, Way};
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
    pub supply: Supply,
    /// What the damage does to the network, which `scenario` has in the form of sections.
    pub outages: Option<Arc<Outages>>,
    /// The hours that all teams keep. It has no breaks if theirs differ, or if they `rests`.
    pub calendar: Calendar,
    /// Whether teams go to their depots between shifts, by rule 7.
    pub rests: bool,
    pub travel: Arc<TravelTimes>,
    /// With the spots that are left out: what another problem on the same places can start from.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub all_travel: Arc<TravelTimes>,
    /// `None` where blocking spots change no drive.
    pub blockages: Option<Arc<Blockages>>,
    /// In an operation. It holds the remaining work as a problem of its own, which is what a
    /// search sees; only that one has `sunk` and `stability`.
    pub past: Option<Arc<Past>>,
    /// No repair is finished sooner: now, for the remaining work of an operation.
    pub earliest_finish: Time,
    pub sunk: SunkCost,
    pub stability: Option<StabilityPenalty>,
}

/// A spot's numbers.
#[derive(Clone, Debug)]
pub struct SpotData {
    pub work: Minutes,
    /// Customers who cannot be back before it is finished, each counted at one spot. Without
    /// [`Feature::Supply`] they are its own, and are back then.
    pub customers: f64,
    pub not_before: Time,
    /// The same in the working minutes of [`Problem::calendar`], for the fast paths.
    pub not_before_worked: Minutes,
    pub deadline: Deadline,
    pub max_teams: usize,
    pub blocks_road: bool,
    skill: Option<usize>,
    /// A team that must be among those that work here.
    pub pinned: Option<usize>,
}

/// A team's numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TeamData {
    /// The depots that it may start from: its own, or every open one.
    pub depots: Vec<usize>,
    /// When it works.
    pub shifts: Calendar,
    /// When it pauses where it is: between its shifts, or never if it rests at its depot. The
    /// minutes of a drive or of a spell of work are counted in this one.
    pub calendar: Calendar,
    pub available_until: Time,
    pub available_from: Time,
    /// The same in the working minutes of [`Problem::calendar`], for the fast paths.
    pub available_from_worked: Minutes,
    pub rate: f64,
    skills: Vec<usize>,
    /// The place that it sets off from, if it is already out. It then has one depot, and drives
    /// home to it even without another visit.
    pub origin: Option<usize>,
    /// The spots that its route must begin with.
    pub fixed: Vec<usize>,
    /// Whether it set off for the first of them before now.
    pub has_begun: bool,
    /// Whether it has also started there.
    pub is_at_work: bool,
    /// Its minutes of work there in earlier shifts, which the spot's work no longer holds.
    pub worked_before: Minutes,
    /// Whether its route must end with them.
    pub is_closed: bool,
}

impl Problem {
    /// Checks nothing. `shifts` are the teams', and `opened` is for [`Blockages::with_opened`].
    pub fn numbered(
        scenario: Arc<Scenario>,
        travel: Arc<TravelTimes>,
        shifts: &[Calendar],
        opened: Vec<Option<Minutes>>,
    ) -> Self {
        let rests = scenario.rules.rest_at_depot && shifts.iter().any(Calendar::has_breaks);
        let calendar = shifts::common_calendar(shifts, rests);
        let (spots, teams) = spots_and_teams(&scenario, (shifts, rests), &calendar);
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
            supply: Supply::of(&scenario),
            outages: None,
            scenario,
            spots,
            teams,
            arrows,
            barriers,
            calendar,
            rests,
            all_travel: travel.clone(),
            travel,
            blockages,
            past,
            earliest_finish: Time::START,
            sunk,
            stability,
        };
        problem.take_orders();
        problem.count_customers();
        problem
    }

    /// In place of the supply that its own scenario gives.
    pub fn set_supply(&mut self, supply: Supply) {
        self.supply = supply;
        self.count_customers();
    }

    fn count_customers(&mut self) {
        self.spots.iter_mut().for_each(|spot| spot.customers = 0.0);
        for (item, spot) in self.supply.items.iter().zip(self.supply.required_spots()) {
            spot.into_iter().for_each(|spot| self.spots[spot].customers += item.customers);
        }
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

    /// Whether the team ends with a drive to its depot.
    #[inline]
    pub fn drives_home(&self, team: usize, has_visits: bool) -> bool {
        self.returns() && (has_visits || self.teams[team].origin.is_some())
    }

    /// A team's drive between two places.
    #[inline]
    pub fn way(&self, team: usize, (from, to): (usize, usize), depart: Time) -> Way<'_> {
        let (calendar, common) = (&self.teams[team].calendar, &self.calendar);
        Way { ways: self.ways(), calendar, common, from, to, depart, pace: 1.0 }
    }

    pub fn mean_rate(&self) -> f64 {
        self.teams.iter().map(|team| team.rate).sum::<f64>() / self.teams.len() as f64
    }

    /// For each spot, a number of teams that no valid plan exceeds there.
    pub fn most_teams(&self) -> Vec<usize> {
        let slowest = self.teams.iter().map(|team| team.rate).fold(f64::MAX, f64::min);
        let mut works: Vec<Minutes> = self.spots.iter().map(|spot| spot.work).collect();
        for team in self.teams.iter().filter(|team| team.is_at_work) {
            works[team.fixed[0]] += team.rate * team.worked_before;
        }
        let most = |(spot, work): (&SpotData, Minutes)| {
            let by_help = rules::most_teams(self.scenario.rules.min_help, work, slowest);
            by_help.min(spot.max_teams).min(self.teams.len())
        };
        let mut teams: Vec<usize> = self.spots.iter().zip(works).map(most).collect();
        // Teams that had all set off before now are excused from rule 5.
        let mut begun = vec![0; teams.len()];
        for spot in self.teams.iter().filter(|team| team.has_begun).map(|team| team.fixed[0]) {
            begun[spot] += 1;
            teams[spot] = teams[spot].max(begun[spot]);
        }
        teams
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

fn spots_and_teams(
    scenario: &Scenario,
    (shifts, rests): (&[Calendar], bool),
    calendar: &Calendar,
) -> (Vec<SpotData>, Vec<TeamData>) {
    let mut skills = HashMap::new();
    for skill in scenario.spots.iter().filter_map(|spot| spot.skill.as_ref()) {
        let next = skills.len();
        skills.entry(skill).or_insert(next);
    }
    let spots = scenario.spots.iter().map(|spot| SpotData {
        work: spot.work,
        customers: 0.0,
        not_before: Time(spot.not_before.max(0.0)),
        not_before_worked: calendar.worked(Time(spot.not_before.max(0.0))),
        deadline: Deadline::new(spot.due, spot.late_penalty),
        max_teams: spot.max_teams.or(scenario.rules.max_teams).map_or(usize::MAX, |n| n as usize),
        blocks_road: spot.blocks_road,
        skill: spot.skill.as_ref().map(|skill| skills[skill]),
        pinned: None,
    });
    let open: Vec<usize> =
        (0..scenario.depots.len()).filter(|&d| scenario.depots[d].open).collect();
    let teams = scenario.teams.iter().zip(shifts).map(|(team, shifts)| {
        // Equal calendars that share their memory compare at once.
        let shifts = if shifts == calendar { calendar } else { shifts };
        let own =
            open.iter().find(|&&depot| Some(&scenario.depots[depot].id) == team.depot.as_ref());
        TeamData {
            depots: own.map_or_else(|| open.clone(), |&depot| vec![depot]),
            shifts: shifts.clone(),
            calendar: if rests { Calendar::default() } else { shifts.clone() },
            available_until: team.available_until.map_or(Time::NEVER, Time),
            available_from: Time(team.available_from),
            available_from_worked: calendar.worked(Time(team.available_from)),
            rate: team.rate,
            skills: team.skills.iter().filter_map(|skill| skills.get(skill).copied()).collect(),
            ..TeamData::default()
        }
    });
    (spots.collect(), teams.collect())
}
