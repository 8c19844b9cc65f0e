//! A reader's bytes, kept until a whole block has been read, so that a read can be tried again.

use super::Input;
use crate::{Error, Result};
use std::io::{self, Read};

/// The first read. Each one that fills the buffer doubles the next, so a small frame stays cheap.
const FIRST_READ: usize = 8 << 10;
/// Large enough to make system calls cheap, and small enough to stay in the cache.
const USUAL_READ: usize = 128 << 10;

#[derive(Debug)]
pub(crate) struct Stream<R> {
    pub(crate) reader: R,
    buffer: Vec<u8>,
    /// In the buffer: where the block being read starts, its next byte, and the end of what was read.
    mark: usize,
    cursor: usize,
    filled: usize,
    /// The bytes that came before the buffer's.
    dropped: u64,
    next_read: usize,
    longest_read: usize,
    /// Without it, a want of bytes is `WouldBlock` and the reader is left alone.
    pub(crate) may_read: bool,
}

impl<R> Stream<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self::with_reads_of(reader, USUAL_READ)
    }

    pub(crate) fn with_reads_of(reader: R, longest_read: usize) -> Self {
        let buffer = Vec::new();
        Self {
            reader,
            buffer,
            mark: 0,
            cursor: 0,
            filled: 0,
            dropped: 0,
            next_read: FIRST_READ,
            longest_read,
            may_read: true,
        }
    }

    /// The bytes up to the last mark.
    pub(crate) fn position(&self) -> u64 {
        self.dropped + self.mark as u64
    }

    /// The reader, and the bytes that were read from it after the last mark.
    pub(crate) fn into_parts(self) -> (R, Vec<u8>) {
        (self.reader, self.buffer[self.mark..self.filled].to_vec())
    }
}

impl<R: Read> Stream<R> {
    /// The next `len` bytes, or none if the input ends before them.
    fn next(&mut self, len: usize) -> io::Result<Option<&[u8]>> {
        while self.filled - self.cursor < len {
            if self.read_more()? == 0 {
                return Ok(None);
            }
        }
        self.cursor += len;
        Ok(Some(&self.buffer[self.cursor - len..self.cursor]))
    }

    fn read_more(&mut self) -> io::Result<usize> {
        if !self.may_read {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        if self.mark > 0 {
            self.buffer.copy_within(self.mark..self.filled, 0);
            self.dropped += self.mark as u64;
            (self.cursor, self.filled, self.mark) =
                (self.cursor - self.mark, self.filled - self.mark, 0);
        }
        let end = self.filled + self.next_read;
        self.buffer.resize(end.max(self.buffer.len()), 0);
        let len = loop {
            match self.reader.read(&mut self.buffer[self.filled..end]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                len => break len?,
            }
        };
        self.filled += len;
        if len == self.next_read {
            self.next_read = (2 * len).min(self.longest_read);
        }
        Ok(len)
    }
}

impl<R: Read> Input for Stream<R> {
    type Bytes = Vec<u8>;

    fn take(&mut self, len: usize) -> Result<Vec<u8>> {
        self.next(len)?.map(<[u8]>::to_vec).ok_or_else(Error::truncated)
    }

    fn next_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.next(1)?.map(|bytes| bytes[0]))
    }

    fn mark(&mut self) {
        self.mark = self.cursor;
    }

    fn return_to_mark(&mut self) {
        self.cursor = self.mark;
    }
}
