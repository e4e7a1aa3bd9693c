//! Paints the Gantt chart's rows: thin for driving, hatched for waiting, solid for work.

use std::ops::Range;

use egui::{Align2, Color32, Painter, Pos2, Rangef, Rect, Shape, Stroke, StrokeKind, vec2};
use rustc_hash::FxHashSet;

use super::as_planned::AsPlanned;
use super::axis::Axis;
use super::{links, off_duty};
use crate::evaluate::WorkSpell;
use crate::model::{Item, Minutes, Spot};
use crate::rules::{Calendar, TOLERANCE};
use crate::ui::theme::{self, DIMMED};
use crate::ui::view::View;
use crate::workspace::{Activity, ShownPlan, breaks};

/// In pixels. Narrower bars that touch are drawn as one, and shorter drives not at all.
const NARROWEST_BAR: f32 = 3.0;
const SHORTEST_DRIVE: f32 = 0.7;

pub struct Bars<'a> {
    pub view: &'a View<'a>,
    pub plan: &'a ShownPlan,
    pub painter: Painter,
    pub axis: Axis,
    /// Of the first team's row, which may be scrolled out of sight.
    pub top: f32,
    pub row_height: f32,
    pub rows: Range<usize>,
    pub as_planned: &'a AsPlanned,
}

impl Bars<'_> {
    pub fn middle(&self, team: usize) -> f32 {
        self.top + (team as f32 + 0.5) * self.row_height
    }

    /// Past the last team if it is below them all.
    pub fn team_at(&self, y: f32) -> usize {
        ((y - self.top) / self.row_height).max(0.0) as usize
    }

    /// The team and the spell of the solid bar at a pixel.
    pub fn work_at(&self, pixel: Pos2) -> Option<(usize, &WorkSpell)> {
        let team =
            Some(self.team_at(pixel.y)).filter(|&it| it < self.plan.schedule.routes.len())?;
        let distance = |spell: &WorkSpell| {
            let across = self.bar_of(team, spell).x_range();
            (across.clamp(pixel.x) - pixel.x).abs()
        };
        let near = self.plan.spells_of(team).filter(|spell| distance(spell) <= 2.0);
        Some((team, near.min_by(|a, b| distance(a).total_cmp(&distance(b)))?))
    }

    pub fn shows(&self, from: Minutes, to: Minutes) -> bool {
        to >= self.axis.from && from <= self.axis.to
    }

    pub fn row(&self, team: usize) -> Rangef {
        Rangef::point(self.middle(team)).expand(self.row_height / 2.0)
    }

    pub fn bar_of(&self, team: usize, spell: &WorkSpell) -> Rect {
        self.bar(team, spell.from, spell.to)
    }

    fn half_height(&self) -> f32 {
        self.row_height / 2.0 - 3.5
    }

    pub fn bar(&self, team: usize, from: Minutes, to: Minutes) -> Rect {
        let left = self.axis.x(from);
        let across = left..=self.axis.x(to).max(left + 1.5);
        Rect::from_x_y_ranges(across, Rangef::point(self.middle(team)).expand(self.half_height()))
    }

    /// `grid` draws over the teams' rests and under their work.
    pub fn draw(&self, grid: impl FnOnce()) {
        let (plan, workspace) = (self.plan, self.view.workspace);
        let mut dimmed = self.view.dimmed_teams(plan);
        if workspace.shows_chain {
            dimmed.fill(true);
        }
        off_duty::draw(self, grid);
        // The lines pass under the other teams' bars, whose names they would strike through.
        let ends = links::draw_crews(self, &dimmed);
        for team in self.rows.clone() {
            self.draw_as_planned(team);
            self.draw_row(team, dimmed[team]);
        }
        self.painter.extend(ends);
        if workspace.shows_chain {
            links::draw_chain(self);
        }
        self.outline(workspace.selection.items(), self.view.palette.text);
        self.outline(&workspace.hover, self.view.palette.accent);
        plan.index
            .among::<Spot>(workspace.selection.only())
            .for_each(|spot| links::draw_arrows(self, spot));
    }

    /// A thin bar above each real one.
    fn draw_as_planned(&self, team: usize) {
        let (visits, shifts) =
            (&self.plan.schedule.routes[team].visits, &self.plan.problem.teams[team].shifts);
        for (start, finish) in visits.iter().filter_map(|visit| self.as_planned.of(visit.spot)) {
            for (from, to) in self.parts_in_sight(shifts, start, finish) {
                let (bar, stroke) = (self.bar(team, from, to), (2.5, self.view.palette.weak_text));
                self.painter.hline(bar.x_range().shrink(0.5), bar.top() - 2.0, stroke);
            }
        }
    }

    /// What belongs to another day than the one that is shown is dimmed.
    fn draw_row(&self, team: usize, is_dimmed: bool) {
        let (plan, painter) = (self.plan, &self.painter);
        let own = self.view.team_colour(&plan.scenario().teams[team]);
        let faded = own.lerp_to_gamma(self.view.palette.panel, 1.0 - DIMMED * 1.5);
        let is_of_the_day = plan.falls_on(team, self.view.workspace.day());
        let colour_of = |from, to| if !is_dimmed && is_of_the_day(from, to) { own } else { faded };
        for (left, resumed) in plan.spells_of(team).zip(plan.spells_of(team).skip(1)) {
            if resumed.is_resumed && self.shows(left.to, resumed.from) {
                let gap = self.bar(team, left.to, resumed.from);
                draw_left_open(painter, gap, if is_dimmed { faded } else { own });
            }
        }
        let mut narrow: Vec<(Rect, Color32)> = Vec::new();
        for stint in plan.stints(team) {
            let calendar = &plan.problem.teams[team].calendar;
            for (from, to) in self.parts_in_sight(calendar, stint.from, stint.to) {
                let (bar, colour) = (self.bar(team, from, to), colour_of(from, to));
                let (Activity::Working(visit), Some(spot)) = (stint.activity, stint.spot) else {
                    if self.axis.x(to) - self.axis.x(from) >= SHORTEST_DRIVE {
                        draw_activity(painter, bar, stint.activity, colour);
                    }
                    continue;
                };
                match narrow.last_mut() {
                    _ if bar.width() >= NARROWEST_BAR => {
                        // The drive to the next bar may be too short to part them.
                        let apart = bar.with_max_x(bar.right() - 0.8);
                        draw_activity(painter, apart, stint.activity, colour);
                        self.name_bar(bar, visit + 1, spot, colour);
                    }
                    Some((run, _)) if bar.left() <= run.right() + 0.5 => *run |= bar,
                    _ => narrow.push((bar, colour)),
                }
                self.mark_lateness(bar, spot, to);
            }
        }
        painter.extend(narrow.into_iter().map(|(run, colour)| Shape::rect_filled(run, 0, colour)));
    }

    /// A span of time with the calendar's breaks cut out.
    pub fn parts_in_sight(
        &self,
        calendar: &Calendar,
        start: Minutes,
        end: Minutes,
    ) -> Vec<(Minutes, Minutes)> {
        if !self.shows(start, end) {
            return Vec::new();
        }
        let margin = self.axis.minutes_per_pixel() * 16.0;
        let (mut from, to) = (start.max(self.axis.from - margin), end.min(self.axis.to + margin));
        let mut parts = Vec::new();
        for (begins, ends) in breaks(calendar, (from, to)) {
            parts.extend((begins > from).then_some((from, begins)));
            from = ends;
        }
        parts.extend((to > from || start == end).then_some((from, to)));
        parts
    }

    pub fn name_bar(&self, bar: Rect, stop: usize, spot: usize, fill: Color32) {
        let room = bar.intersect(self.painter.clip_rect().expand2(vec2(0.0, self.row_height)));
        if room.width() < 9.0 + 7.0 * (stop.ilog10() + 1) as f32 {
            return;
        }
        let ink = self.view.palette.ink_on(fill);
        let name = self.view.document.title_of(&self.plan.scenario().spots[spot]);
        let text = if room.width() > 46.0 { format!("{stop}  {name}") } else { stop.to_string() };
        let mut layout =
            egui::text::LayoutJob::simple_singleline(text, theme::regular(theme::SMALL), ink);
        layout.wrap = egui::text::TextWrapping::truncate_at_width((room.width() - 6.0).floor());
        let galley = self.painter.layout_job(layout);
        let place =
            Align2::LEFT_CENTER.anchor_size(room.left_center() + vec2(4.0, 0.0), galley.size());
        self.painter.galley(place.min, galley, ink);
    }

    /// Underlines what is done past the deadline.
    fn mark_lateness(&self, bar: Rect, spot: usize, until: Minutes) {
        let due = self.plan.problem.spots[spot].deadline.due.0;
        if until > due + TOLERANCE {
            let late = self.axis.x(due).clamp(bar.left().min(bar.right() - 3.0), bar.right() - 3.0)
                ..=bar.right();
            self.painter.hline(late, bar.bottom() + 2.0, (2.0, self.view.palette.damaged));
        }
    }

    /// Outlines the bars in sight of the spots among these items.
    fn outline<'a>(&self, items: impl IntoIterator<Item = &'a Item>, colour: Color32) {
        let spots: FxHashSet<usize> = self.plan.index.among::<Spot>(items).collect();
        for team in self.rows.clone().filter(|_| !spots.is_empty()) {
            let spells = self.plan.spells_of(team).filter(|spell| spots.contains(&spell.spot));
            let bars = spells.map(|spell| self.bar_of(team, spell));
            for bar in bars.filter(|bar| bar.intersects(self.painter.clip_rect())) {
                self.painter.rect_stroke(bar, 3, (2.0, colour), StrokeKind::Outside);
            }
        }
    }
}

/// Joins two spells of one visit across the time between them.
pub fn draw_left_open(painter: &Painter, gap: Rect, colour: Color32) {
    let band = Rect::from_center_size(gap.center(), vec2(gap.width(), 8.0));
    painter.rect_filled(band, 0, colour.gamma_multiply(0.28));
}

pub fn draw_activity(painter: &Painter, bar: Rect, activity: Activity, colour: Color32) {
    match activity {
        Activity::Working(_) => _ = painter.rect_filled(bar, 3, colour),
        Activity::Unfinished => {
            _ = painter.rect(bar, 3, colour.gamma_multiply(0.3), (1.0, colour), StrokeKind::Inside)
        }
        Activity::Driving => _ = painter.hline(bar.x_range(), bar.center().y, (2.0, colour)),
        Activity::Commuting => {
            let (ends, stroke) =
                ([bar.left_center(), bar.right_center()], Stroke::new(2.0, colour));
            painter.extend(Shape::dashed_line(&ends, stroke, 3.0, 2.0));
        }
        Activity::Waiting(_) | Activity::HeldUp(_) => {
            let bar = bar.shrink2(vec2(0.0, 2.0));
            let painter = painter.with_clip_rect(bar);
            painter.rect_filled(bar, 0, colour.gamma_multiply(0.12));
            for stripe in 0..((bar.width() + bar.height()) / 5.0) as usize {
                let top = bar.left_top() + vec2(stripe as f32 * 5.0, 0.0);
                painter.line_segment([top, top + vec2(-1.0, 1.0) * bar.height()], (1.0, colour));
            }
        }
    }
}
