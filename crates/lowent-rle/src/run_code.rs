//! A bit sequence as its runs under any integer code, with either ending.

use crate::bit_runs::{Collector, MAX_BITVEC_LEN, for_each_runs};
use alloc::vec::Vec;
use lowent_bits::bitvec::{order::BitOrder, slice::BitSlice, store::BitStore, vec::BitVec};
use lowent_bits::internal::PackedBits;
use lowent_bits::{BitReader, BitWriter, Error, IntCode, Msb0, Result};

const CODED_TOO_LONG: Error = Error::invalid_input("the coded form is more than memory can hold");

/// Codes the number of zeros before each one with `C`. The caller keeps the number of bits.
///
/// With a Golomb code this is the variable-to-variable code of Golomb's "Run-Length Encodings";
/// with the omega code it is Elias's scheme; with [`KBit`](crate::KBit) it is k-bit binary RLE.
///
/// ```
/// use lowent_golomb::Golomb;
/// use lowent_rle::{RunCode, bitvec::prelude::*};
///
/// let bits = bits![0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1];
/// let code = RunCode::new(Golomb::new(5)?);
/// assert_eq!(code.encoded_bits(bits)?, 9);
///
/// let mut bytes = Vec::new();
/// code.encode(bits, &mut bytes)?;
/// assert_eq!(bytes, [0b1001_1011, 0b1000_0000]);
/// let (decoded, read) = code.decode(&bytes, 17)?;
/// assert!(decoded == bits && read == 2);
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[doc(alias("RLE", "run_length"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RunCode<C> {
    code: C,
}

impl<C: IntCode> RunCode<C> {
    /// The run code over `code`.
    pub const fn new(code: C) -> Self {
        Self { code }
    }

    /// The code of the runs.
    pub const fn code(&self) -> &C {
        &self.code
    }

    /// Appends the coded form of `bits` to `out`, the last byte filled with zeros.
    ///
    /// # Errors
    /// If a run has no codeword. `out` is left as it was.
    pub fn encode<T: BitStore, O: BitOrder>(
        &self,
        bits: &BitSlice<T, O>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let start = out.len();
        let mut writer = BitWriter::appending(core::mem::take(out));
        let result = write_runs(&self.code, &PackedBits::new(bits), Ending::Known, &mut writer);
        *out = writer.finish();
        result.inspect_err(|_| out.truncate(start))
    }

    /// The length of the coded form in bits, without the filling.
    ///
    /// # Errors
    /// As [`encode`](Self::encode).
    pub fn encoded_bits<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> Result<u64> {
        measure_runs(&self.code, &PackedBits::new(bits), Ending::Known)
    }

    /// The number of bytes that [`encode`](Self::encode) appends.
    ///
    /// # Errors
    /// As `encode`, or if the number does not fit `usize`.
    pub fn encoded_len<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> Result<usize> {
        usize::try_from(self.encoded_bits(bits)?.div_ceil(8)).map_err(|_| CODED_TOO_LONG)
    }

    /// Decodes `len` bits, and returns them with the number of bytes read.
    ///
    /// # Errors
    /// If a codeword is bad, the runs overshoot `len`, or the bytes end early.
    pub fn decode(&self, bytes: &[u8], len: usize) -> Result<(BitVec<u8, Msb0>, usize)> {
        let (mut reader, mut bits) = (BitReader::new(bytes), Collector::new(len));
        read_batches(&self.code, &mut reader, &mut bits)?;
        while bits.len() < len {
            bits.push(&[self.code.read(&mut reader)?])?;
        }
        Ok((bits.finish(len), reader.position().div_ceil(8) as usize))
    }
}

/// As [`RunCode`], but the encoder adds a final one and the decoder removes it.
///
/// The decoder then needs no count of the bits, but it needs the exact end of their coded form,
/// which is therefore a bit sequence too.
///
/// ```
/// use lowent_golomb::Golomb;
/// use lowent_rle::{FinalOneCode, bitvec::prelude::*};
///
/// let code = FinalOneCode::new(Golomb::new(5)?);
/// let coded = code.encode(bits![0, 1, 0, 0])?;
/// assert_eq!(coded, bits![0, 0, 1, 0, 1, 0]);
/// assert_eq!(code.decode(&coded, 1000)?, bits![0, 1, 0, 0]);
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FinalOneCode<C> {
    code: C,
}

impl<C: IntCode> FinalOneCode<C> {
    /// The run code over `code`.
    pub const fn new(code: C) -> Self {
        Self { code }
    }

    /// The code of the runs.
    pub const fn code(&self) -> &C {
        &self.code
    }

    /// The coded form of `bits`.
    ///
    /// # Errors
    /// If a run has no codeword, or the coded form is more than a `BitVec` holds.
    pub fn encode<T: BitStore, O: BitOrder>(
        &self,
        bits: &BitSlice<T, O>,
    ) -> Result<BitVec<u8, Msb0>> {
        let mut writer = BitWriter::new();
        write_runs(&self.code, &PackedBits::new(bits), Ending::FinalOne, &mut writer)?;
        if writer.position() > MAX_BITVEC_LEN {
            return Err(CODED_TOO_LONG);
        }
        Ok(writer.finish_bits())
    }

    /// The length of the coded form.
    ///
    /// # Errors
    /// If a run has no codeword.
    pub fn encoded_bits<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> Result<u64> {
        measure_runs(&self.code, &PackedBits::new(bits), Ending::FinalOne)
    }

    /// Decodes all of `coded` into at most `max_len` bits. The limit bounds the memory that a few
    /// bad bits can claim.
    ///
    /// # Errors
    /// If a codeword is bad or cut short, there is none, or the runs overshoot `max_len`.
    pub fn decode<T: BitStore, O: BitOrder>(
        &self,
        coded: &BitSlice<T, O>,
        max_len: usize,
    ) -> Result<BitVec<u8, Msb0>> {
        let coded = PackedBits::new(coded);
        let mut reader = BitReader::with_len(&coded.bytes, coded.len as u64)?;
        let mut bits = Collector::new(max_len);
        read_batches(&self.code, &mut reader, &mut bits)?;
        while reader.remaining() > 0 {
            bits.push(&[self.code.read(&mut reader)?])?;
        }
        let len = bits.len().checked_sub(1).ok_or(Error::truncated("the final one is missing"))?;
        Ok(bits.finish(len))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// The zeros after the last one are a run only if there are any.
    Known,
    /// They always are.
    FinalOne,
}

fn for_each_coded_runs(
    bits: &PackedBits,
    ending: Ending,
    each: &mut dyn FnMut(&[u64]) -> Result<()>,
) -> Result<()> {
    match for_each_runs(bits, each)? {
        0 if ending == Ending::Known => Ok(()),
        zeros => each(&[zeros]),
    }
}

fn write_runs(
    code: &impl IntCode,
    bits: &PackedBits,
    ending: Ending,
    writer: &mut BitWriter,
) -> Result<()> {
    for_each_coded_runs(bits, ending, &mut |runs| code.write_all(writer, runs))
}

fn measure_runs(code: &impl IntCode, bits: &PackedBits, ending: Ending) -> Result<u64> {
    let mut total = 0;
    for_each_coded_runs(bits, ending, &mut |runs| {
        total += runs.iter().map(|&run| code.codeword_len(run)).sum::<Result<u64>>()?;
        Ok(())
    })?;
    Ok(total)
}

/// Reads runs in bulk. Their number is not known, so a batch that fails or passes the length may
/// only have gone too far: it is left unread, for the caller to read one by one.
fn read_batches(code: &impl IntCode, reader: &mut BitReader, bits: &mut Collector) -> Result<()> {
    const RUNS: usize = 128;
    let (mut runs, mut ahead) = ([0; RUNS], reader.clone());
    while bits.room().min(ahead.remaining()) >= RUNS as u64
        && code.read_into(&mut ahead, &mut runs).is_ok()
        && bits.push_if_room(&runs)?
    {
        *reader = ahead.clone();
    }
    Ok(())
}
