//! What a few KiB of a block of bytes say about it.

use super::estimate::{bitmap_bits, symbol_bits};

/// Stripes of `bytes`, or all of them if they are few.
fn stripes(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunks(((bytes.len() / 32) | 1).max(256)).map(|part| &part[..part.len().min(256)])
}

/// How often each value occurs in the sample.
pub(super) struct ByteSample([u32; 256]);

impl ByteSample {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let mut counts = [0; 256];
        stripes(bytes).flatten().for_each(|&byte| counts[usize::from(byte)] += 1);
        Self(counts)
    }

    pub(super) fn of_differences(bytes: &[u8]) -> Self {
        let mut counts = [0; 256];
        for [before, byte] in stripes(bytes).flat_map(<[u8]>::array_windows) {
            counts[usize::from(byte.wrapping_sub(*before))] += 1;
        }
        Self(counts)
    }

    fn total(&self) -> u32 {
        self.0.iter().sum::<u32>().max(1)
    }

    /// The order-0 entropy of a byte.
    pub(super) fn bits(&self) -> f32 {
        symbol_bits(&self.0)
    }

    /// That of its eight bits, if they are independent.
    pub(super) fn bits_as_bitmap(&self) -> f32 {
        let ones: u32 =
            (0..=u8::MAX).zip(self.0).map(|(byte, count)| byte.count_ones() * count).sum();
        let total = f64::from(self.total());
        (bitmap_bits(ones.into(), 8.0 * total) / total) as f32
    }

    /// The share of bytes that would start a run if they were independent.
    pub(super) fn runs_by_chance(&self) -> f32 {
        1.0 - self.0.iter().map(|count| count * count).sum::<u32>() as f32
            / self.total().pow(2) as f32
    }
}
