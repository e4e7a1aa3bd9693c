//! The commands' keys.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use super::Command;
use crate::ui::scaling::Resize;

/// A dialog's field has the focus after at most this many frames.
const FRAMES_TO_OPEN: u8 = 4;

/// Holds what is typed right behind a shortcut until its dialog can take it. On a busy machine
/// both come in one frame, and each letter would run as a command of its own.
#[derive(Default)]
pub struct TypeAhead {
    held: Vec<Event>,
    frames_left: u8,
}

impl TypeAhead {
    /// For when a dialog has just been opened.
    pub fn hold(&mut self, ctx: &Context) {
        ctx.memory_mut(|memory| memory.stop_text_input());
        self.frames_left = FRAMES_TO_OPEN;
    }

    pub fn keep_up(&mut self, ctx: &Context, takes_shortcuts: bool) {
        let is_typed = |event: &mut Event| matches!(event, Event::Key { .. } | Event::Text(_));
        if self.frames_left > 0 {
            self.frames_left = if ctx.text_edit_focused() { 0 } else { self.frames_left - 1 };
            ctx.input_mut(|input| match self.frames_left {
                0 => drop(input.events.splice(..0, self.held.drain(..))),
                _ => self.held.extend(input.events.extract_if(.., is_typed)),
            });
            ctx.request_repaint();
        } else if takes_shortcuts {
            ctx.input_mut(|input| {
                if let Some(place) = input.events.iter().position(opens_a_search) {
                    self.held.extend(input.events.extract_if(place + 1.., is_typed));
                    self.frames_left = FRAMES_TO_OPEN;
                }
            });
        }
    }
}

fn opens_a_search(event: &Event) -> bool {
    let Event::Key { key, modifiers, pressed: true, .. } = event else { return false };
    let mut shortcuts = [Command::Palette, Command::GoTo].into_iter().flat_map(Command::shortcuts);
    shortcuts.any(|keys| keys.logical_key == *key && modifiers.matches_logically(keys.modifiers))
}

impl Command {
    fn shortcuts(self) -> impl Iterator<Item = KeyboardShortcut> {
        self.shortcut().into_iter().chain(self.second_shortcut())
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let (plain, command) = (Modifiers::NONE, Modifiers::COMMAND);
        let (modifiers, key) = match self {
            Self::Import(command) => return command.shortcut(),
            Self::Roads(command) => return command.shortcut(),
            Self::Timeline(command) => return command.shortcut(),
            Self::New => (command, Key::N),
            Self::Open => (command, Key::O),
            Self::Save => (command, Key::S),
            Self::SaveAs => (command | Modifiers::SHIFT, Key::S),
            Self::Export => (command, Key::E),
            Self::Quit => (command, Key::Q),
            Self::Undo => (command, Key::Z),
            Self::Redo => (command | Modifiers::SHIFT, Key::Z),
            Self::Delete => (plain, Key::Delete),
            Self::SelectAll => (command, Key::A),
            Self::Deselect => (plain, Key::Escape),
            Self::UseTool(tool) => (plain, tool.key()),
            Self::AddTeam => (plain, Key::T),
            Self::ShowAll => (plain, Key::F),
            Self::ZoomIn => (plain, Key::Plus),
            Self::ZoomOut => (plain, Key::Minus),
            Self::GoTo => (command, Key::G),
            Self::Solve => (plain, Key::F5),
            Self::Stop => (Modifiers::SHIFT, Key::F5),
            Self::Play => (plain, Key::Space),
            Self::SetNow => (plain, Key::N),
            Self::Resize(resize) => return Some(resize.shortcut()),
            Self::FocusMap => (plain, Key::M),
            Self::FocusMenus => (plain, Key::F10),
            Self::NextPanel => (plain, Key::F6),
            Self::Palette => (command, Key::K),
            Self::Shortcuts => (plain, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    /// Alternative keys that are usual in other programs or on other keyboard layouts.
    fn second_shortcut(self) -> Option<KeyboardShortcut> {
        match self {
            Self::Redo => Some(KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
            Self::Palette => {
                Some(KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, Key::P))
            }
            Self::Resize(Resize::Larger) => {
                Some(KeyboardShortcut::new(Modifiers::COMMAND, Key::Equals))
            }
            Self::ZoomIn => Some(KeyboardShortcut::new(Modifiers::NONE, Key::Equals)),
            Self::Delete if cfg!(target_os = "macos") => {
                Some(KeyboardShortcut::new(Modifiers::NONE, Key::Backspace))
            }
            _ => None,
        }
    }

    /// Takes the pressed shortcuts out of the input, but leaves a text field its own keys.
    pub fn take_pressed(ctx: &Context, is_typing: bool) -> Vec<Self> {
        let has_focus = ctx.memory(|memory| memory.focused().is_some());
        let is_free = |command: Self, keys: KeyboardShortcut| match command {
            Self::Solve | Self::Stop | Self::Shortcuts | Self::FocusMenus | Self::NextPanel => true,
            Self::Undo | Self::Redo | Self::SelectAll => !is_typing,
            // Space presses the focused control.
            Self::Play => !has_focus,
            _ => !is_typing || keys.modifiers.command,
        };
        let bound =
            Self::all().flat_map(|command| command.shortcuts().map(move |keys| (command, keys)));
        let mut bound: Vec<_> = bound.filter(|&(command, keys)| is_free(command, keys)).collect();
        // A shortcut without Shift also matches with it.
        bound.sort_by_key(|(_, keys)| !keys.modifiers.shift);
        let mut pressed = Vec::new();
        for (command, keys) in bound {
            let times = ctx
                .input_mut(|input| input.count_and_consume_key(keys.modifiers, keys.logical_key));
            pressed.extend(std::iter::repeat_n(command, times));
        }
        pressed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_shortcut() {
        let all: Vec<_> = Command::all().flat_map(Command::shortcuts).collect();
        for (index, keys) in all.iter().enumerate() {
            assert!(!all[..index].contains(keys), "{keys:?}");
        }
    }
}
