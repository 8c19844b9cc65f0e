//! Where results go, so that a failure loses nothing.

mod staged;

use crate::failure::usage;
use crate::input::Input;
use crate::location::{Location, is_same_file, standard_file};
use anyhow::{Context, Result, bail};
use staged::StagedFile;
use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// What an output holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// The input, compressed. It is kept off terminals.
    Compressed,
    /// The input, decompressed.
    Plain,
    /// Something about the input, which so takes neither its permissions nor its time.
    Report,
}

/// An unbuffered output. Unless it is [`finish`](Self::finish)ed, it leaves no file.
pub(crate) struct Output {
    name: String,
    sink: Sink,
    bytes_written: u64,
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
        let output = Self { name, sink, bytes_written: 0 };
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

    /// Gives a file its name, now that it is whole.
    pub(crate) fn finish(self) -> Result<()> {
        match self.sink {
            Sink::Direct(_) => Ok(()),
            Sink::Staged(file) => file.commit().with_context(|| cannot_write(&self.name)),
        }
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
        let source = input.metadata().filter(|_| content != Content::Report);
        StagedFile::create(path, existing, source, force).map(|file| Sink::Staged(file.into()))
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
        let mut file = match &self.sink {
            Sink::Direct(file) => file,
            Sink::Staged(staged) => staged.file(),
        };
        let len = file.write(bytes).map_err(|error| {
            io::Error::new(
                error.kind(),
                anyhow::Error::new(error).context(cannot_write(&self.name)),
            )
        })?;
        self.bytes_written += len as u64;
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
