//! A chunk that lists its members as `u16`.

use super::{LONG_LIST, MAX_LIST_LEN, Stored, UNORDERED};
use crate::Member;
use crate::kernels::load::copy_u16s;
use crate::kernels::sorted::Sorted;
use lowent_kernels::{Result, Token};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Array<'a>(pub(crate) Sorted<'a>);

impl<'a> Array<'a> {
    pub(crate) fn size(len: usize) -> usize {
        2 * len
    }

    #[inline(always)]
    pub(crate) fn new(stored: &Stored<'a>) -> Self {
        Self(Sorted { bytes: stored.bytes, len: stored.size / 2 })
    }

    #[inline(always)]
    pub(super) fn contains<S: Token>(&self, simd: S, value: u16) -> bool {
        self.0.get(self.rank(simd, value).saturating_sub(1)) == value
    }

    #[inline(always)]
    pub(super) fn rank<S: Token>(&self, simd: S, value: u16) -> usize {
        self.0.count_at_most(simd, value)
    }

    #[inline(always)]
    pub(super) fn select<S: Token>(&self, _: S, place: usize) -> u16 {
        self.0.get(place)
    }

    #[inline(always)]
    pub(super) fn next<S: Token>(&self, simd: S, value: u16) -> Option<u16> {
        let place = self.0.count_below(simd, value);
        (place < self.0.len).then(|| self.0.get(place))
    }

    pub(super) fn decode(&self, out: &mut [u16]) {
        copy_u16s(self.0.bytes.take(2 * self.0.len), out);
    }

    #[inline(always)]
    pub(super) fn fill<M: Member>(
        &self,
        place: usize,
        count: usize,
        base: M,
        out: &mut [M],
    ) -> usize {
        let pairs = self
            .0
            .bytes
            .skip(2 * place)
            .take(2 * count.min(self.0.len.saturating_sub(place)))
            .as_chunks()
            .0;
        for (out, &pair) in out.iter_mut().zip(pairs) {
            *out = base.plus(u16::from_le_bytes(pair).into());
        }
        pairs.len()
    }

    pub(super) fn check(&self, stored: &Stored) -> Result<()> {
        if stored.len > MAX_LIST_LEN {
            return Err(LONG_LIST);
        }
        stored.check_size(Self::size(stored.len))?;
        let values = stored.own_bytes().as_chunks().0.iter();
        values
            .map(|&pair| u16::from_le_bytes(pair))
            .is_sorted_by(|a, b| a < b)
            .then_some(())
            .ok_or(UNORDERED)
    }
}
