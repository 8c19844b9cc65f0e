//! A chunk in the Elias-Fano code.

use super::{LONG_LIST, MAX_LIST_LEN, Stored, UNORDERED};
use crate::Member;
use crate::elias_fano::{EliasFano, Shape};
use crate::kernels::bits::positions;
use crate::kernels::fields::{ShortUnpacker, put_short_fields};
use crate::kernels::load::lane_numbers;
use crate::kernels::sorted::increases;
use crate::room::with_lists;
use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u16x16};
use lowent_kernels::{Error, Result, Token, dispatch};

/// The width, and the number of groups less one.
const HEAD_SIZE: usize = 2;
/// Narrower lows would make more groups than a byte counts.
const LEAST_WIDTH: u32 = 2;
/// Wider lows do not fit the vector lanes, and one group covers the chunk already.
const MOST_WIDTH: u32 = 10;
/// How many members are decoded as `u16` before they are widened: they stay in the first cache.
const PIECE_LEN: usize = 3 << 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sparse<'a>(pub(crate) EliasFano<'a, 2>);

impl<'a> Sparse<'a> {
    fn shape(len: usize, last: u16) -> Shape<2> {
        Shape::fit(len, last.into(), LEAST_WIDTH, MOST_WIDTH)
    }

    pub(crate) fn size(len: usize, last: u16) -> usize {
        HEAD_SIZE + Self::shape(len, last).size()
    }

    #[inline(always)]
    pub(super) fn stored_size(&self) -> usize {
        HEAD_SIZE + self.0.shape.size()
    }

    /// No member is above `last`.
    pub(crate) fn write(out: &mut Vec<u8>, members: &[u16], last: u16) {
        let shape = Self::shape(members.len(), last);
        out.extend([shape.width as u8, (shape.groups - 1) as u8]);
        dispatch!(_ => shape.put_highs(out, members, u64::from));
        put_short_fields(out, members, shape.width);
    }

    #[inline(always)]
    pub(crate) fn new(stored: &Stored<'a>) -> Self {
        let [width, groups] = stored.bytes.u16(0).to_le_bytes();
        let shape = Shape {
            len: stored.len,
            width: u32::from(width) % u16::BITS,
            groups: usize::from(groups) + 1,
        };
        Self(EliasFano::new(shape, stored.bytes.skip(HEAD_SIZE)))
    }

    #[inline(always)]
    pub(super) fn contains<S: Token>(&self, simd: S, value: u16) -> bool {
        self.0.locate(simd, value.into()).is_equal
    }

    #[inline(always)]
    pub(super) fn rank<S: Token>(&self, simd: S, value: u16) -> usize {
        self.0.locate(simd, u64::from(value) + 1).place
    }

    #[inline(always)]
    pub(super) fn select<S: Token>(&self, simd: S, place: usize) -> u16 {
        self.0.select(simd, place) as u16
    }

    #[inline(always)]
    pub(super) fn next<S: Token>(&self, simd: S, value: u16) -> Option<u16> {
        self.0.next(simd, value.into()).map(|member| member as u16)
    }

    /// Writes `count` members from `place` on, which is a multiple of 16, to an `out` with slack.
    ///
    /// The positions of the ones come first. A second pass makes buckets of them, and adds the lows.
    pub(super) fn decode(&self, place: usize, count: usize, out: &mut [u16]) {
        let EliasFano { shape, highs, lows, .. } = self.0;
        // Whole words, but not the rest of the set: damaged highs may lack ones.
        let (highs, width) = (highs.take(shape.highs_size() + 8), shape.width);
        dispatch!(simd => {
            let start = if place == 0 { 0 } else { self.0.bit_of(simd, place) as usize };
            positions(simd, highs, start, count, out);
            let (unpacker, mut lows) = (ShortUnpacker::new(simd, width), lows.skip(place / 8 * width as usize));
            let mut places = lane_numbers(simd) + place as u16;
            let factor = u16x16::splat(simd, 1 << width);
            for out in &mut out.as_chunks_mut().0[..count.div_ceil(16)] {
                let buckets = u16x16::load_array_ref(simd, out) - places;
                ((buckets * factor) | unpacker.group(simd, lows, 0)).store_array(out);
                places += 16;
                lows = lows.skip(2 * width as usize);
            }
        });
    }

    pub(super) fn fill<M: Member>(
        &self,
        place: usize,
        count: usize,
        base: M,
        out: &mut [M],
    ) -> usize {
        let count = count.min(self.0.shape.len.saturating_sub(place));
        let skipped = place % 16;
        with_lists([count.min(PIECE_LEN) + skipped], |[piece]| {
            for (start, out) in
                (place - skipped..).step_by(PIECE_LEN).zip(out[..count].chunks_mut(PIECE_LEN))
            {
                self.decode(start, skipped + out.len(), piece.room);
                widen(&piece[skipped..], base, out);
            }
        });
        count
    }

    pub(super) fn check(&self, stored: &Stored) -> Result<()> {
        let shape = self.0.shape;
        if stored.len > MAX_LIST_LEN {
            return Err(LONG_LIST);
        }
        stored.check_size(self.stored_size())?;
        let most_groups = Shape::<2>::groups_for(u16::MAX.into(), shape.width);
        if !(LEAST_WIDTH..=MOST_WIDTH).contains(&(stored.bytes.u16(0) as u8).into())
            || shape.groups as u64 > most_groups
        {
            return Err(Error::corrupt(
                "a sparse chunk's width or number of groups is out of range",
            ));
        }
        dispatch!(_ => self.0.check())?;
        let is_ordered = with_lists([shape.len], |[members]| {
            self.decode(0, shape.len, members.room);
            increases(&members)
        });
        is_ordered.then_some(()).ok_or(UNORDERED)
    }
}

fn widen<M: Member>(values: &[u16], base: M, out: &mut [M]) {
    dispatch!(_ => for (out, &value) in out.iter_mut().zip(values) {
        *out = base.plus(value.into());
    });
}
