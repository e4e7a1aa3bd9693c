//! The size of the whole interface, on top of the system's own scaling.

use egui::{Context, Key, KeyboardShortcut, Modifiers, Vec2};

use crate::workspace::Preferences;

const SIZES: [f32; 8] = [0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0];
/// The panels need this much room, in points.
const LEAST_ROOM: Vec2 = Vec2::new(1024.0, 576.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resize {
    Larger,
    Smaller,
    Usual,
}

impl Resize {
    pub fn name(self) -> &'static str {
        match self {
            Self::Larger => "Larger text and controls",
            Self::Smaller => "Smaller text and controls",
            Self::Usual => "Text and controls as usual",
        }
    }

    pub fn shortcut(self) -> KeyboardShortcut {
        let key = match self {
            Self::Larger => Key::Plus,
            Self::Smaller => Key::Minus,
            Self::Usual => Key::Num0,
        };
        KeyboardShortcut::new(Modifiers::COMMAND, key)
    }

    /// Returns false if the window has no room for it.
    pub fn apply(self, ctx: &Context, preferences: &mut Preferences) -> bool {
        let now = ctx.zoom_factor();
        let size = match self {
            Self::Larger => SIZES.into_iter().find(|&size| size > now).unwrap_or(now),
            Self::Smaller => SIZES.into_iter().rfind(|&size| size < now).unwrap_or(now),
            Self::Usual => 1.0,
        };
        let fits = size <= largest(ctx);
        if fits {
            preferences.change(|own| own.interface_size = Some(size));
        }
        fits
    }
}

fn largest(ctx: &Context) -> f32 {
    let room = ctx.viewport_rect().size() * ctx.zoom_factor() / LEAST_ROOM;
    (room.min_elem() + 0.005).max(1.0)
}

/// Takes the largest size up to the preferred one that the window has room for.
pub fn keep_up(ctx: &Context, preferences: &Preferences) {
    let most = preferences.interface_size.unwrap_or(1.0).min(largest(ctx));
    ctx.set_zoom_factor(SIZES.into_iter().rfind(|&size| size <= most).unwrap_or(SIZES[0]));
}
