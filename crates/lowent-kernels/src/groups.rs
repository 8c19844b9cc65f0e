//! Groups of 64 values under a mask of one bit each, lowest first: compare, split, merge.
//!
//! AVX-512 picks lanes out and spreads them in one instruction. Elsewhere a table gives, for a few
//! bits of the mask, the shuffle that does it to sixteen bytes.

mod comparing;
mod merging;
mod splitting;

pub use comparing::{at_least, differing};
pub use merging::{Side, merge, spread};
pub use splitting::split;

use crate::isa::Token;
use crate::lane::Lane;
use fearless_simd::{prelude::*, u8x16};

/// The values under one mask.
pub const GROUP: usize = 64;

type Mask<S, T> = <<T as Lane>::Vector<S> as SimdBase<S>>::Mask;

/// The lanes of a vector.
const fn lanes<T>() -> usize {
    64 / size_of::<T>()
}

/// The lanes of a *block*, the sixteen bytes that a shuffle stays within.
const fn block_lanes<T>() -> usize {
    16 / size_of::<T>()
}

/// The lanes that one entry of a table serves: a block, but no more than eight.
const fn shuffled_lanes<T>() -> usize {
    if size_of::<T>() == 1 { 8 } else { block_lanes::<T>() }
}

#[inline(always)]
fn load_block<S: Token, T: Lane>(simd: S, values: &[T]) -> u8x16<S> {
    u8x16::from_slice(simd, bytemuck::cast_slice(&values[..block_lanes::<T>()]))
}

#[inline(always)]
fn load<S: Token, T: Lane>(simd: S, group: &[T; GROUP], at: usize) -> T::Vector<S> {
    T::Vector::from_slice(simd, &group[at..][..lanes::<T>()])
}

#[inline(always)]
fn ones_before(mask: u64, lane: usize) -> usize {
    (mask & !(u64::MAX << lane)).count_ones() as usize
}

/// A shuffle for each mask of up to eight lanes.
#[repr(align(16))]
struct Shuffles([[u8; 16]; 256]);

#[inline(always)]
fn shuffle_for<S: Token>(simd: S, shuffles: &Shuffles, mask: u64, lanes: usize) -> u8x16<S> {
    u8x16::load_array_ref(simd, &shuffles.0[mask as usize % (1 << lanes)])
}
