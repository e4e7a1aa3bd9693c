//! Shows which control has the focus, for as long as the planner moves it by Tab.

use egui::{Context, Key, StrokeKind};

use crate::ui::theme::{self, Palette};

#[derive(Default)]
pub struct FocusRing {
    is_wanted: bool,
}

impl FocusRing {
    pub fn show(&mut self, ctx: &Context) {
        self.is_wanted = ctx.input(|input| {
            (self.is_wanted || input.key_pressed(Key::Tab)) && !input.pointer.any_pressed()
        });
        let focused = ctx.memory(|memory| memory.focused()).filter(|_| self.is_wanted);
        let Some(control) = focused.and_then(|id| ctx.read_response(id)) else { return };
        if control.interact_rect.is_positive() {
            let (painter, stroke) =
                (ctx.layer_painter(control.layer_id), (2.0, Palette::of(ctx).accent));
            painter.rect_stroke(
                control.interact_rect.expand(1.0),
                theme::RADIUS,
                stroke,
                StrokeKind::Outside,
            );
        }
    }
}
