//! A file or standard input, counted and shown as it is read.

mod ahead;
mod meter;
mod thread;
mod windows;

use crate::console::Progress;
use crate::failure::usage;
use crate::location::{Location, regular_metadata, standard_file};
use ahead::ReadAhead;
use anyhow::{Result, bail};
use lowent::Encoder;
use meter::Meter;
use std::fs::{File, Metadata};
use std::io::{self, BufRead, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;
use windows::Windows;

/// For a file shorter than this, a reading thread costs more than it saves.
const SMALL_FILE: u64 = 1 << 20;

pub(crate) struct Input {
    location: Location,
    file: File,
    /// Only a regular file has it.
    metadata: Option<Metadata>,
    meter: Meter,
}

impl Input {
    pub(crate) fn open(location: &Location) -> Result<Self> {
        const DIRECTORY: &str = "this is a directory; name the files in it, or to compress or decompress them all use -r";
        let file = match location {
            Location::Standard => standard_file(io::stdin())?,
            // Windows would only say that access is denied.
            Location::Path(path) if path.is_dir() => bail!(DIRECTORY),
            Location::Path(path) => File::open(path)?,
        };
        let metadata = regular_metadata(&file);
        // A shell can open a directory as standard input.
        if metadata.is_none() && file.metadata().is_ok_and(|metadata| metadata.is_dir()) {
            bail!(DIRECTORY);
        }
        Ok(Self { location: location.clone(), file, metadata, meter: Meter::default() })
    }

    /// Opens an input that nobody can type.
    pub(crate) fn open_compressed(location: &Location) -> Result<Self> {
        let input = Self::open(location)?;
        if input.file.is_terminal() {
            return Err(usage("compressed data is not read from a terminal; name a file"));
        }
        Ok(input)
    }

    /// Its name in messages.
    pub(crate) fn name(&self) -> String {
        self.location.input_name()
    }

    pub(crate) fn file(&self) -> &File {
        &self.file
    }

    /// The metadata, if this is a regular file.
    pub(crate) fn metadata(&self) -> Option<&Metadata> {
        self.metadata.as_ref()
    }

    /// Its length, if this is a regular file.
    pub(crate) fn len(&self) -> Option<u64> {
        self.metadata.as_ref().map(Metadata::len)
    }

    /// `None` for standard input.
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.location {
            Location::Standard => None,
            Location::Path(path) => Some(path),
        }
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        self.meter.bytes_read()
    }

    /// A buffered reader of all the rest, which reads ahead unless the file is small.
    pub(crate) fn read_ahead(&mut self) -> ReadAhead<'_> {
        let wants_thread = self.len().is_none_or(|len| len >= SMALL_FILE);
        ReadAhead::new(&self.file, &mut self.meter, wants_thread)
    }

    /// Writes `head` and then all the rest to `encoder`.
    pub(crate) fn write_to(
        &mut self,
        head: &[u8],
        encoder: &mut Encoder<impl Write>,
    ) -> io::Result<()> {
        // A window is large, so only a file that is known to fill one is read that way.
        if let Some(windows) =
            self.len().and_then(|len| Windows::start(&self.file, len, head, encoder))
        {
            return windows.write_to(encoder, &mut self.meter);
        }
        encoder.write_all(head)?;
        let mut reader = self.read_ahead();
        // Unlike `io::copy`, this hands over the reader's own buffers.
        while let bytes @ [_, ..] = reader.fill_buf()? {
            let taken = encoder.write(bytes)?;
            reader.consume(taken);
        }
        Ok(())
    }

    /// Shows a bar while reading, if that takes long and there is a terminal to show it on.
    pub(crate) fn show_progress(&mut self) {
        if !self.file.is_terminal() {
            self.meter.progress = Progress::new(self.name(), self.len());
        }
    }

    pub(crate) fn hide_progress(&mut self) {
        self.meter.progress = None;
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|&len| self.meter.add(len))
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
