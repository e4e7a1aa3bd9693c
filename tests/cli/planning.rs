//! `solve`, `check`, `convert` and `matrix`.
