#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bulk;
mod code;
mod code_methods;
mod codeword;
mod gaps;
#[cfg(feature = "std")]
mod io;
mod lane_fields;
mod lookahead;
mod order;
mod packed;
mod reader;
mod signed;
mod sink;
mod word;
mod writer;

pub use bitvec;
pub use bitvec::order::{Lsb0, Msb0};
pub use code::IntCode;
pub use codeword::{MAX_CODEWORD_BITS, Unary};
pub use gaps::{from_gaps, from_runs, to_gaps, to_runs};
#[cfg(feature = "std")]
pub use io::{IoBitReader, IoBitWriter};
pub use lowent_kernels::{Error, ErrorKind, Result};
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
    pub use crate::lane_fields::put_codewords;
    pub use crate::lookahead::{Lookahead, REFILLED};
    pub use crate::packed::{PackedBits, bitvec_from_bytes, ones_in};
    pub use crate::reader::end_of_padding;
    pub use crate::sink::Sink;
}
