//! Delivering the result of a search, which must not be lost if its destination fails.

use std::io::{ErrorKind, Write};
use std::path::Path;

use super::{Failure, interrupt};
use crate::files::{FileError, Inputs, Syntax, check_writable, write_plan};
use crate::model::Plan;

/// Refuses, before the long work starts, an output that is an input or cannot be written.
/// `None` is standard output, which the shell may have pointed at an input.
pub fn check_output(output: Option<&Path>, inputs: &Inputs) -> Result<(), FileError> {
    inputs.protect_from(output.unwrap_or(Path::new("/dev/stdout")))?;
    output.map_or(Ok(()), check_writable)
}

pub fn deliver_plan(plan: &Plan, output: Option<&Path>) -> Result<(), Failure> {
    let write = |path: &Path| write_plan(path, plan);
    if let Some(path) = output {
        return write_or_rescue(path, write);
    }
    let (text, mut stdout) = (Syntax::Json.print(plan)?, std::io::stdout());
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader such as `head` leaves by choice, but a signal ends the whole pipeline.
        Err(error) if error.kind() != ErrorKind::BrokenPipe || interrupt::has_happened() => {
            let error = format!("Could not print the plan: {error}.");
            Err(rescue(error, Path::new("plan.json"), write))
        }
        _ => Ok(()),
    }
}

pub fn write_or_rescue(
    path: &Path,
    mut write: impl FnMut(&Path) -> Result<(), FileError>,
) -> Result<(), Failure> {
    write(path).map_err(|error| rescue(error.to_string(), path, write))
}

/// Writes the result among the temporary files, and adds its place to the error.
fn rescue(
    error: String,
    path: &Path,
    write: impl FnOnce(&Path) -> Result<(), FileError>,
) -> Failure {
    let keep = || {
        let folder = tempfile::Builder::new().prefix("relight-").tempdir().ok()?;
        let name = path.file_name()?;
        write(&folder.path().join(name)).ok().map(|()| folder.keep().join(name))
    };
    let Some(kept) = keep() else { return error.into() };
    let message = format!("{error}\nThe result is kept in {}", kept.display());
    // The terminal may be gone.
    log::error!("{message}");
    message.into()
}
