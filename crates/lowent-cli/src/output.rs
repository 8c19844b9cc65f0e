//! Where results go, so that a failure loses nothing.

mod access;
mod behind;
mod staged;
mod target;

use crate::failure::usage;
use crate::input::Input;
use crate::location::{Location, is_same_file, standard_file};
use access::Access;
use anyhow::{Context, Result, bail};
use behind::WritingThread;
use staged::StagedFile;
use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use target::Target;

/// What an output holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// The input, compressed. It is kept off terminals.
    Compressed,
    /// The input, decompressed.
    Plain,
    /// Something about the input, which so takes neither its owner nor its time.
    Report,
}

/// So much is written directly before a thread takes over. A small output never needs one.
const DIRECT_BYTES: u64 = 256 << 10;
/// The most that is copied for the thread at once.
const MOST_COPIED: usize = 1 << 20;

/// An output that holds nothing back. Unless it is [`finish`](Self::finish)ed, it leaves no file.
pub(crate) struct Output {
    name: String,
    sink: Sink,
    writer: Writer,
    spare: Vec<u8>,
    bytes_written: u64,
}

/// Writes to the sink's file.
struct Writer {
    target: Target,
    /// While it runs, it has the true state of the target.
    thread: Option<WritingThread>,
}

impl Writer {
    /// Waits until all is written.
    fn join(&mut self) -> io::Result<()> {
        if let Some(thread) = self.thread.take() {
            self.target = thread.join()?;
        }
        Ok(())
    }
}

impl Drop for Writer {
    /// What was sound before a failure still reaches a pipe.
    fn drop(&mut self) {
        let _ = self.join();
    }
}

enum Sink {
    /// Standard output, a device or a pipe: there is nothing to rename.
    Direct(File),
    Staged(Box<StagedFile>),
}

impl Output {
    /// Opens `location` for what comes of `input`. Only `force` lets it replace a file.
    pub(crate) fn create(
        location: &Location,
        input: &Input,
        content: Content,
        force: bool,
    ) -> Result<Self> {
        let stdout = standard_file(io::stdout())?;
        let (name, sink) = match location {
            Location::Standard => {
                if stdout.metadata().is_ok_and(|metadata| holds_data(&metadata)) {
                    refuse_input(&stdout, input, "standard output")?;
                }
                ("standard output".into(), Sink::Direct(stdout))
            }
            Location::Path(path) => {
                (path.display().to_string(), open_path(path, stdout, input, content, force)?)
            }
        };
        let target = match &sink {
            Sink::Direct(file) => Target::new(file.try_clone()?, false),
            Sink::Staged(staged) => {
                Target::new(staged.file().try_clone()?, content == Content::Plain)
            }
        };
        let output = Self {
            name,
            sink,
            writer: Writer { target, thread: None },
            spare: Vec::new(),
            bytes_written: 0,
        };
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
        self.bytes_written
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
        self.bytes_written += bytes.len() as u64;
        let writer = &mut self.writer;
        if writer.thread.is_none() && self.bytes_written > DIRECT_BYTES {
            // Where no thread can be started, this one writes.
            writer.thread = writer.target.try_clone().and_then(WritingThread::start).ok();
        }
        let written = match &writer.thread {
            None => writer.target.write_all(&bytes).map(|()| bytes),
            Some(thread) if thread.send(bytes) => Ok(thread.spare()),
            Some(_) => writer.join().map(|()| Vec::new()),
        };
        written.map_err(|error| self.named(error))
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
        self.writer.join().map_err(|error| self.named(error))?;
        let Sink::Staged(file) = self.sink else { return Ok(()) };
        self.writer
            .target
            .finish()
            .and_then(|()| file.commit(on_disk))
            .with_context(|| cannot_write(&self.name))
    }
}

fn open_path(
    path: &Path,
    stdout: File,
    input: &Input,
    content: Content,
    force: bool,
) -> Result<Sink> {
    let name = path.display().to_string();
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(Metadata::is_dir) {
        bail!("{name} is a directory; name a file in it");
    }
    let keeps_data = existing.as_ref().is_none_or(holds_data);
    if keeps_data && let Ok(file) = File::open(path) {
        refuse_input(&file, input, &name)?;
        // Such as /dev/stdout, when a shell has pointed it at a file.
        if is_same_file(&file, &stdout) {
            return Ok(Sink::Direct(stdout));
        }
    }
    if keeps_data && !force && fs::symlink_metadata(path).is_ok() {
        bail!("{name} exists; use -f to overwrite it");
    }
    let sink = if existing.as_ref().is_none_or(Metadata::is_file) {
        let source = input.metadata().filter(|_| content != Content::Report && input.is_named());
        let modified = source.and_then(|source| source.modified().ok());
        let access = Access {
            model: existing.or_else(|| source.cloned()),
            limit: input
                .file()
                .metadata()
                .ok()
                .filter(|metadata| holds_data(metadata) || input.is_named_directly()),
            limit_has_list: access::has_access_list(input.file()),
        };
        StagedFile::create(path, access, modified, force).map(|file| Sink::Staged(file.into()))
    } else {
        File::options().write(true).open(path).map(Sink::Direct)
    };
    sink.with_context(|| cannot_write(&name))
}

/// Whether writing to such a file destroys what it held.
fn holds_data(metadata: &Metadata) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_block_device(&metadata.file_type()) {
        return true;
    }
    metadata.is_file()
}

fn refuse_input(file: &File, input: &Input, name: &str) -> Result<()> {
    if is_same_file(file, input.file()) {
        bail!("{name} is the same file as the input");
    }
    Ok(())
}

fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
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
