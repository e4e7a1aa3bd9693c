//! The feeds and critical sites that the planner has written.

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::camera::{Point, point_of};
use super::canvas::{Canvas, clipped};
use super::hairlines::Hairlines;
use super::places::draw_glow;
use crate::model::{Minutes, Section, Spot};
use crate::ui::theme::{self, Palette};
use crate::ui::{icons, view::View};
use crate::workspace::{Document, Listed};

pub const SITE_SIZE: f32 = 18.0;
/// With more in sight, feeds are plain lines and sites are dots.
const MANY_FEEDS: usize = 400;
const MANY_SITES: usize = 60;

/// Items are the document's spots, and then its sections.
#[derive(Default)]
pub struct FeedShapes {
    /// The sections that have a position, with their numbers.
    pub sites: Vec<(usize, Point)>,
    /// From and to, as items that have a position, and the item that is the feed.
    pub feeds: Vec<([usize; 2], usize)>,
    /// For each item, when the plan has it back; infinite if it does not.
    pub backs: Vec<Minutes>,
}

impl FeedShapes {
    pub fn of(document: &Document) -> Self {
        let (scenario, index) = (document.scenario(), document.index());
        if !scenario.has_feeds() {
            return Self::default();
        }
        let spots = scenario.spots.len();
        let number = |id: &str| {
            index.number::<Spot>(id).or_else(|| Some(spots + index.number::<Section>(id)?))
        };
        // A section without a position shows at a spot inside it, or else where its feed does.
        let shown_at = |mut item: usize| {
            for _ in 0..=scenario.sections.len() {
                let Some(section) = item.checked_sub(spots).map(|it| &scenario.sections[it]) else {
                    return Some(item);
                };
                if section.at.is_some() {
                    return Some(item);
                }
                let spot = section.spots.first().map(|id| id.as_str());
                item = number(spot.or(section.fed_by.first().map(String::as_str))?)?;
            }
            None
        };
        let mut feeds = Vec::new();
        for (item, (_, fed_by)) in scenario.supply_items().enumerate() {
            for feed in fed_by.iter().filter_map(|id| number(id)) {
                let ends = shown_at(feed).zip(shown_at(item)).filter(|(from, to)| from != to);
                feeds.extend(ends.map(|ends| (ends.into(), feed)));
            }
        }
        let sections = scenario.sections.iter().enumerate();
        let sites = sections.filter_map(|(number, it)| Some((number, point_of(it.at?)))).collect();
        Self { sites, feeds, backs: Vec::new() }
    }

    pub fn follow_plan(&mut self, document: &Document) {
        let (scenario, plan) = (document.scenario(), document.plan());
        let items = scenario.spots.iter().map(Listed::item);
        let items = items.chain(scenario.sections.iter().map(Listed::item));
        let back = |item| plan.and_then(|plan| plan.back(plan.supply_number(&item)?));
        self.backs = items.map(|item| back(item).unwrap_or(f64::INFINITY)).collect();
    }

    pub fn site_of(&self, section: usize) -> Option<Point> {
        let place = self.sites.binary_search_by_key(&section, |site| site.0).ok()?;
        Some(self.sites[place].1)
    }

    /// `spots` are where those are on the screen.
    pub fn draw_feeds(&self, canvas: &Canvas, view: &View, spots: &[Pos2]) {
        let pixel = |item: usize| match spots.get(item) {
            Some(&pixel) => Some(pixel),
            None => self.site_of(item - spots.len()).map(|point| canvas.camera.to_screen(point)),
        };
        let on_screen = |&([from, to], feed): &([usize; 2], usize)| {
            let ends = [pixel(from)?, pixel(to)?];
            let is_in_sight = Rect::from_two_pos(ends[0], ends[1]).intersects(canvas.camera.rect);
            is_in_sight.then(|| (ends, view.moment().is_some_and(|now| now < self.backs[feed])))
        };
        let feeds: Vec<_> = self.feeds.iter().filter_map(on_screen).collect();
        if feeds.len() <= MANY_FEEDS {
            return feeds.into_iter().for_each(|(ends, is_out)| draw_feed(canvas, ends, is_out));
        }
        let mut hairlines = Hairlines::new(canvas, feeds.len());
        for (ends, is_out) in feeds {
            hairlines.add(ends, colour_of(canvas.palette, is_out).gamma_multiply(0.5));
        }
        hairlines.draw(canvas);
    }

    /// The selected ones are shifted by `dragged`.
    pub fn draw_sites(
        &self,
        canvas: &mut Canvas,
        view: &View,
        dragged: Vec2,
    ) -> Vec<(usize, Pos2)> {
        let (workspace, spots) = (view.workspace, view.scenario.spots.len());
        let pixels = self.sites.iter().map(|&(site, point)| (site, canvas.camera.to_screen(point)));
        let mut sites: Vec<_> = pixels.filter(|site| canvas.shows(site.1)).collect();
        let is_crowded = sites.len() > MANY_SITES;
        sites.retain_mut(|(number, at)| {
            let section = &view.scenario.sections[*number];
            let is_selected = workspace.selection.contains(&section.item());
            let is_picked = is_selected || workspace.hover == Some(section.item());
            let is_full = !is_crowded || is_picked || section.due.is_some();
            *at += if is_selected { dragged } else { Vec2::ZERO };
            if is_picked {
                draw_glow(canvas, *at, SITE_SIZE * 0.95, is_selected);
            }
            let is_out = view.moment().map(|now| now < self.backs[spots + *number]);
            let size = if is_full { SITE_SIZE } else { 5.0 };
            draw_site(&canvas.painter, canvas.palette, *at, size, is_out);
            canvas.occupy(Rect::from_center_size(*at, Vec2::splat(size)));
            is_full
        });
        sites
    }
}

/// `sites` are those that [`FeedShapes::draw_sites`] has drawn in full.
pub fn draw_site_names(canvas: &mut Canvas, view: &View, sites: &[(usize, Pos2)]) {
    for &(number, at) in sites {
        let name = view.scenario.sections[number].label();
        canvas.label(at, SITE_SIZE / 2.0, name, theme::strong(theme::SMALL), view.palette.text);
    }
}

fn colour_of(palette: &Palette, is_out: bool) -> Color32 {
    if is_out { palette.damaged } else { palette.supply }
}

/// A band that narrows towards what it supplies, unlike a route and the arrow of "must finish
/// before". While it is out, a dashed line runs along it.
pub fn draw_feed(canvas: &Canvas, ends: [Pos2; 2], is_out: bool) {
    let Some([from, to]) = clipped(ends, canvas.camera.rect.expand(20.0)) else { return };
    let (colour, side) = (colour_of(canvas.palette, is_out), (to - from).normalized().rot90());
    let corners = vec![from + side * 5.0, to + side, to - side, from - side * 5.0];
    canvas.painter.add(Shape::convex_polygon(corners, colour.gamma_multiply(0.33), Stroke::NONE));
    if is_out {
        canvas.dashed(&[from, to], Stroke::new(1.2, colour));
    }
    let (tip, back) = (from.lerp(to, 0.55), (from - to).normalized() * 5.0);
    if from.distance(to) > 30.0 {
        canvas.line(
            vec![tip + back + side * 4.0, tip, tip + back - side * 4.0],
            Stroke::new(1.5, colour),
        );
    }
}

/// It is hollow while it is out. `is_out` is `None` where the map shows no particular moment.
pub fn draw_site(painter: &Painter, palette: &Palette, at: Pos2, size: f32, is_out: Option<bool>) {
    let (fill, ink) = match is_out {
        Some(true) => (palette.panel, palette.damaged),
        Some(false) => (palette.restored, palette.panel),
        None => (palette.supply, palette.panel),
    };
    let square = Rect::from_center_size(at, Vec2::splat(size));
    painter.rect(square, size / 4.5, fill, (1.5, ink), StrokeKind::Outside);
    if size > 10.0 {
        painter.text(at, Align2::CENTER_CENTER, icons::SITE, theme::regular(size * 0.75), ink);
    }
}
