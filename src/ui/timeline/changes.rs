//! What the plan on screen changes for each team, against a revision that was handed out.

use egui::{Button, Frame, Label, Margin, RichText, ScrollArea, Ui, UiBuilder, vec2};

use crate::model::{Item, Operation, Plan, Spot, SpotId, Team, TeamChanges, TeamId, duration_text};
use crate::ui::commands::Command;
use crate::ui::theme;
use crate::ui::view::View;
use crate::ui::widgets::focus::reveal_focus;
use crate::ui::widgets::form::drop_down;
use crate::ui::widgets::name::column_for;
use crate::ui::widgets::{link, placeholder, strong, swatch, weak};
use crate::workspace::values::count_text;
use crate::workspace::{Document, Revision, ShownPlan};

const NAME_WIDTH: f32 = 130.0;
const KIND_WIDTH: f32 = 76.0;
const LINE_HEIGHT: f32 = 18.0;
const MOST_SPOTS_NAMED: usize = 12;

#[derive(Default)]
pub struct ChangesTab {
    /// The place of the revision that the planner chose, and how many there were then.
    chosen: Option<(usize, usize)>,
    made_for: Option<(Revision, Revision, Option<usize>)>,
    against: usize,
    changes: Vec<TeamChanges>,
    /// For each row, as last laid out. Rows far out of sight only take up their height.
    heights: Vec<f32>,
    /// The changed teams that can be given a sheet.
    teams: Vec<TeamId>,
}

impl ChangesTab {
    /// Laid out from right to left, beside the tabs.
    pub fn controls(&mut self, ui: &mut Ui, view: &View, plan: &ShownPlan) {
        let Some(operation) = view.document.operation() else { return };
        self.refresh(view.document, plan, operation);
        let name = match self.teams.len() {
            0 => "Export sheets…".into(),
            1 => "Export the sheet for this team…".into(),
            count => format!("Export sheets for these {count} teams…"),
        };
        let is_possible =
            !self.teams.is_empty() && Command::ExportChanges.is_enabled(view.workspace);
        if ui.add_enabled(is_possible, Button::new(name)).clicked() {
            view.run(Command::ExportChanges);
        }
        let (revisions, clock) = (&operation.revisions, view.document.clock());
        let name = |place: usize| match revisions.get(place).map(|revision| revision.now) {
            Some(Some(now)) => format!("revision {} (at {})", place + 1, clock.text(now)),
            Some(None) => format!("revision {}", place + 1),
            None => "the plan followed".into(),
        };
        let list = drop_down("Since").selected_text(name(self.against)).show_ui(ui, |ui| {
            for place in (0..revisions.len()).rev() {
                if ui.selectable_label(place == self.against, name(place)).clicked() {
                    self.chosen = Some((place, revisions.len()));
                    ui.ctx().request_repaint();
                }
            }
        });
        list.response.accessible_name("Since");
        ui.label(weak("Since"));
    }

    /// Those whose sheets have changed, by the plan as it is this very moment.
    pub fn teams(&mut self, document: &Document) -> &[TeamId] {
        let Some((plan, operation)) = document.plan().zip(document.operation()) else { return &[] };
        self.refresh(document, plan, operation);
        &self.teams
    }

    fn refresh(&mut self, document: &Document, shown: &ShownPlan, operation: &Operation) {
        let count = operation.revisions.len();
        let chosen = self.chosen.filter(|chosen| chosen.1 == count).map(|chosen| chosen.0);
        let state = (document.revision(), shown.revision, chosen);
        if self.made_for.replace(state) == Some(state) {
            return;
        }
        let (plan, last) = (shown.to_plan(), count.saturating_sub(1));
        let revision = |place: usize| -> &Plan {
            operation.revisions.get(place).unwrap_or(&operation.followed)
        };
        // A plan that was just handed out still shows what it changed.
        let is_last = || plan.changes_since(revision(last)).is_empty();
        self.against = chosen.unwrap_or_else(|| last.saturating_sub(is_last().into()));
        self.changes = plan.changes_since(revision(self.against));
        self.heights.resize(self.changes.len(), 2.0 * LINE_HEIGHT);
        self.teams = plan.teams_changed_since(revision(self.against));
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        if self.changes.is_empty() {
            return placeholder(ui, "Nothing has changed for any team.");
        }
        let names = view.scenario.teams.iter().map(Team::label);
        let name_width = column_for(ui, names, [NAME_WIDTH, ui.available_width() * 0.25]);
        // Without an id of its own it would open where the timeline was scrolled to.
        let list = ScrollArea::vertical().id_salt("changes");
        list.auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            ui.spacing_mut().interact_size.y = LINE_HEIGHT;
            ui.spacing_mut().item_spacing.y = 0.0;
            // Tab reaches only what is laid out, so the rows next to those in sight are too.
            let near = ui.clip_rect().y_range().expand(4.0 * LINE_HEIGHT);
            for (row, (changes, height)) in self.changes.iter().zip(&mut self.heights).enumerate() {
                let top = ui.cursor().top();
                if top > near.max || top + *height < near.min {
                    ui.allocate_space(vec2(0.0, *height));
                    continue;
                }
                let fill = if row % 2 == 0 { view.palette.stripe } else { view.palette.panel };
                let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(6, 4));
                let own_ids = UiBuilder::new().scope_id(ui.scope_id().with(row));
                let shown = ui.scope_builder(own_ids, |ui| {
                    frame.show(ui, |ui| {
                        ui.set_width(ui.available_width());
                        ui.horizontal_top(|ui| team_row(ui, view, changes, name_width));
                    })
                });
                *height = shown.response.rect.height();
            }
            reveal_focus(ui);
        });
    }
}

fn cell(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui)) {
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    ui.allocate_ui_with_layout(vec2(width, LINE_HEIGHT), layout, |ui| {
        ui.set_min_size(vec2(width, LINE_HEIGHT));
        content(ui);
    });
}

fn team_row(ui: &mut Ui, view: &View, changes: &TeamChanges, name_width: f32) {
    let (team, palette) = (view.document.find::<Team>(changes.team.as_str()), view.palette);
    cell(ui, name_width, |ui| {
        swatch(ui, team.map_or(palette.weak_text, |team| view.team_colour(team)));
        match team {
            Some(team) => view.point_at(&link(ui, team.label()), Item::Team(team.id.clone())),
            None => drop(ui.add(Label::new(changes.team.as_str()).truncate())),
        }
    });
    ui.vertical(|ui| {
        if team.is_none_or(|team| team.withdrawn) {
            ui.label(strong("Withdrawn", theme::BODY).color(palette.warning));
        }
        let plain = |spots: &[SpotId]| spots.iter().map(|spot| (spot.clone(), None)).collect();
        let slips = changes.slipped.iter().map(|(spot, by)| (spot.clone(), Some(*by)));
        let (later, sooner): (Vec<_>, _) = slips.partition(|(_, by)| *by > Some(0.0));
        for (kind, colour, spots) in [
            ("Gains", palette.restored, plain(&changes.gained)),
            ("Loses", palette.damaged, plain(&changes.lost)),
            ("New order", palette.text, plain(&changes.reordered)),
            ("Later", palette.warning, later),
            ("Sooner", palette.weak_text, sooner),
        ] {
            spot_line(ui, view, RichText::new(kind).color(colour), &spots);
        }
        if changes.has_other_depot {
            ui.label("Starts at another depot");
        }
    });
}

/// Each spot comes with the minutes by which it has moved, if that is what the line is about.
fn spot_line(ui: &mut Ui, view: &View, kind: RichText, spots: &[(SpotId, Option<f64>)]) {
    if spots.is_empty() {
        return;
    }
    ui.horizontal_top(|ui| {
        cell(ui, KIND_WIDTH, |ui| drop(ui.label(kind)));
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (place, (id, slip)) in spots.iter().enumerate().take(MOST_SPOTS_NAMED) {
                if place > 0 {
                    ui.label(weak("·"));
                }
                match view.document.find::<Spot>(id.as_str()) {
                    Some(spot) => view.point_at(&ui.link(spot.label()), Item::Spot(id.clone())),
                    None => drop(ui.label(format!("{id} (deleted)"))),
                }
                if let Some(slip) = slip {
                    ui.label(weak(format!("by {}", duration_text(slip.abs()))));
                }
            }
            if spots.len() > MOST_SPOTS_NAMED {
                ui.label(weak(format!(
                    "and {}",
                    count_text(spots.len() - MOST_SPOTS_NAMED, "other")
                )));
            }
        });
    });
}
