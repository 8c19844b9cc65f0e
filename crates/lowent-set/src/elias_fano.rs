//! Increasing numbers in the code of Elias and Fano, with the samples of Vigna's "Quasi-Succinct Indices".
//!
//! A number's low bits are packed, and the rest is its *bucket*. The *highs* have a one for each number
//! and a zero at the end of each bucket, so the one of number i is at bit i + its bucket.

use crate::kernels::bits::{count_ones, find, is_padding, set_increasing};
use crate::kernels::fields::{count_fields_below, field, packed_size};
use crate::kernels::load::{STRIDE, Tail, grow};
use crate::kernels::sorted::{Samples, count_while, gallop};
use alloc::vec::Vec;
use lowent_kernels::{Error, Result, Token, low_mask};

/// The buckets of a *group*, which has one sample.
const GROUP_BUCKETS: u64 = 64;
/// The most numbers in a group. It bounds the bits that a query scans.
pub(crate) const MAX_GROUP_LEN: usize = 1 << 14;
const REACH: u64 = MAX_GROUP_LEN as u64 + GROUP_BUCKETS;

/// What the sizes of the parts follow from. A sample takes `SAMPLE` bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape<const SAMPLE: usize> {
    pub(crate) len: usize,
    /// Of the low bits: from 1 to 63.
    pub(crate) width: u32,
    pub(crate) groups: usize,
}

impl<const SAMPLE: usize> Shape<SAMPLE> {
    /// The smallest for `len` numbers up to `greatest`, with a width from `least_width` to `most_width`.
    pub(crate) fn fit(len: usize, greatest: u64, least_width: u32, most_width: u32) -> Self {
        // The logarithm of the mean gap is best without samples. They may tip it to one bit more.
        let width = (greatest / len as u64).max(1).ilog2();
        let [narrow, wide] = [width, width + 1].map(|width| {
            let width = width.clamp(least_width, most_width);
            Self { len, width, groups: Self::groups_for(greatest, width) as usize }
        });
        if narrow.size() <= wide.size() { narrow } else { wide }
    }

    pub(crate) fn groups_for(greatest: u64, width: u32) -> u64 {
        (greatest >> width) / GROUP_BUCKETS + 1
    }

    #[inline(always)]
    pub(crate) fn highs_size(&self) -> usize {
        self.len.div_ceil(8) + self.groups * (GROUP_BUCKETS / 8) as usize
    }

    #[inline(always)]
    pub(crate) fn size(&self) -> usize {
        Samples::<SAMPLE>::size(self.groups) + self.highs_size() + packed_size(self.len, self.width)
    }

    /// Appends the samples and the highs, and returns the most numbers that a group has.
    /// The caller appends the low bits.
    #[inline(always)]
    pub(crate) fn put_highs<T: Copy>(
        &self,
        out: &mut Vec<u8>,
        items: &[T],
        number: impl Fn(T) -> u64,
    ) -> usize {
        let bucket = |item| number(item) >> self.width;
        let (mut before, mut fullest) = (0, 0);
        for group in 1..self.groups as u64 {
            let rest = &items[before..];
            let len = gallop(rest.len(), |index| bucket(rest[index]) < group * GROUP_BUCKETS);
            (before, fullest) = (before + len, fullest.max(len));
            out.extend_from_slice(&(before as u32).to_le_bytes()[..SAMPLE]);
        }
        let end = out.len() + self.highs_size();
        let words = grow(out, self.highs_size().next_multiple_of(8)).as_chunks_mut().0;
        set_increasing(words, items.iter().zip(0..).map(|(&item, index)| bucket(item) + index));
        out.truncate(end);
        fullest.max(items.len() - before)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct EliasFano<'a, const SAMPLE: usize> {
    pub(crate) shape: Shape<SAMPLE>,
    samples: Samples<'a, SAMPLE>,
    pub(crate) highs: Tail<'a>,
    pub(crate) lows: Tail<'a>,
}

/// The first number that is at least the one looked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub(crate) place: usize,
    /// Its one is the first from this bit of the highs on.
    bit: u64,
    pub(crate) is_equal: bool,
}

impl<'a, const SAMPLE: usize> EliasFano<'a, SAMPLE> {
    #[inline(always)]
    pub(crate) fn new(shape: Shape<SAMPLE>, bytes: Tail<'a>) -> Self {
        let highs = bytes.skip(Samples::<SAMPLE>::size(shape.groups));
        let samples = Samples { bytes, groups: shape.groups };
        Self { shape, samples, highs, lows: highs.skip(shape.highs_size()) }
    }

    #[inline(always)]
    fn low(&self, place: usize) -> u64 {
        field(self.lows, place, self.shape.width)
    }

    /// The number at `place`, whose one is at `bit`.
    #[inline(always)]
    pub(crate) fn number(&self, place: usize, bit: u64) -> u64 {
        bit.wrapping_sub(place as u64) << self.shape.width | self.low(place)
    }

    #[inline(always)]
    pub(crate) fn locate<S: Token>(&self, simd: S, number: u64) -> Found {
        let width = self.shape.width;
        let (bucket, low) = (number >> width, number & !(!0 << width));
        let group = bucket / GROUP_BUCKETS;
        if group >= self.shape.groups as u64 {
            return Found { place: self.shape.len, bit: 0, is_equal: false };
        }
        let before = self.samples.before(group as usize) as u64;
        // A bucket has about one number. Asking for its lows now lets that cache miss pass with the highs'.
        self.lows
            .skip(((before + bucket % GROUP_BUCKETS) * u64::from(width) / 8) as usize)
            .prefetch(simd);
        let mut bit = group * GROUP_BUCKETS + before;
        if let Some(zeros) = (bucket % GROUP_BUCKETS).checked_sub(1) {
            bit = find::<false>(self.highs, bit, zeros as u32, REACH) + 1;
        }
        let first = bit.wrapping_sub(bucket) as u32 as usize;
        let mut len = self.highs.bits(bit).trailing_ones();
        let below = if len * width <= STRIDE {
            count_fields_below(self.lows, first, len, width, low)
        } else {
            core::hint::cold_path();
            len = (find::<false>(self.highs, bit, 0, REACH) - bit) as u32;
            count_while(
                len as usize,
                #[inline(always)]
                |index| self.low(first.wrapping_add(index)) < low,
            ) as u32
        };
        let place = first.wrapping_add(below as usize);
        let is_equal = (below < len) & (self.low(place) == low);
        Found { place, bit: bit + u64::from(below), is_equal }
    }

    /// The least number that is at least `number`.
    #[inline(always)]
    pub(crate) fn next<S: Token>(&self, simd: S, number: u64) -> Option<u64> {
        let found = self.locate(simd, number);
        if found.place < self.shape.len { Some(self.number_found(simd, found)) } else { None }
    }

    #[inline(always)]
    pub(crate) fn number_found<S: Token>(&self, simd: S, Found { place, bit, .. }: Found) -> u64 {
        match self.highs.bits(bit) {
            0 => self.select(simd, place),
            ahead => self.number(place, bit + u64::from(ahead.trailing_zeros())),
        }
    }

    /// The number before the one that was found. It means nothing if that is the first.
    #[inline(always)]
    pub(crate) fn number_before<S: Token>(&self, simd: S, Found { place, bit, .. }: Found) -> u64 {
        let (start, place) = (bit.saturating_sub(STRIDE.into()), place.saturating_sub(1));
        match self.highs.bits(start) & low_mask((bit - start) as u32) {
            0 => self.select(simd, place),
            behind => self.number(place, start + u64::from(behind.ilog2())),
        }
    }

    /// Where the one of the number at `place` is.
    #[inline(always)]
    pub(crate) fn bit_of<S: Token>(&self, simd: S, place: usize) -> u64 {
        let group = self.samples.group_of(simd, place);
        let before = self.samples.before(group);
        let start = group as u64 * GROUP_BUCKETS + before as u64;
        find::<true>(self.highs, start, place.wrapping_sub(before) as u32, REACH)
    }

    #[inline(always)]
    pub(crate) fn select<S: Token>(&self, simd: S, place: usize) -> u64 {
        self.number(place, self.bit_of(simd, place))
    }

    /// Checks all but the order of the low bits. The bytes have the shape's size.
    #[inline(always)]
    pub(crate) fn check(&self) -> Result<()> {
        let Shape { len, width, groups } = self.shape;
        let (highs, words) = (self.highs, self.highs.take(self.shape.highs_size()).as_chunks().0);
        let (mut counted, mut ones, mut before) = (0, 0, 0);
        for group in 1..=groups {
            let through = if group < groups { self.samples.before(group) } else { len };
            if through < before || through > len || through - before > MAX_GROUP_LEN {
                return Err(Error::corrupt("an Elias-Fano sample is out of range"));
            }
            // The group ends with its last bucket's zero, after as many ones as the sample says.
            let last = group as u64 * GROUP_BUCKETS + through as u64 - 1;
            let index = (last / 64) as usize;
            ones += count_ones(&words[counted..index]);
            let word = highs.word(8 * index);
            let in_word = (word & low_mask((last % 64) as u32)).count_ones() as usize;
            if ones + in_word != through || word >> (last % 64) & 1 == 1 {
                return Err(Error::corrupt("an Elias-Fano sample disagrees with the high bits"));
            }
            (counted, before) = (index, through);
        }
        let highs_end = len as u64 + groups as u64 * GROUP_BUCKETS;
        if !is_padding(highs, highs_end) || !is_padding(self.lows, len as u64 * u64::from(width)) {
            return Err(Error::corrupt("the padding of an Elias-Fano list is not zero"));
        }
        Ok(())
    }
}
