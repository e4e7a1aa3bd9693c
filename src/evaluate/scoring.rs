//! From working minutes to the clock, and from the clock to the scores.

use super::Schedule;
use crate::model::{Minutes, Score};
use crate::problem::{Leg, Problem};

/// Rewrites a schedule in working minutes as one on the clock, with its score.
pub fn put_on_the_clock(problem: &Problem, schedule: &mut Schedule) {
    let legs = (schedule.routes.iter())
        .flat_map(|route| route.visits.iter().map(|visit| &visit.leg).chain(&route.home));
    let travel = legs.fold(0.0, |sum, leg| sum + (leg.arrive - leg.depart));
    if problem.calendar.has_breaks() {
        convert_repairs(problem, schedule);
        convert_routes(problem, schedule);
    }
    schedule.score = score(problem, schedule, travel);
    if let Some(stability) = &problem.stability {
        schedule.score.objective += stability.price * stability.changes_in(&schedule.to_routes());
    }
}

/// For a schedule on the clock. `travel` is in working minutes.
pub fn score(problem: &Problem, schedule: &Schedule, travel: Minutes) -> Score {
    let mut score = Score { travel, finish: schedule.last_repair(), ..Score::default() };
    for home in schedule.routes.iter().filter_map(|route| route.home.as_ref()) {
        score.finish = score.finish.max(home.arrive);
    }
    let mut restorations = Vec::with_capacity(problem.spots.len());
    for (job, repair) in problem.spots.iter().zip(&schedule.repairs) {
        let Some(repair) = repair else { continue };
        score.customer_wait += job.customers * repair.finish;
        score.lateness += job.late_penalty * (repair.finish - job.due).max(0.0);
        restorations.push((repair.finish, job.customers));
    }
    score.restored_90 = problem.restored_90(&mut restorations);
    problem.total(score)
}

fn convert_repairs(problem: &Problem, schedule: &mut Schedule) {
    for (spot, repair) in problem.scenario.spots.iter().zip(&mut schedule.repairs) {
        let Some(repair) = repair else { continue };
        let finish = problem.calendar.end(repair.finish);
        let start = if spot.work > 0.0 { problem.calendar.start(repair.start) } else { finish };
        repair.start = start.max(spot.not_before);
        repair.finish = finish.max(repair.start);
    }
    // A spot without work can fall inside a break, where it must still follow what precedes it.
    let mut changed = problem.spots.iter().any(|job| job.work == 0.0);
    while std::mem::take(&mut changed) {
        for (team, route) in problem.scenario.teams.iter().zip(&schedule.routes) {
            let mut free = team.available_from;
            for visit in &route.visits {
                let finish_of = |&spot: &usize| Some(schedule.repairs[spot].as_ref()?.finish);
                let arrows = &problem.arrows[visit.spot];
                let fed = arrows.after_any.iter().filter_map(finish_of).reduce(f64::min);
                let ready =
                    arrows.after.iter().filter_map(finish_of).chain(fed).fold(free, f64::max);
                let Some(repair) = &mut schedule.repairs[visit.spot] else { continue };
                if problem.spots[visit.spot].work == 0.0 && repair.finish < ready {
                    (repair.start, repair.finish, changed) = (ready, ready, true);
                }
                free = repair.finish;
            }
        }
    }
}

fn convert_routes(problem: &Problem, schedule: &mut Schedule) {
    let calendar = &problem.calendar;
    let convert_leg = |leg: &mut Leg, depart: Minutes| {
        (leg.depart, leg.arrive) = (depart, calendar.end(leg.arrive).max(depart));
        for passage in &mut leg.via {
            passage.reached = calendar.end(passage.reached).max(depart);
            passage.passed = calendar.end(passage.passed).max(depart);
        }
    };
    for (team, route) in problem.scenario.teams.iter().zip(&mut schedule.routes) {
        let mut free = team.available_from;
        for visit in &mut route.visits {
            convert_leg(&mut visit.leg, free);
            let repaired =
                schedule.repairs[visit.spot].as_ref().map_or(0.0, |repair| repair.finish);
            visit.finish = calendar.end(visit.finish).max(repaired).max(visit.leg.arrive);
            visit.start = calendar.start(visit.start).min(visit.finish);
            free = visit.finish;
        }
        if let Some(home) = &mut route.home {
            convert_leg(home, free);
        }
    }
}
