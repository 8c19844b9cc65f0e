//! `--rm`: the input goes only when nothing can be lost by that.

use crate::args::Files;
use crate::console::say;
use crate::input::Input;
use crate::location::is_same_file;
use crate::output::Output;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File, Metadata};

/// Finishes `output`, and then removes the input if that was asked for. `loss` is a reason why the
/// output cannot stand for it.
pub(crate) fn finish(
    output: Output,
    input: &Input,
    files: &Files,
    loss: Option<&str>,
) -> Result<()> {
    let Some(path) = input.path().filter(|_| files.remove) else { return output.finish() };
    let reason_to_keep = loss
        .or((!output.is_own_file()).then_some("the output is a pipe, a device or standard output"))
        .or(input.metadata().is_none().then_some("it is not a regular file"))
        .or(path.is_symlink().then_some("it is a symbolic link"));
    if let Some(reason) = reason_to_keep {
        output.finish()?;
        say(format_args!("lowent: {}: not removed, since {reason}", input.name()));
        return Ok(());
    }
    output.finish_on_disk()?;
    let state = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
    let is_unchanged = File::open(path).is_ok_and(|file| {
        is_same_file(&file, input.file())
            && file.metadata().ok().as_ref().map(state) == input.metadata().map(state)
    });
    let is_all_read = input.len() == Some(input.bytes_read());
    ensure!(is_unchanged && is_all_read, "not removed, since it changed while it was read");
    fs::remove_file(path).context("cannot remove it")
}
