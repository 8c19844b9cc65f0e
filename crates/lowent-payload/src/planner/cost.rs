//! Size and time.

use std::ops::Add;

/// What a way to code something takes.
///
/// Time comes from fixed figures and never from a clock, so every machine writes the same bytes. The
/// figures are for writing and reading together, on one core with AVX2.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cost {
    pub(crate) bits: f32,
    pub(crate) ns: f32,
}

impl Cost {
    pub(crate) const fn new(bits: f32, ns: f32) -> Self {
        Self { bits, ns }
    }

    /// Of a vectorised pass over `len` values of `T` each way, which stores nothing.
    pub(crate) fn of_pass<T>(len: usize) -> Self {
        const NS_PER_BYTE: f32 = 0.04;
        Self::new(0.0, NS_PER_BYTE * (len * size_of::<T>()) as f32)
    }

    /// Of so many things that each cost this.
    pub(crate) fn times(self, count: f32) -> Self {
        Self::new(self.bits * count, self.ns * count)
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.bits + other.bits, self.ns + other.ns)
    }
}
