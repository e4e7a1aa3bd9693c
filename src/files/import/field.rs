//! What a table can hold, and what its columns can mean.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Areas,
    Depots,
    Teams,
    #[default]
    Spots,
    Matrix,
}

impl Kind {
    /// Each may refer to those before it.
    pub const ALL: [Self; 5] = [Self::Areas, Self::Depots, Self::Teams, Self::Spots, Self::Matrix];

    /// For one of them.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Spots => "spot",
            Self::Depots => "depot",
            Self::Teams => "team",
            Self::Areas => "area",
            Self::Matrix => "travel time",
        }
    }

    /// What its columns can mean.
    pub fn fields(self) -> &'static [Field] {
        use Field::*;
        match self {
            Self::Spots => &[
                Id,
                Name,
                Lat,
                Lon,
                X,
                Y,
                Position,
                Work,
                Customers,
                After,
                AfterAny,
                FedBy,
                On,
                NotBefore,
                Due,
                LatePenalty,
                Skill,
                MaxTeams,
                BlocksRoad,
                Area,
                OffRoad,
                OnHold,
                Notes,
            ],
            Self::Depots => &[Id, Name, Lat, Lon, X, Y, Position, Open, OffRoad, Notes],
            Self::Teams => &[
                Id,
                Name,
                Depot,
                Area,
                WorkingHours,
                ShiftFrom,
                ShiftTo,
                AvailableFrom,
                AvailableUntil,
                Rate,
                Skills,
                Notes,
            ],
            Self::Areas => &[Id, Name, Position, Notes],
            Self::Matrix => &[From, To, Minutes],
        }
    }
}

/// How a field's cells are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Text,
    Coordinate,
    Duration,
    /// Minutes since the start, or a date.
    Time,
    /// Daily hours, or a part of them.
    Shift,
    Count,
    Number,
    YesOrNo,
    /// Of other items, by id or name.
    Reference,
    List,
}

macro_rules! fields {
    ($($field:ident $key:literal $label:literal $form:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Field {
            $($field),*
        }

        impl Field {
            pub const ALL: &[Self] = &[$(Self::$field),*];

            /// Its name in scenario files and on the command line.
            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$field => $key),*
                }
            }

            /// Its name in the planner's words.
            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$field => $label),*
                }
            }

            pub(super) fn form(self) -> Form {
                match self {
                    $(Self::$field => Form::$form),*
                }
            }
        }
    };
}

fields! {
    Id "id" "Id" Text,
    Name "name" "Name" Text,
    Lat "lat" "Latitude" Coordinate,
    Lon "lon" "Longitude" Coordinate,
    X "x" "Easting" Coordinate,
    Y "y" "Northing" Coordinate,
    Position "position" "Position or shape" Coordinate,
    Work "work" "Repair time" Duration,
    Customers "customers" "Customers" Count,
    After "after" "After all of" Reference,
    AfterAny "after_any" "After any of" Reference,
    FedBy "fed_by" "Fed by" Reference,
    On "on" "Line or device" Reference,
    NotBefore "not_before" "Earliest start" Time,
    Due "due" "Deadline" Time,
    LatePenalty "late_penalty" "Cost per minute late" Number,
    Skill "skill" "Skill needed" Text,
    MaxTeams "max_teams" "Most teams" Number,
    BlocksRoad "blocks_road" "Blocks the road" YesOrNo,
    Open "open" "Open" YesOrNo,
    Depot "depot" "Depot" Reference,
    Area "area" "Area" Reference,
    WorkingHours "working_hours" "Shift" Shift,
    ShiftFrom "shift_from" "Shift starts" Shift,
    ShiftTo "shift_to" "Shift ends" Shift,
    AvailableFrom "available_from" "Available from" Time,
    AvailableUntil "available_until" "Available until" Time,
    Rate "rate" "Work rate" Number,
    Skills "skills" "Skills" List,
    OffRoad "off_road" "Off the road" YesOrNo,
    OnHold "on_hold" "On hold" YesOrNo,
    Notes "notes" "Notes" Text,
    From "from" "From" Text,
    To "to" "To" Text,
    Minutes "minutes" "Travel time" Duration,
}

impl Field {
    pub(super) fn is_positional(self) -> bool {
        self.form() == Form::Coordinate
    }

    /// What such a column means depends on the scenario, so only `fit_to_network` guesses it.
    pub(super) fn is_of_supply(self) -> bool {
        matches!(self, Self::FedBy | Self::On)
    }

    /// Whether one is east and the other north.
    pub(super) fn pairs_with(self, other: Self) -> bool {
        let across =
            |east, north| matches!((east, north), (Self::Lon | Self::X, Self::Lat | Self::Y));
        across(self, other) || across(other, self)
    }
}
