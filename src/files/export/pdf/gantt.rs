//! The Gantt chart, split over pages by teams and, where the bars would be too short, by time.

use super::bars::{Bar, draw_bar, kinds, name_bars};
use super::chart::Legend;
use super::document::{Document, Orientation};
use super::page::{Align, Page, Rect};
use super::style::{FAINT, LABEL, MUTED, NOTE, Pen, SMALL, WHITE};
use super::time_scale::TimeScale;
use super::words::time_note;
use crate::evaluate::SpellEnd;
use crate::files::export::report::{Report, Step};
use crate::model::{Minutes, VisitStatus};
use crate::problem::Destination;
use crate::rules::{Calendar, TOLERANCE};

const ROW_HEIGHTS: [f32; 2] = [15.0, 30.0];
const NAME_WIDTHS: [f32; 2] = [30.0, 130.0];
const AXIS_HEIGHT: f32 = 14.0;
/// Time is split until the median repair is this wide, up to so many pages.
const READABLE_BAR: f64 = 17.0;
const MOST_SPANS: f64 = 6.0;
/// Breaks in a longer plan would be thinner than a line.
const LONGEST_WITH_BREAKS: Minutes = 1000.0 * 1440.0;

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
    let axis_height = if report.has_several_days() { 2.0 * AXIS_HEIGHT } else { AXIS_HEIGHT };
    let room = document.free.height() - axis_height - legend.height - 16.0;

    let pages = teams.len().div_ceil((room / ROW_HEIGHTS[0]) as usize);
    let per_page = teams.len().div_ceil(pages);
    let row_height = (room / per_page as f32).min(ROW_HEIGHTS[1]);
    for teams in teams.chunks(per_page) {
        for scale in &time_scales {
            let block =
                document.take(axis_height + row_height * teams.len() as f32 + legend.height + 15.0);
            let (left, top) = (block.left + name_width, block.top + axis_height);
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

fn time_scales<'a>(report: &Report<'a>, teams: &[usize], width: f32) -> Vec<TimeScale<'a>> {
    let steps = || teams.iter().flat_map(|&team| report.picked_steps(team));
    let (from, end) = match report.day {
        Some(_) => {
            steps().fold((f64::MAX, 10.0), |(from, to), it| (it.from.min(from), it.to.max(to)))
        }
        None => {
            let ends = teams.iter().filter_map(|&team| report.span(team));
            (0.0, ends.fold(report.now().unwrap_or(0.0).max(10.0), |last, span| span[1].max(last)))
        }
    };
    let end = from + (end - from).max(10.0) * 1.01;
    let lengths = steps().map(|step| report.load_of(step).working);
    let mut lengths: Vec<_> = lengths.filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    let median = lengths.get(lengths.len() / 2).copied().unwrap_or(end);
    let whole = TimeScale { calendar: &report.problem.calendar, from, to: end };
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

    fn breaks(
        &self,
        calendar: &Calendar,
        from: Minutes,
        to: Minutes,
    ) -> impl Iterator<Item = (Minutes, Minutes)> {
        let is_drawn = self.axis.to < LONGEST_WITH_BREAKS;
        is_drawn.then(|| calendar.breaks(from, to)).into_iter().flatten()
    }

    /// The team's rest, and the time before it comes and after it leaves.
    fn draw_time_off(&self, page: &mut Page, row: Rect, team: usize) {
        let (problem, TimeScale { from, to, .. }) = (self.report.problem, *self.axis);
        let mut draw = |(from, to): (Minutes, Minutes), bar: Bar| {
            draw_bar(page, Rect { left: self.x(from), right: self.x(to), ..row }, bar, team);
        };
        self.breaks(&problem.teams[team].shifts, from, to).for_each(|span| draw(span, Bar::Rest));
        let details = &self.report.scenario.teams[team];
        let away = [
            (from, details.available_from.min(to)),
            (details.available_until.unwrap_or(to).max(from), to),
        ];
        for span in away.into_iter().filter(|span| span.0 < span.1 && problem.has_shifts()) {
            draw(span, Bar::Away);
        }
    }

    /// A line at each midnight, and between them the name of the day as far as it fits.
    fn draw_days(&self, page: &mut Page) {
        let (area, clock) = (self.area, &self.report.clock);
        let top = area.top - 2.0 * AXIS_HEIGHT;
        for day in clock.day_of(self.axis.from)..=clock.day_of(self.axis.to) {
            let [left, right] = [day, day + 1].map(|day| self.x(clock.day_begins(day)));
            if left > area.left {
                page.line([[left, top], [left, top + AXIS_HEIGHT - 2.0]], Pen::new(MUTED, 0.7));
                page.line([[left, area.top], [left, area.bottom]], Pen::new(MUTED, 0.7));
            }
            let names = [clock.day_text(day), format!("Day {}", day + 1), (day + 1).to_string()];
            let fits = |name: &&String| page.fonts.width(name, SMALL.bold()) + 5.0 < right - left;
            if let Some(name) = names.iter().find(fits) {
                page.text([left + 3.0, top + 6.0], Align::Left, name, SMALL.bold());
            }
        }
    }

    fn draw(&self, page: &mut Page, teams: &[usize], margin: f32) {
        let area = self.area;
        let height = area.height() / teams.len() as f32;
        let rows = teams.iter().enumerate().map(|(index, &team)| {
            (team, Rect::new([area.left, area.top + height * index as f32], area.width(), height))
        });
        rows.clone().for_each(|(team, row)| self.draw_time_off(page, row, team));
        for (time, label) in self.axis.ticks(&self.report.clock, 13) {
            let x = self.x(time);
            page.line([[x, area.top - 2.0], [x, area.bottom]], Pen::new(FAINT, 0.5));
            let x = x.min(area.right - page.fonts.width(&label, NOTE) / 2.0);
            page.text([x, area.top - 8.0], Align::Centre, &label, NOTE);
        }
        page.line([[margin, area.top], [area.right, area.top]], Pen::new(MUTED, 0.7));
        if self.report.has_several_days() && self.axis.to < LONGEST_WITH_BREAKS {
            self.draw_days(page);
        }
        for (team, row) in rows {
            let name = self.report.scenario.teams[team].label();
            let most = (height / SMALL.line_height()) as usize;
            let lines = page.fonts.wrap_within(name, SMALL, area.left - margin - 7.9, most);
            let top = row.centre()[1] - SMALL.line_height() * lines.len() as f32 / 2.0;
            page.paragraph([margin, top], &lines, SMALL);
            page.line([[margin, row.bottom], [row.right, row.bottom]], Pen::new(FAINT, 0.5));
            let bars = Rect::around(row.centre(), row.width(), (height - 4.0).min(16.0));
            self.draw_team(page, bars, team);
        }
        if let Some(now) =
            self.report.now().filter(|now| (self.axis.from..=self.axis.to).contains(now))
        {
            draw_bar(page, Rect { left: self.x(now), right: self.x(now), ..area }, Bar::Now, 0);
        }
    }

    fn draw_team(&self, page: &mut Page, row: Rect, team: usize) {
        let (report, route) = (self.report, &self.report.schedule.routes[team]);
        let draw = |page: &mut Page, from: Minutes, to: Minutes, bar: Bar| {
            let even_if_empty = matches!(bar, Bar::Working | Bar::Shared | Bar::Done);
            let pieces = self.pieces((row, team), from, to, even_if_empty);
            pieces.iter().for_each(|&piece| draw_bar(page, piece, bar, team));
            pieces
        };
        for stage in route.journey(report.problem) {
            let is_home = matches!(stage.stop, Destination::Rest | Destination::Home);
            let bar = if is_home && report.problem.rests { Bar::DrivingHome } else { Bar::Driving };
            draw(page, stage.leg.depart, stage.leg.arrive, bar);
            for passage in &stage.leg.via {
                draw(page, passage.reached, passage.passed, Bar::Waiting);
            }
        }
        for trip in &route.trips {
            let spot = report.scenario.spots.get(trip.place);
            if spot.is_some() || !report.problem.rests {
                draw(page, trip.leg.arrive, trip.start, Bar::Waiting);
            }
            let pieces = draw(page, trip.start, trip.finish, Bar::GivenUp);
            spot.inspect(|spot| name_bars(page, &pieces, spot, LABEL));
        }
        for visit in &route.visits {
            draw(page, visit.leg.arrive, visit.start, Bar::Waiting);
            let bar = match report.teams_at(visit.spot).len() {
                _ if report.status(visit) == VisitStatus::Done => Bar::Done,
                2.. => Bar::Shared,
                _ => Bar::Working,
            };
            let style = if bar == Bar::Shared { LABEL.bold().coloured(WHITE) } else { LABEL };
            let pieces: Vec<_> =
                visit.attendance().flat_map(|(from, to)| draw(page, from, to, bar)).collect();
            name_bars(page, &pieces, &report.scenario.spots[visit.spot], style);
            let ends_late = visit.finish <= self.axis.to && report.late_by(visit.spot).is_some();
            if let Some(last) = pieces.last().filter(|_| ends_late) {
                let mark = Rect::around([last.right - 2.0, last.top], 6.0, 6.0);
                draw_bar(page, mark, Bar::Late, team);
            }
        }
        let steps = report.shifts[team].iter().flat_map(|shift| &shift.steps);
        steps.for_each(|step| self.mark_spell(page, row, step));
    }

    fn mark_spell(&self, page: &mut Page, row: Rect, step: &Step) {
        let Some(spell) = step.spell else { return };
        let marks = [
            (Bar::Resumed, spell.from, spell.is_resumed || spell.taken_over_from.is_some()),
            (Bar::LeftOpen, spell.to, spell.end != SpellEnd::Finished),
        ];
        for (bar, time, applies) in marks {
            if applies && (self.axis.from..=self.axis.to).contains(&time) {
                draw_bar(
                    page,
                    Rect::around([self.x(time), row.bottom - 1.0], 6.0, 6.0),
                    bar,
                    step.team,
                );
            }
        }
    }

    /// The parts of a span that lie on this page and between the team's pauses.
    fn pieces(
        &self,
        (row, team): (Rect, usize),
        from: Minutes,
        to: Minutes,
        even_if_empty: bool,
    ) -> Vec<Rect> {
        let calendar = &self.report.problem.teams[team].calendar;
        let (mut start, end) = (from.max(self.axis.from), to.min(self.axis.to));
        let mut pieces = Vec::new();
        if start <= end {
            for (pause, resume) in self.breaks(calendar, start, end).chain([(end, end)]) {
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
