//! Importing through the window.
