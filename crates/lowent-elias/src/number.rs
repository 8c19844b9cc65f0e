//! What the three codes share: each codes N = value + 1 as its exponent ⌊log₂ N⌋ and the bits
//! below its leading one, and they differ in how they tell the exponent.

use lowent_bits::{BitReader, BitWriter, Error, Result, StreamOrder};

pub(crate) const TOO_LARGE: Error =
    Error::corrupt("a codeword stands for a value of more than 64 bits");

/// ⌊log₂(value + 1)⌋, from 0 to 64.
#[inline(always)]
pub(crate) fn exponent(value: u64) -> u32 {
    value.checked_add(1).map_or(64, u64::ilog2)
}

/// Writes the bits of `value + 1` below its leading one.
#[inline]
pub(crate) fn write_mantissa<O: StreamOrder>(writer: &mut BitWriter<O>, value: u64) {
    writer.write_bits(value.wrapping_add(1), exponent(value));
}

/// Reads a mantissa, and returns the value that it makes with `exponent`.
#[inline]
pub(crate) fn read_mantissa<O: StreamOrder>(
    reader: &mut BitReader<'_, O>,
    exponent: u64,
) -> Result<u64> {
    if exponent > 64 {
        return Err(TOO_LARGE);
    }
    let least = u64::MAX.unbounded_shr(64 - exponent as u32);
    least.checked_add(reader.read_bits(exponent as u32)?).ok_or(TOO_LARGE)
}

/// The value whose mantissa is the `exponent` bits from `offset` in a window. It is meaningless,
/// but no fault, if they pass the window's end.
#[inline(always)]
pub(crate) fn mantissa_in<O: StreamOrder>(window: u64, offset: u32, exponent: u32) -> u64 {
    let exponent = exponent % 64;
    (O::first(O::skip(window, offset % 64), exponent) | 1 << exponent) - 1
}
