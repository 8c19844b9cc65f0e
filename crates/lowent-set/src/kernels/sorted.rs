//! Searches in increasing numbers that are stored as bytes.

use super::load::{Tail, lanes_of};
use core::hint::select_unpredictable;
use lowent_kernels::fearless_simd::prelude::*;
use lowent_kernels::{Token, low_mask};

/// How many values two vectors compare at once.
const WINDOW: usize = 32;

/// How many of the indices below `len` pass `test`, if those come first. It does not branch on the test.
#[inline(always)]
pub(crate) fn count_while(len: usize, test: impl Fn(usize) -> bool) -> usize {
    if len == 0 {
        return 0;
    }
    let (start, _) = narrow_down(len, 1, &test);
    start + usize::from(test(start))
}

/// A start and a length of at most `most`. The count of indices that pass is from the start to the end.
#[inline(always)]
fn narrow_down(mut len: usize, most: usize, test: &impl Fn(usize) -> bool) -> (usize, usize) {
    let mut start = 0;
    while len > most {
        let half = len / 2;
        start = select_unpredictable(test(start + half), start + half, start);
        len -= half;
    }
    (start, len)
}

/// Increasing `u16`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sorted<'a> {
    pub(crate) bytes: Tail<'a>,
    pub(crate) len: usize,
}

impl Sorted<'_> {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> u16 {
        self.bytes.u16(index)
    }

    /// Halves the range until it fits the window, and then compares all of that at once.
    #[inline(always)]
    pub(crate) fn count_at_most<S: Token>(&self, simd: S, value: u16) -> usize {
        let is_at_most = |index| self.get(index) <= value;
        if S::IS_SCALAR {
            return count_while(self.len, is_at_most);
        }
        let (start, len) = narrow_down(self.len, WINDOW, &is_at_most);
        let Some(window) = self.bytes.skip(2 * start).get::<{ 2 * WINDOW }>() else {
            return start + count_while(len, |index| is_at_most(start + index));
        };
        let halves = window.as_chunks().0;
        let low = lanes_of(simd, halves[0]).simd_le(value).to_bitmask();
        let high = lanes_of(simd, halves[1]).simd_le(value).to_bitmask();
        start + len.min((low | high << 16).trailing_ones() as usize)
    }

    #[inline(always)]
    pub(crate) fn count_below<S: Token>(&self, simd: S, value: u16) -> usize {
        if value == 0 { 0 } else { self.count_at_most(simd, value - 1) }
    }
}

/// For each group but the first, how many members come before it, in `WIDTH` bytes: 2 or 4.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Samples<'a, const WIDTH: usize = 2> {
    pub(crate) bytes: Tail<'a>,
    pub(crate) groups: usize,
}

impl<const WIDTH: usize> Samples<'_, WIDTH> {
    /// The bytes that the samples of so many groups take. There is at least one group.
    #[inline(always)]
    pub(crate) fn size(groups: usize) -> usize {
        WIDTH * (groups - 1)
    }

    #[inline(always)]
    pub(crate) fn before(&self, group: usize) -> usize {
        // What comes before the first sample is a header, so it is there to be loaded.
        let sample = (self.bytes.word(WIDTH.wrapping_mul(group.wrapping_sub(1)))
            & low_mask(8 * WIDTH as u32)) as usize;
        select_unpredictable(group == 0, 0, sample)
    }

    /// The group that holds the member at `place`.
    #[inline(always)]
    pub(crate) fn group_of<S: Token>(&self, simd: S, place: usize) -> usize {
        let len = self.groups - 1;
        match WIDTH {
            2 => Sorted { bytes: self.bytes, len }.count_at_most(simd, place as u16),
            _ => count_while(len, |group| self.before(group + 1) <= place),
        }
    }
}

/// Whether each value is above the one before. It looks at all, so that it is vectorised.
#[inline(always)]
pub(crate) fn increases<T: Ord>(values: &[T]) -> bool {
    values.iter().zip(values.iter().skip(1)).fold(true, |so_far, (a, b)| so_far & (a < b))
}

/// The same as [`count_while`], in a time that grows with the logarithm of the result.
#[inline(always)]
pub(crate) fn gallop(len: usize, test: impl Fn(usize) -> bool) -> usize {
    let (mut start, mut step) = (0, 1);
    while start + step <= len && test(start + step - 1) {
        start += step;
        step *= 2;
    }
    start + count_while((step - 1).min(len - start), |index| test(start + index))
}
