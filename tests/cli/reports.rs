//! `export` and `compare`.
