//! SipHash-2-4 of many items, eight at a time in vector lanes.

use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u64x8};
use lowent_kernels::{Token, dispatch};
use siphasher::sip::SipHasher24;

const LANES: usize = 8;

/// Every lane runs as long as the longest item, which pays only if that is short.
const LANE_ITEM_LENS: core::ops::RangeInclusive<usize> = 8..=128;

pub(crate) fn hash(key: &[u8; 16], item: &[u8]) -> u64 {
    SipHasher24::new_with_key(key).hash(item)
}

/// The hash of each item. Eight neighbours go through the lanes together if all are of a length that
/// suits, and otherwise one by one.
pub(crate) fn hash_all(key: &[u8; 16], items: &[&[u8]]) -> Vec<u64> {
    let mut hashes = Vec::with_capacity(items.len());
    dispatch!(simd => for batch in items.chunks(LANES) {
        let suits = |item: &&[u8]| LANE_ITEM_LENS.contains(&item.len());
        match batch.first_chunk() {
            Some(batch) if !simd.is_scalar() && batch.iter().all(suits) => {
                hashes.extend_from_slice(&hash_lanes(simd, key, batch));
            }
            _ => hashes.extend(batch.iter().map(|item| hash(key, item))),
        }
    });
    hashes
}

/// The hashes of items of at least eight bytes.
///
/// Each lane runs the plain algorithm on an item of its own, a word a round. An item ends with a word
/// of its leftover bytes and its length, which is cut out of its last eight bytes so that no load
/// passes its end. After that word, the lane keeps its state while the longer items go on.
#[inline(always)]
fn hash_lanes<S: Token>(simd: S, key: &[u8; 16], items: &[&[u8]; LANES]) -> [u64; LANES] {
    let lens = u64x8::from_fn(simd, |lane| items[lane].len() as u64);
    let whole_words = lens >> 3;
    let mut state = State::new(simd, key);
    for index in 0..=whole_words.reduce_max() {
        // Where an item has no whole word left, its last eight bytes are read.
        let words = u64x8::from_fn(
            simd,
            #[inline(always)]
            |lane| {
                let end = items[lane].len().min(8 * index as usize + 8);
                items[lane][..end].last_chunk().map_or(0, |&word| u64::from_le_bytes(word))
            },
        );
        // Drops 8 − len mod 8 bytes, in two shifts since that may be all of them.
        let last_words = words >> 8 >> ((!lens & 7) << 3) | lens << 56;
        let next = state.absorb(whole_words.simd_eq(index).select(last_words, words));
        let unfinished = whole_words.simd_ge(index);
        for (word, next) in state.0.iter_mut().zip(next.0) {
            *word = unfinished.select(next, *word);
        }
    }
    state.finish().to_array()
}

/// v₀ to v₃ of Aumasson and Bernstein, "SipHash: a fast short-input PRF".
#[derive(Clone, Copy)]
struct State<S: Token>([u64x8<S>; 4]);

impl<S: Token> State<S> {
    #[inline(always)]
    fn new(simd: S, key: &[u8; 16]) -> Self {
        let key = u128::from_le_bytes(*key);
        let (k0, k1) = (key as u64, (key >> 64) as u64);
        Self([
            u64x8::splat(simd, k0 ^ u64::from_be_bytes(*b"somepseu")),
            u64x8::splat(simd, k1 ^ u64::from_be_bytes(*b"dorandom")),
            u64x8::splat(simd, k0 ^ u64::from_be_bytes(*b"lygenera")),
            u64x8::splat(simd, k1 ^ u64::from_be_bytes(*b"tedbytes")),
        ])
    }

    #[inline(always)]
    fn round(self) -> Self {
        let [mut v0, mut v1, mut v2, mut v3] = self.0;
        v0 += v1;
        v2 += v3;
        v1 = rotate(v1, 13) ^ v0;
        v3 = rotate(v3, 16) ^ v2;
        v0 = rotate(v0, 32) + v3;
        v2 += v1;
        Self([v0, rotate(v1, 17) ^ v2, rotate(v2, 32), rotate(v3, 21) ^ v0])
    }

    #[inline(always)]
    fn absorb(mut self, words: u64x8<S>) -> Self {
        self.0[3] ^= words;
        self = self.round().round();
        self.0[0] ^= words;
        self
    }

    #[inline(always)]
    fn finish(mut self) -> u64x8<S> {
        self.0[2] ^= 0xff;
        let [v0, v1, v2, v3] = self.round().round().round().round().0;
        v0 ^ v1 ^ v2 ^ v3
    }
}

#[inline(always)]
fn rotate<S: Token>(words: u64x8<S>, left: u32) -> u64x8<S> {
    words << left | words >> (64 - left)
}
