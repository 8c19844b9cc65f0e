//! Reading on a thread of its own, while the bytes before are coded.

use std::fs::File;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};

/// Large enough to make system calls cheap, and small enough to stay in the cache.
pub(super) const BUFFER_LEN: usize = 256 << 10;
/// Enough that a pipe keeps flowing while a batch of blocks is coded.
const BUFFERS_AHEAD: usize = 32;

/// A buffer, of which the first `len` bytes were read. None were at the end of the input.
#[derive(Default)]
pub(super) struct Filled {
    pub(super) buffer: Vec<u8>,
    pub(super) len: usize,
}

impl Filled {
    /// Reads once into `buffer`, which may be new.
    pub(super) fn read(mut file: &File, mut buffer: Vec<u8>) -> io::Result<Self> {
        if buffer.is_empty() {
            buffer = vec![0; BUFFER_LEN];
        }
        loop {
            match file.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                len => return Ok(Self { len: len?, buffer }),
            }
        }
    }
}

pub(super) struct ReadingThread {
    filled: Receiver<io::Result<Filled>>,
    used: Sender<Vec<u8>>,
}

impl ReadingThread {
    /// The thread is never waited for, since a pipe may keep it waiting after the work has failed.
    pub(super) fn start(file: File) -> io::Result<Self> {
        let ((send_filled, filled), (used, spare)) = (sync_channel(BUFFERS_AHEAD), channel());
        std::thread::Builder::new().spawn(move || {
            loop {
                let read = Filled::read(&file, spare.try_recv().unwrap_or_default());
                let is_last = !read.as_ref().is_ok_and(|filled| filled.len > 0);
                if send_filled.send(read).is_err() || is_last {
                    break;
                }
            }
        })?;
        Ok(Self { filled, used })
    }

    /// Waits for the next buffer.
    pub(super) fn next(&self) -> io::Result<Filled> {
        self.filled
            .recv()
            .unwrap_or_else(|_| Err(io::Error::other("the reading thread has failed")))
    }

    /// The next buffer, if that takes no waiting.
    pub(super) fn next_at_hand(&self) -> Option<io::Result<Filled>> {
        self.filled.try_recv().ok()
    }

    pub(super) fn give_back(&self, buffer: Vec<u8>) {
        // A thread that has ended needs no more buffers.
        let _ = self.used.send(buffer);
    }
}
