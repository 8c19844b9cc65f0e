//! `-r`: the files under the folders that were named.

use crate::args::Files;
use crate::console::say;
use crate::failure::{Status, report};
use crate::location::Location;
use crate::names::escaped;
use anyhow::Context;
use std::fs;
use std::path::{Path, PathBuf};

/// Which of the files in a folder are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Those that do not end in the suffix.
    Plain,
    Compressed,
}

/// With `-r`, replaces each folder among the inputs by its files, in the order of their names. All are
/// listed before any is written, so that no output is taken for an input.
pub(crate) fn expand(files: &mut Files, wanted: Wanted) -> Status {
    let mut status = Status::Success;
    if !files.recursive {
        return status;
    }
    // Each with whether it was named. The last is the next.
    let mut waiting = Vec::from_iter(files.inputs.drain(..).rev().map(|input| (input, true)));
    while let Some((input, is_named)) = waiting.pop() {
        let Location::Path(path) = &input else {
            files.inputs.push(input);
            continue;
        };
        let is_compressed = files.suffix.taken_from(path).is_some();
        let reason_to_skip = match path.symlink_metadata().map(|metadata| metadata.file_type()) {
            Ok(kind) if kind.is_dir() => {
                match entries(path).with_context(|| escaped(path)) {
                    Ok(entries) => waiting.extend(
                        entries.into_iter().rev().map(|path| (Location::Path(path), false)),
                    ),
                    Err(error) => status = status.max(report(&error)),
                }
                continue;
            }
            Ok(kind) if kind.is_symlink() => Some("it is a symbolic link"),
            Ok(kind) if !kind.is_file() => Some("it is not a regular file"),
            _ if is_named => None,
            _ if wanted == Wanted::Compressed && !is_compressed => continue,
            _ if wanted == Wanted::Plain && is_compressed => Some(COMPRESSED_ALREADY),
            _ => None,
        };
        match reason_to_skip {
            Some(reason) => skipped(&input, reason, files.quiet),
            None => files.inputs.push(input),
        }
    }
    status
}

pub(crate) const COMPRESSED_ALREADY: &str =
    "it already ends in the suffix of compressed files; to compress it again, name it and give -f";

pub(crate) fn skipped(input: &Location, reason: &str, is_quiet: bool) {
    if !is_quiet {
        say(format_args!("lowent: {}: skipped, since {reason}", input.input_name()));
    }
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
