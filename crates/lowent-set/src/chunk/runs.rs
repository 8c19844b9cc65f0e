//! A chunk of runs: their first members, a sample for each sixteen, and their packed *extents*.
//! An extent is a run's length less one. The firsts are stored as an array is, or as a sparse chunk is.

use super::{Array, CHUNK_LEN, Kind, RunLists, Sparse, Stored};
use crate::Member;
use crate::kernels::bits::is_padding;
use crate::kernels::fields::{ShortUnpacker, field, fits_lanes, packed_size, put_short_fields};
use crate::kernels::load::{Tail, lane_numbers, lanes_of, load_block, put_u16s};
use crate::kernels::sorted::Samples;
use crate::room::with_lists;
use alloc::vec::Vec;
use core::ops::Range;
use lowent_kernels::fearless_simd::{prelude::*, u16x16};
use lowent_kernels::{Error, Result, Token, dispatch};

/// The number of runs less one in 12 bits, and above them the width less one.
const HEAD_SIZE: usize = 2;
pub(crate) const MAX_RUNS: usize = 1 << 12;
/// The runs of a group, which has one sample. Their extents fill one vector.
const GROUP_LEN: usize = 16;
/// One run of every value, padded to a word.
pub(super) const FULL: [u8; 8] = [0, 0xf0, 0, 0, 0xff, 0xff, 0, 0];

pub(crate) type PlainRuns<'a> = Runs<'a, false>;
pub(crate) type SparseRuns<'a> = Runs<'a, true>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Runs<'a, const SPARSE: bool> {
    firsts: Stored<'a>,
    samples: Samples<'a>,
    extents: Tail<'a>,
    width: u32,
}

impl PlainRuns<'_> {
    pub(super) fn capacity(&self) -> usize {
        self.count() << self.width
    }

    /// The first and the last member of a run.
    #[inline(always)]
    pub(crate) fn run(&self, run: usize) -> (u16, u16) {
        let first = self.firsts.bytes.u16(run);
        (first, first.saturating_add(self.extent(run)))
    }
}

impl<'a, const SPARSE: bool> Runs<'a, SPARSE> {
    fn width(greatest_extent: u16) -> u32 {
        (lowent_kernels::bit_length(greatest_extent.into())..16)
            .find(|&width| fits_lanes(width))
            .unwrap_or(16)
    }

    /// The bytes of all but the firsts.
    fn own_size(count: usize, width: u32) -> usize {
        HEAD_SIZE + Samples::<2>::size(count.div_ceil(GROUP_LEN)) + packed_size(count, width)
    }

    /// For runs that end with the member `last`.
    pub(crate) fn size(count: usize, greatest_extent: u16, last: u16) -> usize {
        Self::own_size(count, Self::width(greatest_extent))
            + if SPARSE { Sparse::size(count, last) } else { Array::size(count) }
    }

    /// Leaves the extents in place of the lasts.
    pub(crate) fn write(out: &mut Vec<u8>, runs: &mut RunLists, greatest_extent: u16) {
        let (count, width) = (runs.firsts.len, Self::width(greatest_extent));
        out.extend(((count - 1) as u16 | (width as u16 - 1) << 12).to_le_bytes());
        if SPARSE {
            Sparse::write(out, &runs.firsts, runs.lasts[count - 1])
        } else {
            put_u16s(out, &runs.firsts)
        }
        let extents = &mut *runs.lasts;
        extents
            .iter_mut()
            .zip(&*runs.firsts)
            .for_each(|(last, &first)| *last = last.wrapping_sub(first));
        let mut before = 0u16;
        for group in extents[..count - 1].as_chunks::<GROUP_LEN>().0 {
            before = group
                .iter()
                .copied()
                .fold(before.wrapping_add(GROUP_LEN as u16), u16::wrapping_add);
            out.extend(before.to_le_bytes());
        }
        put_short_fields(out, extents, width);
    }

    #[inline(always)]
    pub(crate) fn new(stored: &Stored<'a>) -> Self {
        let head = usize::from(stored.bytes.u16(0));
        let count = head % MAX_RUNS + 1;
        let (kind, bytes) =
            (if SPARSE { Kind::Sparse } else { Kind::Array }, stored.bytes.skip(HEAD_SIZE));
        let mut firsts = Stored { kind, bytes, size: Array::size(count), len: count };
        if SPARSE {
            firsts.size = Sparse::new(&firsts).stored_size();
        }
        let samples = Samples { bytes: bytes.skip(firsts.size), groups: count.div_ceil(GROUP_LEN) };
        let extents = samples.bytes.skip(Samples::<2>::size(samples.groups));
        Self { firsts, samples, extents, width: (head / MAX_RUNS) as u32 + 1 }
    }

    #[inline(always)]
    pub(crate) fn count(&self) -> usize {
        self.firsts.len
    }

    #[inline(always)]
    fn extent(&self, run: usize) -> u16 {
        field(self.extents, run, self.width) as u16
    }

    #[inline(always)]
    fn first<S: Token>(&self, simd: S, run: usize) -> u16 {
        if SPARSE {
            Sparse::new(&self.firsts).select(simd, run)
        } else {
            self.firsts.bytes.u16(run)
        }
    }

    /// The last run that starts at or below `value`, and how far below.
    #[inline(always)]
    fn locate<S: Token>(&self, simd: S, value: u16) -> Option<(usize, u16)> {
        if SPARSE {
            let firsts = Sparse::new(&self.firsts).0;
            let found = firsts.locate(simd, u64::from(value) + 1);
            let run = found.place.checked_sub(1)?;
            return Some((run, value.wrapping_sub(firsts.number_before(simd, found) as u16)));
        }
        let run = Array::new(&self.firsts).rank(simd, value).checked_sub(1)?;
        Some((run, value.wrapping_sub(self.firsts.bytes.u16(run))))
    }

    #[inline(always)]
    pub(super) fn contains<S: Token>(&self, simd: S, value: u16) -> bool {
        let Some((run, offset)) = self.locate(simd, value) else { return false };
        offset <= self.extent(run)
    }

    #[inline(always)]
    pub(super) fn next<S: Token>(&self, simd: S, value: u16) -> Option<u16> {
        // No branch asks whether it is a member, since that is a toss of a coin.
        let (started, before, after) = if SPARSE {
            let firsts = Sparse::new(&self.firsts).0;
            let found = firsts.locate(simd, u64::from(value) + 1);
            (
                found.place,
                firsts.number_before(simd, found) as u16,
                firsts.number_found(simd, found) as u16,
            )
        } else {
            let started = Array::new(&self.firsts).rank(simd, value);
            (
                started,
                self.firsts.bytes.u16(started.wrapping_sub(1)),
                self.firsts.bytes.u16(started),
            )
        };
        let is_member =
            (started > 0) & (value.wrapping_sub(before) <= self.extent(started.saturating_sub(1)));
        let next = core::hint::select_unpredictable(is_member, value, after);
        (is_member | (started < self.count())).then_some(next)
    }

    #[inline(always)]
    fn lengths<S: Token>(&self, simd: S, group: usize) -> u16x16<S> {
        ShortUnpacker::new(simd, self.width).group(simd, self.extents, group) + 1
    }

    #[inline(always)]
    pub(super) fn rank<S: Token>(&self, simd: S, value: u16) -> usize {
        let Some((run, offset)) = self.locate(simd, value) else { return 0 };
        let is_earlier = lane_numbers(simd).simd_lt((run % GROUP_LEN) as u16);
        let earlier =
            is_earlier.select(self.lengths(simd, run / GROUP_LEN), u16x16::splat(simd, 0));
        let within = offset.min(self.extent(run));
        self.samples.before(run / GROUP_LEN)
            + usize::from(earlier.reduce_sum())
            + usize::from(within)
            + 1
    }

    /// The run that holds the member at `place`, and how many of its members come before that one.
    #[inline(always)]
    fn run_at<S: Token>(&self, simd: S, place: usize) -> (usize, u16) {
        if self.count() == 1 {
            return (0, place as u16);
        }
        let group = self.samples.group_of(simd, place);
        let place = place.wrapping_sub(self.samples.before(group)) as u16;
        let lengths = self.lengths(simd, group);
        let mut through = lengths + lengths.shift_elements_right::<1>(0);
        through += through.shift_elements_right::<2>(0);
        through += through.shift_elements_right::<4>(0);
        through += through.shift_elements_right::<8>(0);
        let lane = through.simd_le(place).to_bitmask().trailing_ones() as usize % GROUP_LEN;
        (GROUP_LEN * group + lane, place.wrapping_sub((through - lengths).to_array()[lane]))
    }

    #[inline(always)]
    pub(super) fn select<S: Token>(&self, simd: S, place: usize) -> u16 {
        let (run, within) = self.run_at(simd, place);
        self.first(simd, run).wrapping_add(within)
    }

    pub(super) fn decode(&self, out: &mut RunLists) {
        if SPARSE {
            self.firsts.decode_list(out.firsts.room);
        }
        let lists =
            out.firsts.room.as_chunks_mut().0.iter_mut().zip(out.lasts.room.as_chunks_mut().0);
        dispatch!(simd => {
            let unpacker = ShortUnpacker::new(simd, self.width);
            for (group, (firsts, lasts)) in lists.take(self.samples.groups).enumerate() {
                if !SPARSE {
                    lanes_of(simd, self.firsts.bytes.skip(2 * GROUP_LEN * group).window()).store_array(firsts);
                }
                load_block(simd, firsts).saturating_add(unpacker.group(simd, self.extents, group)).store_array(lasts);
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
        let (start, skipped) =
            if place == 0 { (0, 0) } else { dispatch!(simd => self.run_at(simd, place)) };
        let runs = start..self.count().min(start + count);
        if !SPARSE {
            return dispatch!(_ => self.expand(runs, skipped, |run| self.firsts.bytes.u16(run), count, base, out));
        }
        let decoded = start / GROUP_LEN * GROUP_LEN..runs.end;
        with_lists([decoded.len()], |[firsts]| {
            Sparse::new(&self.firsts).decode(decoded.start, decoded.len(), firsts.room);
            dispatch!(_ => self.expand(runs.clone(), skipped, |run| firsts[run - decoded.start], count, base, out))
        })
    }

    /// Writes `count` members of `runs`, after those that are `skipped` in the first.
    #[inline(always)]
    fn expand<M: Member>(
        &self,
        runs: Range<usize>,
        mut skipped: u16,
        first: impl Fn(usize) -> u16,
        count: usize,
        base: M,
        out: &mut [M],
    ) -> usize {
        let mut filled = 0;
        for run in runs {
            let len = usize::from(self.extent(run).wrapping_sub(skipped)) + 1;
            count_up(base.plus(first(run).wrapping_add(skipped).into()), len, &mut out[filled..]);
            (filled, skipped) = (filled + len, 0);
            if filled >= count {
                break;
            }
        }
        filled.min(count)
    }

    pub(super) fn check(&self, stored: &Stored) -> Result<()> {
        if !fits_lanes(self.width) {
            return Err(Error::corrupt("the runs' lengths have a width that is not allowed"));
        }
        stored.check_size(Self::own_size(self.count(), self.width) + self.firsts.size)?;
        if SPARSE {
            self.firsts.check()?;
        }
        let mut len = Ok(0);
        with_lists([self.count()], |[firsts]| {
            self.firsts.decode_list(firsts.room);
            len = self.check_runs(&firsts);
        });
        let len = len?;
        if !is_padding(self.extents, self.count() as u64 * u64::from(self.width)) {
            return Err(Error::corrupt("the padding of the runs' lengths is not zero"));
        }
        stored.check_len(len)
    }

    /// Returns the number of members.
    fn check_runs(&self, firsts: &[u16]) -> Result<usize> {
        let (mut before, mut least_first) = (0, 0);
        for (run, &first) in firsts.iter().enumerate() {
            let (first, len) = (usize::from(first), usize::from(self.extent(run)) + 1);
            if first < least_first || first + len > CHUNK_LEN {
                return Err(Error::corrupt("runs touch, are out of order or leave their chunk"));
            }
            if run % GROUP_LEN == 0 && self.samples.before(run / GROUP_LEN) != before {
                return Err(Error::corrupt("a sample disagrees with the runs before it"));
            }
            (before, least_first) = (before + len, first + len + 1);
        }
        Ok(before)
    }
}

/// Writes `len` numbers from `first` on, as far as `out` goes, and perhaps some more.
#[inline(always)]
fn count_up<M: Member>(first: M, len: usize, out: &mut [M]) {
    // Most runs are short. A fixed number of stores has no loop whose end would be mispredicted.
    const SHORT: usize = 16;
    let numbers =
        |out: &mut [M]| out.iter_mut().zip(0..).for_each(|(out, offset)| *out = first.plus(offset));
    match out.first_chunk_mut::<SHORT>() {
        Some(short) if len <= SHORT => numbers(short),
        _ => {
            let end = len.next_multiple_of(SHORT).min(out.len());
            numbers(&mut out[..end]);
        }
    }
}
