//! The methods of the four papers, as published.

use super::incumbent::Incumbent;
use super::{Method, Settings};
use crate::model::Fault;
use crate::schedule::Problem;

/// Names what the problem holds that the method's paper does not cover.
pub fn refusal(_: Method, _: &Problem) -> Option<Fault> {
    Some(Fault::new("This build lacks that method.", "Use auto."))
}

pub fn search(_: &Problem, _: &Settings, _: &mut Incumbent) {}
