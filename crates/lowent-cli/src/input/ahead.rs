//! A buffered reader whose buffers a thread fills ahead of it.

use super::meter::Meter;
use super::thread::{Next, ReadingThread};
use std::fs::File;
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{Sender, channel};

/// Large enough to make system calls cheap, and small enough to stay in the cache.
const BUFFER_LEN: usize = 256 << 10;
/// Enough that a pipe keeps flowing while a batch of blocks is coded.
const BUFFERS_AHEAD: usize = 32;

/// A buffer, of which the first `len` bytes were read.
#[derive(Default)]
struct Filled {
    buffer: Vec<u8>,
    len: usize,
}

/// Reads once into `buffer`, which may be new.
fn fill(mut file: &File, mut buffer: Vec<u8>) -> Next<Filled> {
    if buffer.is_empty() {
        buffer = vec![0; BUFFER_LEN];
    }
    loop {
        match file.read(&mut buffer) {
            Ok(0) => return Ok(None),
            Ok(len) => return Ok(Some(Filled { buffer, len })),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

pub(crate) struct ReadAhead<'a> {
    file: &'a File,
    meter: &'a mut Meter,
    /// Without it, the file is read when its bytes are asked for.
    thread: Option<ReadingThread<Filled>>,
    /// Takes buffers back to the thread.
    used: Sender<Vec<u8>>,
    current: Filled,
    consumed: usize,
    /// Set once the end or an error has come. Every later read gives the same.
    ending: Option<io::Result<()>>,
}

impl<'a> ReadAhead<'a> {
    pub(super) fn new(file: &'a File, meter: &'a mut Meter, wants_thread: bool) -> Self {
        let (used, spare) = channel();
        let read = move |file: &File| fill(file, spare.try_recv().unwrap_or_default());
        let thread =
            if wants_thread { ReadingThread::start(file, BUFFERS_AHEAD, read) } else { None };
        Self { file, meter, thread, used, current: Filled::default(), consumed: 0, ending: None }
    }

    fn unread(&self) -> &[u8] {
        &self.current.buffer[self.consumed..self.current.len]
    }

    /// Gives up the current buffer, all of which has been consumed.
    fn take_buffer(&mut self) -> Vec<u8> {
        self.consumed = 0;
        std::mem::take(&mut self.current).buffer
    }

    fn advance_to(&mut self, next: Next<Filled>) {
        match next {
            Ok(Some(filled)) => {
                let buffer = self.take_buffer();
                // It fails only if there is no thread left to fill the buffer.
                let _ = self.used.send(buffer);
                self.meter.add(filled.len);
                self.current = filled;
            }
            Ok(None) => self.ending = Some(Ok(())),
            Err(error) => self.ending = Some(Err(error)),
        }
    }

    fn copy_to(&mut self, out: &mut [u8]) -> usize {
        let len = out.len().min(self.unread().len());
        out[..len].copy_from_slice(&self.unread()[..len]);
        self.consumed += len;
        len
    }
}

impl BufRead for ReadAhead<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread().is_empty() && self.ending.is_none() {
            let next = match &self.thread {
                Some(thread) => thread.next(),
                None => fill(self.file, self.take_buffer()),
            };
            self.advance_to(next);
        }
        match &self.ending {
            Some(Err(error)) => Err(io::Error::new(error.kind(), error.to_string())),
            _ => Ok(self.unread()),
        }
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for ReadAhead<'_> {
    /// It gives all that has come so far, so that a decoder finds blocks for all its threads.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        let mut len = self.copy_to(out);
        while len < out.len()
            && self.ending.is_none()
            && let Some(next) = self.thread.as_ref().and_then(ReadingThread::next_if_ready)
        {
            self.advance_to(next);
            len += self.copy_to(&mut out[len..]);
        }
        Ok(len)
    }
}
