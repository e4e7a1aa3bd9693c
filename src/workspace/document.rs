//! The scenario being edited, with its plan, its file and its history.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::narrowing::only_narrows;
use super::operation::check_start_unchanged;
use super::roads::Router;
use super::{Answers, Edit, Goal, Index, Listed, Revision, ShownPlan};
use crate::model::what_if::{Question, Row};
use crate::model::{Clock, Diagnostic, Item, Network, Plan, Scenario};
use crate::travel::roads::Watch;

/// Each undo step is a whole scenario, so their number is bounded by the spots and teams in them.
const MOST_ITEMS_IN_HISTORY: usize = 1_000_000;
const MOST_STEPS: usize = 1000;
/// A plan holds all its driving times, so only the latest steps keep theirs.
const STEPS_WITH_PLANS: usize = 8;

#[derive(Clone)]
struct State {
    scenario: Arc<Scenario>,
    revision: Revision,
    substance: Revision,
    plan: Option<Arc<ShownPlan>>,
    /// A lower bound that was proven before the latest edit and still holds.
    bound: f64,
}

struct Step {
    label: String,
    state: State,
    scope: Scope,
}

/// What a step has changed.
enum Scope {
    Scenario,
    Plan,
    /// The plan is too old to keep all its driving times, or is an out-of-date one from the file.
    PlanByIds(Arc<Plan>),
}

/// What a file holds of a document: the revisions of its scenario, its plan and its answers.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp(Revision, Option<Revision>, Revision);

pub struct Document {
    state: State,
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
    identity: Revision,
    path: Option<PathBuf>,
    saved: Stamp,
    /// The file's plan or an old step's, until there is a newer. It is kept even while errors
    /// prevent it from being shown.
    plan_in_file: Option<Arc<Plan>>,
    answers: Answers,
    index: Index,
    clock: Clock,
    planar: bool,
}

impl Document {
    /// An empty scenario that starts at the present hour.
    pub fn blank(planar: bool) -> Self {
        let scenario = Scenario {
            start: Some(Scenario::default().present_hour()),
            time_zone: jiff::tz::TimeZone::system().iana_name().map(str::to_owned),
            objective: Goal::FinishSoonest.weights(),
            ..Scenario::default()
        };
        Self { planar, ..Self::new(scenario, None) }
    }

    /// An empty scenario on a network that has been read.
    pub fn on_network(network: Network) -> Self {
        let blank = Scenario::clone(Self::blank(true).scenario());
        let objective = Goal::FewestCustomerHours.weights();
        Self::new(Scenario { network: Some(network), objective, ..blank }, None)
    }

    /// Times the scenario's saved plan, if it has one, which can take long.
    pub fn new(scenario: Scenario, path: Option<PathBuf>) -> Self {
        Self { path, ..Self::timed_by(scenario, ShownPlan::restore) }
    }

    /// A what-if as a document. It shares the open one's identity, so the views keep their scroll
    /// position and zoom.
    pub(super) fn for_preview(
        identity: Revision,
        scenario: Scenario,
        router: &Router,
        watch: Watch,
    ) -> Self {
        let on_its_roads = |scenario: Arc<Scenario>, plan: &Plan, substance| match router
            .problem(scenario.clone(), watch)
        {
            Ok(problem) => ShownPlan::timed_on(problem, plan, substance),
            Err(_) => ShownPlan::restore(scenario, plan, substance),
        };
        Self { identity, ..Self::timed_by(scenario, on_its_roads) }
    }

    fn timed_by(
        mut scenario: Scenario,
        time: impl FnOnce(Arc<Scenario>, &Plan, Option<Revision>) -> Option<ShownPlan>,
    ) -> Self {
        let plan_in_file = scenario.plan.take().map(Arc::new);
        let was_current = !std::mem::take(&mut scenario.plan_out_of_date);
        let answers = Answers::take_from(&mut scenario.what_if);
        let (scenario, revision) = (Arc::new(scenario), Revision::fresh());
        let plan = plan_in_file
            .as_ref()
            .and_then(|plan| time(scenario.clone(), plan, was_current.then_some(revision)));
        let saved = Stamp(revision, plan.as_ref().map(|plan| plan.revision), answers.revision());
        let mut document = Self {
            state: State {
                scenario,
                revision,
                substance: revision,
                plan: plan.map(Arc::new),
                bound: 0.0,
            },
            undo: VecDeque::new(),
            redo: VecDeque::new(),
            identity: revision,
            path: None,
            saved,
            plan_in_file,
            answers,
            index: Index::default(),
            clock: Clock::default(),
            planar: false,
        };
        document.derive();
        document
    }

    pub fn scenario(&self) -> &Arc<Scenario> {
        &self.state.scenario
    }

    /// Changes with every edit, and changes back with undo.
    pub fn revision(&self) -> Revision {
        self.state.revision
    }

    /// Like [`Self::revision`], but unchanged by edits that cannot change a plan.
    pub fn substance(&self) -> Revision {
        self.state.substance
    }

    /// The same for as long as this document is open.
    pub fn identity(&self) -> Revision {
        self.identity
    }

    pub fn index(&self) -> &Index {
        &self.index
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn is_planar(&self) -> bool {
        self.planar
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn find<T: Listed>(&self, id: &str) -> Option<&T> {
        T::all(self.scenario()).get(self.index.number::<T>(id)?)
    }

    /// What the planner now calls an item that may come from an older scenario, such as a plan's.
    pub fn title_of<'a, T: Listed>(&'a self, entry: &'a T) -> &'a str {
        self.find::<T>(entry.id()).unwrap_or(entry).title()
    }

    pub fn title(&self) -> String {
        let file = self.path().and_then(Path::file_stem).map(|stem| stem.to_string_lossy());
        match self.scenario().name.trim() {
            "" => file.map_or("Untitled".into(), String::from),
            name => name.to_owned(),
        }
    }

    pub fn plan(&self) -> Option<&Arc<ShownPlan>> {
        self.state.plan.as_ref()
    }

    /// The plan, unless it is out of date.
    pub fn current_plan(&self) -> Option<&Arc<ShownPlan>> {
        self.plan().filter(|plan| plan.substance == Some(self.substance()))
    }

    /// The best proven lower bound. A bound from the file holds only if its roads are the same.
    pub(super) fn lower_bound(&self) -> f64 {
        let trusted = self.current_plan().filter(|plan| !plan.is_as_saved());
        trusted.map_or(self.state.bound, |plan| plan.lower_bound)
    }

    pub fn plan_is_out_of_date(&self) -> bool {
        self.plan().is_some() && self.current_plan().is_none()
    }

    /// Also true for a plan from the file that cannot be shown.
    pub(super) fn holds_a_plan(&self) -> bool {
        self.state.plan.is_some() || self.plan_in_file.is_some()
    }

    /// Whether the plan is out of date, and a recent undo step still has it up to date.
    pub(super) fn undoing_edits_restores_plan(&self) -> bool {
        let made_for =
            self.plan().filter(|_| self.plan_is_out_of_date()).and_then(|it| it.substance);
        let mut states = self.undo.iter().rev().take(STEPS_WITH_PLANS).map(|step| &step.state);
        states.any(|state| state.plan.is_some() && Some(state.substance) == made_for)
    }

    /// The scope of a step that brings the present plan back.
    fn plan_scope(&self) -> Scope {
        let by_ids = self.plan_in_file.clone().filter(|_| self.current_plan().is_none());
        by_ids.map_or(Scope::Plan, Scope::PlanByIds)
    }

    pub fn set_plan(&mut self, plan: Arc<ShownPlan>) {
        (self.state.plan, self.plan_in_file) = (Some(plan), None);
    }

    /// Like [`Self::set_plan`], as one undo step.
    pub(super) fn change_plan(&mut self, label: impl Into<String>, plan: Arc<ShownPlan>) {
        self.begin_step(label.into(), self.plan_scope());
        self.set_plan(plan);
    }

    /// Gives the plan by ids. That is slow for a large one, so it is left for a task to call.
    pub fn plan_by_ids(&self) -> impl FnOnce() -> Option<Plan> + Send + use<> {
        let (shown, in_file) = (self.state.plan.clone(), self.plan_in_file.clone());
        let is_current = self.current_plan().is_some();
        move || match in_file.filter(|_| !is_current) {
            Some(plan) => Some(Plan::clone(&plan)),
            None => shown.map(|plan| plan.to_plan()),
        }
    }

    /// Gives all that a file holds of it, for Save and for autosave. It too is left for a task.
    pub(super) fn as_saved(&self) -> impl FnOnce() -> Scenario + Send + use<> {
        let (scenario, plan) = (self.scenario().clone(), self.plan_by_ids());
        // A forecast may lack spots.
        let is_current = self.current_plan().is_some_and(|plan| plan.schedule.is_valid());
        let answers = self.answers.clone();
        move || {
            let plan = plan();
            let plan_out_of_date = plan.is_some() && !is_current;
            Scenario { plan, plan_out_of_date, ..answers.put_into(&scenario) }
        }
    }

    /// The rows of the comparisons. The scenario holds only their questions.
    pub fn answers(&self) -> &Answers {
        &self.answers
    }

    pub(super) fn set_rows(&mut self, question: Question, rows: Vec<Row>, substance: Revision) {
        self.answers.set(question, rows, substance);
    }

    /// Takes over the other's scenario and plan as one undo step. The questions stay.
    pub(super) fn adopt(&mut self, label: String, other: Self) {
        let what_if = self.scenario().what_if.clone();
        let scenario = Arc::new(Scenario { what_if, ..Scenario::clone(other.scenario()) });
        self.begin_step(label, Scope::Scenario);
        self.state = State { scenario, revision: Revision::fresh(), ..other.state };
        self.plan_in_file = None;
        self.derive();
    }

    /// Like [`Self::change_plan`], but counted as an edit: no search from before it can land.
    pub(super) fn replace_plan(&mut self, label: String, mut plan: ShownPlan) {
        self.begin_step(label, Scope::Plan);
        self.state.revision = Revision::fresh();
        (self.state.substance, plan.substance) = (self.state.revision, Some(self.state.revision));
        self.set_plan(Arc::new(plan));
    }

    pub fn stamp(&self) -> Stamp {
        Stamp(self.revision(), self.plan().map(|plan| plan.revision), self.answers.revision())
    }

    /// A plan for an unedited sample does not count as unsaved work.
    pub fn has_unsaved_work(&self) -> bool {
        self.revision() != self.saved.0 || (self.path.is_some() && self.stamp() != self.saved)
    }

    /// For work that did not come from its file.
    pub(super) fn unsaved(mut self) -> Self {
        self.saved.0 = Revision::fresh();
        self
    }

    pub fn mark_saved(&mut self, path: PathBuf, stamp: Stamp) {
        (self.path, self.saved) = (Some(path), stamp);
    }

    /// Returns what the edit wants selected. An edit that is refused or changes nothing adds no
    /// undo step.
    pub fn apply(&mut self, edit: Edit) -> Result<Option<Vec<Item>>, Diagnostic> {
        let mut scenario = Scenario::clone(self.scenario());
        let selection = (edit.change)(&mut scenario)?;
        scenario.mend_removals(self.scenario());
        // What was read from a network's file is not compared, and may be all that is new.
        let graph = |it: &Scenario| Some(Arc::as_ptr(it.network.as_ref()?.graph().ok()?));
        if scenario == **self.scenario() && graph(&scenario) == graph(self.scenario()) {
            return Ok(selection);
        }
        scenario.check_size()?;
        if scenario.start.is_none() && scenario.got_first_shift(self.scenario()) {
            scenario.start = Some(scenario.present_hour());
        }
        check_start_unchanged(self.scenario(), &scenario)?;
        crate::operation::keep_past_hours(self.scenario(), &mut scenario);
        Goal::carry_over(self.scenario(), &mut scenario);
        self.begin_step(edit.label, Scope::Scenario);
        if edit.affects_plan {
            let holds = only_narrows(self.scenario(), &scenario);
            self.state.bound = if holds { self.lower_bound() } else { 0.0 };
        }
        self.state.scenario = Arc::new(scenario);
        self.state.revision = Revision::fresh();
        if edit.affects_plan {
            self.state.substance = self.state.revision;
        }
        self.derive();
        Ok(selection)
    }

    fn begin_step(&mut self, label: String, scope: Scope) {
        self.undo.push_back(Step { label, state: self.state.clone(), scope });
        self.redo.clear();
        self.trim_history();
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.undo.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.redo.back().map(|step| step.label.as_str())
    }

    pub fn undo(&mut self) -> Option<String> {
        let step = self.undo.pop_back()?;
        let back = self.swap_in(step);
        Some(self.redo.push_back_mut(back).label.clone())
    }

    pub fn redo(&mut self) -> Option<String> {
        let step = self.redo.pop_back()?;
        let back = self.swap_in(step);
        Some(self.undo.push_back_mut(back).label.clone())
    }

    /// Brings back a state with its own plan, unless the one on screen is as good for it.
    /// Returns the step that leads back.
    fn swap_in(&mut self, Step { label, mut state, mut scope }: Step) -> Step {
        let fits = |plan: &Option<Arc<ShownPlan>>| {
            plan.as_ref().is_some_and(|plan| plan.substance == Some(state.substance))
        };
        match scope {
            Scope::Scenario if fits(&self.state.plan) || !fits(&state.plan) => {
                state.plan = self.state.plan.clone()
            }
            Scope::Scenario => {}
            Scope::Plan => (scope, self.plan_in_file) = (self.plan_scope(), None),
            Scope::PlanByIds(plan) => (scope, self.plan_in_file) = (self.plan_scope(), Some(plan)),
        }
        let state = std::mem::replace(&mut self.state, state);
        self.derive();
        Step { label, state, scope }
    }

    fn trim_history(&mut self) {
        let items = self.scenario().spots.len() + self.scenario().teams.len();
        let most = (MOST_ITEMS_IN_HISTORY / items.max(1)).clamp(20, MOST_STEPS);
        self.undo.drain(..self.undo.len().saturating_sub(most));
        for step in self.undo.iter_mut().rev().skip(STEPS_WITH_PLANS) {
            if let (Some(plan), Scope::Plan) = (step.state.plan.take(), &step.scope) {
                step.scope = Scope::PlanByIds(Arc::new(plan.to_plan()));
            }
        }
    }

    fn derive(&mut self) {
        let scenario = &self.state.scenario;
        self.index = Index::of(scenario);
        self.clock = Clock::of(scenario).unwrap_or_default();
        let corners = scenario.areas.iter().flat_map(|area| area.outline.iter().copied());
        let positions = scenario.places().map(|(_, at)| at).chain(corners);
        let lead: isize = positions.map(|at| if at.is_planar() { 1 } else { -1 }).sum();
        if lead != 0 {
            self.planar = lead > 0;
        } else if let Some(unit) = scenario.network.as_ref().and_then(|it| it.graph().ok()?.unit) {
            self.planar = unit.km().is_some();
        }
    }
}
