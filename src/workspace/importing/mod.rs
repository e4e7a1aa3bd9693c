//! The import under way: its file, its columns and what it would change.

#[derive(Default)]
pub struct Import {}
