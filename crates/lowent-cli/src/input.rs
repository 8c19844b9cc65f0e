//! A file or standard input, counted and shown as it is read.

mod ahead;
mod windows;

use crate::console::Progress;
use crate::failure::usage;
use crate::location::{Location, standard_file};
use ahead::{BUFFER_LEN, Filled, ReadingThread};
use anyhow::{Result, bail};
use lowent::Encoder;
use std::fs::{File, Metadata};
use std::io::{self, BufRead, IsTerminal, Read, Seek, SeekFrom, Write};

pub(crate) struct Input {
    name: String,
    location: Location,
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
        let (name, location) = (location.input_name(), location.clone());
        Ok(Self { name, location, file, metadata, bytes_read: 0, progress: None })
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

    /// Whether it is a file by name, and not standard input.
    pub(crate) fn is_named(&self) -> bool {
        self.location != Location::Standard
    }

    /// Whether its name is its own, and no link such as a shell makes for a pipe.
    pub(crate) fn is_named_directly(&self) -> bool {
        matches!(&self.location, Location::Path(path) if !path.is_symlink())
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// A buffered reader of all the rest, which reads ahead unless the file is small.
    pub(crate) fn read_ahead(&mut self) -> io::Result<Buffered<'_>> {
        /// Below this, a thread costs more than it saves.
        const SMALL_FILE: u64 = 4 * BUFFER_LEN as u64;
        let is_small = self.metadata.as_ref().is_some_and(|metadata| metadata.len() < SMALL_FILE);
        // Where no thread can be started, this one reads.
        let thread =
            if is_small { None } else { ReadingThread::start(self.file.try_clone()?).ok() };
        Ok(Buffered { input: self, thread, current: Filled::default(), consumed: 0, ending: None })
    }

    /// Writes `head` and then all the rest to `encoder`.
    pub(crate) fn pour(
        &mut self,
        head: Vec<u8>,
        encoder: &mut Encoder<impl Write>,
    ) -> io::Result<()> {
        let (len, overlap) = lowent::internal::uncopied_write(encoder);
        if self.metadata.as_ref().is_some_and(|metadata| metadata.len() > (len + overlap) as u64)
            && let Ok(windows) =
                windows::read(self.file.try_clone()?, head.clone(), len + overlap, overlap)
        {
            let (mut taken, mut seen) = (0, head.len());
            for window in windows {
                let window = window?;
                self.count(window.len() - seen);
                if window.len() < len + overlap {
                    return encoder.write_all(&window[taken..]);
                }
                while taken < len {
                    taken += encoder.write(&window[taken..])?;
                }
                (taken, seen) = (taken - len, overlap);
            }
            return Err(io::Error::other("the reading thread has failed"));
        }
        encoder.write_all(&head)?;
        let mut reader = self.read_ahead()?;
        // Unlike `io::copy`, this hands over the reader's own buffers.
        while let bytes @ [_, ..] = reader.fill_buf()? {
            let taken = encoder.write(bytes)?;
            reader.consume(taken);
        }
        Ok(())
    }

    fn count(&mut self, len: usize) {
        self.bytes_read += len as u64;
        if let Some(progress) = &mut self.progress {
            progress.set(self.bytes_read);
        }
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
        self.file.read(buffer).inspect(|&len| self.count(len))
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

pub(crate) struct Buffered<'a> {
    input: &'a mut Input,
    thread: Option<ReadingThread>,
    current: Filled,
    consumed: usize,
    /// What comes after the current buffer, for good: the end, or an error.
    ending: Option<io::Result<()>>,
}

impl Buffered<'_> {
    fn take_up(&mut self, next: io::Result<Filled>) {
        match next {
            Ok(next) if next.len > 0 => {
                self.input.count(next.len);
                let used = std::mem::replace(&mut self.current, next);
                if let Some(thread) = &self.thread {
                    thread.give_back(used.buffer);
                }
                self.consumed = 0;
            }
            ending => self.ending = Some(ending.map(drop)),
        }
    }

    fn at_hand(&self) -> &[u8] {
        &self.current.buffer[self.consumed..self.current.len]
    }
}

impl BufRead for Buffered<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at_hand().is_empty() && self.ending.is_none() {
            let next = match &self.thread {
                Some(thread) => thread.next(),
                None => {
                    self.consumed = 0;
                    Filled::read(&self.input.file, std::mem::take(&mut self.current).buffer)
                }
            };
            self.take_up(next);
        }
        match &self.ending {
            Some(Err(error)) => Err(io::Error::new(error.kind(), error.to_string())),
            _ => Ok(self.at_hand()),
        }
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Buffered<'_> {
    /// It gives all that has come so far, so that a decoder finds blocks for all its threads.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut len = self.fill_buf()?.read(out)?;
        self.consumed += len;
        while len < out.len()
            && self.ending.is_none()
            && let Some(next) = self.thread.as_ref().and_then(ReadingThread::next_at_hand)
        {
            self.take_up(next);
            let more = self.at_hand().read(&mut out[len..])?;
            (len, self.consumed) = (len + more, self.consumed + more);
        }
        Ok(len)
    }
}
