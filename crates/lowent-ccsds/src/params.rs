//! The checked parameters of a stream, and what follows from them.

use crate::Flags;
use lowent_bits::{Error, Result};

/// The largest block size J of the standard, and of the vector kernels.
pub(crate) const MAX_BLOCK: usize = 64;
/// The largest that libaec writes.
const MAX_WIDE_BLOCK: u32 = 256;
/// A decoder sets room for a block aside, however short the stream.
const MAX_DECODED_BLOCK: u32 = 1 << 16;
/// A decoder holds an interval at a time. This is more than GRIB2's fields for J and r can state.
const MAX_INTERVAL_SAMPLES: u64 = 1 << 24;

/// Intervals are cut into segments of this many blocks, and no run of zero blocks leaves one.
pub(crate) const SEGMENT_BLOCKS: usize = 64;

/// The code for a run of zero blocks that fills the remainder of its segment (ROS).
pub(crate) const REMAINDER_OF_SEGMENT: u64 = 4;

/// Which k the encoder takes when several split a block equally well.
///
/// The rules give streams of the same length, which any decoder reads, but not the same bytes.
///
/// ```
/// use lowent_ccsds::{Ccsds, Flags, TieRule};
///
/// let coder = Ccsds::new(8, 16, 128, Flags::PREPROCESS)?.with_tie_rule(TieRule::Smallest);
/// assert_eq!(coder.tie_rule(), TieRule::Smallest);
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TieRule {
    /// The k nearest to that of the last block that was not all zero. Gives the bytes of libaec,
    /// and so of most GRIB2 files.
    #[default]
    Nearest,
    /// The smallest k. Gives the bytes of the official CCSDS test data.
    Smallest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Params {
    /// n.
    pub(crate) bits: u32,
    /// J.
    pub(crate) block: usize,
    /// r.
    pub(crate) interval: usize,
    pub(crate) flags: Flags,
    pub(crate) tie_rule: TieRule,
    /// The width of an option's identifier.
    pub(crate) id_bits: u32,
}

impl Params {
    /// Any parameters that can be decoded.
    pub(crate) fn new(bits: u32, block: u32, interval: u32, flags: Flags) -> Result<Self> {
        let refuse = |cause| Err(Error::invalid_parameter(cause));
        if !(2..=MAX_DECODED_BLOCK).contains(&block) || block % 2 == 1 {
            return refuse("the block size must be even, from 2 to 65,536");
        }
        if !(1..=MAX_INTERVAL_SAMPLES).contains(&(u64::from(interval) * u64::from(block))) {
            return refuse("the reference sample interval must have from 1 block to 2^24 samples");
        }
        let id_bits = match (bits, flags.contains(Flags::RESTRICTED)) {
            (1..=2, true) => 1,
            (3..=4, true) => 2,
            (5..=8, true) => return refuse("the restricted set is for samples of up to 4 bits"),
            (1..=8, _) => 3,
            (9..=16, _) => 4,
            (17..=32, _) => 5,
            _ => return refuse("a sample must have from 1 to 32 bits"),
        };
        let (block, interval) = (block as usize, interval as usize);
        Ok(Self { bits, block, interval, flags, tie_rule: TieRule::default(), id_bits })
    }

    /// Fails unless the standard, or libaec under its flag, has a stream written with this J and r.
    pub(crate) fn check_writable(block: u32, interval: u32, flags: Flags) -> Result<()> {
        let refuse = |cause| Err(Error::invalid_parameter(cause));
        if flags.contains(Flags::ANY_EVEN_BLOCK) {
            if !(2..=MAX_WIDE_BLOCK).contains(&block) || block % 2 == 1 {
                return refuse("the block size must be even, from 2 to 256");
            }
        } else if ![8, 16, 32, 64].contains(&block) {
            return refuse("the block size must be 8, 16, 32 or 64");
        }
        if !(1..=4096).contains(&interval) {
            return refuse("the reference sample interval must be from 1 to 4096 blocks");
        }
        Ok(())
    }

    /// Room for a segment of at most `count` samples, and for the vectors that run over its end.
    pub(crate) fn lanes_for(&self, count: usize) -> usize {
        count.min(self.segment_samples()) + self.block.max(MAX_BLOCK) + MAX_BLOCK
    }

    /// n one bits: the largest sample counted from the lowest, and the largest coded value.
    #[inline(always)]
    pub(crate) fn max_value(&self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// The sign bit of a signed sample, and 0 for unsigned ones.
    #[inline(always)]
    pub(crate) fn sign_bit(&self) -> u32 {
        u32::from(self.flags.contains(Flags::SIGNED)) << (self.bits - 1)
    }

    #[inline(always)]
    pub(crate) fn preprocesses(&self) -> bool {
        self.flags.contains(Flags::PREPROCESS)
    }

    /// The identifier of the no-compression option. Those from 1 up to it are k + 1.
    #[inline(always)]
    pub(crate) fn uncompressed_id(&self) -> u32 {
        (1 << self.id_bits) - 1
    }

    pub(crate) fn interval_samples(&self) -> usize {
        self.interval * self.block
    }

    /// The most samples in a segment.
    pub(crate) fn segment_samples(&self) -> usize {
        self.interval.min(SEGMENT_BLOCKS) * self.block
    }

    /// No block is coded in more bits than it takes without compression. The one exception, a lone
    /// zero block of very few bits, takes at most one more.
    #[inline(always)]
    pub(crate) fn max_block_bits(&self) -> usize {
        self.id_bits as usize + (self.block * self.bits as usize).max(self.bits as usize + 2)
    }
}
