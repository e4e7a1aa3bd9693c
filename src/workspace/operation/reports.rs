//! Recording what really happened at a spot.

use super::change;
use crate::model::{Clock, Diagnostic, Estimate, Minutes, Operation, Report, SpotId, TeamId};
use crate::workspace::Edit;

/// With `None`, that part goes back to what the plan says.
pub enum News {
    /// This team is late on the road, and gets there then.
    Arrives(TeamId, Option<Minutes>),
    Started(Option<Minutes>),
    Finished(Option<Minutes>),
    WorkLeft(Option<Minutes>),
    ByTeam(Option<TeamId>),
}

/// `planned` is the first team that the plan on screen has there.
pub fn report(spot: SpotId, news: News, planned: Option<TeamId>) -> Edit {
    let label = match news {
        News::Arrives(..) => "Report a late arrival",
        News::Started(_) => "Report a start",
        News::Finished(_) => "Report a finish",
        News::WorkLeft(_) => "Report the work left",
        News::ByTeam(_) => "Report the team",
    };
    Edit::with_outcome(label, move |scenario| {
        let clock = Clock::of(scenario).unwrap_or_default();
        let Some(operation) = &mut scenario.operation else { return Ok(None) };
        let blank = Report { spot, ..Report::default() };
        let mut report = operation.report_on(&blank.spot).unwrap_or(&blank).clone();
        let is_arrival = matches!(news, News::Arrives(..));
        take_in(&mut report, news, operation.now);
        if is_arrival {
            check_arrival(&report, operation, &clock)?;
        }
        check_times(&report, operation.now, &clock)?;
        if report.has_times() && report.team.is_none() {
            report.team = team_to_name(operation, &report.spot, planned)?;
        }
        let reports = &mut operation.reports;
        let place = reports.iter().position(|known| known.spot == blank.spot);
        let replaced = place.map_or(reports.len()..reports.len(), |place| place..place + 1);
        reports.splice(replaced, (report != blank).then_some(report));
        Ok(None)
    })
}

pub fn take_back(spot: SpotId) -> Edit {
    change("Take back a report", move |operation| operation.reports.retain(|it| it.spot != spot))
}

fn take_in(report: &mut Report, news: News, now: Minutes) {
    match news {
        News::Arrives(team, arrive) => {
            (report.team, report.arrive) = (arrive.map(|_| team), arrive)
        }
        News::Started(start) => report.start = start,
        News::Finished(finish) => {
            report.finish = finish;
            report.estimate.take_if(|_| finish.is_some());
        }
        News::WorkLeft(left) => {
            report.estimate = left.map(|work_left| Estimate { at: now, work_left });
            report.finish.take_if(|_| left.is_some());
        }
        News::ByTeam(team) => report.team = team,
    }
}

/// A visit is only ever put off, so an earlier arrival would be ignored without a word.
fn check_arrival(report: &Report, operation: &Operation, clock: &Clock) -> Result<(), Diagnostic> {
    let routes = operation.followed.routes.iter();
    let own = routes.filter(|route| Some(&route.team) == report.team.as_ref());
    let planned = own.flat_map(|route| &route.visits).find(|visit| visit.spot == report.spot);
    match planned.zip(report.arrive) {
        Some((visit, arrive)) if arrive < visit.arrive.floor() => Err(Diagnostic::new(
            format!("The plan has the team there at {}.", clock.text(visit.arrive)),
            "Give a later time. If it is there already, report that work has started.",
        )),
        _ => Ok(()),
    }
}

fn check_times(report: &Report, now: Minutes, clock: &Clock) -> Result<(), Diagnostic> {
    if let Some(time) = [report.start, report.finish].into_iter().flatten().find(|&it| it > now) {
        return Err(Diagnostic::new(
            format!("{} is later than now, {}.", clock.text(time), clock.text(now)),
            "Move now on first. For a finish to come, give a time after the work starts.",
        ));
    }
    match report.start.zip(report.finish) {
        Some((start, finish)) if finish < start => {
            let [start, finish] = [start, finish].map(|time| clock.text(time));
            let problem = format!("Work cannot start at {start} and finish at {finish}.");
            Err(Diagnostic::new(problem, "Correct or clear the other time first."))
        }
        _ => Ok(()),
    }
}

/// A report names its team only if the followed plan does not have that team there.
fn team_to_name(
    operation: &Operation,
    spot: &SpotId,
    planned: Option<TeamId>,
) -> Result<Option<TeamId>, Diagnostic> {
    let team = planned.ok_or_else(|| {
        Diagnostic::new(
            "The plan sends no team to this spot.",
            "First choose who did it, in By team.",
        )
    })?;
    let mut own = operation.followed.routes.iter().filter(|route| route.team == team);
    let is_known = own.any(|route| route.visits.iter().any(|visit| &visit.spot == spot));
    Ok((!is_known).then_some(team))
}
