//! The delta code.

use crate::bulk::bulk_calls;
use crate::gamma::{self, Gamma};
use crate::number::{exponent, mantissa_in, read_mantissa, write_mantissa};
use lowent_bits::internal::read_windowed;
use lowent_bits::{BitReader, BitWriter, IntCode, Result, StreamOrder, Word};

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

impl IntCode for Delta {
    #[inline(always)]
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        writer.write_short(short_codeword::<O>(value), move |writer| {
            Gamma.write(writer, exponent(value).into())?;
            write_mantissa(writer, value);
            Ok(())
        })
    }

    #[inline(always)]
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        reader.read_short(short_value::<O>, |reader| {
            let exponent = Gamma.read(reader)?;
            read_mantissa(reader, exponent)
        })
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        let exponent = u64::from(exponent(value));
        Ok(Gamma.codeword_len(exponent)? + exponent)
    }

    bulk_calls!(|code, reader, values| reader.atomically(
        #[inline(always)]
        |reader| read_batches(code, reader, values)
    ));
}

/// The codeword as a field and its width. Large values are capped to one of more than 56 bits.
#[inline(always)]
fn short_codeword<O: StreamOrder>(value: u64) -> (u64, u32) {
    let number = value.min(1 << 46) + 1;
    let exponent = number.ilog2();
    let (head, head_width) = gamma::short_codeword::<O>(exponent.into());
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
    // The shift looks at the low six bits only, so marking a long codeword adds no step to it.
    let width =
        ((2 * zeros).wrapping_add(exponent_plus_one as u32) % 128) | u32::from(zeros > 5) << 7;
    (mantissa_in::<O>(window, 2 * zeros + 1, (exponent_plus_one as u32).wrapping_sub(1)), width)
}

/// Reads by table while the codewords are so short that it seldom misses.
#[inline(always)]
fn read_batches<O: StreamOrder, W: Word>(
    code: &Delta,
    reader: &mut BitReader<'_, O>,
    values: &mut [W],
) -> Result<()> {
    const BATCH: usize = 2048;
    let mut bits = u64::MAX;
    for batch in values.chunks_mut(BATCH) {
        let start = reader.position();
        if bits < 9 * BATCH as u64 {
            read_windowed(code, reader, batch, tabled_value::<O>)?;
        } else {
            read_windowed(code, reader, batch, short_value::<O>)?;
        }
        bits = reader.position() - start;
    }
    Ok(())
}

const TABLE_BITS: u32 = 11;

/// For `Lsb0` and `Msb0`, the width and value of the codeword that each start of a window holds
/// whole; zeros for the others.
static TABLES: [[[u8; 2]; 1 << TABLE_BITS]; 2] = {
    let mut tables = [[[0; 2]; 1 << TABLE_BITS]; 2];
    let mut number = 1usize;
    // From here on, codewords are longer than the table.
    while number < 128 {
        let exponent = number.ilog2() as usize;
        let zeros = (exponent + 1).ilog2() as usize;
        let (mantissa, head_width) = (number - (1 << exponent), 2 * zeros + 1);
        let width = head_width + exponent;
        let lowest_first =
            1 << zeros | (exponent + 1 - (1 << zeros)) << (zeros + 1) | mantissa << head_width;
        let highest_first =
            ((exponent + 1) << exponent | mantissa) << (TABLE_BITS as usize - width);
        let mut rest = 0;
        while rest < 1 << (TABLE_BITS as usize - width) {
            tables[0][lowest_first | rest << width] = [width as u8, number as u8 - 1];
            tables[1][highest_first | rest] = [width as u8, number as u8 - 1];
            rest += 1;
        }
        number += 1;
    }
    tables
};

/// As [`short_value`].
#[inline(always)]
fn tabled_value<O: StreamOrder>(window: u64) -> (u64, u32) {
    let [width, value] = &TABLES[usize::from(O::MSB_FIRST)][O::first(window, TABLE_BITS) as usize];
    if *width == 0 {
        core::hint::cold_path();
        return short_value::<O>(window);
    }
    ((*value).into(), (*width).into())
}
