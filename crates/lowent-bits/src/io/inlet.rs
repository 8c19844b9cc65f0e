//! Where a reader's bytes come from.

use super::BUFFER_LEN;
use alloc::vec::Vec;
use std::io::{self, Read};

/// Bytes that are all the same, such as those of a long unary count.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Run {
    pub(super) byte: u8,
    pub(super) len: u64,
}

#[derive(Debug)]
pub(super) struct Inlet<R> {
    pub(super) inner: R,
    /// The bytes that came before the buffer's.
    pub(super) dropped: u64,
    /// Bytes that come after the buffer's. They are kept out of it until their run ends, or a source
    /// that trickles would have the run read again for each few bytes.
    withheld: Run,
    /// The bytes that the last read gave.
    last_count: usize,
}

impl<R> Inlet<R> {
    pub(super) fn new(inner: R) -> Self {
        Self { inner, dropped: 0, withheld: Run::default(), last_count: 0 }
    }

    /// Appends the withheld bytes, and says whether there were any.
    pub(super) fn release(&mut self, buffer: &mut Vec<u8>) -> bool {
        let Run { byte, len } = core::mem::take(&mut self.withheld);
        buffer.resize(buffer.len() + len as usize, byte);
        len > 0
    }
}

impl<R: Read> Inlet<R> {
    /// Drops the `used` bytes of `buffer`, adds more, and says whether any came. It reads once, or
    /// for as long as the bytes only continue a `useless` run, up to that run's length.
    #[cold]
    #[inline(never)]
    pub(super) fn fill(
        &mut self,
        mut buffer: Vec<u8>,
        used: u64,
        useless: Run,
    ) -> (Vec<u8>, io::Result<bool>) {
        buffer.drain(..used as usize);
        self.dropped += used;
        let result = self.read_past(useless, &mut buffer);
        (buffer, result)
    }

    fn read_past(&mut self, useless: Run, buffer: &mut Vec<u8>) -> io::Result<bool> {
        let held = buffer.len();
        loop {
            let Run { byte, len } = self.withheld;
            if len > 0 && (byte != useless.byte || len >= useless.len) {
                return Ok(self.release(buffer));
            }
            let count = self.read_once(buffer)?;
            if count == 0 {
                return Ok(self.release(buffer));
            }
            if useless.len == 0 || buffer[held..].iter().any(|&byte| byte != useless.byte) {
                self.release(buffer);
                buffer[held..].rotate_left(count);
                return Ok(true);
            }
            buffer.truncate(held);
            self.withheld = Run { byte: useless.byte, len: len + count as u64 };
        }
    }

    fn read_once(&mut self, buffer: &mut Vec<u8>) -> io::Result<usize> {
        let held = buffer.len();
        // Doubling keeps a long read from starting over too often, but room that a slow source
        // leaves unused would be cleared again and again.
        buffer.resize(held + held.min(2 * self.last_count).max(BUFFER_LEN), 0);
        let result = loop {
            match self.inner.read(&mut buffer[held..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        self.last_count = *result.as_ref().unwrap_or(&0);
        buffer.truncate(held + self.last_count);
        result
    }
}
