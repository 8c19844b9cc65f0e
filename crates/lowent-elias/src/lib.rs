#![doc = include_str!("../README.md")]
#![no_std]

mod bulk;
mod delta;
mod gamma;
mod number;
mod omega;

pub use delta::Delta;
pub use gamma::Gamma;
pub use lowent_bits::{
    BitReader, BitWriter, Error, ErrorKind, IntCode, Lsb0, Msb0, Result, StreamOrder, Word,
};
pub use omega::Omega;
