//! Every plain field of the model, described once for the inspector and the tables.

use std::any::Any;

use super::values::{Kind, Value};
use super::{Edit, Listed, Workspace};
use crate::model::{
    Area, AreaId, Clock, Depot, DepotId, Position, Scenario, Section, Spot, Team, TeamId, Travel,
    WorkingHours,
};

pub struct Field<T> {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    /// What leaving it empty means, if that is allowed.
    pub blank: Option<&'static str>,
    pub affects_plan: bool,
    /// Whether it means nothing unless the scenario drives on roads.
    pub needs_roads: bool,
    pub get: fn(&T) -> Value,
    set: fn(&mut T, Value),
}

impl<T> Field<T> {
    const fn or_blank(self, meaning: &'static str) -> Self {
        Self { blank: Some(meaning), ..self }
    }

    const fn for_people(self) -> Self {
        Self { affects_plan: false, blank: Some(""), ..self }
    }

    const fn on_roads(self) -> Self {
        Self { needs_roads: true, ..self }
    }

    fn edit(&self, change: impl FnOnce(&mut Scenario) + Send + 'static) -> Edit {
        let label = format!("Change {}", self.name.to_lowercase());
        Edit { affects_plan: self.affects_plan, ..Edit::new(label, change) }
    }
}

impl<T: Listed> Field<T> {
    /// Like `get`, but with a default that depends on the network.
    pub fn in_force(&self, entry: &T, workspace: &Workspace) -> Value {
        let spot = (entry as &dyn Any).downcast_ref::<Spot>();
        match (self.kind, spot) {
            (Kind::Customers, Some(spot)) => Value::Number(workspace.own_customers(spot)),
            _ => (self.get)(entry),
        }
    }

    /// Sets the field of the items with these ids.
    pub fn set_in<'a>(&self, ids: impl IntoIterator<Item = &'a str>, value: Value) -> Edit {
        let ids: rustc_hash::FxHashSet<String> = ids.into_iter().map(str::to_owned).collect();
        let set = self.set;
        self.edit(move |scenario| {
            let chosen = T::all_mut(scenario).iter_mut().filter(|entry| ids.contains(entry.id()));
            chosen.for_each(|entry| set(entry, value.clone()));
        })
    }
}

impl Field<Scenario> {
    pub fn set_to(&self, value: Value) -> Edit {
        let set = self.set;
        self.edit(move |scenario| set(scenario, value))
    }
}

/// A kind of item whose fields can be edited.
pub trait Editable: Listed {
    const FIELDS: &'static [Field<Self>];
}

macro_rules! field {
    ($name:literal, $kind:expr, $($part:ident).+, $help:literal) => {
        Field::<Owner> {
            name: $name,
            help: $help,
            kind: $kind,
            blank: None,
            affects_plan: true,
            needs_roads: false,
            get: |owner| owner.$($part).+.to_value(),
            set: |owner, value| owner.$($part).+.assign(value),
        }
    };
}

macro_rules! editable {
    ($owner:ty: $($field:expr),* $(,)?) => {
        impl Editable for $owner {
            const FIELDS: &'static [Field<Self>] = {
                type Owner = $owner;
                &[
                    field!("Name", Kind::Text, name, "What the crews call it.").for_people(),
                    $($field,)*
                    field!("Notes", Kind::Notes, notes, "Free text for people.").for_people(),
                ]
            };
        }
    };
}

editable!(Spot:
    field!("Work", Kind::Duration, work, "How long the repair takes one team of normal pace."),
    Field {
        get: |spot| Value::Number(spot.own_customers()),
        ..field!("Customers", Kind::Customers, customers, "Its own customers, without those of whatever it feeds.")
    },
    field!("On hold", Kind::Flag, on_hold, "It is left out of the plan, with whatever cannot start without it."),
    field!("Pinned to", Kind::Team, pinned_to, "This team must work here. Others may help it.").or_blank("Solver chooses"),
    field!("Deadline", Kind::Moment, due, "When the repair should be finished.").or_blank("None"),
    field!("Late penalty", Kind::Number(0.0), late_penalty, "How much each minute late counts, compared with other spots."),
    Field {
        get: |spot| unless_zero(spot.not_before),
        ..field!("Not before", Kind::Moment, not_before, "The earliest that work can start.").or_blank("Any time")
    },
    field!("Skill needed", Kind::Text, skill, "Every team that works here must have it.").or_blank("None"),
    field!("Most teams", Kind::Count, max_teams, "How many teams can work here at once.").or_blank("As the scenario"),
    field!("Blocks the road", Kind::Flag, blocks_road, "Nobody drives through here until it is finished."),
    field!("Off the road", Kind::Flag, off_road, "It is reached in a straight line from the nearest open road.").on_roads(),
    field!("Area", Kind::Area, area, "The area that it belongs to.").or_blank("By outline"),
    field!("Position", Kind::Position, at, "Latitude and longitude, or x and y in kilometres."),
);

editable!(Team:
    field!("Depot", Kind::Depot, depot, "Where it starts. With none, the solver chooses.").or_blank("Any depot"),
    field!("Area", Kind::Area, area, "It works elsewhere only when this area is finished.").or_blank("Anywhere"),
    field!("Shift", Kind::Shift, working_hours, "Its daily hours: choose a pattern, or type hours such as 07-19.").or_blank("Same as everyone"),
    Field {
        get: |team| unless_zero(team.available_from),
        ..field!("Available from", Kind::Moment, available_from, "When it can leave the depot.").or_blank("The start")
    },
    field!("Available until", Kind::Moment, available_until, "When it leaves, such as Fri 15:00. By then it has finished and is back.").or_blank("The end"),
    field!("Withdrawn", Kind::Flag, withdrawn, "It gets no more work, and what it has left goes to the others."),
    field!("Pace", Kind::Number(0.001), rate, "1 is normal; 2 repairs twice as fast."),
    field!("Skills", Kind::Text, skills, "Its skills, with commas between them.").or_blank("None"),
);

editable!(Depot:
    field!("Open", Kind::Flag, open, "The teams of a closed depot start at an open one."),
    field!("Off the road", Kind::Flag, off_road, "It is reached in a straight line from the nearest open road.").on_roads(),
    field!("Position", Kind::Position, at, "Latitude and longitude, or x and y in kilometres."),
);

editable!(Area:);

editable!(Section:
    field!("Customers", Kind::Customers, customers, "Customers who are back on when it is."),
    field!("Deadline", Kind::Moment, due, "When it should be back on, such as before a generator runs dry.").or_blank("None"),
    field!("Late penalty", Kind::Number(0.0), late_penalty, "How much each minute late counts, compared with other deadlines."),
    field!("Area", Kind::Area, area, "The area that it is reported under.").or_blank("By outline"),
    field!("Position", Kind::Position, at, "Where the map shows it.").or_blank("None"),
);

type Owner = Scenario;

pub const ABOUT: &[Field<Scenario>] = &[
    field!("Name", Kind::Text, name, "What this scenario is called.").for_people(),
    Field {
        get: |scenario| scenario.start.as_ref().map(|start| start.replace('T', " ")).to_value(),
        ..field!(
            "Start",
            Kind::Checked(tidy_start),
            start,
            "The local date and time at which the plan begins."
        )
        .or_blank("No clock")
    },
    TIME_ZONE,
];

pub const TIME_ZONE: Field<Scenario> =
    field!("Time zone", Kind::Checked(tidy_zone), time_zone, "Such as Europe/Stockholm.")
        .or_blank("None");

pub const NOTES: &[Field<Scenario>] =
    &[field!("Notes", Kind::Notes, notes, "Free text for people.").for_people()];

pub const WORKING_HOURS: Field<Scenario> = field!(
    "Working hours",
    Kind::Shift,
    rules.working_hours,
    "For every team that has no shift of its own. Choose a pattern, or type hours such as 07-19."
)
.or_blank("All day");

pub const REST_AT_DEPOT: Field<Scenario> = field!(
    "Between shifts",
    Kind::Flag,
    rules.rest_at_depot,
    "Teams that rest at the depot turn home in time to be there when their shift ends."
);

pub const MIN_STINT: Field<Scenario> = field!(
    "Least time at a spot",
    Kind::Duration,
    rules.min_stint,
    "Late in its shift, a team with less time than this drives home, unless it can finish the repair."
);

pub const RULES: &[Field<Scenario>] = &[
    field!("Return to depot", Kind::Flag, rules.return_to_depot, "Teams drive home at the end."),
    field!(
        "Teams per spot",
        Kind::Count,
        rules.max_teams,
        "The most teams that can share one repair."
    )
    .or_blank("No limit"),
    field!(
        "Help must save",
        Kind::Duration,
        rules.min_help,
        "A team joins a repair only if it shortens it by this much."
    ),
];

pub const MIN_GAIN: Field<Scenario> = Field {
    name: "Least gain",
    help: "A higher figure keeps more of the orders that the teams already have.",
    kind: Kind::Duration,
    blank: None,
    affects_plan: true,
    needs_roads: false,
    get: |scenario| scenario.operation.as_ref().map(|it| it.min_gain).to_value(),
    set: |scenario, value| {
        if let Some(operation) = &mut scenario.operation {
            operation.min_gain.assign(value);
        }
    },
};

pub const WEIGHTS: &[Field<Scenario>] = &[
    field!("Finish", Kind::Number(0.0), objective.finish, "Per minute until the job ends."),
    field!(
        "Customers out",
        Kind::Number(0.0),
        objective.customer_wait,
        "Per customer and minute without service."
    ),
    field!(
        "90% restored",
        Kind::Number(0.0),
        objective.restored_90,
        "Per minute until nine customers in ten are back."
    ),
    field!("Driving", Kind::Number(0.0), objective.travel, "Per minute on the road."),
    field!(
        "Lateness",
        Kind::Number(0.0),
        objective.lateness,
        "Per minute past a deadline, times its late penalty."
    ),
];

macro_rules! travel_field {
    ($name:literal, $travel:ident.$part:ident, $help:literal) => {
        Field {
            name: $name,
            help: $help,
            kind: Kind::Number(0.001),
            blank: None,
            affects_plan: true,
            needs_roads: false,
            get: |scenario| match &scenario.travel {
                Travel::$travel(settings) => settings.$part.to_value(),
                _ => Value::Blank,
            },
            set: |scenario, value| {
                if let Travel::$travel(settings) = &mut scenario.travel {
                    settings.$part.assign(value);
                }
            },
        }
    };
}

pub const STRAIGHT_LINE: &[Field<Scenario>] = &[
    travel_field!("Speed, km/h", StraightLine.speed_kmh, "The teams' average speed."),
    travel_field!(
        "Detour factor",
        StraightLine.detour,
        "How many times longer the real way is than a straight line."
    ),
];

pub const ROADS: &[Field<Scenario>] = &[
    travel_field!(
        "Slow-down",
        Roads.slowdown,
        "Every drive takes this many times as long as on an ordinary day."
    ),
    travel_field!(
        "Road within, km",
        Roads.max_gap_km,
        "A place that is farther than this from an open road is listed as a problem."
    ),
    travel_field!(
        "Off road, km/h",
        Roads.off_road_kmh,
        "The speed on the straight line to a place that is off the road."
    ),
];

fn unless_zero(minutes: f64) -> Value {
    if minutes == 0.0 { Value::Blank } else { Value::Number(minutes) }
}

fn check_clock(scenario: Scenario) -> Result<Clock, String> {
    Clock::of(&scenario).map_err(|diagnostics| {
        diagnostics.into_iter().map(|diagnostic| diagnostic.remedy).collect()
    })
}

fn tidy_start(text: &str) -> Result<String, String> {
    let clock = check_clock(Scenario { start: Some(text.into()), ..Scenario::default() });
    let start = clock.ok().and_then(|clock| clock.local(0.0));
    let start = start.ok_or("Type a date and time like 2026-09-14 06:00.")?;
    Ok(start.strftime("%Y-%m-%dT%H:%M").to_string())
}

fn tidy_zone(text: &str) -> Result<String, String> {
    check_clock(Scenario { time_zone: Some(text.into()), ..Scenario::default() })?;
    Ok(text.to_owned())
}

/// A type that a field is stored as.
trait Stored {
    fn to_value(&self) -> Value;
    fn assign(&mut self, value: Value);
}

macro_rules! stored {
    ($($type:ty: $variant:ident, $show:expr, $read:expr;)*) => {$(
        impl Stored for $type {
            fn to_value(&self) -> Value {
                let show: fn(&Self) -> Option<_> = $show;
                show(self).map_or(Value::Blank, Value::$variant)
            }

            fn assign(&mut self, value: Value) {
                *self = if let Value::$variant(inner) = value { $read(inner) } else { Self::default() };
            }
        }
    )*};
}

stored! {
    f64: Number, |number| Some(*number), |number| number;
    Option<f64>: Number, |number| *number, Some;
    Option<u32>: Number, |count| count.map(f64::from), |count| Some(count as u32);
    Option<Position>: Position, |at| *at, Some;
    bool: Flag, |flag| Some(*flag), |flag| flag;
    String: Text, |text| Some(text.clone()).filter(|text| !text.is_empty()), |text| text;
    Option<String>: Text, Clone::clone, Some;
    Option<AreaId>: Text, |id| id.as_ref().map(AreaId::to_string), |id| Some(AreaId(id));
    Option<DepotId>: Text, |id| id.as_ref().map(DepotId::to_string), |id| Some(DepotId(id));
    Option<TeamId>: Text, |id| id.as_ref().map(TeamId::to_string), |id| Some(TeamId(id));
    Vec<String>: Text, |list| (!list.is_empty()).then(|| list.join(", ")), |text: String| {
        text.split(',').map(str::trim).filter(|word| !word.is_empty()).map(String::from).collect()
    };
    Option<WorkingHours>: Hours, Clone::clone, Some;
}

impl Stored for Position {
    fn to_value(&self) -> Value {
        Value::Position(*self)
    }

    fn assign(&mut self, value: Value) {
        if let Value::Position(at) = value {
            *self = at;
        }
    }
}
