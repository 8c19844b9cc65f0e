//! A file or standard input, counted and shown as it is read.

use crate::console::Progress;
use crate::failure::usage;
use crate::location::{Location, standard_file};
use anyhow::{Result, bail};
use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};

pub(crate) struct Input {
    name: String,
    file: File,
    /// Only a regular file has it.
    metadata: Option<Metadata>,
    bytes_read: u64,
    progress: Option<Progress>,
}

impl Input {
    pub(crate) fn open(location: &Location) -> Result<Self> {
        let file = match location {
            Location::Standard => standard_file(io::stdin())?,
            Location::Path(path) => File::open(path)?,
        };
        let metadata = file.metadata().ok();
        if metadata.as_ref().is_some_and(Metadata::is_dir) {
            bail!("this is a directory; name the files in it");
        }
        let metadata = metadata.filter(Metadata::is_file);
        Ok(Self { name: location.input_name(), file, metadata, bytes_read: 0, progress: None })
    }

    /// Opens an input that nobody can type.
    pub(crate) fn open_compressed(location: &Location) -> Result<Self> {
        let input = Self::open(location)?;
        if input.file.is_terminal() {
            return Err(usage("compressed data is not read from a terminal; name a file"));
        }
        Ok(input)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn file(&self) -> &File {
        &self.file
    }

    /// The metadata, if this is a regular file.
    pub(crate) fn metadata(&self) -> Option<&Metadata> {
        self.metadata.as_ref()
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// Shows a bar while reading, if that takes long and there is a terminal to show it on.
    pub(crate) fn show_progress(&mut self) {
        if !self.file.is_terminal() {
            self.progress = Progress::new(&self.name, self.metadata.as_ref().map(Metadata::len));
        }
    }

    pub(crate) fn hide_progress(&mut self) {
        self.progress = None;
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.file.read(buffer)?;
        self.bytes_read += len as u64;
        if let Some(progress) = &mut self.progress {
            progress.set(self.bytes_read);
        }
        Ok(len)
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
