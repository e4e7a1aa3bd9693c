//! What a view may read, and the actions that it emits.

use std::cell::RefCell;

use egui::{Color32, Response};

use super::commands::Command;
use super::map::Tool;
use super::theme::Palette;
use crate::model::{Diagnostic, Item, Minutes, Scenario, Team};
use crate::workspace::{Document, Edit, ShownPlan, Source, Workspace};

pub enum Action {
    Command(Command),
    Edit(Edit),
    /// An edit of the what-if questions, which is allowed while a what-if is on screen.
    Ask(Edit),
    Select(Vec<Item>),
    Hover(Item),
    /// Asks about unsaved work first.
    Open(Source),
    /// A file of any kind, dropped on the window.
    Drop(std::path::PathBuf),
    /// For what reaches past the workspace, such as asking for a file.
    Steer(Steering),
    /// Anything else that the workspace can do.
    Change(Box<dyn FnOnce(&mut Workspace)>),
}

pub struct View<'a> {
    pub workspace: &'a Workspace,
    /// The what-if that is being looked at, or else the planner's own.
    pub document: &'a Document,
    pub scenario: &'a Scenario,
    pub palette: &'static Palette,
    pub tool: Tool,
    actions: RefCell<Vec<Action>>,
}

impl<'a> View<'a> {
    pub fn new(workspace: &'a Workspace, palette: &'static Palette, tool: Tool) -> Self {
        let document = workspace.shown();
        let actions = RefCell::default();
        Self { workspace, document, scenario: document.scenario(), palette, tool, actions }
    }

    /// Edits come first, so that a command sees what was typed just before it.
    pub fn into_actions(self) -> Vec<Action> {
        let mut actions = self.actions.into_inner();
        actions.sort_by_key(|action| !matches!(action, Action::Edit(_) | Action::Ask(_)));
        actions
    }

    pub fn emit(&self, action: Action) {
        self.actions.borrow_mut().push(action);
    }

    pub fn run(&self, command: Command) {
        self.emit(Action::Command(command));
    }

    pub fn edit(&self, edit: Edit) {
        self.emit(Action::Edit(edit));
    }

    pub fn ask(&self, edit: Edit) {
        self.emit(Action::Ask(edit));
    }

    pub fn steer(&self, steer: impl FnOnce(&mut super::app::App) + 'static) {
        self.emit(Action::Steer(Box::new(|app, _| steer(app))));
    }

    pub fn change(&self, change: impl FnOnce(&mut Workspace) + 'static) {
        self.emit(Action::Change(Box::new(change)));
    }

    pub fn fail(&self, diagnostic: Diagnostic) {
        self.change(|workspace| workspace.fail(diagnostic));
    }

    /// Shares the hover on a widget that stands for an item, and selects the item on a click.
    pub fn point_at(&self, response: &Response, item: Item) {
        if response.clicked() {
            let modifiers = response.ctx.input(|input| input.modifiers);
            let clicked = item.clone();
            if modifiers.command || modifiers.shift {
                self.change(|workspace| workspace.selection.toggle(clicked));
            } else {
                self.emit(Action::Select(vec![clicked]));
            }
        }
        if response.hovered() {
            self.emit(Action::Hover(item));
        }
    }

    pub fn plan(&self) -> Option<&'a ShownPlan> {
        self.document.plan().map(|plan| &**plan)
    }

    /// Unless it is out of date for longer than it takes to time the latest news.
    pub fn fresh_plan(&self) -> Option<&'a ShownPlan> {
        let awaits = self.workspace.preview.is_none() && self.workspace.awaits_forecast();
        self.plan().filter(|_| awaits || !self.document.plan_is_out_of_date())
    }

    /// The moment for which the map shows who is out: the time cursor, or else an operation's now.
    pub fn moment(&self) -> Option<Minutes> {
        let plan = self.plan()?;
        self.workspace.cursor.or(plan.problem.now())
    }

    /// A team keeps its colour between the document, a what-if and an out-of-date plan.
    pub fn team_colour(&self, team: &Team) -> Color32 {
        let number_in = |document: &Document| document.index().number::<Team>(team.id.as_str());
        let number = number_in(&self.workspace.document).or_else(|| number_in(self.document));
        number.map_or(self.palette.weak_text, |number| self.palette.team(number))
    }

    /// For each of the plan's teams, whether it is dimmed because others are selected.
    pub fn dimmed_teams(&self, plan: &ShownPlan) -> Vec<bool> {
        let picked: Vec<_> = plan.index.among::<Team>(self.workspace.selection.items()).collect();
        let mut dimmed = vec![!picked.is_empty(); plan.schedule.routes.len()];
        picked.into_iter().for_each(|team| dimmed[team] = false);
        dimmed
    }
}

type Steering = Box<dyn FnOnce(&mut super::app::App, &egui::Context)>;
