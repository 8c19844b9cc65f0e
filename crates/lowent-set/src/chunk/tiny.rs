//! An array or runs that fit one word: up to four members, or two runs. They need no search.

use super::{Kind, MAX_RUNS, Stored};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiny {
    /// Sixteen bits each.
    firsts: u64,
    extents: u64,
    width: u32,
    count: usize,
}

impl Tiny {
    #[inline(always)]
    pub(crate) fn holds(chunk: &Stored) -> bool {
        matches!(chunk.kind, Kind::Array | Kind::Runs) && chunk.size <= size_of::<u64>()
    }

    #[inline(always)]
    pub(crate) fn new(chunk: &Stored) -> Self {
        let word = chunk.bytes.word(0);
        if chunk.kind == Kind::Array {
            return Self { firsts: word, extents: 0, width: 0, count: chunk.size / 2 };
        }
        let (count, width) = (word as usize % 2 + 1, u32::from(word as u16) / MAX_RUNS as u32 + 1);
        Self { firsts: word >> 16, extents: word >> 16 >> (16 * count), width, count }
    }

    /// The first and the last member of each.
    #[inline(always)]
    pub(crate) fn pieces(mut self) -> impl Iterator<Item = (u16, u16)> {
        (0..self.count).map(move |_| {
            let (first, extent) = (self.firsts as u16, (self.extents & !(!0 << self.width)) as u16);
            (self.firsts, self.extents) = (self.firsts >> 16, self.extents >> self.width);
            (first, first.wrapping_add(extent))
        })
    }
}
