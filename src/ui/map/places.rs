//! The scenario on the map: areas, arrows, depots and spots.

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::canvas::Canvas;
use super::hairlines::Hairlines;
use super::marker::{Marker, Sign};
use super::routes::Routes;
use super::scene::Scene;
use super::shapes::AreaShape;
use crate::model::{Depot, Minutes, Spot};
use crate::ui::theme::{self, Palette};
use crate::ui::{icons, view::View};
use crate::workspace::edits::ArrowKind;
use crate::workspace::values::number_text;
use crate::workspace::{Listed, Notice};

pub const SPOT_RADIUS: f32 = 9.0;
pub const DEPOT_SIZE: f32 = 22.0;
/// With less room than this for each spot in sight, spots are dots.
const PIXELS_PER_FULL_MARKER: f32 = 2200.0;
const PIXELS_PER_NAME: f32 = 6000.0;
/// With more in sight, depots are small and unnamed.
const MANY_DEPOTS: usize = 20;
/// With more, the arrows between dots are plain lines.
const MANY_ARROWS: usize = 600;

pub fn draw_depot(painter: &Painter, palette: &Palette, at: Pos2, size: f32, is_open: bool) {
    let (fill, ink) =
        if is_open { (palette.text, palette.panel) } else { (palette.border, palette.weak_text) };
    let square = Rect::from_center_size(at, Vec2::splat(size));
    painter.rect(square, size / 4.5, fill, (1.5, palette.panel), StrokeKind::Outside);
    if size > 12.0 {
        let icon = if is_open { icons::DEPOT } else { icons::CLOSE };
        painter.text(at, Align2::CENTER_CENTER, icon, theme::regular(size * 0.7), ink);
    }
}

pub fn draw_area(canvas: &Canvas, shape: &AreaShape, stands_out: bool) {
    let colour = if stands_out { canvas.palette.accent } else { canvas.palette.area };
    draw_outline(canvas, shape, (colour, 0.07), stands_out);
}

/// `tint` is how much of the colour fills it.
pub fn draw_outline(
    canvas: &Canvas,
    shape: &AreaShape,
    (colour, tint): (Color32, f32),
    stands_out: bool,
) {
    if !shape.bounds.is_some_and(|bounds| canvas.camera.sees(bounds)) {
        return;
    }
    let mut mesh = Mesh::default();
    for trapezoid in &shape.trapezoids {
        let first = mesh.vertices.len() as u32;
        for corner in trapezoid {
            mesh.colored_vertex(canvas.camera.to_screen(*corner), colour.gamma_multiply(tint));
        }
        mesh.add_triangle(first, first + 1, first + 2);
        mesh.add_triangle(first, first + 2, first + 3);
    }
    canvas.painter.add(mesh);
    let mut ring = canvas.pixels(&shape.outline);
    ring.dedup_by(|next, kept| next.distance_sq(*kept) < 1.0);
    ring.extend(ring.first().copied());
    let stroke = if stands_out { (1.8, colour) } else { (1.0, colour.gamma_multiply(0.55)) };
    canvas.line(ring, stroke.into());
}

/// The spots and depots of one frame, on the screen.
pub struct Places<'a> {
    view: &'a View<'a>,
    scene: &'a Scene,
    routes: Option<&'a Routes<'a>>,
    spots: Vec<Pos2>,
    depots: Vec<Pos2>,
    /// If so, no spot in the plan is on hold, which saves looking each one up.
    is_plan_current: bool,
    /// The spots that set the finish, if those are shown; in rising order.
    chain: Vec<usize>,
    /// The repairs that the selected spot or section needs; in rising order.
    awaited: Vec<usize>,
    is_selected: Vec<bool>,
    hovered: Option<usize>,
    in_sight: Vec<usize>,
    /// How many of those are not of another day.
    wanting_room: usize,
    /// An operation's, unless another day is shown.
    now: Option<Minutes>,
}

impl<'a> Places<'a> {
    /// The selected ones are shifted by `dragged`.
    pub fn of(
        canvas: &Canvas,
        view: &'a View<'a>,
        scene: &'a Scene,
        routes: Option<&'a Routes<'a>>,
        dragged: Vec2,
    ) -> Self {
        let (index, selected) = (view.document.index(), view.workspace.selection.items());
        let (mut spots, mut depots) = (canvas.pixels(&scene.spots), canvas.pixels(&scene.depots));
        let mut is_selected = vec![false; spots.len()];
        for spot in index.among::<Spot>(selected) {
            spots[spot] += dragged;
            is_selected[spot] = true;
        }
        index.among::<Depot>(selected).for_each(|depot| depots[depot] += dragged);
        let hovered = index.among::<Spot>(&view.workspace.hover).next();
        let in_sight: Vec<_> = (0..spots.len()).filter(|&spot| canvas.shows(spots[spot])).collect();
        let plan = view.plan().filter(|_| view.workspace.shows_chain);
        let links = plan.iter().flat_map(|plan| {
            plan.chain.iter().filter_map(|link| Some(&plan.scenario().spots[link.repair?]))
        });
        let mut chain: Vec<_> = links.filter_map(|spot| index.number::<Spot>(spot.id())).collect();
        chain.sort_unstable();
        let only = view.workspace.selection.only().filter(|_| view.workspace.outage().is_some());
        let repairs = only.into_iter().flat_map(|item| view.workspace.awaited_repairs(item));
        let mut awaited: Vec<_> =
            repairs.filter_map(|it| index.number::<Spot>(it.spot.id())).collect();
        awaited.retain(|&spot| !is_selected[spot]);
        awaited.sort_unstable();
        let is_plan_current = view.document.current_plan().is_some();
        Self {
            view,
            scene,
            routes,
            spots,
            depots,
            chain,
            awaited,
            is_plan_current,
            is_selected,
            hovered,
            wanting_room: in_sight.iter().filter(|&&spot| !scene.is_of_another_day(spot)).count(),
            now: view.plan().and_then(|plan| plan.now_within(view.workspace.day())),
            in_sight,
        }
    }

    fn room_each(&self, canvas: &Canvas) -> f32 {
        canvas.camera.rect.area() / self.wanting_room.max(1) as f32
    }

    fn dot_radius(&self, canvas: &Canvas) -> f32 {
        (self.room_each(canvas).sqrt() / 7.0).clamp(1.8, 4.5)
    }

    fn is_picked(&self, spot: usize) -> bool {
        self.hovered == Some(spot)
            || (self.is_selected[spot] && self.view.workspace.selection.only().is_some())
    }

    pub fn shows_awaited(&self) -> bool {
        !self.awaited.is_empty()
    }

    fn is_awaited(&self, spot: usize) -> bool {
        self.awaited.binary_search(&spot).is_ok()
    }

    pub fn draw_feeds(&self, canvas: &Canvas) {
        self.scene.supply.draw_feeds(canvas, self.view, &self.spots);
    }

    pub fn draw_arrows(&self, canvas: &Canvas) {
        let is_roomy = self.room_each(canvas) > PIXELS_PER_FULL_MARKER;
        let inset = 3.0 + if is_roomy { SPOT_RADIUS } else { self.dot_radius(canvas) };
        let is_crowded = self.scene.arrows.len() > MANY_ARROWS && !is_roomy;
        let (mut hairlines, faint) =
            (Hairlines::new(canvas, 0), canvas.palette.weak_text.gamma_multiply(0.4));
        for &(ends, kind) in &self.scene.arrows {
            let pixels = ends.map(|spot| self.spots[spot]);
            let stroke = match ends.iter().any(|&spot| self.is_picked(spot)) {
                true => Stroke::new(2.0, canvas.palette.text),
                false if is_roomy => Stroke::new(1.2, canvas.palette.weak_text),
                false if is_crowded => {
                    hairlines.add(pixels, faint);
                    continue;
                }
                false => Stroke::new(1.0, faint),
            };
            canvas.arrow(pixels, inset, stroke, kind == ArrowKind::Any);
        }
        hairlines.draw(canvas);
        self.draw_refused_cycle(canvas, inset);
    }

    fn draw_refused_cycle(&self, canvas: &Canvas, inset: f32) {
        let Some(Notice::Failed(diagnostic)) = &self.view.workspace.notice else { return };
        if diagnostic.items.first() == diagnostic.items.last() {
            let cycle: Vec<_> =
                self.view.document.index().among::<Spot>(&diagnostic.items).collect();
            for pair in cycle.windows(2) {
                let stroke = Stroke::new(3.0, canvas.palette.damaged);
                canvas.arrow([self.spots[pair[0]], self.spots[pair[1]]], inset, stroke, false);
            }
        }
    }

    /// Whether it is on the route of a team that the planner has picked out.
    fn is_on_picked_route(&self, spot: usize) -> bool {
        let visits = self.scene.repairs[spot].iter().flat_map(|repair| &repair.visits);
        self.routes
            .filter(|routes| routes.has_any_standing_out())
            .is_some_and(|routes| visits.into_iter().any(|&(team, _)| routes.stands_out(team)))
    }

    fn is_in_chain(&self, spot: usize) -> bool {
        self.chain.binary_search(&spot).is_ok()
    }

    fn marker(&self, spot: usize) -> Marker {
        let (palette, now) = (self.view.palette, self.now);
        let damaged = || Marker::plain(palette.damaged, "!");
        let marker = match (
            self.scene.repairs[spot].as_ref().zip(self.routes),
            self.view.workspace.cursor,
        ) {
            (repair, _)
                if (repair.is_none() || !self.is_plan_current)
                    && self.view.workspace.is_held(&self.view.scenario.spots[spot]) =>
            {
                Marker::held(palette)
            }
            (None, _) => damaged(),
            (Some((repair, _)), _) if repair.visits.is_empty() && repair.goes_on => {
                Marker::to_come(palette)
            }
            (Some(_), None) if self.scene.is_of_another_day(spot) => Marker::done_before(palette),
            (Some((repair, _)), cursor)
                if cursor.or(now).is_some_and(|now| {
                    (repair.finish..self.scene.supply.backs[spot]).contains(&now)
                }) =>
            {
                Marker::still_out(palette)
            }
            (Some((repair, _)), Some(now)) if now >= repair.finish => {
                Marker::plain(palette.restored, "✓")
            }
            (Some((repair, _)), Some(now)) if now >= repair.start => {
                let is_manned = self.view.plan().is_some_and(|it| it.is_manned(repair.spot, now));
                Marker::begun(palette, is_manned)
            }
            (Some(_), Some(_)) => damaged(),
            (Some((repair, _)), None) if now.is_some_and(|now| repair.finish <= now) => {
                Marker::done(palette)
            }
            (Some((repair, routes)), None) => {
                let lead = repair
                    .visits
                    .iter()
                    .min_by_key(|(team, _)| (!routes.stands_out(*team), routes.is_dimmed(*team)));
                lead.map_or_else(damaged, |&(team, number)| {
                    let fade = if routes.is_dimmed(team) { 0.7 } else { 0.0 };
                    let colour = |team| match routes.colour(team) {
                        own if fade == 0.0 => own,
                        own => own.lerp_to_gamma(palette.map, fade),
                    };
                    let helper = repair.visits.iter().find(|(other, _)| *other != team);
                    let ring = helper.map(|&(other, _)| colour(other));
                    Marker {
                        fill: colour(team),
                        sign: Sign::StopNumber(number),
                        ring,
                        blocks_road: false,
                        is_hollow: repair.goes_on,
                    }
                })
            }
        };
        Marker { blocks_road: self.scene.blocks_road[spot], ..marker }
    }

    /// Returns the spots that got a full marker, in order of priority. `between` draws over the
    /// dots and under those.
    pub fn draw_markers(&self, canvas: &mut Canvas, between: impl FnOnce(&Canvas)) -> Vec<usize> {
        /// The rank of the spots that are never more than dots.
        const OTHER_DAY: u8 = 3;
        let square = |at: Pos2, size: f32| Rect::from_center_size(at, Vec2::splat(size));
        let is_roomy = self.room_each(canvas) > PIXELS_PER_FULL_MARKER;
        let rank = |spot: usize| match (self.is_picked(spot), self.is_on_picked_route(spot)) {
            (true, _) => 0,
            _ if self.scene.is_of_another_day(spot) && !self.is_awaited(spot) => OTHER_DAY,
            (false, false) if !self.is_in_chain(spot) && !self.is_awaited(spot) => 2,
            (false, _) => 1,
        };
        let mut ranked: Vec<_> = self.in_sight.iter().map(|&spot| (rank(spot), spot)).collect();
        ranked.sort();
        let other_days = ranked.split_off(ranked.partition_point(|it| it.0 < OTHER_DAY));
        let (full, dots): (Vec<_>, Vec<_>) = ranked.into_iter().partition(|&(rank, spot)| {
            (is_roomy || rank < 2) && canvas.claim(square(self.spots[spot], SPOT_RADIUS * 1.3))
        });
        let dot_radius = self.dot_radius(canvas);
        self.draw_dots(canvas, other_days.iter().map(|&(_, spot)| spot), dot_radius * 0.85);
        self.draw_dots(canvas, dots.iter().map(|&(_, spot)| spot), dot_radius);
        between(canvas);
        for &spot in &self.awaited {
            draw_awaited(canvas, self.spots[spot], SPOT_RADIUS * 1.7);
        }
        self.draw_depots(canvas);
        for &(_, spot) in full.iter().rev() {
            self.draw_spot(canvas, spot, SPOT_RADIUS);
            canvas.occupy(square(self.spots[spot], SPOT_RADIUS * 2.0));
        }
        for (ends, _) in self.scene.arrows.iter().filter(|_| is_roomy) {
            canvas.occupy_arrowhead(ends.map(|spot| self.spots[spot]), SPOT_RADIUS + 3.0);
        }
        full.into_iter().map(|(_, spot)| spot).collect()
    }

    fn draw_dots(&self, canvas: &Canvas, spots: impl Iterator<Item = usize> + Clone, radius: f32) {
        let tint = canvas.palette.accent.gamma_multiply(0.4);
        let glow = |spot: usize| egui::Shape::circle_filled(self.spots[spot], radius + 2.5, tint);
        let mut shapes: Vec<_> =
            spots.clone().filter(|&spot| self.is_selected[spot]).map(glow).collect();
        shapes.extend(
            spots.flat_map(|spot| {
                self.marker(spot).shapes(canvas.palette, self.spots[spot], radius)
            }),
        );
        canvas.painter.extend(shapes);
    }

    fn draw_spot(&self, canvas: &Canvas, spot: usize, radius: f32) {
        let (at, marker) = (self.spots[spot], self.marker(spot));
        if self.is_selected[spot] || self.hovered == Some(spot) {
            let reach =
                radius * if marker.ring.is_some() || marker.blocks_road { 1.9 } else { 1.6 };
            draw_glow(canvas, at, reach, self.is_selected[spot]);
        }
        marker.draw(&canvas.painter, canvas.palette, at, radius);
    }

    fn draw_depots(&self, canvas: &mut Canvas) {
        let workspace = self.view.workspace;
        let in_sight = self.depots.iter().filter(|&&at| canvas.shows(at)).count();
        let size = if in_sight > MANY_DEPOTS { 9.0 } else { DEPOT_SIZE };
        for (depot, &at) in self.view.scenario.depots.iter().zip(&self.depots) {
            let is_selected = workspace.selection.contains(&depot.item());
            if is_selected || workspace.hover == Some(depot.item()) {
                draw_glow(canvas, at, size * 0.9, is_selected);
            }
            if canvas.shows(at) {
                draw_depot(&canvas.painter, canvas.palette, at, size, depot.open);
                canvas.occupy(Rect::from_center_size(at, Vec2::splat(size)));
            }
        }
    }

    pub fn draw_names(&self, canvas: &mut Canvas, full_markers: &[usize]) {
        let (scenario, palette) = (self.view.scenario, canvas.palette);
        let depots = scenario.depots.iter().zip(&self.depots).filter(|&(_, &at)| canvas.shows(at));
        let depots: Vec<_> = depots.collect();
        for &(depot, &at) in depots.iter().filter(|_| depots.len() <= MANY_DEPOTS) {
            canvas.label(
                at,
                DEPOT_SIZE / 2.0,
                depot.label(),
                theme::strong(theme::SMALL),
                palette.text,
            );
        }
        for (area, shape) in scenario.areas.iter().zip(&self.scene.areas) {
            let Some(&top) =
                shape.outline.iter().min_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])))
            else {
                continue;
            };
            let (at, name) =
                (canvas.camera.to_screen(top) + vec2(2.0, 11.0), area.label().to_uppercase());
            if canvas.shows(at) {
                canvas.label(at, 0.0, &name, theme::strong(10.0), palette.area);
            }
        }
        let is_roomy = self.room_each(canvas) > PIXELS_PER_NAME;
        let stands_out = |spot: usize| self.is_picked(spot) || self.is_awaited(spot);
        for &spot in full_markers.iter().filter(|&&spot| is_roomy || stands_out(spot)) {
            let colour = if stands_out(spot) { palette.text } else { palette.weak_text };
            let outage = self
                .view
                .workspace
                .outage()
                .filter(|_| self.is_picked(spot) && self.is_selected[spot]);
            let name = match outage.and_then(|outage| outage.cut_off_by(&scenario.spots[spot])) {
                Some(customers) => {
                    &format!("{} cuts off {}", scenario.spots[spot].label(), number_text(customers))
                }
                None => scenario.spots[spot].label(),
            };
            let radius = SPOT_RADIUS * if stands_out(spot) { 1.5 } else { 1.0 };
            canvas.label(self.spots[spot], radius, name, theme::regular(theme::SMALL), colour);
        }
    }
}

/// Marks a repair that the selection needs.
pub fn draw_awaited(canvas: &Canvas, at: Pos2, radius: f32) {
    let palette = canvas.palette;
    canvas.painter.circle(
        at,
        radius,
        palette.under_repair.gamma_multiply(0.45),
        (1.5, palette.text),
    );
}

pub fn draw_glow(canvas: &Canvas, at: Pos2, radius: f32, is_selected: bool) {
    let accent = canvas.palette.accent;
    let edge =
        if is_selected { Stroke::new((radius / 8.0).min(2.0), accent) } else { Stroke::NONE };
    canvas.painter.circle(at, radius, accent.gamma_multiply(0.25), edge);
}
