//! The open document with its edits, undo, selection and background jobs. It knows no egui.
