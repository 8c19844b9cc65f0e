//! Which m each value is coded with.

use super::GROUP;
use super::shorts::MAX_SHORT_WIDTH;
use crate::Golomb;
use alloc::vec::Vec;
use lowent_bits::internal::truncated_shape;
use lowent_bits::{Error, Result};
use lowent_kernels::MAX_LANE_WIDTH;

/// How many values of m a partition can choose from.
pub const RUNGS: usize = 127;

/// The m of a rung: 1, 2, 3, 4, 6, 8, 12, 16, …, 3 × 2⁶².
pub const fn rung_modulus(rung: u8) -> u64 {
    if rung % 2 == 1 || rung == 0 { 1 << rung.div_ceil(2) } else { 3 << (rung / 2 - 1) }
}

/// An m with what the kernels derive from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Modulus {
    pub(super) m: u64,
    /// b.
    pub(super) width: u32,
    /// c.
    pub(super) cutoff: u64,
    /// For n below 64 m, `(n >> dropped) * reciprocal >> RECIPROCAL_BITS` stays within 16 bits and
    /// is ⌊n / m⌋ or one less: the dropped bits lose under 1/2, and the reciprocal under 1/4.
    pub(super) reciprocal: u32,
    pub(super) dropped: u32,
}

pub(super) const RECIPROCAL_BITS: u32 = 10;

impl Modulus {
    const fn new(m: u64) -> Self {
        let (width, cutoff) = truncated_shape(m);
        let dropped = width.saturating_sub(1);
        let reciprocal = (1u64.unbounded_shl(RECIPROCAL_BITS + dropped) / m) as u32;
        Self { m, width, cutoff, reciprocal, dropped }
    }

    /// Whether every value that does not escape fits a 32-bit lane.
    #[inline(always)]
    pub(super) fn fits_lanes(&self) -> bool {
        self.width <= MAX_LANE_WIDTH
    }

    /// Whether they fit 16-bit lanes too, which take twice as many values a step.
    #[inline(always)]
    pub(super) fn fits_short_lanes(&self) -> bool {
        self.width <= MAX_SHORT_WIDTH
    }
}

static LADDER: [Modulus; RUNGS] = {
    let mut ladder = [Modulus::new(1); RUNGS];
    let mut rung = 0;
    while rung < RUNGS {
        ladder[rung] = Modulus::new(rung_modulus(rung as u8));
        rung += 1;
    }
    ladder
};

/// One m for all values, or one for each partition of 2^`shift` values.
#[derive(Clone, Debug)]
pub struct Moduli {
    single: Modulus,
    rungs: Vec<u8>,
    shift: u32,
}

impl Moduli {
    /// The m of `code` for every value.
    #[inline]
    pub fn single(code: Golomb) -> Self {
        Self { single: Modulus::new(code.m()), rungs: Vec::new(), shift: usize::BITS - 1 }
    }

    /// The m of `rungs[i]` for partition i. There must be a rung for every partition.
    ///
    /// # Errors
    /// If a rung is off the ladder, or a partition would not be 2⁴ to 2²⁴ values.
    pub fn partitioned(shift: u32, rungs: Vec<u8>) -> Result<Self> {
        if !(GROUP.ilog2()..=24).contains(&shift) {
            return Err(Error::corrupt("a partition size is out of range"));
        }
        if usize::from(rungs.iter().copied().max().unwrap_or(0)) >= RUNGS {
            return Err(Error::corrupt("a partition's parameter is out of range"));
        }
        Ok(Self { single: LADDER[0], rungs, shift })
    }

    /// The m of the value at `index`.
    #[inline(always)]
    pub(super) fn at(&self, index: usize) -> &Modulus {
        self.rungs.get(index >> self.shift).map_or(&self.single, |&rung| &LADDER[usize::from(rung)])
    }

    /// How many values from `index` on share its m.
    #[inline(always)]
    pub(super) fn span(&self, index: usize) -> usize {
        (1 << self.shift) - (index & ((1 << self.shift) - 1))
    }

    /// The bits in the fixed parts of `count` values.
    pub(super) fn fixed_bits(&self, count: usize) -> u64 {
        let whole = count >> self.shift;
        let widths = self.rungs[..whole].iter().map(|&rung| u64::from(rung.div_ceil(2)));
        let rest = count - (whole << self.shift);
        (widths.sum::<u64>() << self.shift) + rest as u64 * u64::from(self.at(count - rest).width)
    }
}
