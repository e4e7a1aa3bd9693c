//! Tiny models of each kind.
