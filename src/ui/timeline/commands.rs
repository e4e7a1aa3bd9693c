//! The commands that change the plan by hand or look into it.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::Tab;
use crate::model::Spot;
use crate::ui::app::App;
use crate::ui::commands::Command;
use crate::workspace::overruling::Move;
use crate::workspace::{TaskKind, Workspace};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimelineCommand {
    VisitEarlier,
    VisitLater,
    Chain,
    HowSure,
    Race,
    Show(Tab),
    AllDays,
    PreviousDay,
    NextDay,
    Day(usize),
}

impl TimelineCommand {
    /// One for each day of the plan on screen.
    pub fn days(workspace: &Workspace) -> impl Iterator<Item = Command> + use<> {
        (0..workspace.day_count()).map(|day| Command::Timeline(Self::Day(day)))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::VisitEarlier => "Visit the spot earlier",
            Self::VisitLater => "Visit the spot later",
            Self::Chain => "What sets the finish?",
            Self::HowSure => "How sure is this?",
            Self::Race => "Race all methods",
            Self::Show(Tab::Gantt) => "Show the timeline",
            Self::Show(Tab::Changes) => "Show the changes",
            Self::Show(Tab::Restoration) => "Show the restoration curve",
            Self::Show(Tab::SearchProgress) => "Show the search progress",
            Self::Show(Tab::WhatIf) => "Show the what-if comparisons",
            Self::AllDays => "All days",
            Self::PreviousDay => "Previous day",
            Self::NextDay => "Next day",
            Self::Day(_) => "One day",
        }
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        match self {
            Self::VisitEarlier => Some(KeyboardShortcut::new(Modifiers::ALT, Key::ArrowLeft)),
            Self::VisitLater => Some(KeyboardShortcut::new(Modifiers::ALT, Key::ArrowRight)),
            Self::Chain => Some(KeyboardShortcut::new(Modifiers::NONE, Key::W)),
            Self::PreviousDay => Some(KeyboardShortcut::new(Modifiers::NONE, Key::Comma)),
            Self::NextDay => Some(KeyboardShortcut::new(Modifiers::NONE, Key::Period)),
            Self::HowSure | Self::Race | Self::Show(_) | Self::AllDays | Self::Day(_) => None,
        }
    }

    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        match self {
            Self::VisitEarlier | Self::VisitLater => self.shift(workspace).is_some(),
            Self::Chain | Self::HowSure => workspace.shown().plan().is_some(),
            Self::Show(tab) => tab != Tab::Changes || workspace.shown().operation().is_some(),
            Self::AllDays | Self::PreviousDay | Self::NextDay => workspace.day_count() > 0,
            Self::Day(day) => day < workspace.day_count(),
            Self::Race => {
                workspace.preview.is_none()
                    && !workspace.document.scenario().spots.is_empty()
                    && !workspace.tasks.is_running(TaskKind::Race)
            }
        }
    }

    pub fn is_on(self, workspace: &Workspace) -> bool {
        match self {
            Self::Chain => workspace.shows_chain,
            Self::HowSure => workspace.risk.is_wanted,
            Self::AllDays => workspace.day().is_none(),
            Self::Day(day) => workspace.day() == Some(day),
            _ => false,
        }
    }

    pub fn run(self, app: &mut App) {
        let workspace = &mut app.workspace;
        match self {
            Self::VisitEarlier | Self::VisitLater => {
                if let Some((plan, shift)) =
                    workspace.document.plan().cloned().zip(self.shift(workspace))
                {
                    workspace.overrule(plan, shift);
                }
            }
            Self::Chain => {
                (workspace.shows_chain, app.timeline.tab) = (!workspace.shows_chain, Tab::Gantt)
            }
            Self::HowSure => {
                let is_in_sight = workspace.risk.is_wanted && app.timeline.tab == Tab::Restoration;
                (workspace.risk.is_wanted, app.timeline.tab) = (!is_in_sight, Tab::Restoration);
            }
            Self::Show(tab) => app.timeline.tab = tab,
            Self::AllDays => workspace.show_day(None),
            Self::Day(day) => workspace.show_day(Some(day)),
            // All days come before the first and after the last.
            Self::PreviousDay => {
                workspace.show_day(workspace.day().unwrap_or(workspace.day_count()).checked_sub(1))
            }
            Self::NextDay => {
                let next = workspace.day().map_or(0, |day| day + 1);
                workspace.show_day((next < workspace.day_count()).then_some(next));
            }
            Self::Race => {
                workspace.start_race();
                (app.timeline.tab, app.dialog) = (Tab::SearchProgress, None);
            }
        }
    }

    fn shift(self, workspace: &Workspace) -> Option<Move> {
        let plan = workspace.document.current_plan().filter(|_| workspace.may_overrule())?;
        let spot = plan.index.among::<Spot>(workspace.selection.only()).next()?;
        plan.shift(spot, if self == Self::VisitEarlier { -1 } else { 1 })
    }
}
