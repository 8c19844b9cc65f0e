//! Where the sample of a block lies, by which the ways to code it are priced.

use crate::planner::Effort;
use lowent_kernels::{Lane, sample_windows};

/// Neighbours in a window of a sample: as many as in the smallest partition of a Golomb code.
pub(crate) const WINDOW_LEN: usize = 16;
/// With fewer windows, one unusual place would decide.
const MIN_WINDOWS: usize = 8;
/// Sums over so many windows still fit 32 bits.
pub(crate) const MAX_WINDOWS: usize = 512;
/// Fewer sampled values than this say nothing about how they lie.
pub(crate) const MIN_TELLING_COUNT: usize = 16;

/// The windows of a sample of `len` values.
pub(crate) fn window_count(len: usize, effort: &Effort) -> usize {
    (((len as f32).sqrt() * effort.sample) as usize / WINDOW_LEN).clamp(MIN_WINDOWS, MAX_WINDOWS)
}

/// So many windows of neighbouring `values`, one after another; or all of them, if they are no more.
pub(crate) fn sampled<T: Lane>(values: &[T], windows: usize) -> Vec<T> {
    if values.len() <= windows * WINDOW_LEN {
        return values.to_vec();
    }
    let mut sample = Vec::with_capacity(windows * WINDOW_LEN);
    for window in sample_windows(values.len(), windows, WINDOW_LEN) {
        sample.extend_from_slice(&values[window.start..][..WINDOW_LEN]);
    }
    sample
}

/// The median of a few of `values`, in signed order.
pub(crate) fn rough_median<T: Lane>(values: &[T]) -> T {
    let mut few = [T::ZERO; 31];
    let few = &mut few[..((values.len() / 8) | 1).min(31)];
    let spaced = values.iter().step_by(((values.len() / few.len()) - 1) | 1);
    few.iter_mut().zip(spaced).for_each(|(slot, &value)| *slot = value ^ T::SIGN);
    *few.select_nth_unstable(few.len() / 2).1 ^ T::SIGN
}
