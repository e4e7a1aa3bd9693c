//! The symbols on a map, and its scale.

use super::view::{View, along, length};
use crate::files::export::pdf::chart::round_above;
use crate::files::export::pdf::labels::Labels;
use crate::files::export::pdf::page::{Align, Page, Point, Rect, Shape};
use crate::files::export::pdf::style::{ALERT, Colour, INK, LABEL, MUTED, Pen, WHITE};

use crate::model::Closure;

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Depot,
    ClosedDepot,
    Spot,
    SharedSpot,
    DoneSpot,
    Blockage,
    Closure,
    SlowRoad,
}

impl Symbol {
    pub const NAMED: [(Self, &'static str); 8] = [
        (Self::Depot, "Depot"),
        (Self::ClosedDepot, "Closed depot"),
        (Self::Spot, "Spot"),
        (Self::SharedSpot, "Spot with several teams"),
        (Self::DoneSpot, "Spot that is done"),
        (Self::Blockage, "Spot that blocks a road"),
        (Self::Closure, "Closed road"),
        (Self::SlowRoad, "Slow road"),
    ];

    pub fn of_closure(closure: &Closure) -> Self {
        if closure.slowdown.is_some() { Self::SlowRoad } else { Self::Closure }
    }

    /// `size` is the radius of a plain spot. Returns the radius that it takes up.
    pub fn draw(self, page: &mut Page, at: Point, size: f32) -> f32 {
        let (outline, halo) = (Pen::new(INK, 0.7), Pen::new(WHITE, 0.7));
        match self {
            Self::Depot => page.frame(Rect::around(at, 9.0, 9.0), Some(INK), halo),
            Self::ClosedDepot => {
                let rect = Rect::around(at, 8.0, 8.0);
                page.frame(rect, Some(WHITE), outline);
                page.line([[rect.left, rect.top], [rect.right, rect.bottom]], outline);
                page.line([[rect.left, rect.bottom], [rect.right, rect.top]], outline);
            }
            Self::Closure => {
                page.circle(at, 4.5, ALERT, halo);
                page.fill(Rect::around(at, 5.6, 1.7), WHITE);
            }
            Self::SlowRoad => {
                let corners =
                    [[-4.5, 3.5], [0.0, -4.5], [4.5, 3.5]].map(|[x, y]| [at[0] + x, at[1] + y]);
                page.shape(
                    Shape::Polygons(vec![corners.into()]),
                    Some(WHITE),
                    Some(Pen::new(ALERT, 1.2)),
                );
            }
            Self::Spot => page.circle(at, size, WHITE, outline),
            Self::DoneSpot => {
                page.circle(at, size * 1.3, MUTED, halo);
                let tick = [[-0.65, 0.0], [-0.15, 0.5], [0.65, -0.5]];
                page.line(tick.map(|[x, y]| [at[0] + x * size, at[1] + y * size]), halo);
            }
            Self::SharedSpot => {
                page.circle(at, size * 1.4, WHITE, outline);
                page.circle(at, size * 0.6, INK, outline);
            }
            Self::Blockage => {
                let corners = [[-1.7, 0.0], [0.0, -1.7], [1.7, 0.0], [0.0, 1.7]];
                let corners = corners.map(|[x, y]| [at[0] + x * size, at[1] + y * size]).to_vec();
                page.shape(Shape::Polygons(vec![corners]), Some(INK), Some(halo));
            }
        }
        match self {
            Self::Depot | Self::ClosedDepot | Self::Closure | Self::SlowRoad => 5.0,
            Self::Spot => size,
            Self::SharedSpot | Self::DoneSpot | Self::Blockage => 1.5 * size,
        }
    }
}

/// An arrowhead on a leg, if the leg is long enough for one.
pub fn direction(page: &mut Page, leg: &[Point], size: f32, colour: Colour) {
    // Off the middle, so that those of a way there and back do not meet.
    let Some(([x, y], [dx, dy])) = along(leg, 0.6).filter(|_| length(leg) > 8.0 * size) else {
        return;
    };
    let corner = |[ahead, aside]: Point| {
        [x + size * (ahead * dx - aside * dy), y + size * (ahead * dy + aside * dx)]
    };
    let corners = [[1.1, 0.0], [-0.8, 0.8], [-0.8, -0.8]].map(corner).to_vec();
    page.shape(Shape::Polygons(vec![corners]), Some(colour), None);
}

/// A bar of a round length in the lower left corner.
pub fn scale(page: &mut Page, view: &View, labels: &mut Labels) {
    let km = round_above(40.0 / view.points_per_km);
    let text = if km < 1.0 { format!("{:.0} m", km * 1000.0) } else { format!("{km:.0} km") };
    let text = text + " · north is up";
    let (bar, [left, y]) =
        ((km * view.points_per_km) as f32, [view.frame.left + 7.0, view.frame.bottom - 7.0]);
    let plate = Rect::new([left - 6.5, y - 7.5], bar + page.fonts.width(&text, LABEL) + 15.0, 14.0);
    page.fill(plate, WHITE);
    page.line(
        [[left, y - 3.0], [left, y + 1.5], [left + bar, y + 1.5], [left + bar, y - 3.0]],
        Pen::new(INK, 0.9),
    );
    page.text([left + bar + 5.0, y - 0.5], Align::Left, &text, LABEL);
    labels.reserve(plate);
}

/// Small print in the lower right corner.
pub fn credit(page: &mut Page, view: &View, labels: &mut Labels, text: &str) {
    let (style, frame) = (LABEL.coloured(MUTED), view.frame);
    let plate = Rect {
        left: frame.right - page.fonts.width(text, style) - 8.0,
        top: frame.bottom - 13.0,
        ..frame
    };
    page.fill(plate, WHITE);
    page.text(plate.centre(), Align::Centre, text, style);
    labels.reserve(plate);
}
