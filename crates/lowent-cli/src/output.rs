//! Where results go, so that a failure loses nothing.

#[cfg_attr(not(unix), path = "output/read_only.rs")]
mod access;
mod behind;
mod sink;
mod staged;
mod target;

pub(crate) use sink::{Content, check_standard_output};

use crate::failure::usage;
use crate::input::Input;
use crate::location::Location;
use crate::names::escaped;
use anyhow::{Context, Result};
use behind::WriteBehind;
use sink::{Sink, cannot_write};
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use target::Target;

/// The most that is copied for the thread at once.
const MOST_COPIED: usize = 1 << 20;

/// An output that holds nothing back. Unless it is [`finish`](Self::finish)ed, it leaves no file.
pub(crate) struct Output {
    name: String,
    sink: Sink,
    writer: WriteBehind,
    /// The buffer for the next copy.
    spare: Vec<u8>,
}

impl Output {
    /// Opens `location` for what comes of `input`. Only `force` lets it replace a file.
    pub(crate) fn create(
        location: &Location,
        input: &Input,
        content: Content,
        force: bool,
    ) -> Result<Self> {
        let (name, sink) = match location {
            Location::Standard => (sink::STANDARD_OUTPUT.into(), Sink::standard(input)?),
            Location::Path(path) => (escaped(path), Sink::open(path, input, content, force)?),
        };
        let target = match &sink {
            Sink::Direct(file) => Target::new(file.try_clone()?, false),
            Sink::Staged(staged) => {
                Target::new(staged.file().try_clone()?, content == Content::Plain)
            }
        };
        let output = Self { name, sink, writer: WriteBehind::new(target), spare: Vec::new() };
        if content == Content::Compressed && output.is_terminal() {
            return Err(usage(
                "compressed data is not written to a terminal; name an output file or redirect it",
            ));
        }
        Ok(output)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn bytes_written(&self) -> u64 {
        self.writer.bytes_written()
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(&self.sink, Sink::Direct(file) if file.is_terminal())
    }

    /// Whether this is a regular file that the command makes.
    pub(crate) fn is_own_file(&self) -> bool {
        matches!(self.sink, Sink::Staged(_))
    }

    /// Writes `bytes` without copying them, and gives back a buffer to use next.
    pub(crate) fn write_owned(&mut self, bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        self.writer.write(bytes).map_err(|error| self.named(error))
    }

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), anyhow::Error::new(error).context(cannot_write(&self.name)))
    }

    /// Waits for the last write, and gives a file its name, now that it is whole.
    pub(crate) fn finish(self) -> Result<()> {
        self.commit(false)
    }

    /// The same, and a file then outlasts a power cut.
    pub(crate) fn finish_on_disk(self) -> Result<()> {
        self.commit(true)
    }

    fn commit(mut self, on_disk: bool) -> Result<()> {
        self.writer.finish().map_err(|error| self.named(error))?;
        let Sink::Staged(file) = self.sink else { return Ok(()) };
        let folder = file.folder();
        file.commit(on_disk).with_context(|| cannot_write(&self.name))?;
        // Only Unix can open a folder to sync it.
        if on_disk && cfg!(unix) {
            let unsynced = || {
                format!(
                    "not removed: {} was written, but its folder cannot be synced to disk",
                    self.name
                )
            };
            File::open(folder).and_then(|folder| folder.sync_all()).with_context(unsynced)?;
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (bytes, mut copy) =
            (&bytes[..bytes.len().min(MOST_COPIED)], std::mem::take(&mut self.spare));
        copy.clear();
        copy.extend_from_slice(bytes);
        self.spare = self.write_owned(copy)?;
        Ok(bytes.len())
    }

    /// Nothing is held back. Only [`finish`](Output::finish) waits for the last write, and tells its failure.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
