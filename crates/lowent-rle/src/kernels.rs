//! Vector kernels between bytes and their runs. Those that take a `simd` token are meant to be
//! inlined into a `dispatch!`.

mod fill;
mod lanes;
mod pieces;
mod split;

pub use fill::fill_runs;
pub(crate) use fill::{ShortRuns, put_run};
pub(crate) use lanes::{LANES, compress, first_lanes, lane_numbers, load, run_ends};
pub(crate) use pieces::Pieces;
pub use split::{count_runs, split_runs};

/// About how many pieces an encoder, or coded bytes a decoder, takes through each of its passes
/// before the next. Their buffers stay in the first cache.
pub(crate) const BATCH: usize = 1024;
