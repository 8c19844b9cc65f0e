//! The public calls.

use crate::decode::Decoder;
use crate::encode::encode;
use crate::params::Params;
use crate::sample::Storage;
use crate::{Flags, Sample, TieRule};
use alloc::vec::Vec;
use bytemuck::{cast_slice, cast_slice_mut};
use lowent_bits::{Error, Result};

/// The coder for one set of parameters. A stream holds neither them nor its sample count.
///
/// Calls with `bytes` in their name take samples as libaec does, in a byte buffer that the
/// [`Flags`] describe. The others take a typed slice, and ignore [`Flags::THREE_BYTE`] and
/// [`Flags::BIG_ENDIAN`]. The same samples give the same stream either way.
///
/// ```
/// use lowent_ccsds::{Ccsds, Flags};
///
/// let (coder, mut stream) = (Ccsds::new(8, 8, 1, Flags::PREPROCESS)?, Vec::new());
/// coder.encode(&[5u8, 5, 5, 5, 5, 5, 5, 6], &mut stream)?;
/// let mut samples = [0u8; 8];
/// coder.decode(&stream, &mut samples)?;
/// assert_eq!(samples[6..], [5, 6]);
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
#[doc(alias("libaec", "aec", "GRIB2"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ccsds(pub(crate) Params);

impl Ccsds {
    /// The coder for samples of n = `bits` bits, in blocks of J = `block_size` samples, with a
    /// reference sample interval of r = `interval` blocks.
    ///
    /// # Errors
    /// Unless n is from 1 to 32, J is 8, 16, 32 or 64, and r is from 1 to 4096; or if
    /// [`Flags::RESTRICTED`] is set and n is from 5 to 8.
    pub fn new(bits: u32, block_size: u32, interval: u32, flags: Flags) -> Result<Self> {
        Params::check_writable(block_size, interval, flags)?;
        Self::for_decoding(bits, block_size, interval, flags)
    }

    /// As [`new`](Self::new), but for any even J and any r, which libaec's decoder takes too. Use it for
    /// parameters that come from a file. Its encoding calls still refuse what `new` does.
    ///
    /// # Errors
    /// As `new` for n and the flags; or if J is odd or above 65,536, J or r is 0, or J × r is above 2²⁴.
    pub fn for_decoding(bits: u32, block_size: u32, interval: u32, flags: Flags) -> Result<Self> {
        Params::new(bits, block_size, interval, flags).map(Self)
    }

    /// The same coder with another rule for ties. Decoding does not depend on it.
    #[must_use]
    pub fn with_tie_rule(self, tie_rule: TieRule) -> Self {
        Self(Params { tie_rule, ..self.0 })
    }

    /// n, the bits in a sample.
    pub fn bits(&self) -> u32 {
        self.0.bits
    }

    /// J, the samples in a block.
    pub fn block_size(&self) -> u32 {
        self.0.block as u32
    }

    /// r, the blocks in a reference sample interval.
    pub fn interval(&self) -> u32 {
        self.0.interval as u32
    }

    /// The flags.
    pub fn flags(&self) -> Flags {
        self.0.flags
    }

    /// The encoder's rule for ties.
    pub fn tie_rule(&self) -> TieRule {
        self.0.tie_rule
    }

    /// The bytes that a sample takes in a byte buffer: 1, 2, 3 or 4.
    pub fn bytes_per_sample(&self) -> usize {
        Storage::of_bytes(&self.0).size
    }

    /// A length in bytes that no stream of `count` samples from this encoder exceeds.
    pub fn max_encoded_len(&self, count: usize) -> usize {
        let blocks = count.div_ceil(self.0.block);
        let padded = self.0.flags.contains(Flags::PAD_INTERVALS);
        let padding = if padded { blocks.div_ceil(self.0.interval) } else { 0 };
        let bits = blocks as u128 * self.0.max_block_bits() as u128;
        usize::try_from(bits.div_ceil(8) + padding as u128).unwrap_or(usize::MAX).max(1)
    }

    /// Appends the stream of `samples` to `out`. As in libaec, copies of the last sample fill the
    /// last block, and no samples give one zero byte.
    ///
    /// # Errors
    /// If a sample does not fit n bits (the error's offset is its index), if `T` has fewer than n
    /// bits, or if `T` and [`Flags::SIGNED`] disagree. `out` is then left as it was.
    pub fn encode<T: Sample>(&self, samples: &[T], out: &mut Vec<u8>) -> Result<()> {
        encode(&self.0, Storage::of_type::<T>(&self.0)?, cast_slice(samples), out)
    }

    /// [`encode`](Self::encode) from a byte buffer. A negative sample may be its n-bit pattern, as
    /// libaec's encoder wants it, or sign-extended, as libaec's decoder gives it.
    ///
    /// # Errors
    /// If a sample does not fit n bits, or the buffer ends inside one.
    pub fn encode_bytes(&self, samples: &[u8], out: &mut Vec<u8>) -> Result<()> {
        encode(&self.0, Storage::of_bytes(&self.0), samples, out)
    }

    /// Fills `samples` from the start of `stream`, and returns the bytes read.
    ///
    /// # Errors
    /// If the stream ends early or is corrupt, if `T` has fewer than n bits, or if `T` and
    /// [`Flags::SIGNED`] disagree.
    pub fn decode<T: Sample>(&self, stream: &[u8], samples: &mut [T]) -> Result<usize> {
        self.fill(stream, (0, 0), Storage::of_type::<T>(&self.0)?, cast_slice_mut(samples))
    }

    /// [`decode`](Self::decode) into a byte buffer. As in libaec, a negative sample is
    /// sign-extended with [`Flags::PREPROCESS`], and is its n-bit pattern without.
    ///
    /// # Errors
    /// If the stream ends early or is corrupt, or the buffer ends inside a sample.
    pub fn decode_bytes(&self, stream: &[u8], samples: &mut [u8]) -> Result<usize> {
        self.fill(stream, (0, 0), Storage::of_bytes(&self.0), samples)
    }

    /// Decodes a stream whose sample count is not known, as `aec -d` does: appends every block to
    /// the byte buffer `out`, but at most `limit` samples, and returns the number appended.
    ///
    /// That can be more than were encoded, because the last block was filled up and a last run of
    /// zero blocks may stand for the rest of its segment. A byte of stream can hold over 4,000
    /// samples, so set a limit for input that you do not trust.
    ///
    /// # Errors
    /// If the stream is corrupt, or ends inside a block. `out` is then left as it was.
    pub fn decode_bytes_up_to(
        &self,
        stream: &[u8],
        limit: usize,
        out: &mut Vec<u8>,
    ) -> Result<usize> {
        let mut decoder = Decoder::new(&self.0, stream, 0, limit).until_zero_fill();
        decoder.append(limit, Storage::of_bytes(&self.0), out)
    }

    /// Where each reference sample interval starts in a stream of `count` samples, in bits from
    /// its start. This reads the whole stream, so keep the offsets for more than one range.
    ///
    /// # Errors
    /// If the stream ends early or is corrupt.
    pub fn interval_offsets(&self, stream: &[u8], count: usize) -> Result<Vec<u64>> {
        let mut decoder = Decoder::new(&self.0, stream, 0, count);
        let (mut offsets, mut done) = (Vec::new(), 0);
        while done < count {
            if done.is_multiple_of(self.0.interval_samples()) {
                offsets.push(decoder.position());
            }
            done += decoder.read_segment(count - done)?;
        }
        Ok(offsets)
    }

    /// Fills `samples` with those from index `start` on, reading only the intervals that hold
    /// them. `offsets` are the stream's [`interval_offsets`](Self::interval_offsets).
    ///
    /// # Errors
    /// As [`decode`](Self::decode), or if `offsets` has none for the interval of `start`.
    pub fn decode_range<T: Sample>(
        &self,
        stream: &[u8],
        offsets: &[u64],
        start: usize,
        samples: &mut [T],
    ) -> Result<()> {
        let storage = Storage::of_type::<T>(&self.0)?;
        self.fill_range(stream, offsets, start, storage, cast_slice_mut(samples))
    }

    /// [`decode_range`](Self::decode_range) into a byte buffer. `start` still counts samples.
    ///
    /// # Errors
    /// As [`decode_bytes`](Self::decode_bytes), or if `offsets` has none for the interval of
    /// `start`.
    pub fn decode_bytes_range(
        &self,
        stream: &[u8],
        offsets: &[u64],
        start: usize,
        samples: &mut [u8],
    ) -> Result<()> {
        self.fill_range(stream, offsets, start, Storage::of_bytes(&self.0), samples)
    }

    fn fill_range(
        &self,
        stream: &[u8],
        offsets: &[u64],
        start: usize,
        storage: Storage,
        out: &mut [u8],
    ) -> Result<()> {
        if out.is_empty() {
            return Ok(());
        }
        let interval = self.0.interval_samples();
        let &offset = offsets
            .get(start / interval)
            .ok_or(Error::invalid_parameter("the range starts after the last interval offset"))?;
        self.fill(stream, (offset, start % interval), storage, out).map(drop)
    }

    /// Fills `out` from the interval at bit `offset`, less its first `skip` samples.
    fn fill(
        &self,
        stream: &[u8],
        (offset, mut skip): (u64, usize),
        storage: Storage,
        mut out: &mut [u8],
    ) -> Result<usize> {
        let mut left = skip + storage.count(out)?;
        let mut decoder = Decoder::new(&self.0, stream, offset, left);
        while left > 0 {
            let len = decoder.read_segment(left)?;
            let skipped = skip.min(len);
            let (filled, rest) = out.split_at_mut((len - skipped) * storage.size);
            decoder.store_segment(skipped, storage, filled);
            (out, left, skip) = (rest, left - len, skip - skipped);
        }
        // The stream of no samples is one byte.
        Ok((decoder.position().div_ceil(8) as usize).max(1).min(stream.len()))
    }
}
