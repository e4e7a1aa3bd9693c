//! What holds for every plan of a problem, worked out once.

use super::items::{SpotBounds, TeamBounds, add_tails, follow_arrows};
use super::shortcuts::Shortcuts;
use super::tables::Tables;
use super::{MOST_SPOTS, MOST_TEAMS, Set, set_of};
use crate::model::{Minutes, Objective};
use crate::problem::Problem;
use crate::rules::{self, Time};

pub struct Precomputed<'a> {
    pub problem: &'a Problem,
    pub spots: Vec<SpotBounds>,
    pub teams: Vec<TeamBounds>,
    /// The spots, each after those in its `after`.
    pub by_arrows: Vec<usize>,
    /// The spots, least effort per customer first.
    pub by_yield: Vec<usize>,
    pub shareable: Set,
    /// For each spot and section, the spot at which `SpotData::customers` counts it.
    pub required_spots: Vec<Option<usize>>,
    pub only_finish_counts: bool,
    /// With any stops on the way.
    pub reach: Shortcuts<'a>,
    /// `None` if they would take too much memory.
    pub tables: Option<Tables<'a>>,
}

impl<'a> Precomputed<'a> {
    /// `None` if the problem is too large for a proof, or if it `must_stop`.
    pub fn of(problem: &'a Problem, must_stop: &dyn Fn() -> bool) -> Option<Self> {
        if problem.spots.len() > MOST_SPOTS || problem.teams.len() > MOST_TEAMS {
            return None;
        }
        let mut spots: Vec<_> = (problem.most_teams().into_iter().enumerate())
            .map(|(spot, most_teams)| SpotBounds::of(problem, spot, most_teams))
            .collect();
        let stay = |spot: &SpotBounds| if spot.most_teams > 1 { 0.0 } else { spot.shortest_repair };
        let reach = Shortcuts::new(problem, spots.iter().map(stay).collect());
        let by_arrows = follow_arrows(&mut spots);
        add_tails(problem, &reach, &by_arrows, &mut spots);
        let mut by_yield: Vec<_> = problem.spots().collect();
        let effort_each = |spot: usize| spots[spot].effort / problem.spots[spot].customers;
        by_yield.retain(|&spot| problem.spots[spot].customers > 0.0);
        by_yield.sort_by(|&a, &b| effort_each(a).total_cmp(&effort_each(b)));
        let teams: Vec<_> =
            problem.teams().map(|team| TeamBounds::of(problem, team, &spots, &reach)).collect();
        let weights = &problem.scenario.objective;
        let finish_alone = Objective { finish: weights.finish, ..Objective::default() };
        let known = Self {
            problem,
            tables: Tables::of(problem, &spots, &teams, must_stop),
            shareable: set_of(problem.spots().filter(|&spot| spots[spot].most_teams > 1)),
            required_spots: problem.supply.required_spots(),
            only_finish_counts: weights.finish > 0.0
                && *weights == finish_alone
                && problem.stability.is_none(),
            spots,
            teams,
            by_arrows,
            by_yield,
            reach,
        };
        (!must_stop()).then_some(known)
    }

    pub fn weights(&self) -> &Objective {
        &self.problem.scenario.objective
    }

    /// The bounds count in the teams' common working minutes.
    #[inline]
    pub fn worked(&self, time: Time) -> Minutes {
        self.problem.calendar.worked(time)
    }

    /// When any team may start at a spot, given the spots' finishes.
    #[inline]
    pub fn ready(&self, spot: usize, finish: impl Fn(usize) -> Minutes) -> Minutes {
        let problem = self.problem;
        rules::ready_time(problem.spots[spot].not_before_worked, &problem.arrows[spot], finish)
    }

    /// When its own area lets a team start at a spot, if it has a say there.
    #[inline]
    pub fn released(
        &self,
        team: usize,
        spot: usize,
        finish: impl Fn(usize) -> Minutes,
    ) -> Option<Minutes> {
        let barriers = &self.problem.barriers;
        barriers.before(team, spot).map(|own| rules::area_finished(&barriers.spots[own], finish))
    }
}
