//! The facts and phrases that all forms of export share.

mod days;
mod effects;
mod estimates;
mod hand_overs;
mod network;
mod outages;
mod replan;
mod shifts;
mod times;
mod workload;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use effects::whom;
pub use estimates::AreaEstimate;
use estimates::Replays;
use outages::OutageList;
pub use outages::{ListedSpot, Outage, customers};
use replan::RevisionInfo;
pub use shifts::{Step, TeamShift};
pub use workload::Workload;

use super::Options;
use crate::evaluate::Schedule;
use crate::model::{
    Area, Clock, Depot, Minutes, Position, Scenario, Spot, TeamId, duration_text, list_text,
    nearest_name,
};
use crate::problem::{Problem, TimedVisit, Wait};
use crate::solver::{DispatchComparison, Saving};
use crate::travel::Drive;
use crate::travel::roads::basemap::ATTRIBUTION;

#[derive(Clone)]
pub struct Report<'a> {
    pub problem: &'a Problem,
    /// As planned: spots are numbered by it.
    pub scenario: &'a Scenario,
    /// With the spots on hold.
    pub whole: &'a Scenario,
    pub schedule: &'a Schedule,
    pub clock: Clock,
    /// The teams that the export is about.
    pub teams: Vec<usize>,
    /// The day whose shifts the export is about, from 0.
    pub day: Option<usize>,
    /// Each team's, whichever day is picked.
    pub shifts: Rc<Vec<Vec<TeamShift<'a>>>>,
    has_several_shifts: bool,
    /// For each team, how many stages of its journey lie behind it.
    stages_behind: Rc<Vec<usize>>,
    pub revision: Rc<RevisionInfo>,
    pub outages: Rc<OutageList<'a>>,
    pub replays: Rc<Replays>,
    stop: &'a AtomicBool,
    saving: Rc<OnceCell<Option<Saving>>>,
    /// Routed when first drawn, and shared by the files of one export.
    drives: Rc<OnceCell<Vec<Vec<Drive>>>>,
}

impl<'a> Report<'a> {
    /// `frozen` is the `whole` scenario with the sections that follow from its network.
    pub fn new(
        [whole, frozen]: [&'a Scenario; 2],
        problem: &'a Problem,
        schedule: &'a Schedule,
        options: &Options,
        stop: &'a AtomicBool,
    ) -> Result<Self, String> {
        let (scenario, picked) = (&*problem.scenario, &options.teams);
        let ids = || scenario.teams.iter().map(|team| &team.id);
        if let Some(unknown) = picked.iter().find(|&id| !ids().any(|known| known == id)) {
            let nearest = nearest_name(unknown.as_str(), ids().map(TeamId::as_str));
            let hint = nearest.map(|id| format!(" Did you mean {id}?")).unwrap_or_default();
            return Err(format!("The scenario has no team {unknown}.{hint}"));
        }
        let is_picked =
            |&team: &usize| picked.is_empty() || picked.contains(&scenario.teams[team].id);
        let teams = problem.teams().filter(is_picked).collect();
        let clock = Clock::of(scenario).unwrap_or_default();
        let of_team = |team| TeamShift::all_of(problem, schedule, &clock, team);
        let shifts: Vec<_> = problem.teams().map(of_team).collect();
        let worked = || shifts.iter().flatten().map(|it| it.shift);
        let mut report = Self {
            day: options.day,
            has_several_shifts: worked().zip(worked().skip(1)).any(|(one, next)| one != next),
            shifts: Rc::new(shifts),
            stages_behind: Rc::default(),
            problem,
            scenario,
            schedule,
            clock,
            teams,
            whole,
            revision: Rc::new(RevisionInfo::of(problem, schedule)),
            outages: Rc::new(OutageList::of(frozen, problem, schedule)),
            replays: Rc::new(Replays::new(options.spread)),
            stop,
            saving: Rc::default(),
            drives: Rc::default(),
        };
        report.stages_behind = Rc::new(problem.teams().map(|it| report.count_behind(it)).collect());
        report.check_day()?;
        Ok(report)
    }

    pub fn only(&self, team: usize) -> Self {
        Self { teams: vec![team], ..self.clone() }
    }

    fn must_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// Against the dispatch rule. `None` unless both plans are valid.
    pub fn saving(&self) -> Option<Saving> {
        *self.saving.get_or_init(|| {
            let schedule = Some(self.schedule).filter(|schedule| schedule.is_valid())?;
            Some(DispatchComparison::of(self.problem, &|| self.must_stop())?.saving(schedule))
        })
    }

    pub fn is_planar(&self) -> bool {
        self.scenario.places().any(|(_, at)| at.is_planar())
    }

    /// Whether it ever leaves its depot.
    pub fn is_busy(&self, team: usize) -> bool {
        self.schedule.routes[team].last_finish().is_some()
    }

    /// A spot's or a depot's name and position.
    pub fn place(&self, place: usize) -> (&'a str, Position) {
        let Scenario { spots, depots, .. } = self.scenario;
        match place.checked_sub(spots.len()) {
            Some(depot) => (depots[depot].label(), depots[depot].at),
            None => (spots[place].label(), spots[place].at),
        }
    }

    /// The picked teams that have work, on the picked day if there is one.
    pub fn busy_teams(&self) -> impl Iterator<Item = usize> {
        self.teams.iter().copied().filter(|&team| self.picked_shifts(team).next().is_some())
    }

    /// A spot on hold is still numbered if a team has been there, but is not planned.
    fn planned_spots(&self) -> impl Iterator<Item = usize> {
        let is_planned =
            |&spot: &usize| !self.schedule.is_valid() || !self.teams_at(spot).is_empty();
        self.problem.spots().filter(is_planned)
    }

    /// All planned spots, or those of the picked teams and day.
    pub fn spots(&self) -> impl Iterator<Item = usize> {
        let steps = self.teams.iter().flat_map(|&team| self.picked_steps(team));
        let picked: HashSet<_> = steps.filter_map(|step| Some(step.stop?.1.spot)).collect();
        self.planned_spots().filter(move |spot| self.is_whole_plan() || picked.contains(spot))
    }

    /// As `spots`, but with those left out of the plan among them, which have no number.
    pub fn listed_spots(&self) -> Vec<ListedSpot<'a>> {
        let numbers: HashMap<_, _> =
            self.spots().map(|spot| (&self.scenario.spots[spot].id, spot)).collect();
        let spots = self.whole.spots.iter().map(|spot| (numbers.get(&spot.id).copied(), spot));
        spots.filter(|spot| spot.0.is_some() || self.is_whole_plan()).collect()
    }

    /// The spots on hold, and those that wait for them, whichever teams are picked.
    pub fn left_out(&self) -> Vec<&'a Spot> {
        let planned: HashSet<_> =
            self.planned_spots().map(|spot| &self.scenario.spots[spot].id).collect();
        self.whole.spots.iter().filter(|spot| !planned.contains(&spot.id)).collect()
    }

    /// Whether neither teams nor a day are picked.
    pub fn is_whole_plan(&self) -> bool {
        self.teams.len() == self.scenario.teams.len() && self.day.is_none()
    }

    /// What the team drives in the picked shifts: one line per stage of its journey.
    pub fn lines(&self, team: usize) -> Vec<Vec<Position>> {
        let mut steps: Vec<_> = self.picked_steps(team).collect();
        steps.dedup_by_key(|step| step.index);
        steps.into_iter().map(|step| self.line(step)).collect()
    }

    /// The whole drive, even if only a part of it falls into the step.
    pub fn line(&self, step: &Step) -> Vec<Position> {
        let drives = self.drives.get_or_init(|| self.problem.drives(self.schedule));
        drives[step.team][step.index].points.iter().map(|point| point.0).collect()
    }

    /// The credit that is owed wherever roads or lines along them are shown.
    pub fn credit(&self) -> Option<&'static str> {
        self.problem.travel.network().map(|_| ATTRIBUTION)
    }

    /// An idle team has one only if the scenario gives it one.
    pub fn depot_of(&self, team: usize) -> Option<&'a Depot> {
        let depots = &self.scenario.depots;
        if self.is_busy(team) {
            return depots.get(self.schedule.routes[team].depot);
        }
        let own = self.scenario.teams[team].depot.as_ref()?;
        depots.iter().find(|depot| &depot.id == own && depot.open)
    }

    pub fn area_of_team(&self, team: usize) -> Option<&'a Area> {
        let id = self.scenario.teams[team].area.as_ref()?;
        self.scenario.areas.iter().find(|area| &area.id == id)
    }

    pub fn teams_at(&self, spot: usize) -> &'a [usize] {
        self.schedule.repairs[spot].as_ref().map_or(&[], |repair| &repair.teams)
    }

    pub fn partners(&self, team: usize, spot: usize) -> impl Iterator<Item = usize> {
        self.teams_at(spot).iter().copied().filter(move |&other| other != team)
    }

    pub fn team_ids(&self, teams: impl IntoIterator<Item = usize>) -> String {
        joined(teams.into_iter().map(|team| self.scenario.teams[team].id.as_str()))
    }

    pub fn team_names(&self, teams: impl IntoIterator<Item = usize>) -> String {
        list_text(teams.into_iter().map(|team| self.scenario.teams[team].label()))
    }

    pub fn late_by(&self, spot: usize) -> Option<Minutes> {
        crate::rules::late_by(
            self.schedule.repairs[spot].as_ref()?.finish,
            self.scenario.spots[spot].due?,
        )
    }

    /// "Wait 20 min for Substation (Team 2).", for the part of the wait between two times.
    pub fn wait_text(
        &self,
        team: usize,
        visit: &TimedVisit,
        [from, to]: [Minutes; 2],
    ) -> Option<String> {
        let minutes = self.problem.teams[team].calendar.span(from, to);
        let minutes = duration_text(minutes.max(1.0));
        Some(match visit.wait? {
            Wait::NotBefore => format!("Wait {minutes} for the earliest start."),
            Wait::AsItWent => format!("Waited {minutes} before starting."),
            Wait::Arrow(spot) => format!("Wait {minutes} for {}.", self.spot_and_teams(team, spot)),
            Wait::OwnArea(spot) => format!(
                "Wait {minutes} for the last repair in your own area, {}.",
                self.spot_and_teams(team, spot)
            ),
        })
    }

    /// "Substation (Team 2)", as one team is told about a repair.
    pub fn spot_and_teams(&self, team: usize, spot: usize) -> String {
        let name = self.scenario.spots[spot].label();
        match self.team_names(self.partners(team, spot)).as_str() {
            "" => name.into(),
            teams => format!("{name} ({teams})"),
        }
    }
}

/// A list in one cell or property.
pub fn joined<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    items.into_iter().collect::<Vec<_>>().join("; ")
}
