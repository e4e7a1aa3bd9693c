//! When a spot or a section is back, the repairs that it waits for, and its feeds.

use egui::{Label, RichText, Ui};

use super::spot::spot_called;
use crate::model::{Diagnostic, Item, Section, Spot, duration_text};
use crate::ui::view::View;
use crate::ui::widgets::form::Entry;
use crate::ui::widgets::{
    folded, icon_button, link, long_list, row_with_end, rows_of, section, strong, weak,
};
use crate::ui::{icons, theme};
use crate::workspace::supply::AwaitedRepair;
use crate::workspace::values::customers_text;
use crate::workspace::{Edit, Listed, edits};

/// More would push the fields out of sight.
const FIRST_REPAIRS: usize = 3;
const REPAIR_HEIGHT: f32 = 20.0;

pub fn cut_off(ui: &mut Ui, view: &View, spot: &Spot) {
    if let Some(customers) = view.workspace.outage().and_then(|outage| outage.cut_off_by(spot)) {
        let help = "They are out until it is repaired. Some may wait for other repairs as well.";
        let text = format!("Cuts off {}", customers_text(customers));
        ui.label(strong(text, theme::BODY)).on_hover_text(help);
    }
}

/// It says nothing about a spot that waits for no repair but its own.
pub fn restoration(ui: &mut Ui, view: &View, item: &Item) {
    if view.workspace.outage().is_none() {
        return;
    }
    let repairs = view.workspace.awaited_repairs(item);
    if matches!(item, Item::Spot(_)) && repairs.len() < 2 {
        return;
    }
    if repairs.is_empty() {
        ui.add(Label::new(weak("It is not out: no damage lies between it and a source.")).wrap());
        return;
    }
    back_time(ui, view, item, repairs.iter().any(|it| view.workspace.is_held(it.spot)));
    ui.label(weak("It needs these repairs:"));
    folded(ui, "repairs", [FIRST_REPAIRS, repairs.len()], |ui, shown| {
        ui.spacing_mut().interact_size.y = REPAIR_HEIGHT;
        long_list(ui, shown, REPAIR_HEIGHT, |ui, row| repair_row(ui, view, &repairs[row]));
    });
    ui.add_space(2.0);
}

fn repair_row(ui: &mut Ui, view: &View, repair: &AwaitedRepair) {
    let state = match repair.finish {
        _ if view.workspace.is_held(repair.spot) => "On hold".to_owned(),
        Some(finish) if view.moment().is_some_and(|now| finish <= now) => {
            format!("{}  {}", icons::CHECK, view.document.clock().text(finish))
        }
        Some(finish) => view.document.clock().text(finish),
        None => String::new(),
    };
    let title = view.document.title_of(repair.spot);
    row_with_end(
        ui,
        |ui| view.point_at(&link(ui, title), repair.spot.item()),
        |ui| drop(ui.label(weak(state))),
    );
}

fn back_time(ui: &mut Ui, view: &View, item: &Item, needs_a_held_spot: bool) {
    let planned = view.fresh_plan().and_then(|plan| Some((plan, plan.supply_number(item)?)));
    let Some((plan, number, back)) =
        planned.and_then(|(plan, it)| Some((plan, it, plan.back(it)?)))
    else {
        let text = match (needs_a_held_spot, planned) {
            (true, _) => "It stays out, behind a spot that is on hold.",
            (false, Some(_)) => "It stays out: no team goes to a spot that it needs.",
            (false, None) => "Solve to see when it is back on.",
        };
        ui.add(Label::new(weak(text)).wrap());
        return;
    };
    let word = if plan.clock.local(0.0).is_some() { "at" } else { "after" };
    ui.label(strong(format!("Back on {word} {}", plan.clock.text(back)), theme::BODY));
    if let Some(risk) = view.workspace.risk() {
        let time = plan.clock.text(risk.back[number].nine_tenths);
        ui.label(weak(format!("By {time} in 9 of 10 runs")));
    }
    if let Some(late) = plan.lateness_of(number) {
        let text = format!("{}  {} past its deadline", icons::WARNING, duration_text(late.ceil()));
        ui.label(RichText::new(text).color(view.palette.damaged));
    }
}

/// The feeds that the planner has written, into the item and out of it.
pub fn feeds(ui: &mut Ui, view: &View, id: &str, fed_by: &[String]) {
    section(ui, if fed_by.len() > 1 { "Fed by any one of" } else { "Fed by" });
    rows_of(ui, "fed by", fed_by, |ui, from| feed_row(ui, view, from, [from, id]));
    if let Some(typed) = typed_name(ui, "Add a feed from", "Add a spot or section") {
        match feed_called(view, &typed) {
            Ok(from) => view.edit(edits::add_feed(from, id.to_owned())),
            Err(diagnostic) => view.fail(diagnostic),
        }
    }
    let fed = view.scenario.supply_items().filter(|(_, feeds)| feeds.iter().any(|it| it == id));
    let fed: Vec<&str> = fed.map(|(id, _)| id).collect();
    if !fed.is_empty() {
        section(ui, "Feeds");
    }
    rows_of(ui, "feeds", &fed, |ui, to| feed_row(ui, view, to, [id, to]));
}

pub fn spots_inside(ui: &mut Ui, view: &View, own: &Section) {
    section(ui, "Spots inside it");
    rows_of(ui, "inside", &own.spots, |ui, spot| {
        let remove = || edits::set_inside(own.id.clone(), spot.clone(), false);
        removable_row(ui, view, spot.as_str(), &format!("Take {spot} out of {}", own.id), remove);
    });
    if let Some(typed) = typed_name(ui, "Add a spot inside it", "Add a spot by name or id") {
        match spot_called(view, &typed) {
            Ok(spot) => view.edit(edits::set_inside(own.id.clone(), spot, true)),
            Err(diagnostic) => view.fail(diagnostic),
        }
    }
}

fn typed_name(ui: &mut Ui, name: &str, hint: &str) -> Option<String> {
    let typed = Entry::new(name, hint).show(ui, "")?;
    Some(typed.trim().to_owned()).filter(|typed| !typed.is_empty())
}

fn feed_called(view: &View, typed: &str) -> Result<String, Diagnostic> {
    let name = typed.to_lowercase();
    let named = || view.scenario.sections.iter().find(|it| it.name.trim().to_lowercase() == name);
    match (view.document.find::<Section>(typed), spot_called(view, typed)) {
        (Some(section), _) => Ok(section.id.to_string()),
        (None, Ok(spot)) => Ok(spot.0),
        (None, Err(diagnostic)) => named().map(|section| section.id.to_string()).ok_or(diagnostic),
    }
}

fn feed_row(ui: &mut Ui, view: &View, shown: &str, [from, to]: [&str; 2]) {
    let remove = || edits::remove_feed(from.to_owned(), to.to_owned());
    removable_row(ui, view, shown, &format!("Remove the feed from {from} to {to}"), remove);
}

fn removable_row(ui: &mut Ui, view: &View, id: &str, name: &str, remove: impl FnOnce() -> Edit) {
    row_with_end(
        ui,
        |ui| match view.workspace.supply_item(id) {
            Some((item, title)) => view.point_at(&link(ui, title), item),
            None => drop(ui.label(id)),
        },
        |ui| {
            if icon_button(ui, icons::CLOSE, name).clicked() {
                view.edit(remove());
            }
        },
    );
}
