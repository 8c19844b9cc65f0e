//! Golomb's code with an m that follows the data.

use crate::Golomb;
use alloc::vec::Vec;
use lowent_bits::internal::end_of_padding;
use lowent_bits::{BitReader, BitWriter, Error, IntCode, Msb0, Result, StreamOrder, Word};

/// Quotients from here on are escaped.
const ESCAPE: u32 = 32;
/// The field that gives the size of an escaped value.
const SIZE_BITS: u32 = 6;
/// The mean is taken over about 2⁵ values, and kept with as many fractional bits.
const MEMORY_BITS: u32 = 5;

/// A one-pass Golomb coder, for when p is unknown or drifts. It needs no side information: encoder
/// and decoder both take m from a running mean of the values so far.
///
/// On a steady geometric source with p up to 0.1 it comes within 1% of the best fixed m. No codeword
/// has more than 101 bits, and one outlier moves m only a little.
///
/// ```
/// use lowent_golomb::AdaptiveGolomb;
///
/// let values = [3u64, 0, 5, 2, 1 << 40, 4, 900, 1200, 700];
/// let mut bytes = Vec::new();
/// AdaptiveGolomb::encode(&values, &mut bytes);
/// assert_eq!(bytes.len(), AdaptiveGolomb::encoded_len(&values));
///
/// let mut decoded = [0u64; 9];
/// AdaptiveGolomb::decode(&bytes, &mut decoded)?;
/// assert_eq!(decoded, values);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
///
/// # Format
///
/// The stream is the codewords one after another; the number of values is kept outside it. The state
/// is an integer A, which starts at 0 and stays below 2⁷⁰. Value number i, counted from 1, is coded
/// so, with n for the value:
///
/// 1. m = max(1, ⌊(177 A + 4096) / 8192⌋), which is about ln 2 times the mean.
/// 2. If q = ⌊n / m⌋ is below 32, write the [`Golomb`] codeword: q ones, a zero, and r = n mod m.
///    With b = ⌊log₂ m⌋ and c = 2ᵇ⁺¹ − m, an r below c is a field of b bits. Any other is
///    ⌊(r + c) / 2⌋ in b bits, and then the bit (r + c) mod 2.
/// 3. Otherwise write 32 ones, then w = ⌊log₂ n⌋ in 6 bits, then n − 2ʷ in w bits. A decoder refuses
///    such an escape if n is below 32 m, and any codeword that stands for 2⁶⁴ or more.
/// 4. With s = min(5, ⌊log₂ i⌋), A becomes A − ⌊A / 2ˢ⌋ + 2⁵⁻ˢ min(n, 32 m).
///
/// [`encode`](Self::encode) fills each byte from its most significant bit, writes each field from its
/// most significant bit, and pads the last byte with zeros, which [`decode`](Self::decode) insists
/// on. With an `Lsb0` writer, both start from the least significant bit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct AdaptiveGolomb {
    /// A: 32 times the running mean.
    scaled_mean: u128,
    /// The values so far, counted until the memory is full.
    seen: u32,
}

impl AdaptiveGolomb {
    /// The state at the start of a stream. An encoder and its decoder each need their own.
    pub const fn new() -> Self {
        Self { scaled_mean: 0, seen: 0 }
    }

    /// The parameter for the next value.
    #[inline]
    pub fn m(&self) -> u64 {
        // 177 / 256 is about ln 2, and five more bits undo the scale. Adding half rounds.
        (((177 * self.scaled_mean + 4096) >> 13) as u64).max(1)
    }

    #[inline]
    fn code(&self) -> Golomb {
        Golomb::new(self.m()).expect("m is at least 1")
    }

    /// The least value that is escaped, or `u64::MAX`.
    #[inline]
    fn ceiling(&self) -> u64 {
        self.m().saturating_mul(ESCAPE.into())
    }

    /// Early values weigh more, so that the mean is found quickly.
    #[inline]
    fn learn(&mut self, value: u64) {
        let value = u128::from(value.min(self.ceiling()));
        let mean = self.scaled_mean;
        self.scaled_mean = if self.seen == 1 << MEMORY_BITS {
            mean - (mean >> MEMORY_BITS) + value
        } else {
            self.seen += 1;
            let shift = self.seen.ilog2();
            mean - (mean >> shift) + (value << (MEMORY_BITS - shift))
        };
    }

    /// Writes the codeword of `value`, and adapts.
    #[inline]
    pub fn write<O: StreamOrder>(&mut self, writer: &mut BitWriter<O>, value: u64) {
        let code = self.code();
        let (quotient, remainder) = (value / code.m(), value % code.m());
        self.learn(value);
        if quotient >= ESCAPE.into() {
            writer.write_bits(u64::MAX, ESCAPE);
            writer.write_bits(value.ilog2().into(), SIZE_BITS);
            return writer.write_bits(value, value.ilog2());
        }
        let short = code.short_codeword::<O>(quotient as u32, remainder);
        let written = writer.write_short(Some(short), move |writer| code.write(writer, value));
        written.expect("a quotient below the escape makes no codeword too long");
    }

    /// Reads one codeword, and adapts.
    ///
    /// # Errors
    /// If the bits end inside it, it stands for more than 64 bits, or it is a needless escape. Nothing
    /// is consumed or learnt then.
    #[inline]
    pub fn read<O: StreamOrder>(&mut self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let code = self.code();
        let value = if O::zeros(!reader.window_at(reader.position())) >= ESCAPE {
            reader.atomically(|reader| read_escaped(reader, code.m()))?
        } else {
            code.read(reader)?
        };
        self.learn(value);
        Ok(value)
    }

    /// Appends a whole stream of `values`.
    pub fn encode<W: Word>(values: &[W], out: &mut Vec<u8>) {
        let mut writer = BitWriter::<Msb0>::appending(core::mem::take(out));
        let mut state = Self::new();
        values.iter().for_each(|&value| state.write(&mut writer, value.into()));
        *out = writer.finish();
    }

    /// Fills `values` from a whole stream, and returns the bytes read.
    ///
    /// # Errors
    /// As [`read`](Self::read), or if a value does not fit `W` or the padding is not zero.
    pub fn decode<W: Word>(bytes: &[u8], values: &mut [W]) -> Result<usize> {
        let (mut state, mut reader) = (Self::new(), BitReader::<Msb0>::new(bytes));
        for value in values {
            *value = W::fit(state.read(&mut reader)?)?;
        }
        end_of_padding(reader)
    }

    /// The exact number of bits that [`encode`](Self::encode) writes before its padding.
    pub fn encoded_bits<W: Word>(values: &[W]) -> u64 {
        let mut state = Self::new();
        let bits_of = |&value: &W| {
            let (code, value) = (state.code(), value.into());
            state.learn(value);
            match code.codeword_len(value) {
                Ok(bits) if value / code.m() < ESCAPE.into() => bits,
                _ => u64::from(ESCAPE + SIZE_BITS + value.ilog2()),
            }
        };
        values.iter().map(bits_of).sum()
    }

    /// The exact number of bytes that [`encode`](Self::encode) appends, or `usize::MAX` if that is less.
    pub fn encoded_len<W: Word>(values: &[W]) -> usize {
        usize::try_from(Self::encoded_bits(values).div_ceil(8)).unwrap_or(usize::MAX)
    }
}

#[cold]
fn read_escaped<O: StreamOrder>(reader: &mut BitReader<'_, O>, m: u64) -> Result<u64> {
    reader.read_bits(ESCAPE)?;
    let width = reader.read_bits(SIZE_BITS)? as u32;
    let value = 1 << width | reader.read_bits(width)?;
    if value / m < ESCAPE.into() {
        return Err(Error::corrupt("an escaped value has a short codeword"));
    }
    Ok(value)
}
