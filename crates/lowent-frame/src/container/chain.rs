//! Which blocks of an array need an earlier one.
//!
//! A *chained* block holds its differences from the slice before. The bytes that it needs are the
//! end of one earlier block, its *source*, which may be chained too.

use crate::{Error, Result};
use lowent_payload::Slices;
use std::collections::VecDeque;
use std::ops::Range;

/// The first byte of a chained block's payload. No method has it.
pub(crate) const CHAIN_MARK: u8 = 255;
/// The most blocks of a chain, which bounds what a range reads.
pub(crate) const MAX_CHAIN_LEN: u8 = 32;
/// The most blocks that a source lies back, which bounds what a decoder keeps.
pub(crate) const MAX_SOURCE_DISTANCE: usize = 16;

/// Where a block lies among the bytes of its frame, which has slices.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) slices: Slices,
    pub(crate) bytes: Range<u64>,
}

impl Span {
    /// How many bytes it needs of a source, and how many of its own last ones a later block may need.
    fn shared_len(&self) -> usize {
        self.slices.len.min((self.bytes.end - self.bytes.start) as usize)
    }

    /// That many of the last of some `bytes`: its own, or its source's.
    pub(crate) fn tail_of<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[bytes.len() - self.shared_len()..]
    }

    /// Whether a block with these `bytes` is its source.
    pub(crate) fn has_source(&self, bytes: &Range<u64>) -> bool {
        let needed = self.bytes.start.checked_sub(self.slices.len as u64);
        needed.is_some_and(|start| {
            bytes.start <= start && start + self.shared_len() as u64 == bytes.end
        })
    }
}

/// Something of each block that may still be a source.
#[derive(Debug)]
pub(crate) struct Sources<T>(VecDeque<(Range<u64>, T)>);

impl<T> Default for Sources<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T> Sources<T> {
    pub(crate) fn of(&self, block: &Span) -> Option<&T> {
        self.0.iter().find(|(bytes, _)| block.has_source(bytes)).map(|(_, kept)| kept)
    }

    /// Adds a `block`, and forgets those that no block after it can need. `make` gets one of those to reuse.
    pub(crate) fn add(&mut self, block: &Span, make: impl FnOnce(Option<T>) -> T) {
        let is_in_reach = |bytes: &Range<u64>| {
            bytes.end <= block.bytes.start && block.bytes.end - bytes.end < block.slices.len as u64
        };
        let mut spare = None;
        while let Some(at) = self.0.iter().position(|(bytes, _)| !is_in_reach(bytes)) {
            spare = self.0.remove(at);
        }
        if self.0.len() == MAX_SOURCE_DISTANCE {
            spare = self.0.pop_front();
        }
        self.0.push_back((block.bytes.clone(), make(spare.map(|(_, kept)| kept))));
    }

    pub(crate) fn into_last(mut self) -> Option<T> {
        self.0.pop_back().map(|(_, kept)| kept)
    }

    pub(crate) fn map<'a, U>(&'a self, map: impl Fn(&'a T) -> U) -> Sources<U> {
        Sources(self.0.iter().map(|(bytes, kept)| (bytes.clone(), map(kept))).collect())
    }
}

/// The length of the chain that ends at the chained block of this `number`, given that of its source.
pub(crate) fn chain_len(number: u64, of_source: Option<u8>) -> Result<u8> {
    let cause = match of_source {
        Some(len) if len < MAX_CHAIN_LEN => return Ok(len + 1),
        Some(_) => "ends a chain that is too long",
        None => "is in a chain that has no start: no block ends a slice before it",
    };
    Err(Error::corrupt(format_args!("block {number} {cause}")))
}
