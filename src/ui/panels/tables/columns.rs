//! What the tables' columns hold, and how rows are filtered and sorted by them.

use std::cmp::Ordering;

use egui::Color32;

use crate::model::{Area, Depot, Spot, Team, VisitStatus};
use crate::ui::icons;
use crate::ui::view::View;
use crate::workspace::fields::{Editable, Field};
use crate::workspace::values::{Kind, Value, shift_text};
use crate::workspace::{Listed, ShownPlan};

/// A value that the plan gives an item.
pub struct PlanColumn {
    pub name: &'static str,
    pub kind: Kind,
    /// From the item's number in the plan.
    pub get: fn(&View, &ShownPlan, usize) -> Option<Value>,
}

pub trait TableItem: Editable {
    const TITLE: &'static str;
    const HEADING: &'static str;
    const WHEN_EMPTY: &'static str;
    const PLAN_COLUMNS: &'static [PlanColumn] = &[];
    /// A column that only an operation has.
    const STATE: Option<&'static PlanColumn> = None;

    /// Whether it has a column for the customers that it cuts off, where there are feeds.
    const CUTS_OFF: bool = false;
    /// How many of its fields stand before the plan's columns.
    const LEADING_FIELDS: usize = 2;

    fn entries<'a>(view: &View<'a>) -> &'a [Self] {
        Self::all(view.scenario)
    }

    fn colour(&self, _: &View) -> Option<Color32> {
        None
    }

    /// Why the plan has nothing for it.
    fn absence(&self, _: &View) -> Option<&'static str> {
        None
    }

    /// An icon for a pin, a lock or a withdrawal, with its tooltip.
    fn mark(&self, _: &View) -> Option<(&'static str, String)> {
        None
    }
}

impl TableItem for Spot {
    const TITLE: &'static str = "Spots";
    const HEADING: &'static str = "Spot";
    const WHEN_EMPTY: &'static str =
        "No damage yet.\nChoose Spot and click the map,\nor drop a damage list here.";
    const PLAN_COLUMNS: &'static [PlanColumn] = &[
        PlanColumn {
            name: "Restored",
            kind: Kind::Moment,
            get: |_, plan, spot| {
                let is_repaired = plan.schedule.repairs[spot].is_some();
                let stays_out = || is_repaired.then(|| Value::Text("Stays out".into()));
                plan.back(spot).map(Value::Number).or_else(stays_out)
            },
        },
        PlanColumn {
            name: "Repaired by",
            kind: Kind::Text,
            get: |view, plan, spot| {
                let teams = plan.schedule.repairs[spot].as_ref()?.teams.iter();
                let names = teams.map(|&team| view.document.title_of(&plan.scenario().teams[team]));
                Some(Value::Text(names.collect::<Vec<_>>().join(", ")))
            },
        },
    ];

    const CUTS_OFF: bool = true;

    const STATE: Option<&'static PlanColumn> = Some(&PlanColumn {
        name: "State",
        kind: Kind::Text,
        get: |_, plan, spot| {
            Some(Value::Text(plan.progress_at(spot).map_or("No team", VisitStatus::name).into()))
        },
    });

    fn absence(&self, view: &View) -> Option<&'static str> {
        view.workspace.is_held(self).then_some("On hold")
    }

    fn mark(&self, view: &View) -> Option<(&'static str, String)> {
        let id = self.pinned_to.as_ref()?.as_str();
        Some((
            icons::PIN,
            format!("Pinned to {}", view.document.find::<Team>(id).map_or(id, Team::label)),
        ))
    }

    fn colour(&self, view: &View) -> Option<Color32> {
        if view.workspace.is_held(self) {
            return Some(view.palette.map_outline);
        }
        let planned = view.plan().and_then(|plan| {
            let repair = plan.schedule.repairs[plan.index.number::<Self>(self.id())?].as_ref()?;
            Some(view.team_colour(&plan.scenario().teams[*repair.teams.first()?]))
        });
        planned.or(Some(view.palette.damaged))
    }
}

impl TableItem for Team {
    const TITLE: &'static str = "Teams";
    const HEADING: &'static str = "Team";
    const WHEN_EMPTY: &'static str =
        "No teams yet.\nPress + beside Teams in the toolbar,\nor drop a team list here.";
    const PLAN_COLUMNS: &'static [PlanColumn] = &[
        PlanColumn {
            name: "Stops",
            kind: Kind::Count,
            get: |_, plan, team| {
                Some(Value::Number(plan.schedule.routes[team].visits.len() as f64))
            },
        },
        PlanColumn {
            name: "Last repair",
            kind: Kind::Moment,
            get: |_, plan, team| {
                Some(Value::Number(plan.schedule.routes[team].visits.last()?.finish))
            },
        },
    ];

    fn colour(&self, view: &View) -> Option<Color32> {
        Some(if self.withdrawn { view.palette.map_outline } else { view.team_colour(self) })
    }

    fn mark(&self, _: &View) -> Option<(&'static str, String)> {
        match self.withdrawn {
            true => Some((icons::CLOSE, "Withdrawn".into())),
            false => self.locked.as_ref().map(|_| (icons::LOCK, "Route locked".into())),
        }
    }
}

impl TableItem for Depot {
    const TITLE: &'static str = "Depots";
    const HEADING: &'static str = "Depot";
    const WHEN_EMPTY: &'static str = "No depots yet.\nChoose Depot and click the map.";
    const PLAN_COLUMNS: &'static [PlanColumn] = &[PlanColumn {
        name: "Teams",
        kind: Kind::Count,
        get: |_, plan, depot| {
            let used = plan.schedule.routes.iter().filter(|route| !route.visits.is_empty());
            Some(Value::Number(used.filter(|route| route.depot == depot).count() as f64))
        },
    }];
}

impl TableItem for Area {
    const TITLE: &'static str = "Areas";
    const HEADING: &'static str = "Area";
    const WHEN_EMPTY: &'static str =
        "Areas keep teams to their own district.\nChoose Area to draw one.";
}

pub enum Column<T: 'static> {
    Title,
    Field(&'static Field<T>),
    Plan(&'static PlanColumn),
    CutsOff,
    Id,
}

impl<T: TableItem> Column<T> {
    /// What is most often wanted comes first, where it shows without scrolling.
    pub fn all(view: &View) -> Vec<Self> {
        let (mut planning, descriptive): (Vec<_>, Vec<_>) =
            T::FIELDS.iter().partition(|field| field.affects_plan);
        if view.scenario.has_working_hours() {
            planning.sort_by_key(|field| !matches!(field.kind, Kind::Shift));
        }
        let state = T::STATE.filter(|_| view.document.operation().is_some());
        // Once the teams are out, when and by whom is asked more often than the estimates.
        // With feeds, whom a spot cuts off says more than its own customers, and takes their place.
        let cuts_off = (T::CUTS_OFF && view.workspace.outage().is_some()).then_some(Self::CutsOff);
        let usual = T::LEADING_FIELDS - usize::from(cuts_off.is_some());
        let leading = if state.is_some() { 0 } else { planning.len().min(usual) };
        let [early, late] = if state.is_some() { [None, cuts_off] } else { [cuts_off, None] };
        let (leading, others) = planning.split_at(leading);
        let fields =
            |fields: &[&'static Field<T>]| fields.iter().map(|field| Self::Field(field)).collect();
        let plan = T::PLAN_COLUMNS.iter().map(Self::Plan).collect();
        let groups: [Vec<Self>; 8] = [
            [Self::Title].into_iter().chain(state.map(Self::Plan)).collect(),
            fields(leading),
            early.into_iter().collect(),
            plan,
            late.into_iter().collect(),
            fields(others),
            vec![Self::Id],
            fields(&descriptive),
        ];
        groups.into_iter().flatten().collect()
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Title => T::HEADING,
            Self::Field(field) => field.name,
            Self::Plan(column) => column.name,
            Self::CutsOff => "Cuts off",
            Self::Id => "Id",
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Field(field) => field.kind,
            Self::Plan(column) => column.kind,
            Self::CutsOff => Kind::Customers,
            Self::Title | Self::Id => Kind::Text,
        }
    }

    pub fn width(&self, view: &View) -> f32 {
        let has_names = || T::entries(view).iter().any(|entry| entry.title().len() > 6);
        let for_values: f32 = match self.kind() {
            Kind::Position | Kind::Notes => 140.0,
            Kind::Text if matches!(self, Self::Title) => {
                if has_names() {
                    104.0
                } else {
                    72.0
                }
            }
            Kind::Moment if view.scenario.start.is_none() => 84.0,
            Kind::Text if self.name() == "State" => 80.0,
            Kind::Text | Kind::Depot | Kind::Area | Kind::Team => 100.0,
            Kind::Shift => 144.0,
            Kind::Duration | Kind::Moment => 76.0,
            _ => 44.0,
        };
        for_values.max(self.name().len() as f32 * 6.2 + 16.0)
    }

    pub fn value(&self, view: &View, entry: &T) -> Value {
        match self {
            Self::Title => Value::Text(entry.title().to_owned()),
            Self::Id => Value::Text(entry.id().to_owned()),
            Self::Field(field) => match (field.kind, field.in_force(entry, view.workspace)) {
                (Kind::Depot, Value::Text(id)) => title_for::<Depot>(view, id),
                (Kind::Area, Value::Text(id)) => title_for::<Area>(view, id),
                (Kind::Team, Value::Text(id)) => title_for::<Team>(view, id),
                (_, Value::Hours(hours)) => Value::Text(shift_text(view.scenario, &hours)),
                (_, value) => value,
            },
            Self::CutsOff => (view.workspace.outage().zip(view.document.find::<Spot>(entry.id())))
                .and_then(|(outage, spot)| outage.cut_off_by(spot))
                .map_or(Value::Blank, Value::Number),
            Self::Plan(column) => (view.plan())
                .and_then(|plan| (column.get)(view, plan, plan.index.number::<T>(entry.id())?))
                .unwrap_or(Value::Blank),
        }
    }
}

fn title_for<T: Listed>(view: &View, id: String) -> Value {
    Value::Text(view.document.find::<T>(&id).map_or(id, |entry| entry.title().to_owned()))
}

#[derive(Clone, Copy, PartialEq)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

/// The numbers of the entries that have every word of the filter in some text column, in order.
pub fn rows<T: TableItem>(
    view: &View,
    columns: &[Column<T>],
    filter: &str,
    sort: Option<Sort>,
) -> Vec<usize> {
    let (entries, filter) = (T::entries(view), filter.to_lowercase());
    let passes = |&number: &usize| {
        let texts =
            columns.iter().filter_map(|column| match column.value(view, &entries[number]) {
                Value::Text(text) => Some(text.to_lowercase()),
                _ => None,
            });
        let texts: Vec<String> = texts.collect();
        filter.split_whitespace().all(|word| texts.iter().any(|text| text.contains(word)))
    };
    let mut rows: Vec<usize> =
        (0..entries.len()).filter(|row| filter.is_empty() || passes(row)).collect();
    if let Some(Sort { column, descending }) = sort {
        let keys: Vec<_> =
            entries.iter().map(|entry| Key::of(columns[column].value(view, entry))).collect();
        rows.sort_by(|&a, &b| keys[a].order(&keys[b], descending));
    }
    rows
}

/// Text with the number that follows it, so that S2 comes before S10 and 9 Elm St before 10 Elm St.
type Run = (String, f64);

/// `None` for a blank.
struct Key(Option<Vec<Run>>);

fn runs(mut text: &str) -> Vec<Run> {
    let mut runs = Vec::new();
    while !text.is_empty() {
        let (words, rest) =
            text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len()));
        text = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        runs.push((words.to_lowercase(), rest[..rest.len() - text.len()].parse().unwrap_or(-1.0)));
    }
    runs
}

impl Key {
    fn of(value: Value) -> Self {
        let number = |number: f64| Some(vec![(String::new(), number)]);
        Self(match value {
            Value::Blank => None,
            Value::Number(value) => number(value),
            Value::Flag(flag) => number(f64::from(flag)),
            Value::Position(at) => number(at.xy()[usize::from(!at.is_planar())]),
            Value::Text(text) => Some(runs(&text)),
            Value::Hours(hours) => Some(runs(&hours.from)),
        })
    }

    /// Blanks come last either way.
    fn order(&self, other: &Self, descending: bool) -> Ordering {
        let (Some(ours), Some(theirs)) = (&self.0, &other.0) else {
            return self.0.is_none().cmp(&other.0.is_none());
        };
        let mut orders =
            ours.iter().zip(theirs).map(|(a, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let order = orders.find(|order| order.is_ne()).unwrap_or(ours.len().cmp(&theirs.len()));
        if descending { order.reverse() } else { order }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_anywhere_in_a_name_sort_by_their_value() {
        let sorted = ["9 Elm St", "10 Elm St", "F2", "F2-P9", "f2-P10", "F10-P1", "Pole"];
        let (mut names, key) = (sorted, |name: &str| Key::of(Value::Text(name.into())));
        names.reverse();
        names.sort_by(|a, b| key(a).order(&key(b), false));
        assert_eq!(names, sorted);
    }
}
