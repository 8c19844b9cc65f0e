#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bulk;
mod code;
mod codeword;
mod error;
mod gaps;
#[cfg(feature = "std")]
mod io;
mod isa;
mod kernels;
mod lane;
mod lookahead;
mod numbering;
mod order;
mod packed;
mod padded;
mod reader;
mod sampling;
mod signed;
mod sink;
mod varint;
mod word;
mod writer;

pub use bitvec;
pub use bitvec::order::{Lsb0, Msb0};
pub use code::IntCode;
pub use codeword::{MAX_CODEWORD_BITS, Unary};
pub use error::{Error, ErrorKind, Result};
pub use gaps::{from_gaps, from_runs, to_gaps, to_runs};
#[cfg(feature = "std")]
pub use io::{IoBitReader, IoBitWriter};
pub use order::StreamOrder;
pub use reader::BitReader;
pub use signed::{Signed, SignedWord};
pub use word::Word;
pub use writer::BitWriter;

/// Internal: shared between the lowent crates, which pin this crate's exact version.
/// Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::bulk::{read_dispatched, read_windowed, write_chunked, write_dispatched};
    pub use crate::codeword::{
        QUICK_LOG2_LIMIT, checked_codeword_len, quick_log2, truncated_shape,
    };
    pub use crate::gaps::{for_each_distances, zeroed_bits};
    #[cfg(feature = "std")]
    pub use crate::isa::with_isa;
    pub use crate::isa::{Isa, has_lane_shifts, is_scalar, on_its_own};
    pub use crate::kernels::*;
    pub use crate::lane::{
        Lane, Slice, SliceMut, bit_length, least_and_greatest, unzigzag, zigzag,
    };
    pub use crate::lookahead::{Lookahead, REFILLED};
    pub use crate::numbering::{MAX_NUMBERED, Numbering};
    pub use crate::order::low_mask;
    pub use crate::packed::{PackedBits, bitvec_from_bytes, ones_in};
    pub use crate::padded::{Padded, word_at};
    pub use crate::reader::end_of_padding;
    pub use crate::sampling::{GOLDEN_RATIO, sample_windows};
    pub use crate::sink::Sink;
    pub use crate::varint::{Cursor, put_varint, varint_len};
    pub use fearless_simd;
}
