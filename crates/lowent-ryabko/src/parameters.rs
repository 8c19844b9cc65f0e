//! The four integers that fix a code.

use crate::{Error, Result};
use alloc::vec::Vec;
use lowent_kernels::{Cursor, put_varint};

const MAX_BLOCK_LEN: u32 = 1 << 20;
pub(crate) const MAX_WORD_BITS: u32 = 63;

/// All that a decoder needs to know, as integers: p, the block length l, and the word sizes t and t̂.
///
/// ```
/// use lowent_ryabko::{Parameters, Ryabko, bitvec::prelude::*};
///
/// // Store the parameters in front of the stream, and the decoder needs only the length.
/// let (bits, mut bytes) = (bits![0, 0, 0, 1, 0, 0, 0, 0], Vec::new());
/// let parameters = Parameters::fit(bits, 0.01)?;
/// parameters.write_to(&mut bytes);
/// Ryabko::from_parameters(parameters).encode(bits, &mut bytes);
///
/// let (stored, used) = Parameters::read_from(&bytes)?;
/// assert_eq!(Ryabko::from_parameters(stored).decode(&bytes[used..], 8)?.0, bits);
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameters {
    pub(crate) p_numerator: u64,
    pub(crate) block_len: u32,
    pub(crate) probability_bits: u32,
    pub(crate) working_bits: u32,
}

impl Parameters {
    /// Exactly these parameters, however well they code: p = `p_numerator` / 2^`working_bits`.
    ///
    /// # Errors
    /// Unless 0 < p < 1, 1 ≤ `block_len` ≤ 2²⁰ and 1 ≤ `probability_bits` ≤ `working_bits` ≤ 63.
    pub fn from_integers(
        p_numerator: u64,
        block_len: u32,
        probability_bits: u32,
        working_bits: u32,
    ) -> Result<Self> {
        Self { p_numerator, block_len, probability_bits, working_bits }
            .checked()
            .map_err(Error::invalid_parameter)
    }

    /// The finest parameters for p = `ones / total`, where 0 < `ones` < `total`.
    pub(crate) fn from_ratio(ones: u64, total: u64) -> Self {
        let block_len = (total.div_ceil(ones) - 1).isqrt() + 1;
        Self {
            p_numerator: (((u128::from(ones) << MAX_WORD_BITS) / u128::from(total)) as u64).max(1),
            block_len: block_len.min(MAX_BLOCK_LEN.into()) as u32,
            probability_bits: MAX_WORD_BITS,
            working_bits: MAX_WORD_BITS,
        }
    }

    fn checked(self) -> Result<Self, &'static str> {
        if self.working_bits > MAX_WORD_BITS {
            Err("the working word has more than 63 bits")
        } else if !(1..=self.working_bits).contains(&self.probability_bits) {
            Err("probabilities must have from 1 bit to as many as the working word")
        } else if !(1..1 << self.working_bits).contains(&self.p_numerator) {
            Err("p must lie between 0 and 1")
        } else if !(1..=MAX_BLOCK_LEN).contains(&self.block_len) {
            Err("the block length must be from 1 to 2^20")
        } else {
            Ok(self)
        }
    }

    /// p times 2^[`working_bits`](Self::working_bits).
    pub const fn p_numerator(&self) -> u64 {
        self.p_numerator
    }

    /// l, the number of source symbols in a block.
    pub const fn block_len(&self) -> u32 {
        self.block_len
    }

    /// t, the binary digits of each probability that the second stage codes with.
    pub const fn probability_bits(&self) -> u32 {
        self.probability_bits
    }

    /// t̂, the binary digits after the point in recurrence (3).
    pub const fn working_bits(&self) -> u32 {
        self.working_bits
    }

    /// Appends the stored form, which takes 4 to 14 bytes.
    pub fn write_to(&self, out: &mut Vec<u8>) {
        out.extend([self.probability_bits as u8, self.working_bits as u8]);
        put_varint(out, self.block_len.into());
        put_varint(out, self.p_numerator);
    }

    /// Reads the stored form at the start of `bytes`, and returns its length too.
    ///
    /// # Errors
    /// If it is cut short, or holds what [`from_integers`](Self::from_integers) refuses.
    pub fn read_from(bytes: &[u8]) -> Result<(Self, usize)> {
        let mut cursor = Cursor::new(bytes);
        let parameters = Self {
            probability_bits: cursor.byte()?.into(),
            working_bits: cursor.byte()?.into(),
            block_len: cursor.varint()?.try_into().unwrap_or(u32::MAX),
            p_numerator: cursor.varint()?,
        };
        Ok((parameters.checked().map_err(Error::corrupt)?, bytes.len() - cursor.rest().len()))
    }
}
