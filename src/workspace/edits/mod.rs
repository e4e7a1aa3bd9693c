//! Every change that a planner can make to a scenario, each as one labelled undo step.

mod arrows;
mod locks;
mod network;
mod references;
mod shifts;
mod supply;
mod travel;

use std::collections::{BTreeSet, HashSet};

pub use arrows::{ArrowKind, add_arrow, remove_arrow};
pub use locks::{lock_routes, unlock_routes};
pub use network::{remove_network, set_line, set_network, set_supply_point, stretch, switch_line};
pub use references::{change_id, delete};
pub use shifts::{
    add_shift_pattern, delete_shift_pattern, rename_shift_pattern, set_pattern_hours,
};
pub use supply::{add_feed, add_section, add_site, remove_feed, set_inside};
pub use travel::set_driving_time;

use super::values::count_text;
use super::{Goal, Listed};
use crate::model::{
    Area, AreaId, Depot, Diagnostic, Item, Minutes, Operation, Position, Scenario, Section, Spot,
    Team,
};

const USUAL_WORK: Minutes = 60.0;
const MOST_TYPED_TEAMS: usize = 2000;

/// What to select afterwards, if anything, or why the edit is refused.
type Outcome = Result<Option<Vec<Item>>, Diagnostic>;

pub struct Edit {
    /// Completes "Undo …", such as "Add spot".
    pub label: String,
    /// Whether it puts the plan out of date.
    pub affects_plan: bool,
    pub(super) change: Box<dyn FnOnce(&mut Scenario) -> Outcome + Send>,
}

impl Edit {
    pub fn new(
        label: impl Into<String>,
        change: impl FnOnce(&mut Scenario) + Send + 'static,
    ) -> Self {
        Self::with_outcome(label, |scenario| {
            change(scenario);
            Ok(None)
        })
    }

    /// The change works on a copy, so it may be refused half way.
    pub fn with_outcome(
        label: impl Into<String>,
        change: impl FnOnce(&mut Scenario) -> Outcome + Send + 'static,
    ) -> Self {
        Self { label: label.into(), affects_plan: true, change: Box::new(change) }
    }

    /// The same edit, for what cannot change a plan.
    pub fn for_people(self) -> Self {
        Self { affects_plan: false, ..self }
    }
}

pub fn add_spot(at: Position) -> Edit {
    add(move |scenario| Spot::new(free_place_id(scenario, "S").as_str().into(), at, USUAL_WORK))
}

pub fn add_depot(at: Position) -> Edit {
    add(move |scenario| Depot::new(free_place_id(scenario, "D").as_str().into(), at))
}

pub fn add_area(outline: Vec<Position>) -> Edit {
    add(|scenario| {
        let id = AreaId(free_id("A", scenario.areas.iter().map(Listed::id)));
        Area { id, outline, ..Area::default() }
    })
}

/// The solver chooses its depot.
pub fn add_team() -> Edit {
    Edit::new("Add team", push_team)
}

fn push_team(scenario: &mut Scenario) {
    let former = scenario.operation.iter().flat_map(Operation::team_ids);
    let id = free_id("T", scenario.teams.iter().map(Listed::id).chain(former));
    scenario.teams.push(Team::new(id.as_str().into(), None));
}

/// Adds teams, or removes the last ones. Withdrawn teams do not count.
pub fn set_team_count(typed: &str) -> Result<Edit, Diagnostic> {
    let count =
        typed.trim().parse().ok().filter(|&count| count <= MOST_TYPED_TEAMS).ok_or_else(|| {
            let remedy = format!("Type a whole number up to {MOST_TYPED_TEAMS}.");
            Diagnostic::new(format!("\"{typed}\" is no number of teams."), remedy)
        })?;
    Ok(Edit::new("Change the number of teams", move |scenario| {
        keep_teams(scenario, count);
        (scenario.present_teams().count()..count).for_each(|_| push_team(scenario));
    }))
}

pub fn remove_last_team() -> Edit {
    Edit::new("Remove team", |scenario| {
        keep_teams(scenario, scenario.present_teams().count().saturating_sub(1))
    })
}

fn keep_teams(scenario: &mut Scenario, count: usize) {
    let mut seats = 0..count;
    scenario.teams.retain(|team| team.withdrawn || seats.next().is_some());
}

pub fn set_goal(goal: Goal) -> Edit {
    Edit::new("Change goal", move |scenario| scenario.objective = goal.weights())
}

pub fn set_outline(id: AreaId, outline: Vec<Position>) -> Edit {
    Edit::new("Reshape area", move |scenario| {
        if let Some(area) = scenario.areas.iter_mut().find(|area| area.id == id) {
            area.outline = outline;
        }
    })
}

/// Moves the spots, depots and critical sites among the items.
pub fn move_places(
    items: BTreeSet<Item>,
    moved: impl Fn(Position) -> Position + Send + 'static,
) -> Edit {
    Edit::new(format!("Move {}", items_text(&items)), move |scenario| {
        let spots = scenario.spots.iter_mut().map(|spot| (spot.item(), &mut spot.at));
        let depots = scenario.depots.iter_mut().map(|depot| (depot.item(), &mut depot.at));
        let sites =
            scenario.sections.iter_mut().filter_map(|it| Some((it.item(), it.at.as_mut()?)));
        for (_, at) in spots.chain(depots).chain(sites).filter(|(item, _)| items.contains(item)) {
            *at = moved(*at);
        }
    })
}

/// "spot", "3 spots" or "5 items".
pub fn items_text(items: &BTreeSet<Item>) -> String {
    let noun = |item: &Item| match item {
        Item::Spot(_) => Spot::NOUN,
        Item::Depot(_) => Depot::NOUN,
        Item::Team(_) => Team::NOUN,
        Item::Area(_) => Area::NOUN,
        Item::Section(_) => Section::NOUN,
    };
    // Items sort by their kind first.
    match (items.first().map(noun), items.last().map(noun)) {
        (Some(only), _) if items.len() == 1 => only.to_owned(),
        (Some(first), Some(last)) if first == last => count_text(items.len(), first),
        _ => count_text(items.len(), "item"),
    }
}

fn add<T: Listed>(make: impl FnOnce(&Scenario) -> T + Send + 'static) -> Edit {
    Edit::with_outcome(format!("Add {}", T::NOUN), |scenario| {
        let entry = make(scenario);
        let item = entry.item();
        T::all_mut(scenario).push(entry);
        Ok(Some(vec![item]))
    })
}

/// A matrix keeps the rows of deleted places, which a new place must not inherit.
fn free_place_id(scenario: &Scenario, prefix: &str) -> String {
    let in_matrix = travel::matrix_places(scenario).iter().map(String::as_str);
    let former = scenario.operation.iter().flat_map(Operation::place_ids);
    let sections = scenario.sections.iter().map(Listed::id);
    free_id(
        prefix,
        scenario.places().map(|(id, _)| id).chain(sections).chain(in_matrix).chain(former),
    )
}

/// The prefix with the number after the highest in use.
fn free_id<'a>(prefix: &str, taken: impl Iterator<Item = &'a str>) -> String {
    let numbers: HashSet<u64> =
        taken.filter_map(|id| id.strip_prefix(prefix)?.parse().ok()).collect();
    let highest = numbers.iter().copied().filter(|&number| number < 1 << 40).max().unwrap_or(0);
    let free = (highest + 1..).find(|number| !numbers.contains(number));
    format!("{prefix}{}", free.unwrap_or_default())
}

#[cfg(test)]
mod tests;
