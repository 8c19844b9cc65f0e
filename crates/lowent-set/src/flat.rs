//! The form of a set that is too sparse to pay for a directory: one Elias-Fano list of each member's
//! distance from the least.

use crate::Member;
use crate::elias_fano::{EliasFano, MAX_GROUP_LEN, Shape};
use crate::header::{Layout, MAX_HEADER_SIZE, Written};
use crate::kernels::bits::positions;
use crate::kernels::fields::put_fields;
use crate::kernels::load::{Tail, lane_numbers};
use crate::kernels::sorted::increases;
use crate::room::SLACK;
use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u16x16};
use lowent_kernels::{Error, MAX_LANE_WIDTH, Result, Token, Unpacker, dispatch, varint_len};

/// How many members are decoded at a time. Their ones span fewer than 2¹⁶ bits, or the piece is cut.
const PIECE_LEN: usize = 256;
const PIECE_BYTES: usize = (1 << 16) / 8;
/// Fewer members are quicker to find one by one than to set the vectors up for.
const MIN_PIECE_LEN: usize = 4;

/// What the header says of a flat set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlatHeader {
    pub(crate) shape: Shape<4>,
    pub(crate) least: u64,
    /// The greatest member less the least.
    pub(crate) spread: u64,
    pub(crate) body: usize,
}

impl FlatHeader {
    /// For `len` members from `least` to `greatest`, if the form can hold so many.
    pub(crate) fn fit(len: u128, least: u64, greatest: u64) -> Option<Self> {
        let len = u32::try_from(len).ok().filter(|&len| len > 0)?;
        let spread = greatest.checked_sub(least)?;
        let shape = Shape::fit(len as usize, spread, 1, 63);
        Some(Self { shape, least, spread, body: MAX_HEADER_SIZE })
    }

    pub(crate) fn size(&self) -> usize {
        2 + [self.shape.len as u64, self.least, self.spread].map(varint_len).iter().sum::<usize>()
            + self.shape.size()
    }
}

/// The flat form of increasing `members`, unless there are none or they crowd into a group.
pub(crate) fn write<M: Member>(members: &[M]) -> Option<Written> {
    let header = FlatHeader::fit(
        members.len() as u128,
        (*members.first()?).into(),
        (*members.last()?).into(),
    )?;
    let distance = |member: M| member.into().wrapping_sub(header.least);
    let mut bytes = Vec::with_capacity(MAX_HEADER_SIZE + header.shape.size() + 8);
    bytes.resize(MAX_HEADER_SIZE, 0);
    if dispatch!(_ => header.shape.put_highs(&mut bytes, members, distance)) > MAX_GROUP_LEN {
        return None;
    }
    put_fields(&mut bytes, members.iter().copied().map(distance), header.shape.width);
    Some(Layout::Flat(header).finish(bytes))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flat<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) header: &'a FlatHeader,
}

impl<'a> Flat<'a> {
    #[inline(always)]
    fn list(&self) -> EliasFano<'a, 4> {
        EliasFano::new(self.header.shape, Tail::new(self.bytes, self.header.body))
    }

    #[inline(always)]
    pub(crate) fn contains<S: Token>(&self, simd: S, value: u64) -> bool {
        value >= self.header.least && self.list().locate(simd, value - self.header.least).is_equal
    }

    #[inline(always)]
    pub(crate) fn rank<S: Token>(&self, simd: S, value: u64) -> u128 {
        let Some(distance) = value.checked_sub(self.header.least) else { return 0 };
        let found = self.list().locate(simd, distance);
        found.place as u128 + u128::from(found.is_equal)
    }

    #[inline(always)]
    pub(crate) fn select<S: Token>(&self, simd: S, place: u64) -> u64 {
        self.header.least.wrapping_add(self.list().select(simd, place as usize))
    }

    #[inline(always)]
    pub(crate) fn next<S: Token>(&self, simd: S, value: u64) -> Option<u64> {
        let distance = self.list().next(simd, value.saturating_sub(self.header.least))?;
        Some(self.header.least.wrapping_add(distance))
    }

    /// Fills `out` with the members from `place` on. Returns fewer only if the bytes are damaged.
    pub(crate) fn fill<M: Member>(&self, place: u64, out: &mut [M]) -> usize {
        dispatch!(simd => {
            if out.len() < MIN_PIECE_LEN {
                for (out, place) in out.iter_mut().zip(place..) {
                    *out = M::truncate(self.select(simd, place));
                }
                return out.len();
            }
            let (mut ones, mut filled, mut scanned) = ([0; PIECE_LEN + SLACK], 0, 0);
            while filled < out.len() {
                // Later pieces start at a multiple of 16, where the lows start at a byte.
                let place = place as usize + filled;
                let len = (out.len() - filled).min(PIECE_LEN - place % 16);
                let start = if place == 0 { 0 } else { self.list().bit_of(simd, place) };
                // Only damaged samples lead back into highs that gave all their ones.
                if start < scanned {
                    break;
                }
                let found = self.fill_piece(simd, place, start, &mut ones, &mut out[filled..][..len]);
                if found < len {
                    scanned = (start / 8 + PIECE_BYTES as u64) * 8;
                }
                filled += found;
            }
            filled
        })
    }

    #[inline(always)]
    fn fill_piece<S: Token, M: Member>(
        &self,
        simd: S,
        place: usize,
        start: u64,
        ones: &mut [u16],
        out: &mut [M],
    ) -> usize {
        let (list, least) = (self.list(), self.header.least);

        let (highs, origin) =
            (list.highs.skip((start / 8) as usize).take(PIECE_BYTES), start / 8 * 8);
        let found = positions(simd, highs, (start % 8) as usize, out.len(), ones);
        let (width, mut done) = (list.shape.width, 0);
        if width <= MAX_LANE_WIDTH
            && self.header.spread <= u32::MAX.into()
            && place.is_multiple_of(16)
        {
            let unpacker = Unpacker::new(simd, width);
            for (ones, out) in ones.as_chunks().0.iter().zip(out[..found].as_chunks_mut::<16>().0) {
                let first = place + done;
                let (low, high) = (u16x16::load_array_ref(simd, ones) - lane_numbers(simd)).widen();
                let buckets = low.combine(high) + origin.wrapping_sub(first as u64) as u32;
                let lows =
                    unpacker.unpack(simd, &list.lows.skip(first / 8 * width as usize).window());
                for (out, distance) in out.iter_mut().zip((buckets << width | lows).to_array()) {
                    *out = M::truncate(least).plus(distance);
                }
                done += 16;
            }
        }
        for (index, (out, &one)) in out[..found].iter_mut().zip(&*ones).enumerate().skip(done) {
            *out = M::truncate(
                least.wrapping_add(list.number(place + index, origin + u64::from(one))),
            );
        }
        found
    }

    pub(crate) fn check(&self) -> Result<()> {
        let FlatHeader { shape, least, spread, .. } = *self.header;
        dispatch!(_ => self.list().check())?;
        let (mut members, mut last) = ([0u64; PIECE_LEN], None);
        for place in (0..shape.len).step_by(PIECE_LEN) {
            let members = &mut members[..PIECE_LEN.min(shape.len - place)];
            self.fill(place as u64, members);
            if !last.map_or(members[0] == least, |last| last < members[0]) || !increases(members) {
                return Err(Error::corrupt("a flat set's members do not increase from its least"));
            }
            last = members.last().copied();
        }
        // The bucket is compared apart, since one that is too high may have lost bits in a shift.
        let last_bucket =
            dispatch!(simd => self.list().bit_of(simd, shape.len - 1)) + 1 - shape.len as u64;
        if last != Some(least + spread) || last_bucket != spread >> shape.width {
            return Err(Error::corrupt("a flat set's spread disagrees with its last member"));
        }
        Ok(())
    }
}
