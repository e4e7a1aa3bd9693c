//! The controls and messages that float above the map.

use std::time::Duration;

use egui::{Align2, Area, Button, Id, Label, Rect, RichText, ScrollArea, Ui, Vec2, vec2};

use super::tool::Tool;
use crate::model::Diagnostic;
use crate::ui::commands::Command;
use crate::ui::import::ImportCommand;
use crate::ui::roads::{self, RoadCommand};
use crate::ui::timeline::TimelineCommand;
use crate::ui::view::View;
use crate::ui::widgets::form::drop_down;
use crate::ui::widgets::{
    command_button, command_icon, icon_button, primary_button, segments, strong, weak,
};
use crate::ui::{icons, theme};
use crate::workspace::supply::is_gis;
use crate::workspace::{Notice, TaskKind};

const MARGIN: f32 = 8.0;
/// What the next step and the online map's switch take, and then each further button.
const WIDTH_FOR_ONE_BUTTON: f32 = 470.0;
const BUTTON_WIDTH: f32 = 115.0;
/// Wide enough for any day, so that the button beside it stays under the pointer.
const DAY_WIDTH: f32 = 168.0;
const SUCCESS_SECONDS: f64 = 3.0;

/// The cards of one frame. The map keeps its labels out from under them.
pub struct Overlays<'a> {
    pub ctx: &'a egui::Context,
    pub view: &'a View<'a>,
    pub map: Rect,
    pub covered: Vec<Rect>,
}

impl Overlays<'_> {
    fn card<R>(
        &mut self,
        name: &str,
        (corner, offset): (Align2, Vec2),
        margin: i8,
        add: impl FnOnce(&mut Ui) -> R,
    ) -> R {
        let at = corner.pos_in_rect(&self.map.shrink(MARGIN)) + offset;
        let area =
            Area::new(Id::unique(("map card", name))).pivot(corner).fixed_pos(at).fade_in(false);
        let frame = self.view.palette.card_frame(margin);
        let shown = area.constrain_to(self.map).show(self.ctx, |ui| frame.show(ui, add).inner);
        self.covered.push(shown.response.rect);
        shown.inner
    }

    pub fn controls(&mut self) {
        let view = self.view;
        self.card("zoom", (Align2::RIGHT_BOTTOM, vec2(0.0, -super::legend::HEIGHT)), 2, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            command_icon(ui, view, icons::SEARCH, Command::GoTo);
            command_icon(ui, view, icons::FIT, Command::ShowAll);
            command_icon(ui, view, icons::PLUS, Command::ZoomIn);
            command_icon(ui, view, icons::MINUS, Command::ZoomOut);
        });
        let workspace = view.workspace;
        let offers_routes =
            view.plan().is_some() && (workspace.outage().is_some() || !workspace.shows_routes);
        let switches = [
            (
                offers_routes,
                Command::Routes,
                "Without the teams' routes, it is easier to see who is out.",
            ),
            (
                !view.document.is_planar(),
                Command::OnlineMap,
                "Loads map tiles from the internet. Their server sees which places you look at.",
            ),
        ];
        if switches.iter().all(|switch| !switch.0) {
            return;
        }
        self.card("online", (Align2::RIGHT_TOP, Vec2::ZERO), 2, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (_, command, help) in switches.into_iter().filter(|switch| switch.0).rev() {
                ui.horizontal(|ui| {
                    ui.add_space(5.0);
                    let mut is_on = command.is_on(workspace, view.tool);
                    if ui.checkbox(&mut is_on, command.name()).on_hover_text(help).changed() {
                        view.run(command);
                    }
                    ui.add_space(-2.0);
                });
            }
        });
    }

    /// At the top left, below any card that is there.
    pub fn day_chooser(&mut self) {
        let (view, corner) = (self.view, self.map.left_top() + Vec2::splat(2.0 * MARGIN));
        if view.workspace.day_count() == 0 {
            return;
        }
        let above = self.covered.iter().filter(|card| card.contains(corner));
        let taken = above.map(|card| card.height() + MARGIN / 2.0).fold(0.0, f32::max);
        let all = Command::Timeline(TimelineCommand::AllDays);
        let choices = || [all].into_iter().chain(TimelineCommand::days(view.workspace));
        let chosen = choices().find(|it| it.is_on(view.workspace, view.tool)).unwrap_or(all);
        self.card("day", (Align2::LEFT_TOP, vec2(0.0, taken)), 2, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                command_icon(
                    ui,
                    view,
                    icons::LEFT,
                    Command::Timeline(TimelineCommand::PreviousDay),
                );
                let list =
                    drop_down("Day").width(DAY_WIDTH).selected_text(chosen.label(view.workspace));
                let list = list.show_ui(ui, |ui| {
                    for choice in choices() {
                        if ui
                            .selectable_label(choice == chosen, choice.label(view.workspace))
                            .clicked()
                        {
                            view.run(choice);
                        }
                    }
                });
                list.response.accessible_name("Day on the map");
                command_icon(ui, view, icons::RIGHT, Command::Timeline(TimelineCommand::NextDay));
            });
        });
    }

    /// The choice between the arrow tool's two kinds.
    pub fn arrow_kinds(&mut self) {
        let (view, mut tool) = (self.view, self.view.tool);
        self.card("arrow kinds", (Align2::LEFT_TOP, Vec2::ZERO), 4, |ui| {
            ui.horizontal(|ui| {
                ui.add_space(6.0);
                ui.add(Label::new(weak("The first")).extend());
                if segments(
                    ui,
                    &mut tool,
                    &[(Tool::Arrow, "must finish before"), (Tool::Feed, "feeds")],
                ) {
                    view.run(Command::UseTool(tool));
                }
                ui.add(Label::new(weak("the second")).extend());
                ui.add_space(-2.0);
            });
        });
    }

    /// Returns whether to try again.
    pub fn tile_failure(&mut self) -> bool {
        let colour = self.view.palette.warning;
        self.card("tiles", (Align2::RIGHT_TOP, vec2(0.0, 60.0)), 8, |ui| {
            ui.set_width(200.0);
            let text = "The online map is not loading. Check the network and its address. Everything else works.";
            ui.add(Label::new(RichText::new(text).color(colour)).wrap());
            ui.button("Try again").clicked()
        })
    }

    /// Returns whether it was closed.
    pub fn road_map_offer(&mut self) -> bool {
        let (view, width) = (self.view, (self.map.width() - 60.0).min(380.0));
        self.card("road map", (Align2::CENTER_CENTER, Vec2::ZERO), 14, |ui| {
            ui.set_width(width);
            roads::offer(ui, view)
        })
    }

    /// Asks about a road map, a supply network or a basemap that cannot be read. Returns whether there is one.
    pub fn file_failure(&mut self, damage: Option<&Diagnostic>) -> bool {
        let (view, workspace) = (self.view, self.view.workspace);
        let roads = workspace
            .road_file_diagnostic()
            .filter(|_| !workspace.tasks.is_running(TaskKind::Roads));
        let file = roads.or(workspace.network_file_diagnostic());
        let basemap = workspace.basemap().and_then(|tiles| tiles.as_ref().err()).or(damage);
        let Some(diagnostic) = file.or(basemap) else { return false };
        let width = (self.map.width() - 160.0).clamp(160.0, 380.0);
        self.card("file", (Align2::LEFT_TOP, Vec2::ZERO), 10, |ui| {
            ui.set_width(width);
            ui.add(Label::new(strong(&diagnostic.problem, theme::BODY)).wrap());
            let is_straight = roads.is_some() && view.plan().is_some_and(|plan| plan.is_as_saved());
            let note = if is_straight {
                " Until then the plan shows as saved, in straight lines."
            } else {
                ""
            };
            ui.add(Label::new(weak(format!("{}{note}", diagnostic.remedy))).wrap());
            if file.is_some() {
                return roads::remedies(ui, view, diagnostic);
            }
            ui.horizontal_wrapped(|ui| {
                for command in [RoadCommand::LoadBasemap, RoadCommand::RemoveBasemap] {
                    command_button(ui, view, Button::new(command.name()), Command::Roads(command));
                }
            });
        });
        true
    }

    /// What a scenario still lacks before it has a plan, or that its plan is out of date.
    pub fn next_step(&mut self, is_far_out: bool) {
        let (view, scenario) = (self.view, self.view.scenario);
        let tasks = &view.workspace.tasks;
        let awaits_roads = tasks.is_running(TaskKind::Roads) && view.workspace.network().is_none();
        if tasks.is_running(TaskKind::Open) || view.workspace.is_solving() || awaits_roads {
            return;
        }
        let is_bare = scenario.depots.is_empty() && scenario.spots.is_empty();
        let lacks_a_source = scenario.network.as_ref().is_some_and(is_gis)
            && view.workspace.supply_map().is_some_and(|map| map.sources.is_empty());
        let spare_buttons = ((self.map.width() - WIDTH_FOR_ONE_BUTTON) / BUTTON_WIDTH) as usize;
        let (text, label, command) = if view.tool.needs_roads() && scenario.travel.roads().is_none()
        {
            ("Closing roads takes a road map.", "Load one…", Command::Roads(RoadCommand::Load))
        } else if view.tool == Tool::Move {
            ("Click the map where it belongs.", "Move", Command::UseTool(Tool::Move))
        } else if lacks_a_source {
            (
                "Click where supply enters the network.",
                "Place a source",
                Command::UseTool(Tool::Source),
            )
        } else if is_bare && is_far_out {
            ("First find your region.", "Go to a city", Command::GoTo)
        } else if scenario.depots.is_empty() {
            ("Click the map where teams start.", "Place a depot", Command::UseTool(Tool::Depot))
        } else if scenario.spots.is_empty() {
            ("Click the map at each damaged place.", "Place spots", Command::UseTool(Tool::Spot))
        } else if scenario.teams.is_empty() {
            ("Someone has to do the repairs.", "Add the first team", Command::AddTeam)
        } else if view.plan().is_some() && view.fresh_plan().is_none() {
            let verb = if scenario.operation.is_some() { "Re-plan now" } else { "Solve again" };
            ("The plan is out of date.", verb, Command::Solve)
        } else if view.plan().is_none()
            && view.workspace.diagnostics().is_empty()
            && view.workspace.left_over().is_none()
        {
            ("Ready when you are.", "Make a plan", Command::Solve)
        } else {
            return;
        };
        self.card(label, (Align2::LEFT_TOP, Vec2::ZERO), 4, |ui| {
            ui.horizontal(|ui| {
                ui.add_space(6.0);
                if view.document.plan_is_out_of_date() {
                    ui.label(RichText::new(icons::WARNING).color(view.palette.warning));
                }
                ui.add(Label::new(text).extend());
                if command.is_on(view.workspace, view.tool) {
                    ui.add_space(-2.0);
                } else {
                    let button: Button = primary_button(view.palette, label);
                    command_button(ui, view, button, command);
                }
                let is_elsewhere = command != Command::GoTo && !view.document.is_planar();
                let others = is_elsewhere.then_some(("Go to a city", Command::GoTo)).into_iter();
                let others =
                    others.chain([("Import a list…", Command::Import(ImportCommand::File))]);
                for (label, other) in
                    others.take(if is_bare && !lacks_a_source { spare_buttons } else { 0 })
                {
                    command_button(ui, view, Button::new(label), other);
                }
            });
        });
    }

    /// `shown_since` is kept from frame to frame.
    pub fn notice(&mut self, shown_since: &mut Option<(Notice, f64)>) {
        let (view, now) = (self.view, self.ctx.input(|input| input.time));
        let Some(notice) = &view.workspace.notice else { return *shown_since = None };
        let known = shown_since.take().filter(|(known, _)| known == notice);
        let since = shown_since.insert(known.unwrap_or_else(|| (notice.clone(), now))).1;
        let place = (Align2::CENTER_BOTTOM, vec2(0.0, -super::legend::HEIGHT));
        let width = (self.map.width() - 150.0).clamp(160.0, 440.0);
        let is_over = match notice {
            Notice::Done(text) => {
                // Long enough to read it.
                let seconds = SUCCESS_SECONDS.max(text.len() as f64 / 14.0);
                let text = format!("{}  {text}", icons::DONE);
                self.card("done", place, 8, |ui| {
                    ui.set_max_width(width);
                    ui.add(Label::new(text).wrap())
                });
                self.ctx.request_repaint_after(Duration::from_secs_f64(SUCCESS_SECONDS / 3.0));
                now - since > seconds
            }
            Notice::Failed(diagnostic) => self.card("failed", place, 10, |ui| {
                let row = ui.horizontal_top(|ui| {
                    ui.label(
                        RichText::new(icons::WARNING)
                            .size(theme::TITLE)
                            .color(view.palette.damaged),
                    );
                    ui.vertical(|ui| {
                        ui.set_width(width - 40.0);
                        ui.add(Label::new(strong(&diagnostic.problem, theme::BODY)).wrap());
                        let remedy = Label::new(weak(&diagnostic.remedy)).wrap();
                        if !roads::has_remedies(diagnostic) {
                            ScrollArea::vertical().max_height(140.0).show(ui, |ui| ui.add(remedy));
                        }
                        roads::remedies(ui, view, diagnostic);
                    });
                    icon_button(ui, icons::CLOSE, "Dismiss").clicked()
                });
                row.inner
            }),
        };
        if is_over {
            let over = notice.clone();
            view.change(move |workspace| drop(workspace.notice.take_if(|notice| *notice == over)));
        }
    }
}
