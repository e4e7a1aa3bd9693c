//! How long a frame takes to build while the solver runs. `docs/benchmarks.md` has the command.

use std::time::Instant;

use super::*;
use crate::ui::commands::Command;
use crate::ui::timeline::TimelineCommand;

const FRAMES: usize = 120;
const SCREEN: [f32; 2] = [1920.0, 1080.0];

/// The window without a test harness, which would add a screen reader's tree to each frame.
struct Bench {
    ctx: egui::Context,
    app: App,
    began: Instant,
}

impl Bench {
    fn solving(path: &Path) -> Self {
        let ctx = egui::Context::default();
        let app = App::new(&ctx, Preferences::default(), Source::File(path.into()));
        let mut bench = Self { ctx, app, began: Instant::now() };
        bench.run_until(|app| {
            app.workspace.document.path().is_some() && app.workspace.tasks.iter().next().is_none()
        });
        bench.app.workspace.search.settings.deadline =
            Some(Instant::now() + Duration::from_secs(60));
        bench.app.workspace.solve();
        bench.run_until(|app| app.workspace.document.plan().is_some());
        bench
    }

    fn run_until(&mut self, holds: impl Fn(&App) -> bool) {
        while !holds(&self.app) {
            assert!(
                !matches!(self.app.workspace.notice, Some(Notice::Failed(_))),
                "{:?}",
                self.app.workspace.notice
            );
            self.frame(Vec::new());
        }
    }

    /// Milliseconds from the input to the triangles. Frames come at most sixty a second.
    fn frame(&mut self, events: Vec<Event>) -> f64 {
        let input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(Pos2::ZERO, SCREEN.into())),
            time: Some(self.began.elapsed().as_secs_f64()),
            events,
            ..Default::default()
        };
        let began = Instant::now();
        let mut output = self.ctx.run_ui(input, |ui| {
            self.app.think(ui.ctx());
            self.app.show(ui);
        });
        output.textures_delta.clear();
        drop(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        let taken = began.elapsed();
        std::thread::sleep(Duration::from_micros(16_667).saturating_sub(taken));
        taken.as_secs_f64() * 1e3
    }

    fn measure(&mut self, name: &str, doing: &str, events: impl Fn(usize) -> Vec<Event>) {
        let mut times: Vec<f64> = (0..FRAMES).map(|frame| self.frame(events(frame))).collect();
        assert!(self.app.workspace.is_solving(), "the search ended early");
        times.sort_by(f64::total_cmp);
        let [median, high, worst] =
            [FRAMES / 2, FRAMES * 95 / 100, FRAMES - 1].map(|rank| times[rank]);
        println!("| {name} | {doing} | {median:.1} | {high:.1} | {worst:.1} |");
    }

    fn run(&mut self, command: Command) {
        self.app.perform(&self.ctx, crate::ui::view::Action::Command(command));
    }
}

fn pointing_at(x: f32, y: f32) -> Event {
    Event::PointerMoved(Pos2::new(x, y))
}

#[test]
#[ignore = "a benchmark: it measures, and needs scenarios in RELIGHT_SCENARIOS"]
fn frame_times() {
    let paths = std::env::var_os("RELIGHT_SCENARIOS").expect("list scenario files as in PATH");
    println!("| Scenario | While | Median, ms | 95 in 100 | Worst |\n|---|---|--:|--:|--:|");
    for path in std::env::split_paths(&paths) {
        let (mut bench, name) =
            (Bench::solving(&path), path.file_stem().unwrap().to_string_lossy());
        let across = |y: f32| move |frame: usize| vec![pointing_at(700.0 + 5.0 * frame as f32, y)];
        bench.measure(&name, "pointing at the map", across(400.0));
        bench.measure(&name, "zooming in and out", |frame| {
            vec![
                pointing_at(1040.0, 400.0),
                Event::Zoom(if frame < FRAMES / 2 { 1.06 } else { 1.0 / 1.06 }),
            ]
        });
        bench.measure(&name, "pointing at the timeline", across(900.0));
        bench.run(Command::Play);
        bench.measure(&name, "playing", |_| Vec::new());
        bench.run(Command::Play);
        bench.app.workspace.cursor = None;
        if bench.app.workspace.day_count() > 0 {
            bench.run(Command::Timeline(TimelineCommand::Day(1)));
            bench.measure(&name, "showing one day", across(900.0));
            bench.run(Command::Timeline(TimelineCommand::AllDays));
        }
        bench.run(Command::SelectAll);
        bench.run(Command::Timeline(TimelineCommand::HowSure));
        bench.measure(&name, "all selected, with the curve", across(400.0));
    }
}
