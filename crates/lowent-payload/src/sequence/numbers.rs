//! The facts about a sequence.

use super::forecast::{Classes, Windows};
use crate::models::Shape;
use lowent_kernels::Lane;
use std::cell::OnceCell;

/// A sample of a sequence, and what it shows.
pub(crate) struct Numbers<T> {
    /// One at least.
    pub(super) sample: Vec<T>,
    pub(super) len: usize,
    pub(super) is_constant: bool,
    pub(super) shape: Shape,
    pub(super) windows: Windows,
    classes: OnceCell<Classes>,
}

impl<T: Lane> Numbers<T> {
    /// For `len` numbers, with a sample of them in windows.
    pub(crate) fn new(sample: Vec<T>, len: usize, is_constant: bool, shape: Shape) -> Self {
        let windows = Windows::of(&sample);
        Self { sample, len, is_constant, shape, windows, classes: OnceCell::new() }
    }

    /// The bytes of the narrowest lanes that hold most of the numbers, in which the codes work.
    pub(super) fn lane_size(&self) -> usize {
        (lowent_kernels::bit_length(self.windows.union).div_ceil(8) as usize).next_power_of_two()
    }

    pub(super) fn bytes(&self) -> usize {
        self.len * self.lane_size()
    }

    pub(super) fn classes(&self) -> &Classes {
        self.classes.get_or_init(|| Classes::of(&self.sample, self.windows.union))
    }

    /// The share of the sample that is 0.
    pub(crate) fn zero_share(&self) -> f32 {
        1.0 - self.windows.nonzero_share
    }
}
