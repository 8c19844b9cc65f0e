//! Vector kernels. Those that take a `simd` token are meant to be inlined into a `dispatch!`.

mod codewords;
mod differences;
mod fill;
mod indices;
mod marks;
mod masked;
mod packing;

pub use codewords::put_codewords;
pub use differences::{exact_sum, mean_bit_length, running_sums, unzigzag_lanes};
pub use fill::{fill_ones, set_bits};
pub use indices::{bit_indices, bit_positions};
pub use marks::{BitCounts, Mark, count_bits, find_marks};
pub use masked::{add_bits, deposit, gather_bits};
pub use packing::{MAX_LANE_WIDTH, Unpacker, narrow_lanes, pack_lanes, widen_bytes};
