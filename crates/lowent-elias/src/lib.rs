#![doc = include_str!("../README.md")]
#![no_std]

mod delta;
mod gamma;
mod number;
mod omega;
mod tables;
mod zeta;

pub use delta::Delta;
pub use gamma::Gamma;
pub use lowent_bits::{
    BitReader, BitWriter, Error, ErrorKind, IntCode, Lsb0, Msb0, Result, Signed, SignedWord,
    StreamOrder, Word,
};
#[cfg(feature = "std")]
pub use lowent_bits::{IoBitReader, IoBitWriter};
pub use omega::Omega;
pub use zeta::Zeta;

/// Runs the example programs with the doc tests.
#[cfg(doctest)]
#[doc = concat!("```\n", include_str!("../examples/pipe.rs"), "```")]
struct Examples;
