//! `route`, and planning on roads.
