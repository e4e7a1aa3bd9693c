//! Paints the Gantt chart's rows: thin for driving, hatched for waiting, solid for work.

use std::ops::Range;

use egui::{Align2, Color32, Painter, Pos2, Rangef, Rect, Stroke, StrokeKind, pos2, vec2};
use rustc_hash::FxHashSet;

use super::as_planned::AsPlanned;
use super::axis::Axis;
use crate::evaluate::Repair;
use crate::model::{Item, Minutes, Spot};
use crate::rules::TOLERANCE;
use crate::ui::map::arrowhead;
use crate::ui::theme::{self, DIMMED};
use crate::ui::view::View;
use crate::workspace::{Activity, ShownPlan, Stint};

pub struct Bars<'a> {
    pub view: &'a View<'a>,
    pub plan: &'a ShownPlan,
    pub painter: Painter,
    pub axis: Axis,
    /// Of the first team's row, which may be scrolled out of sight.
    pub top: f32,
    pub row_height: f32,
    pub rows: Range<usize>,
    /// The breaks in sight.
    pub breaks: &'a [(Minutes, Minutes)],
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

    /// The team and the spot of the solid bar at a pixel.
    pub fn work_at(&self, pixel: Pos2) -> Option<(usize, usize)> {
        let team = self.team_at(pixel.y);
        let mut visits = self.plan.schedule.routes.get(team)?.visits.iter();
        let is_hit = |bar: Rect| bar.x_range().expand(2.0).contains(pixel.x);
        visits
            .find(|visit| is_hit(self.bar(team, visit.start, visit.finish)))
            .map(|visit| (team, visit.spot))
    }

    fn half_height(&self) -> f32 {
        self.row_height / 2.0 - 3.5
    }

    pub fn bar(&self, team: usize, from: Minutes, to: Minutes) -> Rect {
        let left = self.axis.x(from);
        let across = left..=self.axis.x(to).max(left + 1.5);
        Rect::from_x_y_ranges(across, Rangef::point(self.middle(team)).expand(self.half_height()))
    }

    pub fn draw(&self) {
        let (plan, workspace) = (self.plan, self.view.workspace);
        let mut dimmed = self.view.dimmed_teams(plan);
        if workspace.shows_chain {
            dimmed.fill(true);
        }
        // The lines pass under the other teams' bars, whose names they would strike through.
        let links = self.shared_links(&dimmed);
        for (x, teams, colour) in &links {
            let middles = teams.iter().map(|&team| self.middle(team));
            let span = middles
                .fold(Rangef::NOTHING, |span, y| Rangef::new(span.min.min(y), span.max.max(y)));
            self.painter.vline(*x, span, (1.2, *colour));
        }
        for team in self.rows.clone() {
            let colour = self.view.team_colour(&plan.scenario().teams[team]);
            let fade = if dimmed[team] { 1.0 - DIMMED * 1.5 } else { 0.0 };
            self.draw_row(team, colour.lerp_to_gamma(self.view.palette.panel, fade));
        }
        for (x, teams, colour) in links {
            for &team in teams {
                self.painter.circle(
                    pos2(x, self.middle(team)),
                    3.0,
                    colour,
                    (1.0, self.view.palette.panel),
                );
            }
        }
        if workspace.shows_chain {
            self.draw_chain();
        }
        self.outline(workspace.selection.items(), self.view.palette.text);
        self.outline(&workspace.hover, self.view.palette.accent);
        plan.index
            .among::<Spot>(workspace.selection.only())
            .for_each(|spot| self.draw_arrows(spot));
    }

    /// Draws it again in full colour, with a line wherever it passes to another team.
    fn draw_chain(&self) {
        let (chain, stroke) = (&self.plan.chain, Stroke::new(1.5, self.view.palette.text));
        for pair in chain.windows(2).filter(|pair| pair[0].team != pair[1].team) {
            let rows = Rangef::new(self.middle(pair[0].team), self.middle(pair[1].team));
            self.painter.vline(self.axis.x(pair[0].to), rows.as_positive(), stroke);
        }
        for link in chain.iter().filter(|link| {
            self.rows.contains(&link.team) && link.to >= self.axis.from && link.from <= self.axis.to
        }) {
            let Some(spot) = link.repair else {
                self.painter.hline(
                    self.axis.x(link.from)..=self.axis.x(link.to),
                    self.middle(link.team),
                    (2.5, stroke.color),
                );
                continue;
            };
            let colour = self.view.team_colour(&self.plan.scenario().teams[link.team]);
            let stop = self.plan.place_at(link.team, spot, link.from) + 1;
            for (from, to) in self.worked_parts(&Stint {
                activity: Activity::Working,
                from: link.from,
                to: link.to,
                spot: link.repair,
            }) {
                let bar = self.bar(link.team, from, to);
                self.painter.rect(bar, 3, colour, stroke, StrokeKind::Outside);
                self.name_bar(bar, stop, spot, colour);
            }
        }
    }

    /// A thin bar above the real one.
    fn draw_as_planned(&self, team: usize, spot: usize) {
        if let Some((start, finish)) = self.as_planned.of(spot) {
            let bar = self.bar(team, start, finish);
            self.painter.hline(
                bar.x_range().shrink(0.5),
                bar.top() - 2.0,
                (2.5, self.view.palette.weak_text),
            );
        }
    }

    fn draw_row(&self, team: usize, colour: Color32) {
        let mut stop = 0;
        for visit in &self.plan.schedule.routes[team].visits {
            self.draw_as_planned(team, visit.spot);
        }
        for stint in self.plan.stints(team) {
            stop += usize::from(stint.activity == Activity::Working);
            if stint.to < self.axis.from || stint.from > self.axis.to {
                continue;
            }
            for (from, to) in self.worked_parts(&stint) {
                let bar = self.bar(team, from, to);
                draw_activity(&self.painter, bar, stint.activity, colour);
                if let (Activity::Working, Some(spot)) = (stint.activity, stint.spot) {
                    self.name_bar(bar, stop, spot, colour);
                    self.mark_lateness(bar, spot, to);
                }
            }
        }
    }

    /// The stint with the breaks cut out.
    fn worked_parts(&self, stint: &Stint) -> Vec<(Minutes, Minutes)> {
        let (mut parts, mut from) = (Vec::new(), stint.from);
        for &(begins, ends) in
            self.breaks.iter().filter(|gap| gap.0 < stint.to && gap.1 > stint.from)
        {
            parts.extend((begins > from).then_some((from, begins)));
            from = ends;
        }
        parts.extend((stint.to > from || stint.to == stint.from).then_some((from, stint.to)));
        parts
    }

    fn name_bar(&self, bar: Rect, stop: usize, spot: usize, fill: Color32) {
        let room = bar.intersect(self.painter.clip_rect().expand2(vec2(0.0, self.row_height)));
        if room.width() < 16.0 {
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

    /// For each shared repair in sight: where its bars all end, its teams, and the ink to join them.
    fn shared_links(&self, dimmed: &[bool]) -> Vec<(f32, &[usize], Color32)> {
        let ink = |teams: &[usize]| {
            let strength = if teams.iter().all(|&team| dimmed[team]) { DIMMED } else { 1.0 };
            self.view.palette.text.gamma_multiply(strength)
        };
        // A link with every end out of sight would only be clutter.
        let shows = |repair: &&Repair| {
            repair.teams.len() > 1
                && (self.axis.from..=self.axis.to).contains(&repair.finish)
                && repair.teams.iter().any(|team| self.rows.contains(team))
        };
        let shared = self.plan.schedule.repairs.iter().flatten().filter(shows);
        shared
            .map(|Repair { finish, teams, .. }| {
                (self.axis.x(*finish) + 0.5, &teams[..], ink(teams))
            })
            .collect()
    }

    /// Each team's bar at a spot, in sight or not.
    fn bars_of(&self, spot: usize) -> impl Iterator<Item = Rect> {
        let teams = self.plan.schedule.repairs[spot].iter().flat_map(|repair| &repair.teams);
        teams.filter_map(move |&team| {
            let visit =
                self.plan.schedule.routes[team].visits.iter().find(|visit| visit.spot == spot)?;
            Some(self.bar(team, visit.start, visit.finish))
        })
    }

    /// Outlines the bars in sight of the spots among these items.
    fn outline<'a>(&self, items: impl IntoIterator<Item = &'a Item>, colour: Color32) {
        let spots: FxHashSet<usize> = self.plan.index.among::<Spot>(items).collect();
        for team in self.rows.clone() {
            let visits = self.plan.schedule.routes[team].visits.iter();
            let bars = visits
                .filter(|visit| spots.contains(&visit.spot))
                .map(|visit| self.bar(team, visit.start, visit.finish));
            for bar in bars.filter(|bar| bar.intersects(self.painter.clip_rect())) {
                self.painter.rect_stroke(bar, 3, (2.0, colour), StrokeKind::Outside);
            }
        }
    }

    fn draw_arrows(&self, spot: usize) {
        let arrows = &self.plan.problem.arrows[spot];
        let incoming = arrows.after.iter().chain(&arrows.after_any).map(|&from| (from, spot));
        for (from, to) in incoming.chain(arrows.followers().map(|to| (spot, to))) {
            if let Some((from, to)) = self.bars_of(from).next().zip(self.bars_of(to).next()) {
                self.draw_arrow(from.right_center(), to.left_center());
            }
        }
    }

    fn draw_arrow(&self, from: Pos2, to: Pos2) {
        let colour = self.view.palette.text;
        let (reach, lift) =
            (vec2(22.0, 0.0), vec2(0.0, if from.y == to.y { -self.row_height * 0.6 } else { 0.0 }));
        let points = [from, from + reach + lift, to - reach + lift, to];
        let stroke = Stroke::new(1.5, colour);
        self.painter.add(egui::epaint::CubicBezierShape::from_points_stroke(
            points,
            false,
            Color32::TRANSPARENT,
            stroke,
        ));
        arrowhead(&self.painter, to + vec2(1.0, 0.0), reach - lift, 7.0, colour);
    }
}

pub fn draw_activity(painter: &Painter, bar: Rect, activity: Activity, colour: Color32) {
    match activity {
        Activity::Working => _ = painter.rect_filled(bar, 3, colour),
        Activity::Unfinished => {
            _ = painter.rect(bar, 3, colour.gamma_multiply(0.3), (1.0, colour), StrokeKind::Inside)
        }
        Activity::Driving => _ = painter.hline(bar.x_range(), bar.center().y, (2.0, colour)),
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
