//! A block of an array as its differences from the slice before, and whether that pays.

use crate::byte_order::from_bytes;
use crate::context::Context;
use crate::estimate::{bits_of_mean_log, mean_log_around, mean_log_between};
use crate::ints::price_values;
use crate::planner::Level;
use crate::sample::{rough_median, window_count};
use lowent_kernels::{Lane, dispatch, narrowest, sample_windows};

/// A chain makes ranges slower and spreads damage, so it must leave at most this share of the size.
const MAX_SHARE: f32 = 0.9;
/// The bytes of a window of the first look. Long ones see enough of sparse data too.
const WINDOW_BYTES: usize = 256;

/// How an array's bytes make slices.
///
/// Its calls take the whole elements of a block, and the bytes that lie a slice `before` the block's
/// first ones: a slice of them, or as many as the block has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slices {
    /// The bytes of a slice.
    pub len: usize,
    /// The bytes of an element.
    pub size: usize,
    /// Whether an element's highest byte comes first.
    pub big_endian: bool,
    /// Bools differ by their exclusive or, which is a bool again.
    pub are_bools: bool,
}

impl Slices {
    /// The differences of a `block`, if they are clearly cheaper. Every level gives the same answer.
    pub fn residuals(self, block: &[u8], before: &[u8], context: Context) -> Option<Vec<u8>> {
        let context = context.at_level(Level::DEFAULT);
        narrowest!(1 << (8 * self.size - 1), u64, T => self.residuals_of::<T>(block, before, context))
    }

    /// The inverse of [`residuals`](Self::residuals).
    pub fn restore<'a>(self, block: &'a mut [u8], mut before: &'a [u8]) {
        for slice in block.chunks_mut(self.len) {
            narrowest!(1 << (8 * self.size - 1), u64, T => self.combine(slice, before, T::plus));
            before = slice;
        }
    }

    /// Whether the second slice of an array with this `start` is far cheaper less the first.
    pub fn repeat_in(self, start: &[u8]) -> bool {
        /// Slices that are merely neighbours in space save less.
        const MAX_SHARE: f32 = 0.5;
        let second = start.get(self.len..).unwrap_or_default();
        let len = second.len().min(self.len) / self.size * self.size;
        len >= WINDOW_BYTES
            && {
                let [alone, chained] = narrowest!(1 << (8 * self.size - 1), u64, T => self.first_look::<T>(second, &start[..len]));
                chained < MAX_SHARE * alone
            }
    }

    fn residuals_of<T: Lane>(
        self,
        block: &[u8],
        before: &[u8],
        context: Context,
    ) -> Option<Vec<u8>> {
        // The block's later slices have the one before them either way.
        let ([alone, chained], slices) =
            (self.first_look::<T>(block, before), block.len() as f32 / before.len() as f32);
        if slices * chained >= MAX_SHARE * (alone + (slices - 1.0) * chained) {
            return None;
        }
        let mut residuals = block.to_vec();
        let (first, later) = residuals.split_at_mut(before.len());
        self.combine(first, before, T::minus);
        self.combine(later, block, T::minus);
        let score = |bytes, context: Context| {
            context
                .score(price_values::<T>(&from_bytes(bytes, self.big_endian), context), block.len())
        };
        let chained = score(&residuals, context.of_array(context.lags, false));
        (chained < MAX_SHARE * score(block, context)).then_some(residuals)
    }

    /// About the bits of an element of the block's first slice, by a sample: as it is, and less the one before.
    fn first_look<T: Lane>(self, block: &[u8], before: &[u8]) -> [f32; 2] {
        let len = before.len() / self.size;
        let windows = sample_windows(
            len,
            window_count(len, Level::DEFAULT.effort()) / 2,
            WINDOW_BYTES / self.size,
        );
        let [mut own, earlier] = [block, before].map(|bytes| {
            let parts = windows
                .clone()
                .map(|window| &bytes[window.start * self.size..window.end * self.size]);
            Vec::from_iter(parts).concat()
        });
        let bits = |bytes: &[u8]| {
            let values = from_bytes::<T>(bytes, self.big_endian);
            let as_they_are = mean_log_around(&values, rough_median(&values));
            bits_of_mean_log(mean_log_between(&values[1..], &values).min(as_they_are))
        };
        let alone = bits(&own);
        self.combine(&mut own, &earlier, T::minus);
        [alone, bits(&own)]
    }

    /// Neither needs to be aligned.
    fn combine<T: Lane>(self, own: &mut [u8], others: &[u8], operation: impl Fn(T, T) -> T) {
        let swaps = self.big_endian != cfg!(target_endian = "big");
        let pairs = own.chunks_exact_mut(size_of::<T>()).zip(others.chunks_exact(size_of::<T>()));
        dispatch!(_ => for (slot, other) in pairs {
            let [own, other]: [T; 2] = [bytemuck::pod_read_unaligned(slot), bytemuck::pod_read_unaligned(other)];
            let result = match (T::BITS == 8 && self.are_bools, swaps) {
                (true, _) => own ^ other,
                (_, true) => Lane::swap_bytes(operation(Lane::swap_bytes(own), Lane::swap_bytes(other))),
                _ => operation(own, other),
            };
            slot.copy_from_slice(bytemuck::bytes_of(&result));
        });
    }
}
