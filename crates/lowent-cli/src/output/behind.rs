//! Writing on a thread of its own, while the next bytes are coded.

use super::target::Target;
use std::io;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread::{self, JoinHandle};

/// One waits while one is written. More would only push each other out of the cache.
const BUFFERS_WAITING: usize = 1;

pub(super) struct WritingThread {
    full: SyncSender<Vec<u8>>,
    spare: Receiver<Vec<u8>>,
    thread: JoinHandle<io::Result<Target>>,
}

impl WritingThread {
    pub(super) fn start(mut target: Target) -> io::Result<Self> {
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
    pub(super) fn spare(&self) -> Vec<u8> {
        self.spare.try_recv().unwrap_or_default()
    }

    /// Gives `false` if a write has failed. [`join`](Self::join) then has the error.
    pub(super) fn send(&self, buffer: Vec<u8>) -> bool {
        self.full.send(buffer).is_ok()
    }

    /// Waits until all is written.
    pub(super) fn join(self) -> io::Result<Target> {
        drop(self.full);
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}
