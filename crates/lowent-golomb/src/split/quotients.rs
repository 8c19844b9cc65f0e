//! The stream of quotients: each is that many zeros and a one.

use super::{CHUNK, ESCAPE};
use lowent_bits::internal::Sink;
use lowent_bits::{Error, Lsb0, Result};
use lowent_kernels::fearless_simd::{prelude::*, u8x64};
use lowent_kernels::{Token, bit_indices, unary_sixteens, word_at};

const TOO_LONG: Error = Error::corrupt("a split quotient is 64 or more");

/// Writes the first `count` of `quotients`, each below 64.
#[inline(always)]
pub(super) fn put_quotients<S: Token>(
    simd: S,
    quotients: &[u8; CHUNK],
    count: usize,
    sink: &mut Sink<Lsb0>,
) {
    let (mut codes, mut widths) = ([[0; 4]; CHUNK / 64], [[0; 4]; CHUNK / 64]);
    let vectors = quotients.as_chunks::<64>().0.iter().take((count + 48) / 64);
    for (vector, (codes, widths)) in vectors.zip(codes.iter_mut().zip(&mut widths)) {
        (*codes, *widths) = unary_sixteens(simd, u8x64::load_array_ref(simd, vector));
    }
    let (groups, rest) = quotients[..count].as_chunks::<16>();
    for ((&code, &width), group) in
        codes.as_flattened().iter().zip(widths.as_flattened()).zip(groups)
    {
        if width <= Sink::<Lsb0>::MAX_WIDTH.into() {
            sink.put(code, width as u32);
        } else {
            core::hint::cold_path();
            put_each(group, sink);
        }
    }
    put_each(rest, sink);
}

#[inline(always)]
fn put_each(quotients: &[u8], sink: &mut Sink<Lsb0>) {
    for &quotient in quotients {
        sink.put_unary(quotient.into());
    }
}

/// Room for the stops of a chunk, the one before, and what a word may add.
pub(super) type StagedStops = [u8; 1 + CHUNK + 72];

/// What is left of a difference of positions.
pub(super) const QUOTIENT_MASK: u8 = ESCAPE as u8 - 1;

/// Turns the stream into the positions of its ones, modulo 64. A quotient is the difference of two
/// neighbours, less one.
#[derive(Debug)]
pub(super) struct Stops<'a> {
    stream: &'a [u8],
    /// The zeros after the last one that was staged.
    zeros: u32,
    /// The last stop that was used, and then `staged` more.
    positions: StagedStops,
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
        Ok(Self { stream, zeros: 0, positions, staged: 0 })
    }

    /// The stop before the next `count` values, up to a chunk, and the stop of each.
    #[inline(always)]
    pub(super) fn stage<S: Token>(&mut self, simd: S, count: usize) -> Result<&StagedStops> {
        let (mut stream, mut zeros, mut staged) = (self.stream, self.zeros, self.staged);
        while staged < count.min(CHUNK) {
            let word = if let Some((word, rest)) = stream.split_first_chunk() {
                stream = rest;
                u64::from_le_bytes(*word)
            } else if stream.is_empty() {
                return Err(Error::corrupt("the split layout holds fewer values than asked for"));
            } else {
                u64::from_le_bytes(word_at(core::mem::take(&mut stream), 0))
            };
            if u64::from(zeros + word.trailing_zeros()) >= ESCAPE {
                return Err(TOO_LONG);
            }
            let room = self.positions[1 + staged..].first_chunk_mut().expect("a word has room");
            staged += bit_indices(simd, word, 0, room);
            zeros = word.leading_zeros();
        }
        (self.stream, self.zeros, self.staged) = (stream, zeros, staged);
        Ok(&self.positions)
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
