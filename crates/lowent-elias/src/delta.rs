//! The delta code.

use crate::gamma::{self, Gamma};
use crate::number::{exponent, mantissa_in, read_mantissa, write_mantissa};
use crate::tables::{ByOrder, Codeword, TABLED_VALUES, codewords, look_up};
use lowent_bits::internal::quick_log2;
use lowent_bits::{BitReader, BitWriter, IntCode, Result, StreamOrder, code_methods};

/// Elias's δ code: with N = value + 1 and e = ⌊log₂ N⌋, the [`Gamma`] codeword of the value e,
/// and the low e bits of N.
///
/// A codeword has e + 2⌊log₂(e + 1)⌋ + 1 bits: fewer than gamma's from the value 31 on.
///
/// ```
/// use lowent_elias::{BitWriter, Delta, IntCode, Msb0};
///
/// let mut writer = BitWriter::<Msb0>::new();
/// Delta.write(&mut writer, 8)?;
/// assert_eq!(writer.finish(), [0b00100_001]);
/// # Ok::<(), lowent_elias::Error>(())
/// ```
#[doc(alias = "EliasDelta")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Delta;

impl Delta {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        Gamma.write(writer, exponent(value).into())?;
        write_mantissa(writer, value);
        Ok(())
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let exponent = Gamma.read(reader)?;
        read_mantissa(reader, exponent)
    }
}

impl IntCode for Delta {
    code_methods! {
        read: |_, window| tabled_value::<O>(window),
        read_into: |_, window| tabled_value::<O>(window),
        write_all: |_, value| short_codeword::<O>(value),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        Some(look_up::<O>(&CODEWORDS, value, short_codeword::<O>))
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        let exponent = u64::from(exponent(value));
        Ok(Gamma.codeword_len(exponent)? + exponent)
    }
}

/// A value whose codeword has more than 56 bits.
const TOO_LONG: u64 = 1 << 46;

/// The codeword as a field and its width. Large values are capped to one of more than 56 bits.
#[inline(always)]
fn short_codeword<O: StreamOrder>(value: u64) -> (u64, u32) {
    let number = value.min(TOO_LONG) + 1;
    let exponent = quick_log2(number);
    let (head, head_width) = gamma::codeword_of::<O>(u64::from(exponent) + 1);
    (O::join(head, head_width, number ^ 1 << exponent, exponent), head_width + exponent)
}

/// The value and width of the codeword that `window` starts with, if it has at most 56 bits.
#[inline(always)]
fn short_value<O: StreamOrder>(window: u64) -> (u64, u32) {
    let zeros = O::zeros(window);
    // The next codeword waits for the width, so it is worked out in the fewest steps.
    let exponent_plus_one = if O::MSB_FIRST {
        window.wrapping_shr(!(2 * zeros))
    } else {
        mantissa_in::<O>(window, zeros + 1, zeros % 32) + 1
    };
    // More than five zeros make a codeword too long, which bit 7 of the width says. The shift to the
    // next codeword looks at the low six bits only, so it need not wait for that bit.
    let width =
        ((2 * zeros).wrapping_add(exponent_plus_one as u32) % 128) | u32::from(zeros > 5) << 7;
    (mantissa_in::<O>(window, 2 * zeros + 1, (exponent_plus_one as u32).wrapping_sub(1)), width)
}

/// The gamma codeword of `exponent`.
const fn head(exponent: u32, is_msb_first: bool) -> Codeword {
    let zeros = (exponent + 1).ilog2();
    Codeword::unary(zeros, is_msb_first).then(exponent + 1, zeros, is_msb_first)
}

const fn small_codeword(value: u32, is_msb_first: bool) -> Codeword {
    let exponent = (value + 1).ilog2();
    head(exponent, is_msb_first).then(value + 1, exponent, is_msb_first)
}

static CODEWORDS: ByOrder<Codeword, TABLED_VALUES> = codewords!(small_codeword);

/// The head is the gamma codeword of the exponent. So many bits hold it for values below 2³¹ − 1.
const HEAD_BITS: u32 = 9;

/// What a head tells of its codeword.
#[derive(Clone, Copy)]
struct Shape {
    /// 2ᵉ − 1: the mantissa's mask, and also the least value.
    mask: u32,
    /// How far the mantissa is from the window's lowest bit.
    shift: u8,
    /// 0 if the head is too long for the table.
    width: u8,
}

static SHAPES: ByOrder<Shape, { 1 << HEAD_BITS }> = [shapes(false), shapes(true)];

const fn shapes(is_msb_first: bool) -> [Shape; 1 << HEAD_BITS] {
    let (mut shapes, mut exponent) = ([Shape { mask: 0, shift: 0, width: 0 }; 1 << HEAD_BITS], 0);
    while exponent < u32::BITS {
        let (head, mut nth) = (head(exponent, is_msb_first), 0);
        let width = head.parts().1 + exponent;
        let shift = if is_msb_first { 64 - width } else { head.parts().1 };
        while let Some(start) = head.start(nth, HEAD_BITS, is_msb_first) {
            shapes[start] =
                Shape { mask: (1 << exponent) - 1, shift: shift as u8, width: width as u8 };
            nth += 1;
        }
        exponent += 1;
    }
    shapes
}

/// As [`short_value`]. The next codeword waits only for one load.
#[inline(always)]
fn tabled_value<O: StreamOrder>(window: u64) -> (u64, u32) {
    let shape = &SHAPES[usize::from(O::MSB_FIRST)][O::first(window, HEAD_BITS) as usize];
    if shape.width == 0 {
        core::hint::cold_path();
        return short_value::<O>(window);
    }
    let mask = u64::from(shape.mask);
    ((window.wrapping_shr(shape.shift.into()) & mask) + mask, shape.width.into())
}
