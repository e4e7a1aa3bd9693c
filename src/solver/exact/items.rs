//! What holds for each spot and each team in every plan.

use super::shortcuts::Shortcuts;
use super::{NEVER, Set, least, members, set_of};
use crate::model::Minutes;
use crate::problem::Problem;

#[derive(Clone, Default)]
pub struct SpotBounds {
    pub after: Set,
    /// All that must be finished first, however many arrows away.
    pub ancestors: Set,
    pub most_teams: usize,
    /// With as many of the fastest teams as it can take.
    pub shortest_repair: Minutes,
    pub shortest_drive: Minutes,
    /// Its work, and what the slowest team could do during the shortest drive there.
    pub effort: f64,
    /// The least time from the middle of that effort to the finish.
    pub second_half: Minutes,
    /// The least time from its finish to the plan's.
    pub tail: Minutes,
}

pub struct TeamBounds {
    pub may_visit: Set,
    pub must_visit: Set,
    /// The last team before it that could swap routes with it, and leave every score as it is.
    pub twin: Option<usize>,
    /// For each spot, the least time to get there from wherever it may start.
    pub first_drives: Vec<Minutes>,
    /// For each first spot, the nearest depot, if no other need be tried.
    pub best_depots: Option<Vec<usize>>,
    /// For each spot, the least that the repair takes if this team is on it from the start.
    pub stays: Vec<Minutes>,
}

impl SpotBounds {
    pub fn of(problem: &Problem, spot: usize, most_teams: usize) -> Self {
        let work = problem.spots[spot].work;
        let shortest_repair = work / fastest_rates(problem, None, most_teams);
        let starts = problem.teams().flat_map(|team| start_places(problem, team));
        let places = problem.spots().filter(|&other| other != spot).chain(starts);
        let shortest_drive = least(places.map(|from| problem.least_travel(from, spot)));
        let driving = least(problem.teams.iter().map(|crew| crew.rate)) * shortest_drive;
        let moment =
            work * shortest_repair / 2.0 + driving * (shortest_repair + shortest_drive / 2.0);
        Self {
            after: set_of(problem.arrows[spot].after.iter().copied()),
            most_teams,
            shortest_repair,
            shortest_drive,
            effort: work + driving,
            second_half: if moment > 0.0 { moment / (work + driving) } else { 0.0 },
            ..Self::default()
        }
    }
}

impl TeamBounds {
    pub fn of(problem: &Problem, team: usize, spots: &[SpotBounds], reach: &Shortcuts) -> Self {
        let crew = &problem.teams[team];
        let may_visit = |&spot: &usize| {
            let has_room = spots[spot].most_teams > 1
                || problem.spots[spot].pinned.is_none_or(|pinned| pinned == team);
            crew.fixed.contains(&spot)
                || problem.has_skill(team, spot) && !crew.is_closed && has_room
        };
        let first_drive =
            |spot| least(start_places(problem, team).map(|from| reach.between(from, spot)));
        let stay = |spot: usize| {
            let helpers = fastest_rates(problem, Some(team), spots[spot].most_teams.max(1) - 1);
            problem.spots[spot].work / (crew.rate + helpers)
        };
        Self {
            may_visit: set_of(problem.spots().filter(may_visit)),
            must_visit: pinned_to(problem, team) | set_of(crew.fixed.iter().copied()),
            twin: (0..team).rfind(|&other| are_twins(problem, team, other)),
            best_depots: best_depots(problem, team, spots),
            first_drives: problem.spots().map(first_drive).collect(),
            stays: problem.spots().map(stay).collect(),
        }
    }
}

/// Where teams neither share nor pass blockages, arriving sooner makes nothing later.
fn best_depots(problem: &Problem, team: usize, spots: &[SpotBounds]) -> Option<Vec<usize>> {
    let is_unshared = spots.iter().all(|spot| spot.most_teams == 1);
    if problem.returns() || problem.blockages.is_some() || !is_unshared {
        return None;
    }
    let nearest = |spot: usize| {
        let drive = |depot: usize| problem.travel.direct(problem.start_place(team, depot), spot);
        problem.teams[team].depots.iter().copied().min_by(|&a, &b| drive(a).total_cmp(&drive(b)))
    };
    problem.spots().map(nearest).collect()
}

fn start_places(problem: &Problem, team: usize) -> impl Iterator<Item = usize> {
    problem.teams[team].depots.iter().map(move |&depot| problem.start_place(team, depot))
}

/// The sum of the `count` highest rates.
fn fastest_rates(problem: &Problem, without: Option<usize>, count: usize) -> f64 {
    let others = problem.teams().filter(|&team| Some(team) != without);
    let mut rates: Vec<_> = others.map(|team| problem.teams[team].rate).collect();
    rates.sort_by(|a, b| b.total_cmp(a));
    rates.iter().take(count).sum()
}

fn pinned_to(problem: &Problem, team: usize) -> Set {
    set_of(problem.spots().filter(|&spot| problem.spots[spot].pinned == Some(team)))
}

fn are_twins(problem: &Problem, one: usize, other: usize) -> bool {
    let traits = |team: usize| {
        let own_area =
            problem.barriers.of_team[team].map(|barrier| &problem.barriers.spots[barrier]);
        let excused_at = problem.barriers.excused_at.get(team);
        (&problem.teams[team], own_area, excused_at, pinned_to(problem, team))
    };
    problem.stability.is_none() && traits(one) == traits(other)
}

/// Fills in the ancestors, and returns the spots in an order that keeps to them.
pub fn follow_arrows(spots: &mut [SpotBounds]) -> Vec<usize> {
    for _ in 0..spots.len() {
        for spot in 0..spots.len() {
            let after = spots[spot].after;
            spots[spot].ancestors = members(after).fold(after, |all, it| all | spots[it].ancestors);
        }
    }
    let mut order: Vec<_> = (0..spots.len()).collect();
    order.sort_by_key(|&spot| spots[spot].ancestors.count_ones());
    order
}

pub fn add_tails(
    problem: &Problem,
    reach: &Shortcuts,
    by_arrows: &[usize],
    spots: &mut [SpotBounds],
) {
    for &spot in by_arrows.iter().rev() {
        let depots = problem.teams.iter().flat_map(|crew| &crew.depots);
        let homes = depots.map(|&depot| reach.between(spot, problem.depot_place(depot)));
        let home = if problem.returns() { homes.fold(NEVER, f64::min) } else { 0.0 };
        let followers = problem.arrows[spot].before.iter().map(|&next| &spots[next]);
        spots[spot].tail =
            followers.map(|next| next.shortest_repair + next.tail).fold(home, f64::max);
    }
}
