//! The outages on the restoration map, and their labels.

use super::bands::{Band, Bands};
use super::view::{View, middle};
use crate::files::export::pdf::labels::Labels;
use crate::files::export::pdf::page::{Page, Point, Rect, Shape};
use crate::files::export::pdf::style::{ALERT, Colour, INK, LABEL, MUTED, Pen, SMALL, WHITE};
use crate::files::export::report::{Outage, Report};
use crate::model::Minutes;

/// More labels would hide the colours.
const MOST_LABELS: usize = 60;
const CRITICAL_RADIUS: f32 = 6.5;

pub struct Marker<'a> {
    outage: &'a Outage<'a>,
    at: Point,
    radius: f32,
}

/// The largest first, so that none hides a smaller one, and the critical sites on top.
pub fn draw_markers<'a>(
    page: &mut Page,
    report: &'a Report,
    view: &View,
    bands: &Bands,
) -> Vec<Marker<'a>> {
    let outages = report.outages.listed();
    let most = outages.clone().map(|outage| outage.customers).fold(1.0, f64::max);
    // Large circles would hide the lines, or each other.
    let largest = match report.shows_network() {
        true => 7.0,
        false => (90.0 / (outages.clone().count() as f32).sqrt()).clamp(6.0, 10.0),
    };
    let marker = |outage: &'a Outage| {
        let radius = match outage.is_critical() {
            true => CRITICAL_RADIUS,
            false => largest * ((outage.customers / most) as f32).sqrt().max(0.27),
        };
        Some(Marker { outage, at: view.at(outage.at?), radius })
    };
    let mut markers: Vec<_> =
        outages.filter_map(marker).filter(|it| view.frame.holds(it.at)).collect();
    markers.sort_by(|a, b| b.outage.customers.total_cmp(&a.outage.customers));
    markers.sort_by_key(|marker| marker.outage.is_critical());
    for &Marker { outage, at, radius } in &markers {
        let Some(band) = bands.band(report, outage) else { continue };
        match outage.is_critical() {
            true => draw_star(page, at, bands.colour(band)),
            false => draw_disc(page, at, radius, band, bands.colour(band)),
        }
    }
    markers
}

/// What has no time is a ring, so that it differs in more than colour.
pub fn draw_disc(page: &mut Page, at: Point, radius: f32, band: Band, colour: Colour) {
    match band {
        Band::NoTime => page.circle(at, radius, WHITE, Pen::new(colour, 1.4)),
        Band::Back => page.circle(at, radius, colour, Pen::new(WHITE, 0.4)),
        Band::By(_) => page.circle(at, radius, colour, Pen::new(INK, 0.3)),
    }
}

pub fn draw_star(page: &mut Page, [x, y]: Point, colour: Colour) {
    let corner = |number: u8| {
        let radius = if number.is_multiple_of(2) { CRITICAL_RADIUS } else { 0.5 * CRITICAL_RADIUS };
        let (sin, cos) = (f32::from(number) * std::f32::consts::PI / 5.0).sin_cos();
        [x + radius * sin, y - radius * cos]
    };
    let star = || Shape::Polygons(vec![(0..10).map(corner).collect()]);
    page.shape(star(), None, Some(Pen::new(WHITE, 3.0)));
    page.shape(star(), Some(colour), Some(Pen::new(INK, 0.9)));
}

/// Critical sites get the room first, then areas, then the outages with the most customers.
pub fn draw_labels(
    page: &mut Page,
    report: &Report,
    view: &View,
    labels: &mut Labels,
    markers: &[Marker],
    close_ups: &[Rect],
) {
    let (critical, others): (Vec<_>, Vec<_>) =
        markers.iter().partition(|it| it.outage.is_critical());
    // A critical site's label matters more than the small outages that it may cover.
    let (large, small) = others.split_at(others.len().min(MOST_LABELS));
    critical.iter().chain(large).for_each(|marker| labels.reserve_around(marker.at, marker.radius));
    for &Marker { outage, at, radius } in critical {
        let is_late = outage.late.is_some() || outage.back.is_none();
        let colour = if is_late { ALERT } else { INK };
        let (times, due) =
            (times_of(report, outage), report.clock.text(outage.due.unwrap_or_default()));
        let due = match is_late {
            true => format!("due {due}: missed"),
            false if report.is_at_risk(outage) => format!("due {due}: at risk"),
            false => format!("due {due}"),
        };
        let lines = [(outage.label, SMALL.bold()), (&times, LABEL), (&due, LABEL.bold())];
        labels.callout(
            page,
            at,
            radius,
            &lines.map(|(text, style)| (text, style.coloured(colour))),
        );
    }
    for estimate in report.area_estimates() {
        let Some(area) = estimate.area else { continue };
        let Some(at) = middle(&view.line(area.outline.iter().copied())) else { continue };
        let times = times_text(report, [estimate.back, estimate.nine_in_ten]);
        let lines = [(area.label(), SMALL.bold().coloured(MUTED)), (&times, SMALL.coloured(MUTED))];
        [0.0, 15.0, 30.0, 50.0]
            .into_iter()
            .find_map(|away| labels.lines_beside(page, at, away, &lines, |_| true));
    }
    small.iter().for_each(|marker| labels.reserve_around(marker.at, marker.radius));
    let is_enlarged = |at: Point| close_ups.iter().any(|rect| rect.holds(at));
    let ahead =
        others.iter().filter(|marker| !report.is_back(marker.outage) && !is_enlarged(marker.at));
    for &&Marker { outage, at, radius } in ahead.take(MOST_LABELS) {
        labels.callout(
            page,
            at,
            radius,
            &[(outage.label, LABEL.bold()), (&times_of(report, outage), LABEL)],
        );
    }
}

fn times_of(report: &Report, outage: &Outage) -> String {
    match report.is_back(outage) {
        true if report.is_back_for_sure(outage) => "back, reported".into(),
        true => "back, assumed".into(),
        false => times_text(report, [outage.back, report.nine_in_ten(outage)]),
    }
}

fn times_text(report: &Report, times: [Option<Minutes>; 2]) -> String {
    let texts = times.into_iter().flatten().map(|time| report.clock.text(time));
    texts.reduce(|planned, safe| format!("{planned} / {safe}")).unwrap_or("no time yet".into())
}
