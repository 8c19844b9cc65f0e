//! Prefix codes for the integers.

use crate::{BitReader, BitWriter, Error, ErrorKind, Result, StreamOrder, Word};

/// A prefix code for every `u64`.
///
/// Its methods are generic, so there is no `dyn IntCode`: choose a code at run time with an enum.
/// [`Signed`](crate::Signed) makes a code of signed numbers from any of them.
///
/// The crates `lowent-golomb` and `lowent-elias` have the usual codes. One of your own needs three methods:
///
/// ```
/// use lowent_bits::{BitReader, BitWriter, IntCode, Result, StreamOrder, Unary};
///
/// struct Tally;
///
/// impl IntCode for Tally {
///     fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
///         writer.write_unary(value, Unary::Ones)
///     }
///     fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
///         reader.read_unary(Unary::Ones)
///     }
///     fn codeword_len(&self, value: u64) -> Result<u64> {
///         Ok(value.saturating_add(1))
///     }
/// }
///
/// let mut writer: BitWriter = BitWriter::new();
/// Tally.write_all(&mut writer, &[2u32, 0, 3])?;
/// let bytes = writer.finish();
/// assert_eq!(bytes, [0b110_0_1110]);
///
/// let mut values = [0; 3];
/// Tally.read_into_u16(&mut <BitReader>::new(&bytes), &mut values)?;
/// assert_eq!(values, [2, 0, 3]);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
#[doc(alias("vlc", "prefix_code", "universal_code"))]
pub trait IntCode {
    /// Writes the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`](crate::MAX_CODEWORD_BITS). Nothing is written then.
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()>;

    /// Reads one codeword.
    ///
    /// # Errors
    /// If the bits end inside it, or it stands for more than 64 bits. Nothing is consumed then.
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64>;

    /// The length in bits of the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`](crate::MAX_CODEWORD_BITS).
    fn codeword_len(&self, value: u64) -> Result<u64>;

    /// Internal: the codeword as a field and its width, where that is quick to make. It is ignored
    /// if the width is above 56.
    #[doc(hidden)]
    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, _value: u64) -> Option<(u64, u32)> {
        None
    }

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
    /// As `read`, or if a value does not fit `W`. Nothing is consumed then, and `values` may hold anything.
    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        reader.atomically(|reader| {
            for value in values {
                *value = W::fit(self.read(reader)?)?;
            }
            Ok(())
        })
    }

    /// [`write_all`](Self::write_all) for values of 16 bits.
    ///
    /// # Errors
    /// As `write_all`.
    fn write_all_u16<O: StreamOrder>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[u16],
    ) -> Result<()> {
        write_staged(self, writer, values, u32::from)
    }

    /// [`read_into`](Self::read_into) for values of 16 bits.
    ///
    /// # Errors
    /// As `read_into`.
    fn read_into_u16<O: StreamOrder>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [u16],
    ) -> Result<()> {
        read_staged(self, reader, values, |word: u64| (word as u16, word >> u16::BITS == 0))
    }
}

pub(crate) const TOO_NARROW: Error =
    Error::new(ErrorKind::TooNarrow, "a value does not fit its type");

/// Values of other types pass through so many words, which stay in the first-level cache.
const STAGED: usize = 512;

/// Writes `values` with `code`, after `to_word`.
#[inline]
pub(crate) fn write_staged<O: StreamOrder, T: Copy, W: Word>(
    code: &(impl IntCode + ?Sized),
    writer: &mut BitWriter<O>,
    values: &[T],
    to_word: impl Fn(T) -> W,
) -> Result<()> {
    let mut words = [W::default(); STAGED];
    values.chunks(STAGED).try_for_each(|chunk| {
        words.iter_mut().zip(chunk).for_each(|(word, &value)| *word = to_word(value));
        code.write_all(writer, &words[..chunk.len()])
    })
}

/// Fills `values` with `code`. `from_word` also says whether the word fits.
#[inline]
pub(crate) fn read_staged<O: StreamOrder, T, W: Word>(
    code: &(impl IntCode + ?Sized),
    reader: &mut BitReader<'_, O>,
    values: &mut [T],
    from_word: impl Fn(W) -> (T, bool),
) -> Result<()> {
    let mut words = [W::default(); STAGED];
    reader.atomically(|reader| {
        values.chunks_mut(STAGED).try_for_each(|chunk| {
            code.read_into(reader, &mut words[..chunk.len()])?;
            let mut all_fit = true;
            for (value, &word) in chunk.iter_mut().zip(&words) {
                let fits;
                (*value, fits) = from_word(word);
                all_fit &= fits;
            }
            if all_fit { Ok(()) } else { Err(TOO_NARROW) }
        })
    })
}
