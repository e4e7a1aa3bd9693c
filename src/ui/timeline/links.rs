//! What joins the rows of the Gantt chart: shared repairs, handovers, the chain and arrows.

use egui::{Color32, Pos2, Rangef, Shape, Stroke, StrokeKind, pos2, vec2};

use super::bars::Bars;
use crate::evaluate::{Link, SpellEnd, WorkSpell};
use crate::model::Spot;
use crate::ui::map::arrowhead;
use crate::ui::theme::DIMMED;
use crate::workspace::ShownPlan;

const HEAD_LENGTH: f32 = 6.0;

/// Joins the teams of each shared repair in sight: with a line where they finish together, and an
/// arrow where one hands over. Returns the ends of those, which belong on top of the bars.
pub fn draw_crews(bars: &Bars, dimmed: &[bool]) -> Vec<Shape> {
    let (plan, workspace, mut ends) = (bars.plan, bars.view.workspace, Vec::new());
    let picked = workspace.selection.only().into_iter().chain(&workspace.hover);
    let picked: Vec<_> = plan.index.among::<Spot>(picked).collect();
    // A link with every end out of sight would only be clutter.
    let is_in_sight = |teams: &[usize]| teams.iter().any(|team| bars.rows.contains(team));
    for (spot, repair) in plan.schedule.repairs.iter().enumerate() {
        let Some(repair) = repair.as_ref().filter(|repair| {
            repair.teams.len() > 1
                && bars.shows(repair.start, repair.finish)
                && is_in_sight(&repair.teams)
        }) else {
            continue;
        };
        let is_picked = picked.contains(&spot);
        let is_dimmed = !is_picked && repair.teams.iter().all(|&team| dimmed[team]);
        let ink = bars.view.palette.text.gamma_multiply(if is_dimmed { DIMMED } else { 1.0 });
        let spells = &plan.spells[spot];
        let finishers = spells.iter().filter(|(_, spell)| spell.end == SpellEnd::Finished);
        let finishers: Vec<_> = finishers.map(|&(team, _)| team).collect();
        if finishers.len() > 1 && is_in_sight(&finishers) {
            let x = bars.axis.x(repair.finish) + 0.5;
            let middles = finishers.iter().map(|&team| bars.middle(team));
            let span = middles
                .clone()
                .fold(Rangef::NOTHING, |span, y| Rangef::new(span.min.min(y), span.max.max(y)));
            bars.painter.vline(x, span, (1.2, ink));
            ends.extend(middles.flat_map(|y| dot(bars, pos2(x, y), ink)));
        }
        for (team, spell) in spells {
            if let SpellEnd::HandedOver(next) = spell.end
                && is_in_sight(&[*team, next])
            {
                ends.extend(draw_handover(bars, [*team, next], spell, ink));
            }
        }
    }
    ends
}

fn dot(bars: &Bars, at: Pos2, ink: Color32) -> [Shape; 2] {
    [Shape::circle_filled(at, 4.0, bars.view.palette.panel), Shape::circle_filled(at, 3.0, ink)]
}

/// From the end of a spell to the other team's bar, where that goes on.
fn draw_handover(
    bars: &Bars,
    [team, next]: [usize; 2],
    spell: &WorkSpell,
    ink: Color32,
) -> Vec<Shape> {
    let mut spells = bars.plan.spells[spell.spot].iter();
    let Some((_, taken)) = spells.find(|(own, it)| *own == next && it.to > spell.to) else {
        return Vec::new();
    };
    let (bar, start) = (bars.bar_of(next, taken), pos2(bars.axis.x(spell.to), bars.middle(team)));
    let tip = bar.clamp(start);
    bars.painter.line_segment([start, tip], (1.2, ink));
    dot(bars, start, ink).into_iter().chain([head(start, tip, ink)]).collect()
}

/// Of an arrow that hands over.
pub fn head(from: Pos2, tip: Pos2, ink: Color32) -> Shape {
    let back = (from - tip).normalized() * HEAD_LENGTH;
    let corners = vec![tip, tip + back + back.rot90() * 0.6, tip + back - back.rot90() * 0.6];
    Shape::convex_polygon(corners, ink, Stroke::NONE)
}

/// The spells that a link of the chain stands for. Teams with their own hours may take turns.
pub fn chain_spells<'a>(
    plan: &'a ShownPlan,
    link: &'a Link,
) -> impl Iterator<Item = &'a (usize, WorkSpell)> {
    let spells = link.repair.map_or(&[][..], |spot| &plan.spells[spot]);
    let is_relieved = |(team, spell): &(usize, WorkSpell)| {
        *team == link.team && matches!(spell.end, SpellEnd::HandedOver(_))
    };
    let takes_turns = spells.iter().any(is_relieved);
    spells.iter().filter(move |(team, _)| takes_turns || *team == link.team)
}

/// Draws it again in full colour, with a line wherever it passes to another team, and a dotted one
/// where it waits for a shift.
pub fn draw_chain(bars: &Bars) {
    let (plan, painter, axis) = (bars.plan, &bars.painter, bars.axis);
    let stroke = Stroke::new(1.5, bars.view.palette.text);
    let mut last: Option<Pos2> = None;
    let mut join = |team: usize, from: f32, to: f32| {
        let y = bars.middle(team);
        if let Some(last) = last.filter(|last| last.x < axis.pixels.max && to > axis.pixels.min) {
            let corner = pos2(last.x.min(to), y);
            painter.line_segment([pos2(corner.x, last.y), corner], stroke);
            if from > last.x + 2.0 {
                painter.extend(Shape::dotted_line(
                    &[corner, pos2(from, y)],
                    stroke.color,
                    4.0,
                    0.9,
                ));
            }
        }
        last = last.filter(|last| last.x > to).or(Some(pos2(to, y)));
    };
    for link in &plan.chain {
        if link.repair.is_none() {
            let calendar = &plan.problem.teams[link.team].calendar;
            let mut parts = bars.parts_in_sight(calendar, link.from, link.to);
            if parts.is_empty() {
                parts.push((link.to, link.to));
            }
            for (from, to) in parts {
                let across = axis.x(from)..=axis.x(to);
                join(link.team, *across.start(), *across.end());
                painter.hline(across, bars.middle(link.team), (2.5, stroke.color));
            }
        }
        for &(team, spell) in chain_spells(plan, link) {
            let bar = bars.bar_of(team, &spell);
            join(team, bar.left(), bar.right());
            if bars.rows.contains(&team) && bars.shows(spell.from, spell.to) {
                let colour = bars.view.team_colour(&plan.scenario().teams[team]);
                painter.rect(bar, 3, colour, stroke, StrokeKind::Outside);
                bars.name_bar(bar, spell.visit + 1, spell.spot, colour);
            }
        }
    }
}

/// From the finish of each spot that this one waits for, and to the start of each that waits for it.
pub fn draw_arrows(bars: &Bars, spot: usize) {
    let (arrows, spells) = (&bars.plan.problem.arrows[spot], &bars.plan.spells);
    let incoming = arrows.after.iter().chain(&arrows.after_any).map(|&from| (from, spot));
    for (from, to) in incoming.chain(arrows.followers().map(|to| (spot, to))) {
        let last = spells[from].iter().find(|(_, spell)| spell.end == SpellEnd::Finished);
        if let Some((last, first)) = last.zip(spells[to].first()) {
            let [from, to] = [last, first].map(|(team, spell)| bars.bar_of(*team, spell));
            draw_arrow(bars, from.right_center(), to.left_center());
        }
    }
}

fn draw_arrow(bars: &Bars, from: Pos2, to: Pos2) {
    let colour = bars.view.palette.text;
    let (reach, lift) =
        (vec2(22.0, 0.0), vec2(0.0, if from.y == to.y { -bars.row_height * 0.6 } else { 0.0 }));
    let points = [from, from + reach + lift, to - reach + lift, to];
    let stroke = Stroke::new(1.5, colour);
    bars.painter.add(egui::epaint::CubicBezierShape::from_points_stroke(
        points,
        false,
        Color32::TRANSPARENT,
        stroke,
    ));
    arrowhead(&bars.painter, to + vec2(1.0, 0.0), reach - lift, 7.0, colour);
}
