//! How much of an input has been read.

use crate::console::Progress;

#[derive(Default)]
pub(super) struct Meter {
    bytes_read: u64,
    pub(super) progress: Option<Progress>,
}

impl Meter {
    pub(super) fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    pub(super) fn add(&mut self, len: usize) {
        self.bytes_read += len as u64;
        if let Some(progress) = &mut self.progress {
            progress.set(self.bytes_read);
        }
    }
}
