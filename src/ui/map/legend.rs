//! The scale bar, the legend and the credit along the map's lower edge.

use egui::{Align2, Pos2, Rect, Shape, Stroke, pos2, vec2};

use super::basemap::round_step_down;
use super::canvas::Canvas;
use super::closures::draw_sign;
use super::feeds::{draw_feed, draw_site};
use super::marker::{Marker, Sign};
use super::places::{draw_awaited, draw_depot};
use super::scene::Scene;
use super::supply_lines::{Look, draw_sample, draw_source};
use crate::network::LineState;
use crate::ui::theme;
use crate::ui::view::View;
use crate::workspace::roads::closures_of;
use crate::workspace::values::number_text;

pub const HEIGHT: f32 = 24.0;
const ZOOM_CONTROLS: f32 = 30.0;
const LONGEST_SCALE_BAR: f64 = 80.0;

enum Symbol {
    Spot(Marker),
    Depot,
    Team { is_resting: bool },
    Arrow,
    Feed { is_out: bool },
    Line(Look),
    Source,
    Site,
    Awaited,
    WayHome,
    Closure { is_slow: bool },
}

pub fn draw(canvas: &Canvas, view: &View, scene: &Scene, shows_awaited: bool, credit: &str) {
    let (painter, palette, map) = (&canvas.painter, canvas.palette, canvas.camera.rect);
    let strip = map.with_min_y(map.bottom() - HEIGHT);
    painter.rect_filled(strip, 0, palette.panel.gamma_multiply(0.88));
    let write = |at: Pos2, side: Align2, text: &str| {
        painter.text(at, side, text, theme::regular(theme::SMALL), palette.weak_text)
    };
    let most_letters = ((strip.width() - 160.0) / 6.0) as usize;
    let credit = match credit.char_indices().nth(most_letters) {
        Some((cut, _)) => &format!("{}…", &credit[..cut]),
        None => credit,
    };
    let credit = write(strip.right_center() - vec2(8.0, 0.0), Align2::RIGHT_CENTER, credit);
    let km = round_step_down(canvas.camera.km_per_pixel() * LONGEST_SCALE_BAR);
    let size = vec2((km / canvas.camera.km_per_pixel()) as f32, 5.0);
    let bar = Rect::from_min_size(strip.left_center() + vec2(10.0, -2.0), size);
    let bracket = vec![bar.left_top(), bar.left_bottom(), bar.right_bottom(), bar.right_top()];
    painter.line(bracket, Stroke::new(1.2, palette.weak_text));
    let text = if km < 1.0 { number_text(km * 1000.0) + " m" } else { number_text(km) + " km" };
    write(pos2(bar.right() + 5.0, strip.center().y), Align2::LEFT_CENTER, &text);
    let mut entries = entries(view, scene, shows_awaited).into_iter().peekable();
    let mut row = |room: Rect| {
        let mut left = room.left();
        let fits = |left: f32, name: &str| left + 40.0 + name.len() as f32 * 6.0 <= room.right();
        while let Some((symbol, name)) = entries.next_if(|entry| fits(left, entry.1)) {
            let at = pos2(left + 8.0, room.center().y);
            symbol.draw(canvas, at);
            left = write(at + vec2(13.0, 0.0), Align2::LEFT_CENTER, name).right() + 10.0;
        }
        left
    };
    row(strip.with_min_x(strip.left() + LONGEST_SCALE_BAR as f32 + 68.0).with_max_x(credit.left()));
    if has_two_rows(view) {
        let (above, ground) = (strip.translate(vec2(0.0, -HEIGHT)), painter.add(Shape::Noop));
        let room = above.with_min_x(above.left() + 10.0).with_max_x(above.right() - ZOOM_CONTROLS);
        let used = above.with_max_x(row(room));
        if used.right() > room.left() {
            painter.set(ground, Shape::rect_filled(used, 0, palette.panel.gamma_multiply(0.88)));
        }
    }
}

/// Feeds, networks and days need more symbols than one row holds.
fn has_two_rows(view: &View) -> bool {
    view.workspace.outage().is_some() || view.workspace.day_count() > 0
}

/// Only what the map now shows, the least obvious first.
fn entries(view: &View, scene: &Scene, shows_awaited: bool) -> Vec<(Symbol, &'static str)> {
    let (palette, scenario) = (view.palette, view.scenario);
    let spot = |fill, sign| Symbol::Spot(Marker::plain(fill, sign));
    let is_timed = view.plan().is_some() && view.workspace.cursor.is_some();
    let is_routed = view.plan().is_some() && !is_timed;
    let day = view.workspace.day();
    let is_under_way = view.plan().is_some_and(|plan| plan.now_within(day).is_some());
    let has_repair = |is_of_the_day: bool, goes_on: bool| {
        let mut repairs = scene.repairs.iter().flatten();
        day.is_some()
            && repairs.any(|it| it.visits.is_empty() != is_of_the_day && it.goes_on == goes_on)
    };
    let left_open = Marker { is_hollow: true, ..Marker::plain(palette.team(0), "1") };
    let has_rests = view.plan().is_some_and(|plan| plan.has_rests());
    let rests = view.plan().is_some_and(|plan| plan.problem.rests);
    let is_shared = scene.repairs.iter().flatten().any(|repair| repair.visits.len() > 1);
    let shared = Marker { ring: Some(palette.team(1)), ..Marker::plain(palette.team(0), "") };
    let blocking = Marker { blocks_road: true, ..Marker::plain(palette.weak_text, "") };
    let is_held = |spot| view.workspace.is_held(spot);
    let mut repairs = scenario.spots.iter().zip(&scene.repairs);
    let closure = |is_slow, name| {
        let is_used = closures_of(scenario).iter().any(|it| it.slowdown.is_some() == is_slow);
        (is_used, Symbol::Closure { is_slow }, name)
    };
    let (has_feeds, moment) = (!scene.supply.feeds.is_empty(), view.moment());
    let is_still_out = scene.repairs.iter().zip(&scene.supply.backs).any(|(repair, &back)| {
        repair.as_ref().zip(moment).is_some_and(|(it, now)| (it.finish..back).contains(&now))
    });
    let map = view.workspace.supply_map();
    let network = map.and(view.workspace.outage()).and_then(|outage| outage.network.as_ref());
    let mut states = network.into_iter().flat_map(|network| &network.lines);
    let entries = [
        (is_routed && has_repair(true, true), Symbol::Spot(left_open), "Left open"),
        (
            is_routed && has_repair(false, false),
            Symbol::Spot(Marker::done_before(palette)),
            "Done before",
        ),
        (has_repair(false, true), Symbol::Spot(Marker::to_come(palette)), "Still to come"),
        (map.is_some(), Symbol::Line(Look::Live), "Live"),
        (map.is_some(), Symbol::Line(Look::Out), "Out"),
        (shows_awaited, Symbol::Awaited, "Needed"),
        (is_still_out, Symbol::Spot(Marker::still_out(palette)), "Repaired, still out"),
        (has_feeds, Symbol::Feed { is_out: false }, "Feeds"),
        (has_feeds && moment.is_some() && map.is_none(), Symbol::Feed { is_out: true }, "Out"),
        (
            is_timed || repairs.any(|(spot, repair)| repair.is_none() && !is_held(spot)),
            spot(palette.damaged, "!"),
            "Damaged",
        ),
        (is_timed, Symbol::Spot(Marker::begun(palette, true)), "Under repair"),
        (is_timed && has_rests, Symbol::Spot(Marker::begun(palette, false)), "Left open"),
        (is_timed, spot(palette.restored, "✓"), "Restored"),
        (is_routed && is_under_way, Symbol::Spot(Marker::done(palette)), "Restored"),
        (scenario.spots.iter().any(is_held), Symbol::Spot(Marker::held(palette)), "On hold"),
        closure(false, "Closed"),
        closure(true, "Slow"),
        (is_routed && is_shared, Symbol::Spot(shared), "Shared"),
        (
            scenario.spots.iter().any(|spot| spot.blocks_road),
            Symbol::Spot(blocking),
            "Blocks the road",
        ),
        (states.any(|state| *state == LineState::Open), Symbol::Line(Look::Idle), "Open"),
        (map.is_some_and(|map| !map.sources.is_empty()), Symbol::Source, "Source"),
        (!scene.supply.sites.is_empty(), Symbol::Site, "Critical site"),
        (!scene.arrows.is_empty(), Symbol::Arrow, "Comes before"),
        (
            is_routed && (rests || scenario.rules.return_to_depot) && view.workspace.shows_routes,
            Symbol::WayHome,
            if rests && day.is_none() { "Home and back" } else { "Way home" },
        ),
        (is_timed || is_under_way, Symbol::Team { is_resting: false }, "Team"),
        ((is_timed || is_under_way) && has_rests, Symbol::Team { is_resting: true }, "Resting"),
        (is_routed, spot(palette.team(0), "1"), "Stop number"),
        (!scene.depots.is_empty(), Symbol::Depot, "Depot"),
    ];
    entries.into_iter().filter(|entry| entry.0).map(|(_, symbol, name)| (symbol, name)).collect()
}

impl Symbol {
    fn draw(&self, canvas: &Canvas, at: Pos2) {
        let (palette, ends) = (canvas.palette, [at - vec2(8.0, 0.0), at + vec2(8.0, 0.0)]);
        match self {
            Self::Spot(marker) => {
                marker.draw(
                    &canvas.painter,
                    palette,
                    at,
                    if marker.sign == Sign::Text("") { 4.5 } else { 7.0 },
                );
            }
            Self::Team { is_resting } => {
                let body = Rect::from_center_size(at, vec2(8.0, 8.0));
                canvas.painter.rect_filled(body, 2, palette.team(0));
                if *is_resting {
                    canvas.painter.rect_filled(body.shrink(2.0), 0, palette.panel);
                }
            }
            Self::Closure { is_slow } => draw_sign(&canvas.painter, palette, at, 6.0, *is_slow),
            Self::Depot => draw_depot(&canvas.painter, palette, at, 14.0, true),
            Self::Arrow => canvas.arrow(ends, 0.0, Stroke::new(1.2, palette.weak_text), false),
            Self::Feed { is_out } => draw_feed(canvas, ends, *is_out),
            Self::Line(look) => draw_sample(canvas, ends, *look),
            Self::Source => draw_source(canvas, at, 6.5),
            Self::Site => draw_site(&canvas.painter, palette, at, 12.0, None),
            Self::Awaited => draw_awaited(canvas, at, 6.0),
            Self::WayHome => canvas.dashed(&ends, Stroke::new(1.4, palette.team(0))),
        }
    }
}
