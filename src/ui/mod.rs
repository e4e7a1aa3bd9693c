//! The window. Views read the workspace through a [`view::View`] and emit actions; only
//! [`app::App`] changes anything.

mod app;
mod banner;
mod commands;
mod dialogs;
mod icons;
mod import;
mod left_over;
mod map;
mod network;
mod panels;
mod perform;
mod recovery;
mod roads;
mod scaling;
#[cfg(test)]
mod tests;
mod theme;
mod timeline;
mod view;
mod widgets;

use std::path::PathBuf;

use crate::workspace::samples::Sample;
use crate::workspace::{Preferences, Source};

const ICON: &[u8] = include_bytes!("../../assets/icon/relight.png");

/// Opens the window and returns when it is closed. Fails with words for the terminal.
pub fn run(scenario: Option<PathBuf>) -> Result<(), String> {
    if !has_display() {
        return Err(no_window("there is no display (DISPLAY and WAYLAND_DISPLAY are not set)"));
    }
    let preferences = Preferences::of_user();
    let last = preferences.recent_files.first().filter(|path| path.is_file()).cloned();
    let source = scenario.or(last).map_or(Source::Sample(Sample::Feeder), Source::File);
    let viewport = egui::ViewportBuilder::default()
        // The desktop entry has this name.
        .with_app_id("relight")
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default())
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([1024.0, 600.0])
        .with_drag_and_drop(true);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        let ctx = &creation.egui_ctx;
        Ok(Box::new(app::App::new(ctx, preferences, source).closing_on_signals(ctx)))
    });
    eframe::run_native("Relight", options, create).map_err(|error| no_window(&cause(&error)))
}

fn cause(error: &eframe::Error) -> String {
    // The windowing library puts its own source location before the cause.
    let text = error.to_string();
    let text = text.rsplit(": ").next().unwrap_or(&text).trim_end_matches('.');
    #[cfg(not(any(windows, target_os = "macos")))]
    if let eframe::Error::Glutin(_)
    | eframe::Error::NoGlutinConfigs(..)
    | eframe::Error::OpenGL(_) = error
    {
        return format!(
            "OpenGL is not available ({text}). Install a graphics driver, or Mesa (on Debian: \
             libgl1, libegl1 and libgl1-mesa-dri)"
        );
    }
    text.to_owned()
}

fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !cfg!(all(unix, not(target_os = "macos")))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

fn no_window(cause: &str) -> String {
    format!(
        "The window cannot open: {}.\n\
         The command line needs no display:\n  \
         relight solve SCENARIO -o plan.json\n  \
         relight --help",
        cause.trim_end_matches('.')
    )
}
