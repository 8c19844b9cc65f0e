//! The least helpful reader and writer that `std::io` allows.

use std::io::{self, ErrorKind, Read, Write};

/// Passes a few bytes a call, and fails in passing between them.
#[derive(Debug)]
pub struct Trickle<T> {
    /// The reader or writer inside.
    pub inner: T,
    calls: usize,
}

impl<T> Trickle<T> {
    /// Wraps a reader or a writer.
    pub fn new(inner: T) -> Self {
        Self { inner, calls: 0 }
    }

    /// How many of `len` bytes the next call passes.
    fn share_of(&mut self, len: usize) -> io::Result<usize> {
        self.calls += 1;
        match self.calls % 7 {
            1 => Err(ErrorKind::WouldBlock.into()),
            3 => Err(ErrorKind::Interrupted.into()),
            5 => Err(ErrorKind::TimedOut.into()),
            _ => Ok(len.min([1, 1, 3, 1, 20][self.calls % 5])),
        }
    }
}

impl<R: Read> Read for Trickle<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let share = self.share_of(buffer.len())?;
        self.inner.read(&mut buffer[..share])
    }
}

impl<W: Write> Write for Trickle<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let share = self.share_of(bytes.len())?;
        self.inner.write(&bytes[..share])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Makes `call` until it gives something other than `WouldBlock` or `TimedOut`.
pub fn retried<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {}
            result => return result,
        }
    }
}
