//! The shading of each row of the Gantt chart where its team does not work.

use egui::{Align2, Color32, Mesh, Rect, vec2};

use super::bars::Bars;
use crate::ui::theme::{self, Palette};
use crate::workspace::OffDuty;

pub fn fill(palette: &Palette, reason: OffDuty) -> Color32 {
    match reason {
        OffDuty::Rest => palette.rest,
        OffDuty::TimeOff => palette.warning_fill,
        OffDuty::NotYetThere | OffDuty::Gone => palette.away,
    }
}

/// `grid` draws over the shading and under its words.
pub fn draw(bars: &Bars, grid: impl FnOnce()) {
    let Bars { plan, axis, ref painter, .. } = *bars;
    // As one mesh, since shapes would show seams between the rows.
    let (palette, mut mesh, mut notes) = (bars.view.palette, Mesh::default(), Vec::new());
    for team in bars.rows.clone() {
        for (reason, from, to) in plan.off_duty(team, (axis.from, axis.to)) {
            let band = Rect::from_x_y_ranges(axis.x(from)..=axis.x(to), bars.row(team));
            mesh.add_colored_rect(band, fill(palette, reason));
            let (side, text) = match reason {
                OffDuty::Rest => continue,
                OffDuty::TimeOff => (Align2::CENTER_CENTER, "Time off".into()),
                OffDuty::NotYetThere => {
                    (Align2::RIGHT_CENTER, format!("Comes {}", plan.clock.text(to)))
                }
                OffDuty::Gone => (Align2::LEFT_CENTER, format!("Leaves {}", plan.clock.text(from))),
            };
            let room =
                Rect::from_x_y_ranges(band.x_range().intersection(axis.pixels), band.y_range());
            notes.push((room.shrink2(vec2(5.0, 0.0)), side, text));
        }
    }
    painter.add(mesh);
    grid();
    for (room, side, text) in notes {
        let galley = painter.layout_no_wrap(text, theme::regular(theme::SMALL), palette.text);
        if galley.size().x <= room.width() {
            painter.galley(
                side.align_size_within_rect(galley.size(), room).min,
                galley,
                palette.text,
            );
        }
    }
}
