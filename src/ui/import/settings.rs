//! What is imported, where it goes, and what stands in for missing repair times.

use egui::{Button, Checkbox, Label, Ui, vec2};

use super::controls::{pick, remap, revise};
use super::read_options;
use crate::files::import::{Gone, Kind, Mapping, USUAL_WORK, parse_duration};
use crate::model::{Minutes, duration_text};
use crate::ui::icons;
use crate::ui::theme::CONTROL_HEIGHT;
use crate::ui::view::View;
use crate::ui::widgets::form::{Entry, choice, refuse, row};
use crate::ui::widgets::{row_with_end, section, weak};
use crate::workspace::importing::{Draft, Part};
use crate::workspace::values::{count_text, number_text};

const KINDS: [(Kind, &str); 5] = [
    (Kind::Spots, "Spots"),
    (Kind::Depots, "Depots"),
    (Kind::Teams, "Teams"),
    (Kind::Areas, "Areas"),
    (Kind::Matrix, "Travel times"),
];
const GONE: [(Gone, &str); 3] =
    [(Gone::RemoveUnedited, "Keep if edited"), (Gone::Remove, "Remove"), (Gone::Keep, "Keep")];
const MOST_TEAMS: usize = 10_000;
const MOST_KINDS_OF_DAMAGE: usize = 50;

pub fn show(ui: &mut Ui, view: &View, draft: &Draft) {
    if draft.tables.len() > 1 {
        sheets(ui, view, draft);
    }
    let kind = draft.choices.sheet().guess_as.unwrap_or(draft.mapping().kind);
    if let Some(kind) = pick(ui, "Rows are", "What each row stands for.", kind, &KINDS) {
        revise(view, move |choices| choices.sheet_mut().guess_as = Some(kind));
    }
    destination(ui, view, draft);
    if let Some(part) = &draft.preview.parts[draft.choices.shown] {
        earlier_list(ui, view, draft, part);
        repair_times(ui, view, draft, part);
    }
    read_options::show(ui, view, draft);
}

fn sheets(ui: &mut Ui, view: &View, draft: &Draft) {
    for (number, (table, sheet)) in draft.tables.iter().zip(&draft.choices.sheets).enumerate() {
        let mut is_wanted = sheet.is_wanted;
        let name = |ui: &mut Ui| {
            let tick = ui.add(Checkbox::without_text(&mut is_wanted));
            let is_ticked = tick.accessible_name(format!("Import {}", table.name)).changed();
            let button = Button::selectable(number == draft.choices.shown, &table.name).truncate();
            if ui.add(button).clicked() || is_ticked {
                revise(view, move |choices| {
                    choices.shown = number;
                    choices.sheet_mut().is_wanted = is_wanted;
                });
            }
        };
        row_with_end(ui, name, |ui| {
            ui.label(weak(count_text(table.rows.len(), "row")));
            if draft.preview.parts[number].as_ref().is_some_and(Part::needs_a_look) {
                let sign = ui.colored_label(view.palette.warning, icons::WARNING);
                sign.on_hover_text("It has questions, or rows that are left out or to check.");
            }
        });
    }
    ui.separator();
}

fn destination(ui: &mut Ui, view: &View, draft: &Draft) {
    let into_new = draft.choices.into_new;
    if into_new || view.scenario.places().next().is_some() {
        let options = [(false, "The open scenario"), (true, "A new scenario")];
        let help = "Rows that lie far from the open scenario start a new one.";
        if let Some(into_new) = pick(ui, "Import into", help, into_new, &options) {
            revise(view, move |choices| choices.into_new = into_new);
        }
    }
    let Some(teams) = draft.preview.starting_teams else { return };
    let (name, shown) = ("Teams to add", draft.choices.teams.unwrap_or(teams).to_string());
    let help = "So that it can be solved at once. Type 0 if your teams and depots are to follow.";
    if let Some(typed) = row(ui, name, help, |ui| Entry::new(name, "").show(ui, &shown)) {
        match typed.trim().parse().ok().filter(|&teams| teams <= MOST_TEAMS) {
            Some(teams) => revise(view, move |choices| choices.teams = Some(teams)),
            None => refuse(view, name, &typed, "Type a whole number from 0 to 10,000."),
        }
    }
}

fn earlier_list(ui: &mut Ui, view: &View, draft: &Draft, part: &Part) {
    let (options, changes) = (draft.choices.merge, &part.changes);
    let has_gone = !(changes.gone.is_empty() && changes.gone_but_kept.is_empty());
    if options.replace || changes.is_beside_earlier_list {
        let ways = [(false, "Keep beside this one"), (true, "Replace by this one")];
        let help = "An earlier list had these headers, but none of these ids.";
        if let Some(replace) = pick(ui, "Earlier list", help, options.replace, &ways) {
            revise(view, move |choices| choices.merge.replace = replace);
        }
    }
    let help = "What becomes of items that came from this list, and that it no longer has.";
    if has_gone && let Some(gone) = pick(ui, "Gone from list", help, options.gone, &GONE) {
        revise(view, move |choices| choices.merge.gone = gone);
    }
}

fn repair_times(ui: &mut Ui, view: &View, draft: &Draft, part: &Part) {
    let lacking = part.reading.entries.iter().filter(|it| it.default_work.is_some()).count();
    if lacking == 0 {
        return;
    }
    let mapping = draft.mapping();
    section(ui, "Repair time");
    ui.label(weak(format!("The list gives none for {}.", count_text(lacking, "spot"))));
    let usual = mapping.default_work.unwrap_or(USUAL_WORK);
    let help = "Such as 90, 1:30 or 1.5 h.";
    let typed = row(ui, "Default", help, |ui| {
        time(ui, view, "Default repair time", Some(usual), USUAL_WORK)
    });
    if let Some(work) = typed {
        remap(view, move |mapping| mapping.default_work = Some(work.unwrap_or(USUAL_WORK)));
    }
    let (name, nothing) = ("Depends on", "Nothing");
    let headers = draft.table().headers.iter().map(|header| (Some(header), header.as_str()));
    let shown = mapping.work_by.as_deref().unwrap_or(nothing);
    let help = "A column such as the kind of damage. Each of its values can have its own time.";
    let options = [(None, nothing)].into_iter().chain(headers);
    let picked = row(ui, name, help, |ui| choice(ui, name, shown, options));
    if let Some(header) = picked.map(Option::<&String>::cloned).filter(|it| *it != mapping.work_by)
    {
        remap(view, |mapping| (mapping.work_by, mapping.work_for) = (header, Default::default()));
    }
    for (value, count) in part.damage.iter().take(MOST_KINDS_OF_DAMAGE) {
        time_for_value(ui, view, mapping, value, *count);
    }
    if let Some(more @ 1..) = part.damage.len().checked_sub(MOST_KINDS_OF_DAMAGE) {
        ui.label(weak(format!("The default holds for {}.", count_text(more, "rarer value"))));
    }
}

fn time_for_value(ui: &mut Ui, view: &View, mapping: &Mapping, value: &str, count: usize) {
    let key = value.to_lowercase();
    let own = mapping.work_for.iter().find(|(known, _)| known.to_lowercase() == key);
    let (own, usual) = (own.map(|(_, &work)| work), mapping.default_work.unwrap_or(USUAL_WORK));
    let field = |ui: &mut Ui| {
        let name = format!("Repair time for {value}");
        let typed =
            ui.allocate_ui(vec2(84.0, CONTROL_HEIGHT), |ui| time(ui, view, &name, own, usual));
        ui.label(weak(number_text(count as f64)));
        let (Some(work), value) = (typed.inner, value.to_owned()) else { return };
        remap(view, move |mapping| {
            mapping.work_for.retain(|known, _| known.to_lowercase() != key);
            mapping.work_for.extend(work.map(|work| (value, work)));
        });
    };
    row_with_end(ui, |ui| drop(ui.add(Label::new(value).truncate())), field);
}

/// Returns the typed time, or `Some(None)` if the field was emptied.
fn time(
    ui: &mut Ui,
    view: &View,
    name: &str,
    current: Option<Minutes>,
    otherwise: Minutes,
) -> Option<Option<Minutes>> {
    let shown = current.map(duration_text).unwrap_or_default();
    let typed = Entry::new(name, &duration_text(otherwise)).show(ui, &shown)?;
    let work = parse_duration(&typed);
    if work.is_none() && !typed.trim().is_empty() {
        refuse(view, name, &typed, "Type a time such as 90, 1:30 or 1.5 h.");
        return None;
    }
    Some(work)
}
