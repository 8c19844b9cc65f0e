//! Prefix codes for the integers.

use crate::{BitReader, BitWriter, Error, Result, StreamOrder, Word};

/// The longest codeword that is written or read. A longer one is an error, not an allocation.
pub const MAX_CODEWORD_BITS: u64 = 1 << 32;

/// The bit that a unary count repeats. The other bit ends it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// 3 is `1110`, as in Golomb's paper and BIP 158.
    #[default]
    Ones,
    /// 3 is `0001`, as in Elias's codes, CCSDS 121 and FITS.
    Zeros,
}

impl Unary {
    /// Internal: a word of the repeated bit.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn fill(self) -> u64 {
        match self {
            Self::Ones => u64::MAX,
            Self::Zeros => 0,
        }
    }
}

/// A prefix code for every `u64`.
pub trait IntCode {
    /// Writes the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`]. Nothing is written then.
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()>;

    /// Reads one codeword.
    ///
    /// # Errors
    /// If the bits end inside it, or it stands for more than 64 bits.
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64>;

    /// The length in bits of the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`].
    fn codeword_len(&self, value: u64) -> Result<u64>;

    /// Writes the codeword of each value: the same bits as [`write`](Self::write), faster.
    ///
    /// # Errors
    /// As `write`. The values before the one at fault have been written.
    fn write_all<O: StreamOrder, W: Word>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        values.iter().try_for_each(|&value| self.write(writer, value.into()))
    }

    /// Fills `values` with as many codewords: the same as [`read`](Self::read), faster.
    ///
    /// # Errors
    /// As `read`, or if a value does not fit `W`.
    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        for value in values {
            *value = W::fit(self.read(reader)?)?;
        }
        Ok(())
    }
}

/// The length of a codeword of two parts, or the error for one that is too long.
#[inline]
pub fn checked_codeword_len(head: u64, tail: u32) -> Result<u64> {
    head.checked_add(u64::from(tail))
        .filter(|&len| len <= MAX_CODEWORD_BITS)
        .ok_or(Error::invalid_input("a value's codeword would be longer than 2^32 bits"))
}

/// The short width b of truncated binary below `bound`, and how many values c get it.
#[inline(always)]
pub(crate) fn truncated_shape(bound: u64) -> (u32, u64) {
    let width = bound.ilog2();
    (width, (2u64 << width).wrapping_sub(bound))
}

/// The bulk loop of [`IntCode::write_all`]. `short` gives a value's codeword as a field and its
/// width; for a width above 56 the field is ignored and `code` writes the value.
#[inline(always)]
pub fn write_chunked<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    writer: &mut BitWriter<O>,
    mut values: &[W],
    short: impl Fn(u64) -> (u64, u32),
) -> Result<()> {
    while !values.is_empty() {
        let chunk = &values[..values.len().min(512)];
        let done = writer.with_sink(
            chunk.len() * 56,
            #[inline(always)]
            |sink| {
                for (index, &value) in chunk.iter().enumerate() {
                    let (field, width) = short(value.into());
                    if width > 56 {
                        return index;
                    }
                    sink.put(field, width);
                }
                chunk.len()
            },
        );
        values = &values[done..];
        if done < chunk.len() {
            code.write(writer, values[0].into())?;
            values = &values[1..];
        }
    }
    Ok(())
}

/// The bulk loop of [`IntCode::read_into`]. `short` gives the value and width of the codeword that
/// a window starts with; for a width above 56 the value is ignored and `code` reads it.
#[inline(always)]
pub fn read_windowed<O: StreamOrder, W: Word>(
    code: &impl IntCode,
    reader: &mut BitReader<'_, O>,
    values: &mut [W],
    short: impl Fn(u64) -> (u64, u32),
) -> Result<()> {
    let mut done = 0;
    while done < values.len() {
        done += read_short_codewords(reader, &mut values[done..], &short);
        if let Some(value) = values.get_mut(done) {
            *value = W::fit(code.read(reader)?)?;
            done += 1;
        }
    }
    Ok(())
}

/// Reads until a codeword is long, a value is too wide or the end is near. Returns how many.
#[inline(always)]
fn read_short_codewords<O: StreamOrder, W: Word>(
    reader: &mut BitReader<'_, O>,
    values: &mut [W],
    short: &impl Fn(u64) -> (u64, u32),
) -> usize {
    let bytes = &reader.bytes[..(reader.len / 8) as usize];
    // The window holds `held` bits, which end at the byte boundary `next`. The address of a refill
    // is known a codeword ahead, which keeps the load out of the dependency chain.
    let mut next = reader.position.div_ceil(8) as usize;
    let mut held = (reader.position.wrapping_neg() % 8) as u32;
    let mut window = O::window(O::first(reader.window_at(reader.position), held), held);
    let mut done = 0;
    'refill: while let Some(more) = bytes.get(next..).and_then(<[u8]>::first_chunk) {
        window |= O::delay(O::load(*more), held);
        next += (63 - held as usize) / 8;
        held |= 56;
        for step in 0..2 {
            let Some(slot) = values.get_mut(done) else { break 'refill };
            let (value, width) = short(window);
            if width > held.min(56) || value > W::LIMIT {
                if step == 0 {
                    break 'refill;
                }
                break;
            }
            *slot = W::wrap(value);
            window = O::skip(window, width);
            held -= width;
            done += 1;
        }
    }
    reader.position = next as u64 * 8 - u64::from(held);
    done
}
