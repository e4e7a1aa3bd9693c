//! What a comparison says.

use super::case::TEAMS_LEAVE;
use super::roster::count_text;
use super::team_counts::NOT_SEARCHED;
use crate::evaluate::Curve;
use crate::model::what_if::Row;
use crate::model::{Clock, Minutes, Scenario, Score, duration_text};
use crate::rules::TOLERANCE;

/// Added teams help if they bring this much of what perfectly shared work would.
const LEAST_USEFUL_SHARE: f64 = 0.1;

/// By how much each score falls from the row before to this one.
pub fn gain(rows: &[Row], index: usize) -> Option<Score> {
    let (fewer, more) = (rows.get(index.checked_sub(1)?)?.score()?, rows.get(index)?.score()?);
    Some(Score {
        objective: fewer.objective - more.objective,
        finish: fewer.finish - more.finish,
        customer_wait: fewer.customer_wait - more.customer_wait,
        restored_90: fewer.restored_90 - more.restored_90,
        travel: fewer.travel - more.travel,
        lateness: fewer.lateness - more.lateness,
    })
}

/// The row beyond which more teams stop helping. `None` if they help up to the last count, or if
/// time was so short that a level stretch says nothing.
pub fn enough_teams(rows: &[Row]) -> Option<&Row> {
    if ran_out_of_time(rows) {
        return None;
    }
    let solved: Vec<_> =
        rows.iter().filter_map(|row| Some((row, row.score()?.objective))).collect();
    let is_enough = |&index: &usize| {
        let (row, objective) = solved[index];
        solved[index + 1..].iter().all(|&(larger, its_objective)| {
            let ideal_gain = objective * (1.0 - f64::from(row.teams) / f64::from(larger.teams));
            objective - its_objective <= LEAST_USEFUL_SHARE * ideal_gain
        })
    };
    (0..solved.len().saturating_sub(1)).find(is_enough).map(|index| solved[index].0)
}

fn ran_out_of_time(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.note == NOT_SEARCHED)
}

/// The first row whose `finish` is at that time or before.
pub fn fewest_teams_done_by(rows: &[Row], time: Minutes) -> Option<&Row> {
    rows.iter().find(|row| row.score().is_some_and(|score| score.finish <= time + TOLERANCE))
}

/// When the row's last customers are back. With feeds that can be before its last repair.
pub fn all_restored(scenario: &Scenario, row: &Row) -> Option<Minutes> {
    match scenario.has_feeds() || scenario.network.is_some() {
        true => Curve::of_plan(scenario, row.plan.as_ref()?).all_restored,
        false => row.all_restored(),
    }
}

/// What these team counts say about the scenario, as sentences.
pub fn findings_text(scenario: &Scenario, rows: &[Row]) -> Vec<String> {
    let clock = Clock::of(scenario).unwrap_or_default();
    let solved = || rows.iter().filter(|row| row.plan.is_some());
    let finish = |row: &Row| row.score().map_or(0.0, |score| score.finish);
    let mut findings = Vec::new();
    if let Some(time) = scenario.what_if.done_by {
        let soonest = solved().min_by(|a, b| finish(a).total_cmp(&finish(b)));
        let outcome =
            |row: &Row| format!("{} (finish {})", count_text(row.teams), clock.text(finish(row)));
        let time_text = clock.text(time);
        findings.extend(match fewest_teams_done_by(rows, time) {
            Some(row) => {
                Some(format!("The fewest found to be done by {time_text}: {}.", outcome(row)))
            }
            None => soonest.map(|row| {
                format!("No count was found to be done by {time_text}. Nearest: {}.", outcome(row))
            }),
        });
        let is_restored =
            |row: &&Row| all_restored(scenario, row).is_some_and(|all| all <= time + TOLERANCE);
        let still_driving =
            rows.iter().find(is_restored).filter(|row| finish(row) > time + TOLERANCE);
        findings.extend(still_driving.map(|row| {
            format!(
                "With {}, all is restored by then, but not every team is home.",
                count_text(row.teams)
            )
        }));
    }
    let too_few = rows.iter().take_while(|row| row.plan.is_none());
    findings.extend(too_few.filter(|row| row.note.contains(TEAMS_LEAVE)).last().map(|row| {
        let count = count_text(row.teams);
        format!("With {count}, the work was not found to fit before the teams leave.")
    }));
    findings.extend(match enough_teams(rows) {
        Some(row) => {
            Some(format!("Beyond {}, little or no gain was found.", count_text(row.teams)))
        }
        None if ran_out_of_time(rows) => {
            Some("Time ran out: allow more, or compare fewer counts.".into())
        }
        None => (solved().skip(1).last())
            .map(|row| format!("More teams still help at {}, the most compared.", row.teams)),
    });
    findings
}

/// How a plan differs from that of the first row: "finish 3 h sooner", "1,200 fewer customer-hours
/// out". `number` writes a figure.
pub fn differences(first: &Score, score: &Score, number: fn(f64) -> String) -> Vec<String> {
    let time = |of: fn(&Score) -> Minutes, lead: &str, [less, more]: [&str; 2]| {
        let saved = of(first) - of(score);
        let way = if saved > 0.0 { less } else { more };
        (saved.abs() >= 0.5).then(|| format!("{lead}{} {way}", duration_text(saved.abs())))
    };
    let hours = ((first.customer_wait - score.customer_wait) / 60.0).round();
    let way = if hours > 0.0 { "fewer" } else { "more" };
    let parts = [
        time(|it| it.finish, "finish ", ["sooner", "later"]),
        (hours != 0.0).then(|| format!("{} {way} customer-hours out", number(hours.abs()))),
        time(|it| it.travel, "", ["less driving", "more driving"]),
        time(|it| it.lateness, "", ["less lateness", "more lateness"]),
    ];
    parts.into_iter().flatten().collect()
}

/// What a variant's row says against the first, with its details and its note.
pub fn variant_text(first: Option<Score>, row: &Row, number: fn(f64) -> String) -> String {
    let outcome = match (first, row.score()) {
        (_, None) => "no plan.".into(),
        (None, Some(_)) => "it has a plan, and the scenario as it stands has none.".into(),
        (Some(first), Some(score)) => match differences(&first, &score, number).join(", ").as_str()
        {
            "" => "no difference was found.".into(),
            differences => format!("{differences}."),
        },
    };
    let parts = [&outcome, &row.note, &row.details].map(String::as_str);
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}
