//! The map of estimated restoration times.

use std::collections::BTreeMap;

use super::backdrop::{Subject, backdrop_lines, draw_map};
use super::bands::{Band, Bands};
use super::view::{Extent, View, middle};
use crate::files::export::numbers::{counted, number};
use crate::files::export::pdf::chart::{Legend, line_sample};
use crate::files::export::pdf::document::Document;
use crate::files::export::pdf::labels::Labels;
use crate::files::export::pdf::page::{Page, Point, Rect, Shape};
use crate::files::export::pdf::style::{
    ALERT, BODY, Colour, INK, LABEL, MUTED, NOTE, Pen, RULE, SMALL, WHITE,
};
use crate::files::export::pdf::words::time_note;
use crate::files::export::report::{Outage, Report};
use crate::model::{Minutes, Position};

/// More labels would hide the colours.
const MOST_LABELS: usize = 45;
const CRITICAL_RADIUS: f32 = 6.5;
const FEED: Pen = Pen::new(RULE, 0.6);

enum Key {
    Band(Band),
    Critical,
    Line(Pen),
}

pub fn add_restoration(document: &mut Document, report: &Report) {
    let listed = report.outages.listed().filter_map(|outage| outage.at);
    let out = report.network_lines().filter(|line| line.outage.is_some());
    let places: Vec<_> = listed
        .chain(out.flat_map(|line| line.path).copied())
        .chain(feeds(report).into_iter().flatten())
        .collect();
    let extent = Extent::of(&places);
    document.section("Estimated restoration times", &time_note(report), extent.orientation());
    document.paragraph(&headline(report), BODY.bold());
    document.free.top += 6.0;
    let bands = Bands::of(report);
    let view = View::new(add_legend(document, report, &bands), extent);
    draw_map(document.page(), report, &view, Subject::Restoration, |page, labels| {
        let feeds = feeds(report).into_iter().map(|ends| view.line(ends)).collect();
        page.shape(Shape::Lines(feeds), None, Some(FEED));
        draw_lines(page, report, &view, &bands);
        let markers = draw_markers(page, report, &view, &bands);
        draw_labels(page, report, &view, labels, &markers);
    });
}

fn headline(report: &Report) -> String {
    let total = report.total_estimate();
    let text = |time: Option<Minutes>| time.map(|time| report.clock.text(time));
    let whom = counted(total.customers - total.without_time, "customer");
    let sentences = [
        text(total.back).map(|back| match text(total.nine_in_ten) {
            Some(safe) => {
                format!("{whom} back by {back} as planned, and by {safe} in 9 of 10 replays.")
            }
            None => format!("{whom} back by {back} as planned."),
        }),
        (total.without_time > 0.0)
            .then(|| format!("No time yet for {}.", counted(total.without_time, "customer"))),
        (total.critical_sites > 0).then(|| {
            let in_time = total.critical_sites - total.critical_sites_late;
            format!("Critical sites planned in time: {in_time} of {}.", total.critical_sites)
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Straight lines from each feed to what it supplies, where there is no network to draw.
fn feeds(report: &Report) -> Vec<[Position; 2]> {
    let all = if report.shows_network() { &[] } else { &report.outages.all[..] };
    let pairs = all.iter().flat_map(|outage| outage.feeds.iter().map(move |&feed| (feed, outage)));
    pairs.filter_map(|(feed, outage)| Some([all[feed].at?, outage.at?])).collect()
}

/// At the foot of the page, above what the times rest on. Returns the room that is left.
fn add_legend(document: &mut Document, report: &Report, bands: &Bands) -> Rect {
    let (fonts, free, outages) = (document.fonts, document.free, report.outages.listed());
    let mut customers = BTreeMap::new();
    for outage in outages.clone() {
        if let Some(band) = bands.band(report, outage) {
            *customers.entry(band).or_insert(0.0) += outage.customers;
        }
    }
    let name = |(band, customers)| {
        (format!("{} ({})", bands.name(report, band), number(customers)), Key::Band(band))
    };
    let mut keys: Vec<_> = customers.into_iter().map(name).collect();
    let others = [
        outages.clone().any(Outage::is_critical).then_some(("Critical site", Key::Critical)),
        (!feeds(report).is_empty()).then_some(("Feed, drawn straight", Key::Line(FEED))),
    ];
    let backdrop = backdrop_lines(report).map(|(name, pen)| (name, Key::Line(pen)));
    keys.extend(others.into_iter().flatten().chain(backdrop).map(|(name, key)| (name.into(), key)));
    let legend = Legend::new(fonts, keys.iter().map(|key| key.0.as_str()), free.width());
    let reading = match report.risk() {
        Some(_) => {
            "Colours show the 9 in 10 time, with the number of customers in brackets. Labels read planned / 9 in 10."
        }
        None => {
            "Colours and labels show the planned time, with the number of customers in brackets."
        }
    };
    let guess = match outages.clone().any(|outage| outage.is_position_guessed) {
        true => " Sections without a position are drawn at a repair next to them.",
        false => "",
    };
    let notes =
        format!("{reading} Larger circles have more customers.{guess}\n{}", report.basis_text());
    let notes = fonts.wrap(&notes, NOTE, free.width());
    let top = free.bottom - notes.len() as f32 * NOTE.line_height() - legend.height - 4.0;
    let page = document.page();
    legend.draw(page, Rect { top, ..free }, |page, index, rect| {
        let at = [rect.right - 6.0, rect.centre()[1]];
        match keys[index].1 {
            Key::Band(band) => draw_disc(page, at, 4.5, band, bands.colour(band)),
            Key::Critical => draw_star(page, at, WHITE),
            Key::Line(pen) => line_sample(page, rect, pen),
        }
    });
    page.paragraph([free.left, top + legend.height + 4.0], &notes, NOTE);
    Rect { bottom: top - 6.0, ..free }
}

/// The lines that are out. One without customers may come back after the last band.
fn draw_lines(page: &mut Page, report: &Report, view: &View, bands: &Bands) {
    let mut groups: BTreeMap<Band, Vec<_>> = BTreeMap::new();
    for line in report.network_lines() {
        if let Some(band) = line.outage.and_then(|outage| bands.band(report, outage)) {
            groups.entry(band).or_default().push(view.line(line.path.iter().copied()));
        }
    }
    for (band, lines) in groups {
        page.shape(Shape::Lines(lines), None, Some(Pen::new(bands.colour(band), 1.4)));
    }
}

struct Marker<'a> {
    outage: &'a Outage<'a>,
    at: Point,
    radius: f32,
}

/// The largest first, so that none hides a smaller one, and the critical sites on top.
fn draw_markers<'a>(
    page: &mut Page,
    report: &'a Report,
    view: &View,
    bands: &Bands,
) -> Vec<Marker<'a>> {
    let outages = report.outages.listed();
    let most = outages.clone().map(|outage| outage.customers).fold(1.0, f64::max);
    let largest = (90.0 / (outages.clone().count() as f32).sqrt()).clamp(4.0, 10.0);
    let marker = |outage: &'a Outage| {
        let radius = match outage.is_critical() {
            true => CRITICAL_RADIUS,
            false => largest * ((outage.customers / most) as f32).sqrt().max(0.28),
        };
        Some(Marker { outage, at: view.at(outage.at?), radius })
    };
    let mut markers: Vec<_> = outages.filter_map(marker).collect();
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

/// Critical sites get the room first, then areas, then the outages with the most customers.
fn draw_labels(
    page: &mut Page,
    report: &Report,
    view: &View,
    labels: &mut Labels,
    markers: &[Marker],
) {
    let times = |times: [Option<Minutes>; 2]| {
        let texts = times.into_iter().flatten().map(|time| report.clock.text(time));
        texts.reduce(|planned, safe| format!("{planned} / {safe}")).unwrap_or("no time yet".into())
    };
    let times_of = |outage: &Outage| match report.is_back(outage) {
        true => "back already".into(),
        false => times([outage.back, report.nine_in_ten(outage)]),
    };
    let (critical, others): (Vec<_>, Vec<_>) =
        markers.iter().partition(|it| it.outage.is_critical());
    critical.iter().for_each(|marker| labels.reserve_around(marker.at, marker.radius));
    others.iter().for_each(|marker| labels.avoid(&[marker.at, [marker.at[0] + 1.0, marker.at[1]]]));
    for &Marker { outage, at, radius } in critical {
        let is_late = outage.late.is_some() || outage.back.is_none();
        let colour = if is_late { ALERT } else { INK };
        let (times, due) = (times_of(outage), report.clock.text(outage.due.unwrap_or_default()));
        let due = format!("due {due}{}", if is_late { ": missed" } else { "" });
        let lines = [(outage.label, SMALL.bold()), (&times, LABEL), (&due, LABEL.bold())];
        labels.lines_beside(
            page,
            at,
            radius,
            &lines.map(|(text, style)| (text, style.coloured(colour))),
        );
    }
    for estimate in report.area_estimates() {
        let Some(area) = estimate.area else { continue };
        let Some(at) = middle(&view.line(area.outline.iter().copied())) else { continue };
        let times = times([estimate.back, estimate.nine_in_ten]);
        let lines = [(area.label(), SMALL.bold().coloured(MUTED)), (&times, SMALL.coloured(MUTED))];
        [4.0, 20.0, 40.0].into_iter().any(|away| labels.lines_beside(page, at, away, &lines));
    }
    others.iter().for_each(|marker| labels.reserve_around(marker.at, 0.8 * marker.radius));
    let ahead = others.into_iter().filter(|marker| !report.is_back(marker.outage));
    for &Marker { outage, at, radius } in ahead.take(MOST_LABELS) {
        labels.lines_beside(
            page,
            at,
            radius,
            &[(outage.label, LABEL.bold()), (&times_of(outage), LABEL)],
        );
    }
}

/// What has no time is a ring, so that it differs in more than colour.
fn draw_disc(page: &mut Page, at: Point, radius: f32, band: Band, colour: Colour) {
    match band {
        Band::NoTime => page.circle(at, radius, WHITE, Pen::new(colour, 1.4)),
        Band::Back => page.circle(at, radius, colour, Pen::new(WHITE, 0.4)),
        Band::By(_) => page.circle(at, radius, colour, Pen::new(INK, 0.3)),
    }
}

fn draw_star(page: &mut Page, [x, y]: Point, colour: Colour) {
    let corner = |number: u8| {
        let radius = if number.is_multiple_of(2) { CRITICAL_RADIUS } else { 0.5 * CRITICAL_RADIUS };
        let (sin, cos) = (f32::from(number) * std::f32::consts::PI / 5.0).sin_cos();
        [x + radius * sin, y - radius * cos]
    };
    let star = || Shape::Polygons(vec![(0..10).map(corner).collect()]);
    page.shape(star(), None, Some(Pen::new(WHITE, 3.0)));
    page.shape(star(), Some(colour), Some(Pen::new(INK, 0.9)));
}
