//! Where the keyboard's focus is: a ring round it, scrolling to it, and jumps between the panels.

use egui::{Context, FocusDirection, Key, Rect, Response, StrokeKind, Ui};

use crate::ui::theme::{self, Palette};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pane {
    Menus,
    Tools,
    Tables,
    Map,
    Timeline,
    Details,
}

const TAB_ORDER: [Pane; 5] = [Pane::Tools, Pane::Tables, Pane::Map, Pane::Timeline, Pane::Details];

#[derive(Default)]
pub struct Focus {
    /// The ring shows from the first use of Tab until the next click.
    has_ring: bool,
    wanted: Option<Pane>,
    /// The one that it was in when the last frame ended. A shortcut takes it out of a text field.
    pane: Option<Pane>,
    found_in: Option<Pane>,
}

fn focused(ctx: &Context) -> Option<Response> {
    ctx.read_response(ctx.memory(|memory| memory.focused())?)
}

impl Focus {
    pub fn go_to(&mut self, pane: Pane) {
        (self.wanted, self.has_ring) = (Some(pane), true);
    }

    pub fn is_wanted_in(&self, pane: Pane) -> bool {
        self.wanted == Some(pane)
    }

    /// Moves the focus to the next pane. If no pane has it, it goes to the details.
    pub fn go_on(&mut self) {
        let place = TAB_ORDER.iter().position(|&pane| Some(pane) == self.pane);
        self.go_to(place.map_or(Pane::Details, |place| TAB_ORDER[(place + 1) % TAB_ORDER.len()]));
    }

    /// Lays out a pane, whose first control takes the focus if it is wanted there.
    pub fn pane<R>(&mut self, ui: &mut Ui, pane: Pane, show: impl FnOnce(&mut Ui) -> R) -> R {
        let (room, ctx) = (ui.clip_rect().intersect(ui.max_rect()), ui.ctx().clone());
        let is_wanted = self.wanted.take_if(|wanted| *wanted == pane).is_some();
        if is_wanted {
            ctx.memory_mut(|memory| {
                memory.stop_text_input();
                memory.move_focus(FocusDirection::Next);
            });
            ctx.request_repaint();
        }
        let shown = show(ui);
        if focused(&ctx).is_some_and(|control| is_in(&control, room)) {
            self.found_in = Some(pane);
        }
        shown
    }

    /// Draws the ring.
    pub fn end_frame(&mut self, ctx: &Context) {
        self.pane = self.found_in.take();
        self.has_ring = ctx.input(|input| {
            (self.has_ring || input.key_pressed(Key::Tab)) && !input.pointer.any_pressed()
        });
        let is_shown = |control: &Response| self.has_ring && control.interact_rect.is_positive();
        let Some(control) = focused(ctx).filter(is_shown) else { return };
        let (painter, stroke) =
            (ctx.layer_painter(control.layer_id), (2.0, Palette::of(ctx).accent));
        let ring = control.interact_rect.expand(1.0);
        painter.rect_stroke(ring, theme::RADIUS, stroke, StrokeKind::Outside);
    }
}

fn is_in(control: &Response, room: Rect) -> bool {
    control.interact_rect.is_positive() && room.contains(control.interact_rect.center())
}

/// For the end of a scroll area's content: brings a control that has just got the focus into sight.
pub fn reveal_focus(ui: &Ui) {
    // What lies out of sight may be under another panel, whose controls are not cut off.
    let is_hidden = |control: &Response| {
        control.gained_focus()
            && !control.interact_rect.contains_rect(control.rect)
            && ui.min_rect().contains(control.rect.center())
    };
    if let Some(control) = focused(ui.ctx()).filter(is_hidden) {
        ui.scroll_to_rect(control.rect.expand(4.0), None);
    }
}
