//! The Gantt chart, split over pages by teams and, where the bars would be too short, by time.

use super::chart::Legend;
use super::document::{Document, Orientation};
use super::page::{Align, Page, Rect, Shape};
use super::style::{
    ACCENT, ALERT, FAINT, INK, LABEL, MUTED, NOTE, Pen, RULE, SHADE, SMALL, Style, WHITE, series,
};
use super::time_scale::TimeScale;
use super::words::{id_and_name, time_note};
use crate::files::export::Report;
use crate::model::{Minutes, Spot, VisitStatus};
use crate::rules::TOLERANCE;

const ROW_HEIGHTS: [f32; 2] = [15.0, 30.0];
const NAME_WIDTHS: [f32; 2] = [30.0, 130.0];
const AXIS_HEIGHT: f32 = 14.0;
/// Time is split until the median repair is this wide, up to so many pages.
const READABLE_BAR: f64 = 17.0;
const MOST_SPANS: f64 = 6.0;
/// Breaks in a longer plan would be thinner than a line.
const LONGEST_WITH_BREAKS: Minutes = 1000.0 * 1440.0;

#[derive(Clone, Copy, PartialEq)]
enum Bar {
    Driving,
    Waiting,
    Working,
    Shared,
    Late,
    Rest,
    Done,
    GivenUp,
    Now,
}

pub fn add(document: &mut Document, report: &Report) {
    let teams: Vec<usize> = report.busy_teams().collect();
    if teams.is_empty() {
        return;
    }
    document.section("Timeline", &time_note(report), Orientation::Landscape);
    let names = teams.iter().map(|&team| report.scenario.teams[team].label());
    let widest = names.map(|name| document.fonts.width(name, SMALL)).fold(0.0, f32::max);
    let name_width = widest.clamp(NAME_WIDTHS[0], NAME_WIDTHS[1]) + 8.0;
    let time_scales = time_scales(report, &teams, document.free.width() - name_width);
    let kinds = kinds(report);
    let legend =
        Legend::new(document.fonts, kinds.iter().map(|kind| kind.1), document.free.width());
    let room = document.free.height() - AXIS_HEIGHT - legend.height - 16.0;

    let pages = teams.len().div_ceil((room / ROW_HEIGHTS[0]) as usize);
    let per_page = teams.len().div_ceil(pages);
    let row_height = (room / per_page as f32).min(ROW_HEIGHTS[1]);
    for teams in teams.chunks(per_page) {
        for scale in &time_scales {
            let block =
                document.take(AXIS_HEIGHT + row_height * teams.len() as f32 + legend.height + 15.0);
            let (left, top) = (block.left + name_width, block.top + AXIS_HEIGHT);
            let area = Rect { left, top, bottom: top + row_height * teams.len() as f32, ..block };
            let chart = Chart { report, area, axis: scale };
            let page = document.page();
            chart.draw(page, teams, block.left);
            legend.draw(page, Rect { top: area.bottom + 5.0, ..block }, |page, index, rect| {
                draw_bar(page, rect, kinds[index].0, 0);
            });
        }
    }
}

fn kinds(report: &Report) -> Vec<(Bar, &'static str)> {
    let any_spot = |test: &dyn Fn(usize) -> bool| report.problem.spots().any(test);
    let mut trips = report.schedule.routes.iter().flat_map(|route| &route.trips);
    let kinds = [
        (Bar::Driving, "Driving", true),
        (Bar::Working, "Working", true),
        (
            Bar::Shared,
            "Working with other teams",
            any_spot(&|spot| report.teams_at(spot).len() > 1),
        ),
        (
            Bar::Waiting,
            "Waiting",
            report.busy_teams().any(|team| report.workload(team).waiting > TOLERANCE),
        ),
        (Bar::Late, "Deadline missed", any_spot(&|spot| report.late_by(spot).is_some())),
        (Bar::Rest, "Outside working hours (not to scale)", report.problem.calendar.has_breaks()),
        (Bar::Done, "Done", any_spot(&|spot| report.status_at(spot) == Some(VisitStatus::Done))),
        (Bar::GivenUp, "Left unfinished", trips.any(|trip| trip.start < trip.finish)),
        (Bar::Now, "Now", report.now().is_some()),
    ];
    kinds.into_iter().filter(|kind| kind.2).map(|kind| (kind.0, kind.1)).collect()
}

fn time_scales<'a>(report: &Report<'a>, teams: &[usize], width: f32) -> Vec<TimeScale<'a>> {
    let ends = teams.iter().filter_map(|&team| report.span(team));
    let end =
        ends.fold(report.now().unwrap_or(0.0).max(10.0), |last, span| span[1].max(last)) * 1.01;
    let visits = teams.iter().flat_map(|&team| &report.schedule.routes[team].visits);
    let lengths = visits.map(|visit| report.problem.calendar.span(visit.start, visit.finish));
    let mut lengths: Vec<_> = lengths.filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    let median = lengths.get(lengths.len() / 2).copied().unwrap_or(end);
    let whole = TimeScale { calendar: &report.problem.calendar, from: 0.0, to: end };
    let count = READABLE_BAR * whole.length() / median / f64::from(width);
    whole.split(count.ceil().clamp(1.0, MOST_SPANS) as u32)
}

struct Chart<'a> {
    report: &'a Report<'a>,
    area: Rect,
    axis: &'a TimeScale<'a>,
}

impl Chart<'_> {
    fn x(&self, time: Minutes) -> f32 {
        self.area.left + self.axis.share(time).clamp(0.0, 1.0) * self.area.width()
    }

    fn breaks(&self, from: Minutes, to: Minutes) -> impl Iterator<Item = (Minutes, Minutes)> {
        let is_drawn = self.axis.to < LONGEST_WITH_BREAKS;
        is_drawn.then(|| self.report.problem.calendar.breaks(from, to)).into_iter().flatten()
    }

    fn draw(&self, page: &mut Page, teams: &[usize], margin: f32) {
        let area = self.area;
        for (from, to) in self.breaks(self.axis.from, self.axis.to) {
            draw_bar(page, Rect { left: self.x(from), right: self.x(to), ..area }, Bar::Rest, 0);
        }
        for (time, label) in self.axis.ticks(&self.report.clock, 13) {
            let x = self.x(time);
            page.line([[x, area.top - 2.0], [x, area.bottom]], Pen::new(FAINT, 0.5));
            let x = x.min(area.right - page.fonts.width(&label, NOTE) / 2.0);
            page.text([x, area.top - 8.0], Align::Centre, &label, NOTE);
        }
        page.line([[margin, area.top], [area.right, area.top]], Pen::new(MUTED, 0.7));
        let height = area.height() / teams.len() as f32;
        for (index, &team) in teams.iter().enumerate() {
            let row =
                Rect::new([area.left, area.top + height * index as f32], area.width(), height);
            let name = self.report.scenario.teams[team].label();
            let most = (height / SMALL.line_height()) as usize;
            let lines = page.fonts.wrap_within(name, SMALL, area.left - margin - 7.9, most);
            let top = row.centre()[1] - SMALL.line_height() * lines.len() as f32 / 2.0;
            page.paragraph([margin, top], &lines, SMALL);
            page.line([[margin, row.bottom], [row.right, row.bottom]], Pen::new(FAINT, 0.5));
            self.draw_team(
                page,
                Rect::around(row.centre(), row.width(), (height - 4.0).min(16.0)),
                team,
            );
        }
        if let Some(now) =
            self.report.now().filter(|now| (self.axis.from..=self.axis.to).contains(now))
        {
            draw_bar(page, Rect { left: self.x(now), right: self.x(now), ..area }, Bar::Now, 0);
        }
    }

    fn draw_team(&self, page: &mut Page, row: Rect, team: usize) {
        let report = self.report;
        let draw = |page: &mut Page, from: Minutes, to: Minutes, bar: Bar| {
            let pieces =
                self.pieces(row, from, to, matches!(bar, Bar::Working | Bar::Shared | Bar::Done));
            pieces.iter().for_each(|&piece| draw_bar(page, piece, bar, team));
            pieces
        };
        for leg in report.legs(team) {
            draw(page, leg.depart, leg.arrive, Bar::Driving);
            for passage in &leg.via {
                draw(page, passage.reached, passage.passed, Bar::Waiting);
            }
        }
        for trip in &report.schedule.routes[team].trips {
            draw(page, trip.leg.arrive, trip.start, Bar::Waiting);
            let pieces = draw(page, trip.start, trip.finish, Bar::GivenUp);
            if let Some(spot) = report.scenario.spots.get(trip.place) {
                name_bars(page, &pieces, spot, LABEL);
            }
        }
        for visit in &report.schedule.routes[team].visits {
            draw(page, visit.leg.arrive, visit.start, Bar::Waiting);
            let bar = match report.teams_at(visit.spot).len() {
                _ if report.status(visit) == VisitStatus::Done => Bar::Done,
                2.. => Bar::Shared,
                _ => Bar::Working,
            };
            let spot = &report.scenario.spots[visit.spot];

            let style = if bar == Bar::Shared { LABEL.bold().coloured(WHITE) } else { LABEL };
            let pieces = draw(page, visit.start, visit.finish, bar);
            name_bars(page, &pieces, spot, style);
            let ends_late = visit.finish <= self.axis.to && report.late_by(visit.spot).is_some();
            if let Some(last) = pieces.last().filter(|_| ends_late) {
                draw_bar(
                    page,
                    Rect::around([last.right - 2.0, last.top], 6.0, 6.0),
                    Bar::Late,
                    team,
                );
            }
        }
    }

    /// The parts of a span that lie on this page and between the breaks.
    fn pieces(&self, row: Rect, from: Minutes, to: Minutes, even_if_empty: bool) -> Vec<Rect> {
        let (mut start, end) = (from.max(self.axis.from), to.min(self.axis.to));
        let mut pieces = Vec::new();
        if start <= end {
            for (pause, resume) in self.breaks(start, end).chain([(end, end)]) {
                if pause > start + TOLERANCE || (even_if_empty && from == to) {
                    pieces.push(Rect {
                        left: self.x(start),
                        right: self.x(pause).max(self.x(start) + 0.5),
                        ..row
                    });
                }
                start = resume;
            }
        }
        pieces
    }
}

fn name_bars(page: &mut Page, pieces: &[Rect], spot: &Spot, style: Style) {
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

fn draw_bar(page: &mut Page, rect: Rect, bar: Bar, team: usize) {
    let (colour, [x, y]) = (series(team, 1.0).colour, rect.centre());
    match bar {
        Bar::Driving => page.line([[rect.left, y], [rect.right, y]], Pen::new(INK, 0.9)),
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
