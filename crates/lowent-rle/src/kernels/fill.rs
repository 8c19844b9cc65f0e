//! From runs to bytes.

use super::{BATCH, LANES, compress, lane_numbers};
use crate::faults::OVERSHOOT;
use lowent_bits::{Error, Result};
use lowent_kernels::fearless_simd::{i8x64, prelude::*, u8x16, u8x64};
use lowent_kernels::{Token, dispatch};

/// The runs that one vector step writes.
const GROUP: usize = 16;
/// The bytes that one vector step writes.
const SPAN: usize = 2 * LANES;

/// Fills `out` with the runs of [`split_runs`](super::split_runs).
///
/// # Errors
/// If the runs do not add up to the length of `out`, or the two lists differ in length.
pub fn fill_runs(values: &[u8], lengths: &[u32], out: &mut [u8]) -> Result<()> {
    if values.len() != lengths.len() {
        return Err(Error::corrupt("the runs have not as many values as lengths"));
    }
    match dispatch!(simd => fill_any_runs(simd, values, lengths, out)) {
        None => Err(OVERSHOOT),
        Some(end) if end < out.len() => Err(Error::corrupt("the runs fall short of the length")),
        Some(_) => Ok(()),
    }
}

/// Writes the runs and returns their end, unless they overshoot `out`.
///
/// Sixteen runs at a time have their lengths capped to a byte and are offered to [`put_group`]. A
/// capped length is too long for it, so a group that it refuses is written run by run.
#[inline(always)]
fn fill_any_runs<S: Token>(
    simd: S,
    values: &[u8],
    lengths: &[u32],
    out: &mut [u8],
) -> Option<usize> {
    let mut at = 0;
    for (values, lengths) in values.chunks(GROUP).zip(lengths.chunks(GROUP)) {
        if let (Some(values), Some(lengths)) =
            (values.first_chunk(), lengths.first_chunk::<GROUP>())
        {
            let capped = u8x16::from_fn(
                simd,
                #[inline(always)]
                |run| lengths[run].min(254) as u8,
            );
            if let Some(end) = put_group(simd, values, capped + 1, out, at) {
                at = end;
                continue;
            }
        }
        for (&value, &length) in values.iter().zip(lengths) {
            at = put_run(simd, value, (length as usize).checked_add(1)?, out, at)?;
        }
    }
    Some(at)
}

/// A decoder's list of runs of at most 128 bytes. The decoder keeps their count, in a register.
pub(crate) struct ShortRuns {
    values: [u8; BATCH + SPAN + LANES],
    lengths: [u8; BATCH + SPAN + LANES],
}

impl ShortRuns {
    pub(crate) fn new() -> Self {
        Self { values: [0; _], lengths: [0; _] }
    }

    /// Lists the lanes of `mask` after the first `count` runs, and returns the new count.
    #[inline(always)]
    pub(crate) fn append<S: Token>(
        &mut self,
        count: usize,
        values: u8x64<S>,
        lengths: u8x64<S>,
        mask: u64,
    ) -> usize {
        compress(values.simd, values, mask, &mut self.values[count..]);
        count + compress(values.simd, lengths, mask, &mut self.lengths[count..])
    }

    /// Writes the first `count` runs and returns their end, if that is before the end of `out`.
    /// May overwrite what comes after them.
    #[inline(always)]
    pub(crate) fn write<S: Token>(
        &mut self,
        simd: S,
        count: usize,
        out: &mut [u8],
    ) -> Option<usize> {
        self.lengths[count..][..GROUP].fill(0);
        let lengths = self.lengths[..count.next_multiple_of(GROUP)].as_chunks().0;
        let mut at = 0;
        for (values, lengths) in self.values.as_chunks().0.iter().zip(lengths) {
            if let Some(end) =
                put_group(simd, values, u8x16::load_array_ref(simd, lengths), out, at)
            {
                at = end;
                continue;
            }
            for (&value, &length) in values.iter().zip(lengths) {
                at = put_run(simd, value, length.into(), out, at)?;
            }
        }
        (at < out.len()).then_some(at)
    }
}

/// Writes one run at `at` and returns its end, if it fits. May overwrite what comes after it.
///
/// A short run is stored at a fixed length whatever its own, so no branch depends on that. The next
/// run overwrites the excess.
#[inline(always)]
pub(crate) fn put_run<S: Token>(
    simd: S,
    value: u8,
    length: usize,
    out: &mut [u8],
    at: usize,
) -> Option<usize> {
    let rest = out.get_mut(at..)?;
    let width = if S::IS_SCALAR { SPAN / 4 } else { SPAN };
    if length > width || rest.len() < width {
        rest.get_mut(..length)?.fill(value);
    } else if S::IS_SCALAR {
        rest[..width].fill(value);
    } else {
        for half in rest[..SPAN].as_chunks_mut().0 {
            u8x64::splat(simd, value).store_array(half);
        }
    }
    Some(at + length)
}

/// Writes sixteen runs at `at` and returns their end, if they take at most 128 bytes and there is
/// room for 128. A run may be empty.
///
/// The running sums of the lengths are the runs' ends. Each output byte finds its run by a binary
/// search of those ends, all bytes at once: a step is one shuffle that fetches an end and one
/// comparison. A last shuffle fetches the run's value.
#[inline(always)]
fn put_group<S: Token>(
    simd: S,
    values: &[u8; GROUP],
    lengths: u8x16<S>,
    out: &mut [u8],
    at: usize,
) -> Option<usize> {
    if S::IS_SCALAR {
        return None;
    }
    let room = out.get_mut(at..)?.first_chunk_mut::<SPAN>()?;
    let zeros = u8x16::splat(simd, 0);
    let ends = lengths.saturating_add(zeros.slide::<15>(lengths));
    let ends = ends.saturating_add(zeros.slide::<14>(ends));
    let ends = ends.saturating_add(zeros.slide::<12>(ends));
    let ends = ends.saturating_add(zeros.slide::<8>(ends));
    let total = usize::from(ends[GROUP - 1]);
    if total > SPAN {
        return None;
    }
    // Last positions run from -1 to 127, so the cheaper signed comparison serves.
    let lasts: i8x64<S> = u8x64::block_splat(ends - 1).bitcast();
    let values = u8x64::block_splat(u8x16::load_array_ref(simd, values));
    for (index, half) in room.as_chunks_mut().0.iter_mut().enumerate() {
        let positions: i8x64<S> = (lane_numbers(simd) + (index * LANES) as u8).bitcast();
        let mut run = u8x64::splat(simd, 0);
        for step in [8, 4, 2, 1] {
            let last = lasts.swizzle_dyn_within_blocks(run | (step - 1));
            run = positions.simd_gt(last).select(run | step, run);
        }
        values.swizzle_dyn_within_blocks(run).store_array(half);
    }
    Some(at + total)
}
