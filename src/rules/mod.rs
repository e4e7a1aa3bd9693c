//! Each planning rule, once, as small functions. `docs/files.md` numbers the rules.
//!
//! The rules are stated on the clock, with each team's own [`Calendar`]. Where all teams keep the
//! same hours, a fast path may count in their common working minutes, in which nothing pauses. It
//! calls the same functions, and asks the calendar for a clock time only to score it.

mod calendar;
mod readiness;
mod repair;
mod rest;
mod score;
mod supply;
mod time;
mod way;

pub use calendar::{Calendar, Shift};
pub use readiness::{area_finished, ready_time, start_time};
pub use repair::{
    Crew, Member, helps_enough, least_stay, most_teams, pooled_finish, repair_finish, solo_finish,
};
pub use rest::{
    Absence, Approach, Commute, Commuter, Solo, Spell, Stay, Whereabouts, finish_with_rests,
    has_time, least_stint,
};
pub use score::{Deadline, RESTORED_SHARE, Restoration, customers_for, late_by, restored_90};
pub use supply::{Supply, SupplyItem};
pub use time::{TOLERANCE, Time, later, positive, sooner};
pub use way::Way;
