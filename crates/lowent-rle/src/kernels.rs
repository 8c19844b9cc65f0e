//! Vector kernels between bytes and their runs. Those that take a `simd` token are meant to be
//! inlined into a `dispatch!`.

mod fill;
mod lanes;
mod split;

pub use fill::fill_runs;
pub use split::{count_runs, split_runs};
