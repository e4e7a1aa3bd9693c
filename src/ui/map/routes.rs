//! The plan on the map: each team's route, and where the teams are at the time cursor.

use egui::{Align2, Color32, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::camera::point_of;
use super::canvas::{Canvas, along, arrowhead, length};
use super::scene::Scene;
use crate::model::{Minutes, Team};
use crate::schedule::Stage;
use crate::ui::theme::{self, DIMMED};
use crate::ui::view::View;
use crate::workspace::ShownPlan;

/// With more teams than this, thin lines keep the routes apart and only picked ones are named.
const MANY_TEAMS: usize = 24;
const SHORTEST_LEG_WITH_ARROW: f32 = 36.0;
/// On roads each team's line is moved this far its own way, so that a shared road shows them all.
const LANE_SHIFT: f32 = 1.8;
/// Where a tag may stand beside its team, in order of preference.
const TAG_OFFSETS: [[f32; 2]; 8] = [
    [0.0, -22.0],
    [0.0, 22.0],
    [38.0, 0.0],
    [-38.0, 0.0],
    [32.0, -20.0],
    [-32.0, -20.0],
    [32.0, 20.0],
    [-32.0, 20.0],
];

pub struct Routes<'a> {
    view: &'a View<'a>,
    scene: &'a Scene,
    plan: &'a ShownPlan,
    dimmed: Vec<bool>,
    hovered: Option<usize>,
    /// Whether few enough are in focus to draw each of them in full.
    is_sparse: bool,
}

impl<'a> Routes<'a> {
    pub fn of(view: &'a View<'a>, scene: &'a Scene) -> Option<Self> {
        let plan = view.plan()?;
        let mut dimmed = view.dimmed_teams(plan);
        if view.workspace.shows_chain {
            dimmed.fill(true);
            plan.chain.iter().for_each(|link| dimmed[link.team] = false);
        }
        let hovered = plan.index.among::<Team>(&view.workspace.hover).next();
        let is_sparse = dimmed.iter().filter(|&&dimmed| !dimmed).count() <= MANY_TEAMS;
        Some(Self { view, scene, plan, dimmed, hovered, is_sparse })
    }

    pub fn is_dimmed(&self, team: usize) -> bool {
        self.dimmed[team] && self.hovered != Some(team)
    }

    /// Whether the planner has picked it out from the others.
    pub fn stands_out(&self, team: usize) -> bool {
        self.hovered == Some(team)
            || (!self.dimmed[team]
                && self.is_sparse
                && !self.view.workspace.shows_chain
                && self.dimmed.contains(&true))
    }

    pub fn colour(&self, team: usize) -> Color32 {
        self.view.team_colour(&self.plan.scenario().teams[team])
    }

    /// The dimmed first, so that the others lie on top.
    fn teams(&self) -> Vec<usize> {
        let mut teams: Vec<_> = (0..self.dimmed.len()).collect();
        teams.sort_by_key(|&team| (!self.is_dimmed(team), self.hovered == Some(team)));
        teams
    }

    pub fn draw_lines(&self, canvas: &Canvas) {
        let is_old = self.view.fresh_plan().is_none();
        for team in self.teams() {
            let is_full = !self.is_dimmed(team) && (self.is_sparse || self.hovered == Some(team));
            let width = if self.stands_out(team) {
                3.2
            } else if is_full {
                2.2
            } else {
                1.0
            };
            let strength = match (self.is_dimmed(team), is_old || !is_full) {
                (true, _) => DIMMED,
                (false, true) => 0.45,
                (false, false) => 1.0,
            };
            for (number, Stage { to, leg, .. }) in self.plan.journey(team).enumerate() {
                let is_out_of_sight = match self.view.workspace.cursor {
                    Some(moment) => moment < leg.depart,
                    None => self.plan.problem.now().is_some_and(|now| leg.arrive <= now),
                };
                let strength = if is_out_of_sight
                    || (self.view.workspace.shows_chain && !self.is_dimmed(team))
                {
                    strength * 0.3
                } else {
                    strength
                };
                let colour = self.colour(team).gamma_multiply(strength);
                let pixels = self.leg_pixels(canvas, team, number);
                match (to >= self.plan.problem.jobs.len(), is_full) {
                    (true, true) => canvas.dashed(&pixels, Stroke::new(width * 0.55, colour)),
                    (true, false) => {}
                    (false, _) => draw_drive(canvas, pixels, Stroke::new(width, colour), is_full),
                }
            }
        }
    }

    /// Its drives as bold lines, and a ring round each of its repairs.
    pub fn draw_chain(&self, canvas: &Canvas) {
        let ink = canvas.palette.text;
        for link in self.plan.chain.iter().filter(|_| self.view.workspace.shows_chain) {
            let pixels = self.leg_pixels(canvas, link.team, link.stage);
            match link.repair {
                Some(spot) => {
                    let at = canvas.camera.to_screen(point_of(self.plan.scenario().spots[spot].at));
                    canvas.painter.circle(
                        at,
                        14.0,
                        self.colour(link.team).gamma_multiply(0.25),
                        (2.0, ink),
                    );
                }
                None => {
                    canvas.line(pixels.clone(), Stroke::new(6.0, ink));
                    draw_drive(canvas, pixels, Stroke::new(3.2, self.colour(link.team)), true);
                }
            }
        }
    }

    /// Keeps street names from being struck through.
    pub fn occupy_lines(&self, canvas: &mut Canvas) {
        for team in (0..self.dimmed.len()).filter(|&team| self.is_sparse && !self.dimmed[team]) {
            for leg in 0..self.scene.routes[team].len() {
                canvas.occupy_line(self.leg_pixels(canvas, team, leg));
            }
        }
    }

    fn leg_pixels(&self, canvas: &Canvas, team: usize, leg: usize) -> Vec<Pos2> {
        let mut pixels = canvas.thinned(&self.scene.routes[team][leg]);
        pixels.iter_mut().for_each(|pixel| *pixel += self.lane(team));
        pixels
    }

    fn lane(&self, team: usize) -> Vec2 {
        let shift = if self.plan.problem.travel.network().is_some() { LANE_SHIFT } else { 0.0 };
        Vec2::angled(team as f32 * 2.4) * shift
    }

    /// Names each team: where it is at the time cursor, or else on its way out.
    pub fn draw_tags(&self, canvas: &mut Canvas) {
        for team in self.teams().into_iter().rev().filter(|&team| !self.is_dimmed(team)) {
            match self.view.workspace.cursor.or(self.plan.problem.now()) {
                Some(now) if self.has_left(team, now) => {}
                Some(now) => self.draw_vehicle(canvas, team, now),
                None if self.is_sparse || self.hovered == Some(team) => {
                    let legs = (0..self.scene.routes[team].len()).take(8);
                    let lines: Vec<_> =
                        legs.map(|leg| self.leg_pixels(canvas, team, leg)).collect();
                    // Only long legs, where a tag does not hide the line that it names.
                    let long =
                        lines.iter().filter(|line| length(line) > 1.5 * SHORTEST_LEG_WITH_ARROW);
                    let mut places =
                        long.flat_map(|line| [0.35, 0.5].map(|share| along(line, share))).flatten();
                    places.any(|(at, _)| self.draw_tag(canvas, team, at));
                }
                None => {}
            }
        }
    }

    fn has_left(&self, team: usize, moment: Minutes) -> bool {
        self.plan.scenario().teams[team].withdrawn
            && self.plan.schedule.routes[team].last_finish().is_none_or(|last| last <= moment)
    }

    fn draw_vehicle(&self, canvas: &mut Canvas, team: usize, now: Minutes) {
        let pixel = |at| canvas.camera.to_screen(point_of(at)) + self.lane(team);
        let Some(at) = self.plan.position_at(team, now).map(pixel).filter(|&at| canvas.shows(at))
        else {
            return;
        };
        let (colour, halo) = (self.colour(team), canvas.palette.panel);
        // On a marker it moves to the rim, so that the spot's state still shows.
        let is_on_a_marker = !canvas.is_free(Rect::from_center_size(at, vec2(1.0, 1.0)));
        let rim = Vec2::angled(team as f32 * 2.4) * if is_on_a_marker { 11.0 } else { 0.0 };
        let body = Rect::from_center_size(at + rim, vec2(8.0, 8.0));
        canvas.painter.rect(body, 2, colour, (1.5, halo), StrokeKind::Outside);
        if self.is_sparse {
            TAG_OFFSETS
                .into_iter()
                .any(|offset| self.draw_tag(canvas, team, at + Vec2::from(offset)));
        }
    }

    fn draw_tag(&self, canvas: &mut Canvas, team: usize, at: Pos2) -> bool {
        let (colour, team) = (self.colour(team), &self.plan.scenario().teams[team]);
        let (name, ink) = (self.view.document.title_of(team), canvas.palette.ink_on(colour));
        let galley = canvas.painter.layout_no_wrap(name.to_owned(), theme::strong(10.0), ink);
        let text = Align2::CENTER_CENTER.anchor_size(at, galley.size());
        let tag = text.expand2(vec2(4.0, 1.0));
        let has_room = canvas.camera.rect.contains_rect(tag) && canvas.claim(tag);
        if has_room {
            canvas.painter.rect_filled(tag, 3, colour);
            canvas.painter.galley(text.min, galley, ink);
        }
        has_room
    }
}

fn draw_drive(canvas: &Canvas, pixels: Vec<Pos2>, stroke: Stroke, shows_direction: bool) {
    if shows_direction
        && length(&pixels) > SHORTEST_LEG_WITH_ARROW
        && let Some((tip, _)) = along(&pixels, 0.62).filter(|&(at, _)| canvas.shows(at))
    {
        // On a winding road, its tail must lie on the line too.
        let size = 5.0 + stroke.width * 1.8;
        let tail = along(&pixels, 0.62 - size / length(&pixels)).map_or(tip, |(at, _)| at);
        arrowhead(&canvas.painter, tip, tip - tail, size, stroke.color);
    }
    canvas.line(pixels, stroke);
}
