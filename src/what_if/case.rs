//! One row while it is being solved, and what all the rows of a comparison share.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::changes::alters_travel;
use super::staging::Moves;
use super::{basis, changed, details};
use crate::evaluate::Schedule;
use crate::model::what_if::{Change, Row};
use crate::model::{Diagnostic, DiagnosticKind, Diagnostics, Item, Plan, Scenario};
use crate::problem::Problem;
use crate::solver::{Settings, solve};
use crate::travel::TravelTimes;
use crate::travel::roads::Watch;

/// In the note of a row whose work does not fit.
pub const TEAMS_LEAVE: &str = "left over when the teams leave";

pub struct Study<'a> {
    pub scenario: &'a Scenario,
    pub travel: Arc<TravelTimes>,
    pub settings: &'a Settings,
    pub stop: &'a AtomicBool,
    /// Kept back from the searches, for the work that must follow them.
    pub reserve: Cell<Duration>,
    /// The most that a search has run past its share: its first plan cannot be interrupted.
    pub overrun: Cell<Duration>,
}

impl Study<'_> {
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn ends_before(&self, moment: Instant) -> bool {
        self.settings.deadline.is_some_and(|deadline| deadline <= moment + self.kept_back())
    }

    fn kept_back(&self) -> Duration {
        self.reserve.get() + self.overrun.get()
    }

    pub fn is_over(&self) -> bool {
        self.is_stopped() || self.ends_before(Instant::now())
    }

    /// The settings for one search, which gets an even share of the time that is left.
    fn share(&self, searches_left: usize) -> Settings {
        let now = Instant::now();
        let left = |end: Instant| end.saturating_duration_since(now + self.kept_back());
        let share = |end: Instant| left(end) / searches_left.max(1) as u32;
        Settings {
            deadline: self.settings.deadline.map(|end| now + share(end)),
            ..self.settings.clone()
        }
    }
}

/// A changed scenario and its driving times.
pub type Changed = (Arc<Scenario>, Arc<TravelTimes>);

/// `travel` is the scenario's own. No road file is read again.
pub fn travel_for(
    changed: &Scenario,
    changes: &[Change],
    travel: &Arc<TravelTimes>,
    stop: &AtomicBool,
) -> Result<Arc<TravelTimes>, Diagnostics> {
    if !changes.iter().any(alters_travel) {
        return Ok(Arc::clone(travel));
    }
    let Some(network) = travel.network() else { return TravelTimes::of(changed).map(Arc::new) };
    let watch = Watch { stop, ..Watch::none() };
    let times = TravelTimes::on_roads(changed, network, Some(travel), watch).map(Arc::new);
    times.map_err(|_| Diagnostic::new("The comparison was stopped.", "Run it again.").into())
}

pub struct Case {
    /// `None` if the changes cannot be made.
    pub changed: Option<Changed>,
    pub problem: Result<Problem, Diagnostics>,
    pub row: Row,
}

impl Case {
    pub fn new(study: &Study, name: String, changes: Vec<Change>) -> Self {
        let scenario = changed(study.scenario, &changes);
        let known = scenario.as_ref().unwrap_or(study.scenario);
        let (basis, teams) = (basis::of(known), known.present_teams().count() as u32);
        let changed = scenario.map_err(Diagnostics::from).and_then(|scenario| {
            let travel = travel_for(&scenario, &changes, &study.travel, study.stop)?;
            Ok((Arc::new(scenario), travel))
        });
        Self::of(changed, Row { name, teams, changes, basis, ..Row::default() })
    }

    fn of(changed: Result<Changed, Diagnostics>, row: Row) -> Self {
        let problem =
            changed.clone().and_then(|(scenario, travel)| Problem::with_travel(scenario, travel));
        let note = problem.as_ref().err().map(why_not).unwrap_or_default();
        Self { changed: changed.ok(), problem, row: Row { plan: None, note, ..row } }
    }

    /// The same row, with these teams at their staging bases.
    pub fn with_moves(&self, (scenario, travel): &Changed, moves: &Moves) -> Self {
        let mut moved = Scenario::clone(scenario);
        for &(team, depot) in moves {
            moved.teams[team].depot = Some(scenario.depots[depot].id.clone());
        }
        Self::of(Ok((Arc::new(moved), Arc::clone(travel))), self.row.clone())
    }

    pub fn refused(self, diagnostic: Diagnostic) -> Self {
        Self::of(Err(diagnostic.into()), self.row)
    }

    /// Takes over the routes of a plan for another case, if they are valid and better here.
    pub fn offer(&mut self, plan: &Plan) -> bool {
        let Ok(problem) = &self.problem else { return false };
        let schedule = Schedule::of(problem, &problem.routes_of(plan).0);
        schedule.is_valid() && keep_the_better(&mut self.row, schedule.to_plan(problem, 0.0))
    }

    /// Searches on from `start`, which need not fit this case. `improved` sees each better row.
    pub fn search(
        &mut self,
        study: &Study,
        start: Option<&Plan>,
        searches_left: usize,
        improved: &mut dyn FnMut(&Row),
    ) {
        let Ok(problem) = &self.problem else { return };
        let (row, start) = (&mut self.row, start.map(|plan| problem.routes_of(plan).0));
        let settings = study.share(searches_left);
        let outcome = solve(problem, start.as_deref(), &settings, study.stop, &mut |solution| {
            if keep_the_better(row, solution.to_plan(problem)) {
                improved(row);
            }
        });
        let overrun = settings.deadline.map_or(Duration::ZERO, |end| end.elapsed());
        study.overrun.update(|longest| longest.max(overrun));
        match outcome {
            Ok(solution) => {
                keep_the_better(row, solution.to_plan(problem));
            }
            Err(diagnostic) if row.plan.is_none() => row.note = why_no_plan(&diagnostic),
            Err(_) => {}
        }
        improved(row);
    }

    /// The row with its details.
    pub fn explained(&self, study: &Study) -> Row {
        let details = (self.changed.as_ref())
            .map(|(scenario, travel)| details::of(study.scenario, (scenario, travel), &self.row));
        Row { details: details.unwrap_or_default(), ..self.row.clone() }
    }
}

/// Whether `plan` is the better. The higher of the two bounds is kept either way.
fn keep_the_better(row: &mut Row, plan: Plan) -> bool {
    let is_better = row.score().is_none_or(|known| plan.score.beats(&known));
    let known_bound = row.plan.as_ref().and_then(|known| known.lower_bound);
    let bound = known_bound.into_iter().chain(plan.lower_bound).reduce(f64::max);
    if is_better {
        row.note.clear();
        row.plan = Some(Arc::new(Plan { lower_bound: bound, ..plan }));
    } else if let Some(known) = row.plan.as_mut().filter(|_| bound > known_bound) {
        Arc::make_mut(known).lower_bound = bound;
    }
    is_better
}

/// Short enough for a table's cell.
fn why_not(diagnostics: &Diagnostics) -> String {
    match &diagnostics.0[..] {
        [] => String::new(),
        [only] => only.problem.clone(),
        [first, second] => format!("{} {}", first.problem, second.problem),
        [first, more @ ..] => format!("{} There are {} more problems.", first.problem, more.len()),
    }
}

/// The solver names the spots that one try left over, which says little across many rows.
fn why_no_plan(diagnostic: &Diagnostic) -> String {
    let spots = diagnostic.items.iter().filter(|item| matches!(item, Item::Spot(_))).count();
    let spots = match (diagnostic.kind, spots) {
        (DiagnosticKind::LeftOver, 1) => "1 spot is".to_owned(),
        (DiagnosticKind::LeftOver, 2..) => format!("About {spots} spots are"),
        _ => return diagnostic.to_string(),
    };
    format!("{spots} {TEAMS_LEAVE}. Let them stay longer, or add teams.")
}
