//! Reading on a thread of its own, while the bytes before are coded.

use std::fs::File;
use std::io;
use std::sync::mpsc::{Receiver, sync_channel};

/// The next piece of a file, or `None` at its end.
pub(super) type Next<T> = io::Result<Option<T>>;

pub(super) struct ReadingThread<T>(Receiver<Next<T>>);

impl<T: Send + 'static> ReadingThread<T> {
    /// Calls `read` until the end or an error, and keeps up to `most_waiting` pieces ready. Gives
    /// `None` if no thread can be started, and the caller then reads by itself.
    ///
    /// The thread is never waited for, since a pipe may keep it waiting after the work has failed.
    pub(super) fn start(
        file: &File,
        most_waiting: usize,
        mut read: impl FnMut(&File) -> Next<T> + Send + 'static,
    ) -> Option<Self> {
        let file = file.try_clone().ok()?;
        let (sender, pieces) = sync_channel(most_waiting);
        let read_all = move || {
            loop {
                let next = read(&file);
                let is_last = !matches!(next, Ok(Some(_)));
                if sender.send(next).is_err() || is_last {
                    break;
                }
            }
        };
        std::thread::Builder::new().spawn(read_all).ok()?;
        Some(Self(pieces))
    }

    /// Waits for the next piece.
    pub(super) fn next(&self) -> Next<T> {
        self.0.recv().unwrap_or_else(|_| Err(io::Error::other("the reading thread has failed")))
    }

    /// The next piece, if that takes no waiting.
    pub(super) fn next_if_ready(&self) -> Option<Next<T>> {
        self.0.try_recv().ok()
    }
}
