//! The commander's page. It is always one page: lists that do not fit are cut short.

use super::chart::{Legend, Plot, line_sample};
use super::document::{Document, GAP, HEADING_HEIGHT, Orientation, heading};
use super::lists::{self, List};
use super::page::{Align, Page, Rect, Shape};
use super::remarks::{add_remarks, assumptions, saving_text};
use super::style::{ACCENT, BODY, FIGURE, LABEL, NOTE, Pen, SHADE, SMALL, series};
use super::words::{dotted, incident, moment, time_note};
use crate::evaluate::Curve;
use crate::files::export::Report;
use crate::files::export::numbers::{counted, number};
use crate::model::duration_text;
use crate::what_if::goal_text;

const CURVE_HEIGHTS: [f32; 2] = [165.0, 250.0];
/// More curves than this could not be told apart.
const MOST_AREA_CURVES: usize = 6;

/// Returns the lists that were cut short.
pub fn add(document: &mut Document, report: &Report) -> Vec<List> {
    let total = Curve::total(report.scenario, report.schedule);
    let areas = Curve::by_area(report.problem, report.schedule);
    let title = incident(report.scenario);
    document.section(&title, &subtitle(report, &total), Orientation::Portrait);
    document.page().bookmark = Some("Summary".into());
    add_remarks(document, report);
    if total.spots == 0 {
        document.paragraph("The plan has nothing to repair.", BODY);
        return Vec::new();
    }
    let strip = document.take(58.0);
    draw_figures(document.page(), strip, report, &total);
    if let Some(text) = saving_text(report) {
        document.free.top += 6.0;
        document.paragraph(&text, BODY);
    }
    document.gap();

    let (fonts, mut free) = (document.fonts, document.free);
    let assumptions =
        fonts.wrap(&format!("• {}", assumptions(report).join("\n• ")), SMALL, free.width());
    let closing = HEADING_HEIGHT + assumptions.len() as f32 * SMALL.line_height();
    let side_by_side = [lists::areas(report, &areas), lists::depots(report)];
    let days = report.has_several_days().then(|| vec![lists::days(report)]);
    let bands: Vec<Vec<List>> = (days.into_iter())
        .chain([side_by_side.to_vec(), vec![lists::missed_deadlines(report)]])
        .map(|band| band.into_iter().filter(|list| !list.table.is_empty()).collect())
        .collect();
    let preferred: Vec<_> = bands.iter().map(|band| preferred_height(document, band)).collect();
    let room = free.height() - closing;
    let curve = (room - preferred.iter().sum::<f32>()).clamp(CURVE_HEIGHTS[0], CURVE_HEIGHTS[1]);
    let page = document.page();
    draw_curves(page, Rect { bottom: free.top + curve - GAP, ..free }, report, &total, &areas);
    free.top += curve;

    let mut cut_short = Vec::new();
    let end = free.bottom - closing;
    for (band, next) in bands.iter().zip(1..) {
        let share = (room - curve) / bands.len() as f32;
        let reserved: f32 = preferred[next..].iter().map(|height| height.min(share)).sum();
        let rect = Rect { bottom: end - reserved - GAP, ..free };
        for (index, list) in band.iter().enumerate() {
            let (bottom, is_whole) = draw_list(page, rect.column(index, band.len(), GAP), list);
            free.top = free.top.max(bottom + GAP);
            cut_short.extend((!is_whole).then(|| list.clone()));
        }
    }
    let below = heading(page, free, "Assumptions");
    page.paragraph([below.left, below.top], &assumptions, SMALL);
    cut_short
}

fn subtitle(report: &Report, total: &Curve) -> String {
    let teams = report.scenario.present_teams().count();
    let is_busy = |&team: &usize| report.is_busy(team) && !report.scenario.teams[team].withdrawn;
    let busy = report.problem.teams().filter(is_busy).count();
    let facts = [
        counted(total.spots as f64, "spot"),
        counted(total.customers, "customer"),
        counted(teams as f64, "team")
            + &if busy < teams { format!(", {busy} with work") } else { String::new() },
        format!("Goal: {}", goal_text(&report.scenario.objective)),
    ];
    format!("{}\n{}", time_note(report), dotted(facts))
}

fn draw_figures(page: &mut Page, strip: Rect, report: &Report, total: &Curve) {
    let (clock, score) = (&report.clock, report.schedule.score);
    let timed = |name, time: Option<f64>| {
        let after = time.filter(|_| clock.local(0.0).is_some()).map(duration_text);
        (
            name,
            moment(clock, time),
            after.map_or("after the start".into(), |it| format!("after {it}")),
        )
    };
    let each = duration_text(score.customer_wait / total.customers.max(1e-9));
    let mut figures = vec![
        timed("90% restored", total.restored_90),
        timed("All restored", total.all_restored),
        ("Customer-hours out", number(score.customer_wait / 60.0), format!("{each} per customer")),
    ];
    if report.problem.returns() {
        figures.push(timed("Last team back", Some(score.finish)));
    } else if total.all_restored.is_some_and(|all| score.finish - all >= 0.5) {
        figures.push(timed("Last repair", Some(score.finish)));
    }
    for (index, (name, value, remark)) in figures.iter().enumerate() {
        let rect = strip.column(index, figures.len(), 6.0);
        page.fill(rect, SHADE);
        for (text, y, style) in
            [(*name, 12.0, SMALL.bold()), (value, 29.0, FIGURE), (remark, 46.0, NOTE)]
        {
            let text = page.fonts.shorten(text, style, rect.width() - 12.0);
            page.text([rect.left + 8.0, rect.top + y], Align::Left, &text, style);
        }
    }
}

fn draw_curves(
    page: &mut Page,
    rect: Rect,
    report: &Report,
    total: &Curve,
    areas: &[(Option<usize>, Curve)],
) {
    let mut frame = heading(page, rect, "Customers without service");
    let areas = if (2..=MOST_AREA_CURVES).contains(&areas.len()) { areas } else { &[] };
    let pen = |index: usize| if index == 0 { Pen::new(ACCENT, 1.8) } else { series(index, 1.0) };
    if !areas.is_empty() {
        let names =
            ["All"].into_iter().chain(areas.iter().map(|area| lists::area_name(report, area.0)));
        let legend = Legend::new(page.fonts, names, frame.width());
        frame.bottom -= legend.height;
        let strip = Rect { top: frame.bottom + 2.0, ..rect };
        legend.draw(page, strip, |page, index, rect| line_sample(page, rect, pen(index)));
    }
    let plot = Plot::for_curves(page, frame, &report.clock, [total].into_iter());
    let line = plot.curve(total);
    let floor = [line[line.len() - 1][0], plot.area.left].map(|x| [x, plot.area.bottom]);
    page.shape(Shape::Polygons(vec![[&line[..], &floor].concat()]), Some(ACCENT.tint(0.09)), None);
    for (index, (_, curve)) in (1..).zip(areas) {
        page.line(plot.curve(curve), pen(index));
    }
    page.line(line, pen(0));
    if let Some(time) = total.restored_90 {
        plot.mark(page, time, "90% restored");
    }
    if let Some(now) = report.now().filter(|&now| Some(now) < total.all_restored) {
        let x = plot.at([now, 0.0])[0];
        page.line([[x, plot.area.top], [x, plot.area.bottom]], Pen::new(ACCENT, 0.7));
        page.text([x + 4.0, plot.area.bottom - 7.0], Align::Left, "Now", LABEL.bold());
    }
}

fn preferred_height(document: &Document, band: &[List]) -> f32 {
    let width = document.free.column(0, band.len().max(1), GAP).width();
    let heights = band.iter().map(|list| list.table.lay_out(document.fonts, width).height());
    heights.map(|height| HEADING_HEIGHT + height + GAP + 0.1).fold(0.0, f32::max)
}

/// Returns the height below it, and whether all of it fitted.
fn draw_list(page: &mut Page, rect: Rect, list: &List) -> (f32, bool) {
    let mut rect = heading(page, rect, list.title);
    let mut layout = list.table.lay_out(page.fonts, rect.width());
    if layout.height() <= rect.height() {
        return (layout.draw_some(page, rect, false), true);
    }
    rect.bottom -= NOTE.line_height() + 2.0;
    let bottom = layout.draw_some(page, rect, false);
    let more = format!("{} more: see \u{201C}Lists\u{201D}.", layout.rows_left());
    (page.paragraph([rect.left + 4.0, bottom + 2.0], &[more], NOTE), false)
}
