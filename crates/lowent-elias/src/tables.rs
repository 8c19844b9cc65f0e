//! The codewords of small values, looked up. Working out one of delta or zeta takes longer than writing it.

use core::hint::cold_path;
use lowent_bits::StreamOrder;

/// A table of 4 KiB, which leaves most of the first-level cache to the caller.
pub(crate) const TABLED_VALUES: usize = 1024;

/// A codeword: its field, above a byte that holds its width.
#[derive(Clone, Copy)]
pub(crate) struct Codeword(u32);

impl Codeword {
    pub(crate) const EMPTY: Self = Self(0);

    /// This, and then the low `width` bits of `field`.
    pub(crate) const fn then(self, field: u32, width: u32, is_msb_first: bool) -> Self {
        let (field, (head, head_width)) = (field & ((1 << width) - 1), self.parts());
        let joined = if is_msb_first { head << width | field } else { head | field << head_width };
        Self(joined << 8 | (head_width + width))
    }

    /// `count` zeros and a one.
    pub(crate) const fn unary(count: u32, is_msb_first: bool) -> Self {
        Self::EMPTY.then(0, count, is_msb_first).then(1, 1, is_msb_first)
    }

    #[inline(always)]
    pub(crate) const fn parts(self) -> (u32, u32) {
        // No width reaches 32, and the mask lets the compiler see that.
        (self.0 >> 8, self.0 & 31)
    }

    /// This codeword, filled up to `start_bits` bits with the number `nth`; none if either is too long.
    /// Counting `nth` up gives every index at which a decoder's table must hold this codeword.
    pub(crate) const fn start(
        self,
        nth: u32,
        start_bits: u32,
        is_msb_first: bool,
    ) -> Option<usize> {
        match start_bits.checked_sub(self.parts().1) {
            Some(rest) if nth >> rest == 0 => {
                Some(self.then(nth, rest, is_msb_first).parts().0 as usize)
            }
            _ => None,
        }
    }
}

/// A table for `Lsb0` and one for `Msb0`.
pub(crate) type ByOrder<T, const LEN: usize> = [[T; LEN]; 2];

/// The table of what a `const fn(value, is_msb_first)` gives.
macro_rules! codewords {
    ($codeword:ident) => {{
        let (mut tables, mut value) = ([[Codeword::EMPTY; TABLED_VALUES]; 2], 0);
        while value < TABLED_VALUES {
            tables[0][value] = $codeword(value as u32, false);
            tables[1][value] = $codeword(value as u32, true);
            value += 1;
        }
        tables
    }};
}
pub(crate) use codewords;

/// The field and width for `value`: from `tables`, or else from `work_out`.
#[inline(always)]
pub(crate) fn look_up<O: StreamOrder>(
    tables: &ByOrder<Codeword, TABLED_VALUES>,
    value: u64,
    work_out: impl FnOnce(u64) -> (u64, u32),
) -> (u64, u32) {
    if value >= TABLED_VALUES as u64 {
        cold_path();
        return work_out(value);
    }
    let (field, width) = tables[usize::from(O::MSB_FIRST)][value as usize].parts();
    (field.into(), width)
}
