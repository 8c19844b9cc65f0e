//! A chunk of runs: their first members, a sample for each sixteen, and their packed *extents*.
//! An extent is a run's length less one.

use super::Stored;
use crate::Member;
use crate::kernels::bits::is_padding;
use crate::kernels::fields::{Unpacker, field, fits_lanes, packed_size, put_short_fields};
use crate::kernels::load::{Tail, lane_bits, lane_numbers, lanes_of, put_u16s};
use crate::kernels::sorted::{Samples, Sorted};
use crate::room::{List, with_lists};
use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u16x16};
use lowent_kernels::{Error, Result, dispatch};

/// The number of runs less one in 12 bits, and above them the width less one.
const HEAD_SIZE: usize = 2;
pub(crate) const MAX_RUNS: usize = 1 << 12;
/// The runs of a group, which has one sample. Their extents fill one vector.
const GROUP_LEN: usize = 16;
/// One run of every value, padded to a word.
pub(super) const FULL: [u8; 8] = [0, 0xf0, 0, 0, 0xff, 0xff, 0, 0];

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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Runs<'a> {
    firsts: Sorted<'a>,
    samples: Samples<'a>,
    extents: Tail<'a>,
    width: u32,
}

impl<'a> Runs<'a> {
    fn width(greatest_extent: u16) -> u32 {
        (lowent_kernels::bit_length(greatest_extent.into())..16)
            .find(|&width| fits_lanes(width))
            .unwrap_or(16)
    }

    fn size_at_width(count: usize, width: u32) -> usize {
        HEAD_SIZE
            + 2 * count
            + Samples::<2>::size(count.div_ceil(GROUP_LEN))
            + packed_size(count, width)
    }

    pub(crate) fn size(count: usize, greatest_extent: u16) -> usize {
        Self::size_at_width(count, Self::width(greatest_extent))
    }

    /// Leaves the extents in place of the lasts.
    pub(crate) fn write(out: &mut Vec<u8>, runs: &mut RunLists, greatest_extent: u16) {
        let (count, width) = (runs.firsts.len, Self::width(greatest_extent));
        out.extend(((count - 1) as u16 | (width as u16 - 1) << 12).to_le_bytes());
        put_u16s(out, &runs.firsts);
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
        let firsts = Sorted { bytes: stored.bytes.skip(HEAD_SIZE), len: count };
        let samples =
            Samples { bytes: firsts.bytes.skip(2 * count), groups: count.div_ceil(GROUP_LEN) };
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

    /// The first and the last member of a run.
    #[inline(always)]
    pub(crate) fn run(&self, run: usize) -> (u16, u16) {
        (self.firsts.get(run), self.firsts.get(run).saturating_add(self.extent(run)))
    }

    /// How many runs start at or below `value`, and whether the last of them holds it.
    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, value: u16) -> (usize, bool) {
        let started = self.firsts.count_at_most(simd, value);
        let run = started.saturating_sub(1);
        (started, value.wrapping_sub(self.firsts.get(run)) <= self.extent(run))
    }

    #[inline(always)]
    pub(super) fn contains<S: Simd>(&self, simd: S, value: u16) -> bool {
        self.locate(simd, value).1
    }

    #[inline(always)]
    pub(super) fn next<S: Simd>(&self, simd: S, value: u16) -> Option<u16> {
        let (started, is_member) = self.locate(simd, value);
        let next = core::hint::select_unpredictable(is_member, value, self.firsts.get(started));
        (is_member | (started < self.count())).then_some(next)
    }

    #[inline(always)]
    fn lengths<S: Simd>(&self, simd: S, group: usize) -> u16x16<S> {
        Unpacker::new(simd, self.width).group(simd, self.extents, group) + 1
    }

    #[inline(always)]
    pub(super) fn rank<S: Simd>(&self, simd: S, value: u16) -> usize {
        let Some(run) = self.firsts.count_at_most(simd, value).checked_sub(1) else { return 0 };
        let is_earlier = lane_numbers(simd).simd_lt((run % GROUP_LEN) as u16);
        let earlier =
            is_earlier.select(self.lengths(simd, run / GROUP_LEN), u16x16::splat(simd, 0));
        let within = value.wrapping_sub(self.firsts.get(run)).min(self.extent(run));
        self.samples.before(run / GROUP_LEN)
            + usize::from(earlier.reduce_sum())
            + usize::from(within)
            + 1
    }

    /// The run that holds the member at `place`, and how many of its members come before that one.
    #[inline(always)]
    fn run_at<S: Simd>(&self, simd: S, place: usize) -> (usize, u16) {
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
        let lane = lane_bits(simd, through.simd_le(place)).trailing_ones() as usize % GROUP_LEN;
        (GROUP_LEN * group + lane, place.wrapping_sub((through - lengths).to_array()[lane]))
    }

    #[inline(always)]
    pub(super) fn select<S: Simd>(&self, simd: S, place: usize) -> u16 {
        let (run, within) = self.run_at(simd, place);
        self.firsts.get(run).wrapping_add(within)
    }

    pub(super) fn decode(&self, out: &mut RunLists) {
        let (firsts, lasts) = (out.firsts.room.as_chunks_mut().0, out.lasts.room.as_chunks_mut().0);
        dispatch!(simd => {
            let unpacker = Unpacker::new(simd, self.width);
            for group in 0..self.samples.groups {
                let starts = lanes_of(simd, self.firsts.bytes.skip(2 * GROUP_LEN * group).window());
                starts.store_array(&mut firsts[group]);
                starts.saturating_add(unpacker.group(simd, self.extents, group)).store_array(&mut lasts[group]);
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
        dispatch!(simd => {
            let (first_run, mut skipped) = if place == 0 { (0, 0) } else { self.run_at(simd, place) };
            let mut filled = 0;
            for run in first_run..self.count() {
                let first = base.plus(self.firsts.get(run).wrapping_add(skipped).into());
                let len = usize::from(self.extent(run).wrapping_sub(skipped)) + 1;
                count_up(first, len, &mut out[filled..]);
                (filled, skipped) = (filled + len, 0);
                if filled >= count {
                    break;
                }
            }
            filled.min(count)
        })
    }

    pub(super) fn check(&self, stored: &Stored) -> Result<()> {
        if !fits_lanes(self.width) {
            return Err(Error::corrupt("the runs' lengths have a width that is not allowed"));
        }
        stored.check_size(Self::size_at_width(self.count(), self.width))?;
        let (mut before, mut least_first) = (0, 0);
        for run in 0..self.count() {
            let (first, len) =
                (usize::from(self.firsts.get(run)), usize::from(self.extent(run)) + 1);
            if first < least_first || first + len > super::CHUNK_LEN {
                return Err(Error::corrupt("runs touch, are out of order or leave their chunk"));
            }
            if run % GROUP_LEN == 0 && self.samples.before(run / GROUP_LEN) != before {
                return Err(Error::corrupt("a sample disagrees with the runs before it"));
            }
            (before, least_first) = (before + len, first + len + 1);
        }
        if !is_padding(self.extents, self.count() as u64 * u64::from(self.width)) {
            return Err(Error::corrupt("the padding of the runs' lengths is not zero"));
        }
        stored.check_len(before)
    }
}

impl Stored<'_> {
    /// Runs `work` on the runs of any chunk but a bitmap.
    pub(crate) fn with_runs(&self, mut work: impl FnMut(&mut RunLists)) {
        with_lists([self.pieces(); 2], |[firsts, lasts]| {
            let mut runs = RunLists { firsts, lasts };
            self.decode_runs(&mut runs);
            work(&mut runs);
        });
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
