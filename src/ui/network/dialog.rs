//! What a network's file holds, and the settings that the planner confirms before it is used.

use egui::{Button, Label, ScrollArea, Ui};

use super::gis;
use crate::model::{Graph, Network, Position, Unit};
use crate::ui::dialogs::{Answer, buttons, explain, show_failure};
use crate::ui::theme;
use crate::ui::view::{Action, View};
use crate::ui::widgets::form::{self, Entry};
use crate::ui::widgets::{primary_button, strong, warning_box, weak};
use crate::workspace::roads::file_name;
use crate::workspace::supply::{NetworkDraft, SupplyMap, is_gis};
use crate::workspace::values::{count_text, customers_text, number_text, rounded};
use crate::workspace::{Source, edits};

const MOST_WARNINGS_SHOWN: usize = 20;

pub struct NetworkDialog {
    network: Network,
    moves_places: bool,
}

impl NetworkDialog {
    pub fn new(network: Network) -> Self {
        Self { network, moves_places: true }
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        ui.add(Label::new(strong(file_name(&self.network.file), theme::BODY)).truncate())
            .on_hover_text(self.network.file.display().to_string());
        let Some(draft) = view.workspace.network_draft() else {
            ui.label(weak("Reading it…"));
            show_failure(ui, view);
            return buttons(ui, |ui| ui.button("Cancel").clicked().then_some(Answer::Cancel));
        };
        let (before, map) = (self.network.clone(), draft.map.as_ref().ok());
        let height = ui.ctx().content_rect().height() - 200.0;
        let scroll = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        let body = scroll.show(ui, |ui| {
            match &draft.map {
                Ok(map) => explain(ui, &contents(map)),
                Err(diagnostic) => warning_box(ui, &diagnostic.to_string()),
            }
            self.placement(ui, view, draft);
            let answer =
                is_gis(&self.network).then(|| gis::show(ui, view, &mut self.network, draft));
            map.inspect(|map| warnings(ui, view, map));
            answer.flatten()
        });
        if self.network != before {
            let network = self.network.clone();
            view.change(|workspace| workspace.draft_network(network));
        }
        let ready = map.filter(|_| draft.network == self.network);
        self.foot(ui, view, draft, ready).or(body.inner)
    }

    fn placement(&mut self, ui: &mut Ui, view: &View, draft: &NetworkDraft) {
        let map = draft.map.as_ref().ok();
        if map.is_some_and(|map| map.graph.unit.is_none()) {
            return;
        }
        let shown = match map.map(|map| (map.graph.unit, map.graph.unit_is_guess)) {
            Some((Some(unit), true)) => format!("{} (a guess)", unit.words()),
            Some((Some(unit), false)) if self.network.crs.is_none() => unit.words().to_owned(),
            _ => self.network.unit.map_or("as the system says", Unit::words).to_owned(),
        };
        let (name, units) = ("Coordinates in", Unit::ALL.map(|unit| (unit, unit.words())));
        let help = "It decides the distances, and so the driving times.";
        if let Some(unit) = form::row(ui, name, help, |ui| form::choice(ui, name, &shown, units)) {
            (self.network.unit, self.network.crs) = (Some(unit), None);
        }
        let entry = Entry::new("Coordinate system", "None, or such as EPSG:3007");
        let (help, crs) = ("It puts the network on the real map.", self.network.crs.clone());
        if let Some(typed) =
            form::row(ui, "Or system", help, |ui| entry.show(ui, &crs.unwrap_or_default()))
        {
            let crs = Some(typed.trim().to_owned()).filter(|crs| !crs.is_empty());
            (self.network.unit, self.network.crs) = (None, crs);
        }
        if let Some([across, down]) = map.and_then(SupplyMap::size_km) {
            let km = |km: f64| number_text(rounded(km, if km < 1.0 { 3 } else { 1 }));
            let text = format!("{} km wide and {} km long", km(across), km(down));
            form::row(ui, "That makes it", "", |ui| ui.label(strong(text, theme::BODY)));
        }
        let old =
            view.scenario.network.as_ref().filter(|_| view.scenario.places().next().is_some());
        if old.and_then(|old| edits::stretch(old, &draft.network)).is_some() {
            form::row(ui, "", "", |ui| {
                ui.checkbox(&mut self.moves_places, "Move the places with it")
            });
        }
    }

    fn foot(
        &self,
        ui: &mut Ui,
        view: &View,
        draft: &NetworkDraft,
        ready: Option<&SupplyMap>,
    ) -> Option<Answer> {
        let is_own = view
            .scenario
            .network
            .as_ref()
            .is_some_and(|own| own.file == self.network.file || own.graph().is_err());
        let is_apart = draft.map.as_ref().is_ok_and(|map| lies_apart(view, map));
        let offers_new = is_apart || (!is_own && !is_bare(view));
        let (own, new) =
            (if offers_new { "Use in this scenario" } else { "Use it" }, "Start a new scenario");
        buttons(ui, |ui| {
            let [first, second] = if is_apart { [new, own] } else { [own, new] };
            let first =
                (ui.add_enabled(ready.is_some(), primary_button(view.palette, first)), first);
            if ui.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(ui.ctx())
            {
                first.0.request_focus();
            }
            let second =
                offers_new.then(|| (ui.add_enabled(ready.is_some(), Button::new(second)), second));
            if ui.button("Cancel").clicked() {
                return Some(Answer::Cancel);
            }
            let (_, chosen) = second.into_iter().chain([first]).find(|it| it.0.clicked())?;
            let network = confirmed(draft.network.clone(), &ready?.graph);
            let action = match chosen == new {
                true => Action::Open(Source::Network(Box::new(network))),
                false => Action::Edit(edits::set_network(network, self.moves_places)),
            };
            Some(Answer::Then(Box::new(|app, ctx| app.perform(ctx, action))))
        })
    }
}

/// The planner has seen the guess, so from now on the scenario states the unit.
fn confirmed(mut network: Network, graph: &Graph) -> Network {
    if graph.unit_is_guess {
        let files = network.files().cloned().collect();
        let mut graph = graph.clone();
        (network.unit, graph.unit_is_guess) = (graph.unit, false);
        network.set_read(Ok(graph), files);
    }
    network
}

fn is_bare(view: &View) -> bool {
    view.scenario.places().next().is_none() && view.scenario.travel.roads().is_none()
}

/// Whether one of them lies on the real map, and the other on a plain grid.
fn lies_apart(view: &View, map: &SupplyMap) -> bool {
    let is_off_map = |at: Position| map.is_planar().is_some_and(|planar| planar != at.is_planar());
    let roads = view.scenario.travel.roads().map(|_| Position::Globe { lat: 0.0, lon: 0.0 });
    view.scenario.places().map(|(_, at)| at).next().or(roads).is_some_and(is_off_map)
}

fn contents(map: &SupplyMap) -> String {
    let graph = &map.graph;
    let lines = graph.lines.iter().enumerate().filter(|(_, line)| !line.is_device);
    let unplaced = lines.clone().filter(|&(number, _)| map.shape_of(number).is_none()).count();
    let open = graph.lines.iter().filter(|line| line.is_open).count();
    let text = format!(
        "{}, {} open. {} and {}.",
        count_text(lines.count(), "line"),
        number_text(open as f64),
        count_text(graph.buses.iter().filter(|bus| bus.is_source).count(), "source"),
        customers_text(graph.customers()),
    );
    match unplaced {
        0 => text,
        _ if map.lines.is_empty() => {
            format!("{text} Nothing in it has a position, so each spot must name its line.")
        }
        count => format!(
            "{text} The map cannot show {} without a position; a spot can still name one.",
            count_text(count, "line")
        ),
    }
}

fn warnings(ui: &mut Ui, view: &View, map: &SupplyMap) {
    if lies_apart(view, map) {
        let [network, scenario] = match view.document.is_planar() {
            true => ["the real map", "a plain grid"],
            false => ["a plain grid", "the real map"],
        };
        let text = format!(
            "It lies on {network}, and this scenario on {scenario}. Here it would not be drawn, \
             and each spot would have to name its line."
        );
        warning_box(ui, &text);
    }
    let warnings = &map.graph.warnings;
    warnings.iter().take(MOST_WARNINGS_SHOWN).for_each(|it| warning_box(ui, &it.to_string()));
    if let more @ 1.. = warnings.len().saturating_sub(MOST_WARNINGS_SHOWN) {
        ui.label(weak(format!("And {more} more, which the problem list will show.")));
    }
}
