//! The values that wait at a node of the tree.

use alloc::vec;
use alloc::vec::Vec;
use lowent_kernels::{GROUP, Lane};

/// The bytes of values that go through the tree together. Fewer would spend their time on going
/// from node to node, and more would not stay in the nearest caches.
const BATCH_BYTES: usize = 32 << 10;
const CACHE_LINE: usize = 64;

/// The values of a batch.
pub(crate) const fn batch_len<L>() -> usize {
    BATCH_BYTES / size_of::<L>()
}

/// Memory that starts at a cache line, and grows to what its node turns out to need.
#[derive(Debug, Default)]
pub(crate) struct Buffer<L> {
    memory: Vec<L>,
    start: usize,
}

impl<L: Lane> Buffer<L> {
    /// All of it, made at least `len` long. Growing keeps only the first group.
    #[inline(always)]
    pub(crate) fn with_room(&mut self, len: usize) -> &mut [L] {
        if self.memory.len() - self.start < len {
            self.grow(len);
        }
        &mut self.memory[self.start..]
    }

    #[inline(always)]
    pub(crate) fn all(&self) -> &[L] {
        &self.memory[self.start..]
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        // A node's share varies a little from batch to batch.
        let mut memory = vec![L::ZERO; len + len / 4 + GROUP + CACHE_LINE];
        let start = memory.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        if let Some(kept) = self.all().first_chunk::<GROUP>() {
            memory[start..][..GROUP].copy_from_slice(kept);
        }
        *self = Self { memory, start };
    }
}
