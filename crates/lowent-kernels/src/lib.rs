#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod dealing;
mod differences;
mod error;
mod fill;
mod groups;
mod indices;
mod isa;
mod lane;
mod logarithm;
mod lookup;
mod marks;
mod numbering;
mod packing;
mod padded;
mod prefetch;
mod sampling;
mod unary;
mod unpacking;
mod varint;

pub use dealing::{LaneLayout, deal, quarter_starts};
pub use differences::{add_up, exact_sum, mean_bit_length, unzigzag_lanes};
pub use error::{Error, ErrorKind, Result};
pub use fearless_simd;
pub use fill::{fill_ones, set_bits};
pub use groups::{GROUP, Side, at_least, differing, merge, split, spread};
pub use indices::{bit_indices, bit_positions, msb0_bit_indices};
#[cfg(feature = "std")]
pub use isa::with_isa;
pub use isa::{Isa, Token, on_its_own};
pub use lane::{Lane, Slice, SliceMut, bit_length, least_and_greatest, low_mask, unzigzag, zigzag};
pub use logarithm::fine_log2;
pub use lookup::{look_up, look_up_lanes};
pub use marks::{BitCounts, Mark, count_bits, find_marks, scattered_ones};
pub use numbering::{MAX_NUMBERED, Numbering};
pub use packing::{pack_lanes, widen_bytes};
pub use padded::{Padded, word_at};
pub use prefetch::Upcoming;
pub use sampling::{GOLDEN_RATIO, sample_windows};
pub use unary::unary_sixteens;
pub use unpacking::{MAX_LANE_WIDTH, Unpacker};
pub use varint::{Cursor, put_varint, varint_len};
