//! What every map has under and around its subject.

use super::basemap::{self, BasemapLayer};
use super::symbols;
use super::view::{View, middle};
use crate::files::export::Report;
use crate::files::export::pdf::labels::Labels;
use crate::files::export::pdf::page::{Page, Shape};
use crate::files::export::pdf::style::{Colour, HAIRLINE, MUTED, Pen, SMALL};

const AREA_BORDER: Pen = Pen { colour: MUTED, width: 0.5, dash: &[16.0, 5.0, 2.0, 5.0] };
/// In a warm tone, so that it is not taken for the roads.
const NETWORK: Pen = Pen::new(Colour(205, 185, 160), 0.5);

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Routes,
    /// It labels the areas itself, and shows no closures.
    Restoration,
}

/// The names of the lines that it draws, for a legend.
pub fn backdrop_lines(report: &Report) -> impl Iterator<Item = (&'static str, Pen)> {
    let has_borders = report.scenario.areas.iter().any(|area| !area.outline.is_empty());
    let network = report.shows_network().then_some(("Supply network", NETWORK));
    network.into_iter().chain(has_borders.then_some(("Border of an area", AREA_BORDER)))
}

/// The basemap, whatever `plan` draws on it, and the frame with its scale and credit.
pub fn draw_map(
    page: &mut Page,
    report: &Report,
    view: &View,
    subject: Subject,
    plan: impl FnOnce(&mut Page, &mut Labels),
) {
    let (layer, mut labels) = (BasemapLayer::of(report, view), Labels::new(view.frame));
    let has_routes = subject == Subject::Routes;
    let areas = || report.scenario.areas.iter();
    let outlines: Vec<_> = areas().map(|area| view.line(area.outline.iter().copied())).collect();
    // The top layers are laid out first, so that their labels get the room.
    let margin = page.collect(|page| {
        symbols::scale(page, view, &mut labels);
        if let Some(text) = report.credit().or(has_routes.then_some("Straight lines, not roads")) {
            symbols::credit(page, view, &mut labels, text);
        }
    });
    let plan = page.collect(|page| {
        plan(page, &mut labels);
        if has_routes {
            basemap::draw_closures(page, report, view, &mut labels);
        }
    });
    page.clipped(view.frame, |page| {
        layer.draw(page);
        let lines = report.network_lines().map(|line| view.line(line.path.iter().copied()));
        let lines: Vec<_> = lines.filter(|line| view.may_show(line)).collect();
        if !lines.is_empty() {
            page.shape(Shape::Lines(lines), None, Some(NETWORK));
        }
        page.shape(Shape::Polygons(outlines.clone()), None, Some(AREA_BORDER));
        for (area, outline) in areas().zip(&outlines).filter(|_| has_routes) {
            let style = SMALL.bold().coloured(MUTED);
            middle(outline).inspect(|&at| labels.beside(page, at, 4.0, area.label(), style));
        }
        layer.draw_names(page, view, &mut labels);
        page.marks.extend(plan);
    });
    page.marks.extend(margin);
    page.frame(view.frame, None, Pen { colour: MUTED, ..HAIRLINE });
}
