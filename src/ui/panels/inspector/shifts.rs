//! When teams work: everyone's hours, where they rest, the named patterns and the time zone.

use egui::{Label, Ui, vec2};

use crate::files::import::read_shift;
use crate::model::{ShiftPattern, WorkingHours};
use crate::ui::icons;
use crate::ui::theme::CONTROL_HEIGHT;
use crate::ui::view::View;
use crate::ui::widgets::form::{self, Entry};
use crate::ui::widgets::{icon_button, reveal_if_asked, section, weak};
use crate::workspace::values::{Value, count_text};
use crate::workspace::{edits, fields};

const BETWEEN_SHIFTS: [(bool, &str); 2] =
    [(false, "Pause on the spot"), (true, "Rest at the depot")];

pub fn settings(ui: &mut Ui, view: &View) {
    section(ui, "Shifts");
    form::scenario_fields(ui, view, &[fields::WORKING_HOURS]);
    missing_zone(ui, view);
    let (field, rests) = (&fields::REST_AT_DEPOT, view.scenario.rules.rest_at_depot);
    let shown = BETWEEN_SHIFTS[usize::from(rests)].1;
    let choice = |ui: &mut Ui| form::choice(ui, field.name, shown, BETWEEN_SHIFTS);
    if let Some(rests) = form::row(ui, field.name, field.help, choice) {
        view.edit(field.set_to(Value::Flag(rests)));
    }
    if rests {
        let words = ["Set off for a spot only with time for", "of work there"];
        form::in_a_sentence(ui, view, &fields::MIN_STINT, words);
    }
    if rests && !view.scenario.has_working_hours() {
        ui.add(Label::new(weak("No team has a shift yet, so none rests.")).wrap());
    }
    let part = ui.scope(|ui| patterns(ui, view));
    reveal_if_asked(ui, form::SHIFT_PATTERNS, &part.response);
}

fn patterns(ui: &mut Ui, view: &View) {
    section(ui, form::SHIFT_PATTERNS);
    let usual = ShiftPattern::usual();
    let place = |it: &ShiftPattern| usual.iter().position(|usual| usual.name == it.name);
    let mut patterns = view.scenario.all_shift_patterns();
    // Day and Night keep their rows when their hours change.
    patterns.sort_by_key(|pattern| place(pattern).unwrap_or(usual.len()));
    for (row, pattern) in patterns.iter().enumerate() {
        ui.push_id(row, |ui| pattern_row(ui, view, pattern, place(pattern).is_none()));
    }
    if ui
        .button(format!("{}  Add a pattern", icons::PLUS))
        .accessible_name("Add a pattern")
        .clicked()
    {
        view.edit(edits::add_shift_pattern());
    }
}

fn pattern_row(ui: &mut Ui, view: &View, pattern: &ShiftPattern, is_own: bool) {
    let name = &pattern.name;
    let hours = |ui: &mut Ui| {
        let room = ui.available_width() - CONTROL_HEIGHT - ui.spacing().item_spacing.x;
        let field = format!("Hours of {name}");
        let entry = |ui: &mut Ui| Entry::new(&field, "").show(ui, &pattern.hours.to_string());
        let typed = ui.allocate_ui(vec2(room, CONTROL_HEIGHT), entry);
        typed.response.on_hover_ui(|ui| drop(ui.label(who_has(view, &pattern.hours))));
        match typed.inner.map(|typed| (read_shift(&typed, &[]), typed)) {
            Some((Ok(hours), _)) => {
                view.edit(edits::set_pattern_hours(view.scenario, pattern.clone(), hours))
            }
            Some((Err(cause), typed)) => form::refuse(view, &field, &typed, cause.remedy(&[])),
            None => {}
        }
        if is_own && icon_button(ui, icons::DELETE, &format!("Delete {name}")).clicked() {
            view.edit(edits::delete_shift_pattern(name.clone()));
        }
    };
    if !is_own {
        return form::row(ui, name, "", hours);
    }
    ui.horizontal(|ui| {
        let field = format!("Name of {name}");
        let entry = |ui: &mut Ui| Entry::new(&field, "").show(ui, name);
        if let Some(new) = ui.allocate_ui(vec2(form::LABEL_WIDTH, CONTROL_HEIGHT), entry).inner {
            view.edit(edits::rename_shift_pattern(name.clone(), new.trim().to_owned()));
        }
        hours(ui);
    });
}

fn who_has(view: &View, hours: &WorkingHours) -> String {
    let all = view.scenario.teams.iter().filter_map(|team| view.scenario.hours_of(team));
    match all.filter(|own| own.is_same(hours)).count() {
        0 => "No team works these hours.".into(),
        count => format!("Changing these hours changes {}.", count_text(count, "team")),
    }
}

fn hours_lack_a_zone(view: &View) -> bool {
    view.scenario.time_zone.is_none() && view.scenario.has_working_hours()
}

/// For beside working hours, since they follow the local clock.
pub fn missing_zone(ui: &mut Ui, view: &View) {
    if hours_lack_a_zone(view) {
        suggested_zone(ui, view);
    }
}

/// For beside the time zone. The settings make the suggestion only once.
pub fn zone_unless_beside_hours(ui: &mut Ui, view: &View) {
    if !hours_lack_a_zone(view) {
        suggested_zone(ui, view);
    }
}

fn suggested_zone(ui: &mut Ui, view: &View) {
    let zones = view.workspace.suggested_zones();
    let text = match (zones, &view.scenario.time_zone) {
        ([], _) => return,
        ([_], None) => "No time zone is set. Suggested from where the spots are:",
        (_, None) => "No time zone is set. The spots are near a border between these:",
        (_, Some(_)) => "The spots seem to lie in another time zone:",
    };
    ui.add(Label::new(weak(text)).wrap());
    ui.horizontal_wrapped(|ui| {
        for &zone in zones {
            let help = "With a zone, shifts follow the clock when it changes for daylight saving.";
            if ui.button(format!("Use {zone}")).on_hover_text(help).clicked() {
                view.edit(fields::TIME_ZONE.set_to(Value::Text(zone.into())));
            }
        }
    });
}
