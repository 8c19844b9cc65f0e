//! The arithmetic that the encoder and the decoder share.
//!
//! An interval is `low..=low + span`. Keeping its width less one lets a `u64` hold all 2⁶⁴ points,
//! and gives either symbol at least one point whatever its probability.

use crate::Probability;

/// The most that a step costs beyond −log₂ of its symbol's probability, in bits.
///
/// An interval has more than 2³² points and is cut less than one point from the exact place, so
/// each symbol gets at least 1 − 2⁻³² of its share. This is −log₂(1 − 2⁻³²), rounded up.
pub const MAX_STEP_LOSS: f64 = 3.36e-10;

/// A span below this is widened by 32 bits.
pub(crate) const MIN_SPAN: u64 = 1 << 32;

/// A uniform field is coded this many bits at a time.
const PIECE_BITS: u32 = 16;

/// The span of the lower part, which stands for a zero.
#[inline(always)]
pub(crate) fn zero_span(span: u64, probability: Probability) -> u64 {
    ((u128::from(span) * u128::from(probability.zero)) >> 64) as u64
}

#[inline(always)]
pub(crate) fn widened(span: u64) -> u64 {
    span << 32 | (MIN_SPAN - 1)
}

/// The widths of the pieces of a field, from its top.
#[inline(always)]
pub(crate) fn piece_widths(mut width: u32) -> impl Iterator<Item = u32> {
    assert!(width <= 64, "a field has at most 64 bits");
    core::iter::from_fn(move || {
        let piece = width.min(PIECE_BITS);
        width -= piece;
        (piece > 0).then_some(piece)
    })
}

/// The offset and span of part `index` of 2^`width`. The last takes what rounding leaves over.
#[inline(always)]
pub(crate) fn uniform_part(span: u64, width: u32, index: u64) -> (u64, u64) {
    let points = span >> width;
    let offset = index * points;
    (offset, core::hint::select_unpredictable((index + 1) >> width == 1, span - offset, points - 1))
}

/// The fewest bytes that lie inside an interval whatever follows them.
pub(crate) struct Ending {
    pub(crate) len: usize,
    /// From the interval's low end to those bytes followed by zeros.
    pub(crate) offset: u64,
    /// The most that other bytes can add.
    pub(crate) slack: u64,
}

impl Ending {
    #[inline]
    pub(crate) fn new(low: u64, span: u64) -> Self {
        let (mut len, mut slack) = (0, u64::MAX);
        while slack > span || low.wrapping_neg() & slack > span - slack {
            len += 1;
            slack >>= 8;
        }
        Self { len, offset: low.wrapping_neg() & slack, slack }
    }
}
