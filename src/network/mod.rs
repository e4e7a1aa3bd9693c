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

pub use damage::line_named;
pub use freezing::freeze;
pub use geometry::{LineIndex, REACH_KM, Snap, in_space, km_between, position_of};
pub use outages::{LineState, Outages};
