//! Writing on a thread of its own, while the next bytes are coded.

use super::target::Target;
use std::io;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread::{self, JoinHandle};

/// So much is written directly before a thread takes over. A small output never needs one.
const DIRECT_BYTES: u64 = 256 << 10;
/// One waits while one is written. More would only push each other out of the cache.
const BUFFERS_WAITING: usize = 1;

/// Writes to a target: directly at first, and by a thread once the output proves long.
pub(super) struct WriteBehind {
    target: Target,
    /// While it runs, it has the true state of the target.
    thread: Option<WritingThread>,
    bytes_written: u64,
}

impl WriteBehind {
    pub(super) fn new(target: Target) -> Self {
        Self { target, thread: None, bytes_written: 0 }
    }

    pub(super) fn bytes_written(&self) -> u64 {
        self.bytes_written
    }

    /// Gives back a buffer to use next. An error may be that of an earlier write.
    pub(super) fn write(&mut self, bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        self.bytes_written += bytes.len() as u64;
        if self.thread.is_none() && self.bytes_written > DIRECT_BYTES {
            // Where no thread can be started, this one writes.
            self.thread = self.target.try_clone().and_then(WritingThread::start).ok();
        }
        match &self.thread {
            None => self.target.write_all(&bytes).map(|()| bytes),
            Some(thread) if thread.send(bytes) => Ok(thread.spare()),
            Some(_) => self.join().map(|()| Vec::new()),
        }
    }

    /// Waits until all is written, and gives the file its full length.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.join()?;
        self.target.finish()
    }

    fn join(&mut self) -> io::Result<()> {
        if let Some(thread) = self.thread.take() {
            self.target = thread.join()?;
        }
        Ok(())
    }
}

impl Drop for WriteBehind {
    /// What was sound before a failure still reaches a pipe.
    fn drop(&mut self) {
        let _ = self.join();
    }
}

struct WritingThread {
    full: SyncSender<Vec<u8>>,
    spare: Receiver<Vec<u8>>,
    thread: JoinHandle<io::Result<Target>>,
}

impl WritingThread {
    fn start(mut target: Target) -> io::Result<Self> {
        let ((full, to_write), (written, spare)) =
            (sync_channel::<Vec<u8>>(BUFFERS_WAITING), channel());
        let thread = thread::Builder::new().spawn(move || {
            for buffer in to_write {
                target.write_all(&buffer)?;
                // The other side may need no more buffers.
                let _ = written.send(buffer);
            }
            Ok(target)
        })?;
        Ok(Self { full, spare, thread })
    }

    /// A buffer that has been written, or else a new one.
    fn spare(&self) -> Vec<u8> {
        self.spare.try_recv().unwrap_or_default()
    }

    /// Gives `false` if a write has failed. [`join`](Self::join) then has the error.
    fn send(&self, buffer: Vec<u8>) -> bool {
        self.full.send(buffer).is_ok()
    }

    /// Waits until all is written.
    fn join(self) -> io::Result<Target> {
        drop(self.full);
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}
