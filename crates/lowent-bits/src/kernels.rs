//! Vector kernels. Those that take a `simd` token are meant to be inlined into a `dispatch!`.

mod codewords;
mod differences;
mod fill;
mod groups;
mod indices;
mod lookup;
mod marks;
mod masked;
mod packing;
mod prefetch;
mod shorts;
mod unary;
mod unpacking;

pub use codewords::put_codewords;
pub use differences::{add_up, exact_sum, mean_bit_length, unzigzag_lanes};
pub use fill::{fill_ones, set_bits};
pub use groups::{GROUP, Side, at_least, differing, merge, split};
pub use indices::{bit_indices, bit_positions, msb0_bit_indices};
pub use lookup::{look_up, look_up_lanes};
pub use marks::{BitCounts, Mark, count_bits, find_marks, scattered_ones};
pub use masked::{add_bits, add_bits_to_shorts, gather_bits};
pub use packing::{narrow_lanes, pack_bytes, pack_lanes, pack_shorts, widen_bytes};
pub use prefetch::Upcoming;
pub use shorts::Shorts;
pub use unary::unary_sixteens;
pub use unpacking::{MAX_LANE_WIDTH, MAX_SHORT_WIDTH, Unpacker, unpack_bytes, unpack_shorts};
