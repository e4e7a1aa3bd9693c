//! The supply network, and the sections that damage cuts it into.

mod blocks;
mod damage;
mod freezing;
mod geometry;
mod islands;
mod outages;
mod sections;
#[cfg(test)]
mod tests;

pub use damage::{line_named, line_named_after};
pub use freezing::freeze;
#[cfg(any(feature = "gui", test))]
pub use geometry::Snap;
pub use geometry::{LineIndex, REACH_KM, in_space, km_between, position_of};
pub use outages::{LineState, Outages};
