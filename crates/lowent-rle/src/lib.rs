#![doc = include_str!("../README.md")]
#![doc = ""]
#![doc = include_str!("../FORMAT.md")]
#![no_std]

extern crate alloc;

mod bit_runs;
mod faults;
mod k_bit;
mod kernels;
mod letter_bytes;
mod letter_text;
mod packbits;
mod run_code;
mod shannon;

pub use k_bit::KBit;
pub use letter_bytes::LetterBytes;
pub use letter_text::LetterText;
pub use lowent_bits::{
    BitReader, BitWriter, Error, ErrorKind, IntCode, Lsb0, Msb0, Result, StreamOrder, Word, bitvec,
};
pub use packbits::PackBits;
pub use run_code::{FinalOneCode, RunCode};
pub use shannon::Shannon;

/// Internal: shared between the lowent crates, which pin this crate's exact version.
/// Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::kernels::{count_runs, fill_runs, split_runs};
}
