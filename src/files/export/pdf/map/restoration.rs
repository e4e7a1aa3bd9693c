//! The map of estimated restoration times.

use std::collections::{BTreeMap, HashSet};

use super::backdrop::{Subject, backdrop_lines, draw_map};
use super::bands::{Band, Bands};
use super::close_ups::{crowds, outline};
use super::markers::{draw_disc, draw_labels, draw_markers, draw_star};
use super::view::{Extent, View};
use crate::files::export::numbers::{counted, number};
use crate::files::export::pdf::chart::{Legend, line_sample};
use crate::files::export::pdf::document::Document;
use crate::files::export::pdf::page::{Page, Rect, Shape};
use crate::files::export::pdf::style::{ACCENT, BODY, LABEL, NOTE, Pen, RULE, WHITE};
use crate::files::export::pdf::words::time_note;
use crate::files::export::report::{Outage, Report};
use crate::model::{Minutes, Position};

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
    let crowds = crowds(&view, report.outages.listed().filter_map(|outage| outage.at).collect());
    let close_ups: Vec<_> = crowds.iter().map(|crowd| outline(&view, crowd)).collect();
    draw(document.page(), report, &view, &bands, &close_ups);
    for (number, crowd) in (1..).zip(crowds) {
        let (extent, title) = (Extent::of(&crowd), format!("Restoration times, close-up {number}"));
        document.section(&title, &time_note(report), extent.orientation());
        let view = View::new(add_legend(document, report, &bands), extent);
        draw(document.page(), report, &view, &bands, &[]);
    }
}

fn draw(page: &mut Page, report: &Report, view: &View, bands: &Bands, close_ups: &[Rect]) {
    draw_map(page, report, view, Subject::Restoration, |page, labels| {
        let feeds = feeds(report).into_iter().map(|ends| view.line(ends)).collect();
        page.shape(Shape::Lines(feeds), None, Some(FEED));
        draw_lines(page, report, view, bands);
        let markers = draw_markers(page, report, view, bands);
        for (number, &rect) in (1..).zip(close_ups) {
            page.frame(rect, None, Pen::new(ACCENT, 0.8));
            let (x, style) = (rect.centre()[0], LABEL.bold().coloured(ACCENT));
            let ends = [[x, rect.top - 5.0], [x, rect.bottom + 5.0]];
            labels.tag(page, ends.into_iter(), &format!("Close-up {number}"), style);
        }
        draw_labels(page, report, view, labels, &markers, close_ups);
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
            let at_risk = match report.outages.listed().filter(|it| report.is_at_risk(it)).count() {
                0 => String::new(),
                count => format!(", {count} of them at risk"),
            };
            format!(
                "Critical sites planned in time: {in_time} of {}{at_risk}.",
                total.critical_sites
            )
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Straight lines along the ways by which customers are first back, if no network is drawn.
fn feeds(report: &Report) -> Vec<[Position; 2]> {
    let (all, mut seen, mut lines) = (&report.outages.all, HashSet::new(), Vec::new());
    let own_position = |outage: &Outage| outage.at.filter(|_| !outage.is_position_guessed);
    if report.shows_network() {
        return lines;
    }
    for mut outage in report.outages.listed() {
        while let Some(feed) = outage.feed.filter(|_| seen.insert(outage.id)) {
            let ends = own_position(&all[feed]).zip(own_position(outage));
            lines.extend(ends.map(<[Position; 2]>::from));
            outage = &all[feed];
        }
    }
    lines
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
            "Colours show the 9 in 10 time, with the whole plan's customers in brackets. Labels read planned / 9 in 10."
        }
        None => {
            "Colours and labels show the planned time, with the whole plan's customers in brackets."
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
