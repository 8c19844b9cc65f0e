//! The runs of a chunk, decoded.

use crate::room::List;

/// The first and the last member of each run.
#[derive(Debug)]
pub(crate) struct RunLists<'a> {
    pub(crate) firsts: List<'a>,
    pub(crate) lasts: List<'a>,
}

impl RunLists<'_> {
    /// The firsts and the lasts, as [`List::blocks`] gives them.
    #[inline(always)]
    pub(crate) fn blocks<const N: usize>(&mut self) -> [&[[u16; N]]; 2] {
        [self.firsts.blocks(), self.lasts.blocks()]
    }

    pub(crate) fn set_len(&mut self, len: usize) {
        (self.firsts.len, self.lasts.len) = (len, len);
    }

    #[inline(always)]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u16, u16)> {
        self.firsts.iter().copied().zip(self.lasts.iter().copied())
    }

    /// The number of members, and the greatest extent.
    pub(crate) fn measure(&self) -> (usize, u16) {
        let extents = || self.iter().map(|(first, last)| last.wrapping_sub(first));
        // The runs lie apart within 16 bits, so their extents add up within them too.
        let sum = extents().fold(0, u16::wrapping_add);
        (usize::from(sum) + self.firsts.len, extents().fold(0, u16::max))
    }
}
