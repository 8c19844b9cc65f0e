//! The omega code.

use crate::number::{exponent, mantissa_in, read_mantissa, write_mantissa};
use lowent_bits::{BitReader, BitWriter, IntCode, Result, StreamOrder, code_methods};

/// Elias's ω code: the groups of N = value + 1, and a zero.
///
/// N = 1 has no groups. Any other, with e = ⌊log₂ N⌋, has the groups of e, and then a one and the
/// low e bits of N. A codeword has about log N + log log N + ... bits.
///
/// ```
/// use lowent_elias::{BitWriter, IntCode, Msb0, Omega};
///
/// let mut writer = BitWriter::<Msb0>::new();
/// Omega.write(&mut writer, 8)?;
/// assert_eq!(writer.finish(), [0b11_1001_0_0]);
/// # Ok::<(), lowent_elias::Error>(())
/// ```
#[doc(alias = "EliasOmega")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Omega;

impl Omega {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        write_groups(writer, value);
        writer.write_bit(false);
        Ok(())
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let mut value = 0u64;
        while reader.read_bit()? {
            value = read_mantissa(reader, value.saturating_add(1))?;
        }
        Ok(value)
    }
}

impl IntCode for Omega {
    code_methods! {
        read: |_, window| short_value::<O>(window),
        read_into: |_, window| short_value::<O>(window),
        write_all: |_, value| short_codeword::<O>(value),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        Some(short_codeword::<O>(value))
    }

    #[inline]
    fn codeword_len(&self, mut value: u64) -> Result<u64> {
        let mut len = 1;
        while value > 0 {
            let exponent = u64::from(exponent(value));
            len += exponent + 1;
            value = exponent - 1;
        }
        Ok(len)
    }
}

fn write_groups<O: StreamOrder>(writer: &mut BitWriter<O>, value: u64) {
    if value > 0 {
        write_groups(writer, u64::from(exponent(value)) - 1);
        writer.write_bit(true);
        write_mantissa(writer, value);
    }
}

/// The most groups in a codeword: those of 2⁶⁴ hold 2, 6, 64 and itself.
const MAX_GROUPS: usize = 4;

/// A value whose codeword has more than 56 bits.
const TOO_LONG: u64 = 1 << 44;

/// The codeword as a field and its width. Large values are capped to one of more than 56 bits.
#[inline(always)]
fn short_codeword<O: StreamOrder>(value: u64) -> (u64, u32) {
    let (mut number, mut field, mut width) = (value.min(TOO_LONG) + 1, 0, 1);
    for _ in 0..MAX_GROUPS {
        // Once the number is 1 the groups are empty, so the loop needs no early exit.
        let exponent = number.ilog2();
        let lead = u32::from(exponent > 0);
        let group = O::join(lead.into(), lead, number ^ 1 << exponent, exponent);
        field = O::join(group, exponent + lead, field, width);
        width += exponent + lead;
        number = exponent.max(1).into();
    }
    (field, width)
}

/// The value and width of the codeword that `window` starts with, if it has at most 56 bits.
#[inline(always)]
fn short_value<O: StreamOrder>(window: u64) -> (u64, u32) {
    let (mut value, mut width) = (0, 0);
    while O::first(O::skip(window, width), 1) == 1 {
        if value + u64::from(width) > 56 {
            return (0, 64);
        }
        let exponent = value as u32 + 1;
        value = mantissa_in::<O>(window, width + 1, exponent);
        width += exponent + 1;
    }
    (value, width + 1)
}
