//! The plan on the map: each team's route, and where the teams are at the time cursor.

use egui::{Align2, Color32, Pos2, Rect, Stroke, Vec2, vec2};

use super::camera::point_of;
use super::canvas::{Canvas, along, arrowhead, length};
use super::hairlines::Hairlines;
use crate::model::{Minutes, Team};
use crate::problem::{Destination, Stage};
use crate::ui::theme::{self, DIMMED};
use crate::ui::view::View;
use crate::workspace::ShownPlan;

/// With more teams than this, thin lines keep the routes apart and only picked ones are named.
const MANY_TEAMS: usize = 24;
/// In pixels, how far a simplified line may lie from the road. With more thin legs in sight than
/// `LEGS_IN_FULL_DETAIL`, the tolerance grows in proportion, up to `COARSEST_DETAIL`.
const FINEST_DETAIL: f32 = 0.5;
const LEGS_IN_FULL_DETAIL: f32 = 300.0;
const COARSEST_DETAIL: f32 = 8.0;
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
    plan: &'a ShownPlan,
    /// The one that is shown by itself.
    day: Option<usize>,
    colours: Vec<Color32>,
    dimmed: Vec<bool>,
    /// Whether any team is dimmed.
    has_focus: bool,
    is_out_of_date: bool,
    hovered: Option<usize>,
    /// Whether few enough are in focus to draw each of them in full.
    is_sparse: bool,
}

impl<'a> Routes<'a> {
    pub fn of(view: &'a View<'a>) -> Option<Self> {
        let plan = view.plan()?;
        let mut dimmed = view.dimmed_teams(plan);
        if view.workspace.shows_chain {
            dimmed.fill(true);
            plan.chain.iter().for_each(|link| dimmed[link.team] = false);
        }
        let hovered = plan.index.among::<Team>(&view.workspace.hover).next();
        let is_sparse = dimmed.iter().filter(|&&dimmed| !dimmed).count() <= MANY_TEAMS;
        let colours = plan.scenario().teams.iter().map(|team| view.team_colour(team)).collect();
        Some(Self {
            view,
            plan,
            day: view.workspace.day(),
            colours,
            has_focus: dimmed.contains(&true),
            is_out_of_date: view.fresh_plan().is_none(),
            dimmed,
            hovered,
            is_sparse,
        })
    }

    pub fn is_dimmed(&self, team: usize) -> bool {
        self.dimmed[team] && self.hovered != Some(team)
    }

    pub fn has_any_standing_out(&self) -> bool {
        self.hovered.is_some() || self.has_focus
    }

    /// Whether the planner has picked it out from the others.
    pub fn stands_out(&self, team: usize) -> bool {
        self.hovered == Some(team)
            || (!self.dimmed[team]
                && self.is_sparse
                && !self.view.workspace.shows_chain
                && self.has_focus)
    }

    pub fn colour(&self, team: usize) -> Color32 {
        self.colours[team]
    }

    /// The dimmed first, so that the others lie on top.
    fn teams(&self) -> Vec<usize> {
        let mut teams: Vec<_> = (0..self.dimmed.len()).collect();
        teams.sort_by_key(|&team| (!self.is_dimmed(team), self.hovered == Some(team)));
        teams
    }

    fn is_in_full(&self, team: usize) -> bool {
        !self.is_dimmed(team) && (self.is_sparse || self.hovered == Some(team))
    }

    /// Each leg in sight, with its number, whether it is dashed, and its colour.
    ///
    /// Ways home are dashed. So is the way back, unless it is how the day that is shown begins.
    fn legs(&self, canvas: &Canvas, team: usize) -> impl Iterator<Item = (usize, bool, Color32)> {
        let (workspace, camera, now) =
            (self.view.workspace, canvas.camera, self.plan.now_within(self.day));
        let strength = match (self.is_dimmed(team), self.is_out_of_date || !self.is_in_full(team)) {
            (true, _) => DIMMED,
            (false, true) => 0.45,
            (false, false) => 1.0,
        };
        let [usual, faint] =
            [1.0, 0.3].map(|share| self.colour(team).gamma_multiply(strength * share));
        let is_under_chain = workspace.shows_chain && !self.is_dimmed(team);
        let is_drawn = workspace.shows_routes || self.stands_out(team);
        let stages = self.plan.stages_on(team, self.day);
        let lines = &self.plan.lines[team];
        stages.filter(move |&(number, _)| is_drawn && camera.sees(lines[number].bounds)).map(
            move |(number, Stage { to, leg, stop, .. })| {
                let leads_back = matches!(stop, Destination::Resume(_)) && self.day.is_none();
                let is_of_another_time = match workspace.cursor {
                    Some(moment) => moment < leg.depart,
                    None => now.is_some_and(|now| leg.arrive <= now),
                };
                (
                    number,
                    leads_back || to >= self.plan.problem.spots.len(),
                    if is_of_another_time || is_under_chain { faint } else { usual },
                )
            },
        )
    }

    pub fn draw_lines(&self, canvas: &Canvas) {
        let (full, thin): (Vec<_>, Vec<_>) =
            self.teams().into_iter().partition(|&team| self.is_in_full(team));
        self.draw_thin_lines(canvas, &thin);
        for team in full {
            let width = if self.stands_out(team) { 3.2 } else { 2.2 };
            for (number, is_dashed, colour) in self.legs(canvas, team) {
                let pixels = self.leg_pixels(canvas, team, number);
                match is_dashed {
                    true => canvas.dashed(&pixels, Stroke::new(width * 0.55, colour)),
                    false => draw_drive(canvas, pixels, Stroke::new(width, colour)),
                }
            }
        }
    }

    /// The dashed legs are faint on one day, and left out of the whole plan.
    fn draw_thin_lines(&self, canvas: &Canvas, teams: &[usize]) {
        let of_team = |&team: &usize| {
            let legs = self.legs(canvas, team).filter(|leg| !leg.1 || self.day.is_some());
            let lane = self.lane(team);
            legs.map(move |(number, is_dashed, colour)| {
                let colour = if is_dashed { colour.gamma_multiply(0.4) } else { colour };
                (&self.plan.lines[team][number], lane, colour)
            })
        };
        let legs: Vec<_> = teams.iter().flat_map(of_team).collect();
        let detail = FINEST_DETAIL * (legs.len() as f32 / LEGS_IN_FULL_DETAIL).max(1.0);
        let (camera, mut hairlines) = (canvas.camera, Hairlines::new(canvas, legs.len()));
        let tolerance = camera.length_of(detail.min(COARSEST_DETAIL));
        for (line, lane, colour) in legs {
            hairlines
                .add(line.points(tolerance).map(|point| camera.to_screen(point) + lane), colour);
        }
        hairlines.draw(canvas);
    }

    /// Its drives as bold lines, and a ring round each of its repairs.
    pub fn draw_chain(&self, canvas: &Canvas) {
        let ink = canvas.palette.text;
        let links = self.plan.chain.iter().filter(|_| self.view.workspace.shows_chain);
        for link in links.filter(|it| self.plan.falls_on(it.team, self.day)(it.from, it.to)) {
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
                    draw_drive(canvas, pixels, Stroke::new(3.2, self.colour(link.team)));
                }
            }
        }
    }

    /// Keeps street names from being struck through.
    pub fn occupy_lines(&self, canvas: &mut Canvas) {
        for team in (0..self.dimmed.len()).filter(|&team| self.is_sparse && !self.dimmed[team]) {
            for (leg, _) in self.plan.stages_on(team, self.day) {
                canvas.occupy_line(self.leg_pixels(canvas, team, leg));
            }
        }
    }

    fn leg_pixels(&self, canvas: &Canvas, team: usize, leg: usize) -> Vec<Pos2> {
        let (camera, lane) = (canvas.camera, self.lane(team));
        let points = self.plan.lines[team][leg].points(camera.length_of(FINEST_DETAIL));
        let mut pixels: Vec<_> = points.map(|point| camera.to_screen(point) + lane).collect();
        pixels.dedup();
        pixels
    }

    fn lane(&self, team: usize) -> Vec2 {
        let shift = if self.plan.problem.travel.network().is_some() { LANE_SHIFT } else { 0.0 };
        Vec2::angled(team as f32 * 2.4) * shift
    }

    /// Names each team: where it is at the time cursor, or else on its way out.
    pub fn draw_tags(&self, canvas: &mut Canvas) {
        let mut bodies = egui::Mesh::default();
        let first = canvas.painter.add(egui::Shape::Noop);
        for team in self.teams().into_iter().rev().filter(|&team| !self.is_dimmed(team)) {
            match self.view.workspace.cursor.or(self.plan.now_within(self.day)) {
                Some(now) if self.has_left(team, now) => {}
                Some(now) => self.draw_vehicle(canvas, &mut bodies, team, now),
                None if !self.view.workspace.shows_routes => {}
                None if self.is_sparse || self.hovered == Some(team) => {
                    let legs = self.plan.stages_on(team, self.day).take(8);
                    let lines: Vec<_> =
                        legs.map(|(leg, _)| self.leg_pixels(canvas, team, leg)).collect();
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
        canvas.painter.set(first, bodies);
    }

    fn has_left(&self, team: usize, moment: Minutes) -> bool {
        self.plan.scenario().teams[team].withdrawn
            && self.plan.schedule.routes[team].last_finish().is_none_or(|last| last <= moment)
    }

    fn draw_vehicle(
        &self,
        canvas: &mut Canvas,
        bodies: &mut egui::Mesh,
        team: usize,
        now: Minutes,
    ) {
        let pixel = |at| canvas.camera.to_screen(point_of(at)) + self.lane(team);
        let Some(at) = self.plan.position_at(team, now).map(pixel).filter(|&at| canvas.shows(at))
        else {
            return;
        };
        let (colour, halo) = (self.colour(team), canvas.palette.panel);
        // On a marker it moves to the rim, so that the spot's state still shows.
        let is_on_a_marker = !canvas.is_free(Rect::from_center_size(at, vec2(1.0, 1.0)));
        let rim = Vec2::angled(team as f32 * 2.4) * if is_on_a_marker { 15.0 } else { 0.0 };
        let body = Rect::from_center_size(
            (at + rim).round(),
            Vec2::splat(if self.is_sparse { 8.0 } else { 6.0 }),
        );
        bodies.add_colored_rect(body.expand(1.0), halo);
        bodies.add_colored_rect(body, colour);
        if self.plan.is_resting(team, now) {
            bodies.add_colored_rect(body.shrink(2.0), halo);
        }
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

fn draw_drive(canvas: &Canvas, pixels: Vec<Pos2>, stroke: Stroke) {
    if length(&pixels) > SHORTEST_LEG_WITH_ARROW
        && let Some((tip, _)) = along(&pixels, 0.62).filter(|&(at, _)| canvas.shows(at))
    {
        // On a winding road, its tail must lie on the line too.
        let size = 5.0 + stroke.width * 1.8;
        let tail = along(&pixels, 0.62 - size / length(&pixels)).map_or(tip, |(at, _)| at);
        arrowhead(&canvas.painter, tip, tip - tail, size, stroke.color);
    }
    canvas.line(pixels, stroke);
}
