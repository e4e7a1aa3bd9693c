//! The line under the Gantt chart that says what its marks mean.

use egui::{Align2, Painter, Rect, StrokeKind, Ui, pos2, vec2};

use super::bars::{draw_activity, draw_left_open};
use super::links::{chain_spells, head};
use super::off_duty;
use crate::evaluate::{SpellEnd, WorkSpell};
use crate::model::duration_text;
use crate::problem::{TeamData, Wait};
use crate::ui::theme::{self, Palette};
use crate::ui::view::View;
use crate::workspace::values::count_text;
use crate::workspace::{Activity, OffDuty, Revision, ShownPlan};

const SAMPLE_WIDTH: f32 = 16.0;
const GAP: f32 = 12.0;

#[derive(Clone, Copy)]
enum Mark {
    Activity(Activity),
    OffDuty(OffDuty),
    LeftOpen,
    Shared,
    Handover,
    Late,
    AsPlanned,
    Chain,
}

/// The marks that a plan has, kept because finding them reads all of it.
#[derive(Default)]
pub struct Legend {
    made_from: Option<(Revision, bool)>,
    marks: Vec<(Mark, &'static str)>,
    chain_text: String,
}

impl Legend {
    pub fn show(
        &mut self,
        ui: &Ui,
        view: &View,
        plan: &ShownPlan,
        foot: Rect,
        shows_planned: bool,
    ) {
        let source = (plan.revision, shows_planned);
        if self.made_from.replace(source) != Some(source) {
            (self.marks, self.chain_text) =
                (marks(plan, shows_planned).collect(), chain_text(plan));
        }
        match view.workspace.shows_chain {
            true => draw(ui, view.palette, &[(Mark::Chain, &self.chain_text)], foot),
            false => draw(ui, view.palette, &self.marks, foot),
        }
    }
}

/// Where the room is short, the first marks are left out.
fn draw(ui: &Ui, palette: &Palette, marks: &[(Mark, &str)], foot: Rect) {
    let painter = ui.painter().with_clip_rect(foot.expand2(vec2(2.0, 6.0)));
    let layout = |&(mark, name): &(Mark, &str)| {
        (mark, painter.layout_no_wrap(name.into(), theme::regular(theme::SMALL), palette.weak_text))
    };
    let mut entries: Vec<_> = marks.iter().map(layout).collect();
    let width = |name: &egui::Galley| SAMPLE_WIDTH + 4.0 + name.size().x + GAP;
    while entries.len() > 1
        && entries.iter().map(|it| width(&it.1)).sum::<f32>() > foot.width() + GAP
    {
        entries.remove(0);
    }
    let mut left = foot.left();
    for (mark, name) in entries {
        let sample =
            Rect::from_min_size(pos2(left, foot.bottom() - 10.0), vec2(SAMPLE_WIDTH, 11.0));
        mark.draw(&painter, palette, sample);
        left += width(&name);
        let at =
            Align2::LEFT_CENTER.anchor_size(sample.right_center() + vec2(4.0, 0.0), name.size());
        painter.galley(at.min, name, palette.weak_text);
    }
}

/// Those that the plan has, the plainest first.
fn marks(plan: &ShownPlan, shows_planned: bool) -> impl Iterator<Item = (Mark, &'static str)> {
    let mut trips = plan.schedule.routes.iter().flat_map(|route| &route.trips);
    let any_spell = |is: fn(&WorkSpell) -> bool| plan.spells.iter().flatten().any(|it| is(&it.1));
    let visits = || plan.schedule.routes.iter().flat_map(|route| &route.visits);
    let waits = visits().any(|visit| visit.wait.is_some()) || plan.problem.blockages.is_some();
    let is_shared = plan.schedule.repairs.iter().flatten().any(|repair| repair.teams.len() > 1);
    let is_ever_away = |it: &TeamData| it.available_from.0 > 0.0 || it.available_until.is_finite();
    let has_time_off = plan.scenario().teams.iter().any(|team| !team.time_off.is_empty());
    let marks = [
        (true, Mark::Activity(Activity::Working(0)), "Working"),
        (true, Mark::Activity(Activity::Driving), "Driving"),
        (plan.problem.rests, Mark::Activity(Activity::Commuting), "Home and back"),
        (waits, Mark::Activity(Activity::Waiting(Wait::NotBefore)), "Waiting"),
        (plan.has_rests(), Mark::OffDuty(OffDuty::Rest), "Rest"),
        (has_time_off, Mark::OffDuty(OffDuty::TimeOff), "Time off"),
        (plan.problem.teams.iter().any(is_ever_away), Mark::OffDuty(OffDuty::Gone), "Away"),
        (any_spell(|spell| spell.is_resumed), Mark::LeftOpen, "Left open"),
        (
            trips.any(|trip| trip.start < trip.finish),
            Mark::Activity(Activity::Unfinished),
            "Left unfinished",
        ),
        (is_shared, Mark::Shared, "Shared repair"),
        (any_spell(|it| matches!(it.end, SpellEnd::HandedOver(_))), Mark::Handover, "Handed over"),
        (plan.late_spots > 0, Mark::Late, "Late"),
        (shows_planned, Mark::AsPlanned, "As planned"),
    ];
    marks.into_iter().filter(|mark| mark.0).map(|(_, mark, name)| (mark, name))
}

impl Mark {
    fn draw(self, painter: &Painter, palette: &Palette, sample: Rect) {
        let (ink, middle) = (palette.weak_text, sample.center());
        let [top, bottom] = [sample.center_top(), sample.center_bottom()];
        match self {
            Self::Activity(activity) => draw_activity(painter, sample, activity, ink),
            Self::OffDuty(reason) => {
                let fill = off_duty::fill(palette, reason);
                painter.rect(sample, 0, fill, palette.hairline(), StrokeKind::Inside);
            }
            Self::LeftOpen => {
                draw_left_open(painter, sample, ink);
                for end in [sample.left_center(), sample.right_center()] {
                    painter.rect_filled(Rect::from_center_size(end, vec2(3.0, 11.0)), 0, ink);
                }
            }
            Self::Shared => {
                let ends = [top, bottom].map(|end| end.lerp(middle, 0.3));
                painter.line_segment(ends, (1.0, ink));
                ends.into_iter().for_each(|end| _ = painter.circle_filled(end, 2.2, ink));
            }
            Self::Handover => {
                painter.line_segment([top, middle], (1.0, ink));
                painter.circle_filled(top, 2.2, ink);
                painter.add(head(top, bottom + vec2(0.0, 1.0), ink));
            }
            Self::Late => _ = painter.hline(sample.x_range(), middle.y, (2.0, palette.damaged)),
            Self::AsPlanned => _ = painter.hline(sample.x_range(), middle.y, (3.0, ink)),
            Self::Chain => {
                painter.rect_stroke(sample, 3, (2.0, palette.text), StrokeKind::Inside);
            }
        }
    }
}

fn chain_text(plan: &ShownPlan) -> String {
    let now = plan.problem.now().unwrap_or(0.0);
    let (mut work, mut driving) = (0.0, 0.0);
    for link in &plan.chain {
        // Where teams work side by side, the time counts once.
        let mut counted = now;
        for (_, spell) in chain_spells(plan, link) {
            work += (spell.to - spell.from.max(counted)).max(0.0);
            counted = counted.max(spell.to);
        }
        if link.repair.is_none() {
            driving += plan.problem.teams[link.team].calendar.span(link.from.max(now), link.to);
        }
    }
    let whole = plan.chain.first().zip(plan.chain.last());
    let between = whole.map_or(0.0, |(first, last)| last.to - first.from.max(now)) - work - driving;
    let repairs =
        count_text(plan.chain.iter().filter(|link| link.repair.is_some()).count(), "repair");
    let [work, driving] = [work, driving].map(duration_text);
    // A delay that still fits into its shift may leave the next morning as it is.
    match plan.has_rests() && between >= 1.0 {
        true => format!(
            "This sets the finish: {work} on {repairs}, {driving} of driving, and {} between shifts.",
            duration_text(between)
        ),
        false => {
            format!(
                "Any delay here delays the finish: {work} on {repairs}, and {driving} of driving."
            )
        }
    }
}
