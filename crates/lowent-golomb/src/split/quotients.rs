//! The stream of quotients: each is that many zeros and a one.

use super::CHUNK;
use lowent_bits::internal::fearless_simd::{prelude::*, u8x64, u64x8};
use lowent_bits::internal::{Sink, bit_indices, is_scalar};
use lowent_bits::{Error, Lsb0, Result};

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
pub(super) const TOO_LONG: Error = Error::corrupt("a split quotient is 64 or more");

/// Writes the first `count` of `quotients`, each below 64.
#[inline(always)]
pub(super) fn put_quotients<S: Simd>(
    simd: S,
    quotients: &[u8; CHUNK],
    count: usize,
    sink: &mut Sink<Lsb0>,
) {
    let (eights, rest) = quotients[..count].as_chunks::<8>();
    for (vector, eights) in quotients.as_chunks::<64>().0.iter().zip(eights.chunks(8)) {
        let (codes, ends) = join_eights(simd, vector);
        for ((eight, code), ends) in eights.iter().zip(codes).zip(ends) {
            // The first sum to pass 56 is below 128, so the bias carries it into its top bit.
            if (ends | ends.wrapping_add(71 * EACH_BYTE)) & (0x80 * EACH_BYTE) == 0 {
                sink.put(code, (ends >> 56) as u32);
            } else {
                core::hint::cold_path();
                eight.iter().for_each(|&quotient| sink.put_unary(quotient.into()));
            }
        }
    }
    rest.iter().for_each(|&quotient| sink.put_unary(quotient.into()));
}

/// For each eight quotients, their codes as one field, and in its bytes where each code ends.
#[inline(always)]
fn join_eights<S: Simd>(simd: S, quotients: &[u8; 64]) -> ([u64; 8], [u64; 8]) {
    if is_scalar(simd) || cfg!(target_endian = "big") {
        let ends: [u64; 8] = core::array::from_fn(|lane| {
            let eight = u64::from_le_bytes(quotients.as_chunks().0[lane]);
            (eight + EACH_BYTE).wrapping_mul(EACH_BYTE)
        });
        let code =
            |ends: u64| ends.to_le_bytes().iter().fold(0u64, |code, end| code | 1 << (end % 64));
        return (ends.map(|ends| code(ends) >> 1), ends);
    }
    let mut ends: u64x8<S> = (u8x64::load_array_ref(simd, quotients) + 1).bitcast();
    ends += ends << 8;
    ends += ends << 16;
    ends += ends << 32;
    let mut codes = u64x8::splat(simd, 0);
    for byte in 0..8 {
        codes |= u64x8::splat(simd, 1) << (ends >> (8 * byte) & 63);
    }
    ((codes >> 1).to_array(), ends.to_array())
}

/// Turns the stream into the positions of its ones, modulo 256. A quotient is the difference of two
/// neighbours, less one.
#[derive(Debug)]
pub(super) struct Stops<'a> {
    stream: &'a [u8],
    /// The position of the next word.
    base: u8,
    /// The last stop that was used, and then `staged` more.
    positions: [u8; 1 + CHUNK + 72],
    staged: usize,
}

impl<'a> Stops<'a> {
    #[inline(always)]
    pub(super) fn new(stream: &'a [u8]) -> Result<Self> {
        if stream.last() == Some(&0) {
            return Err(Error::corrupt("the split quotients end in an empty byte"));
        }
        let mut positions = [0; 1 + CHUNK + 72];
        positions[0] = u8::MAX;
        Ok(Self { stream, base: 0, positions, staged: 0 })
    }

    /// The stop before the next `count` values, up to a chunk, and the stop of each.
    #[inline(always)]
    pub(super) fn stage<S: Simd>(&mut self, simd: S, count: usize) -> Result<&[u8]> {
        let (mut stream, mut base, mut staged) = (self.stream, self.base, self.staged);
        while staged < count.min(CHUNK) {
            let word = if let Some((word, rest)) = stream.split_first_chunk() {
                stream = rest;
                u64::from_le_bytes(*word)
            } else if stream.is_empty() {
                return Err(Error::corrupt("the split layout holds fewer values than asked for"));
            } else {
                let last = core::mem::take(&mut stream);
                last.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
            };
            if word == 0 {
                return Err(TOO_LONG);
            }
            let room = self.positions[1 + staged..].first_chunk_mut().expect("a word has room");
            staged += bit_indices(simd, word, base, room);
            base = base.wrapping_add(64);
        }
        (self.stream, self.base, self.staged) = (stream, base, staged);
        Ok(&self.positions[..=count])
    }

    /// Drops the `count` stops that were staged. Fewer than 64 are left.
    #[inline(always)]
    pub(super) fn consume(&mut self, count: usize) {
        self.positions.copy_within(count..count + 64, 0);
        self.staged -= count;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.staged == 0 && self.stream.is_empty()
    }
}
