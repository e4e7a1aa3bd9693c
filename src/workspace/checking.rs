//! Keeps the list of diagnostics up to date without making an edit wait for it.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::operation::forecast;
use super::roads::{Router, watched};
use super::task::Reporter;
use super::{Document, Revision, ShownPlan, TaskKind, Workspace};
use crate::files::time_zones::suggested_zones;
use crate::model::{Diagnostic, Diagnostics, Scenario, Spot, SpotId, VisitStatus};
use crate::problem::Problem;
use crate::travel::roads::{LoadError, Watch};

type CheckResult = Result<Arc<Problem>, Diagnostics>;

#[derive(Default)]
pub struct Check {
    /// With the road file that it reads.
    begun_for: Option<(Revision, Option<PathBuf>)>,
    latest: Option<(Revision, CheckResult)>,
    left_out: FxHashSet<SpotId>,
    zones: Vec<&'static str>,
}

impl Workspace {
    /// The errors that the latest check found. They trail an edit by a moment.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.check.latest {
            Some((_, Err(diagnostics))) => &diagnostics.0,
            _ => &[],
        }
    }

    /// Where the spots seem to lie, if the scenario has no time zone or one that keeps another time.
    pub fn suggested_zones(&self) -> &[&'static str] {
        &self.check.zones
    }

    /// Whether it is on hold, or can never start because another is.
    pub fn is_held(&self, spot: &Spot) -> bool {
        let is_done = || {
            let plan = self.shown().current_plan()?;
            plan.progress_at(plan.index.number::<Spot>(spot.id.as_str())?)
                .filter(|&it| it == VisitStatus::Done)
        };
        (spot.on_hold && is_done().is_none())
            || match self.preview.as_ref().and(self.shown().current_plan()) {
                Some(what_if) => what_if.index.number::<Spot>(spot.id.as_str()).is_none(),
                None => self.check.left_out.contains(&spot.id),
            }
    }

    /// The document's problem, once the check has passed the latest edit.
    pub fn checked_problem(&self) -> Option<&Arc<Problem>> {
        let (revision, result) = self.check.latest.as_ref()?;
        result.as_ref().ok().filter(|_| *revision == self.document.revision())
    }

    /// Gives a task the document's problem, which it builds unless the check already has.
    pub fn problem_for_task(
        &self,
    ) -> impl FnOnce() -> Result<Arc<Problem>, Diagnostic> + Send + use<> {
        let problem = self.problem_with_progress();
        move || problem(Watch::none())
    }

    pub(super) fn problem_with_progress(
        &self,
    ) -> impl FnOnce(Watch) -> Result<Arc<Problem>, Diagnostic> + Send + use<> {
        let (scenario, router) = (self.document.scenario().clone(), self.roads.router.clone());
        let known = self.checked_problem().cloned();
        move |watch| {
            known.map_or_else(|| router.problem(scenario, watch), Ok).map_err(first_diagnostic)
        }
    }

    /// Whether the check of the latest edit is still to come.
    pub fn is_checking(&self) -> bool {
        let begun = self.check.begun_for.as_ref().map(|(revision, _)| *revision);
        begun != Some(self.document.revision())
            || self.tasks.is_running(TaskKind::Check)
            || self.tasks.is_running(TaskKind::Roads)
    }

    /// For when the road file may have changed, though the scenario has not.
    pub fn check_again(&mut self) {
        self.check.begun_for = None;
    }

    pub(super) fn forget_diagnostics(&mut self) {
        self.check = Check::default();
    }

    /// One check runs at a time, so that a burst of edits does not start one each.
    pub(super) fn keep_checked(&mut self) {
        self.follow_linked_files();
        let revision = self.document.revision();
        let file = self.document.scenario().travel.roads().map(|roads| roads.file.clone());
        if self.check.begun_for.take_if(|(_, read)| read.is_some() && *read != file).is_some() {
            self.tasks.cancel(TaskKind::Roads);
        }
        if self.tasks.is_running(TaskKind::Check) || self.tasks.is_running(TaskKind::Roads) {
            return;
        }
        let is_begun = self.check.begun_for.as_ref().is_some_and(|(begun, _)| *begun == revision);
        let has_landed = self.check.latest.as_ref().is_some_and(|(latest, _)| *latest == revision);
        if !is_begun {
            self.check.begun_for = Some((revision, file));
            self.start_check();
        } else if let Some(file) = file.filter(|_| !has_landed) {
            self.check.latest =
                Some((revision, Err(LoadError::Cancelled.diagnostic(&file).into())));
        }
    }

    fn start_check(&mut self) {
        let (scenario, router) = (self.document.scenario().clone(), self.roads.router.clone());
        let (revision, identity) = (self.document.revision(), self.document.identity());
        let (kind, doing) = match scenario.travel.roads() {
            Some(_) => (TaskKind::Roads, "Working out driving times"),
            None => (TaskKind::Check, "Checking the scenario"),
        };
        let state =
            |document: &Document| (document.revision(), document.plan().map(|it| it.revision));
        let (retime, before) = (self.plan_refresher(), state(&self.document));
        let find_outage = self.outage_finder();
        self.tasks.start(kind, doing, move |reporter| {
            reporter.send(find_outage(&scenario));
            let zones = suggested_zones(&scenario);
            reporter.send(|workspace| workspace.check.zones = zones);
            let result = check_scenario(&scenario, &router, reporter);
            let left_out = left_out(&scenario, &result);
            let plan = result.clone().ok().and_then(retime);
            reporter.send(move |workspace| {
                if workspace.document.identity() == identity {
                    workspace.check.latest = Some((revision, result));
                    workspace.check.left_out = left_out;
                }
                // An edit or a search may have been quicker.
                if let Some(plan) = plan.filter(|_| state(&workspace.document) == before) {
                    workspace.take_retimed(plan);
                }
            });
            Ok(())
        });
    }

    /// Brings the plan on screen up to date where that needs no search: as a forecast in an
    /// operation, and otherwise if the edits have left it as it was.
    fn plan_refresher(&self) -> impl FnOnce(Arc<Problem>) -> Option<ShownPlan> + Send + use<> {
        let document = &self.document;
        let (retime, orders, by_ids) =
            (self.retiming(), forecast::orders(document), document.plan_by_ids());
        let (substance, was_current) = (document.substance(), document.current_plan().is_some());
        let bound = document.lower_bound();
        move |problem| {
            let retimed = retime(problem.clone());
            if retimed.as_ref().map_or(was_current, |plan| plan.substance.is_some()) {
                return retimed;
            }
            match orders(&problem) {
                Some(routes) => Some(forecast::of(problem, &routes, bound, substance)),
                None => forecast::unchanged(problem, &by_ids()?, bound, substance).or(retimed),
            }
        }
    }

    /// Times the plan on the problem's roads, if it has not seen them or their file has changed.
    fn retiming(&self) -> impl FnOnce(Arc<Problem>) -> Option<ShownPlan> + Send + use<> {
        let (saved, shown) = (self.document.plan_by_ids(), self.document.plan().cloned());
        let substance = self.document.current_plan().and_then(|plan| plan.substance);
        move |problem| {
            let file = &problem.scenario.travel.roads()?.file;
            let is_due = shown.is_none_or(|plan| match plan.problem.travel.network() {
                Some(network) => substance.is_some() && !network.is_from(file),
                None => plan.is_as_saved(),
            });
            ShownPlan::timed_on(problem, &is_due.then(saved)??, substance)
        }
    }

    fn take_retimed(&mut self, plan: ShownPlan) {
        let document = &mut self.document;
        let saved_at = document.path().filter(|_| !document.has_unsaved_work()).map(PathBuf::from);
        document.set_plan(Arc::new(plan));
        if let Some(path) = saved_at {
            document.mark_saved(path, document.stamp());
        }
    }
}

/// The map gets the roads at once, since the driving times may take a while longer.
fn check_scenario(scenario: &Arc<Scenario>, router: &Router, reporter: &Reporter) -> CheckResult {
    watched(reporter, |watch| {
        if let Some(roads) = scenario.travel.roads() {
            let network = router.network(&roads.file, watch);
            let loaded = network.clone().ok().map(|network| (roads.file.clone(), network));
            reporter.send(|workspace| workspace.roads.loaded = loaded);
            let with_the_others =
                |diagnostic| [vec![diagnostic], crate::model::validate(scenario)].concat();
            network.map_err(|diagnostic| Diagnostics(with_the_others(diagnostic)))?;
        }
        router.problem(scenario.clone(), watch)
    })
}

fn left_out(scenario: &Scenario, result: &CheckResult) -> FxHashSet<SpotId> {
    if !scenario.spots.iter().any(|spot| spot.on_hold) {
        return FxHashSet::default();
    }
    let ids = scenario.spots.iter().map(|spot| &spot.id);
    let Ok(problem) = result else {
        let waiting = ids.zip(scenario.waiting_on_holds()).filter(|(_, waits)| *waits);
        return waiting.map(|(id, _)| id.clone()).collect();
    };
    // In an operation the problem also numbers the held spots that a team has been to.
    let open = problem.past.as_ref().map_or(&**problem, |past| &past.remaining);
    let followed = problem.followed_routes().into_iter().flatten().flat_map(|route| route.spots);
    let spots =
        open.scenario.spots.iter().chain(followed.map(|spot| &problem.scenario.spots[spot]));
    let planned: FxHashSet<_> = spots.map(|spot| &spot.id).collect();
    ids.filter(|id| !planned.contains(id)).cloned().collect()
}

pub(super) fn first_diagnostic(Diagnostics(diagnostics): Diagnostics) -> Diagnostic {
    let count = diagnostics.len();
    let mut first = diagnostics.into_iter().next().unwrap_or_else(|| Diagnostic::new("", ""));
    if count > 1 {
        first.remedy += &format!(" All {count} problems are listed at the bottom left.");
    }
    first
}
