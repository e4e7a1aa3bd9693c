//! The panel below the map: its tabs, and the time cursor that they share with the map.

mod as_planned;
mod axis;
mod bars;
mod changes;
mod chart;
mod commands;
mod day_strip;
mod dragging;
mod effect;
mod gantt;
mod legend;
mod links;
mod off_duty;
mod pointing;
mod race;
mod restoration;
mod risk;
mod ruler;
mod search_progress;
mod table;
mod what_if;
mod words;

use egui::{Label, Panel, Slider, Ui};

pub use commands::TimelineCommand;
pub use effect::show as show_effect;
pub use what_if::{change_menu, mark_staging_bases};
pub use words::{
    section_summary, spell_beginning, spell_ending, spell_list, spot_summary, wait_text,
};

use super::commands::Command;
use super::view::View;
use super::widgets::{command_icon, icon_button, placeholder, row_with_end, strong, tab};
use super::{icons, theme};
use crate::model::what_if::Question;
use crate::model::{Minutes, TeamId};
use crate::workspace::{Document, Revision, ShownPlan, Workspace};
use changes::ChangesTab;
use gantt::Gantt;
use restoration::Restoration;
use search_progress::Measures;
use what_if::WhatIfTab;

/// How long it takes to play a day or a short plan, and each day of a long one.
const PLAYING_SECONDS: f64 = 24.0;
const SECONDS_PER_DAY: f64 = 8.0;
/// In less room, the long titles are shortened.
const WIDTH_FOR_FIVE_TABS: f32 = 800.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Gantt,
    Changes,
    Restoration,
    SearchProgress,
    WhatIf,
}

impl Tab {
    /// Whether it has controls for the time cursor.
    fn has_cursor(self) -> bool {
        !matches!(self, Self::WhatIf | Self::Changes)
    }
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Gantt, "Timeline"),
    (Tab::Changes, "Changes"),
    (Tab::Restoration, "Restoration curve"),
    (Tab::SearchProgress, "Search progress"),
    (Tab::WhatIf, "What-if"),
];

#[derive(Default)]
pub struct Timeline {
    tab: Tab,
    gantt: Gantt,
    changes: ChangesTab,
    restoration: Restoration,
    what_if: WhatIfTab,
    measures: Measures,
    is_playing: bool,
    seen_document: Option<Revision>,
    seen_now: Option<Minutes>,
}

impl Timeline {
    pub fn toggle_playing(&mut self, workspace: &mut Workspace) {
        if !self.tab.has_cursor() {
            self.show_gantt();
        }
        self.is_playing ^= true;
        let plan = workspace.shown().plan();
        let (start, end) = plan.map_or((0.0, 0.0), |plan| plan.period(workspace.day()));
        if self.is_playing && workspace.cursor.is_none_or(|now| now >= end) {
            workspace.cursor = Some(start);
        }
    }

    pub fn shows_what_if(&self) -> bool {
        self.tab == Tab::WhatIf
    }

    pub fn show_what_if(&mut self, question: Question) {
        (self.tab, self.what_if.question, self.what_if.wants_focus) = (Tab::WhatIf, question, true);
    }

    pub fn show_gantt(&mut self) {
        self.tab = Tab::Gantt;
    }

    /// For when the planner turns back to their own plan.
    pub fn leave_what_if(&mut self) {
        if self.shows_what_if() {
            self.show_gantt();
        }
    }

    /// Returns the teams whose sheets have changed.
    pub fn show_changes(&mut self, document: &Document) -> &[TeamId] {
        self.tab = Tab::Changes;
        self.changes.teams(document)
    }

    /// The comparisons need more height, and an empty tab leaves its room to the map.
    pub fn panel(&self, view: &View, window_height: f32) -> Panel {
        let (id, usual, least) = match self.tab {
            Tab::WhatIf => ("what-if", (window_height * 0.38).max(330.0), 240.0),
            Tab::SearchProgress if !view.workspace.race.lanes.is_empty() => ("race", 224.0, 160.0),
            _ if view.plan().is_none() => return Panel::bottom("empty timeline").exact_size(76.0),
            _ => {
                let days = if view.workspace.day_count() > 0 { day_strip::HEIGHT } else { 0.0 };
                ("timeline", (window_height * 0.3).max(216.0) + 2.0 * days, 130.0 + days)
            }
        };
        let most = (window_height * 0.6).max(usual);
        Panel::bottom(id).resizable(true).default_size(usual).size_range(least..=most)
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let identity = Some(view.document.identity());
        if self.seen_document != identity {
            let (tab, measures) = (self.tab, self.measures);
            *self = Self { tab, measures, seen_document: identity, ..Self::default() };
        }
        self.measures.refresh(view.workspace);
        self.follow_now(view);
        self.play(ui, view);
        view.plan().into_iter().for_each(|plan| self.gantt.follow_day(view, plan));
        let is_offered = |tab: Tab| tab != Tab::Changes || view.document.operation().is_some();
        if !is_offered(self.tab) {
            self.show_gantt();
        }
        if !self.tab.has_cursor() && view.workspace.cursor.is_some() {
            set_cursor(view, None);
        }
        let is_crowded = is_offered(Tab::Changes) && ui.available_width() < WIDTH_FOR_FIVE_TABS;
        let mut chosen = self.tab;
        row_with_end(
            ui,
            |ui| {
                for (own, title) in TABS.into_iter().filter(|(tab, _)| is_offered(*tab)) {
                    let title = match own {
                        Tab::Restoration if is_crowded => "Curve",
                        Tab::SearchProgress if is_crowded => "Search",
                        _ => title,
                    };
                    if tab(ui, title, own == chosen).clicked() {
                        chosen = own;
                    }
                }
            },
            |ui| match (self.tab, view.plan()) {
                (Tab::WhatIf, _) => self.what_if.choose_question(ui),
                (Tab::SearchProgress, _) if !view.workspace.race.lanes.is_empty() => {
                    race::close_button(ui, view)
                }
                (Tab::Changes, Some(plan)) => self.changes.controls(ui, view, plan),
                (_, Some(plan)) => self.controls(ui, view, plan),
                (_, None) => {}
            },
        );
        match (self.tab, view.plan()) {
            (Tab::Gantt, Some(plan)) => self.gantt.show(ui, view, plan),
            (Tab::Gantt, None) => {
                placeholder(ui, "Each team's day shows here once there is a plan.")
            }
            (Tab::Restoration, Some(plan)) => self.restoration.show(ui, view, plan),
            (Tab::Restoration, None) => {
                placeholder(ui, "Customers out over time show here once there is a plan.")
            }
            (Tab::Changes, _) => self.changes.show(ui, view),
            (Tab::WhatIf, _) => self.what_if.show(ui, view),
            (Tab::SearchProgress, _) if !view.workspace.race.lanes.is_empty() => {
                race::show(ui, view, self.measures.race)
            }
            (Tab::SearchProgress, _) => search_progress::show(ui, view, self.measures.search),
        }
        // From the next frame on, because this one's panel was sized for the old tab.
        if std::mem::replace(&mut self.tab, chosen) != chosen {
            ui.ctx().request_repaint();
        }
    }

    /// The day that is shown moves on with an operation's now.
    fn follow_now(&mut self, view: &View) {
        let now = view.plan().and_then(|plan| plan.problem.now());
        if std::mem::replace(&mut self.seen_now, now) != now
            && let Some(now) = now
        {
            view.change(move |workspace| workspace.turn_to(now));
        }
    }

    fn play(&mut self, ui: &Ui, view: &View) {
        let day = view.workspace.day();
        let period = view.plan().map(|plan| plan.period(day));
        let running = period.zip(view.workspace.cursor).filter(|((_, end), now)| now < end);
        match running.filter(|_| self.is_playing) {
            Some(((start, end), now)) => {
                let days = day.map_or(view.workspace.day_count(), |_| 1);
                let all_seconds = PLAYING_SECONDS.max(SECONDS_PER_DAY * days as f64);
                let seconds = f64::from(ui.input(|input| input.stable_dt).min(0.25));
                set_cursor(view, Some((now + (end - start) * seconds / all_seconds).min(end)));
            }
            None => self.is_playing = false,
        }
    }

    /// Laid out from right to left.
    fn controls(&mut self, ui: &mut Ui, view: &View, plan: &ShownPlan) {
        ui.spacing_mut().item_spacing.x = 2.0;
        if self.tab == Tab::Gantt {
            self.gantt.zoom_buttons(ui, view);
            ui.add_space(12.0);
        }
        let (cursor, day) = (view.workspace.cursor, view.workspace.day());
        let (start, end) = plan.period(day);
        let whole = if day.is_some() { "Whole day" } else { "Whole plan" };
        ui.add_enabled_ui(cursor.is_some(), |ui| {
            if icon_button(ui, icons::CLOSE, &format!("Show the {}", whole.to_lowercase()))
                .clicked()
            {
                set_cursor(view, None);
            }
        });
        let mut now = cursor.unwrap_or(start).min(end);
        let for_the_rest = if view.document.operation().is_some() { 660.0 } else { 590.0 };
        ui.spacing_mut().slider_width = (ui.available_width() - for_the_rest).clamp(40.0, 200.0);
        let slider =
            Slider::new(&mut now, start..=end.max(start + 1.0)).show_value(false).smart_aim(false);
        if ui.add(slider).accessible_name("Time").changed() {
            set_cursor(view, Some(now));
        }
        let text = cursor.map_or(whole.into(), |now| plan.clock.text(now));
        ui.add_sized([96.0, theme::CONTROL_HEIGHT], Label::new(strong(text, theme::BODY)));
        let finishes = || plan.schedule.repairs.iter().flatten().map(|repair| repair.finish);
        if icon_button(ui, icons::NEXT, "Next finished repair").clicked() {
            set_cursor(view, Some(finishes().filter(|&at| at > now).fold(end, f64::min)));
        }
        command_icon(
            ui,
            view,
            if self.is_playing { icons::PAUSE } else { icons::PLAY },
            Command::Play,
        );
        if icon_button(ui, icons::PREVIOUS, "Previous finished repair").clicked() {
            set_cursor(view, Some(finishes().filter(|&at| at < now).fold(start, f64::max)));
        }
        ui.spacing_mut().item_spacing.x = theme::GAP;
    }
}

fn set_cursor(view: &View, cursor: Option<Minutes>) {
    view.change(move |workspace| workspace.move_cursor(cursor));
}
