//! The window, used as a planner uses it: by the names of its controls and by clicking the map.

mod days;
mod editing;
mod export;
mod extremes;
mod files;
mod frames;
mod import;
mod keyboard;

mod network;
mod online_map;
mod operation;
mod overruling;
mod planning;
mod recovery;
mod roads;
mod shifts;
mod supply;
mod what_if;

use std::path::Path;
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Shape, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::App;
use crate::model::{Item, Position, Scenario};
use crate::workspace::samples::Sample;
use crate::workspace::{Document, Notice, Preferences, Source};

/// Minutes of waiting, so that only a hang reaches it.
const MOST_STEPS: usize = 3000;

struct Window(Harness<'static, App>);

impl Window {
    fn open(source: Source) -> Self {
        Self::with_preferences(source, Preferences::default())
    }

    fn tutorial() -> Self {
        Self::open(Source::Sample(Sample::Tutorial))
    }

    fn with_preferences(source: Source, preferences: Preferences) -> Self {
        let harness = Harness::builder().with_size([1280.0, 720.0]).build_eframe(|creation| {
            let mut app = App::new(&creation.egui_ctx, preferences, Source::Blank { planar: true });
            let settings = &mut app.workspace.search.settings;
            (settings.iterations, settings.threads, app.has_system_dialogs) = (Some(60), 1, false);
            app
        });
        let mut window = Self(harness);
        window.0.state_mut().workspace.open(source);
        window.settle();
        window
    }

    fn app(&self) -> &App {
        self.0.state()
    }

    fn document(&self) -> &Document {
        &self.app().workspace.document
    }

    fn scenario(&self) -> &Scenario {
        self.document().scenario()
    }

    fn selected(&self) -> Vec<Item> {
        self.app().workspace.selection.items().iter().cloned().collect()
    }

    fn failure(&self) -> String {
        match &self.app().workspace.notice {
            Some(Notice::Failed(diagnostic)) => diagnostic.to_string(),
            other => panic!("no failure, but {other:?}"),
        }
    }

    #[track_caller]
    fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        for _ in 0..MOST_STEPS {
            self.0.step();
            if holds(self) {
                return;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        panic!("the window never got there");
    }

    /// Lets every job finish, and holds every control to having a name.
    fn settle(&mut self) {
        self.0.run_steps(2);
        self.wait_until(|window| window.app().workspace.tasks.iter().next().is_none());
        self.0.run_steps(2);
        assert_eq!(self.0.unnamed_widgets(), [""; 0]);
    }

    /// The control, and not the label beside it that has the same text.
    #[track_caller]
    fn control<'a>(&'a self, name: &'a str) -> egui_kittest::Node<'a> {
        self.0.get_all_by_label(name).next_back().unwrap()
    }

    #[track_caller]
    fn click(&mut self, name: &str) {
        self.control(name).click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types over a field's text, and stays in the field.
    #[track_caller]
    fn type_in(&mut self, name: &str, text: &str) {
        self.click(name);
        self.0.event(Event::Text(text.into()));
        self.settle();
    }

    #[track_caller]
    fn fill(&mut self, name: &str, text: &str) {
        self.type_in(name, text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn give_path(&mut self, path: &Path) {
        self.0.event(Event::Text(path.display().to_string()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn pixel(&self, x: f64, y: f64) -> Pos2 {
        self.app().map.pixel_of(Position::Plane { x, y })
    }

    fn button(&self, pos: Pos2, pressed: bool, modifiers: Modifiers) {
        let button = PointerButton::Primary;
        self.0.event_modifiers(Event::PointerButton { pos, button, pressed, modifiers }, modifiers);
    }

    fn click_at(&mut self, pixel: Pos2) {
        self.0.hover_at(pixel);
        self.button(pixel, true, Modifiers::NONE);
        self.button(pixel, false, Modifiers::NONE);
        self.settle();
    }

    fn click_map(&mut self, x: f64, y: f64) {
        self.click_at(self.pixel(x, y));
    }

    fn drag(&mut self, from: Pos2, to: Pos2, modifiers: Modifiers) {
        self.0.hover_at(from);
        self.button(from, true, modifiers);
        for pixel in [from + vec2(9.0, 9.0), to] {
            self.0.event_modifiers(Event::PointerMoved(pixel), modifiers);
        }
        self.button(to, false, modifiers);
        self.settle();
    }

    fn drag_map(&mut self, from: [f64; 2], to: [f64; 2], modifiers: Modifiers) {
        self.drag(self.pixel(from[0], from[1]), self.pixel(to[0], to[1]), modifiers);
    }

    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.0.output().shapes.iter().map(|clipped| &clipped.shape)
    }

    /// How often this text is on the screen, as a widget or painted.
    fn count(&self, text: &str) -> usize {
        let is_it = |shape: &&Shape| matches!(shape, Shape::Text(shown) if shown.galley.text().contains(text));
        self.shapes().filter(is_it).count()
    }

    fn shows(&self, text: &str) -> bool {
        self.count(text) > 0
    }
}
