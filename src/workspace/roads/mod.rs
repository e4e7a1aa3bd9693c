//! The road map and the driving times on it, kept from one edit to the next.

#[derive(Default)]
pub struct Roads {}
