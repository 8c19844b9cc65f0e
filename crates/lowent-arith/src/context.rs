//! What context models are made of: a small adaptive probability, and one view of both coders.

use crate::{Decoder, Encoder, Probability};
use core::hint::{cold_path, select_unpredictable};

/// An encoder or a decoder, so that a model is written once for both.
///
/// Each call returns what was coded. An encoder takes it from its argument; a decoder ignores that.
pub trait Side {
    /// Codes one bit.
    fn bit(&mut self, bit: bool, probability: Probability) -> bool;
    /// Codes the low `width` bits of `value` as a uniform field.
    fn field(&mut self, value: u64, width: u32) -> u64;
}

impl Side for Encoder {
    #[inline(always)]
    fn bit(&mut self, bit: bool, probability: Probability) -> bool {
        self.write_bit(bit, probability);
        bit
    }

    #[inline(always)]
    fn field(&mut self, value: u64, width: u32) -> u64 {
        self.write_bits(value, width);
        value & u64::MAX.unbounded_shr(64 - width)
    }
}

impl Side for Decoder<'_> {
    #[inline(always)]
    fn bit(&mut self, _: bool, probability: Probability) -> bool {
        self.read_bit(probability)
    }

    #[inline(always)]
    fn field(&mut self, _: u64, width: u32) -> u64 {
        self.read_bits(width)
    }
}

const PRECISION: u32 = 24;
const ONE: u32 = 1 << PRECISION;

/// Ones pull the probability of a zero down to this and no further, which is 2⁻¹⁶.
const LEAST_ZERO: i64 = 256;

/// A context teaches its parent until its own count is this.
const MATURE: u32 = 5;

/// 2¹⁶ / (count + 1½): the steps of the Krichevsky-Trofimov rule, a little bolder.
static RATES: [u16; 256] = {
    let mut rates = [0; 256];
    let mut count = 0;
    while count < 256 {
        rates[count] = ((1 << 17) / (2 * count + 3)) as u16;
        count += 1;
    }
    rates
};

/// An adaptive probability that needs no division. It remembers about `LIMIT` bits.
///
/// The top byte counts the bits seen, up to `LIMIT`; the rest is the probability of a zero.
#[derive(Clone, Copy, Debug)]
pub struct Context<const LIMIT: u8>(u32);

impl<const LIMIT: u8> Context<LIMIT> {
    /// One half, and nothing seen.
    pub const NEW: Self = Self::even(0);

    /// For [`code_with_parent`](Self::code_with_parent) alone, which starts it from the parent.
    pub const UNUSED: Self = Self(0);

    /// One half, held as firmly as after `count` bits.
    pub const fn even(count: u8) -> Self {
        Self((count as u32) << PRECISION | ONE >> 1)
    }

    /// Codes `bit` and learns from it.
    #[inline(always)]
    pub fn code(&mut self, side: &mut impl Side, bit: bool) -> bool {
        let before = *self;
        let bit = side.bit(bit, Probability { zero: u64::from(before.0) << (64 - PRECISION) });
        *self = before.after(bit);
        bit
    }

    /// Like [`code`](Self::code), but starts from the estimate of a coarser context and teaches it
    /// the first few bits. `parent` gives that context, and whether it sees bits inverted.
    #[inline(always)]
    pub fn code_with_parent<'a>(
        &mut self,
        side: &mut impl Side,
        bit: bool,
        parent: impl FnOnce() -> (&'a mut Self, bool),
    ) -> bool {
        if self.0 >> PRECISION >= MATURE {
            return self.code(side, bit);
        }
        cold_path();
        let (parent, inverted) = parent();
        if self.0 == Self::UNUSED.0 {
            let zero = parent.0 % ONE;
            self.0 = ONE | if inverted { ONE - zero } else { zero };
        }
        let bit = self.code(side, bit);
        *parent = parent.after(bit != inverted);
        bit
    }

    #[inline(always)]
    fn after(self, bit: bool) -> Self {
        let count = self.0 >> PRECISION;
        // Steps round down, so the way up stalls short of its target by itself.
        let target = select_unpredictable(bit, LEAST_ZERO, i64::from(ONE - 1));
        let step = ((target - i64::from(self.0 % ONE)) * i64::from(RATES[count as usize])) >> 16;
        let counted = self.0 + (u32::from(count < u32::from(LIMIT)) << PRECISION);
        Self(counted.wrapping_add(step as u32))
    }
}
