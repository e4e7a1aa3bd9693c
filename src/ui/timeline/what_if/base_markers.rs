//! The variants' staging bases on the map, drawn so that they are not taken for depots.

use egui::{Align2, Painter, Pos2, StrokeKind, vec2};

use crate::model::Position;
use crate::ui::view::View;
use crate::ui::{icons, theme};

/// The label stands so far above the place, which is often a spot's.
const STEM: f32 = 16.0;

pub fn mark_staging_bases(painter: &Painter, view: &View, pixel_of: impl Fn(Position) -> Pos2) {
    let (variants, colour) = (&view.scenario.what_if.variants, view.palette.warning);
    let changes = variants.iter().flat_map(|variant| &variant.changes);
    let bases = changes.filter_map(|change| change.staging_base());
    for base in bases.filter(|base| base.at.is_planar() == view.document.is_planar()) {
        let at = pixel_of(base.at);
        let name = if base.suggested { "Suggested base" } else { "What-if base" };
        let text = format!("{}  {name}", icons::DEPOT);
        let label = painter.layout_no_wrap(text, theme::regular(theme::BODY), colour);
        let top = at - vec2(0.0, STEM);
        let card = Align2::CENTER_BOTTOM.anchor_size(top, label.size() + vec2(12.0, 6.0));
        painter.line_segment([at, top], (2.0, colour));
        painter.circle(at, 4.0, colour, (1.5, view.palette.panel));
        let fill = view.palette.warning_fill;
        painter.rect(card, theme::RADIUS, fill, (1.5, colour), StrokeKind::Inside);
        painter.galley(card.min + vec2(6.0, 3.0), label, colour);
    }
}
