//! How a spot looks on the map.

use egui::{Align2, Color32, Painter, Pos2, Shape, Vec2};

use crate::ui::icons;
use crate::ui::theme::{self, Palette};

/// Two bars, as on a pause button.
const HELD: &str = "II";

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Text(&'static str),
    StopNumber(usize),
}

#[derive(Clone, Copy)]
pub struct Marker {
    pub fill: Color32,
    pub sign: Sign,
    /// The second team's colour, on a shared repair.
    pub ring: Option<Color32>,
    pub blocks_road: bool,
    /// Only its outline has the colour: the repair is left open, or still to come.
    pub is_hollow: bool,
}

impl Marker {
    pub fn plain(fill: Color32, sign: &'static str) -> Self {
        Self { fill, sign: Sign::Text(sign), ring: None, blocks_road: false, is_hollow: false }
    }

    /// A finished repair is pale, so that the work that is left stands out.
    pub fn done(palette: &Palette) -> Self {
        Self::plain(palette.restored.lerp_to_gamma(palette.map, 0.72), "✓")
    }

    pub fn begun(palette: &Palette, is_manned: bool) -> Self {
        Self { is_hollow: !is_manned, ..Self::plain(palette.under_repair, icons::REPAIR) }
    }

    /// Finished before the day that is shown.
    pub fn done_before(palette: &Palette) -> Self {
        Self::plain(palette.restored.lerp_to_gamma(palette.map, 0.4), "")
    }

    /// Its work lies after the day that is shown.
    pub fn to_come(palette: &Palette) -> Self {
        Self { is_hollow: true, ..Self::plain(palette.damaged.lerp_to_gamma(palette.map, 0.4), "") }
    }

    /// Repaired, while its supply waits for another repair.
    pub fn still_out(palette: &Palette) -> Self {
        Self::plain(palette.damaged.lerp_to_gamma(palette.map, 0.65), icons::CLOCK)
    }

    pub fn held(palette: &Palette) -> Self {
        Self::plain(palette.map_outline, HELD)
    }

    pub fn draw(&self, painter: &Painter, palette: &Palette, at: Pos2, radius: f32) {
        painter.extend(self.shapes(palette, at, radius));
        if radius > 6.0 {
            let sign = match self.sign {
                Sign::Text(text) => text.to_owned(),
                Sign::StopNumber(number) => number.to_string(),
            };
            let font = theme::strong(if sign.chars().count() > 2 { 8.0 } else { radius + 1.5 });
            let ink = if self.is_hollow { palette.text } else { palette.ink_on(self.fill) };
            painter.text(at, Align2::CENTER_CENTER, sign, font, ink);
        }
    }

    /// All but its sign. Discs are laid on each other, since they cost far less than outlines.
    pub fn shapes(self, palette: &Palette, at: Pos2, radius: f32) -> impl Iterator<Item = Shape> {
        let disc = move |radius, fill| Shape::circle_filled(at, radius, fill);
        let ring = self.ring.filter(|_| radius > 3.0).map(|ring| disc(radius + 4.0, ring));
        let has_halo = radius > 4.0 || ring.is_some();
        let gap = if ring.is_some() { 2.0 } else { 1.5 };
        let halo = (has_halo && (ring.is_some() || !self.blocks_road))
            .then(|| disc(radius + gap, palette.panel));
        let body = if self.blocks_road {
            let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT];
            let diamond = corners.map(|corner| at + corner * radius * 1.4).to_vec();
            Shape::convex_polygon(
                diamond,
                self.fill,
                (if has_halo { 1.5 } else { 0.0 }, palette.panel),
            )
        } else {
            disc(radius, self.fill)
        };
        let hole = self.is_hollow.then(|| disc(radius - (radius * 0.35).min(2.2), palette.panel));
        ring.into_iter().chain(halo).chain([body]).chain(hole)
    }
}
