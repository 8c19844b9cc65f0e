#![doc = include_str!("../README.md")]
#![doc = ""]
#![doc = include_str!("../FORMAT.md")]
#![no_std]

extern crate alloc;

mod adaptive;
mod bound;
mod choice;
mod code;
mod image;
mod parameters;
mod payload;
mod probabilities;
#[cfg(feature = "serde")]
mod serde_form;
mod stage_one;
mod stage_two;
mod trace;

pub use adaptive::{AdaptiveEncoder, decode_adaptive, encode_adaptive};
pub use code::{Encoder, Ryabko};
pub use image::{decode_image, encode_image};
pub use lowent_bits::{Error, ErrorKind, Lsb0, Msb0, Result, bitvec};
pub use parameters::Parameters;
pub use trace::{Coder, Step, Trace};

/// Internal: shared between the lowent crates, which pin this crate's exact version.
/// Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::image::{decode_rows, encode_rows};
    pub use crate::payload::{decode_bits, encode_bits};
}

/// Room for `len` decoded bits, all zero, or an error if memory cannot hold them.
fn zero_bits(len: usize) -> Result<bitvec::vec::BitVec<u8, Msb0>> {
    use lowent_bits::internal::{bitvec_from_bytes, zeroed_bits};
    Ok(bitvec_from_bytes(zeroed_bits(len)?, len))
}
