//! Several files in one call.

use crate::args::Files;
use crate::failure::{Status, is_closed_pipe, report, usage};
use crate::location::Location;
use anyhow::{Context, Result, bail};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Does `work` on each input and its output, and goes on past those that fail. Unless the user has
/// named it, the output of a path is `output_of` it.
pub(crate) fn for_each(
    files: &Files,
    output_of: impl Fn(&Path) -> Result<Location>,
    work: impl Fn(&Location, &Location) -> Result<()>,
) -> Result<Status> {
    let named = if files.stdout { Some(&Location::Standard) } else { files.output.as_ref() };
    if files.inputs.is_empty() && files.recursive && files.output.is_some() {
        bail!("there is no file to take, so the output is not written");
    }
    let several = files.inputs.len() > 1;
    if several && matches!(named, Some(Location::Path(_))) {
        return Err(usage("-o names one output, but there are several inputs; -c joins them"));
    }
    let real_path = |location: &Location| match location {
        Location::Path(path) if several => path.canonicalize().ok(),
        _ => None,
    };
    let inputs: HashSet<PathBuf> = files.inputs.iter().filter_map(real_path).collect();
    let mut written = HashSet::new();
    let work_on = |input: &Location| {
        let output = match (named, input) {
            (Some(output), _) => output.clone(),
            (None, Location::Standard) => Location::Standard,
            (None, Location::Path(path)) => output_of(path)?,
        };
        if real_path(&output).is_some_and(|path| inputs.contains(&path)) {
            bail!("its output, {}, is also an input", output.input_name());
        }
        // Links can lead two names to one file.
        if real_path(&output).is_some_and(|path| path.is_file() && written.contains(&path)) {
            bail!("its output, {}, is also that of an earlier input", output.input_name());
        }
        work(input, &output)?;
        written.extend(real_path(&output));
        Ok(())
    };
    Ok(for_each_input(&files.inputs, work_on))
}

/// Does `work` on each input, and goes on past those that fail.
pub(crate) fn for_each_input(
    inputs: &[Location],
    mut work: impl FnMut(&Location) -> Result<()>,
) -> Status {
    let mut status = Status::Success;
    for input in inputs {
        if let Err(error) = work(input).with_context(|| input.input_name()) {
            status = status.max(report(&error));
            if is_closed_pipe(&error) {
                break;
            }
        }
    }
    status
}
