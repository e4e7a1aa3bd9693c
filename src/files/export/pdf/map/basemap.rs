//! The map under a plan on real roads: water, roads, closures and names.

use std::collections::HashSet;

use super::symbols;
use super::view::{View, along, distance, length};
use crate::files::export::Report;
use crate::files::export::pdf::labels::Labels;
use crate::files::export::pdf::page::{Page, Point, Shape};
use crate::files::export::pdf::style::{ALERT, Colour, LABEL, MUTED, Pen, SMALL};
use crate::model::Closure;
use crate::travel::roads::{self, basemap::Kind};

const WATER: Colour = Colour(219, 232, 243);
const SHORE: Colour = Colour(176, 202, 224);
/// An extract has no outline of the sea to fill, and a bare coast would print like a road.
const SEA_BAND: f32 = 4.0;
/// Lesser roads are left out where a map would have more corners than this per square point. They
/// would merge into solid grey, and enlarge a file with many sheets.
const DENSEST: f32 = 0.12;
/// The square points of map for each name.
const ROOM_PER_NAME: f32 = 9000.0;

struct Feature<'a> {
    kind: Kind,
    name: &'a str,
    lines: Vec<Vec<Point>>,
}

/// In drawing order. Empty without a road map.
pub struct BasemapLayer<'a>(Vec<Feature<'a>>);

impl<'a> BasemapLayer<'a> {
    pub fn of(report: &Report<'a>, view: &View) -> Self {
        let Some(network) = report.problem.travel.network() else { return Self(Vec::new()) };
        let project = |feature: roads::basemap::Feature<'a>| {
            let lines = feature.lines.iter().map(|line| on_page(view, line)).collect();
            Feature { kind: feature.kind, name: feature.name, lines }
        };
        let features = network.basemap().features(view.corners(), view.zoom());
        let mut features: Vec<_> = features.into_iter().map(project).collect();
        let most = (DENSEST * view.frame.width() * view.frame.height()) as usize;
        for lesser in [Kind::Track, Kind::Service, Kind::Stream, Kind::Street, Kind::Tertiary] {
            let roads = features.iter().filter(|feature| feature.kind != Kind::Water);
            if roads.flat_map(|feature| &feature.lines).map(Vec::len).sum::<usize>() > most {
                features.retain(|feature| feature.kind != lesser);
            }
        }
        Self(features)
    }

    pub fn draw(&self, page: &mut Page) {
        let coasts = self.0.iter().filter(|feature| feature.kind == Kind::Coast);
        let bands = coasts.flat_map(|coast| &coast.lines).map(|line| seaward(line, SEA_BAND / 2.0));
        let bands: Vec<_> = bands.collect();
        if !bands.is_empty() {
            page.shape(Shape::Lines(bands), None, Some(Pen::new(WATER, SEA_BAND)));
        }
        for features in self.0.chunk_by(|a, b| a.kind == b.kind) {
            let lines = features.iter().map(|feature| feature.lines.clone());
            match pen(features[0].kind) {
                Some(pen) => page.shape(Shape::Lines(lines.flatten().collect()), None, Some(pen)),
                None if features[0].kind == Kind::Water => {
                    lines.for_each(|rings| page.shape(Shape::Polygons(rings), Some(WATER), None));
                }
                None => {}
            }
        }
    }

    /// Places first, then roads from the largest down, each name once.
    pub fn draw_names(&self, page: &mut Page, view: &View, labels: &mut Labels) {
        let most = (view.frame.width() * view.frame.height() / ROOM_PER_NAME) as usize;
        let mut shown = HashSet::new();
        for Feature { kind, name, lines } in
            self.0.iter().rev().filter(|it| it.kind >= Kind::Street)
        {
            let Some(line) = lines.first().filter(|_| !name.is_empty() && !shown.contains(name))
            else {
                continue;
            };
            let (place, style) = match line[..] {
                [at] if kind.is_place() => (Some((at, 0.0)), SMALL.coloured(MUTED)),
                _ => (straight_stretch(line, page.fonts.width(name, LABEL)), LABEL.coloured(MUTED)),
            };
            if place.is_some_and(|(at, angle)| labels.turned(page, at, angle, name, style)) {
                shown.insert(name);
            }
            if shown.len() >= most {
                break;
            }
        }
    }
}

pub fn closures<'a>(report: &Report<'a>) -> &'a [Closure] {
    report.scenario.travel.roads().map_or(&[], |roads| &roads.closures)
}

pub fn draw_closures(page: &mut Page, report: &Report, view: &View, labels: &mut Labels) {
    let Some(network) = report.problem.travel.network() else { return };
    for closure in closures(report) {
        let pen = Pen::new(ALERT, 0.8);
        let zone = view.line(closure.zone.iter().copied());
        let lines = network.closure_lines(closure).iter().map(|line| on_page(view, line)).collect();
        page.shape(Shape::Lines(lines), None, Some(Pen::new(ALERT.tint(0.55), 1.6)));
        let at = closure.at.map(|at| view.at(at)).or(super::view::middle(&zone));
        page.shape(Shape::Polygons(vec![zone]), None, Some(pen.dashed()));
        if let Some(at) = at.filter(|&at| view.frame.holds(at)) {
            let radius = symbols::Symbol::of_closure(closure).draw(page, at, 0.0);
            labels.reserve_around(at, radius);
            let what = if closure.slowdown.is_some() { "Slow" } else { "Closed" };
            let text = if closure.name.is_empty() {
                what.into()
            } else {
                format!("{what}: {}", closure.name)
            };
            labels.beside(page, at, radius, &text, LABEL.bold().coloured(ALERT));
        }
    }
}

fn on_page(view: &View, line: &[roads::Point]) -> Vec<Point> {
    view.line(line.iter().map(|point| point.position()))
}

/// The line moved to its right, where OpenStreetMap has the water.
fn seaward(coast: &[Point], offset: f32) -> Vec<Point> {
    let moved = |(index, at): (usize, &Point)| {
        let (from, to) = (coast[index.saturating_sub(1)], *coast.get(index + 1).unwrap_or(at));
        let scale = offset / distance(from, to).max(1e-3);
        [at[0] - (to[1] - from[1]) * scale, at[1] + (to[0] - from[0]) * scale]
    };
    coast.iter().enumerate().map(moved).collect()
}

/// The place and slope for a road's name, if the road is long and straight enough.
fn straight_stretch(line: &[Point], name_width: f32) -> Option<(Point, f32)> {
    let reach = (name_width / length(line) / 2.0).min(0.499);
    let [from, to] = [0.5 - reach, 0.5 + reach].map(|share| along(line, share).map(|it| it.0));
    let (from, to) = (from?, to?);
    let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
    let is_straight = distance(middle, along(line, 0.5)?.0) < 2.0;
    let slope = ((to[1] - from[1]) / (to[0] - from[0])).atan();
    // Above the road, where a route along it does not strike the name out.
    let above = [middle[0] + 5.5 * slope.sin(), middle[1] - 5.5 * slope.cos()];
    (is_straight && distance(from, to) > 0.45 * name_width).then_some((above, slope))
}

fn pen(kind: Kind) -> Option<Pen> {
    let grey = |level: u8, width: f32| Pen::new(Colour(level, level, level), width);
    Some(match kind {
        Kind::Coast => Pen::new(SHORE, 0.7),
        Kind::Stream => Pen::new(WATER, 0.6),
        Kind::River => Pen::new(WATER, 1.8),
        Kind::Ferry => Pen::new(SHORE, 0.6).dashed(),
        Kind::Track | Kind::Service => grey(224, 0.35),
        Kind::Street => grey(214, 0.5),
        Kind::Tertiary => grey(208, 0.8),
        Kind::Secondary | Kind::Primary => grey(202, 1.1),
        Kind::Motorway => grey(196, 1.4),
        Kind::Water | Kind::Hamlet | Kind::Village | Kind::Town | Kind::City => return None,
    })
}
