#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod exp_golomb;
mod golomb;
mod rice;

pub use exp_golomb::ExpGolomb;
pub use golomb::Golomb;
pub use lowent_bits::{
    BitReader, BitWriter, Error, ErrorKind, IntCode, Lsb0, Msb0, Result, StreamOrder, Unary, Word,
};
pub use rice::Rice;

const TOO_LARGE: Error = Error::corrupt("a codeword stands for more than 64 bits");
