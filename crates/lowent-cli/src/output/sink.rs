//! Opens what an output names, unless writing to it would destroy something.

use super::access::Access;
use super::staged::StagedFile;
use crate::input::Input;
use crate::location::{is_same_file, regular_metadata, standard_file};
use crate::names::escaped;
use anyhow::{Context, Result, bail};
use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

pub(super) const STANDARD_OUTPUT: &str = "standard output";

/// What an output holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// The input, compressed. It is kept off terminals.
    Compressed,
    /// The input, decompressed.
    Plain,
    /// Something about the input, which takes neither its owner nor its time.
    Report,
}

pub(super) enum Sink {
    /// Standard output, a device or a pipe: there is nothing to rename.
    Direct(File),
    Staged(Box<StagedFile>),
}

impl Sink {
    pub(super) fn standard(input: &Input) -> Result<Self> {
        let stdout = standard_file(io::stdout())?;
        if holds_data(&stdout) {
            refuse_input(&stdout, input, STANDARD_OUTPUT)?;
        }
        Ok(Self::Direct(stdout))
    }

    /// Only `force` lets it replace a file.
    pub(super) fn open(path: &Path, input: &Input, content: Content, force: bool) -> Result<Self> {
        let name = escaped(path);
        let open_for_writing = || File::options().write(true).open(path);
        let direct = || open_for_writing().map(Self::Direct).with_context(|| cannot_write(&name));
        // The null device of Windows has no metadata to tell it by.
        if cfg!(windows) && name.eq_ignore_ascii_case("NUL") {
            return direct();
        }
        let existing = fs::metadata(path).ok();
        let is_disk = match &existing {
            Some(metadata) if metadata.is_dir() => {
                bail!("{name} is a directory; name a file in it")
            }
            Some(metadata) if is_block_device(metadata) => true,
            Some(metadata) if !metadata.is_file() => return direct(),
            _ => false,
        };
        // On macOS, /dev/stdout opens only in the mode that standard output has.
        if let Ok(file) = File::open(path).or_else(|_| open_for_writing()) {
            refuse_input(&file, input, &name)?;
            // Such as /dev/stdout, when a shell has pointed it at a file.
            let stdout = standard_file(io::stdout())?;
            if is_same_file(&file, &stdout) {
                return Ok(Self::Direct(stdout));
            }
        }
        if !force && fs::symlink_metadata(path).is_ok() {
            bail!("{name} exists; use -f to overwrite it");
        }
        if is_disk {
            return direct();
        }
        Self::staged(path, existing, input, content, force).with_context(|| cannot_write(&name))
    }

    /// A regular file, which replaces the `existing` one if there is one.
    fn staged(
        path: &Path,
        existing: Option<Metadata>,
        input: &Input,
        content: Content,
        force: bool,
    ) -> io::Result<Self> {
        let stands_for_input = content != Content::Report && input.path().is_some();
        let original = input.metadata().filter(|_| stands_for_input);
        let modified = original.and_then(|original| original.modified().ok());
        // The mode of a pipe that a shell made, or named by a link, says nothing about its data.
        let mode_counts =
            holds_data(input.file()) || input.path().is_some_and(|path| !path.is_symlink());
        let model = existing.or_else(|| original.cloned());
        let access = Access::new(model.as_ref(), mode_counts.then(|| input.file()));
        StagedFile::create(path, access, modified, force).map(|file| Self::Staged(file.into()))
    }
}

/// Fails if standard output is the file that `input` reads.
pub(crate) fn check_standard_output(input: &Input) -> Result<()> {
    Sink::standard(input).map(drop)
}

/// Whether writing to `file` destroys what it held.
fn holds_data(file: &File) -> bool {
    regular_metadata(file).is_some()
        || file.metadata().is_ok_and(|metadata| is_block_device(&metadata))
}

#[cfg(unix)]
fn is_block_device(metadata: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&metadata.file_type())
}

#[cfg(not(unix))]
fn is_block_device(_: &Metadata) -> bool {
    false
}

fn refuse_input(file: &File, input: &Input, name: &str) -> Result<()> {
    if is_same_file(file, input.file()) {
        bail!("{name} is the same file as the input");
    }
    Ok(())
}

pub(super) fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
}
