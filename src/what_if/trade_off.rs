//! Finishing soonest against fewest customer-hours out: the plans that no other beats in both.

use super::case::{Case, Study};
use crate::model::what_if::{Change, Row};
use crate::model::{Diagnostic, Diagnostics, Objective, Scenario, Score};

/// The finish's share of the goal in each search. The two ends come first to set the scale, and
/// again at the end to profit from what was found between them.
const FINISH_SHARES: [f64; 9] = [1.0, 0.0, 0.5, 0.75, 0.25, 0.9, 0.1, 1.0, 0.0];
const MOST_ROWS: usize = 12;
/// As in the window's goals, a minute late outweighs this many minutes of the finish,
const LATE_PER_FINISH: f64 = 100.0;
/// and this many customer minutes.
const LATE_PER_CUSTOMER_WAIT: f64 = 100_000.0;
/// Where deadlines count and cannot be met, a plan may be this many times as late as the least late.
const LATENESS_SLACK: f64 = 1.05;

/// Whether deadlines come before both sides of the trade-off.
pub fn keeps_deadlines(scenario: &Scenario) -> bool {
    scenario.objective.lateness > 0.0 && has_deadlines(scenario)
}

pub fn has_deadlines(scenario: &Scenario) -> bool {
    scenario.spots.iter().any(|spot| spot.due.is_some())
        || scenario.sections.iter().any(|section| section.due.is_some())
}

pub fn compare(study: &Study, report: &mut dyn FnMut(&[Row])) -> Result<Vec<Row>, Diagnostics> {
    let (mut front, keeps_deadlines) = (Vec::new(), keeps_deadlines(study.scenario));
    for (done, &share) in FINISH_SHARES.iter().enumerate() {
        if study.is_stopped() || (done >= 2 && study.is_over()) {
            break;
        }
        let mut goal = goal(&front, share);
        if keeps_deadlines {
            goal.lateness =
                LATE_PER_FINISH * goal.finish + LATE_PER_CUSTOMER_WAIT * goal.customer_wait;
        }
        let mut case = Case::new(study, String::new(), vec![Change::Goal(goal)]);
        case.problem.as_ref().map_err(Diagnostics::clone)?;
        let known = front.iter().filter_map(|row| row.plan.as_deref());
        for plan in known.chain(&study.scenario.plan) {
            case.offer(plan);
        }
        let start = case.row.plan.clone();
        case.search(study, start.as_deref(), FINISH_SHARES.len() - done, &mut |row| {
            if (!keeps_deadlines || is_punctual(&mut front, row)) && admit(&mut front, row) {
                report(&front);
            }
        });
        if front.is_empty() && !study.is_stopped() {
            return Err(Diagnostic::new(case.row.note, "").into());
        }
    }
    name(&mut front);
    Ok(front)
}

/// Weighs each score by the inverse of its spread among the plans so far.
fn goal(front: &[Row], finish_share: f64) -> Objective {
    let ends = front.first().and_then(Row::score).zip(front.last().and_then(Row::score));
    let Some((soonest, fewest)) = ends.filter(|_| finish_share < 1.0) else {
        return Objective::finish_only();
    };
    if finish_share == 0.0 {
        return Objective { customer_wait: 1.0, ..Objective::default() };
    }
    let spread = |high: f64, low: f64| (high - low).max(0.01 * high).max(1e-6);
    let exchange =
        spread(soonest.customer_wait, fewest.customer_wait) / spread(fewest.finish, soonest.finish);
    let weight = exchange * finish_share / (1.0 - finish_share);
    // Three digits, because a planner who adopts the plan sees its goal.
    let finish = format!("{weight:.2e}").parse().unwrap_or(weight);
    Objective { finish, customer_wait: 1.0, ..Objective::default() }
}

/// Whether the row is about as punctual as the best so far. It drives out those that no longer are.
fn is_punctual(front: &mut Vec<Row>, row: &Row) -> bool {
    let Some(new) = row.score() else { return false };
    let least = front.iter().map(|known| score(known).lateness).fold(new.lateness, f64::min);
    let is_near = |lateness: f64| lateness <= least * LATENESS_SLACK + 1e-6;
    front.retain(|known| is_near(score(known).lateness));
    is_near(new.lateness)
}

fn admit(front: &mut Vec<Row>, row: &Row) -> bool {
    let Some(new) = row.score() else { return false };
    let covers = |a: &Score, b: &Score| {
        a.finish <= b.finish * (1.0 + 1e-9) && a.customer_wait <= b.customer_wait * (1.0 + 1e-9)
    };
    if front.iter().any(|known| covers(&score(known), &new)) {
        return false;
    }
    front.retain(|known| !covers(&new, &score(known)));
    let place = front.partition_point(|known| score(known).finish < new.finish);
    front.insert(place, row.clone());
    while let Some(index) = superfluous(front) {
        front.remove(index);
    }
    name(front);
    true
}

/// The inner plan that covers least that its two neighbours do not, if there are too many plans
/// or it is all but the same as one of them.
fn superfluous(front: &[Row]) -> Option<usize> {
    let worth = |index: usize| {
        let [before, own, after] = [index - 1, index, index + 1].map(|index| score(&front[index]));
        (after.finish - own.finish) * (before.customer_wait - own.customer_wait)
    };
    let (first, last) = (score(front.first()?), score(front.last()?));
    let whole = (last.finish - first.finish) * (first.customer_wait - last.customer_wait);
    let least = (1..front.len() - 1).min_by(|&a, &b| worth(a).total_cmp(&worth(b)))?;
    (front.len() > MOST_ROWS || worth(least) < 0.002 * whole).then_some(least)
}

fn name(front: &mut [Row]) {
    let last = front.len().saturating_sub(1);
    for (index, row) in front.iter_mut().enumerate() {
        row.name = match (index == 0, index == last) {
            (true, true) => "Best in both".into(),
            (true, false) => "Finish soonest".into(),
            (false, true) => "Fewest customer-hours out".into(),
            (false, false) => format!("Compromise {}", char::from(b'A' + index as u8 - 1)),
        };
    }
}

fn score(row: &Row) -> Score {
    row.score().unwrap_or_default()
}
