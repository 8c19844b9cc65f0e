//! The gamma code.

use crate::number::{exponent, mantissa_in, read_mantissa, write_mantissa};
use lowent_bits::internal::quick_log2;
use lowent_bits::{BitReader, BitWriter, IntCode, Result, StreamOrder, Unary, code_methods};

/// Elias's γ code: with N = value + 1 and e = ⌊log₂ N⌋, e zeros, a one, and the low e bits of N.
///
/// A codeword has 2e + 1 bits, which suits probabilities that fall as 1/N².
///
/// ```
/// use lowent_elias::{BitWriter, Gamma, IntCode, Msb0};
///
/// let mut writer = BitWriter::<Msb0>::new();
/// Gamma.write(&mut writer, 8)?;
/// assert_eq!(writer.finish(), [0b0001_001_0]);
/// # Ok::<(), lowent_elias::Error>(())
/// ```
#[doc(alias = "EliasGamma")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gamma;

impl Gamma {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        writer.write_unary(exponent(value).into(), Unary::Zeros)?;
        write_mantissa(writer, value);
        Ok(())
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let exponent = reader.read_unary(Unary::Zeros)?;
        read_mantissa(reader, exponent)
    }
}

impl IntCode for Gamma {
    code_methods! {
        read: |_, window| short_value::<O>(window),
        read_into: |_, window| short_value::<O>(window),
        write_all: |_, value| short_codeword::<O>(value),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        (value < TOO_LONG).then(|| codeword_of::<O>(value + 1))
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        Ok(2 * u64::from(exponent(value)) + 1)
    }
}

/// A value whose codeword has more than 56 bits.
const TOO_LONG: u64 = 1 << 28;

/// The codeword as a field and its width. Large values are capped to one of more than 56 bits.
#[inline(always)]
fn short_codeword<O: StreamOrder>(value: u64) -> (u64, u32) {
    codeword_of::<O>(value.min(TOO_LONG) + 1)
}

/// The same from N, without the cap.
#[inline(always)]
pub(crate) fn codeword_of<O: StreamOrder>(number: u64) -> (u64, u32) {
    let exponent = quick_log2(number);
    let field = if O::MSB_FIRST { number } else { ((number ^ 1 << exponent) << 1 | 1) << exponent };
    (field, 2 * exponent + 1)
}

/// The value and width of the codeword that `window` starts with, if it has at most 56 bits.
#[inline(always)]
fn short_value<O: StreamOrder>(window: u64) -> (u64, u32) {
    let exponent = O::zeros(window);
    let width = 2 * exponent + 1;
    let value = if O::MSB_FIRST {
        window.wrapping_shr(width.wrapping_neg()).wrapping_sub(1)
    } else {
        mantissa_in::<O>(window, exponent + 1, exponent)
    };
    (value, width)
}
