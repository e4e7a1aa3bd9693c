//! The conventions that a cell's text leaves open: unit, decimal mark and order of a date.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::model::Minutes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
}

impl Unit {
    pub fn minutes(self, amount: f64) -> Minutes {
        match self {
            Self::Seconds => amount / 60.0,
            Self::Minutes => amount,
            Self::Hours => amount * 60.0,
            Self::Days => amount * 1440.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}
