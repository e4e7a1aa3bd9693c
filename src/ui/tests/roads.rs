//! Planning on roads through the window.
