//! How the plan has improved while the solver ran.

use egui::Ui;
use egui_plot::{Line, LineStyle, Plot, Points};

use crate::ui::view::View;
use crate::ui::widgets::{placeholder, weak};
use crate::workspace::values::{number_text, rounded};
use crate::workspace::{Document, Goal, SearchPoint, TaskKind, Workspace};

pub fn show(ui: &mut Ui, view: &View, Measure { title, unit }: Measure) {
    let points = &view.workspace.search.points;
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        return placeholder(ui, "Solve to watch the plan improve.");
    };
    let gain = 100.0 * (first.objective - last.objective) / first.objective.max(f64::MIN_POSITIVE);
    let (gain, tried) = (rounded(gain, 1), number_text(last.evaluations as f64));
    ui.label(weak(format!(
        "{title}: {gain}% better than the first plan, after trying {tried} changes."
    )));
    let running =
        view.workspace.tasks.get(TaskKind::Solve).map(|task| task.elapsed().as_secs_f64());
    let until = running.map_or(last.seconds, |seconds| {
        last.seconds.max(view.workspace.search.earlier_seconds + seconds)
    });
    let best = Line::new("Best plan", steps(points, until, |point| point.objective / unit));
    let bounded = &points[points.partition_point(|point| point.lower_bound <= 0.0)..];
    let bound =
        Line::new("No plan can beat this", steps(bounded, until, |point| point.lower_bound / unit));
    let has_bound = view.plan().is_some_and(|plan| plan.quality().is_some());
    let plot = Plot::new("search progress")
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .show_background(false)
        .grid_color(view.palette.map_outline)
        .grid_spacing(24.0..=300.0)
        .include_x(0.0)
        .include_x(1.0)
        // The plot cannot scale a flat line at a huge value.
        .include_y(last.objective / unit * 0.999)
        .include_y(last.objective / unit * 1.001)
        .y_axis_min_width(48.0)
        .legend(egui_plot::Legend::default())
        .x_axis_formatter(|mark, _| format!("{} s", number_text(mark.value)))
        .y_axis_formatter(|mark, _| number_text(mark.value));
    let shown = plot.show(ui, |plot| {
        plot.line(best.color(view.palette.accent).width(2.0).allow_band(false));
        let newest = Points::new("Best plan", vec![[until, last.objective / unit]]);
        plot.points(newest.color(view.palette.accent).radius(3.5));
        if has_bound {
            plot.line(bound.color(view.palette.restored).style(LineStyle::dashed_loose()));
        }
    });
    shown.response.accessible_name("Plot of the search's progress");
}

/// What a search's objective is called, and how many of its units make one on the chart.
#[derive(Clone, Copy)]
pub struct Measure {
    pub title: &'static str,
    pub unit: f64,
}

impl Default for Measure {
    fn default() -> Self {
        Self { title: "Weighted score", unit: 1.0 }
    }
}

impl Measure {
    fn of(document: &Document) -> Self {
        let is_on_time =
            document.plan().is_none_or(|plan| plan.late_spots + plan.late_sections() == 0);
        let title = match Goal::of(document.scenario()).filter(|_| is_on_time) {
            Some(Goal::FinishSoonest) => "Hours to finish",
            Some(Goal::FewestCustomerHours) => "Customer-hours out",
            Some(Goal::MostBackSoonest) => "Hours to 90% restored",
            Some(Goal::LeastDriving) => "Hours of driving",
            None => return Self::default(),
        };
        Self { title, unit: 60.0 }
    }
}

/// The measures of the latest search and race. Their results stay on show when the goal changes.
#[derive(Clone, Copy, Default)]
pub struct Measures {
    pub search: Measure,
    pub race: Measure,
    /// When the search found its latest plan, in seconds.
    latest_point: Option<f64>,
}

impl Measures {
    /// Call in every frame.
    pub fn refresh(&mut self, workspace: &Workspace) {
        let latest = workspace.search.points.last().map(|point| point.seconds);
        if std::mem::replace(&mut self.latest_point, latest) != latest {
            self.search = Measure::of(&workspace.document);
        }
        if workspace.race_is_current() {
            self.race = Measure::of(&workspace.document);
        }
    }
}

/// Each value holds until the next.
pub fn steps(
    points: &[SearchPoint],
    until: f64,
    value: impl Fn(&SearchPoint) -> f64,
) -> Vec<[f64; 2]> {
    let ends = points.iter().skip(1).map(|point| point.seconds).chain([until]);
    let step =
        |(point, end): (&SearchPoint, f64)| [[point.seconds, value(point)], [end, value(point)]];
    let mut corners: Vec<_> = points.iter().zip(ends).flat_map(step).collect();
    corners.dedup();
    corners
}
