//! Dragging a visit in the Gantt chart, along its row or to another team.

use egui::{CursorIcon, Pos2, Response, StrokeKind, Tooltip, Ui, vec2};

use super::bars::Bars;
use super::effect;
use crate::model::Minutes;
use crate::ui::widgets::weak;
use crate::workspace::Revision;
use crate::workspace::overruling::{Move, Trial};

/// Within this of the chart's top or bottom, the rows scroll.
const EDGE: f32 = 14.0;
const SCROLL_PER_SECOND: f32 = 260.0;

pub struct Drag {
    team: usize,
    spot: usize,
    /// Of the bar that was picked up, which may be one of several.
    minutes: Minutes,
    /// The document's when the drag began. An edit may renumber `team` and `spot`.
    substance: Revision,
    /// With the plan that it was tried on, which a search may replace.
    trial: Option<(Revision, Trial)>,
}

impl Drag {
    /// If the pointer went down on work that is not finished.
    pub fn begin(ui: &Ui, bars: &Bars) -> Option<Self> {
        let (plan, workspace) = (bars.plan, bars.view.workspace);
        let pressed =
            ui.input(|input| input.pointer.press_origin()).filter(|_| workspace.may_overrule())?;
        let (team, spell) = bars.work_at(pressed).filter(|(_, spell)| plan.is_open(spell.spot))?;
        let (spot, minutes) = (spell.spot, spell.to - spell.from);
        Some(Self { team, spot, minutes, substance: workspace.document.substance(), trial: None })
    }

    /// Shows where it would land and with what effect. Returns whether the drag goes on.
    pub fn follow(&mut self, ui: &Ui, response: &Response, bars: &Bars) -> bool {
        let (plan, view) = (bars.plan, bars.view);
        // Escape stops a drag with the button still down. The key itself has gone to its command.
        let is_abandoned = (response.drag_stopped()
            && !ui.input(|input| input.pointer.any_released()))
            || self.substance != view.workspace.document.substance();
        let pointer = ui.input(|input| input.pointer.latest_pos());
        let Some(pointer) =
            pointer.filter(|_| !is_abandoned && (response.dragged() || response.drag_stopped()))
        else {
            return false;
        };
        let team = bars
            .team_at(response.rect.y_range().clamp(pointer.y))
            .min(plan.schedule.routes.len() - 1);
        let adds_helper = team != self.team && ui.input(|input| input.modifiers.command);
        let place = plan.place_at(team, self.spot, bars.axis.time(pointer.x));
        let tried = Move {
            spot: self.spot,
            from: (!adds_helper).then_some(self.team),
            to: Some((team, place)),
        };
        if response.drag_stopped() {
            if let Some(plan) = view
                .document
                .plan()
                .filter(|_| response.rect.expand(40.0).contains(pointer))
                .cloned()
            {
                view.change(move |workspace| workspace.overrule(plan, tried));
            }
            return false;
        }
        self.trial.take_if(|(revision, trial)| *revision != plan.revision || trial.tried != tried);
        let (_, trial) = self.trial.get_or_insert_with(|| (plan.revision, plan.try_move(tried)));
        draw(bars, trial, self.minutes, (team, place), pointer);
        ui.ctx().set_cursor_icon(match (&trial.objection, adds_helper) {
            (Some(_), _) => CursorIcon::NotAllowed,
            (None, true) => CursorIcon::Copy,
            (None, false) => CursorIcon::Grabbing,
        });
        // Above the chart, so that it hides no row.
        let anchor = Pos2::new(pointer.x, response.rect.top() - 44.0);
        let mut tip = Tooltip::always_open(
            ui.ctx().clone(),
            ui.layer_id(),
            response.id.with("effect"),
            anchor,
        );
        tip.popup = tip.popup.align(egui::RectAlign::TOP);
        tip.show(|ui| {
            effect::show(ui, view, plan, trial);
            if team != self.team && !adds_helper {
                ui.label(weak("Hold Ctrl to send it as a helper.").small());
            }
        });
        scroll_at_the_edge(ui, response, pointer);
        true
    }
}

/// The visit under the pointer, and a mark where it would go in.
fn draw(
    bars: &Bars,
    trial: &Trial,
    minutes: Minutes,
    (team, place): (usize, usize),
    pointer: Pos2,
) {
    let (plan, palette, spot) = (bars.plan, bars.view.palette, trial.tried.spot);
    let colour = if trial.objection.is_some() { palette.damaged } else { palette.accent };
    let others = || plan.schedule.routes[team].visits.iter().filter(|visit| visit.spot != spot);
    let before = place.checked_sub(1).and_then(|last| others().nth(last));
    let time = before.map_or(plan.problem.teams[team].available_from.0, |visit| visit.free());
    let time = time.max(plan.problem.now().unwrap_or(0.0)).max(bars.axis.from);
    let x = bars.axis.x(time) + 1.5;
    for (own, spell) in plan.spells[spot].iter().filter(|it| Some(it.0) == trial.tried.from) {
        bars.painter.rect_filled(bars.bar_of(*own, spell), 3, palette.panel.gamma_multiply(0.7));
    }
    let bar = bars.bar(team, bars.axis.from, bars.axis.from + minutes);
    let carried = bar.translate(vec2(pointer.x - bar.center().x, 0.0));
    bars.painter.rect(carried, 3, colour.gamma_multiply(0.3), (1.5, colour), StrokeKind::Outside);
    bars.painter.vline(x, bars.row(team), (5.0, palette.panel));
    bars.painter.vline(x, bars.row(team), (3.0, colour));
}

fn scroll_at_the_edge(ui: &Ui, response: &Response, pointer: Pos2) {
    let (top, bottom) = (response.rect.top() + EDGE, response.rect.bottom() - EDGE);
    let direction = f32::from(pointer.y < top) - f32::from(pointer.y > bottom);
    if direction != 0.0 {
        let seconds = ui.input(|input| input.stable_dt).min(0.1);
        ui.scroll_with_delta(vec2(0.0, direction * SCROLL_PER_SECOND * seconds));
        ui.ctx().request_repaint();
    }
}
