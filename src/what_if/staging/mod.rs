//! A staging base: the new depot, the teams that move there, and where one would save most.

mod base;
mod commutes;
mod moves;
mod suggestion;

#[cfg(feature = "gui")]
pub use base::check_travel;
pub use base::{add_base, base_near, bases_of, movable_teams, take_moves_from};
pub use commutes::is_reached_from_a_depot;
pub use moves::{Moves, moves_to_try};
pub use suggestion::suggest_base;
