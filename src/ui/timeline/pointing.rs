//! What the pointer is at in the Gantt chart.

use egui::{CursorIcon, Pos2, Response};

use super::bars::Bars;
use super::words::{against_the_plan, off_duty_summary, stint_summary};
use crate::evaluate::WorkSpell;
use crate::ui::view::Action;
use crate::ui::widgets::weak;
use crate::workspace::{Activity, Listed, Stint};

/// Pointing at work or a wait picks its spot. Pointing at a drive picks the team.
pub fn point_at(response: Response, bars: &Bars, pointer: Pos2) {
    let Bars { view, plan, axis, .. } = *bars;
    let team = Some(bars.team_at(pointer.y)).filter(|&team| team < plan.schedule.routes.len());
    let Some((team, (stint, spell))) = team.zip(team.and_then(|it| stint_at(bars, it, pointer)))
    else {
        if response.clicked() {
            view.emit(Action::Select(Vec::new()));
        }
        let time = axis.time(pointer.x);
        let off = team.and_then(|team| plan.off_duty(team, (time, time + 1e-3)).pop());
        if let Some((team, off)) = team.zip(off) {
            response.on_hover_ui_at_pointer(|ui| off_duty_summary(ui, view, plan, team, off));
        }
        return;
    };
    let is_drive = matches!(stint.activity, Activity::Driving | Activity::Commuting);
    let (spot, scenario) = (stint.spot.filter(|_| !is_drive), plan.scenario());
    view.point_at(
        &response,
        spot.map_or_else(|| scenario.teams[team].item(), |spot| scenario.spots[spot].item()),
    );
    let work = stint.spot.filter(|_| stint.is_work());
    let is_ahead = |spot: usize| {
        let mut own = plan.spells[spot].iter().filter(|it| it.0 == team);
        plan.problem.now().is_none_or(|now| own.all(|it| it.1.from >= now))
    };
    let may_drag = work.is_some_and(is_ahead) && view.workspace.may_overrule();
    let response = if may_drag { response.on_hover_cursor(CursorIcon::Grab) } else { response };
    response.on_hover_ui_at_pointer(|ui| {
        stint_summary(ui, view, plan, (team, &stint), spell);
        work.into_iter()
            .for_each(|spot| against_the_plan(ui, plan, spot, bars.as_planned.of(spot)));
        if may_drag {
            ui.label(weak("Drag it to another place or team.").small());
        }
    });
}

/// What is right under the pointer, or else the work beside it. Work comes with its spell.
fn stint_at<'a>(
    bars: &'a Bars,
    team: usize,
    pointer: Pos2,
) -> Option<(Stint, Option<&'a WorkSpell>)> {
    let (time, slack) = (bars.axis.time(pointer.x), bars.axis.minutes_per_pixel());
    let calendar = &bars.plan.problem.teams[team].calendar;
    let distance = |stint: &Stint| {
        let parts = bars.parts_in_sight(calendar, stint.from, stint.to).into_iter();
        parts.map(|(from, to)| (from - time).max(time - to).max(0.0)).fold(f64::INFINITY, f64::min)
    };
    let near = bars.plan.stints(team).into_iter().map(|stint| (distance(&stint), stint));
    let (_, stint) = near
        .filter(|&(distance, _)| distance <= slack)
        .min_by_key(|(distance, stint)| (!stint.is_work(), *distance > 0.0))?;
    let spell = bars.work_at(pointer).map(|(_, spell)| spell);
    Some((stint, spell.filter(|spell| stint.is_work() && stint.spot == Some(spell.spot))))
}
