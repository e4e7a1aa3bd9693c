//! A spot's place in the plan, and its arrows.

use egui::{RichText, Ui};

use crate::model::{Diagnostic, Item, Spot, SpotId, duration_text};
use crate::rules::TOLERANCE;
use crate::ui::icons;
use crate::ui::timeline::spell_list;
use crate::ui::view::View;
use crate::ui::widgets::form::Entry;
use crate::ui::widgets::{icon_button, link, row_with_end, rows_of, section, swatch, weak};
use crate::workspace::Listed;
use crate::workspace::edits::{self, ArrowKind};

pub fn in_the_plan(ui: &mut Ui, view: &View, spot: &Spot) {
    if view.workspace.is_held(spot) {
        let text = match spot.on_hold {
            true => "On hold, and so left out of the plan.",
            false => "Left out of the plan: it waits for, or lies behind, a spot that is on hold.",
        };
        ui.add(egui::Label::new(weak(text)).wrap());
        return;
    }
    let Some(plan) = view.fresh_plan() else { return };
    let number = plan.index.number::<Spot>(spot.id());
    let Some(repair) = number.and_then(|number| plan.schedule.repairs[number].as_ref()) else {
        return;
    };
    let (start, finish) = (plan.clock.text(repair.start), plan.clock.text(repair.finish));
    ui.label(weak(format!("Repaired from {start} to {finish} by")));
    ui.horizontal_wrapped(|ui| {
        for team in repair.teams.iter().map(|&team| &plan.scenario().teams[team]) {
            swatch(ui, view.team_colour(team));
            view.point_at(&ui.link(view.document.title_of(team)), team.item());
        }
    });
    number.into_iter().for_each(|number| _ = spell_list(ui, view, plan, number));
    if let Some(late) = spot.due.map(|due| repair.finish - due).filter(|late| *late > TOLERANCE) {
        let text = format!("{}  {} past its deadline", icons::WARNING, duration_text(late.ceil()));
        ui.label(RichText::new(text).color(view.palette.damaged));
    }
    ui.add_space(2.0);
}

pub fn arrows(ui: &mut Ui, view: &View, spot: &Spot) {
    section(ui, if spot.after.len() > 1 { "Waits for all of" } else { "Waits for" });
    rows_of(ui, "after", &spot.after, |ui, from| incoming(ui, view, from, spot, ArrowKind::All));
    let typed = Entry::new("Add an arrow from", "Add a spot by name or id").show(ui, "");
    if let Some(typed) = typed.as_deref().map(str::trim).filter(|typed| !typed.is_empty()) {
        match spot_called(view, typed) {
            Ok(from) => view.edit(edits::add_arrow(from, spot.id.clone(), ArrowKind::All)),
            Err(diagnostic) => view.fail(diagnostic),
        }
    }
    if !spot.after_any.is_empty() {
        section(ui, "Waits for any one of");
        rows_of(ui, "after any", &spot.after_any, |ui, from| {
            incoming(ui, view, from, spot, ArrowKind::Any)
        });
    }
    let waits =
        |other: &&Spot| other.after.contains(&spot.id) || other.after_any.contains(&spot.id);
    let followers: Vec<_> = view.scenario.spots.iter().filter(waits).collect();
    if !followers.is_empty() {
        section(ui, "Comes before");
    }
    rows_of(ui, "followers", &followers, |ui, follower| {
        arrow_row(ui, view, &follower.id, [&spot.id, &follower.id], |_| {});
    });
}

/// The spot with this id, or else the only one with this name.
pub fn spot_called(view: &View, typed: &str) -> Result<SpotId, Diagnostic> {
    if let Some(spot) = view.document.find::<Spot>(typed) {
        return Ok(spot.id.clone());
    }
    let name = typed.to_lowercase();
    let named = view.scenario.spots.iter().filter(|spot| spot.name.trim().to_lowercase() == name);
    match &named.collect::<Vec<_>>()[..] {
        [] => Err(Diagnostic::new(
            format!("There is no spot called “{typed}”."),
            "Check the spelling, or draw the arrow on the map.",
        )),
        [only] => Ok(only.id.clone()),
        all @ [first, ..] => Err(Diagnostic::new(
            format!("{} spots are called “{typed}”.", all.len()),
            format!("Type the id, such as {}, or draw the arrow on the map.", first.id),
        )),
    }
}

fn incoming(ui: &mut Ui, view: &View, from: &SpotId, to: &Spot, kind: ArrowKind) {
    let (other_kind, name) = match kind {
        ArrowKind::All => (ArrowKind::Any, format!("Make {from} one of several that will do")),
        ArrowKind::Any => (ArrowKind::All, format!("Always wait for {from}")),
    };
    arrow_row(ui, view, from, [from, &to.id], |ui| {
        if icon_button(ui, icons::SWAP, &name).clicked() {
            view.edit(edits::add_arrow(from.clone(), to.id.clone(), other_kind));
        }
    });
}

fn arrow_row(
    ui: &mut Ui,
    view: &View,
    shown: &SpotId,
    [from, to]: [&SpotId; 2],
    more: impl FnOnce(&mut Ui),
) {
    let title = view.document.find::<Spot>(shown.as_str()).map_or(shown.as_str(), Spot::label);
    row_with_end(
        ui,
        |ui| view.point_at(&link(ui, title), Item::Spot(shown.clone())),
        |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if icon_button(ui, icons::CLOSE, &format!("Remove the arrow from {from} to {to}"))
                .clicked()
            {
                view.edit(edits::remove_arrow(from.clone(), to.clone()));
            }
            more(ui);
        },
    );
}
