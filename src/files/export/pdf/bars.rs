//! The bars and marks of the Gantt chart.

use super::page::{Align, Page, Rect, Shape};
use super::style::{ACCENT, ALERT, FAINT, INK, MUTED, Pen, RULE, SHADE, Style, WHITE, series};
use super::words::id_and_name;
use crate::evaluate::SpellEnd;
use crate::files::export::Report;
use crate::model::{Spot, Team, VisitStatus};
use crate::rules::TOLERANCE;

#[derive(Clone, Copy, PartialEq)]
pub enum Bar {
    Driving,
    /// To the depot, where teams rest there.
    DrivingHome,
    Waiting,
    Working,
    Shared,
    Late,
    /// At the left end of a spell.
    Resumed,
    /// At the right end.
    LeftOpen,
    Rest,
    /// Before a team comes, and after it leaves.
    Away,
    Done,
    GivenUp,
    Now,
}

/// Those that the plan has, with their names for the legend.
pub fn kinds(report: &Report) -> Vec<(Bar, &'static str)> {
    let any_spot = |test: &dyn Fn(usize) -> bool| report.problem.spots().any(test);
    let mut trips = report.schedule.routes.iter().flat_map(|route| &route.trips);
    let problem = report.problem;
    let steps = report.shifts.iter().flatten().flat_map(|shift| &shift.steps);
    let is_cut = steps.filter_map(|step| step.spell).any(|spell| spell.end != SpellEnd::Finished);
    let is_away = |team: &Team| team.available_from > 0.0 || team.available_until.is_some();
    let rest = match problem.rests {
        true => "Rest at the depot",
        false if problem.calendar.has_breaks() => "Outside working hours (not to scale)",
        false => "Outside working hours",
    };
    let kinds = [
        (Bar::Driving, "Driving", true),
        (Bar::DrivingHome, "Driving home", problem.rests),
        (Bar::Working, "Working", true),
        (
            Bar::Shared,
            if problem.is_on_the_clock() { "Shared repair" } else { "Working with other teams" },
            any_spot(&|spot| report.teams_at(spot).len() > 1),
        ),
        (
            Bar::Waiting,
            "Waiting",
            report.busy_teams().any(|team| report.workload(team).waiting > TOLERANCE),
        ),
        (Bar::Late, "Deadline missed", any_spot(&|spot| report.late_by(spot).is_some())),
        (Bar::LeftOpen, "Left open or handed over", is_cut),
        (Bar::Resumed, "Resumed or taken over", is_cut),
        (Bar::Rest, rest, problem.teams.iter().any(|team| team.shifts.has_breaks())),
        (
            Bar::Away,
            "Not available",
            problem.has_shifts() && report.scenario.teams.iter().any(is_away),
        ),
        (Bar::Done, "Done", any_spot(&|spot| report.status_at(spot) == Some(VisitStatus::Done))),
        (Bar::GivenUp, "Left unfinished", trips.any(|trip| trip.start < trip.finish)),
        (Bar::Now, "Now", report.now().is_some()),
    ];
    kinds.into_iter().filter(|kind| kind.2).map(|kind| (kind.0, kind.1)).collect()
}

pub fn name_bars(page: &mut Page, pieces: &[Rect], spot: &Spot, style: Style) {
    let whole = id_and_name(spot.id.as_str(), spot.label());
    for piece in pieces.iter().filter(|piece| piece.width() > 8.0) {
        let short = page.fonts.shorten(&whole, style, piece.width() - 3.0);
        let shows_name = short.len() > spot.id.as_str().len() + 8;
        let texts = [Some(whole.clone()), shows_name.then_some(short), Some(spot.id.to_string())];
        // A shortened id could be taken for another.
        let fits = |text: &&String| page.fonts.width(text, style) <= piece.width() - 1.5;
        if let Some(text) = texts.iter().flatten().find(fits) {
            page.text(piece.centre(), Align::Centre, text, style);
        }
    }
}

pub fn draw_bar(page: &mut Page, rect: Rect, bar: Bar, team: usize) {
    let (colour, [x, y]) = (series(team, 1.0).colour, rect.centre());
    match bar {
        Bar::Driving => page.line([[rect.left, y], [rect.right, y]], Pen::new(INK, 0.9)),
        Bar::DrivingHome => page.line([[rect.left, y], [rect.right, y]], Pen::new(ACCENT, 2.6)),
        Bar::Away => {
            page.fill(rect, WHITE);
            page.line(
                [[rect.left, y], [rect.right, y]],
                Pen { dash: &[0.1, 4.0], ..Pen::new(MUTED, 0.9) },
            );
        }
        Bar::Resumed => {
            let corners = vec![[x - 2.2, y - 3.0], [x + 2.8, y], [x - 2.2, y + 3.0]];
            page.shape(Shape::Polygons(vec![corners]), Some(INK), Some(Pen::new(WHITE, 0.5)));
        }
        Bar::LeftOpen => page.circle([x, y], 2.2, WHITE, Pen::new(INK, 0.9)),
        Bar::Working => page.frame(rect, Some(colour.tint(0.2)), Pen::new(colour, 0.7)),
        Bar::Shared => page.frame(rect, Some(colour), Pen::new(WHITE, 0.3)),
        Bar::Rest => page.fill(rect, FAINT),
        Bar::Done => page.frame(rect, Some(SHADE), Pen::new(RULE, 0.7)),
        Bar::GivenUp => page.frame(rect, Some(WHITE), Pen::new(MUTED, 0.6).dashed()),
        Bar::Now => page.line([[x, rect.top], [x, rect.bottom]], Pen::new(ACCENT, 1.4)),
        Bar::Late => {
            let corners = vec![[x - 3.5, y - 3.0], [x + 3.5, y - 3.0], [x, y + 3.0]];
            page.shape(Shape::Polygons(vec![corners]), Some(ALERT), Some(Pen::new(WHITE, 0.5)));
        }
        Bar::Waiting => {
            let rect = Rect::around([x, y], rect.width(), 7.0);
            page.frame(rect, Some(WHITE), Pen::new(MUTED, 0.4));
            let starts =
                (-2..(rect.width() / 3.5) as i32 + 1).map(|step| rect.left + 3.5 * step as f32);
            let hatching = starts.map(|x| vec![[x, rect.bottom], [x + 7.0, rect.top]]).collect();
            page.clipped(rect, |page| {
                page.shape(Shape::Lines(hatching), None, Some(Pen::new(MUTED, 0.5)))
            });
        }
    }
}
