#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod adaptive;
mod bit_runs;
mod exp_golomb;
mod fit;
mod golomb;
mod rice;
#[cfg(feature = "serde")]
mod serde_forms;
mod split;

pub use adaptive::AdaptiveGolomb;
pub use exp_golomb::ExpGolomb;
pub use golomb::Golomb;
pub use lowent_bits::{
    BitReader, BitWriter, Error, ErrorKind, IntCode, Lsb0, Msb0, Result, Signed, SignedWord,
    StreamOrder, Unary, Word, bitvec,
};
#[cfg(feature = "std")]
pub use lowent_bits::{IoBitReader, IoBitWriter};
pub use rice::Rice;

/// Internal: shared with the frame, which pins this crate's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::split::{Moduli, RUNGS, SplitReader, encode_split, rung_modulus};
}

const TOO_LARGE: Error = Error::corrupt("a codeword stands for more than 64 bits");

/// Runs the example programs with the doc tests.
#[cfg(doctest)]
#[doc = concat!("```\n", include_str!("../examples/h264_header.rs"), "```")]
#[doc = concat!("```\n", include_str!("../examples/flac_residuals.rs"), "```")]
struct Examples;
