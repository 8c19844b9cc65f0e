//! A bit sequence as its gaps or its runs, and back.

use crate::packed::{PackedBits, bitvec_from_bytes};
use crate::{Error, Msb0, Result};
use alloc::vec::Vec;
use bitvec::order::BitOrder;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
use core::convert::Infallible;
use lowent_kernels::{Mark, fill_ones, find_marks, set_bits};

/// The number of other bits before each bit that equals `rare`.
///
/// The bits after the last rare one are not listed: [`from_gaps`] takes the length.
///
/// ```
/// use lowent_bits::{bitvec::prelude::*, from_gaps, to_gaps};
///
/// let bits = bits![0, 0, 1, 1, 0, 0, 0, 1, 0];
/// assert_eq!(to_gaps(bits, true), [2, 0, 3]);
/// assert_eq!(from_gaps(&[2, 0, 3], true, 9)?, bits);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
pub fn to_gaps<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>, rare: bool) -> Vec<u64> {
    distances(&PackedBits::new(bits), Mark::bit(rare), 1)
}

/// The lengths of the runs, of zeros and of ones in turn. They add up to the length.
///
/// The first run is of zeros, and is empty if the bits start with a one. No bits give no runs.
///
/// ```
/// use lowent_bits::{bitvec::prelude::*, from_runs, to_runs};
///
/// let bits = bits![1, 1, 0, 0, 0, 1];
/// assert_eq!(to_runs(bits), [0, 2, 3, 1]);
/// assert_eq!(from_runs(&[0, 2, 3, 1], 6)?, bits);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
pub fn to_runs<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> Vec<u64> {
    let mut runs = distances(&PackedBits::new(bits), Mark::Edges, 0);
    if !bits.is_empty() {
        runs.push(bits.len() as u64 - runs.iter().sum::<u64>());
    }
    runs
}

fn distances(bits: &PackedBits, mark: Mark, step: u64) -> Vec<u64> {
    let mut all = Vec::new();
    let Ok(_) = for_each_distances::<Infallible>(bits, mark, step, &mut |some| {
        all.extend_from_slice(some);
        Ok(())
    });
    all
}

/// Calls `each` with the distances from `step` past each mark to the next, some at a time, and
/// returns the one to the end.
pub fn for_each_distances<E>(
    bits: &PackedBits,
    mark: Mark,
    step: u64,
    each: &mut dyn FnMut(&[u64]) -> Result<(), E>,
) -> Result<u64, E> {
    const PIECE_BITS: usize = 1 << 16;
    let (mut found, mut positions, mut from) = (Vec::new(), Vec::new(), 0);
    let mut before = false;
    for (start, piece) in (0..bits.len).step_by(PIECE_BITS).zip(bits.bytes.chunks(PIECE_BITS / 8)) {
        find_marks(piece, (bits.len - start).min(PIECE_BITS), mark, before, &mut positions);
        before = piece[piece.len() - 1] & 1 == 1;
        found.clear();
        found.extend(positions.iter().map(|&position| {
            let position = start as u64 + u64::from(position);
            position - core::mem::replace(&mut from, position + step)
        }));
        each(&found)?;
    }
    Ok(bits.len as u64 - from)
}

/// The `len` bits that have these gaps: the inverse of [`to_gaps`].
///
/// # Errors
/// If the gaps pass `len`, or `len` bits cannot be allocated.
pub fn from_gaps(gaps: &[u64], rare: bool, len: usize) -> Result<BitVec<u8, Msb0>> {
    let end = gaps.iter().fold(gaps.len() as u64, |end, &gap| end.saturating_add(gap));
    if end > len as u64 {
        return Err(Error::corrupt("the gaps overshoot the length"));
    }
    let mut bytes = zeroed_bits(len)?;
    let mut next = 0;
    set_bits(
        &mut bytes,
        gaps.iter().map(|&gap| {
            next += gap as usize + 1;
            next - 1
        }),
    );
    if !rare {
        bytes.iter_mut().for_each(|byte| *byte = !*byte);
    }
    let mut bits = bitvec_from_bytes(bytes, len);
    bits.set_uninitialized(false);
    Ok(bits)
}

/// The `len` bits that have these runs: the inverse of [`to_runs`].
///
/// # Errors
/// If the runs do not add up to `len`, or `len` bits cannot be allocated.
pub fn from_runs(runs: &[u64], len: usize) -> Result<BitVec<u8, Msb0>> {
    match runs.iter().try_fold(0u64, |total, &run| total.checked_add(run)) {
        Some(total) if total == len as u64 => {}
        Some(total) if total < len as u64 => {
            return Err(Error::corrupt("the runs fall short of the length"));
        }
        _ => return Err(Error::corrupt("the runs overshoot the length")),
    }
    let mut bytes = zeroed_bits(len)?;
    let mut end = 0;
    for &[zeros, ones] in runs.as_chunks().0 {
        let start = end + zeros as usize;
        end = start + ones as usize;
        fill_ones(&mut bytes, start..end);
    }
    Ok(bitvec_from_bytes(bytes, len))
}

/// The bytes of so many zero bits, or an error if a bit vector or memory cannot hold them.
pub fn zeroed_bits(bits: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if bits > BitSlice::<u8>::MAX_BITS - 7 || bytes.try_reserve_exact(bits.div_ceil(8)).is_err() {
        return Err(Error::invalid_parameter("the length is more than memory can hold"));
    }
    bytes.resize(bits.div_ceil(8), 0);
    Ok(bytes)
}
