//! Today's practice: the largest outage goes first, to the nearest team.

use super::{Choice, Dispatch, Relaxation, outages, team_by_team};
use crate::evaluate::{Schedule, all_restored, awaited_items};
use crate::model::{Minutes, Score};
use crate::problem::{Feature, Problem, Route};
use crate::rules::Time;

pub const SUPPORTS: &[Feature] = {
    use Feature::*;
    &[
        Operation,
        Orders,
        Arrows,
        Supply,
        Areas,
        Blockages,
        MissingWays,
        Skills,
        UnequalRates,
        SharedRepairs,
        HomeChoice,
        EarliestStarts,
        WorkingHours,
        UnequalHours,
        RestAtDepot,
        LeavingTimes,
        WaitGoal,
        LatenessGoal,
        TravelGoal,
        Restored90Goal,
    ]
};

/// How the rule trades an outage's size against the drive to it.
#[derive(Clone, Copy)]
enum Setting {
    /// Each outage in turn gets a team. A minute's drive counts as so many minutes of waiting for
    /// a busy team: at 1 the nearest team is the one that can be there first.
    ByOutage(f64),
    /// Each free team takes an outage. One that is so many minutes away counts as half its size.
    ByTeam(Minutes),
}

const SETTINGS: [Setting; 12] = {
    use Setting::*;
    [
        ByOutage(1.0),
        ByOutage(2.0),
        ByOutage(4.0),
        ByOutage(1.5),
        ByOutage(3.0),
        ByOutage(6.0),
        ByOutage(0.75),
        ByOutage(10.0),
        ByTeam(10.0),
        ByTeam(3.0),
        ByTeam(30.0),
        ByTeam(100.0),
    ]
};

/// The valid plan with the best objective over all settings, for a problem without a past. If it
/// `must_stop`, it is the best of those tried.
pub fn best(problem: &Problem, must_stop: &dyn Fn() -> bool) -> Option<Schedule> {
    let (sizes, fixed_teams) = (outages::sizes(problem), problem.fixed_teams());
    let size = |spot: usize| if fixed_teams[spot].is_empty() { sizes[spot] } else { f64::INFINITY };
    let mut order: Vec<usize> = problem.spots().collect();
    order.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    let routes = |setting| match setting {
        Setting::ByOutage(drive_weight) => outage_by_outage(problem, &order, drive_weight),
        Setting::ByTeam(reach) => team_by_team(Dispatch {
            weights: sizes.clone(),
            reach: Some(reach),
            ..Dispatch::new(problem, None)
        }),
    };
    let tried = SETTINGS.into_iter().enumerate().take_while(|&(turn, _)| turn == 0 || !must_stop());
    let schedules = tried.map(|(_, setting)| Schedule::of(problem, &routes(setting)));
    schedules.filter(Schedule::is_valid).min_by(|a, b| a.score.rank(&b.score))
}

fn outage_by_outage(problem: &Problem, order: &[usize], drive_weight: f64) -> Vec<Route> {
    let mut dispatch = Dispatch::new(problem, None);
    // The next spot is the last of `ahead`.
    let (mut ahead, mut passed_over) =
        (order.iter().rev().copied().collect::<Vec<_>>(), Vec::new());
    while let Some(spot) = ahead.pop() {
        match nearest_team(&mut dispatch, spot, drive_weight) {
            Some((team, choice)) => {
                if dispatch.assign(team, choice) || !dispatch.fixed_teams[spot].is_empty() {
                    ahead.extend(passed_over.drain(..).rev());
                }
            }
            None => passed_over.push(spot),
        }
    }
    dispatch.routes
}

fn nearest_team(
    dispatch: &mut Dispatch,
    spot: usize,
    drive_weight: f64,
) -> Option<(usize, Choice)> {
    let problem = dispatch.problem;
    let [range, _] = dispatch.open.ranges(spot, Some(spot));
    let is_on_the_clock = problem.is_on_the_clock();
    let (mut best, mut least, mut nearest_depot) = (None, f64::INFINITY, None);
    for team in problem.teams().filter(|_| !range.is_empty()) {
        let (free, depots) = (dispatch.simulator.teams[team].free.0, &problem.teams[team].depots);
        let shifts = &problem.teams[team].shifts;
        let free = if is_on_the_clock { shifts.next_working(Time(free)).0 } else { free };
        if free >= least || dispatch.next_fixed(team).is_some_and(|next| next != spot) {
            continue;
        }
        let drive =
            |depot| problem.least_travel(dispatch.simulator.place_of(problem, team, depot), spot);
        let depot = match dispatch.routes[team].spots.is_empty() && depots.len() > 1 {
            // Teams that may choose all have the same depots.
            true => *nearest_depot.get_or_insert_with(|| {
                depots.iter().copied().min_by(|&a, &b| drive(a).total_cmp(&drive(b))).unwrap_or(0)
            }),
            false => dispatch.routes[team].depot,
        };
        let distance = free + drive_weight * drive(depot);
        if distance < least
            && let Some(choice) =
                dispatch.choose_among(range.clone(), (team, depot), true, Relaxation::None)
        {
            (best, least) = (Some((team, choice)), distance);
        }
    }
    best
}

/// The plan of the dispatch rule, to hold other plans against.
#[derive(Clone, Debug, PartialEq)]
pub struct DispatchComparison {
    pub score: Score,
    all_restored: Minutes,
    awaited: Vec<bool>,
}

/// By how much a plan does better. What it does worse is negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Saving {
    pub customer_hours: f64,
    /// Of the rule's customer-hours.
    pub share: f64,
    /// Until the last customers are back.
    pub minutes: Minutes,
}

impl DispatchComparison {
    /// In an operation the rule plans what is left. `None` if it finds no valid plan, and if it
    /// `must_stop`, since only its best setting is a fair comparison.
    pub fn of(problem: &Problem, must_stop: &dyn Fn() -> bool) -> Option<Self> {
        let open = problem.past.as_ref().map_or(problem, |past| &past.remaining);
        let rest =
            open.is_within(SUPPORTS).then(|| best(open, must_stop))?.filter(|_| !must_stop())?;
        let schedule = match &problem.past {
            Some(past) => past.joined(problem, &rest),
            None => rest,
        };
        let awaited = awaited_items(&problem.scenario);
        let all_restored = all_restored(&awaited, &schedule.restorations);
        Some(Self { score: schedule.score, all_restored, awaited })
    }

    pub fn saving(&self, schedule: &Schedule) -> Saving {
        let wait = self.score.customer_wait - schedule.score.customer_wait;
        let share = if wait == 0.0 { 0.0 } else { wait / self.score.customer_wait.max(1e-9) };
        Saving {
            customer_hours: wait / 60.0,
            share,
            minutes: self.all_restored - all_restored(&self.awaited, &schedule.restorations),
        }
    }
}

/// "Against largest outage first: 3310 fewer customer-hours out (10%), and everyone back 25 min
/// sooner."
impl std::fmt::Display for Saving {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (hours, percent) = (self.customer_hours.round(), 100.0 * self.share.abs());
        let wait = match hours {
            0.0 => "the same customer-hours out".to_owned(),
            ..0.0 => format!("{} more customer-hours out ({percent:.0}%)", -hours),
            _ => format!("{hours} fewer customer-hours out ({percent:.0}%)"),
        };
        let time = match self.minutes.round() {
            0.0 => "at the same time".to_owned(),
            minutes @ ..0.0 => format!("{} later", crate::model::duration_text(-minutes)),
            minutes => format!("{} sooner", crate::model::duration_text(minutes)),
        };
        write!(f, "Against largest outage first: {wait}, and everyone back {time}.")
    }
}
