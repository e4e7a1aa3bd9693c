//! Each planning rule, once.

mod calendar;
mod score;

pub use calendar::Calendar;
pub use score::restored_90;
